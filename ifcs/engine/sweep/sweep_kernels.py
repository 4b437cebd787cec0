"""The compiled sweep: it meets each copy of a motif once, and gives levels and communities together.

It places one role at each *depth*. Placing a vertex *cuts* the candidates of each neighbouring role down to
that vertex's neighbours. The *closing* roles are never placed: m twins with c candidates add a binomial. A
role's *floor* is an earlier depth whose vertex it must exceed, for symmetry breaking. A *copy* stands for all the
instances that differ only by the symmetries broken in this way.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64

from ifcs.engine.runtime.kernel import Array, lean_helper, lean_kernel, lean_routine, widened

NONE = -1
LARGEST_COUNT = 1 << 62
RATIO_WORTH_A_SEARCH = 24
FUEL_OF_STEP = 12
MARKED, UNMARKED = np.bool_(True), np.bool_(False)  # typed, or numba would compile `_mark` once for each

# One role that is placed, or one set of closing twins.
STEP = np.dtype(
    [
        ("cut", np.int64),  # the cut whose list holds its candidates, or a neighbouring role's candidates
        ("rows", np.int64),  # for a neighbour's list, where the matrix from there starts in `offsets`; else NONE
        ("start", np.int64),  # for a neighbour's list, where this role's own room in `lists` starts
        ("needed", np.int64),  # how many of a neighbour's list a candidate must be joined to; or the closing twins
        ("floor", np.int64),
        ("differs", np.int64),  # a bit for each earlier depth that might hold one of its candidates
        ("is_credited", np.int64),  # whether it is in the target's orbit
        ("is_linked", np.int64),  # whether it has the target's type
        ("partner", np.int64),  # the last earlier depth with that type
        ("first_cut", np.int64),  # its run of `cuts`
        ("end_of_cuts", np.int64),
    ]
)
CUT = np.dtype(
    [
        ("rows", np.int64),  # where its matrix starts in `offsets`
        ("previous", np.int64),  # the cut whose list it narrows, or NONE to take the whole row
        ("floor", np.int64),
        ("needed", np.int64),  # the shortest list that is of use
        ("start", np.int64),  # where its room in `lists` starts
        ("marks", np.int64),  # where its room in `marks` starts; NONE if no later cut narrows its list
    ]
)
FRAME = np.dtype([(name, np.int64) for name in ("vertex", "cursor", "end", "copies")])
STATUS = np.dtype([("depth", np.int64), ("fuel", np.int64), ("copies", np.float64)])


class SweepPlan(NamedTuple):
    steps: Array  # (depths + closing sets) of STEP
    cuts: Array  # of CUT
    offsets: Array  # int64: the row offsets of all the matrices, one after another
    columns: Array  # int32: likewise, each row sorted
    binomials: Array  # (most twins + 1, longest row + 1) int64, at most LARGEST_COUNT


class SweepState(NamedTuple):
    frames: Array  # (depths) of FRAME; that of depth 0 runs through the roots
    status: Array  # (1) of STATUS
    lists: Array  # int32: the roots, and then the room of every cut and step
    ends: Array  # (cuts) int64: where each cut's list ends
    marks: Array  # bool: for each cut that has room here, whether each vertex is in its list
    counts: Array  # (vertices) int32, all zero between steps
    credits: Array  # (vertices of the target type) int64: the copies that have it in the target's orbit
    parents: Array  # likewise: a union-find forest


@lean_helper
def _first_above(values: Array, low: int, high: int, floor: int) -> int:
    while low < high:
        middle = (low + high) >> 1
        if values[uint64(middle)] <= floor:
            low = middle + 1
        else:
            high = middle
    return low


@lean_helper
def _floor(state: SweepState, depth: int) -> int:
    return NONE if depth == NONE else int(state.frames[depth].vertex)


@lean_helper
def _find(parents: Array, vertex: int) -> int:
    while parents[uint64(vertex)] != vertex:
        parents[uint64(vertex)] = parents[uint64(parents[uint64(vertex)])]
        vertex = parents[uint64(vertex)]
    return vertex


@lean_helper
def _is_placed(state: SweepState, depths: int, vertex: int) -> bool:
    depth = 0
    while depths >> depth:
        if depths >> depth & 1 and state.frames[depth].vertex == vertex:
            return True
        depth += 1
    return False


@lean_routine
def _look_up(lists: Array, at: int, end: int, many: Array, low: int, high: int, out: int) -> int:
    """Intersect a short list with a long sorted run by binary search. Write from `out`, and return the new end."""
    for place in range(at, end):
        vertex = lists[uint64(place)]
        low = _first_above(many, low, high, vertex - 1)
        if low < high and many[uint64(low)] == vertex:
            lists[uint64(out)] = vertex
            out += 1
    return out


@lean_helper
def _mark(state: SweepState, room: int, low: int, high: int, mark: Any) -> None:
    if room != NONE:
        for place in range(low, high):
            state.marks[uint64(room + state.lists[uint64(place)])] = mark


@lean_helper
def _cut(plan: SweepPlan, state: SweepState, number: int, vertex: int) -> bool:
    """Narrow a list of candidates to the neighbours of `vertex`, and return whether enough are left."""
    cut, columns, lists = plan.cuts[number], plan.columns, state.lists
    floor, out = _floor(state, cut.floor), cut.start
    at, end = plan.offsets[cut.rows + vertex], plan.offsets[cut.rows + vertex + 1]
    if at < end and columns[uint64(at)] <= floor:
        at = _first_above(columns, at, end, floor)
    if end - at < cut.needed:
        return False
    _mark(state, cut.marks, out, state.ends[number], UNMARKED)
    if cut.previous == NONE:
        for place in range(at, end):
            lists[uint64(out + place - at)] = columns[uint64(place)]
        out, work = out + end - at, (end - at) >> 1
    else:
        previous = plan.cuts[cut.previous]
        low, high = previous.start, state.ends[cut.previous]
        work = min(end - at, RATIO_WORTH_A_SEARCH * (high - low)) >> 1
        if end - at > RATIO_WORTH_A_SEARCH * (high - low):
            out = _look_up(lists, low, high, columns, at, end, out)
        else:
            for place in range(at, end):
                lists[uint64(out)] = other = columns[uint64(place)]
                out += state.marks[uint64(previous.marks + other)]
    _mark(state, cut.marks, cut.start, out, MARKED)
    state.ends[number] = out
    state.status[0].fuel -= work
    return bool(out - cut.start >= cut.needed)


@lean_helper
def _open(plan: SweepPlan, state: SweepState, depth: int) -> None:
    step, frame, lists, counts = plan.steps[depth], state.frames[depth], state.lists, state.counts
    low, high, floor = plan.cuts[step.cut].start, state.ends[step.cut], _floor(state, step.floor)
    frame.copies = 0
    if step.rows == NONE:
        frame.cursor, frame.end = _first_above(lists, low, high, floor), high
        return
    # No neighbouring role is placed yet, so take the vertices that are joined to enough of a neighbour's candidates.
    out, work = step.start, 0
    for place in range(low, high):
        row = step.rows + lists[uint64(place)]
        first, at = plan.offsets[uint64(row)], plan.offsets[uint64(row + 1)] - 1
        work += 4 + at
        while at >= first and plan.columns[uint64(at)] > floor:
            vertex = uint32(plan.columns[uint64(at)])
            lists[uint64(out)] = vertex
            out += counts[vertex] == 0
            counts[vertex] += 1
            at -= 1
        work -= at
    frame.cursor = kept = step.start
    for place in range(step.start, out):
        vertex = uint32(lists[uint64(place)])
        lists[uint64(kept)] = vertex
        kept += counts[vertex] >= step.needed
        counts[vertex] = 0
    frame.end = kept
    state.status[0].fuel -= work


@lean_helper
def _free_count(plan: SweepPlan, state: SweepState, number: int) -> int:
    """Count the candidates of a closing set that are not already placed."""
    step = plan.steps[number]
    low, high = plan.cuts[step.cut].start, state.ends[step.cut]
    count, depth = high - low, 0
    while step.differs >> depth:
        if step.differs >> depth & 1:
            vertex = state.frames[depth].vertex
            place = _first_above(state.lists, low, high, vertex - 1)
            count -= place < high and state.lists[uint64(place)] == vertex
        depth += 1
    return int(count)


@lean_helper
def _close(plan: SweepPlan, state: SweepState) -> int:
    """Count and credit the copies that extend the placed vertices. Closing sets differ in type, so counts multiply."""
    copies, roughly, linked, its_count, others = 1, 1.0, NONE, 0, 1
    for number in range(len(state.frames), len(plan.steps)):
        count = _free_count(plan, state, number)
        ways = plan.binomials[plan.steps[number].needed, count]
        copies, roughly = copies * ways, roughly * ways
        if plan.steps[number].is_linked:
            linked, its_count = number, count
        else:
            others *= ways
    state.status[0].copies += roughly
    if copies and linked != NONE:
        step, parents = plan.steps[linked], state.parents
        share = others * plan.binomials[step.needed - 1, its_count - 1] * step.is_credited
        low, high = plan.cuts[step.cut].start, state.ends[step.cut]
        is_tied = step.partner != NONE or step.needed > 1
        leader = _find(
            parents, widened(state.lists[low]) if step.partner == NONE else state.frames[step.partner].vertex
        )
        for place in range(low, high):
            vertex = widened(state.lists[uint64(place)])
            if its_count == high - low or not _is_placed(state, step.differs, vertex):
                state.credits[uint32(vertex)] += share
                if is_tied and parents[uint32(vertex)] != leader:
                    parents[uint64(_find(parents, vertex))] = leader
        state.status[0].fuel -= high - low
    return copies


@lean_helper
def _credit(plan: SweepPlan, state: SweepState, depth: int, copies: int) -> None:
    step, frame = plan.steps[depth], state.frames[depth]
    frame.copies += copies
    if copies and step.is_linked:
        state.credits[uint64(frame.vertex)] += copies * step.is_credited
        if step.partner != NONE:
            leader = _find(state.parents, state.frames[step.partner].vertex)
            state.parents[uint64(_find(state.parents, frame.vertex))] = leader


@lean_kernel
def sweep(plan: SweepPlan, state: SweepState) -> bool:
    """Resume the sweep. Return True once all roots are done, or False when the fuel is spent."""
    frames, status = state.frames, state.status[0]
    depth = status.depth
    while status.fuel > 0:
        frame, step = frames[depth], plan.steps[depth]
        if frame.cursor == frame.end:
            if depth == 0:
                status.depth = 0
                return True
            depth -= 1
            _credit(plan, state, depth, frame.copies)
            continue
        status.fuel -= FUEL_OF_STEP
        frame.vertex = vertex = widened(state.lists[uint64(frame.cursor)])
        frame.cursor += 1
        fits = not _is_placed(state, step.differs, vertex)
        for number in range(step.first_cut, step.end_of_cuts):
            fits = fits and _cut(plan, state, number, vertex)
        if fits and depth == len(frames) - 1:
            _credit(plan, state, depth, _close(plan, state))
        elif fits:
            depth += 1
            _open(plan, state, depth)
    status.depth = depth
    return False


@lean_kernel
def unite_forests(parents: Array, others: Array) -> None:
    """Add the classes of `others` to `parents`, and point every vertex straight at its leader."""
    for vertex in range(len(parents)):
        leader = _find(parents, others[vertex])
        parents[_find(parents, vertex)] = leader
    for vertex in range(len(parents)):
        parents[vertex] = _find(parents, vertex)
