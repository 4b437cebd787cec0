"""The viewer's data for one community: in its graph, or as its M-graph. A large one is shown in part."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from ifcs import engine
from ifcs.analysis.community.bonds import most_active
from ifcs.drawing.community_picture.instance_choice import INSTANCES_OF_FOCUS, Instance, instances_to_draw
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.layout import layout
from ifcs.drawing.scene import Edge, Json, Scene, scene, whole_scene
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.wording import counted, joined

ASPECT = 2.0
MOST_VERTICES_DIMMED = 70  # more are so small that they would vanish
HUB_DEGREE = 4
MOST_M_EDGES_EACH = 4  # on average; beyond it only a spanning tree is drawn


@dataclass(frozen=True)
class View:
    m_graph: bool = False
    focus: str | None = None  # a member's id
    most_members: int = 12
    instance: int = 0  # which of the focus's instances is lit
    named: tuple[str, ...] = ()  # the ids of the vertices that the words above it name, the most important first
    is_alone: bool = False  # even a small graph is not drawn around it


def picture_height(rem_above: int = 0) -> str:
    """In CSS: what the Search page leaves of the window, less `rem_above` for more controls."""
    return f"min(max(320px, min(100vh - {22 + rem_above}rem, 58vw)), 44rem)"


def community_picture(
    dataset: Dataset, motif: Motif, community: Community, is_fairest: bool, view: View, control: Control
) -> Json:
    graph = dataset.graph
    members = [graph.index(member) for member in most_active(community, community.size)]
    named = [graph.index(each) for each in dict.fromkeys([*filter(None, [view.focus]), *view.named])]
    named = [vertex for vertex in named if not view.m_graph or graph.ids[vertex] in community.levels]
    lit: Instance = {}
    is_whole = dataset.is_small and not (view.m_graph or view.is_alone)
    if is_whole and view.focus is None:
        drawn = whole_scene(dataset, ASPECT)
    else:
        inspector = engine.Inspector(graph, motif, members, control)
        if view.focus and not view.m_graph:
            examples = inspector.instances(named[0], INSTANCES_OF_FOCUS)
            lit = examples[view.instance % len(examples)]
        if view.m_graph:
            drawn = _outward(dataset, inspector.m_neighbours, members, named, view.most_members)
        elif is_whole:
            drawn = whole_scene(dataset, ASPECT)
        else:
            chosen = instances_to_draw(graph, motif, inspector, members, named, lit, view.most_members)
            drawn = _scene_of(dataset, motif, chosen)
    shown = [node["id"] for node in drawn["nodes"] if graph.ids[node["id"]] in community.levels]

    marks: dict[int, Json] = {member: {"level": f"{community.levels[graph.ids[member]]:,}"} for member in shown}
    for mark in marks.values() if is_whole else ():
        mark |= {"halo": "good", "state": "fairest"} if is_fairest else {"halo": "lit"}
    for role, vertex in lit.items():
        marks[vertex] = marks.get(vertex, {}) | {"halo": "lit", "role": role, "named": True}
    for vertex in named:
        # In a whole graph every member has a ring already.
        marks[vertex] = marks.get(vertex, {}) | {"inFull": True, "ringed": not is_whole}
    if view.focus:
        marks[graph.index(view.focus)] |= {"target": True, "named": True}
    part = f"{len(shown):,} of {counted(community.size, 'member')}. " if len(shown) < community.size else ""
    advice = "Click a member to centre on it" if view.m_graph else "Click a member for its instances"
    edges = _edges_of(graph, motif, [lit] if lit else [])
    signs = {"level": True, "fairest": is_whole and is_fairest, "ringed": named and not is_whole}
    return {
        "scene": drawn,
        "importantKind": motif.target_type,
        "marks": list(marks.items()),
        "lines": [{"from": tail, "to": head, "kind": "instance"} for tail, head in edges],
        "dim": bool(lit) and len(drawn["nodes"]) <= MOST_VERTICES_DIMMED,
        "legend": [sign for sign, is_used in signs.items() if is_used],
        "hint": part + drawn.get("note", advice),
        "description": f"Community of {joined([graph.labels[member] for member in shown])}",
    }


def pairs_picture(
    dataset: Dataset, members: Sequence[int], neighbours_of: Callable[[int], list[int]], most: int
) -> Json:
    """Members joined by P-neighbour pairs, outward from the first. `neighbours_of` gives only members."""
    drawn = _outward(dataset, neighbours_of, members, members[:1], most)
    hint = f"{len(drawn['nodes']):,} of {counted(len(members), 'member')}. {drawn.get('note', '')}"
    return plain_picture(drawn, hint, "Community")


def plain_picture(drawn: Scene, hint: str, description: str) -> Json:
    return {"scene": drawn, "marks": [], "lines": [], "legend": [], "hint": hint, "description": description}


def _edges_of(graph: Graph, motif: Motif, instances: Iterable[Mapping[str, int]]) -> list[Edge]:
    """An either-way edge is drawn as the graph has it."""
    edges: dict[Edge, None] = {}
    for instance in instances:
        for edge in motif.edges:
            tail, head = instance[edge.source], instance[edge.target]
            forwards = edge.directed or any(other == head for other, _ in graph.edges_from(tail))
            edges[(tail, head) if forwards else (head, tail)] = None
    return list(edges)


def _scene_of(dataset: Dataset, motif: Motif, instances: Sequence[Instance]) -> Scene:
    vertices = dict.fromkeys(vertex for instance in instances for vertex in instance.values())
    edges = _edges_of(dataset.graph, motif, instances)
    drawn, degrees = scene(dataset, layout(vertices, edges, ASPECT), edges), Counter(chain(*edges))
    for node in drawn["nodes"]:
        is_hub = node["kind"] != motif.target_type and degrees[node["id"]] >= max(HUB_DEGREE, max(degrees.values()) / 3)
        node["prominence"] = 1 + degrees[node["id"]] if is_hub else 0
    return drawn


def _outward(
    dataset: Dataset, neighbours_of: Callable[[int], list[int]], members: Sequence[int], first: Sequence[int], most: int
) -> Scene:
    """Draw `most` members, breadth first from those in `first`. Edges have a direction, so it may need a new start."""
    reached = dict.fromkeys(members if len(members) <= most else first)
    neighbours: dict[int, list[int]] = {}
    tree, starts = [], (member for member in members if member not in reached and len(reached) < most)
    while waiting := [member for member in reached if member not in neighbours] or list(islice(starts, 1)):
        reached[waiting[0]], neighbours[waiting[0]] = None, neighbours_of(waiting[0])
        new = (other for other in neighbours[waiting[0]] if other not in reached)
        for other in list(islice(new, max(most - len(reached), 0))):
            reached[other] = None
            tree.append((waiting[0], other))
    edges = [(member, other) for member in reached for other in neighbours[member] if other in reached]
    if tree and len(edges) > 2 * MOST_M_EDGES_EACH * len(reached):
        note = "Only the edges that lead outward are drawn."
        return scene(dataset, layout(reached, tree, ASPECT), tree) | {"note": note}
    return scene(dataset, layout(reached, edges, ASPECT), edges)
