"""The viewer's data for one community: in its graph, or as its M-graph. A large one is shown around one member."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from ifcs import engine
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.pictures.dataset import Dataset
from ifcs.pictures.layout import layout
from ifcs.pictures.scene import Edge, Json, Scene, scene, whole_scene
from ifcs.wording import counted, joined

ASPECT = 2.0
MOST_VERTICES_WITH_SPARES = 26
MOST_VERTICES_DIMMED = 70  # more are so small that they would vanish
HUB_DEGREE = 4
INSTANCES_OF_FOCUS = 30
MOST_M_EDGES_EACH = 4  # on average; beyond it only a spanning tree is drawn


@dataclass(frozen=True)
class View:
    m_graph: bool = False
    focus: str | None = None  # a member's id
    most_members: int = 12
    instance: int = 0  # which of the focus's instances is lit
    centre: str | None = None  # the member to draw around when there is no focus; else the most active


def picture_height(rem_above: int = 0) -> str:
    """In CSS: what the Search page leaves of the window, less `rem_above` for more controls."""
    return f"min(max(320px, min(100vh - {22 + rem_above}rem, 58vw)), 44rem)"


def community_picture(
    dataset: Dataset, motif: Motif, community: Community, is_fairest: bool, view: View, control: Control
) -> Json:
    graph = dataset.graph
    members = [graph.index(member) for member in community.levels]
    if dataset.is_small and not view.m_graph and view.focus is None:
        drawn, shown, lit = whole_scene(dataset, ASPECT), members, {}
    else:
        inspector = engine.inspect(graph, motif, members, control)
        centre = graph.index(view.focus or view.centre or max(community.levels, key=community.levels.__getitem__))
        examples = inspector.instances(centre, INSTANCES_OF_FOCUS)
        lit = examples[view.instance % len(examples)] if view.focus and not view.m_graph else {}
        if view.m_graph:
            drawn = _outward(dataset, inspector.m_neighbours, members, centre, view.most_members)
        elif dataset.is_small:
            drawn = whole_scene(dataset, ASPECT)
        else:
            drawn = _instances(dataset, motif, inspector, centre, examples, lit, view.most_members)
        shown = [node["id"] for node in drawn["nodes"] if graph.ids[node["id"]] in community.levels]

    is_whole = dataset.is_small and not view.m_graph
    marks: dict[int, Json] = {member: {"level": f"{community.levels[graph.ids[member]]:,}"} for member in shown}
    for mark in marks.values() if is_whole else ():
        mark |= {"halo": "good", "state": "fairest"} if is_fairest else {"halo": "lit"}
    for role, vertex in lit.items():
        marks[vertex] = marks.get(vertex, {}) | {"halo": "lit", "role": role, "named": True}
    if view.focus:
        marks[graph.index(view.focus)] |= {"target": True, "named": True}
    part = f"{len(shown):,} of {counted(community.size, 'member')}. " if len(shown) < community.size else ""
    return {
        "scene": drawn,
        "importantKind": motif.target_type,
        "marks": list(marks.items()),
        "lines": [
            {"from": tail, "to": head, "kind": "instance"}
            for tail, head in _edges_of(graph, motif, [lit] if lit else [])
        ],
        "dim": bool(lit) and len(drawn["nodes"]) <= MOST_VERTICES_DIMMED,
        "legend": ["level", *(["fairest"] if is_whole and is_fairest else [])],
        "hint": part
        + drawn.get("note", "Click a member to centre on it" if view.m_graph else "Click a member for its instances"),
        "description": f"Community of {joined([graph.labels[member] for member in shown])}",
    }


def pairs_picture(
    dataset: Dataset, members: Sequence[int], neighbours_of: Callable[[int], list[int]], most: int
) -> Json:
    """Members joined by P-neighbour pairs, outward from the first."""
    inside = set(members)
    drawn = _outward(
        dataset, lambda member: [other for other in neighbours_of(member) if other in inside], members, members[0], most
    )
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


def _instances(
    dataset: Dataset,
    motif: Motif,
    inspector: "engine.Inspector",
    centre: int,
    examples: list[dict[str, int]],
    lit: dict[str, int],
    most: int,
) -> Scene:
    """One instance for each new member, outward from the centre, until about `most` members are in the picture.

    Those that add the fewest other vertices come first, which keeps it from becoming a hairball.
    """
    reached, chosen, spare = [centre], [], list[dict[str, int]]()
    vertices: dict[int, None] = {centre: None}

    def take(instance: dict[str, int]) -> None:
        chosen.append(instance)
        reached.extend(instance[role] for role in motif.peers if instance[role] not in vertices)
        vertices.update(dict.fromkeys(instance.values()))

    for instance in [lit] if lit else []:
        take(instance)
    for member in reached:
        waiting = list(examples) if member == centre else inspector.instances(member, INSTANCES_OF_FOCUS)
        while waiting and len(reached) < most:
            instance = min(waiting, key=lambda each: len(set(each.values()) - vertices.keys()))
            waiting.remove(instance)
            (take if any(instance[role] not in vertices for role in motif.peers) else spare.append)(instance)
        spare += waiting
        if len(reached) >= most:
            break
    # With room to spare, further instances show how closely the members are tied.
    for instance in spare:
        has_room = len(vertices.keys() | instance.values()) <= MOST_VERTICES_WITH_SPARES
        if has_room and all(instance[role] in vertices for role in motif.peers):
            take(instance)
    edges = _edges_of(dataset.graph, motif, chosen)
    drawn, degrees = scene(dataset, layout(vertices, edges, ASPECT), edges), Counter(chain(*edges))
    for node in drawn["nodes"]:
        is_hub = node["kind"] != motif.target_type and degrees[node["id"]] >= max(HUB_DEGREE, max(degrees.values()) / 3)
        node["prominence"] = 1 + degrees[node["id"]] if is_hub or node["id"] == centre else 0
    return drawn


def _outward(
    dataset: Dataset, neighbours_of: Callable[[int], list[int]], members: Sequence[int], centre: int, most: int
) -> Scene:
    reached = dict.fromkeys(members if len(members) <= most else [centre])
    neighbours: dict[int, list[int]] = {}
    tree = []
    while waiting := [member for member in reached if member not in neighbours]:
        neighbours[waiting[0]] = neighbours_of(waiting[0])
        new = (other for other in neighbours[waiting[0]] if other not in reached)
        for other in list(islice(new, most - len(reached))):
            reached[other] = None
            tree.append((waiting[0], other))
    edges = [(member, other) for member in reached for other in neighbours[member] if other in reached]
    if tree and len(edges) > 2 * MOST_M_EDGES_EACH * len(reached):
        return scene(dataset, layout(reached, tree, ASPECT), tree) | {
            "note": "Only the edges that lead outward are drawn."
        }
    return scene(dataset, layout(reached, edges, ASPECT), edges)
