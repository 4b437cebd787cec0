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
        self._lister = InstanceLister(space, control)
        self._finder = NeighbourFinder(space, control)

    def instances(self, member: int, most: int) -> list[dict[str, int]]:
        rows = (row for batch in self._lister.batches(member, most) for row in batch.tolist())
        return [dict(zip(self._lister.roles, row, strict=True)) for row in islice(rows, most)]

    def m_neighbours(self, member: int) -> list[int]:
        return self._finder.neighbours(member)
