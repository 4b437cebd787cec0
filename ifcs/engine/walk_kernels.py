"""Compiled backtracking over instances, and the three jobs built on it.

A walk places one role at each depth. Its whole state is in arrays, so every kernel can return when
its fuel is spent and go on at the next call. That is what makes a search cancellable.

`steps` (depths, STEP_FIELDS) and `joins` (depths, depths) are described in walk.py.
`state` is (depths + 1, STATE_FIELDS); its last row holds the fields of the walk as a whole.
"""

import numpy as np

from ifcs.engine.kernel import Array, inlined, kernel

# Fields of `state`, for each depth:
VERTEX, CURSOR, END, PIVOT, CULPRITS = range(5)
# and for the walk as a whole:
DEPTH, FUEL, NEXT_ROOT, TALLY, QUEUED = range(5)
STATE_FIELDS = 5

# Fields of `steps`: bit masks of the earlier depths that are joined to this one, and of its type.
JOINED, SAME_TYPE = range(2)
STEP_FIELDS = 2

FOUND, EXHAUSTED, OUT_OF_FUEL = range(3)
IDLE = 0  # the depth of a walk that has no root
NEVER = np.bool_(False)  # a plain False would have numba compile `_advance` once more, for that literal

Plan = tuple[Array, Array, Array, Array, Array]  # steps, joins, offsets, columns, allowed


@inlined
def _find(parents: Array, vertex: int) -> int:
    while parents[vertex] != vertex:
        parents[vertex] = parents[parents[vertex]]
        vertex = parents[vertex]
    return vertex


@inlined
def _start(state: Array, root: int) -> None:
    state[0, VERTEX] = root
    state[1, CURSOR] = -1
    state[-1, DEPTH] = 1


@kernel
def _advance(plan: Plan, state: Array, tally_only: bool | np.bool_, parents: Array, outsider_depth: int) -> int:
    """Walk to the next instance, or with `tally_only` add them all to TALLY.

    At `outsider_depth`, a vertex in the root's class of `parents` is refused. A dead end jumps back
    to the deepest choice that had a part in it, so an unrelated hub is not tried neighbour by neighbour.
    """
    steps, joins, offsets, columns, allowed = plan
    last = len(steps) - 1
    depth, fuel = state[-1, DEPTH], state[-1, FUEL]
    while depth > 0 and fuel > 0:
        joined, same_type = steps[depth, JOINED], steps[depth, SAME_TYPE]
        if state[depth, CURSOR] < 0:  # entering: run through the shortest of the joined lists
            shortest = 1 << 62
            for earlier in range(depth):
                if joined >> earlier & 1:
                    row = joins[depth, earlier] + state[earlier, VERTEX]
                    if offsets[row + 1] - offsets[row] < shortest:
                        shortest = offsets[row + 1] - offsets[row]
                        state[depth, CURSOR], state[depth, END] = offsets[row], offsets[row + 1]
                        state[depth, PIVOT] = earlier
            state[depth, CULPRITS] = joined
        cursor, end, culprits = state[depth, CURSOR], state[depth, END], state[depth, CULPRITS]
        to_check = joined & ~(1 << state[depth, PIVOT])
        placed = False
        while cursor < end and not placed:
            vertex = columns[cursor]
            cursor += 1
            placed = allowed[depth, vertex]
            if placed and depth == outsider_depth:
                placed = _find(parents, vertex) != _find(parents, state[0, VERTEX])
            earlier = 0
            while placed and (same_type | to_check) >> earlier:
                if same_type >> earlier & 1 and state[earlier, VERTEX] == vertex:
                    culprits |= 1 << earlier
                    placed = False
                elif to_check >> earlier & 1:
                    row = joins[depth, earlier] + state[earlier, VERTEX]
                    low, high = offsets[row], offsets[row + 1]
                    while low < high:
                        middle = (low + high) >> 1
                        if columns[middle] < vertex:
                            low = middle + 1
                        else:
                            high = middle
                    placed = low < offsets[row + 1] and columns[low] == vertex
                    fuel -= 4
                earlier += 1
            if placed:
                state[depth, VERTEX] = vertex
                if depth == last:
                    culprits = (1 << depth) - 1  # no choice above an instance may be jumped over
                    if tally_only:
                        state[-1, TALLY] += 1
                        placed = False
        fuel -= 3 + cursor - state[depth, CURSOR]
        state[depth, CURSOR], state[depth, CULPRITS] = cursor, culprits
        if not placed:
            while not culprits >> depth & 1:
                depth -= 1
            state[depth, CULPRITS] |= culprits & ~(1 << depth)
        elif depth == last:
            state[-1, DEPTH], state[-1, FUEL] = depth, fuel
            return FOUND
        else:
            depth += 1
            state[depth, CURSOR] = -1
    state[-1, DEPTH], state[-1, FUEL] = depth, fuel
    return EXHAUSTED if depth == IDLE else OUT_OF_FUEL


@kernel
def list_instances(plan: Plan, state: Array, roots: Array, first_only: bool, found: Array, tallies: Array) -> int:
    """Go through `roots`. Return the rows written to `found` (rows, depths), when it is full or fuel is out.

    With `first_only`, one row a root. If `tallies` is not empty, count into it by root and write no rows.
    """
    rows, tally_only = 0, len(tallies) > 0
    while state[-1, NEXT_ROOT] < len(roots) and rows < len(found):
        root = roots[state[-1, NEXT_ROOT]]
        if state[-1, DEPTH] == IDLE:
            _start(state, root)
            state[-1, TALLY] = 0
        outcome = _advance(plan, state, tally_only, roots, len(state))
        if outcome == OUT_OF_FUEL:
            break
        if outcome == FOUND:
            for depth in range(found.shape[1]):
                found[rows, depth] = state[depth, VERTEX]
            rows += 1
        elif tally_only:
            tallies[root] = state[-1, TALLY]
        if outcome == EXHAUSTED or first_only:
            state[-1, DEPTH] = IDLE
            state[-1, NEXT_ROOT] += 1
    return rows


@kernel
def cascade(
    plan: Plan, state: Array, peer_depths: Array, witnesses: Array, queue: Array, blamed: Array, chain: Array
) -> bool:
    """Delete the targets in `queue[:QUEUED]`, and all that are left without an instance. True when done.

    `chain` is int64 scratch, first filled with -1: a list head for each vertex, then a link for each
    (target, peer). It lists the targets whose witness uses a vertex. `blamed[target]` becomes the
    deleted vertex that took its last instance.
    """
    allowed, (size, depths), peers = plan[4], witnesses.shape, len(peer_depths)
    while state[-1, TALLY] < size:  # enter the first witnesses in the lists
        target = state[-1, TALLY]
        state[-1, TALLY] += 1
        for slot in range(peers if witnesses[target, 0] >= 0 else 0):
            link, used = size + target * peers + slot, witnesses[target, peer_depths[slot]]
            chain[2 * link], chain[2 * link + 1] = chain[2 * used], used
            if chain[2 * used] >= 0:
                chain[2 * chain[2 * used] + 1] = link
            chain[2 * used] = link
    while state[-1, NEXT_ROOT] < state[-1, QUEUED]:
        dead = queue[state[-1, NEXT_ROOT]]
        allowed[0, dead] = False
        for depth in peer_depths:
            allowed[depth, dead] = False
        if chain[2 * dead] < 0:
            state[-1, NEXT_ROOT] += 1
            continue
        target = (chain[2 * dead] - size) // peers
        if state[-1, DEPTH] == IDLE:
            _start(state, target)
        outcome = _advance(plan, state, NEVER, queue, len(state))
        if outcome == OUT_OF_FUEL:
            return False
        state[-1, DEPTH] = IDLE
        for slot in range(peers):  # even entries of `chain` point forwards, odd ones back
            link = size + target * peers + slot
            after, before = chain[2 * link], chain[2 * link + 1]
            chain[2 * before] = after
            if after >= 0:
                chain[2 * after + 1] = before
            if outcome == FOUND:
                used = state[peer_depths[slot], VERTEX]
                chain[2 * link], chain[2 * link + 1] = chain[2 * used], used
                if chain[2 * used] >= 0:
                    chain[2 * chain[2 * used] + 1] = link
                chain[2 * used] = link
        for depth in range(depths):
            witnesses[target, depth] = state[depth, VERTEX] if outcome == FOUND else -1
        if outcome == EXHAUSTED:
            blamed[target] = dead
            queue[state[-1, QUEUED]] = target
            state[-1, QUEUED] += 1
    return True


@kernel
def join_across(
    plan: Plan, state: Array, roots: Array, outsider_depth: int, peer_depths: Array, parents: Array, anchors: Array
) -> bool:
    """Unite the classes of every instance whose root and vertex at `outsider_depth` differ. True when done.

    A root that is in the class of its entry of `anchors` is skipped.
    """
    while state[-1, NEXT_ROOT] < len(roots):
        root = roots[state[-1, NEXT_ROOT]]
        outcome = EXHAUSTED
        if _find(parents, root) != _find(parents, anchors[root]):
            if state[-1, DEPTH] == IDLE:
                _start(state, root)
            outcome = _advance(plan, state, NEVER, parents, outsider_depth)
        if outcome == OUT_OF_FUEL:
            return False
        if outcome == FOUND:
            for depth in peer_depths:
                parents[_find(parents, root)] = _find(parents, state[depth, VERTEX])
            state[-1, DEPTH] = outsider_depth  # one instance is enough for this outsider
            state[outsider_depth, CULPRITS] = (1 << outsider_depth) - 1
        else:
            state[-1, DEPTH] = IDLE
            state[-1, NEXT_ROOT] += 1
    return True


@kernel
def unite_rows(parents: Array, offsets: Array, columns: Array, row_nodes: Array, column_nodes: Array) -> None:
    """Unite the node of each row with the nodes of its columns; -1 is no node. Leaves `parents` flat."""
    for row in range(len(row_nodes)):
        if row_nodes[row] >= 0:
            leader = _find(parents, row_nodes[row])
            for at in range(offsets[row], offsets[row + 1]):
                if column_nodes[columns[at]] >= 0:
                    other = _find(parents, column_nodes[columns[at]])
                    if other < leader:
                        leader, other = other, leader
                    parents[other] = leader
    for node in range(len(parents)):
        parents[node] = _find(parents, node)
