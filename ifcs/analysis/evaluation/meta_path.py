"""A symmetric meta-path P, the walks along it, and PathSim.

P goes out from the target's type and comes back the same way. With W counting the walks out,
M = W · Wᵀ counts the P-walks, and two different vertices with M[x, y] > 0 are P-neighbours.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from ifcs.model.adjacency import Direction, IntArray
from ifcs.model.control import Control
from ifcs.model.errors import InputError, SearchTooLarge
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Condition
from ifcs.motif.edge import Link, MotifEdge
from ifcs.motif.matching import link_matrix, vertices_meeting
from ifcs.motif.motif import Motif
from ifcs.motif.text.printing import format_condition

MOST_WALKS = 60_000_000  # that are multiplied out whole
WALKS_OF_BLOCK = 2_000_000
SAMPLED_MEMBERS = 200


@dataclass(frozen=True)
class MetaPath:
    """The way out: `types` from the target's to the middle one, each one's conditions, and the links."""

    types: tuple[str, ...]
    conditions: tuple[tuple[Condition, ...], ...]
    links: tuple[Link, ...]

    @classmethod
    def within(cls, motif: Motif) -> "MetaPath":
        """Halfway from the target to the farthest vertex of its type, or else to its first neighbour."""
        paths = {motif.target: [motif.target]}
        for role in motif.order[1:]:
            paths[role] = [*paths[next(other for other in paths if other in motif.links[role])], role]
        farthest = max((paths[peer] for peer in motif.peers), key=len, default=paths[motif.order[1]])
        out = farthest[: min(len(farthest) // 2, 4) + 1]
        conditions = tuple(tuple(motif.conditions.get(role, ())) for role in out)
        links = tuple(motif.links[near][far] for near, far in pairwise(out))
        return cls(tuple(motif.types[role] for role in out), conditions, links)

    @classmethod
    def of(cls, motif: Motif) -> "MetaPath":
        """The motif must be a symmetric path with its target at one end."""
        path = cls.within(motif)
        if motif.numbered() != path.motif:
            raise InputError(
                "A meta-path is a symmetric path with its target at one end, such as (a:actor)-->(:movie)<--(:actor)."
                " A condition must hold on the way out and on the way back alike."
            )
        return path

    @property
    def motif(self) -> Motif:
        types = [*self.types, *reversed(self.types[:-1])]
        names = [f"u{number}" for number in range(1, len(types) + 1)]
        edges = []
        for step, link in enumerate(self.links):
            for near, far in ((names[step], names[step + 1]), (names[-1 - step], names[-2 - step])):
                for direction, kind in sorted(link, key=lambda part: (part[0], sorted(part[1].relations))):
                    relation, *alternatives = sorted(kind.relations) or [""]
                    conditions = tuple(sorted(kind.conditions, key=format_condition))
                    ends = (far, near) if direction is Direction.IN else (near, far)
                    is_directed = direction is not Direction.EITHER
                    edges.append(MotifEdge(*ends, is_directed, relation or None, tuple(alternatives), conditions))
        asked = zip(names, [*self.conditions, *reversed(self.conditions[:-1])], strict=True)
        return Motif(dict(zip(names, types, strict=True)), edges, conditions=dict(asked))

    def __str__(self) -> str:
        return str(self.motif)


class Walks:
    """Rows and columns are the vertices of the target's type, counted from `first`."""

    def __init__(self, graph: Graph, path: MetaPath, control: Control) -> None:
        self.first = graph.vertices_of(path.types[0]).start
        self._control = control
        steps = [_step(graph, path, at) for at in range(len(path.links))]
        self._out = reduce(_bounded_product, steps)
        self._back = self._out.T.tocsr()
        self._round_trips = (self._out * self._out).sum(axis=1)
        self._work = (self._out > 0) @ np.diff(self._back.indptr)

    def neighbours(self) -> csr_array:
        """The P-neighbour pairs, as a symmetric matrix of ones."""
        _require_few(self._work.sum())
        pairs = vstack([block > 0 for _, block in self._rows(np.arange(len(self._work)))], format="csr").astype(np.int8)
        pairs.setdiag(0)
        pairs.eliminate_zeros()
        pairs.sort_indices()
        return pairs

    def mean_pathsim(self, groups: Sequence[Sequence[int]]) -> list[tuple[float | None, bool]]:
        """Over each group's pairs of different members, with whether it is estimated from a sample of them."""
        group_of = np.full(len(self._work), -1)
        rng, chosen = np.random.default_rng(0), []
        for number, vertices in enumerate(groups):
            members = np.array(vertices) - self.first
            group_of[members] = number
            is_giant = len(members) > SAMPLED_MEMBERS and self._work[members].sum() > MOST_WALKS / 4
            chosen.append(rng.choice(members, SAMPLED_MEMBERS, replace=False) if is_giant else members)
        sums = np.zeros(len(groups))
        for rows, block in self._rows(np.concatenate([np.empty(0, dtype=np.int64), *chosen])):
            entries = block.tocoo()
            x, y = rows[entries.row], entries.col
            inside = (group_of[x] == group_of[y]) & (x != y)
            similarity = 2 * entries.data / (self._round_trips[x] + self._round_trips[y])
            sums += np.bincount(group_of[x[inside]], similarity[inside], len(groups))
        return [
            (float(total) / (len(rows) * (len(members) - 1)) if len(members) > 1 else None, len(rows) < len(members))
            for total, rows, members in zip(sums, chosen, groups, strict=True)
        ]

    def _rows(self, rows: IntArray) -> Iterator[tuple[IntArray, csr_array]]:
        for block in self._control.each(blocks_of(rows, self._work[rows])):
            yield block, self._out[block] @ self._back


def blocks_of(rows: IntArray, work: IntArray) -> list[IntArray]:
    """Runs of `rows` that are each quick enough to stop after."""
    return np.split(rows, np.flatnonzero(np.diff(np.cumsum(work) // WALKS_OF_BLOCK)) + 1)


def _step(graph: Graph, path: MetaPath, at: int) -> csr_array:
    start, end = path.types[at : at + 2]
    matrix = link_matrix(graph, start, path.links[at], end)
    parts = (np.ones(len(matrix.neighbours)), matrix.neighbours, matrix.offsets)
    step = csr_array(parts, shape=(graph.types[start], graph.types[end]))
    if not any(path.conditions[at : at + 2]):
        return step
    rows, columns = (vertices_meeting(graph, path.types[each], path.conditions[each]) for each in (at, at + 1))
    return (diags_array(rows.astype(float)) @ step @ diags_array(columns.astype(float))).tocsr()


def _bounded_product(left: csr_array, right: csr_array) -> csr_array:
    _require_few(np.diff(right.indptr)[left.indices].sum())
    return left @ right


def _require_few(walks: float) -> None:
    if walks > MOST_WALKS:
        raise SearchTooLarge(f"This meta-path has more than {MOST_WALKS:,} walks, too many to list. Try a shorter one.")
