"""Look inside communities: example instances, M-neighbours and the causes of deletions, found on demand."""

from collections.abc import Collection
from itertools import islice

from ifcs.engine.backtrack.listing import InstanceLister, NeighbourFinder
from ifcs.engine.backtrack.witnesses import find_witnesses
from ifcs.engine.space.candidates import Space
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif


class Inspector:
    def __init__(self, graph: Graph, motif: Motif, members: Collection[int], control: Control) -> None:
        """`members` must be whole communities."""
        space = Space.of(graph, motif, control).among(members).narrowed(control)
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


def has_instance(graph: Graph, motif: Motif, target: int, control: Control) -> bool:
    """Whether there is an instance around `target` before anything is deleted."""
    space = Space.of(graph, motif, control).filtered(control, cascade=False)
    return next(InstanceLister(space, control).batches(target, 1), None) is not None


def deletion_chain(graph: Graph, motif: Motif, deleted: int, control: Control) -> list[int]:
    """List `deleted`, the target whose deletion took its last instance, and so on to one that never had any."""
    blamed = find_witnesses(Space.of(graph, motif, control).filtered(control, cascade=False), control).blamed
    chain, first = [deleted], graph.vertices_of(motif.target_type).start
    while blamed[chain[-1] - first] >= 0:
        chain.append(first + int(blamed[chain[-1] - first]))
    return chain
