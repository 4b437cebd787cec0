"""Look inside one community: example instances and M-neighbours, found on demand."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from ifcs.control import Control
from ifcs.engine.warm_up import wait_until_ready
from ifcs.graph import Graph
from ifcs.motif import Motif


class Inspector:
    """`members` are the ids of one or more whole communities. Answers use vertex numbers."""

    def __init__(self, graph: Graph, motif: Motif, members: Iterable[str], control: Control | None = None) -> None:
        self.control = control = control or Control()
        wait_until_ready(control)
        from ifcs.engine.listing import InstanceLister, NeighbourFinder
        from ifcs.engine.space import Space

        space = Space.of(graph, motif, control)
        space.keep_targets(np.isin(space.vertices[motif.target_type], [graph.index(member) for member in members]))
        space = space.filtered(control).compacted()
        self._lister = InstanceLister(space, control)
        self._finder = NeighbourFinder(space, control)

    def instances(self, member: int, most: int) -> list[dict[str, int]]:
        rows = (row for batch in self._lister.batches(member, most) for row in batch.tolist())
        return [dict(zip(self._lister.roles, row, strict=True)) for row in islice(rows, most)]

    def m_neighbours(self, member: int) -> list[int]:
        return self._finder.neighbours(member)

    def m_edges(self, members: Iterable[int]) -> Iterator[tuple[int, list[int]]]:
        for member in self.control.each(list(members)):
            yield member, self.m_neighbours(member)
