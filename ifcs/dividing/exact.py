"""What can be proved of a division: by trying every one, by a bound, or by showing that the limits clash."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, count
from math import comb, factorial, gcd, inf, lcm, prod
from operator import mul

import numpy as np

from ifcs.dividing.task import Key, Rule, Task
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.model.fairness import gini

MOST_TRIED = 130_000  # divisions, as of 15 people into three teams
MOST_PEOPLE_TRIED = 24
SECONDS_FOR_LIMITS = 10
_INFEASIBLE = 2  # the status that scipy's milp gives

Team = tuple[int, ...]


def is_small(task: Task) -> bool:
    if len(task.amounts) > MOST_PEOPLE_TRIED:
        return False
    repeats = prod(map(factorial, [*task.sizes, *Counter(task.sizes).values()]))
    return factorial(len(task.amounts)) // repeats <= MOST_TRIED


def best_of_all(task: Task, control: Control) -> IntArray | None:
    """Try every division. None if none meets the limits."""
    unit = lcm(*range(1, task.sizes[0] + 1)) * lcm(*(each.denominator for each in task.amounts if each))

    @cache
    def figures(team: Team) -> tuple[int, int, int] | None:
        """Its mean as a whole number of units, its pairs and its lonely; or None if it breaks a limit."""
        control.checkpoint()
        if not all(rule.holds(int(rule.people[list(team)].sum())) for rule in task.rules):
            return None
        score = task.score(team)
        return int(score.mean * unit), score.pairs, len(score.alone)

    def divisions(left: Team, sizes: list[int]) -> Iterator[tuple[Team, ...]]:
        """Whoever comes first is in the next team, so that no division comes twice."""
        if not left:
            yield ()
        for size in set(sizes):
            rest = [*sizes[: sizes.index(size)], *sizes[sizes.index(size) + 1 :]]
            for others in combinations(left[1:], size - 1):
                if figures(team := (left[0], *others)):
                    for more in divisions(tuple(each for each in left[1:] if each not in others), rest):
                        yield team, *more

    best, lowest, bar = None, None, inf
    for teams in divisions(tuple(range(len(task.amounts))), task.sizes):
        means, pairs, alone = zip(*filter(None, map(figures, teams)), strict=True)
        spread, total = sum(map(mul, range(1 - len(means), len(means), 2), sorted(means))), len(means) * sum(means) or 1
        if spread / total <= bar:  # rounding keeps the order, and spares most of the fractions
            key = task.key(Fraction(spread, total), sum(pairs), sum(alone))
            if lowest is None or key < lowest:
                best, lowest, bar = teams, key, float(key[0])
    if best is None:
        return None
    division = np.empty(len(task.amounts), dtype=np.int64)
    for number, team in enumerate(best):
        division[list(team)] = number
    return division


def lowest_key(task: Task) -> Key:
    """No division has a lower one."""
    most_pairs = 0 if task.pairs is None else min(len(task.pairs), sum(comb(size, 2) for size in task.sizes))
    return task.key(lowest_gini(task), most_pairs if task.ties == "most" else 0, 0)


def step_of(amounts: Sequence[int | Fraction]) -> Fraction:
    """The largest number of which every difference of two amounts is a multiple."""
    unit = lcm(*(each.denominator for each in amounts))
    return Fraction(gcd(*(int((each - amounts[0]) * unit) for each in amounts)), unit)


def lowest_gini(task: Task) -> Fraction:
    """Sums move in whole steps, so the total fixes how equal the means can be.

    Teams of one size are most equal where their sums differ by one step at most. That leaves the share of the larger
    teams to choose, and it is tried outwards from the fair one until even equal sums would do worse.
    """
    amounts = [each for each in task.amounts if each is not None]
    if len(amounts) < len(task.amounts) or not (step := step_of(amounts)):
        return Fraction(0)
    floor, classes = min(amounts), Counter(task.sizes).items()
    steps = int((sum(amounts) - floor * len(amounts)) / step)

    def score(shares: Sequence[int], is_whole: bool) -> Fraction:
        means = []
        for (size, teams), share in zip(classes, shares, strict=True):
            sums = [(share + at) // teams for at in range(teams)] if is_whole else [Fraction(share, teams)] * teams
            means += [floor + step * each / size for each in sums]
        return gini(means)

    if len(classes) == 1:
        return score([steps], is_whole=True)
    fair, best = steps * task.sizes[0] * task.sizes.count(task.sizes[0]) // len(amounts), Fraction(1)
    for shares in (count(fair, -1), count(fair + 1)):
        for share in shares:
            if not 0 <= share <= steps or score([share, steps - share], is_whole=False) >= best:
                break
            best = min(best, score([share, steps - share], is_whole=True))
    return best


def any_allowed(task: Task, control: Control) -> IntArray | bool:
    """Find a division that meets the limits, by integer programming. False if there is none, True if it cannot tell.

    People whom no limit tells apart share a variable for each team, as do those who are kept together.
    """
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    control.checkpoint()
    counted = [rule for rule in task.rules if rule.kind != "together"]
    features = np.array([np.ones(len(task.amounts)), *(rule.people for rule in counted)], dtype=np.int64).T
    kinds: dict[tuple[int, ...], list[list[int]]] = {}
    for block in blocks_of(task):
        kinds.setdefault(tuple(features[block].sum(axis=0).tolist()), []).append(block)
    teams, supply = task.team_count, [len(each) for each in kinds.values()]
    least = [[size, *(rule.least for rule in counted)] for size in task.sizes]
    most = [[size, *(rule.most for rule in counted)] for size in task.sizes]
    constraints = [
        LinearConstraint(sparse.kron(sparse.eye(teams), np.array(list(kinds)).T), np.ravel(least), np.ravel(most)),
        LinearConstraint(sparse.kron(np.ones((1, teams)), sparse.eye(len(kinds))), supply, supply),
    ]
    ones, options = np.ones(teams * len(kinds)), {"time_limit": SECONDS_FOR_LIMITS}
    found = milp(0 * ones, constraints=constraints, integrality=ones, bounds=Bounds(0), options=options)
    if found.x is None:
        return bool(found.status != _INFEASIBLE)
    division = np.empty(len(task.amounts), dtype=np.int64)
    for blocks, taken in zip(kinds.values(), np.rint(found.x).astype(int).reshape(teams, -1).T, strict=True):
        for block, team in zip(blocks, np.repeat(np.arange(teams), taken), strict=True):
            division[block] = team
    return division


def clashing(task: Task, control: Control) -> list[Rule]:
    """Of limits that cannot all hold, keep only those without which the others could."""
    kept = list(task.rules)
    for rule in task.rules:
        others = [each for each in kept if each is not rule]
        if any_allowed(replace(task, rules=others), control) is False:
            kept = others
    return kept


def blocks_of(task: Task) -> list[list[int]]:
    """Each is of people who must be in one team, or of one person."""
    block = np.arange(len(task.amounts))
    for rule in task.rules:
        if rule.kind == "together" and rule.people.any():
            block[np.isin(block, block[rule.people])] = block[rule.people].min()
    return [np.flatnonzero(block == each).tolist() for each in np.unique(block)]
