"""Compiled backtracking over instances, and the jobs built on it.

A walk places one role at each *depth*; the vertex at depth 0 is its *root*. Its whole state is in
arrays, so every kernel can return when its *fuel*, a work budget, is spent and go on at the next call. That is what
makes a search cancellable. A set of depths is a bit mask.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint64

from ifcs.engine.runtime.kernel import Array, lean_helper, lean_kernel, lean_routine, widened


def _record(*names: str) -> np.dtype[Any]:
    """A row whose int64 fields are attributes in plain Python too, which is how these kernels run in a browser."""
    return np.dtype((np.record, [(name, np.int64) for name in names]))


# What the motif asks at one depth.
STEP = _record(
    "joined",  # the earlier depths that an edge joins it to
    "same_type",  # the earlier depths whose vertices it must differ from
    "first_veto",  # its run of `vetoes`
    "end_of_vetoes",
)
# A forbidden edge or a comparison between one depth and an earlier one.
VETO = _record(
    "earlier",
    "outcomes",  # what the comparison accepts, as bits for <, = and >; or FORBIDDEN
    "own",  # where this depth's ranks start in `ranks`
    "other",  # where the earlier one's do; if FORBIDDEN, where the edges' rows start in `offsets`
)
FORBIDDEN = 0
OF_ROWS = -1  # as `earlier`: it compares two edges. `own` is then its place in `row_tests`, and `other` its depths
# Where the walk stands at one depth.
FRAME = _record(
    "vertex",
    "cursor",  # the next candidate's place in `columns`, or UNOPENED
    "end",  # where the candidates end
    "pivot",  # the earlier depth whose neighbours the candidates are
    "culprits",  # the conflict set: the earlier depths that had a part in a failure here
)
# Where the walk stands as a whole.
STATUS = _record(
    "depth",  # or IDLE
    "fuel",
    "next_root",  # an index into the kernel's `roots`, or into the queue of `cascade`
    "tally",  # the instances so far around this root
    "queued",  # the length of the queue of `cascade`
)

FOUND, EXHAUSTED, OUT_OF_FUEL = range(3)
IDLE = 0  # the depth of a walk that has no root
UNOPENED = -1
NOBODY = -1
FUEL_OF_LOOKUP, FUEL_OF_STEP = 4, 3
# Typed, since numba would compile `_advance` anew for each plain True or False.
TALLYING, ONE_BY_ONE = np.bool_(True), np.bool_(False)


class Plan(NamedTuple):
    steps: Array  # (depths) of STEP
    joins: Array  # (depths, depths) int64: at [depth, earlier], where that pair's rows start in `offsets`, or -1
    offsets: Array  # int64: the row offsets of all the matrices, one after another
    columns: Array  # int32: likewise, each row sorted
    allowed: Array  # (depths, vertices) bool
    vetoes: Array  # of VETO, by depth
    ranks: Array  # int32: each vertex's first and last rank, for one compared attribute after another
    row_tests: Array  # (tests, 2, 4) int64: for each of two edges, the depths of its ends and its run of `rows`
    rows: Array  # (rows, 3) int64: a key made of both ends, and the first and last rank, all rising


class State(NamedTuple):
    frames: Array  # (depths) of FRAME
    status: Array  # (1) of STATUS


class Outsiders(NamedTuple):
    """A constraint that the vertex at `depth` be an *outsider*: one outside the root's union-find class.

    With a depth of NOBODY it constrains nothing, and any array will do for `parents`.
    """

    depth: int
    parents: Array  # (vertices) int64: a union-find forest


class Dependants(NamedTuple):
    """For each vertex, a doubly linked list of the *slots* of witnesses that use it. A slot is a (target, peer).

    Nodes 0 to vertices - 1 are the heads of the lists, and the slots follow, target by target.
    """

    after: Array  # (vertices * (1 + peers)) int32 if that holds them, NOBODY at the end of a list
    before: Array  # likewise


@lean_helper
def _find(parents: Array, vertex: int) -> int:
    while parents[uint64(vertex)] != vertex:  # unsigned, which spares numba's check for a negative index
        parents[uint64(vertex)] = grandparent = parents[uint64(parents[uint64(vertex)])]
        vertex = grandparent
    return vertex


@lean_helper
def _has_entry(plan: Plan, row: int, column: int) -> bool:
    low, high = plan.offsets[row], plan.offsets[row + 1]
    while low < high:
        middle = (low + high) >> 1
        if plan.columns[middle] < column:
            low = middle + 1
        else:
            high = middle
    return bool(low < plan.offsets[row + 1] and plan.columns[low] == column)


@lean_helper
def _start_if_idle(state: State, root: int) -> None:
    status = state.status[0]
    if status.depth == IDLE:
        state.frames[0].vertex, state.frames[1].cursor = root, UNOPENED
        status.depth, status.tally = 1, 0


@lean_helper
def _open(plan: Plan, frames: Array, depth: int) -> None:
    """Take as candidates the shortest of the neighbour lists that this depth is joined to."""
    frame, joined, shortest = frames[depth], plan.steps[depth].joined, 1 << 62
    for earlier in range(depth):
        if joined >> earlier & 1:
            row = plan.joins[depth, earlier] + frames[earlier].vertex
            start, end = plan.offsets[row], plan.offsets[row + 1]
            if end - start < shortest:
                shortest, frame.cursor, frame.end, frame.pivot = end - start, start, end, earlier
    frame.culprits = joined


@lean_helper
def _agrees(plan: Plan, state: State, depth: int, vertex: int, same_type: int, to_look_up: int) -> bool:
    """Whether `vertex` differs from those placed at `same_type`, and is joined to those at `to_look_up`."""
    earlier = 0
    while (same_type | to_look_up) >> earlier:
        placed = state.frames[earlier].vertex
        if same_type >> earlier & 1 and placed == vertex:
            state.frames[depth].culprits |= 1 << earlier
            return False
        if to_look_up >> earlier & 1:
            state.status[0].fuel -= FUEL_OF_LOOKUP
            if not _has_entry(plan, plan.joins[depth, earlier] + placed, vertex):
                return False
        earlier += 1
    return True


@lean_routine
def _first_row(rows: Array, edge: Array, frames: Array, beyond: int) -> int:
    """Find where the rows between an edge's placed ends begin, or with `beyond` of 1 where they end."""
    key, low, high = (frames[edge[0]].vertex << 32 | frames[edge[1]].vertex) + beyond, edge[2], edge[3]
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if rows[middle, 0] < key else (low, middle)
    return widened(low)


@lean_routine
def _some_rows_compare(rows: Array, edges: Array, frames: Array, outcomes: int) -> bool:
    one, end = _first_row(rows, edges[0], frames, widened(0)), _first_row(rows, edges[0], frames, widened(1))
    other, other_end = _first_row(rows, edges[1], frames, widened(0)), _first_row(rows, edges[1], frames, widened(1))
    if one == end or other == other_end:
        return False
    if (outcomes & 1 and rows[one, 2] < rows[other_end - 1, 1]) or (outcomes & 4 and rows[end - 1, 1] > rows[other, 2]):
        return True
    while outcomes & 2 and one < end and other < other_end:
        if rows[one, 2] < rows[other, 1]:
            one += 1
        elif rows[one, 1] > rows[other, 2]:
            other += 1
        else:
            return True
    return False


@lean_helper
def _is_vetoed(plan: Plan, state: State, depth: int, vertex: int) -> bool:
    for at in range(plan.steps[depth].first_veto, plan.steps[depth].end_of_vetoes):
        veto = plan.vetoes[at]
        if veto.earlier == OF_ROWS:
            state.frames[depth].vertex = vertex
            state.status[0].fuel -= 4 * FUEL_OF_LOOKUP
            if _some_rows_compare(plan.rows, plan.row_tests[veto.own], state.frames, veto.outcomes):
                continue
            state.frames[depth].culprits |= veto.other & ~(1 << depth)
            return True
        placed = state.frames[veto.earlier].vertex
        state.status[0].fuel -= FUEL_OF_LOOKUP
        if veto.outcomes == FORBIDDEN:
            fails = _has_entry(plan, veto.other + placed, vertex)
        else:
            own, other = veto.own + 2 * vertex, veto.other + 2 * placed
            is_less, is_greater = plan.ranks[own + 1] < plan.ranks[other], plan.ranks[own] > plan.ranks[other + 1]
            fails = not veto.outcomes >> (0 if is_less else 2 if is_greater else 1) & 1
        if fails:
            state.frames[depth].culprits |= 1 << veto.earlier
            return True
    return False


@lean_helper
def _place_next(plan: Plan, state: State, depth: int, tallying: bool, outsiders: Outsiders) -> bool:
    """Place the next candidate that fits, if there is one. When `tallying`, the last depth only counts them."""
    frame, step, status = state.frames[depth], plan.steps[depth], state.status[0]
    same_type, to_look_up = step.same_type, step.joined & ~(1 << frame.pivot)
    cursor, end, fitting = frame.cursor, frame.end, 0
    is_last, has_vetoes = depth == len(plan.steps) - 1, step.first_veto < step.end_of_vetoes
    while cursor < end and (not fitting or (tallying and is_last)):
        vertex = widened(plan.columns[cursor])
        cursor += 1
        if not plan.allowed[depth, vertex]:
            continue
        if depth == outsiders.depth and _same_class(outsiders.parents, vertex, state.frames[0].vertex):
            continue
        if _agrees(plan, state, depth, vertex, same_type, to_look_up) and not (
            has_vetoes and _is_vetoed(plan, state, depth, vertex)
        ):
            frame.vertex = vertex
            fitting += 1
    status.fuel -= FUEL_OF_STEP + cursor - frame.cursor
    frame.cursor = cursor
    if fitting and is_last:
        frame.culprits = (1 << depth) - 1  # no choice above an instance may be jumped over
        status.tally += fitting
    return fitting > 0 and not (tallying and is_last)


@lean_helper
def _same_class(parents: Array, one: int, other: int) -> bool:
    return _find(parents, one) == _find(parents, other)


@lean_helper
def _jump_back(frames: Array, depth: int) -> int:
    """Backjump to the deepest choice in the conflict set, so an unrelated hub is not tried neighbour by neighbour."""
    culprits = frames[depth].culprits
    while not culprits >> depth & 1:
        depth -= 1
    frames[depth].culprits |= culprits & ~(1 << depth)
    return depth


@lean_helper  # inlined, since passing the plan in a call would cost more than most searches for a witness
def _advance(plan: Plan, state: State, tallying: Any, outsiders: Outsiders) -> int:
    """Walk to the next instance or, when `tallying`, through all of them. Return FOUND, EXHAUSTED or OUT_OF_FUEL."""
    frames, status = state.frames, state.status[0]
    depth = status.depth
    while depth != IDLE and status.fuel > 0:
        if frames[depth].cursor == UNOPENED:
            _open(plan, frames, depth)
        if not _place_next(plan, state, depth, tallying, outsiders):
            depth = _jump_back(frames, depth)
        elif depth == len(frames) - 1:
            status.depth = depth
            return FOUND
        else:
            depth += 1
            frames[depth].cursor = UNOPENED
    status.depth = depth
    return EXHAUSTED if depth == IDLE else OUT_OF_FUEL


@lean_kernel
def list_instances(plan: Plan, state: State, roots: Array, first_only: bool, found: Array) -> int:
    """Write the instances around `roots` (int64) to `found` (rows, depths), or with `first_only` one a root.

    Return the number of rows written, once `found` is full, the roots are done or the fuel is spent.
    """
    status, rows = state.status[0], 0
    while status.next_root < len(roots) and rows < len(found):
        _start_if_idle(state, roots[status.next_root])
        outcome = _advance(plan, state, ONE_BY_ONE, Outsiders(NOBODY, roots))
        if outcome == OUT_OF_FUEL:
            break
        if outcome == FOUND:
            for depth in range(len(state.frames)):
                found[rows, depth] = state.frames[depth].vertex
            rows += 1
        if outcome == EXHAUSTED or first_only:
            status.depth = IDLE
            status.next_root += 1
    return rows


@lean_kernel
def count_instances(plan: Plan, state: State, roots: Array, levels: Array) -> None:
    """Write the number of instances around each of `roots` to `levels` (vertices), until the fuel is spent."""
    status = state.status[0]
    while status.next_root < len(roots):
        _start_if_idle(state, roots[status.next_root])
        if _advance(plan, state, TALLYING, Outsiders(NOBODY, roots)) == OUT_OF_FUEL:
            break
        levels[roots[status.next_root]] = status.tally
        status.next_root += 1


@lean_helper
def _enlist(lists: Dependants, witnesses: Array, peer_depths: Array, target: int) -> None:
    for peer in range(len(peer_depths)):
        slot, head = len(witnesses) + target * len(peer_depths) + peer, witnesses[target, peer_depths[peer]]
        lists.after[slot], lists.before[slot] = lists.after[head], head
        if lists.after[head] != NOBODY:
            lists.before[lists.after[head]] = slot
        lists.after[head] = slot


@lean_helper
def _unlist(lists: Dependants, witnesses: Array, peer_depths: Array, target: int) -> None:
    for peer in range(len(peer_depths)):
        slot = len(witnesses) + target * len(peer_depths) + peer
        lists.after[lists.before[slot]] = lists.after[slot]
        if lists.after[slot] != NOBODY:
            lists.before[lists.after[slot]] = lists.before[slot]


@lean_kernel
def list_dependants(lists: Dependants, witnesses: Array, peer_depths: Array) -> None:
    """Fill the empty `lists` from `witnesses` (vertices, depths). A target with none has NOBODY at depth 0."""
    for target in range(len(witnesses)):
        if witnesses[target, 0] != NOBODY:
            _enlist(lists, witnesses, peer_depths, target)


@lean_kernel
def cascade(
    plan: Plan, state: State, peer_depths: Array, witnesses: Array, lists: Dependants, queue: Array, blamed: Array
) -> bool:
    """Delete the queued targets, and all that are then left without an instance. Return True when done.

    `queue` and `blamed` are (vertices) int64. `blamed[target]` becomes the deleted vertex that took its last instance.
    """
    status = state.status[0]
    while status.next_root < status.queued:
        dead = queue[status.next_root]
        plan.allowed[0, dead] = False
        for depth in peer_depths:
            plan.allowed[depth, dead] = False
        if lists.after[dead] == NOBODY:
            status.next_root += 1
            continue
        target = (lists.after[dead] - len(witnesses)) // len(peer_depths)
        _start_if_idle(state, target)
        outcome = _advance(plan, state, ONE_BY_ONE, Outsiders(NOBODY, queue))
        if outcome == OUT_OF_FUEL:
            return False
        status.depth = IDLE
        _unlist(lists, witnesses, peer_depths, target)
        for depth in range(len(state.frames)):
            witnesses[target, depth] = state.frames[depth].vertex if outcome == FOUND else NOBODY
        if outcome == FOUND:
            _enlist(lists, witnesses, peer_depths, target)
        else:
            blamed[target], queue[status.queued] = dead, target
            status.queued += 1
    return True


@lean_kernel
def join_across(
    plan: Plan, state: State, roots: Array, peer_depths: Array, outsiders: Outsiders, anchors: Array
) -> bool:
    """Unite the classes within every instance that has an outsider. Return True when done.

    A root that is in the class of its entry of `anchors` (vertices) is skipped.
    """
    status, parents = state.status[0], outsiders.parents
    while status.next_root < len(roots):
        root, outcome = roots[status.next_root], EXHAUSTED
        if not _same_class(parents, root, anchors[root]):
            _start_if_idle(state, root)
            outcome = _advance(plan, state, ONE_BY_ONE, outsiders)
        if outcome == OUT_OF_FUEL:
            return False
        if outcome == FOUND:
            for depth in peer_depths:
                parents[_find(parents, root)] = _find(parents, state.frames[depth].vertex)
            status.depth = outsiders.depth  # one instance is enough for this outsider
            state.frames[outsiders.depth].culprits = (1 << outsiders.depth) - 1
        else:
            status.depth = IDLE
            status.next_root += 1
    return True


@lean_kernel
def unite_rows(parents: Array, offsets: Array, columns: Array, row_nodes: Array, column_nodes: Array) -> None:
    """Unite the node of each row with those of its columns. `row_nodes` is (height) and `column_nodes` (width)."""
    for row in range(len(row_nodes)):
        if row_nodes[row] != NOBODY:
            leader = _find(parents, row_nodes[row])
            for at in range(offsets[row], offsets[row + 1]):
                if column_nodes[columns[at]] != NOBODY:
                    other = _find(parents, column_nodes[columns[at]])
                    if other < leader:
                        leader, other = other, leader
                    parents[other] = leader


@lean_kernel
def flatten(parents: Array) -> None:
    """Point every node straight at the leader of its class."""
    for node in range(len(parents)):
        parents[node] = _find(parents, node)
