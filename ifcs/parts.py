"""One period, club or class of a graph, which then bounds the ties and the loads alike."""

from dataclasses import replace

import numpy as np

from ifcs.formats.origins import origin_of, remember
from ifcs.model.adjacency import Mask
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.fitting import as_in_graph, check_conditions, check_names
from ifcs.motif.matching import role_masks, rows_playing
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
    meets = {name: graph.mask_of(pattern.types[name], mask) for name, mask in role_masks(graph, pattern, ()).items()}
    if pattern.edges:
        part = graph.induced(np.ones(graph.vertex_count, dtype=np.bool_), _rows_kept(graph, pattern, meets))
    else:
        [(name, type_name)] = pattern.types.items()
        if not meets[name].any():
            raise InputError(f"No {type_name} is left by '{text}'. Loosen its conditions.")
        part = graph.induced(meets[name] | ~graph.mask_of(type_name))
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


def _rows_kept(graph: Graph, pattern: Pattern, meets: dict[str, Mask]) -> Mask:
    [edge], (rows, _) = pattern.edges, graph.edge_table.each_given_row()
    anyone = {name: graph.mask_of(type_name) for name, type_name in pattern.types.items()}
    is_of_kind: Mask = np.logical_or(*rows_playing(graph, rows, replace(edge, conditions=()), anyone))
    is_true: Mask = np.logical_or(*rows_playing(graph, rows, edge, meets))
    return ~is_of_kind | is_true
