"""Which part of a graph a walkthrough draws, and whose decisions it tells in full."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain, islice, zip_longest

from ifcs import engine
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.paper.neighbourhood import Beside, neighbours_by_role
from ifcs.result import SearchResult

MOST_WATCHED = 8
MOST_INSTANCES_OF_TARGET = 40
SHARE_FOR_INSTANCES = 0.8


@dataclass(frozen=True)
class Excerpt:
    watched: tuple[int, ...]
    ranked: tuple[int, ...]  # the vertices to draw, those that matter most first
    heading: str = ""  # says what is followed, unless the whole search is told
    most_drawn: int = 0
    is_cut: bool = False
    subject: int | None = None  # the one vertex that is followed, if not a community

    @property
    def drawn(self) -> frozenset[int]:
        return frozenset(self.ranked)

    def with_room_for(self, needed: Iterable[int], wanted: Iterable[Iterable[int]]) -> "Excerpt":
        """Also draw the `needed` vertices, and each `wanted` set that fits, in place of those that matter least."""
        first = dict.fromkeys(chain(self.watched, needed))
        for vertices in wanted:
            if len(more := first | dict.fromkeys(vertices)) <= self.most_drawn:
                first = more
        every = tuple(first | dict.fromkeys(self.ranked))
        ranked = every[: max(self.most_drawn, len(first))]
        return replace(self, ranked=ranked, is_cut=self.is_cut or len(ranked) < len(every))

    def caps(self, graph: Graph) -> list[str]:
        cut = ", and others around are left out" if self.is_cut else ""
        drawn = f"{len(self.ranked):,} of {graph.vertex_count:,} vertices are drawn{cut}."
        return [f"{self.heading}: {drawn}"] if self.heading else []


def following(everything: SearchResult, follow: str, most_drawn: int, control: Control) -> Excerpt:
    """`follow` is "vertex:ID", or "community:ID" for the community of that vertex."""
    kind, _, vertex_id = follow.partition(":")
    graph, motif = everything.graph, everything.motif
    vertex = graph.index(vertex_id)
    if graph.type_at(vertex) != motif.target_type:
        raise InputError(f"{graph.labels[vertex]} cannot be followed: it does not have the target's type.")
    community, beside = everything.community_of(vertex_id), neighbours_by_role(graph, motif, control)
    members = [*map(graph.index, community.levels)] if community else []
    if kind == "community" and members:
        watched, subject = _members_to_watch(beside, motif, set(members), most_drawn), None
        some = "all" if len(watched) == len(members) else f"{len(watched)} of the"
        heading = f"Following {some} {len(members):,} members"
    else:
        watched, subject, heading = [vertex], vertex, f"Following {graph.labels[vertex]}"
    # Their instances come first. What room is left goes to the candidates that are rejected around them.
    used = dict.fromkeys(watched)
    if members:
        inspector = engine.Inspector(graph, motif, members, control)
        in_turn = zip_longest(*(inspector.instances(target, MOST_INSTANCES_OF_TARGET) for target in watched))
        for instance in filter(None, chain.from_iterable(in_turn)):
            if len(more := used | dict.fromkeys(instance.values())) <= most_drawn * SHARE_FOR_INSTANCES:
                used = more

    def drawn_with(width: int) -> dict[int, None]:
        control.checkpoint()
        return used | dict.fromkeys(near for target in watched for near in _reach(beside, motif, target, width))

    width = most_drawn
    while len(drawn := drawn_with(width)) > most_drawn and width > 1:
        width = max(1, min(width - 1, int(width * max(most_drawn / len(drawn), 0.5))))
    return Excerpt(tuple(watched), tuple(drawn), heading, most_drawn, width < most_drawn, subject)


def _members_to_watch(beside: Beside, motif: Motif, members: set[int], width: int) -> list[int]:
    """Of a large community, the first member and those nearest to it, since the search starts there too."""
    if len(members) <= MOST_WATCHED:
        return sorted(members)
    watched = [min(members)]
    for member in watched:
        near = _reach(beside, motif, member, width)
        watched += [other for other in near if other in members and other not in watched]
        if len(watched) >= MOST_WATCHED:
            break
    return watched[:MOST_WATCHED]


def _reach(beside: Beside, motif: Motif, target: int, width: int) -> list[int]:
    """Up to `width` vertices for each role, by type and direction alone, so that rejected ones are drawn too."""
    reached = {motif.target: [target]}
    for role in motif.order[1:]:
        found: dict[int, None] = {}
        for other in reversed([other for other in reached if other in motif.links[role]]):
            for vertex in reached[other]:
                found.update(dict.fromkeys(sorted(beside[other][role][vertex] - {target})))
                if len(found) >= width:
                    break
        reached[role] = list(islice(found, width))
    return list(dict.fromkeys(vertex for vertices in reached.values() for vertex in vertices))
