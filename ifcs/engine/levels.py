"""Exact active levels: by enumeration where instances are few, and by algebra where they are many."""

from collections import Counter
from collections.abc import Mapping
from functools import cache, partial
from math import inf, isqrt, prod

import numpy as np

from ifcs.engine.algebra.estimates import Estimator
from ifcs.engine.algebra.evaluation import Evaluator
from ifcs.engine.algebra.expressions import Algebra, Weight
from ifcs.engine.algebra.pairing import Pairing
from ifcs.engine.algebra.planning import Planner
from ifcs.engine.algebra.quotients import Shape, can_be_summed, negative_count, quotients
from ifcs.engine.backtrack.listing import LevelCounter
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.warm_up import ALGEBRA, SWEEP, WALKS
from ifcs.engine.scoring import Counted
from ifcs.engine.space.candidates import Space
from ifcs.engine.space.symmetry import Symmetry
from ifcs.engine.sweep.sweep_plans import layouts, one_pass
from ifcs.engine.sweep.sweeping import sweep
from ifcs.model.control import Control

MOST_STORED_ENTRIES = 25_000_000  # of one matrix, at 12 bytes each

# What the steps of the algebra cost, in the enumeration's fuel.
FUEL_TO_FIND_SHAPES = 10_000  # for each role
FUEL_TO_PLAN_SHAPE = 40_000
FUEL_OF_MULTIPLY_ADD = 0.3
FUEL_OF_PLACE = 3  # the least that enumeration spends on each role, for each target
SWEEP_FUEL_OF_MULTIPLY_ADD = 3.0  # generous, since a sweep also saves the search for witnesses


def count_levels(space: Space, control: Control) -> Array:
    """The level of every vertex of the target type: int64, or Python integers where those are too small."""
    swept = swept_if_quicker(space, control)
    return count_without_sweep(space, control) if swept is None else swept.levels


def count_without_sweep(space: Space, control: Control) -> Array:
    """Before each step of the algebra, enumeration may try to finish for the price of that step."""
    motif = space.motif
    WALKS.wait(control)
    is_tree = not space.has_cycle
    walks = cache(partial(_tree_walks, space))
    counter: LevelCounter | None = None

    def enumerated_within(fuel: float) -> bool:
        nonlocal counter
        # A tree has nearly as many instances as walks. With a cycle, they say little.
        if is_tree and (
            FUEL_OF_PLACE * len(motif.types) * space.size(motif.target_type) > fuel or walks().sum() > fuel
        ):
            return False
        counter = counter or LevelCounter(space, control)
        return counter.finish_within(fuel)

    price_of_shapes = FUEL_TO_FIND_SHAPES * len(motif.types) * 2.0 ** min(negative_count(space), 100)
    if not enumerated_within(price_of_shapes if can_be_summed(space) else inf):
        shapes = quotients(space, control)
        if not enumerated_within(FUEL_TO_PLAN_SHAPE * len(shapes)):
            formula = Formula(space, shapes, control, MOST_STORED_ENTRIES)
            if not enumerated_within(FUEL_OF_MULTIPLY_ADD * formula.cost):
                return formula.levels(most if (most := _rough_ceiling(space)) < 1 << 62 else float(walks().max()))
    assert counter is not None
    return counter.levels


def swept_if_quicker(space: Space, control: Control) -> Counted | None:
    if space.motif.forbidden or space.tests:
        return None
    if not space.has_cycle:
        return _swept_in_one_pass(space, control)
    if (symmetry := Symmetry.of(space)).is_trivial:
        return None
    SWEEP.wait(control)

    @cache
    def rival_fuel() -> float:
        return SWEEP_FUEL_OF_MULTIPLY_ADD * Formula(space, quotients(space, control), control, MOST_STORED_ENTRIES).cost

    return sweep(layouts(space, symmetry), control, rival_fuel)


def _swept_in_one_pass(space: Space, control: Control) -> Counted | None:
    """Only if the target's peers are its twins, since then no deletion calls for a second."""
    motif = space.motif
    middle = max(motif.order, key=lambda role: len(motif.links[role]))
    if len(motif.links[middle]) < len(motif.types) - 1 or (motif.peers and motif.types[middle] == motif.target_type):
        return None
    symmetry = Symmetry.of(space)
    if not set(motif.peers) <= set(symmetry.twins[motif.target]) or not (layout := one_pass(space, symmetry, middle)):
        return None
    SWEEP.wait(control)
    return sweep([layout], control, lambda: inf)


def count_by_algebra(
    space: Space, control: Control, joins_only: bool = False, most_entries: float = MOST_STORED_ENTRIES
) -> Array:
    """The same levels, with enumeration ruled out."""
    formula = Formula(space, quotients(space, control), control, most_entries, joins_only)
    return formula.levels(float(_tree_walks(space).max()))


class Formula:
    """The levels as a signed sum of planned expressions."""

    def __init__(
        self, space: Space, shapes: Mapping[Shape, int], control: Control, most_entries: float, joins_only: bool = False
    ) -> None:
        self._control = control
        self._length = space.size(space.motif.target_type)
        self._estimator = Estimator(Algebra(), most_entries)
        # Pairs are stored both ways round, and are never forgotten.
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


def _tree_walks(space: Space) -> Array:
    """For each target, the homomorphisms of a spanning tree of the motif: a ceiling on its level."""
    walks = {role: allowed.astype(np.float64) for role, allowed in space.allowed.items()}
    for parent, role in _tree_edges(space):
        walks[parent] *= space.between(parent, role).gather(walks[role])
    return walks[space.motif.order[0]]


def _rough_ceiling(space: Space) -> float:
    """On those walks, as if each step met the longest row."""
    return prod(float(space.between(*edge).row_sizes.max(initial=0)) for edge in _tree_edges(space))


def _tree_edges(space: Space) -> list[tuple[str, str]]:
    """From parent to child, the deepest first."""
    order, links = space.motif.order, space.motif.links
    return [(next(other for other in order if other in links[role]), role) for role in reversed(order[1:])]


def _prime_below(limit: int) -> int:
    divisors = np.arange(2, isqrt(limit) + 1)
    return next(number for number in range(limit - 1, 2, -1) if (number % divisors).all())
