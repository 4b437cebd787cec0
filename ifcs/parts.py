"""One period, club or class of a graph, which then bounds the ties and the loads alike."""

import numpy as np

from ifcs.formats.origins import origin_of, remember
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.evaluation import meeting
from ifcs.motif.fitting import as_in_graph, check_conditions, check_names
from ifcs.motif.matching import role_masks
from ifcs.motif.pattern import Pattern
from ifcs.motif.text.parsing import parse_pattern

_EXAMPLES = "(t:team) WHERE t.year >= 1990, or (:player)-[s]->(:team) WHERE s.games >= 50"


def only(graph: Graph, text: str) -> Graph:
    """Leave out the vertices of one type, or the rows of one kind of edge, for which some conditions are not true.

    Args:
        text: One vertex or one edge, with conditions. A vertex takes its edges with it, and all else stays.

    Returns:
        A new `Graph`. Its reports say which part it is.

    Raises:
        InputError: The text is more than that, does not fit the graph, or leaves no vertex of its type.

    Example:
        >>> import ifcs
        >>> ifcs.load("baseball").only("(t:team) WHERE t.year = 1998").types["team"]
        30
    """
    pattern = _pattern_of(graph, text)
    meets = {name: _of_all(graph, pattern.types[name], mask) for name, mask in role_masks(graph, pattern, ()).items()}
    if pattern.edges:
        part = graph.induced(np.ones(graph.vertex_count, dtype=np.bool_), _rows_kept(graph, pattern, meets))
    else:
        [(name, type_name)] = pattern.types.items()
        if not meets[name].any():
            raise InputError(f"No {type_name} is left by '{text}'. Loosen its conditions.")
        part = graph.induced(meets[name] | ~_of_all(graph, type_name, True))
    origin = origin_of(graph)
    return remember(part, origin.sources, origin.options, (*origin.only, pattern))


def _pattern_of(graph: Graph, text: str) -> Pattern:
    if not isinstance(text, str):
        raise InputError(f"A part of a graph is given as text, such as {_EXAMPLES}.")
    pattern = as_in_graph(parse_pattern(text), graph)
    is_one = (len(pattern.types), len(pattern.edges)) in ((1, 0), (2, 1))
    if not is_one or pattern.comparisons or pattern.forbidden or pattern.returned:
        raise InputError(f"A part of a graph is one vertex or one edge with conditions on it, such as {_EXAMPLES}.")
    check_names(pattern, graph)
    check_conditions(pattern, graph)
    return pattern


def _of_all(graph: Graph, type_name: str, of_type: Mask | bool) -> Mask:
    """Widen a mask over one type to all vertices."""
    mask, run = np.zeros(graph.vertex_count, dtype=np.bool_), graph.vertices_of(type_name)
    mask[run.start : run.stop] = of_type
    return mask


def _rows_kept(graph: Graph, pattern: Pattern, meets: dict[str, Mask]) -> Mask:
    [edge], (rows, codes) = pattern.edges, graph.edge_table.each_given_row()

    def joins(tails: Mask, heads: Mask) -> Mask:
        def runs(starts: IntArray, ends: IntArray) -> Mask:
            return np.asarray(tails[starts] & heads[ends])

        may_turn = rows.is_undirected | (not edge.directed)
        return runs(rows.sources, rows.targets) | (runs(rows.targets, rows.sources) & may_turn)

    is_of_kind = joins(*(_of_all(graph, pattern.types[end], True) for end in (edge.source, edge.target)))
    if edge.relations and codes is not None:
        is_of_kind &= np.isin(codes, [graph.relations.index(name) for name in edge.relations])
    is_true = joins(meets[edge.source], meets[edge.target])
    if edge.conditions:
        is_true &= meeting(edge.conditions, graph.edge_table.columns.__getitem__, None)[rows.stored]
    return ~is_of_kind | is_true
