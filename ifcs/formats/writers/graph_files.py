"""Write graphs: our own tables, GraphML and GEXF."""

import csv
import io
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ifcs.model.graph import Graph

if TYPE_CHECKING:
    import networkx as nx

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def table_files(graph: Graph) -> dict[str, bytes]:
    """Return nodes.csv and edges.csv, which `load` reads back as the same graph."""
    columns = [graph.ids, map(graph.type_at, range(graph.vertex_count)), graph.labels, *graph.attributes.values()]
    width, names = 3 if graph.relations else 2, list(graph.edge_attributes)
    edges = ((*row[:width], *map(row[3].get, names)) for row in graph.edge_rows())
    tables = {
        "nodes.csv": [("id", "type", "label", *graph.attributes), *zip(*columns, strict=True)],
        "edges.csv": [(*("source", "target", "relation")[:width], *names), *edges],
    }
    files = {}
    for name, rows in tables.items():
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(rows)
        files[name] = text.getvalue().encode()
    return files


def xml_file(graph: "nx.DiGraph[str]", kind: str) -> bytes:
    """Write "graphml" or "gexf". If any level is too large for a 64-bit integer, all are written as text."""
    import networkx as nx

    def fit(value: Any) -> Any:
        return _NOT_XML.sub("\ufffd", value) if isinstance(value, str) else value

    ids = _writable_ids(graph)
    copy = nx.DiGraph()
    are_huge = any(level >= 1 << 63 for _, level in graph.nodes(data="level"))
    for node, data in graph.nodes(data=True):
        values = {name: fit(value) for name, value in data.items()}
        copy.add_node(ids[node], **values | ({"level": str(data["level"])} if are_huge else {}))
    copy.add_edges_from((ids[source], ids[target]) for source, target in graph.edges)
    out = io.BytesIO()
    (nx.write_graphml if kind == "graphml" else nx.write_gexf)(copy, out)
    # networkx gives the graph a name, which GEXF's schema does not allow.
    return re.sub(rb'(<graph [^>]*?) name=""', rb"\1", out.getvalue(), count=1)


def _writable_ids(ids: Iterable[str]) -> dict[str, str]:
    """Map each id to one that XML can hold, by escaping illegal characters. No two ids become the same."""
    written = {each: each for each in ids}
    taken = set(written)
    for each in filter(_NOT_XML.search, list(written)):
        spelt = _NOT_XML.sub(lambda found: f"\\u{ord(found[0]):04x}", each)
        while spelt in taken:
            spelt += "'"
        written[each] = spelt
        taken.add(spelt)
    return written
