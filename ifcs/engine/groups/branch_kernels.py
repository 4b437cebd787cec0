"""Compiled branch and bound over the teams of one size.

A node has some *chosen* members and the *candidates* that may still join them. It either chooses one more, or leaves
that one out for good. The pruning is that of exact searches for k-plexes and quasi-cliques (too few ties, or too few
colleagues in common), with bounds on the quotas, the sum of levels and the Gini of workloads. No rule drops a team that
is within the limits and reaches `floor`. The teams that remain are only proposed, since pairs alone cannot judge them.
"""

from typing import NamedTuple

import numpy as np

from ifcs.engine.runtime.kernel import Array, lean_helper, lean_kernel, lean_routine, small_kernel, widened

PERSON = np.dtype(
    [
        ("amount", np.float64),
        ("gain", np.float64),  # the activity between a candidate and the chosen
        ("score", np.float64),  # what they supply of whatever the rule at hand needs enough of
        ("quotas", np.int64),  # a bit for each that they count towards
        ("position", np.int32),  # in `order`
        ("met", np.int32),  # how many of the chosen it is tied to
        ("urgent", np.int32),  # how many of those need every further member to be tied to them
        ("common", np.int32),  # colleagues in common with the one who was chosen last
        ("is_chosen", np.bool_),
    ],
    align=True,
)
STATUS = np.dtype(
    [
        *((name, np.int64) for name in ("degree", "has_amounts", "pinned", "count", "work", "found")),
        ("max_gini", np.float64),
        ("floor", np.float64),  # the least activity that is of interest
    ]
)
NOBODY = -1


class Pairs(NamedTuple):
    """The pairs that share an instance, as a symmetric sparse matrix. Both figures are at most this in any team."""

    offsets: Array  # (members + 1) int64
    others: Array  # (entries) int32, with the most active first in each row
    activity: Array  # (entries) float64: the instances that hold the pair, each divided among its pairs
    given: Array  # (entries) int64: the instances around the other that hold the row's member
    is_tied: Array  # (entries) bool: whether the pair reaches the minimum strength


class Tree(NamedTuple):
    status: Array  # (1) of STATUS
    people: Array  # (members) of PERSON
    order: Array  # (members) int32. With `count` chosen, the candidates are the first `ends[count]`
    ends: Array  # (size + 1) int64
    chosen: Array  # (size) int32
    highest: Array  # (size) float64
    found: Array  # (batch, size) int32
    quota_needs: Array  # (quotas) int64: how many members must count towards each


@small_kernel
def neighbourhoods(pairs: Pairs, allowed: Array, amounts: Array, ratio: float, size: int) -> tuple[Array, Array]:
    """Count each member's allowed colleagues within `ratio` of their amount, and sum the `size` most active of them."""
    degrees, strongest = np.zeros(len(allowed), np.int64), np.zeros(len(allowed))
    for member in range(len(allowed)):
        for entry in range(pairs.offsets[member], pairs.offsets[member + 1] if allowed[member] else 0):
            one, other = amounts[member], amounts[pairs.others[entry]]
            if pairs.is_tied[entry] and allowed[pairs.others[entry]] and min(one, other) >= ratio * max(one, other):
                degrees[member] += 1
                strongest[member] += pairs.activity[entry] if degrees[member] < size else 0.0
    return degrees, strongest


@lean_helper
def _is_candidate(tree: Tree, person: int) -> bool:
    return bool(tree.people[person].position < tree.ends[tree.status[0].count])


@lean_helper
def _drop(tree: Tree, person: int) -> None:
    """Move a candidate just past the end of the candidates, where the nodes above still have it."""
    count = tree.status[0].count
    tree.ends[count] -= 1
    position, last = tree.people[person].position, tree.order[tree.ends[count]]
    tree.order[position], tree.people[last].position = last, position
    tree.order[tree.ends[count]], tree.people[person].position = person, tree.ends[count]


@lean_routine
def _choose(pairs: Pairs, tree: Tree, person: int) -> bool:
    """Go down to the node that has `person`, unless they are no candidate. The node above goes on without them."""
    status, people = tree.status[0], tree.people
    if not _is_candidate(tree, person):
        return False
    _drop(tree, person)
    tree.chosen[status.count], people[person].is_chosen = person, True
    tree.ends[status.count + 1] = tree.ends[status.count]
    status.count += 1
    # Two members have 2 * degree ties between them, among only size - 2 others, unless they are tied to each other.
    needed = 2 * status.degree + 2 - len(tree.chosen)
    if needed > 0 and status.count < len(tree.chosen) - 1:
        for at in range(tree.ends[status.count]):
            people[tree.order[at]].common = 0
        for entry in range(pairs.offsets[person], pairs.offsets[person + 1]):
            colleague = widened(pairs.others[entry])
            if pairs.is_tied[entry] and (people[colleague].is_chosen or _is_candidate(tree, colleague)):
                people[colleague].common += 2
                for further in range(pairs.offsets[colleague], pairs.offsets[colleague + 1]):
                    people[pairs.others[further]].common += pairs.is_tied[further]
                status.work += pairs.offsets[colleague + 1] - pairs.offsets[colleague]
        status.work += tree.ends[status.count]
        for at in range(tree.ends[status.count] - 1, -1, -1):
            if people[tree.order[at]].common < needed:
                _drop(tree, widened(tree.order[at]))
    return True


@lean_routine
def _can_supply(tree: Tree, needed: float) -> bool:
    """Whether the candidates with the best scores supply enough. Drop each that cannot be among some who do."""
    count, people, highest = tree.status[0].count, tree.people, tree.highest
    missing, supply = len(tree.chosen) - count, 0.0
    if tree.ends[count] < missing:
        return False
    for at in range(tree.ends[count]):
        score, place = people[tree.order[at]].score, min(at, missing - 1)
        if at < missing or score > highest[place]:
            while place and highest[place - 1] < score:
                highest[place] = highest[place - 1]
                place -= 1
            highest[place] = score
    for at in range(missing):
        supply += highest[at]
    tree.status[0].work += 2 * tree.ends[count] + missing * missing // 2
    for at in range(tree.ends[count] - 1, -1, -1):
        if supply - highest[missing - 1] + people[tree.order[at]].score < needed:
            _drop(tree, widened(tree.order[at]))
    return supply >= needed


@lean_helper
def _survey_chosen(pairs: Pairs, tree: Tree) -> tuple[bool, int, int, float]:
    """Keep the candidates that can give the chosen their ties, and score them by the ties that they give.

    Give whether that is possible, the ties lacking, who has the least to spare, and the activity among the chosen.
    """
    status, people = tree.status[0], tree.people
    missing = len(tree.chosen) - status.count
    for at in range(tree.ends[status.count]):
        person = people[tree.order[at]]
        person.met = person.urgent = 0
        person.gain = person.score = 0.0
    lacking, urgent, neediest, least_spare, activity = 0, 0, NOBODY, len(people), 0.0
    for at in range(status.count):
        member, need, within_reach = tree.chosen[at], status.degree, 0
        first, end = pairs.offsets[member], pairs.offsets[member + 1]
        for entry in range(first, end):
            if people[pairs.others[entry]].is_chosen:
                need -= pairs.is_tied[entry]
                activity += pairs.activity[entry] / 2
        for entry in range(first, end):
            if _is_candidate(tree, widened(pairs.others[entry])):
                other = people[pairs.others[entry]]
                other.gain += pairs.activity[entry]
                if pairs.is_tied[entry]:
                    other.met += 1
                    other.urgent += need == missing
                    other.score += need > 0
                    within_reach += 1
        status.work += 2 * (end - first)
        if need > min(missing, within_reach):
            return False, 0, NOBODY, 0.0
        lacking, urgent = lacking + max(need, 0), urgent + (need == missing)
        if need > 0 and within_reach - need < least_spare:
            neediest, least_spare = member, within_reach - need
    status.work += 2 * tree.ends[status.count]
    for at in range(tree.ends[status.count] - 1, -1, -1):
        person = people[tree.order[at]]
        if person.urgent < urgent or person.met + missing - 1 < status.degree:
            _drop(tree, widened(tree.order[at]))
    return True, lacking, neediest, activity


@lean_helper
def _survey_fairness(tree: Tree) -> float:
    """Give the excess of the chosen, and score the candidates by how much they lower it.

    A team is fair if its differences sum to at most `allowance` times its total. Those to come add at least 0.
    """
    status, people = tree.status[0], tree.people
    allowance, excess = status.max_gini * len(tree.chosen), 0.0
    for slot in range(status.count):
        amount = people[tree.chosen[slot]].amount
        excess -= allowance * amount
        for earlier in range(slot):
            excess += abs(amount - people[tree.chosen[earlier]].amount)
    for at in range(tree.ends[status.count]):
        person = people[tree.order[at]]
        score = allowance * person.amount
        for slot in range(status.count):
            score -= abs(people[tree.chosen[slot]].amount - person.amount)
        person.score = score
    status.work += status.count * tree.ends[status.count]
    return float(excess)


@lean_helper
def _survey_quota(tree: Tree, quota: int) -> float:
    """Give how many a quota still needs, and score the candidates who count towards it."""
    count, need = tree.status[0].count, tree.quota_needs[quota]
    for slot in range(count):
        need -= tree.people[tree.chosen[slot]].quotas >> quota & 1
    for at in range(tree.ends[count] if need > 0 else 0):
        person = tree.people[tree.order[at]]
        person.score = person.quotas >> quota & 1
    return float(need)


@lean_helper
def _survey_candidates(pairs: Pairs, tree: Tree) -> None:
    """Drop those who cannot get enough ties, and score the others by the most activity that they can bring."""
    status = tree.status[0]
    for at in range(tree.ends[status.count] - 1, -1, -1):
        person, company = tree.order[at], len(tree.chosen) - status.count - 1
        need, promise = status.degree - tree.people[person].met, tree.people[person].gain
        entry = pairs.offsets[person]
        while entry < pairs.offsets[person + 1] and (company > 0 or need > 0):
            if _is_candidate(tree, widened(pairs.others[entry])):
                need -= pairs.is_tied[entry]
                promise += pairs.activity[entry] / 2 if company > 0 else 0.0
                company -= 1
            entry += 1
        status.work += 2 + entry - pairs.offsets[person]
        tree.people[person].score = promise
        if need > 0:
            _drop(tree, widened(person))


@lean_helper
def _most_promising(pairs: Pairs, tree: Tree, neediest: int) -> int:
    """A team is connected, so it takes someone next to the chosen; and if one of them lacks ties, next to that one."""
    count, people, best = tree.status[0].count, tree.people, NOBODY
    first, end = (0, tree.ends[count]) if neediest == NOBODY else (pairs.offsets[neediest], pairs.offsets[neediest + 1])
    for at in range(first, end):
        person = widened(tree.order[at] if neediest == NOBODY else pairs.others[at])
        is_next = (people[person].gain > 0 or not count) if neediest == NOBODY else pairs.is_tied[at]
        if is_next and _is_candidate(tree, person) and (best == NOBODY or people[person].score > people[best].score):
            best = person
    return best


@lean_kernel
def explore(pairs: Pairs, tree: Tree, work: int) -> bool:
    """Go on until `work` is reached or `found` is full. Say whether the whole tree has been searched."""
    status = tree.status[0]
    status.found = 0
    while status.count < status.pinned:  # those who must be in are listed in `chosen` from the start
        if not _choose(pairs, tree, widened(tree.chosen[status.count])):
            return True
    while status.work < work and status.found < len(tree.found):
        person, candidates = NOBODY, tree.ends[status.count]
        if status.count < len(tree.chosen):
            is_possible, lacking, neediest, activity = _survey_chosen(pairs, tree)
            is_possible = is_possible and _can_supply(tree, float(lacking))
            for quota in range(len(tree.quota_needs)):
                need = _survey_quota(tree, quota) if is_possible else 0.0
                if need > 0:
                    is_possible = _can_supply(tree, need)
            if is_possible and (not status.has_amounts or _can_supply(tree, _survey_fairness(tree))):
                _survey_candidates(pairs, tree)
                if _can_supply(tree, status.floor - activity):
                    if tree.ends[status.count] < candidates:  # so the rules may now drop more
                        continue
                    person = _most_promising(pairs, tree, neediest)
        else:
            for slot in range(status.count):
                tree.found[status.found, slot] = tree.chosen[slot]
            status.found += 1
        status.work += 20
        if person != NOBODY:
            _choose(pairs, tree, person)
        elif status.count == status.pinned:
            return True
        else:
            status.count -= 1
            tree.people[tree.chosen[status.count]].is_chosen = False
    return False
