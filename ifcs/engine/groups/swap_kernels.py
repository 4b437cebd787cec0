"""Compiled local search for a team, among the members of a hypergraph (see hypergraph.py).

A step drops one member, draws a newcomer by an estimate of the team's *energy* with them, and keeps the swap by the
Metropolis rule on the exact energy. The energy adds up how far the team is from each limit, less a reward for its
*quality*. Everyone's level and ties to the team are kept up to date, so a step reads only a few members' rows, whatever
the team's size. Floats only steer, and the caller judges every team exactly.
"""

from typing import NamedTuple

import numpy as np

from ifcs.engine.groups.branch_kernels import Pairs
from ifcs.engine.groups.hypergraph_kernels import Hyperedges
from ifcs.engine.runtime.kernel import Array, Row, lean_helper, lean_kernel, lean_routine, widened

# An outsider's figures are those that they would have on joining.
PERSON = np.dtype(
    [
        ("amount", np.float64),
        ("gain", np.float64),  # what they add to the sum of levels
        ("level", np.int64),
        ("quotas", np.int64),  # a bit for each that they count towards
        ("met", np.int32),  # the members that they are tied to, judged by pairs alone
        ("degree", np.int32),  # the same exactly, where an instance holds more than two members
        ("help", np.int32),  # how many of the members who lack ties they are tied to
        ("slot", np.int32),
        ("column", np.int32),  # a member's in `gifts`
        ("is_allowed", np.bool_),
    ],
    align=True,
)
# Lists that are as long as the team share one array, since each further array in `Seating` slows the compiler.
SEAT = np.dtype(
    [
        ("member", np.int32),  # those who must be in come first
        ("column", np.int32),  # that member's in `gifts`
        ("best", np.int32),  # the members of the best team so far
        ("rising", np.int32),  # the members by load
        ("load", np.float64),  # in that order
        ("below", np.float64),  # the sum of the loads before this one
        ("trial", np.float64),  # the load with a newcomer
        ("listed", np.int32),  # a list that is needed within one step
        ("ties_needed", np.int32),  # by each member of a team of this size
    ]
)
QUOTA = np.dtype([(name, np.int64) for name in ("first", "for_each", "held")])  # it needs first + for_each * size
STATUS = np.dtype(
    [
        *((name, np.int64) for name in ("size", "largest", "pinned", "min_tie", "min_level", "has_amounts")),
        *((name, np.int64) for name in ("count", "links", "lacking", "short_of", "work", "best_size", "is_fair")),
        *((name, np.float64) for name in ("max_gini", "total", "spread", "gini", "best_total", "best_gini")),
        *((name, np.float64) for name in ("for_activity", "for_links", "for_fairness")),  # the weights in the quality
        ("reward", np.float64),  # the weight of the quality, which rises while the limits are met
        ("total_to_beat", np.float64),  # the reward also rises while the team is no better than these
        ("gini_to_beat", np.float64),
        ("random", np.uint64),
    ]
)
OUTSIDE = NOBODY = -1
UNFAIRNESS, UNFAIR_AT_ALL = 3.0, 0.1  # the energy of a Gini above the limit: for each member, and once
OFF_QUOTA, APART = 2.0, 2.0  # that of each member whom a quota lacks, and of each further connected part
LEAST_REWARD, HIGHEST_REWARD = 0.1, 3.0
NEARLY_EQUAL = 0.003  # a Gini is judged by its ratio to another, down to about this
SAME_GINI = 1e-13
MOST_LUCK = 6.0  # in temperatures. Whoever is further behind the best is almost never drawn, and is not scored
MOST_HELPED = 4  # members who lack ties, whose rows one step reads
LARGEST_SMALL = 40  # a larger team is searched for parts only once it meets every other limit, and has no `gifts`


class Seating(NamedTuple):
    status: Array  # (1) of STATUS
    people: Array  # (members) of PERSON
    seats: Array  # (largest + 1) of SEAT
    quotas: Array  # (quotas) of QUOTA
    strengths: Array  # (largest, largest) int64: how many of one's instances hold the other. Empty for pairs
    gifts: Array  # (members, largest) float64: what each would add to a member's level. Only for a small team of pairs


@lean_helper
def _uniform(status: Row) -> float:
    """Draw a number in (0, 1) by xorshift, so that a search depends on nothing but its seed."""
    bits = status.random
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    status.random = bits
    return (float(bits >> np.uint64(12)) + 0.5) / 2.0**52


@lean_helper
def _count_wide_tie(ties: Hyperedges, team: Seating, member: int, tie: int, sign: int) -> None:
    """Count it for each of its other members who has all the rest in the team."""
    people, strengths, least, width = team.people, team.strengths, team.status[0].min_tie, ties.members.shape[1]
    missing = weight = 0
    for at in range(width):
        missing += people[ties.members[tie, at]].slot == OUTSIDE
        weight += ties.weights[tie, at]
    for at in range(width if missing < 2 else 0):
        one = people[ties.members[tie, at]]
        if ties.members[tie, at] != member and missing == (one.slot == OUTSIDE):
            one.level += sign * ties.weights[tie, at]
            one.gain += sign * weight
        for place in range(0 if missing else width):
            other = people[ties.members[tie, place]]
            if place != at:
                was_tied = strengths[one.slot, other.slot] >= least
                strengths[one.slot, other.slot] += sign * ties.weights[tie, at]
                if strengths[other.slot, one.slot] < least and was_tied != (strengths[one.slot, other.slot] >= least):
                    one.degree += sign
                    other.degree += sign


@lean_routine
def _count(ties: Hyperedges, pairs: Pairs, team: Seating, member: int, sign: int) -> None:
    """Add a seated member to everyone's figures, or take them away."""
    status, person, is_wide = team.status[0], team.people[member], ties.members.shape[1] > 2
    for entry in range(pairs.offsets[member], pairs.offsets[member + 1]):
        other = team.people[np.uint32(pairs.others[entry])]
        other.met += sign * pairs.is_tied[entry]
        if not is_wide:
            other.level += sign * pairs.given[entry]
            other.gain += sign * pairs.activity[entry]
        if len(team.gifts):
            team.gifts[pairs.others[entry], person.column] += sign * (pairs.activity[entry] - pairs.given[entry])
    status.work += 10 + pairs.offsets[member + 1] - pairs.offsets[member]
    if is_wide:
        for entry in range(ties.offsets[member], ties.offsets[member + 1]):
            _count_wide_tie(ties, team, member, widened(ties.of_members[entry]), sign)
        status.work += 2 * ties.members.shape[1] * (ties.offsets[member + 1] - ties.offsets[member])
    status.total += sign * person.gain
    status.links += sign * person.met
    for quota in range(len(team.quotas)):
        team.quotas[quota].held += sign * (person.quotas >> quota & 1)


@lean_routine
def _seat(ties: Hyperedges, pairs: Pairs, team: Seating, member: int) -> None:
    status = team.status[0]
    team.seats[status.count].member = team.seats[status.count].rising = member
    team.people[member].slot, team.people[member].column = status.count, team.seats[status.count].column
    status.count += 1
    _count(ties, pairs, team, member, widened(1))


@lean_routine
def _unseat(ties: Hyperedges, pairs: Pairs, team: Seating, member: int) -> None:
    """The last member moves into the empty slot."""
    status, slot, strengths = team.status[0], team.people[member].slot, team.strengths
    _count(ties, pairs, team, member, widened(-1))
    last = status.count = status.count - 1
    team.seats[slot].member = team.seats[last].member
    team.seats[slot].column, team.seats[last].column = team.seats[last].column, team.seats[slot].column
    team.people[team.seats[slot].member].slot = slot
    team.people[member].slot = OUTSIDE
    for other in range(last if len(strengths) and slot < last else 0):
        if other != slot:
            strengths[slot, other], strengths[last, other] = strengths[last, other], 0
            strengths[other, slot], strengths[other, last] = strengths[other, last], 0
    carried = team.seats[last].rising
    while carried != member:
        last -= 1
        carried, team.seats[last].rising = team.seats[last].rising, carried


@lean_helper
def _ties_needed(team: Seating, count: int) -> float:
    """A team that is still being filled is held to the same share of ties as the whole."""
    size = team.status[0].size
    return float(team.seats[size].ties_needed * (count - 1) / (size - 1))


@lean_helper
def _unfairness(status: Row, gini: float, count: int) -> float:
    excess = gini - status.max_gini
    return float(UNFAIR_AT_ALL + UNFAIRNESS * count * excess if excess > 0 else 0.0)


@lean_routine
def _penalty(team: Seating, count: int) -> float:
    """Say how far the seated members are from the limits on `count`, other than being connected.

    It also sorts their loads, lists those who lack ties, and notes the quotas that are short.
    """
    status, needed, penalty = team.status[0], _ties_needed(team, count), 0.0
    status.lacking = status.short_of = 0
    for slot in range(status.count):
        member, at = team.seats[slot].rising, slot
        person = team.people[member]
        lack = max(needed - (person.degree if len(team.strengths) else person.met), 0.0)
        lack += 1.2 - person.level / status.min_level if person.level < status.min_level else 0.0
        team.seats[status.lacking].listed = member
        status.lacking += lack > 0
        penalty += lack
        load = person.amount if status.has_amounts else float(person.level)
        while at and team.seats[at - 1].load > load:  # the order changes little from step to step
            team.seats[at].load, team.seats[at].rising = team.seats[at - 1].load, team.seats[at - 1].rising
            at -= 1
        team.seats[at].load, team.seats[at].rising = load, member
        status.work += 4 + (slot - at) // 2
    spread = total = 0.0
    for at in range(status.count):
        spread += (2 * at + 1 - status.count) * team.seats[at].load
        total += team.seats[at].load
        team.seats[at + 1].below = total
    status.spread, status.gini = spread, max(spread, 0.0) / (status.count * total) if total > 0 else 0.0
    for quota in range(len(team.quotas)):
        need = team.quotas[quota].first + team.quotas[quota].for_each * status.size
        short = need * count / status.size - team.quotas[quota].held
        if short > 0:
            status.short_of |= 1 << quota
            penalty += OFF_QUOTA * short
    return penalty + _unfairness(status, status.gini, count)


@lean_routine
def _parts_penalty(pairs: Pairs, team: Seating, penalty: float) -> float:
    """Penalise each connected part beyond the first. Those who are reached are `listed`, and `help` marks them."""
    status, people, reached, parts, unseen = team.status[0], team.people, 0, 0, 0
    is_close = 2 * team.seats[status.count].ties_needed >= status.count - 1  # any two have a colleague in common
    if is_close or (penalty and status.count > LARGEST_SMALL):
        return 0.0
    for done in range(status.count):
        if done == reached:
            while people[team.seats[unseen].member].help:
                unseen += 1
            team.seats[reached].listed, people[team.seats[unseen].member].help = team.seats[unseen].member, 1
            reached, parts = reached + 1, parts + 1
        member = team.seats[done].listed
        for entry in range(pairs.offsets[member], pairs.offsets[member + 1] if reached < status.count else 0):
            slot, other = people[member].slot, people[pairs.others[entry]]
            is_new = other.slot != OUTSIDE and not other.help
            if is_new and (
                not len(team.strengths) or team.strengths[slot, other.slot] + team.strengths[other.slot, slot]
            ):
                team.seats[reached].listed, other.help = pairs.others[entry], 1
                reached += 1
            status.work += 1
    for slot in range(status.count):
        people[team.seats[slot].member].help = 0
    return APART * (parts - 1)


@lean_helper
def _quality(status: Row) -> float:
    activity, links = np.log(status.total + status.count), np.log(status.links + status.count)
    fairness = -np.log(status.gini + NEARLY_EQUAL)
    return float(
        status.count * (status.for_activity * activity + status.for_links * links + status.for_fairness * fairness)
    )


@lean_helper
def _gini_with_load(team: Seating, load: float) -> float:
    """Give the Gini once someone with this load joins, if the others' loads stay."""
    status, below, end = team.status[0], 0, team.status[0].count
    while below < end:
        middle = (below + end) // 2
        below, end = (middle + 1, end) if team.seats[middle].load < load else (below, middle)
    total = team.seats[status.count].below
    distance = (2 * below - status.count) * load + total - 2 * team.seats[below].below
    return float((status.spread + distance) / ((status.count + 1) * (total + load)) if total + load > 0 else 0.0)


@lean_helper
def _gini_with(team: Seating, outsider: int) -> float:
    """In a small team one newcomer raises the others' levels too much for that to be left out."""
    status, person = team.status[0], team.people[outsider]
    if not len(team.gifts):
        return _gini_with_load(team, person.amount if status.has_amounts else float(person.level))
    spread, team.seats[status.count].trial = 0.0, person.level
    for at in range(status.count):
        team.seats[at].trial = team.seats[at].load + team.gifts[outsider, team.people[team.seats[at].rising].column]
    for at in range(status.count + 1):
        for earlier in range(at):
            spread += abs(team.seats[at].trial - team.seats[earlier].trial)
    status.work += status.count * status.count // 6
    return float(spread / ((status.count + 1) * max(status.total + person.gain, 1.0)))


@lean_helper
def _gini_energy(status: Row, gini: float) -> float:
    """It follows the logarithm in `_quality` closely enough, and is far quicker."""
    count = status.count + 1
    pull = status.reward * count * status.for_fairness / (status.gini + NEARLY_EQUAL + 0.3 * gini)
    return float(_unfairness(status, gini, count) + 1.3 * pull * gini)


@lean_routine
def _mark_helpers(pairs: Pairs, team: Seating, first: int, sign: int) -> None:
    status = team.status[0]
    for at in range(min(status.lacking, MOST_HELPED)):
        member = team.seats[(first + at) % status.lacking].listed
        for entry in range(pairs.offsets[member], pairs.offsets[member + 1]):
            team.people[np.uint32(pairs.others[entry])].help += sign * pairs.is_tied[entry]
        status.work += (pairs.offsets[member + 1] - pairs.offsets[member]) // 2


@lean_routine
def _newcomer(pairs: Pairs, team: Seating, dropped: int, temperature: float) -> int:
    """Draw someone from one member's row, unless all there seem far worse than `dropped`."""
    status, count = team.status[0], team.status[0].count + 1
    _penalty(team, count)
    needed, first = _ties_needed(team, count), int(_uniform(status) * status.lacking)
    is_helping = status.lacking > 0 and _uniform(status) < 0.8
    host = team.seats[first].listed if is_helping else team.seats[int(_uniform(status) * status.count)].member
    # Where nearly all lack ties, how many of the members someone is tied to says enough.
    is_marking = 2 * status.lacking < status.count
    if is_marking:
        _mark_helpers(pairs, team, first, widened(1))
    for_gain = status.reward * count * status.for_activity / (status.total + count)
    for_met = status.reward * count * status.for_links / (status.links + count)
    for_met += max(status.lacking - MOST_HELPED * is_marking, 0) / status.count if needed else 0.0
    fairest = (
        0.0 if len(team.gifts) else _gini_energy(status, _gini_with_load(team, team.seats[status.count // 2].load))
    )
    chosen, least = NOBODY, np.inf
    for entry in range(pairs.offsets[host] - (dropped != NOBODY), pairs.offsets[host + 1]):
        outsider = dropped if entry < pairs.offsets[host] else widened(pairs.others[entry])
        person = team.people[outsider]
        energy = max(needed - person.met, 0.0) - person.help - for_gain * person.gain - for_met * person.met
        energy += 1.2 - person.level / status.min_level if person.level < status.min_level else 0.0
        helps = person.quotas & status.short_of
        while helps:
            energy, helps = energy - OFF_QUOTA, helps & (helps - 1)
        if energy + fairest > least + MOST_LUCK * temperature or person.slot != OUTSIDE or not person.is_allowed:
            continue
        energy += _gini_energy(status, _gini_with(team, outsider))
        status.work += 8
        if outsider == dropped:
            least = min(
                least, energy + MOST_LUCK * temperature + (0.0 if status.has_amounts or len(team.gifts) else 1.0)
            )
        elif energy < least + MOST_LUCK * temperature:
            energy += temperature * np.log(-np.log(_uniform(status)))  # Gumbel noise, so the least is a Boltzmann draw
            status.work += 16
            if energy < least:
                chosen, least = outsider, energy
    status.work += 100 + 2 * (pairs.offsets[host + 1] - pairs.offsets[host])
    if is_marking:
        _mark_helpers(pairs, team, first, widened(-1))
    return chosen


@lean_helper
def _leaver(team: Seating) -> int:
    """Draw a member who need not be in: often the least tied of a few, or one with an extreme load."""
    status = team.status[0]
    kind = _uniform(status)
    leaver = team.seats[status.pinned + int(_uniform(status) * (status.count - status.pinned))].member
    if kind < 0.4:
        for _ in range(2 + status.count // 8):
            other = team.seats[status.pinned + int(_uniform(status) * (status.count - status.pinned))].member
            leaver = other if team.people[other].met < team.people[leaver].met else leaver
    elif kind < 0.6:
        depth = int(_uniform(status) ** 3 * status.count / 2)
        other = team.seats[depth if kind < 0.5 else status.count - 1 - depth].rising
        leaver = other if team.people[other].slot >= status.pinned else leaver
    return widened(leaver)


@lean_helper
def _keep_if_best(team: Seating) -> None:
    status = team.status[0]
    fairer = status.best_gini - status.gini if status.is_fair else 0.0
    if (
        status.count > status.best_size
        or fairer > SAME_GINI
        or (fairer > -SAME_GINI and status.total > status.best_total)
    ):
        status.best_size, status.best_total, status.best_gini = status.count, status.total, status.gini
        for slot in range(status.count):
            team.seats[slot].best = team.seats[slot].member


@lean_kernel
def climb(ties: Hyperedges, pairs: Pairs, team: Seating, work: int, steps: int, temperature: float) -> int:
    """Fill the team and swap members, within `work` and `steps`, and give the steps left.

    While `size` is below `largest`, a team that meets the limits gets one more place.
    """
    status, penalty, quality = team.status[0], -1.0, 0.0
    while steps > 0 and status.work < work:
        if status.count < status.size:
            joining = _newcomer(pairs, team, widened(NOBODY), temperature)
            if joining == NOBODY:
                steps -= 1
            else:
                _seat(ties, pairs, team, joining)
            continue
        if penalty < 0:
            penalty, quality = _penalty(team, status.count), _quality(status)
            penalty += _parts_penalty(pairs, team, penalty)
        if not penalty:
            _keep_if_best(team)
        if not penalty and status.size < status.largest:
            status.size, penalty = status.size + 1, -1.0
            # Of the sizes that need the same number of ties, the largest is often the easiest.
            needed = team.seats[status.size].ties_needed if _uniform(status) < 0.7 else 0
            while needed and status.size < status.largest and team.seats[status.size + 1].ties_needed == needed:
                status.size += 1
            continue
        if status.pinned == status.size:
            return 0
        is_ahead = status.total > status.total_to_beat and status.gini < status.gini_to_beat
        status.reward = min(max(status.reward * (0.98 if penalty and is_ahead else 1.04), LEAST_REWARD), HIGHEST_REWARD)
        leaving, steps, gini = _leaver(team), steps - 1, status.gini
        _unseat(ties, pairs, team, leaving)
        joining = _newcomer(pairs, team, leaving, temperature)
        if joining != NOBODY:
            _seat(ties, pairs, team, joining)
            new_penalty, new_quality = _penalty(team, status.count), _quality(status)
            allowed = penalty + status.reward * (new_quality - quality) - temperature * np.log(_uniform(status))
            if new_penalty <= allowed:
                new_penalty += _parts_penalty(pairs, team, new_penalty)
            if new_penalty <= allowed:
                penalty, quality = new_penalty, new_quality
                steps += steps == 0 and not penalty  # so that the last team is kept too
                continue
            _unseat(ties, pairs, team, joining)
        _seat(ties, pairs, team, leaving)
        status.gini = gini
    return steps


@lean_kernel
def judge(ties: Hyperedges, pairs: Pairs, team: Seating, teams: Array, figures: Array) -> None:
    """Set each row of `figures` to the penalty, the Gini and the sum of levels of that row of `teams`.

    The last team stays seated. Members who keep their seats from one team to the next are not counted again.
    """
    status = team.status[0]
    for row in range(len(teams)):
        same = 0
        while same < min(status.count, teams.shape[1]) and team.seats[same].member == teams[row, same]:
            same += 1
        while status.count > same:
            _unseat(ties, pairs, team, widened(team.seats[status.count - 1].member))
        for at in range(same, teams.shape[1]):
            _seat(ties, pairs, team, widened(teams[row, at]))
        penalty = _penalty(team, status.count)
        figures[row, 0] = penalty + _parts_penalty(pairs, team, penalty)
        figures[row, 1], figures[row, 2] = status.gini, status.total
