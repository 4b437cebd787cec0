"""Which of a large community's instances to draw, so that the picture holds whoever is named and stays readable."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif

if TYPE_CHECKING:
    from ifcs.engine import Inspector

Instance = dict[str, int]

INSTANCES_OF_FOCUS = 30  # that are looked at around one vertex
INSTANCES_OF_NAMED = 2000
MOST_VERTICES_WITH_SPARES = 26


def instances_to_draw(
    graph: Graph,
    motif: Motif,
    inspector: Inspector,
    members: Sequence[int],
    named: Sequence[int],
    lit: Instance,
    most: int,
) -> list[Instance]:
    """Choose an instance through each `named` vertex, and then one for each new member until about `most` are drawn.

    `members` come most active first. Instances that add the fewest other vertices go first, which keeps the picture
    from becoming a hairball.
    """
    drawing = _Drawing(motif, named)

    def through(vertex: int, count: int) -> list[Instance]:
        roles = (role for role in motif.order if motif.types[role] == graph.type_at(vertex))
        return [instance for role in roles for instance in inspector.instances(vertex, count, role)]

    if lit:
        drawing.take(lit)
    around_named = [through(vertex, INSTANCES_OF_NAMED) for vertex in named]
    for vertex, instances in zip(named, around_named, strict=True):
        if vertex not in drawing.vertices:
            drawing.take(min(instances, key=drawing.cost))
    # The first that is named is what the heading is about, so its surroundings fill the picture first.
    spare = drawing.grow(around_named[0] if named else [], most)
    unseen, done = (member for member in members if member not in drawing.vertices), 0
    while len(drawing.members) < min(most, len(members)):
        if done < len(drawing.members):
            spare += drawing.grow(through(drawing.members[done], INSTANCES_OF_FOCUS), most)
            done += 1
        else:  # the instances that were looked at lead no further
            drawing.take(min(through(next(unseen), INSTANCES_OF_FOCUS), key=drawing.cost))
    for member in drawing.members[done:MOST_VERTICES_WITH_SPARES]:
        spare += inspector.instances(member, INSTANCES_OF_FOCUS)
    # With room to spare, further instances show how closely the members are tied.
    for instance in spare:
        has_room = len(drawing.vertices.union(instance.values())) <= MOST_VERTICES_WITH_SPARES
        if has_room and not drawing.newcomers(instance):
            drawing.take(instance)
    return drawing.instances


class _Drawing:
    def __init__(self, motif: Motif, named: Iterable[int]) -> None:
        self.instances: list[Instance] = []
        self.members: list[int] = []
        self.vertices: set[int] = set()
        self._roles, self._named = (motif.target, *motif.peers), set(named)

    def newcomers(self, instance: Instance) -> list[int]:
        return [instance[role] for role in self._roles if instance[role] not in self.vertices]

    def cost(self, instance: Instance) -> tuple[int, int]:
        """An instance is better for each named vertex that it brings in, and then for each other that it does not."""
        new = set(instance.values()) - self.vertices
        return -len(new & self._named), len(new)

    def take(self, instance: Instance) -> None:
        self.instances.append(instance)
        self.members += self.newcomers(instance)
        self.vertices.update(instance.values())

    def grow(self, instances: list[Instance], most: int) -> list[Instance]:
        """Take those that bring new members, cheapest first, and give a few of the others."""
        while len(self.members) < most and (useful := [each for each in instances if self.newcomers(each)]):
            self.take(min(useful, key=self.cost))
        return instances[:INSTANCES_OF_FOCUS]
