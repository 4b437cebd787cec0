"""Swap people between the seats of their teams, by the Metropolis rule.

A swap changes two teams' means and the pairs of two people, so it is scored without a recount: in time that grows
with the number of teams and with the two people's ties. A swap that is refused is made again, which undoes it.
"""

from typing import NamedTuple

from ifcs.engine.runtime.kernel import Array, Kernel

EMPTY = -1
TIE, APART, TOGETHER = range(3)
BROKEN, ALONE, PAIRS, SPREAD, TOTAL = range(5)  # the places in `scores`
EXCESS, GINI = SPREAD, TOTAL  # in `weights`, the Gini above the limit and the Gini itself take these two
SLACK = 1e-12  # a Gini that is lower by less is rounding


class People(NamedTuple):
    amounts: Array
    has_amount: Array
    features: Array  # (people, features): whether each counts towards a team's size, and towards each quota
    least: Array  # of each feature in a team
    most: Array
    offsets: Array  # each person's run of `others` and `kinds`
    others: Array
    kinds: Array
    has_ties: Array
    block_starts: Array  # each person's run of `blocks`: those who must be together, and so move together
    block_ends: Array
    blocks: Array


class Seats(NamedTuple):
    seats: Array  # (teams, seats), each a person or EMPTY
    team: Array  # of each person
    seat: Array
    ties_inside: Array
    sums: Array  # of each team
    counts: Array
    means: Array
    tallies: Array  # (teams, features)
    scores: Array  # SPREAD adds up the differences of all pairs of means, and TOTAL the means


@Kernel
def anneal(
    people: People, now: Seats, weights: Array, limit: float, draws: Array, log: Array, best: Array, best_team: Array
) -> None:
    """Try a move for each row of `draws`: four uniform numbers, and an exponential one.

    `best` holds the lowest key so far: broken limits, the Gini or else `limit`, the lonely, the pairs, and the Gini.
    A negative weight seeks more pairs.
    """
    seats, team, seat, inside, sums, counts, means, tallies, scores = now
    amounts, has_amount, features, least, most, offsets, others, kinds, has_ties, starts, ends, blocks = people
    team_count, width = seats.shape
    for move in range(len(draws)):
        first, goal = int(draws[move, 0] * len(team)), int(draws[move, 1] * team_count)
        degree = offsets[first + 1] - offsets[first]
        if weights[PAIRS] < 0 and degree and draws[move, 2] < 0.5:  # a random team seldom holds a partner
            goal = team[others[offsets[first] + int(draws[move, 1] * degree)]]
        steps = ends[first] - starts[first]
        if goal == team[first] and steps == 1:
            continue
        is_double = steps == 1 and width > 3 and draws[move, 2] > 0.5  # two for two makes finer changes of a sum
        steps, home, next_seat = steps + is_double, team[first], (seat[first] + 1) % width
        broken, alone, pairs, spread, total = scores[0], scores[1], scores[2], scores[3], scores[4]
        before = gini = spread / (team_count * total) if total > SLACK else 0.0
        is_kept = False
        for turn in range(2 * steps):
            is_undoing = turn >= steps
            step = 2 * steps - 1 - turn if is_undoing else turn
            if not is_undoing:
                if is_double and step:
                    log[step, 0], log[step, 1] = home, next_seat
                else:
                    mover = blocks[starts[first] + step]
                    log[step, 0], log[step, 1] = team[mover], seat[mover]
                log[step, 2], log[step, 3] = goal, (int(draws[move, 3] * width) + step) % width
            one, one_seat, other, other_seat = log[step, 0], log[step, 1], log[step, 2], log[step, 3]
            seats[one, one_seat], seats[other, other_seat] = seats[other, other_seat], seats[one, one_seat]
            for old, new, place in ((one, other, other_seat), (other, one, one_seat)):
                person = seats[new, place]
                if person == EMPTY:
                    continue
                team[person], seat[person] = new, place
                for side, sign in ((old, -1), (new, 1)):
                    sums[side] += sign * amounts[person]
                    counts[side] += sign * has_amount[person]
                    for feature in range(len(least)):
                        was = tallies[side, feature]
                        tallies[side, feature] = tally = was + sign * features[person, feature]
                        broken += max(least[feature] - tally, tally - most[feature], 0)
                        broken -= max(least[feature] - was, was - most[feature], 0)
                alone -= has_ties[person] * (inside[person] == 0)
                for at in range(offsets[person], offsets[person + 1]):
                    partner = others[at]
                    change = int(team[partner] == new) - int(team[partner] == old)
                    if change and kinds[at] == TIE:
                        alone += int(inside[partner] + change == 0) - int(inside[partner] == 0)
                        inside[partner] += change
                        inside[person] += change
                        pairs += change
                    elif change:
                        broken += change if kinds[at] == APART else -change
                alone += has_ties[person] * (inside[person] == 0)
            for side in (one, other):
                was, mean = means[side], sums[side] / counts[side] if counts[side] else 0.0
                for each in range(0 if is_undoing else team_count):
                    spread += abs(mean - means[each]) - abs(was - means[each])
                spread, total, means[side] = spread - abs(mean - was), total + mean - was, mean
            if turn == steps - 1:
                gini = spread / (team_count * total) if total > SLACK else 0.0
                cost = weights[BROKEN] * (broken - scores[BROKEN]) + weights[ALONE] * (alone - scores[ALONE])
                cost += weights[PAIRS] * (pairs - scores[PAIRS]) + weights[GINI] * (gini - before)
                cost += weights[EXCESS] * (max(gini, limit) - max(before, limit))
                if cost <= draws[move, 4]:
                    is_kept = True
                    break
        if not is_kept:
            continue
        scores[0], scores[1], scores[2], scores[3], scores[4] = broken, alone, pairs, spread, total
        wanted = 1.0 if weights[PAIRS] > 0 else -1.0 if weights[PAIRS] < 0 else 0.0
        key = (broken, max(gini, limit), alone if weights[ALONE] else 0.0, wanted * pairs, gini)
        for at in range(5):
            gain = best[at] - key[at]
            if gain > SLACK:
                best[0], best[1], best[2], best[3], best[4] = key
                for person in range(len(team)):
                    best_team[person] = team[person]
            if abs(gain) > SLACK:
                break
