"""The levels of a motif as one formula: a signed sum of products of the counts of bags, computed exactly."""

from collections import Counter
from collections.abc import Callable, Mapping
from math import isqrt, prod

import numpy as np

from ifcs.engine.algebra.bags import Bag, Bags, Weight
from ifcs.engine.algebra.evaluation import Evaluator
from ifcs.engine.algebra.matrices import Moments
from ifcs.engine.algebra.planning import BagPlan, Planner
from ifcs.engine.algebra.quotients import Shape, quotients
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space.candidates import Space
from ifcs.model.control import Control
from ifcs.model.stats import Route

COST_OF_CALL = 20_000
COST_WORTH_SHORTCUTS, COST_OF_SHORTCUT = 10_000_000, 50  # the latter for each walk
SHARE_RISKED_ON_SHORTCUTS = 0.3  # of the cost without them, since they are built before they are judged
MOST_WALKS_OF_SHORTCUT = 8_000_000
FIRST_MODULUS = 1 << 63


def count_by_algebra(space: Space, control: Control) -> Array:
    """Count the level of every target by algebra alone, even where enumeration would be quicker."""
    return Formula(space, quotients(space, control), control).levels(float(tree_walks(space).max()))


class Formula:
    """The levels as a signed sum of terms, and the planned bags that each term is the first to need."""

    def __init__(self, space: Space, shapes: Mapping[Shape, int], control: Control) -> None:
        self._control, self._length = control, space.size(space.motif.target_type)
        moments = Moments()
        bags, self._planner = Bags(space, moments), Planner(moments)
        self._made = bags.made
        weights = {shape: bags.weight_of_root(shape) for shape in control.quiet().each(shapes)}
        # Large bags go first, since small ones can use their indexes but would not pay for them.
        for bag in sorted(self._bags_of(*weights.values()), key=lambda bag: -len(bag.edges)):
            self._sketched_cost(bag)
        terms, counted = Counter[Weight](), dict[Bag, None]()
        self._steps: list[Bag | Weight] = []  # a bag to count, or a term to add

        def cost(weight: Weight) -> float:
            return sum(self._sketched_cost(bag) for bag in self._bags_of(weight) if bag not in counted)

        for shape, weight in weights.items():
            if (before := cost(weight)) > COST_WORTH_SHORTCUTS:
                most_walks = min(SHARE_RISKED_ON_SHORTCUTS * before / COST_OF_SHORTCUT, MOST_WALKS_OF_SHORTCUT)
                weight = min(weight, bags.weight_of_root(shape, most_walks), key=cost)
            terms[weight] += shapes[shape]
            counted |= dict.fromkeys(self._bags_of(weight))
        self._terms = {weight: times for weight, times in terms.items() if times}
        self._plans: dict[Bag, BagPlan | None] = {}
        for weight in self._terms:
            for bag in self._bags_of(weight):
                if bag not in self._plans:
                    control.checkpoint()
                    self._plans[bag] = self._planner.plan(bag) if len(bag.edges) > 2 else None
                    self._steps.append(bag)
            self._steps.append(weight)
        self.cost = sum(map(self._cost, self._steps))

    def levels(self, most: float, spend: Callable[[int], None] = lambda _: None) -> Array:
        """Compute modulo 2^63, then modulo as many primes as it takes to pin down a level of up to `most`.

        `spend` is told of the fuel as it is used, and may raise to end the count.
        """
        self._control.stats.route = Route.ALGEBRA
        most *= 1.001  # it was summed in floating point
        primes, reach = list[int](), FIRST_MODULUS
        while reach <= most:
            primes.append(_prime_below(primes[-1] if primes else 1 << 31))
            reach *= primes[-1]
        levels = (self._residues(0, 0, 1 + len(primes), spend) & np.uint64(FIRST_MODULUS - 1)).astype(np.int64)
        levels, reach = levels.astype(object) if primes else levels, FIRST_MODULUS
        for done, prime in enumerate(primes, start=1):  # the Chinese remainder theorem, a prime at a time
            residues = self._residues(prime, done, 1 + len(primes), spend).astype(object)
            levels += (residues - levels) * pow(reach, -1, prime) % prime * reach
            reach *= prime
        return levels

    def _bags_of(self, *weights: Weight) -> list[Bag]:
        """List the bags that these counts need, each after those that weigh it."""
        serials = list({each.serial: None for weight in weights for each in weight})
        for serial in serials:
            serials += self._made[serial].inputs.difference(serials)
        return [bag for serial in sorted(serials) if isinstance(bag := self._made[serial], Bag)]

    def _sketched_cost(self, bag: Bag) -> float:
        self._control.checkpoint()
        return COST_OF_CALL + (self._planner.sketch(bag).cost if len(bag.edges) > 2 else bag.edges[0][1].pattern.size)

    def _cost(self, step: Bag | Weight) -> float:
        return self._sketched_cost(step) if isinstance(step, Bag) else COST_OF_CALL + self._length * len(step)

    def _residues(self, modulus: int, passes_done: int, passes: int, spend: Callable[[int], None]) -> Array:
        evaluator, spent = Evaluator(self._made, self._planner, modulus, self._control, spend), passes_done * self.cost
        inputs = [step.inputs if isinstance(step, Bag) else {each.serial for each in step} for step in self._steps]
        uses, total = Counter(serial for each in inputs for serial in each), np.zeros(self._length, dtype=np.uint64)
        for step, used in zip(self._steps, inputs, strict=True):
            self._control.advance(int(1000 * spent / (passes * self.cost)), 1000)
            spent += self._cost(step)
            if isinstance(step, Bag):
                evaluator.count(step, self._plans[step])
            else:
                product = evaluator.weight(step)
                assert product is not None  # the root has a neighbour, so some bag weighs it
                total += product * np.uint64(self._terms[step] % (modulus or FIRST_MODULUS))
                evaluator.reduced(total)
            uses.subtract(used)
            evaluator.forget(serial for serial in used if not uses[serial])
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
