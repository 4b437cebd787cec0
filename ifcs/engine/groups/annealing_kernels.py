"""Compiled simulated annealing for a large, connected and fair subset of the members.

Members are numbered from 0. A tie (a hyperedge) is *live* while all its members are in the group. To stay
connected without a search at each move, the members inside are ranked from a root, and each of the
others keeps *support*: a live tie with one of lower rank. Floats only steer; the engine recounts every result.
"""

from typing import Any, NamedTuple

import numpy as np

from ifcs.engine.groups.hypergraph_kernels import Hyperedges
from ifcs.engine.runtime.kernel import Array, Row, lean_helper, lean_kernel, lean_routine, widened

MEMBER = np.dtype(
    [
        ("level", np.int64),
        ("level_before", np.int64),  # as the move began, if `touched_at` is this move; 0 if it was outside
        ("touched_at", np.int64),
        ("rank", np.int64),
        ("support", np.int32),
        ("place", np.int32),  # in `inside`, or OUTSIDE
        ("amount", np.float64),  # the workload. A member's *load* is this if the limits has amounts, or else the level
        ("is_pinned", np.bool_),
    ],
    align=True,
)
STATUS = np.dtype(
    [
        *((name, np.int64) for name in ("min_level", "min_size", "max_size", "has_amounts")),
        ("anchor", np.int64),  # the first of the pinned members, or NO_ANCHOR
        *((name, np.int64) for name in ("size", "root", "next_rank", "move", "touched", "flipped", "work")),
        *((name, np.int64) for name in ("moves_to_rank", "moves_to_review", "best_size", "best_total", "closest_size")),
        *((name, np.float64) for name in ("max_gini", "gini", "mean", "mean_load", "mean_degree", "closest_gini")),
        ("price", np.float64),  # the penalty for unfairness, in members: a Lagrange multiplier
        ("random", np.uint64),
    ]
)
OUTSIDE = NO_ANCHOR = NO_TIE = -1
MOST_FLIPS, MOST_NEWCOMERS = 24, 8  # in one move
TIES_TRIED = 12
QUANTILES = 16
FEW_TO_SORT = 12
WITH_SUPPORT, LEVELS_ONLY = np.bool_(True), np.bool_(False)  # typed, so that `_shed` is compiled once
ALWAYS_EXACT = 40  # up to this size, every move is scored exactly
LEAST_PRICE, HIGHEST_PRICE = 0.5, 300.0


class ChainState(NamedTuple):
    status: Array  # (1) of STATUS
    members: Array  # (members) of MEMBER
    absent: Array  # (ties) uint8: how many of each tie's members are outside
    inside: Array  # (members) int32, of which the first `size` count
    touched: Array  # (members) int32: those whose level this move has changed
    flipped: Array  # (members) int32: those that this move has taken in or out
    best: Array  # (members) int32: the largest fair group so far
    closest: Array  # (members) int32: the fairest group so far of an allowed size
    quantiles: Array  # (QUANTILES) float64, of the loads at the last review
    scratch: Array  # (members) float64


@lean_helper
def _uniform(status: Row) -> float:
    """Draw a number in [0, 1) by xorshift, so that a chain depends on nothing but its seed."""
    bits = status.random
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    status.random = bits
    return float(bits >> np.uint64(11)) / 2.0**53


@lean_helper
def _touch(group: ChainState, number: int) -> None:
    status, member = group.status[0], group.members[number]
    if member.touched_at != status.move:
        member.touched_at, member.level_before, group.touched[status.touched] = status.move, member.level, number
        status.touched += 1


@lean_helper
def _count_tie(ties: Hyperedges, group: ChainState, tie: int, sign: int) -> None:
    lowest = ties.members[tie, 0]
    for at in range(ties.members.shape[1]):
        number = widened(ties.members[tie, at])
        _touch(group, number)
        member = group.members[number]
        member.level += sign * ties.weights[tie, at]
        member.support += sign
        lowest = number if member.rank < group.members[lowest].rank else lowest
    group.members[lowest].support -= sign
    group.status[0].work += ties.members.shape[1]


@lean_routine
def _flip(ties: Hyperedges, group: ChainState, number: int) -> None:
    """Move a member into the group if it is outside, and out if it is inside."""
    status, member = group.status[0], group.members[number]
    sign = 1 if member.place == OUTSIDE else -1
    if sign > 0:
        member.place, group.inside[status.size] = status.size, number
    else:
        last = group.inside[status.size - 1]
        group.inside[member.place], group.members[last].place = last, member.place
        member.place = OUTSIDE
    status.size += sign
    _touch(group, number)
    for at in range(ties.offsets[number], ties.offsets[number + 1]):
        tie = ties.of_members[at]
        group.absent[tie] -= sign
        if group.absent[tie] == (0 if sign > 0 else 1):
            _count_tie(ties, group, tie, sign)
    status.work += 8 + (ties.offsets[number + 1] - ties.offsets[number]) // 2


@lean_helper
def _log_flip(ties: Hyperedges, group: ChainState, number: int) -> None:
    status = group.status[0]
    if group.members[number].place == OUTSIDE:
        group.members[number].rank = status.next_rank
        status.next_rank += 1
    _flip(ties, group, number)
    group.flipped[status.flipped] = number
    status.flipped += 1


@lean_routine
def _shed(ties: Hyperedges, group: ChainState, most_flips: int, needs_support: Any) -> bool:
    """Remove members left below the minimum level or cut off. Return False at a pin, or beyond `most_flips`."""
    status, is_settled = group.status[0], False
    while not is_settled:
        is_settled, at = True, 0
        while at < status.touched:
            number = widened(group.touched[at])
            member, at = group.members[number], at + 1
            is_cut_off = needs_support and member.support == 0 and number != status.root
            if member.place != OUTSIDE and (member.level < status.min_level or is_cut_off):
                if number == status.root or member.is_pinned or status.flipped >= most_flips:
                    return False
                _log_flip(ties, group, number)
                is_settled = False
    return True


@lean_routine
def _rank(ties: Hyperedges, group: ChainState) -> int:
    """Rank the members outward from a root, in random order. Return the root's rank; unreached ones are below it."""
    status, members, frontier = group.status[0], group.members, group.touched
    status.root = status.anchor if status.anchor != NO_ANCHOR else group.inside[int(_uniform(status) * status.size)]
    first = members[status.root].rank = status.next_rank
    status.next_rank += 1
    for at in range(status.size):
        members[group.inside[at]].support = 0
    frontier[0], waiting = status.root, 1
    while waiting:
        waiting -= 1
        pick = int(_uniform(status) * (waiting + 1))
        number, frontier[pick] = frontier[pick], frontier[waiting]
        for at in range(ties.offsets[number], ties.offsets[number + 1]):
            tie = ties.of_members[at]
            if group.absent[tie] == 0:
                is_lowest = True
                for other in ties.members[tie]:
                    if members[other].rank < first:
                        members[other].rank, frontier[waiting] = status.next_rank, other
                        status.next_rank += 1
                        waiting += 1
                    is_lowest &= members[other].rank >= members[number].rank
                members[number].support += not is_lowest
        status.work += 4 + ties.offsets[number + 1] - ties.offsets[number]
    status.moves_to_rank = 20 + 4 * status.size
    return int(first)


@lean_helper
def _begin_move(status: Row) -> None:
    status.move += 1
    status.touched = status.flipped = 0


@lean_kernel
def settle(ties: Hyperedges, group: ChainState, start: Array) -> bool:
    """Fill an empty group with one community within `start`, the anchor's if there is one. Return False if none."""
    status = group.status[0]
    _begin_move(status)
    for number in start:
        _log_flip(ties, group, number)
    status.flipped, status.root = 0, status.anchor
    if not _shed(ties, group, len(group.flipped), LEVELS_ONLY) or status.size == 0:
        return False
    first = _rank(ties, group)
    _begin_move(status)
    for at in range(status.size - 1, -1, -1):
        if group.members[group.inside[at]].rank < first:
            _flip(ties, group, widened(group.inside[at]))
    for number in start:
        group.members[number].support *= group.members[number].place != OUTSIDE
    return True


@lean_helper
def _load(status: Row, member: Row, level: int) -> float:
    return float(member.amount if status.has_amounts else level)


@lean_routine
def _excess(loads: Array, size: int, max_gini: float) -> float:
    """Sort the first `size` loads, and return their *excess*: `size` times how far their Gini is above the limit."""
    gap = size
    while gap > 1:  # Shell sort, since numba's own sort allocates, and is slow to compile
        gap = gap // 3 | 1 if gap > FEW_TO_SORT else 1
        for at in range(gap, size):
            load, place = loads[np.uint64(at)], at
            while place >= gap and loads[np.uint64(place - gap)] > load:
                loads[np.uint64(place)] = loads[np.uint64(place - gap)]
                place -= gap
            loads[np.uint64(place)] = load
    spread = total = 0.0
    for at in range(size):
        spread += (2 * at + 1 - size) * loads[at]
        total += loads[at]
    return (spread / total if total > 0 else 0.0) - max_gini * size


@lean_routine
def _exact_change(group: ChainState) -> float:
    status, scratch, size = group.status[0], group.scratch, 0
    for at in range(status.size):
        member = group.members[group.inside[at]]
        scratch[at] = _load(status, member, member.level)
    after = _excess(scratch, status.size, status.max_gini)
    for at in range(status.size):
        member = group.members[group.inside[at]]
        if member.touched_at != status.move:
            scratch[size] = _load(status, member, member.level)
            size += 1
    for at in range(status.touched):
        member = group.members[group.touched[at]]
        if member.level_before:
            scratch[size] = _load(status, member, member.level_before)
            size += 1
    status.work += 14 * size
    return after - _excess(scratch, widened(size), status.max_gini)


@lean_helper
def _share_of_excess(status: Row, quantiles: Array, member: Row, level: int) -> float:
    """To first order, what one member at this level adds to the excess."""
    if level == 0:
        return 0.0
    distance, load = 0.0, _load(status, member, level)
    for at in range(QUANTILES):
        distance += abs(load - quantiles[at])
    return float((distance / QUANTILES - status.gini * load) / status.mean_load - status.max_gini)


@lean_routine
def _cost_of_move(group: ChainState, size_before: int) -> float:
    """Return the move's cost in members lost. Once the best group has the maximum size, higher levels are a gain."""
    status, excess, activity = group.status[0], 0.0, 0
    is_exact = status.size <= ALWAYS_EXACT or 3 * status.touched >= status.size
    for at in range(status.touched):
        member = group.members[group.touched[at]]
        activity += member.level - member.level_before
        if not is_exact:
            after = _share_of_excess(status, group.quantiles, member, member.level)
            excess += after - _share_of_excess(status, group.quantiles, member, member.level_before)
    status.work += 2 * status.touched
    cost = status.price * (_exact_change(group) if is_exact else excess)
    cost += abs(status.size - status.max_size) - abs(size_before - status.max_size)
    if status.best_size == status.max_size:
        cost -= 0.5 * (activity / status.mean - (status.size - size_before))
    return float(cost)


@lean_routine
def _review(ties: Hyperedges, group: ChainState) -> None:
    """Score the group exactly, keep it if it is the best, and adjust the price to steer the Gini to its limit."""
    status, size = group.status[0], group.status[0].size
    loads, load, total, degrees = group.scratch, 0.0, 0, 0
    for at in range(size):
        number = group.inside[at]
        loads[at] = _load(status, group.members[number], group.members[number].level)
        load += loads[at]
        total += group.members[number].level
        degrees += ties.offsets[number + 1] - ties.offsets[number]
    status.gini, status.mean, status.mean_degree = _excess(loads, size, 0.0) / size, total / size, degrees / size
    status.mean_load = load / size if load > 0 else 1.0
    for at in range(QUANTILES):
        group.quantiles[at] = loads[(2 * at + 1) * size // (2 * QUANTILES)]
    is_fair = status.gini <= status.max_gini + 1e-13
    is_larger = size > status.best_size or (size == status.best_size and total > status.best_total)
    if is_fair and is_larger and size <= status.max_size:
        status.best_size, status.best_total = size, total
        _copy(group.inside, group.best, size)
    if status.min_size <= size <= status.max_size and status.gini < status.closest_gini:
        status.closest_size, status.closest_gini = size, status.gini
        _copy(group.inside, group.closest, size)
    step = min(0.01 + 0.3 * abs(status.gini - status.max_gini) / (status.max_gini + 0.02), 0.06)
    status.price = max(status.price * (1 - step if is_fair else 1 + step), LEAST_PRICE)
    if status.price > HIGHEST_PRICE:  # the chain is stuck above the Gini limit, so let the group grow again
        status.price = 4 * LEAST_PRICE
    status.moves_to_review = 8 + size // 4
    status.work += 6 * size


@lean_helper
def _copy(source: Array, target: Array, size: int) -> None:
    for at in range(size):
        target[at] = source[at]


@lean_routine
def _propose(ties: Hyperedges, group: ChainState) -> bool:
    """Remove a random member, or add the rest of one of its ties. Return False if the move must be undone."""
    status = group.status[0]
    number = widened(group.inside[int(_uniform(status) * status.size)])
    status.work += 6
    if _uniform(status) < 0.3:
        if number == status.root or group.members[number].is_pinned:
            return False
        _log_flip(ties, group, number)
        return _shed(ties, group, min(MOST_FLIPS, len(group.flipped)), WITH_SUPPORT)
    tie, degrees = _random_tie(ties, status, number), 0
    for other in ties.members[tie]:
        degrees += (ties.offsets[other + 1] - ties.offsets[other]) * (group.members[other].place == OUTSIDE)
    if degrees == 0 or _uniform(status) * degrees > status.mean_degree:  # hubs are met often, and are slow to try
        return False
    _take_in(ties, group, tie)
    at = 0
    while at < status.flipped:  # a newcomer may need instances of its own, and so further newcomers
        if group.members[group.flipped[at]].level >= status.min_level:
            at += 1
        elif status.flipped >= MOST_NEWCOMERS or not _take_in(
            ties, group, _nearest_tie(ties, group, widened(group.flipped[at]))
        ):
            return False
    return True


@lean_helper
def _random_tie(ties: Hyperedges, status: Row, number: int) -> int:
    degree = ties.offsets[number + 1] - ties.offsets[number]
    return widened(ties.of_members[ties.offsets[number] + int(_uniform(status) * degree)])


@lean_helper
def _nearest_tie(ties: Hyperedges, group: ChainState, number: int) -> int:
    """Sample ties that would raise a member's level, and return the one with fewest members outside, or NO_TIE."""
    status, best = group.status[0], NO_TIE
    for _ in range(TIES_TRIED):
        tie = _random_tie(ties, status, number)
        for at in range(ties.members.shape[1]):
            raises = ties.members[tie, at] == number and ties.weights[tie, at] > 0 and group.absent[tie] > 0
            if raises and (best == NO_TIE or group.absent[tie] < group.absent[best]):
                best = tie
    status.work += 2 * TIES_TRIED
    return best


@lean_helper
def _take_in(ties: Hyperedges, group: ChainState, tie: int) -> bool:
    if tie == NO_TIE:
        return False
    for other in ties.members[tie]:
        if group.members[other].place == OUTSIDE:
            _log_flip(ties, group, widened(other))
    return True


@lean_kernel
def anneal(ties: Hyperedges, group: ChainState, work: int, temperature: float) -> None:
    """Anneal until `work` is reached. A move that costs `temperature` members is taken about one time in three."""
    status = group.status[0]
    while status.work < work:
        if status.moves_to_review <= 0:
            _review(ties, group)
        if status.moves_to_rank <= 0:
            _rank(ties, group)
        status.moves_to_review -= 1
        status.moves_to_rank -= 1
        size = status.size
        _begin_move(status)
        if _propose(ties, group) and _cost_of_move(group, size) <= -temperature * np.log(1 - _uniform(status)):
            if status.size <= ALWAYS_EXACT:
                status.moves_to_review = 0
        else:
            for at in range(status.flipped - 1, -1, -1):
                _flip(ties, group, widened(group.flipped[at]))
