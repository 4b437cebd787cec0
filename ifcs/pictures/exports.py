"""A result as a file, and the commands that repeat its search."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ifcs import engine
from ifcs.analysis.community.bonds import bonds_of
from ifcs.analysis.community.m_graph import build_m_graph
from ifcs.formats.writers.graph_files import xml_file
from ifcs.formats.writers.results import members_csv, result_json
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.options import flag_of
from ifcs.pictures.findings import bonds_in_words
from ifcs.result import SearchResult
from ifcs.system.shell import command_text

if TYPE_CHECKING:
    from ifcs.pictures.dataset import Dataset

Keywords = Mapping[str, object]

EXPORTS = (".csv", ".json", ".graphml", ".gexf", ".html")
MEMBERS_IN_HTML = 80


def exported(suffix: str, result: SearchResult, communities: Sequence[Community], control: Control) -> bytes:
    """CSV and JSON list the members, GraphML and GEXF hold the M-graph, and HTML draws the first community."""
    if suffix == ".csv":
        return members_csv(result, communities).encode()
    if suffix == ".json":
        return result_json(result, communities).encode()
    if suffix == ".html":
        return _html(result, communities, control)
    return xml_file(build_m_graph(result, communities, control), suffix.removeprefix("."))


def _html(result: SearchResult, communities: Sequence[Community], control: Control) -> bytes:
    from ifcs.pictures.community_picture import View, community_picture
    from ifcs.pictures.dataset import Dataset
    from ifcs.pictures.standalone import standalone_html

    if not communities:
        raise InputError("There is no community to draw.")
    graph, community, dataset = result.graph, communities[0], Dataset("", "", "", result.graph)
    is_fairest = community in result.fairest
    picture = community_picture(
        dataset, result.motif, community, is_fairest, View(most_members=MEMBERS_IN_HTML), control
    )
    drawn = sum("level" in mark for _, mark in picture["marks"])
    hint = f"{drawn:,} of {community.size:,} members, Gini {community.gini}, for {result.motif}."
    bonds = bonds_of(
        graph, result.motif, community, engine.find_members(graph, result.motif, 1, control).vertices, control
    )
    return standalone_html("viewer", bonds.title, picture | {"hint": f"{hint} {bonds_in_words(bonds)}"})


def command_line(
    dataset: "Dataset", result: SearchResult, groups: Keywords | None = None, for_windows: bool = False
) -> str:
    """With `groups`, the keywords of `fair_groups`, it repeats the search for those."""
    command, chosen = ("search", result.options.changed()) if groups is None else ("groups", groups)
    words = ["ifcs", command, *dataset.sources, *dataset.options.flags(), "--motif", str(result.motif)]
    for name, value in {"target": result.motif.target, **chosen}.items():
        words += [flag_of(name), str(value)]
    return command_text(words, for_windows)


def python_snippet(dataset: "Dataset", result: SearchResult, groups: Keywords | None = None) -> str:
    def keywords(values: Keywords) -> str:
        return "".join(f", {name}={value!r}" for name, value in values.items())

    ending = (
        f"result = ifcs.search(graph, motif{keywords(result.options.changed())})\nprint(result.members_frame())"
        if groups is None
        else f"for group in ifcs.fair_groups(graph, motif{keywords(groups)}):\n"
        "    print(ifcs.bonds(graph, motif, group))"
    )
    return (
        "import ifcs\n\n"
        f"graph = ifcs.load({', '.join(map(repr, dataset.sources))}{keywords(dataset.options.keywords())})\n"
        f"motif = ifcs.{result.motif!r}\n{ending}"
    )
