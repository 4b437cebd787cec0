"""A result as a file."""

from collections.abc import Sequence

from ifcs.analysis.community.bonds import bonds_of
from ifcs.analysis.community.m_graph import m_vertices
from ifcs.formats.writers.results import members_csv, result_json
from ifcs.formats.writers.xml_graphs import xml_file
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.pictures.findings import Heading
from ifcs.result import SearchResult

EXPORTS = (".csv", ".json", ".graphml", ".gexf", ".html")
MEMBERS_IN_HTML = 80


def exported(
    suffix: str,
    result: SearchResult,
    communities: Sequence[Community],
    control: Control,
    first_rank: int = 1,
    around: str | None = None,
) -> bytes:
    """CSV and JSON list the members, GraphML and GEXF hold the M-graph, and HTML draws the first community.

    The last three also take fair groups of the result's motif. `around` is then the id that they were asked to hold.
    """
    if suffix == ".csv":
        return members_csv(result, communities, first_rank).encode()
    if suffix == ".json":
        return result_json(result, communities, first_rank).encode()
    if suffix == ".html":
        return _html(result, communities, around, control)
    return xml_file(m_vertices(result, enumerate(communities, first_rank), control), suffix[1:], control)


def _html(result: SearchResult, communities: Sequence[Community], around: str | None, control: Control) -> bytes:
    from ifcs.pictures.community_picture import View, community_picture
    from ifcs.pictures.dataset import Dataset
    from ifcs.pictures.standalone import standalone_html

    if not communities:
        raise InputError("There is no community to draw.")
    graph, community, dataset = result.graph, communities[0], Dataset("", "", "", result.graph)
    heading = Heading.of(graph, community, bonds_of(graph, result.motif, community, control, result), around)
    view = View(most_members=MEMBERS_IN_HTML, named=heading.named)
    picture = community_picture(dataset, result.motif, community, community in result.fairest, view, control)
    drawn = sum("level" in mark for _, mark in picture["marks"])
    whose = f" around {graph.label(around)}" if around else ""
    hint = f"{drawn:,} of {community.size:,} members{whose}, Gini {community.gini}, for {result.motif}."
    return standalone_html("viewer", heading.title, picture | {"hint": f"{hint} {heading.bonds}"})
