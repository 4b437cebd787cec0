"""GML, through networkx."""

import re

from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import DIRECTION, Table, graph_tables, with_attributes
from ifcs.model.errors import InputError

_OPENING = re.compile(r"\bgraph\s*\[")
_FLAG_OR_STRING = re.compile(r'"[^"]*"|\b(directed|multigraph)\s+(\d+)')


def read_gml(source: Source) -> list[Table]:
    import networkx as nx

    name, text = source.name, source.text
    flags = {found[1]: found[2] for found in _FLAG_OR_STRING.finditer(text)}
    direction = "directed" if flags.get("directed") == "1" else "undirected"
    # Read as a directed multigraph, networkx neither turns edges round nor refuses repeated ones.
    text = _FLAG_OR_STRING.sub(lambda found: "" if found[1] else found[0], text)
    text = _OPENING.sub(lambda found: found[0] + " directed 1 multigraph 1 ", text, count=1)
    try:
        graph = nx.parse_gml(text.encode("ascii", "xmlcharrefreplace").decode(), label=None)
    except RecursionError:
        raise InputError(f"{name} is nested too deeply to be read.") from None
    except (nx.NetworkXError, TypeError, ValueError, AttributeError, IndexError) as error:
        raise InputError(f"{name} cannot be read as GML: {error}.") from None
    nodes = [with_attributes({"id": node}, data) for node, data in graph.nodes(data=True)]
    edges = [
        with_attributes({"source": s, "target": t, DIRECTION: direction}, data) for s, t, data in graph.edges(data=True)
    ]
    return graph_tables(name, nodes, edges)
