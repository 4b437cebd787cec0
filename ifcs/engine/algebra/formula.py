"""The levels of a motif as one formula: a signed sum of matrix expressions, computed exactly."""

from collections import Counter
from collections.abc import Mapping
from math import isqrt, prod

import numpy as np

from ifcs.engine.algebra.estimates import Estimator
from ifcs.engine.algebra.evaluation import Evaluator
from ifcs.engine.algebra.expressions import Algebra, Weight
from ifcs.engine.algebra.pairing import Pairing
from ifcs.engine.algebra.planning import Planner
from ifcs.engine.algebra.quotients import Shape, quotients
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.warm_up import ALGEBRA
from ifcs.engine.space.candidates import Space
from ifcs.model.control import Control
from ifcs.model.stats import Route

MOST_STORED_ENTRIES = 25_000_000  # of one matrix, at 12 bytes each


def count_by_algebra(
    space: Space, control: Control, joins_only: bool = False, most_entries: float = MOST_STORED_ENTRIES
) -> Array:
    """Count the level of every target by algebra alone, even where enumeration would be quicker."""
    formula = Formula(space, quotients(space, control), control, most_entries, joins_only)
    return formula.levels(float(tree_walks(space).max()))


class Formula:
    """The levels as a signed sum of planned expressions."""

    def __init__(
        self, space: Space, shapes: Mapping[Shape, int], control: Control, most_entries: float, joins_only: bool = False
    ) -> None:
        self._control = control
        self._length = space.size(space.motif.target_type)
        self._estimator = Estimator(Algebra(), most_entries)
        # A third of the limit, since pair matrices are stored with their transposes and are never freed.
        planner = Planner(space, self._estimator, Pairing(self._estimator.algebra, control, most_entries / 3))
        self._terms: Counter[Weight] = Counter()
        self._costs: dict[Weight, float] = {}
        for shape, times in shapes.items():
            control.checkpoint()
            weight, self._costs[weight] = planner.plan(shape, joins_only)
            self._terms[weight] += times
        self.cost = sum(self._costs.values())

    def levels(self, most: float) -> Array:
        """Compute modulo 2^64, then modulo as many primes as it takes to pin down a level of up to `most`."""
        ALGEBRA.wait(self._control)
        self._control.stats.route = Route.ALGEBRA
        most *= 1.001  # it was summed in floating point
        moduli, reach = [0], 1 << 64
        while reach <= most:
            moduli.append(_prime_below(moduli[-1] or 1 << 31))
            reach *= moduli[-1]
        levels = self._residues(0, 0, len(moduli))
        if most < 1 << 63:
            return levels.astype(np.int64)
        levels, reach = levels.astype(object), 1 << 64
        for done, prime in enumerate(moduli[1:], start=1):  # the Chinese remainder theorem, a prime at a time
            residues = self._residues(prime, done, len(moduli)).astype(object)
            levels += (residues - levels) * pow(reach, -1, prime) % prime * reach
            reach *= prime
        return levels

    def _residues(self, modulus: int, passes_done: int, passes: int) -> Array:
        evaluator = Evaluator(self._estimator, modulus, self._control)
        total, scratch = np.zeros(self._length, dtype=np.uint64), np.empty(self._length, dtype=np.uint64)
        spent = passes_done * self.cost
        terms = [weight for weight, times in self._terms.items() if times]
        for weight, done_with in zip(terms, self._estimator.algebra.last_uses(terms), strict=True):
            self._control.advance(int(1000 * spent / (passes * self.cost or 1)), 1000)
            spent += self._costs[weight]
            evaluator.add_to(total, weight, self._terms[weight], scratch)
            evaluator.forget(done_with)
        return total


def tree_walks(space: Space) -> Array:
    """Count each target's homomorphisms of a spanning tree of the motif, which bound its level from above."""
    walks = {role: allowed.astype(np.float64) for role, allowed in space.allowed.items()}
    for parent, role in _tree_edges(space):
        walks[parent] *= space.between(parent, role).gather(walks[role])
    return walks[space.motif.order[0]]


def rough_ceiling(space: Space) -> float:
    """Return a quick upper bound on every level: the product of the longest rows along a spanning tree."""
    return prod(float(space.between(*edge).row_sizes.max(initial=0)) for edge in _tree_edges(space))


def _tree_edges(space: Space) -> list[tuple[str, str]]:
    """List a spanning tree's edges as (parent, child), each after all the edges below it."""
    order, links = space.motif.order, space.motif.links
    return [(next(other for other in order if other in links[role]), role) for role in reversed(order[1:])]


def _prime_below(limit: int) -> int:
    divisors = np.arange(2, isqrt(limit) + 1)
    return next(number for number in range(limit - 1, 2, -1) if (number % divisors).all())
