"""What a canvas draws: a pyvis network with fixed positions, and the style of each type in it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NotRequired, TypedDict
from weakref import WeakKeyDictionary

import numpy as np
from pyvis.network import Network

from ifcs.drawing.dataset import Dataset
from ifcs.drawing.layout import at_drawing_scale, layout, preset_sketch
from ifcs.drawing.palette import TypeStyle
from ifcs.model.graph import Graph
from ifcs.motif.preset import Preset
from ifcs.motif.sketch import Sketch

Json = dict[str, Any]
Edge = tuple[int, int]

MOST_EDGES_LABELLED = 14
_EDGE_FONT = {"color": "#222222", "background": "#f4f4f4", "strokeWidth": 0}  # legible in either theme
_cards_made: WeakKeyDictionary[Preset, Json] = WeakKeyDictionary()


def edges_among(graph: Graph, vertices: Collection[int]) -> list[Edge]:
    inside = set(vertices)
    pairs = ((vertex, other) for vertex in vertices for other, _ in graph.edges_from(vertex))
    return list(dict.fromkeys(pair for pair in pairs if pair[1] in inside and pair[0] != pair[1]))


class Scene(TypedDict):
    nodes: list[Json]  # as pyvis makes them, each with its type as `kind`
    edges: list[Json]
    types: list[TypeStyle]
    note: NotRequired[str]


def stored_positions(graph: Graph) -> dict[int, tuple[float, float]] | None:
    """Where the attributes `x` and `y` put the vertices, if all have both. Their unit does not matter."""
    try:
        points = np.array([graph.attributes["x"], graph.attributes["y"]], dtype=np.float64).T
    except (KeyError, TypeError, ValueError):
        return None
    if not np.isfinite(points).all() or not np.ptp(points, axis=0).any():
        return None
    return {vertex: (x, y) for vertex, (x, y) in enumerate(at_drawing_scale(points).tolist())}


def whole_scene(dataset: Dataset, aspect: float | None = None) -> Scene:
    """Stored positions are used as they are, or packed anew for a box of the given `aspect`."""
    graph, vertices = dataset.graph, range(dataset.graph.vertex_count)
    edges = edges_among(graph, vertices)
    stored = stored_positions(graph)
    return scene(dataset, stored if stored and not aspect else layout(vertices, edges, aspect or 1.2, stored), edges)


def scene(dataset: Dataset, positions: Mapping[int, tuple[float, float]], edges: Iterable[Edge]) -> Scene:
    graph, network = dataset.graph, Network(directed=True)
    for vertex, (x, y) in positions.items():
        style = dataset.styles[graph.type_at(vertex)]
        network.add_node(vertex, graph.labels[vertex], style["shape"], style["colour"], kind=style["name"], x=x, y=y)
    for source, target in edges:
        network.add_edge(source, target)
    present = {node["kind"] for node in network.nodes}
    types = [style for name, style in dataset.styles.items() if name in present]
    return {"nodes": network.nodes, "edges": network.edges, "types": types}


def schema_scene(dataset: Dataset, most_types: int, aspect: float = 2) -> Scene:
    """The largest types as vertices, with the relations and the number of the edges between each two."""
    graph, network = dataset.graph, Network(directed=True)
    names = sorted(graph.types, key=lambda name: -graph.types[name])[:most_types]
    number = {name: at for at, name in enumerate(names)}
    kinds = [kind for kind in sorted(graph.schema, key=lambda kind: -graph.schema[kind]) if {*kind[:2]} <= {*names}]
    edges = dict.fromkeys((number[tail], number[head]) for tail, head, _ in kinds)
    for at, (x, y) in layout(range(len(names)), edges, aspect=aspect).items():
        network.add_node(at, f"{names[at]} ({graph.types[names[at]]:,})", kind=names[at], x=x * 1.7, y=y * 1.7)
    # The edges each way between two types lie on one line, so they share a label.
    lines: dict[frozenset[int], list[tuple[str, int]]] = {}
    for tail, head, relation in kinds:
        name = "" if relation is None or relation == head else relation
        lines.setdefault(frozenset((number[tail], number[head])), []).append((name, graph.schema[tail, head, relation]))
    is_roomy, look = len(lines) <= MOST_EDGES_LABELLED, {**_EDGE_FONT, "size": 14 + len(names)}
    for source, target in edges:
        own = lines.pop(frozenset((source, target)), []) if is_roomy else []
        own = own if len(own) <= 2 else [(f"{len(own):,} kinds", sum(count for _, count in own))]
        longest = 20 if len(names) <= 6 else 10
        shown = ((f"{name[:longest]}…" if len(name) > longest else name, count) for name, count in own)
        label = "\n".join(f"{name}\n{count:,}".strip() for name, count in shown)
        network.add_edge(source, target, label=label, font=look, selfReference={"size": 42})
    return {"nodes": network.nodes, "edges": network.edges, "types": [dataset.styles[name] for name in names]}


def editor_data(dataset: Dataset, sketch: Sketch, revision: int) -> Json:
    """What the editor needs to show a sketch, and to offer the graph's types and edges."""
    schema = dataset.graph.schema
    return {
        "sketch": sketch.model_dump(mode="json"),
        "revision": revision,
        "types": list(dataset.styles.values()),
        "schema": sorted(schema, key=lambda kind: -schema[kind]),
    }


def gallery_data(dataset: Dataset, presets: Sequence[Preset], drawn: Sketch) -> Json:
    """A card for each preset, and which of them is `drawn`."""
    try:
        current = [preset.motif for preset in presets].index(drawn.motif())
    except ValueError:
        current = None
    cards = [*map(_card, presets)]
    return {"key": dataset.key, "presets": cards, "current": current, "types": list(dataset.styles.values())}


def _card(preset: Preset) -> Json:
    if preset not in _cards_made:
        _cards_made[preset] = {
            "title": preset.title,
            "question": preset.question,
            "kind": preset.motif.target_type,
            "motif": str(preset.motif),
            "sketch": preset_sketch(preset).model_dump(mode="json"),
        }
    return _cards_made[preset]
