"""Look inside communities: example instances and M-neighbours, found on demand."""

from collections.abc import Collection
from itertools import islice

from ifcs.engine.backtrack.listing import InstanceLister, NeighbourFinder
from ifcs.engine.space.candidates import Space
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif


class Inspector:
    def __init__(self, graph: Graph, motif: Motif, members: Collection[int], control: Control) -> None:
        space = Space.of(graph, motif, control).within(dict.fromkeys((motif.target, *motif.peers), members))
        space = space.narrowed(control)
        self._space, self._control = space, control
        self._listers = {motif.target: InstanceLister(space, control)}
        self._finder = NeighbourFinder(space, control)

    def instances(self, vertex: int, most: int, role: str | None = None) -> list[dict[str, int]]:
        """List some instances in which a vertex plays `role`, or else the target."""
        space, role = self._space, role or self._space.motif.target
        if vertex not in space.vertices[space.motif.types[role]][space.allowed[role]]:
            return []
        if role not in self._listers:
            self._listers[role] = InstanceLister(space, self._control, role)
        lister = self._listers[role]
        rows = (row for batch in lister.batches(vertex, most) for row in batch.tolist())
        return [dict(zip(lister.roles, row, strict=True)) for row in islice(rows, most)]

    def m_neighbours(self, member: int) -> list[int]:
        return self._finder.neighbours(member)
