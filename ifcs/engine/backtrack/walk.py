"""Lay a motif out for the backtracking kernels: an order of roles, and their matrices in flat arrays."""

from bisect import bisect
from collections.abc import Iterable, Iterator
from copy import copy
from math import inf

import numpy as np

from ifcs.engine.backtrack import walk_kernels as kernels
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space.candidates import Space
from ifcs.engine.space.placing import placing_order
from ifcs.engine.space.sparse import Sparse
from ifcs.model.control import Control
from ifcs.motif.edge_pairs import SHIFT, RowTest

# A unit of fuel is about one neighbour looked at. A kernel call gets at most this much: some tens of milliseconds.
FULL_TANK = 4_000_000


class Walk:
    """A resumable search that places `roles` in order, starting with `root` or else the target."""

    def __init__(self, space: Space, root: str | None = None) -> None:
        motif = space.motif
        self.roles = roles = placing_order(space, motif.target if root is None else root)
        links = {
            (depth, earlier): space.between(other, role)
            for depth, role in enumerate(roles)
            for earlier, other in enumerate(roles[:depth])
            if other in motif.links[role]
        }
        forbidden = _forbidden_matrices(space, roles)
        first_row, offsets, columns = pack([*links.values(), *(matrix for _, _, matrix in forbidden)])
        vetoes = [(depth, earlier, kernels.FORBIDDEN, 0, first_row[matrix]) for depth, earlier, matrix in forbidden]
        comparisons, ranks = _comparisons(space, roles)
        of_rows, row_tests, keyed_rows = _row_comparisons(space, roles)
        vetoes = sorted(vetoes + comparisons + of_rows)
        self.allowed = np.zeros((len(roles), max(map(len, space.allowed.values()))), dtype=np.bool_)
        types, rows = [motif.types[role] for role in roles], []
        for depth, role in enumerate(roles):
            joined = sum(1 << at for at in range(depth) if (depth, at) in links)
            same_type = sum(1 << at for at in range(depth) if types[at] == types[depth])
            rows.append((joined, same_type, bisect(vetoes, (depth,)), bisect(vetoes, (depth + 1,))))
            self.allowed[depth, : len(space.allowed[role])] = space.allowed[role]
        steps = np.array(rows, dtype=kernels.STEP)
        joins = np.full((len(roles), len(roles)), -1, dtype=np.int64)
        for pair, matrix in links.items():
            joins[pair] = first_row[matrix]
        records = np.array([veto[1:] for veto in vetoes], kernels.VETO)
        self.plan = kernels.Plan(steps, joins, offsets, columns, self.allowed, records, ranks, row_tests, keyed_rows)
        later_peers = [depth for depth in range(1, len(roles)) if types[depth] == motif.target_type]
        self.peer_depths = np.array(later_peers, dtype=np.int64)
        self._begin()

    def _begin(self) -> None:
        self.state = kernels.State(np.zeros(len(self.roles), dtype=kernels.FRAME), np.zeros(1, dtype=kernels.STATUS))
        self.status, self._tank = self.state.status[0], 0

    def fresh(self) -> "Walk":
        """Return a walk with the same plan and a new state, which another thread can run."""
        other = copy(self)
        other._begin()
        return other

    @property
    def roots_done(self) -> int:
        return int(self.status["next_root"])

    @property
    def spent(self) -> int:
        """The fuel used since the last refuelling."""
        return self._tank - int(self.status["fuel"])

    def refuel(self, fuel: float = inf) -> int:
        self.status["fuel"] = self._tank = int(min(fuel, FULL_TANK))
        return self._tank

    def rewind(self) -> None:
        self.state.status[:] = 0

    def batches(self, roots: Array, control: Control, rows: int, most_rows: int) -> Iterator[Array]:
        """List the instances around `roots`, in batches that grow from `rows` to `most_rows`. One may be empty."""
        self.rewind()
        while self.roots_done < len(roots):
            self.refuel()
            found = np.empty((rows, len(self.roles)), dtype=np.int32)
            yield found[: kernels.list_instances.under(control, self.plan, self.state, roots, False, found)]
            rows = min(rows * 8, most_rows)

    def join_across(
        self, roots: Array, depth: int, classes: Array, anchors: Array, control: Control, fuel: float = inf
    ) -> bool:
        """Run `walk_kernels.join_across`. Return False if `fuel` runs out first."""
        outsiders = kernels.Outsiders(depth, classes)
        while fuel > 0:
            fuel -= self.refuel(fuel)
            if kernels.join_across.under(control, self.plan, self.state, roots, self.peer_depths, outsiders, anchors):
                return True
        return False


def pack(matrices: Iterable[Sparse]) -> tuple[dict[Sparse, int], Array, Array]:
    """Stack the distinct matrices. Return where the rows of each start, and the offsets and columns of all."""
    distinct = list(dict.fromkeys(matrices))
    first_row: dict[Sparse, int] = {}
    offsets, rows, entries = np.empty(sum(matrix.height + 1 for matrix in distinct), dtype=np.int64), 0, 0
    for matrix in distinct:
        first_row[matrix] = rows
        np.add(matrix.offsets, entries, out=offsets[rows : rows + matrix.height + 1])
        rows += matrix.height + 1
        entries += matrix.size
    return first_row, offsets, np.concatenate([matrix.columns for matrix in first_row])


def _forbidden_matrices(space: Space, roles: list[str]) -> list[tuple[int, int, Sparse]]:
    """List each forbidden edge as (later depth, earlier depth, matrix from the earlier role to the later)."""
    found, types = [], space.motif.types
    for edge in space.motif.forbidden:
        earlier, later = sorted((edge.source, edge.target), key=roles.index)
        matrix = space.matrix(types[earlier], edge.link_from(earlier), types[later])
        found.append((roles.index(later), roles.index(earlier), matrix))
    return found


def _comparisons(space: Space, roles: list[str]) -> tuple[list[tuple[int, int, int, int, int]], Array]:
    """Return each comparison as its later depth and its VETO fields, and the array of ranks that they index."""
    vetoes, ranks, start = [], [np.empty(0, dtype=np.int32)], 0
    for test in (each for each in space.tests if not isinstance(each, RowTest)):
        later = test if roles.index(test.role) > roles.index(test.other_role) else test.mirrored()
        own, other = (np.column_stack([each.first, each.last]).ravel() for each in (later.spans, later.other_spans))
        vetoes.append((roles.index(later.role), roles.index(later.other_role), later.outcomes, start, start + len(own)))
        ranks += [own.astype(np.int32), other.astype(np.int32)]
        start += len(own) + len(other)
    return vetoes, np.concatenate(ranks)


def _row_comparisons(space: Space, roles: list[str]) -> tuple[list[tuple[int, int, int, int, int]], Array, Array]:
    """Do the same for comparisons between two edges, with the `row_tests` and `rows` of a plan."""
    vetoes, tests, tables, start = [], list[list[int]](), [np.empty((0, 3), dtype=np.int64)], 0
    for test in (each for each in space.tests if isinstance(each, RowTest)):
        depths = [*map(roles.index, test.ends)]
        vetoes.append((max(depths), kernels.OF_ROWS, test.outcomes, len(tests), sum({1 << each for each in depths})))
        tests.append([])
        for side, (keys, spans) in enumerate(((test.keys, test.spans), (test.other_keys, test.other_spans))):
            tails, heads = (space.vertices[space.motif.types[role]] for role in test.ends[2 * side : 2 * side + 2])
            sources, targets = np.divmod(keys, 1 << SHIFT)
            renumbered = tails.searchsorted(sources) << SHIFT | heads.searchsorted(targets)
            is_kept = np.isin(sources, tails) & np.isin(targets, heads)
            tables.append(np.column_stack([renumbered, spans.first, spans.last])[is_kept])
            tests[-1] += [*depths[2 * side : 2 * side + 2], start, start := start + len(tables[-1])]
    return vetoes, np.array(tests, dtype=np.int64).reshape(-1, 2, 4), np.concatenate(tables)
