"""Compiled local search for a team of one size, in the members of a hypergraph (see hypergraph.py).

A step drops one member, scores everyone who could take the place, and draws one with a chance that falls with the
team's *energy*: a heat-bath step. The energy adds up how far the team is from each limit, less a reward for high
levels. The members fill the first `count` *slots*. Floats only steer, and the caller judges every team exactly.
"""

from typing import NamedTuple

import numpy as np

from ifcs.engine.groups.hypergraph_kernels import Hyperedges
from ifcs.engine.runtime.kernel import Array, lean_helper, lean_kernel, lean_routine, widened

PERSON = np.dtype(
    [
        ("amount", np.float64),
        ("gain", np.int64),  # what they would add to the sum of levels
        ("seen_at", np.int64),  # the survey that last met them; `gain` and their ties date from it
        ("first_tie", np.int32),  # of the ties that lack only them, which are linked through `following`
        ("tie_count", np.int32),
        ("slot", np.int32),
        ("is_allowed", np.bool_),
    ],
    align=True,
)
STATUS = np.dtype(
    [
        *((name, np.int64) for name in ("degree", "min_tie", "min_level", "has_amounts", "pinned")),
        *((name, np.int64) for name in ("count", "total", "survey", "nearby", "work", "best_total")),
        *((name, np.float64) for name in ("max_gini", "gini", "amount_spread", "amount_total")),
        ("reward", np.float64),  # the weight of high levels, which rises while the limits are met
        ("pull", np.float64),  # the weight of a low Gini, even within the limit
        ("random", np.uint64),
    ]
)
OUTSIDE = NOBODY = NO_TIE = -1
UNFAIRNESS, UNFAIR_AT_ALL = 3.0, 0.1  # the energy of a Gini above the limit: for each member, and once
LEAST_REWARD, HIGHEST_REWARD = 0.3, 6.0
MOST_LUCK = 7.0  # in temperatures. Whoever is further behind the best is almost never drawn, and is not scored


class Seating(NamedTuple):
    status: Array  # (1) of STATUS
    people: Array  # (members) of PERSON
    nearby: Array  # (members) int32: the outsiders that the last survey met
    following: Array  # (ties) int32
    slots: Array  # (size) int32
    best: Array  # (size) int32: the team within the limits that has the highest sum of levels so far
    levels: Array  # (size) int64, by slot
    degrees: Array  # (size) int64: how many of the others each is tied to, at the minimum strength
    strengths: Array  # (size, size) int64: how many of one's instances hold the other
    scratch: Array  # (size) int64


@lean_helper
def _uniform(team: Seating) -> float:
    """Draw a number in (0, 1) by xorshift, so that a search depends on nothing but its seed."""
    bits = team.status[0].random
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    team.status[0].random = bits
    return (float(bits >> np.uint64(12)) + 0.5) / 2.0**52


@lean_routine
def _count_tie(ties: Hyperedges, team: Seating, tie: int, sign: int) -> None:
    status, strengths, width = team.status[0], team.strengths, ties.members.shape[1]
    for at in range(width):
        one, weight = team.people[ties.members[tie, at]].slot, sign * ties.weights[tie, at]
        team.levels[one] += weight
        status.total += weight
        for place in range(width):
            other = team.people[ties.members[tie, place]].slot
            if other != one:
                was_tied = strengths[one, other] >= status.min_tie
                strengths[one, other] += weight
                if strengths[other, one] < status.min_tie and was_tied != (strengths[one, other] >= status.min_tie):
                    team.degrees[one] += sign
                    team.degrees[other] += sign
    status.work += width * width


@lean_kernel
def survey(ties: Hyperedges, team: Seating) -> None:
    """Count the team's levels and strengths afresh, and list for each outsider the ties that lack only them."""
    status, people, width = team.status[0], team.people, ties.members.shape[1]
    status.survey += 1
    status.total = status.nearby = 0
    status.amount_spread = status.amount_total = 0.0
    for slot in range(len(team.slots)):
        team.levels[slot] = team.degrees[slot] = 0
        for other in range(len(team.slots)):
            team.strengths[slot, other] = 0
    for slot in range(status.count):
        member = team.slots[slot]
        status.amount_spread += _distance(team, people[member].amount, slot)
        status.amount_total += people[member].amount
        for entry in range(ties.offsets[member], ties.offsets[member + 1]):
            tie, missing, outsider, is_first, weight = ties.of_members[entry], 0, NOBODY, True, 0
            for at in range(width):
                other = people[ties.members[tie, at]]
                weight += ties.weights[tie, at]
                is_first &= other.slot == OUTSIDE or other.slot >= slot
                if other.slot == OUTSIDE:
                    missing, outsider = missing + 1, ties.members[tie, at]
                    if other.seen_at != status.survey and other.is_allowed:
                        other.seen_at, other.first_tie, other.tie_count, other.gain = status.survey, NO_TIE, 0, 0
                        team.nearby[status.nearby] = outsider
                        status.nearby += 1
            if is_first and missing == 0:
                _count_tie(ties, team, widened(tie), widened(1))
            elif is_first and missing == 1:
                other = people[outsider]
                team.following[tie], other.first_tie = other.first_tie, tie
                other.tie_count += 1
                other.gain += weight
        status.work += width * (ties.offsets[member + 1] - ties.offsets[member]) + len(team.slots)


@lean_helper
def _distance(team: Seating, amount: float, count: int) -> float:
    """Sum the differences between an amount and those of the first `count` members."""
    distance = 0.0
    for slot in range(count):
        distance += abs(amount - team.people[team.slots[slot]].amount)
    return distance


@lean_helper
def _gini_of_levels(team: Seating) -> float:
    count, rising, spread = team.status[0].count, team.scratch, 0.0
    for slot in range(count):
        at = slot
        while at and rising[at - 1] > team.levels[slot]:
            rising[at] = rising[at - 1]
            at -= 1
        rising[at] = team.levels[slot]
    for at in range(count):
        spread += (2 * at + 1 - count) * rising[at]
    team.status[0].work += count * count // 4
    return float(spread / (count * max(team.status[0].total, 1)))


@lean_helper
def _extra_parts(team: Seating) -> int:
    """Count the connected parts beyond the first. `scratch` lists the slots, those that are reached in front."""
    count, order, reached, parts = team.status[0].count, team.scratch, 0, 0
    for slot in range(count):
        order[slot] = slot
    for done in range(count):
        if done == reached:
            reached, parts = reached + 1, parts + 1
        for at in range(reached, count):
            if team.strengths[order[done], order[at]] or team.strengths[order[at], order[done]]:
                order[reached], order[at] = order[at], order[reached]
                reached += 1
    team.status[0].work += count * count // 4
    return parts - 1


@lean_helper
def _degree_needed(team: Seating, count: int) -> float:
    """A team that is still growing is held to the same share of ties as the whole."""
    return float(team.status[0].degree * (count - 1) / (len(team.slots) - 1))


@lean_helper
def _unfairness(team: Seating, gini: float, count: int) -> float:
    excess = gini - team.status[0].max_gini
    return float(UNFAIR_AT_ALL + UNFAIRNESS * count * excess if excess > 0 else 0.0)


@lean_routine
def _penalty(team: Seating, spread: float, total: float) -> float:
    """Say how far the counted team is from the limits: 0 if it meets them. The arguments are of its amounts."""
    status, count, penalty = team.status[0], team.status[0].count, 0.0
    needed = _degree_needed(team, count)
    for slot in range(count):
        penalty += max(needed - team.degrees[slot], 0.0)
        if team.levels[slot] < status.min_level:
            penalty += 1.2 - team.levels[slot] / status.min_level
    status.gini = (spread / (count * total) if total > 0 else 0.0) if status.has_amounts else _gini_of_levels(team)
    status.work += 2 * count
    # Where each is tied to half of the others, any two have a colleague in common.
    parts = _extra_parts(team) if 2 * status.degree < len(team.slots) - 1 else 0
    return float(penalty + 2 * parts + _unfairness(team, status.gini, count))


@lean_helper
def _seat(team: Seating, member: int) -> None:
    status = team.status[0]
    team.slots[status.count], team.people[member].slot = member, status.count
    status.count += 1


@lean_helper
def _unseat(team: Seating, slot: int) -> None:
    status, member = team.status[0], team.slots[slot]
    status.count -= 1
    team.slots[slot] = team.slots[status.count]
    team.people[team.slots[slot]].slot = slot
    team.people[member].slot = OUTSIDE


@lean_routine
def _penalty_with(ties: Hyperedges, team: Seating, outsider: int, spread: float, total: float) -> float:
    _seat(team, outsider)
    penalty = 0.0
    for sign in (1, -1):
        tie = team.people[outsider].first_tie
        while tie != NO_TIE:
            _count_tie(ties, team, widened(tie), sign)
            tie = team.following[tie]
        if sign > 0:
            penalty = _penalty(team, spread, total)
    _unseat(team, team.status[0].count - 1)
    return penalty


@lean_kernel
def newcomer(ties: Hyperedges, team: Seating, dropped: int, temperature: float) -> tuple[int, float]:
    """Draw who joins the surveyed team, and give the penalty with them. `dropped` is scored first, to cut the rest."""
    status, count, width = team.status[0], team.status[0].count + 1, ties.members.shape[1]
    needed, lacking = _degree_needed(team, count), 0.0
    for slot in range(status.count):
        lacking += max(needed - team.degrees[slot], 0.0)
    chosen, least, its_penalty = NOBODY, np.inf, 0.0
    reward = status.reward * count / (status.total + count)
    for at in range(-1, status.nearby):
        outsider = dropped if at < 0 else team.nearby[at]
        if outsider == NOBODY or team.people[outsider].seen_at != status.survey or (at >= 0 and outsider == dropped):
            continue
        person = team.people[outsider]
        most_met = person.tie_count * (width - 1)
        floor = max(needed - most_met, 0.0) + max(lacking - most_met * (width - 1), 0.0)
        energy = -reward * person.gain
        if floor + energy > least + MOST_LUCK * temperature:
            continue
        energy += temperature * np.log(-np.log(_uniform(team)))  # Gumbel noise, so the least is a Boltzmann draw
        spread, total = status.amount_spread, status.amount_total + person.amount
        status.work += 8 + count * status.has_amounts
        if status.has_amounts and total > 0:
            spread += _distance(team, person.amount, status.count)
            floor += _unfairness(team, spread / (count * total), count)
        if floor + energy < least:
            penalty = _penalty_with(ties, team, outsider, spread, total)
            energy += penalty + status.pull * count * status.gini
            if energy < least:
                chosen, least, its_penalty = outsider, energy, penalty
    status.work += 8 + status.nearby
    return chosen, its_penalty


@lean_kernel
def seat(team: Seating, members: Array) -> None:
    """Replace the members by those given, in their order."""
    while team.status[0].count:
        _unseat(team, team.status[0].count - 1)
    for member in members:
        _seat(team, widened(member))


@lean_kernel
def climb(ties: Hyperedges, team: Seating, work: int, steps: int, temperature: float) -> int:
    """Fill the team and then swap members, within `work` and `steps`. Give the steps left, or -1 if it is stuck."""
    status, size = team.status[0], len(team.slots)
    while steps > 0 and status.work < work:
        dropped = NOBODY
        if status.count == size:
            if status.pinned == size:
                return -1
            slot = status.pinned + int(_uniform(team) * (size - status.pinned))
            dropped, steps = team.slots[slot], steps - 1
            _unseat(team, slot)
        survey(ties, team)
        chosen, penalty = newcomer(ties, team, dropped, temperature)
        if chosen == NOBODY:
            return -1
        _seat(team, chosen)
        if status.count == size:
            status.reward = min(max(status.reward * (0.98 if penalty else 1.04), LEAST_REWARD), HIGHEST_REWARD)
            if not penalty and status.total + team.people[chosen].gain > status.best_total:
                status.best_total = status.total + team.people[chosen].gain
                for slot in range(size):
                    team.best[slot] = team.slots[slot]
    return steps


@lean_kernel
def judge(ties: Hyperedges, team: Seating, teams: Array, totals: Array) -> None:
    """Set `totals` to the sum of levels of each row of `teams`, or to 0 where it breaks a limit."""
    status = team.status[0]
    for row in range(len(teams)):
        seat(team, teams[row])
        survey(ties, team)
        totals[row] = 0 if _penalty(team, status.amount_spread, status.amount_total) else status.total
