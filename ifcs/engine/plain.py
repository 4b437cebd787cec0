"""Levels and communities of a small search in plain Python, so that it need not wait for the compiler."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ifcs.engine.scoring import Counted
from ifcs.engine.space import Space
from ifcs.engine.sparse import Sparse
from ifcs.engine.stages import Verified
from ifcs.model.control import Control

MOST_EDGES = 2000
MOST_STEPS = 60_000  # about a fifth of what loading the compiled kernels takes

Tie = tuple[int, frozenset[int]]  # a target, and the target-type vertices of an instance around it


class TooLong(Exception):
    pass


def route(space: Space, min_level: int, control: Control) -> Verified:
    """Raises `TooLong` after MOST_STEPS."""
    ties, size = Counter(_ties(space, control)), space.size(space.motif.target_type)
    while True:
        levels = Counter[int]()
        for (target, _), count in ties.items():
            levels[target] += count
        members = {vertex for vertex, level in levels.items() if level >= min_level}
        kept = Counter({tie: count for tie, count in ties.items() if tie[1] <= members})
        if len(kept) == len(ties):
            break
        ties = kept
        control.checkpoint()
    classes = [{vertex} for vertex in range(size)]
    for target, vertices in ties:
        for vertex in vertices - classes[target]:
            classes[target] |= classes[vertex]
            for other in classes[vertex]:
                classes[other] = classes[target]
    labels = np.array([min(each) for each in classes])
    return Verified.of(space, Counted(np.array([levels[at] for at in range(size)]), labels))


def _ties(space: Space, control: Control) -> Iterator[Tie]:
    motif, placed, steps = space.motif, dict[str, int](), 0
    allowed = {role: set(np.flatnonzero(mask).tolist()) for role, mask in space.allowed.items()}
    beside = {(role, other): _rows(space.between(role, other)) for role in motif.order for other in motif.links[role]}
    forbidden = [
        (
            edge.source,
            edge.target,
            _rows(space.matrix(motif.types[edge.source], edge.link_from(edge.source), motif.types[edge.target])),
        )
        for edge in motif.forbidden
    ]

    def is_vetoed() -> bool:
        signs = (
            (test, np.sign(test.ranks[placed[test.role]] - test.other_ranks[placed[test.other_role]]))
            for test in space.tests
        )
        return any(placed[head] in rows[placed[tail]] for tail, head, rows in forbidden) or any(
            not test.outcomes >> (sign + 1) & 1 for test, sign in signs
        )

    def extend(depth: int) -> Iterator[Tie]:
        nonlocal steps
        role, earlier = motif.order[depth], motif.order[:depth]
        candidates = allowed[role].intersection(
            *(beside[other, role][placed[other]] for other in earlier if (other, role) in beside)
        )
        candidates -= {placed[other] for other in earlier if motif.types[other] == motif.types[role]}
        steps += 2 + len(candidates)
        if steps > MOST_STEPS:
            raise TooLong
        for vertex in candidates:
            placed[role] = vertex
            if depth + 1 < len(motif.order):
                yield from extend(depth + 1)
            elif not (forbidden or space.tests) or not is_vetoed():
                yield placed[motif.target], frozenset(map(placed.__getitem__, (motif.target, *motif.peers)))

    control.checkpoint()
    return extend(0)


def _rows(matrix: Sparse) -> list[set[int]]:
    return [set(row.tolist()) for row in np.split(matrix.columns, matrix.offsets[1:-1])]
