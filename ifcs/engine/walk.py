"""Lay a motif out for the backtracking kernels: an order of roles, and their matrices in flat arrays."""

from collections.abc import Callable, Mapping

import numpy as np

from ifcs.engine import walk_kernels as kernels
from ifcs.engine.kernel import Array
from ifcs.engine.space import Space
from ifcs.engine.sparse import Sparse

# A unit of fuel is about one neighbour looked at. One tank lasts some tens of milliseconds.
FULL_TANK = 4_000_000


class Walk:
    """A resumable search that places `roles` in order, starting with `root` or else the target."""

    def __init__(self, space: Space, root: str | None = None) -> None:
        motif = space.motif
        self.roles = roles = _placing_order(space, motif.target if root is None else root)
        links = {
            (depth, earlier): space.between(other, role)
            for depth, role in enumerate(roles)
            for earlier, other in enumerate(roles[:depth])
            if other in motif.links[role]
        }
        joins, offsets, columns, _ = pack(links, len(roles))
        steps = np.zeros(len(roles), dtype=kernels.STEP)
        self.allowed = np.zeros((len(roles), max(map(len, space.allowed.values()))), dtype=np.bool_)
        for depth, role in enumerate(roles):
            steps["joined"][depth] = sum(1 << at for at in range(depth) if (depth, at) in links)
            steps["same_type"][depth] = sum(
                1 << at for at in range(depth) if motif.types[roles[at]] == motif.types[role]
            )
            self.allowed[depth, : len(space.allowed[role])] = space.allowed[role]
        self.plan = kernels.Plan(steps, joins, offsets, columns, self.allowed)
        later_peers = [at for at, role in enumerate(roles) if at and motif.types[role] == motif.target_type]
        self.peer_depths = np.array(later_peers, dtype=np.int64)
        self.state = kernels.State(np.zeros(len(roles), dtype=kernels.FRAME), np.zeros(1, dtype=kernels.STATUS))
        self.status = self.state.status[0]

    @property
    def roots_done(self) -> int:
        return int(self.status["next_root"])

    @property
    def fuel(self) -> int:
        return int(self.status["fuel"])

    def refuel(self, fuel: float = float("inf")) -> int:
        self.status["fuel"] = tank = int(min(fuel, FULL_TANK))
        return tank

    def rewind(self) -> None:
        self.state.status[:] = 0

    def join_across(self, roots: Array, depth: int, classes: Array, anchors: Array, pause: Callable[[], None]) -> None:
        """Run the kernel of this name to its end, calling `pause` at each refuelling."""
        self.refuel()
        outsiders = kernels.Outsiders(depth, classes)
        while not kernels.join_across(self.plan, self.state, roots, self.peer_depths, outsiders, anchors):
            pause()
            self.refuel()


def pack(links: Mapping[tuple[int, int], Sparse], depths: int) -> tuple[Array, Array, Array, list[Sparse]]:
    """Stack the distinct matrices. `joins[depth, earlier]` is where the rows of that pair's matrix start, or -1."""
    distinct = list(dict.fromkeys(links.values()))
    first_row: dict[Sparse, int] = {}
    offsets, rows, entries = [], 0, 0
    for matrix in distinct:
        first_row[matrix] = rows
        offsets.append(matrix.offsets + entries)
        rows += matrix.height + 1
        entries += matrix.size
    joins = np.full((depths, depths), -1, dtype=np.int64)
    for pair, matrix in links.items():
        joins[pair] = first_row[matrix]
    return joins, np.concatenate(offsets), np.concatenate([matrix.columns for matrix in distinct]), distinct


def _placing_order(space: Space, root: str) -> list[str]:
    """Close cycles first, leave leaves for last, and otherwise take the narrowest step."""
    links, order = space.motif.links, [root]

    def promise(role: str) -> tuple[int, bool, float]:
        matrices = [space.between(other, role) for other in order if other in links[role]]
        fan_out = min((matrix.size / max(matrix.height, 1) for matrix in matrices), default=0.0)
        return len(matrices), len(links[role]) > 1, -fan_out

    while len(order) < len(links):
        order.append(max((role for role in links if role not in order), key=promise))
    return order
