"""Positions for a drawing, computed once so that nothing moves afterwards."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ifcs.model.adjacency import IntArray, places_in_runs
from ifcs.model.graph import Graph
from ifcs.motif.fitting import check_conditions, with_types
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern
from ifcs.motif.preset import Preset
from ifcs.motif.sketch import MOST_SKETCH_VERTICES, Positions, Sketch
from ifcs.motif.text.parsing import parse_pattern

Node = TypeVar("Node", bound=Hashable)
Points = NDArray[np.floating[Any]]

SPACING = 110.0  # between near vertices, whose radius is about a quarter of this
MOST_FOR_STRESS_LAYOUT = 200
MOST_ROUNDS_OF_STRESS = 300
MOST_WIDENING = 1.7
LEAST_FOR_LONG_CYCLE = 7
LEAST_FILLED_FOR_ROWS = 0.8  # of the edges that two rows could have


def layout(
    nodes: Iterable[Node],
    edges: Iterable[tuple[Node, Node]],
    aspect: float = 1.3,
    known: Mapping[Node, Sequence[float]] | None = None,
) -> dict[Node, tuple[float, float]]:
    """Lay each component out by itself, and pack them into about `aspect` times as much width as height.

    With `known` positions, each component keeps its shape and is only packed.
    """
    order = list(nodes)
    number = {node: at for at, node in enumerate(order)}
    graph = nx.empty_graph(len(order))
    graph.add_edges_from((number[one], number[other]) for one, other in edges if one != other)
    components = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    shapes = [
        np.array([known[order[node]] for node in component]) if known else _component_layout(graph, component)
        for component in components
    ]
    if len(shapes) == 1 and not known:  # widened towards the box, which also parts the names
        width, height = np.ptp(shapes[0], axis=0) + SPACING
        shapes[0][:, 0] *= np.clip(aspect * height / width, 1, MOST_WIDENING)
    return {
        order[node]: (round(float(x), 1), round(float(y), 1))
        for component, points in zip(components, _packed(shapes, aspect), strict=True)
        for node, (x, y) in zip(component, points, strict=True)
    }


def sketch_of(pattern: Pattern, target: str | None, known: Positions | None = None) -> Sketch:
    """Keep the `known` positions if they cover every vertex."""
    types, edges = pattern.types, (*pattern.edges, *pattern.forbidden)
    if known is None or any(name not in known for name in types):
        pairs = [(edge.source, edge.target) for edge in edges]
        known = _two_rows(list(types), pairs) or _long_cycle(list(types), pairs) or layout(types, pairs, aspect=2.5)
        across = sorted(known, key=known.__getitem__)
        if len(across) > 2 and np.ptp([y for _, y in known.values()]) < SPACING / 2:
            # In a straight line, a long path would leave no room for its arrows.
            known = {name: (at * SPACING * 0.9, at % 2 * SPACING * 1.2) for at, name in enumerate(across)}
    return Sketch.of(pattern, target, known)


def sketch_from_text(text: str, graph: Graph, before: Sketch) -> Sketch:
    """Draw typed text in place of an earlier drawing, whose positions and target it keeps if it can."""
    pattern = with_types(parse_pattern(text), graph) if text.strip() else Pattern({}, [])
    types = pattern.types
    if len(types) > MOST_SKETCH_VERTICES:
        Motif.of(pattern)  # which says how many it may have
    if set(types.values()) <= set(graph.types):
        check_conditions(pattern, graph)  # here, where the fault's column is still known
    # The marked target stays only if it is still the same vertex, and not just the same name.
    is_same = before.target is not None and types.get(before.target) == before.types[before.target]
    target = pattern.returned or (before.target if is_same else next(iter(types), None))
    return sketch_of(pattern, target, before.positions)


def preset_sketch(preset: Preset) -> Sketch:
    return sketch_of(preset.motif.pattern, preset.motif.target, preset.positions)


def at_drawing_scale(points: Points) -> Points:
    """Given positions, zoomed if their neighbours would overlap or be specks."""
    gap = float(np.median(_distances(np.unique(points, axis=0)).min(axis=1)))
    return points if SPACING / 2 <= gap <= SPACING * 2 else (points - points.min(axis=0)) * (SPACING / gap)


def _two_rows(names: list[str], pairs: list[tuple[str, str]]) -> dict[str, tuple[float, float]]:
    """For a biclique, or nearly one, which a stress layout draws as a knot. Otherwise nothing."""
    graph = nx.from_edgelist(pairs)
    edge_count = graph.number_of_edges()
    if len(graph) < len(names) or edge_count <= len(names) or not (nx.is_connected(graph) and nx.is_bipartite(graph)):
        return {}
    side = nx.bipartite.color(graph)
    rows = [[name for name in names if (side[name] == side[names[0]]) == is_top] for is_top in (True, False)]
    return _in_rows(rows) if edge_count >= LEAST_FILLED_FOR_ROWS * len(rows[0]) * len(rows[1]) else {}


def _long_cycle(names: list[str], pairs: list[tuple[str, str]]) -> dict[str, tuple[float, float]]:
    """Lay a long cycle out along two rows, since a ring would be crowded in a wide box. Otherwise give nothing."""
    graph = nx.from_edgelist(pairs)
    if len(graph) < max(len(names), LEAST_FOR_LONG_CYCLE) or {degree for _, degree in graph.degree} != {2}:
        return {}
    ring = [name for name, _ in nx.find_cycle(graph, names[0])]
    return _in_rows([ring[: len(ring) // 2], ring[len(ring) // 2 :][::-1]]) if len(ring) == len(names) else {}


def _in_rows(rows: list[list[str]]) -> dict[str, tuple[float, float]]:
    return {
        name: ((at - len(row) / 2) * SPACING * 1.5, down * SPACING * 1.4)
        for down, row in enumerate(rows)
        for at, name in enumerate(row)
    }


def _component_layout(graph: "nx.Graph[int]", nodes: list[int]) -> Points:
    if len(nodes) <= 2:
        return np.array([[at * SPACING * 1.3, 0.0] for at in range(len(nodes))])
    part = nx.Graph()
    part.add_nodes_from(nodes)
    part.add_edges_from(graph.edges(nodes))
    if len(nodes) > MOST_FOR_STRESS_LAYOUT:
        return _spread(_radial_layout(part, nodes))
    points = _stress_layout(part, nodes)
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T  # the long way across
    points *= np.where(points[0] > 0, -1, 1)
    points += np.random.default_rng(1).normal(scale=np.abs(points).max() * 1e-4, size=points.shape)  # no two coincide
    # Typical neighbours set the scale, unless a few crowded ones would blow the picture up.
    scale = SPACING / np.median(_distances(points).min(axis=1))
    scale = min(scale, 1.5 * SPACING * np.sqrt(len(nodes)) / np.ptp(points[:, 0])) if len(nodes) > 12 else scale
    return _spread(points * scale)


def _stress_layout(graph: "nx.Graph[int]", nodes: list[int]) -> Points:
    """Make distances in the picture match those in the graph: Kamada and Kawai's energy, lowered by majorization.

    See Gansner, Koren and North, "Graph Drawing by Stress Majorization" (2004).
    """
    wanted = nx.floyd_warshall_numpy(graph, nodes)
    np.fill_diagonal(wanted, np.inf)
    weights = wanted**-2.0
    # Adding a constant makes the Laplacian invertible, and only moves the centre.
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1)
    start = nx.spring_layout(graph, seed=1)
    points = np.array([start[node] for node in nodes], dtype=np.float64)
    for _ in range(MOST_ROUNDS_OF_STRESS):
        pulls = 1 / (wanted * np.maximum(_distances(points), 1e-9))
        points, before = inverse @ (pulls.sum(axis=1, keepdims=True) * points - pulls @ points), points
        if np.abs(points - before).max() < 1e-4:
            break
    return points


def _radial_layout(graph: "nx.Graph[int]", nodes: list[int]) -> Points:
    """Rings around the best-joined vertex. A large excerpt is one vertex's surroundings, which this suits."""
    root = max(nodes, key=graph.degree.__getitem__)
    tree, depth = nx.bfs_tree(graph, root), nx.single_source_shortest_path_length(graph, root)
    outside_in = list(nx.dfs_postorder_nodes(tree, root))
    turn = {leaf: float(place) for place, leaf in enumerate(node for node in outside_in if not tree.out_degree(node))}
    leaves = len(turn)
    for node in outside_in:
        turn.setdefault(node, float(np.mean([turn[child] for child in tree[node]] or [0])))
    # Each ring is a band with area enough for its vertices, which take turns across its width.
    sizes = np.bincount(list(depth.values()))
    outer = SPACING * (np.sqrt(np.cumsum(sizes) / np.pi) + 1.5 * np.arange(len(sizes)))
    widths = np.diff(outer, prepend=0) - 1.5 * SPACING
    place = {node: at for at, node in enumerate(outside_in)}
    rings = np.array([depth[node] for node in nodes])
    radii = np.where(rings, outer[rings] - widths[rings] * (np.array([*map(place.get, nodes)]) * 0.618 % 1), 0)
    angles = 2 * np.pi * np.array([turn[node] for node in nodes]) / leaves
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])


def _distances(points: Points) -> Points:
    x, y = points.T
    distances: Points = np.hypot(x[:, None] - x, y[:, None] - y)
    np.fill_diagonal(distances, np.inf)
    return distances


def _spread(points: Points) -> Points:
    """Push apart vertices that would overlap."""
    least = 0.8 * SPACING
    for _ in range(80):
        one, other = _close_pairs(points, least * 0.97)
        if not len(one):
            break
        apart = points[one] - points[other]
        length = np.maximum(np.linalg.norm(apart, axis=1, keepdims=True), 1e-9)
        push = apart / length * (least - length) * 0.4
        np.add.at(points, one, push)
        np.add.at(points, other, -push)
    return points


def _close_pairs(points: Points, reach: float) -> tuple[IntArray, IntArray]:
    """Each point is compared only with those that follow it closely from left to right."""
    order = np.argsort(points[:, 0])
    across, following = points[order, 0], np.arange(1, len(points) + 1)
    sizes = across.searchsorted(across + reach) - following
    one, other = np.repeat(order, sizes), order[places_in_runs(following, sizes)]
    is_close = np.hypot(*(points[one] - points[other]).T) < reach
    return one[is_close], other[is_close]


def _packed(shapes: list[Points], aspect: float) -> list[Points]:
    """In rows, at the row width that lets the whole be drawn largest."""
    sizes = [np.ptp(shape, axis=0) + SPACING for shape in shapes]

    def rows_of(width: float) -> tuple[float, list[Points]]:
        placed, x, y, row_height, widest = [], 0.0, 0.0, 0.0, 0.0
        for shape, (shape_width, shape_height) in zip(shapes, sizes, strict=True):
            if x and x + shape_width > width:
                x, y, row_height = 0.0, y + row_height, 0.0
            row_height = max(row_height, shape_height)
            placed.append(shape - shape.min(axis=0) + (x, y + (row_height - shape_height) / 2))
            x += shape_width
            widest = max(widest, x)
        return max(widest / aspect, y + row_height), placed

    ideal = np.sqrt(aspect * sum(width * height for width, height in sizes))
    return min((rows_of(ideal * stretch) for stretch in (0.8, 1.0, 1.2, 1.5, 2.0, 3.0)), key=lambda entry: entry[0])[1]
