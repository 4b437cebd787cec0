"""Exact active levels: by enumeration where instances are few, and by algebra where they are many."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from functools import cache, partial, reduce
from math import inf

import numpy as np

from ifcs.engine.algebra.formula import Formula, rough_ceiling, tree_walks
from ifcs.engine.algebra.quotients import Shape, can_be_summed, negative_count, quotients
from ifcs.engine.backtrack.listing import LevelCounter
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space.candidates import Counted, Space
from ifcs.engine.space.symmetry import Symmetry
from ifcs.engine.sweep.sweep_plans import layouts, one_pass
from ifcs.engine.sweep.sweeping import sweep
from ifcs.model.control import Control
from ifcs.system.caching import cached_property

# What the steps of the algebra cost, in units of the enumeration's fuel (its work budget).
FUEL_TO_FIND_SHAPES = 10_000  # for each role
FUEL_TO_PLAN_SHAPE = 40_000
FUEL_OF_ALGEBRA_COST = 0.3
FUEL_OF_PLACE = 3  # the least that enumeration spends on each role, for each target
COST_OF_SWEEP_FUEL = 2.0  # in the algebra's units
OVERRUN, LEAST_OVERRUN = 3, 100_000_000  # the algebra is judged again past this many times its estimate, and this cost
SAFE_IN_64_BITS = 1 << 62


class _Beaten(Exception):
    def __init__(self, levels: Array) -> None:
        self.levels = levels


class _Algebra:
    """The algebra for a weighted sum of the levels of some copies of one space. Each step is lazy."""

    def __init__(self, spaces: Mapping[Space, int], control: Control) -> None:
        self._spaces, self._control = spaces, control
        self._spent = self._spent_when_judged = 0

    @cached_property
    def shapes(self) -> Counter[Shape]:
        found = Counter[Shape]()
        for space, times in self._spaces.items():
            found.update({shape: times * weight for shape, weight in quotients(space, self._control).items()})
        return found

    @cached_property
    def formula(self) -> Formula:
        return Formula(next(iter(self._spaces)), self.shapes, self._control)

    @property
    def cost(self) -> float:
        """The estimate. Once the count has outlasted that, its rest is taken to cost as much as has been spent."""
        return max(self.formula.cost, self._spent_when_judged)

    def beats_sweep(self, fuel: float) -> bool:
        return self.cost < COST_OF_SWEEP_FUEL * fuel

    def levels(self, rival: Callable[[], Array | None]) -> Array:
        """Count, unless `rival` does. It may try first, and again whenever the count far outlasts its estimate."""

        def spend(fuel: int) -> None:
            self._spent += fuel
            if self._spent > max(OVERRUN * self.cost, LEAST_OVERRUN):
                self._spent_when_judged = self._spent
                if (levels := rival()) is not None:
                    raise _Beaten(levels)

        if (levels := rival()) is not None:
            return levels
        most = sum(times * rough_ceiling(space) for space, times in self._spaces.items())
        if most >= SAFE_IN_64_BITS:
            most = sum(times * float(tree_walks(space).max()) for space, times in self._spaces.items())
        try:
            return self.formula.levels(most, spend)
        except _Beaten as beaten:
            return beaten.levels


def count_levels(space: Space, control: Control, sweep_fuel: float = 0) -> Array:
    """The level of every vertex of the target type: int64, or Python integers where those are too small.

    `sweep_fuel` is what an earlier trial projected for a sweep, which may spare another. If infinite, none is made.
    """
    algebra = _Algebra({space: 1}, control)
    return algebra.levels(partial(_listed_if_quicker, space, control, algebra, sweep_fuel))


def count_in_roles(space: Space, roles: Collection[str], control: Control) -> Array:
    """Count the instances in which each vertex plays one of `roles`, which have one type.

    Roles of one orbit are counted once, and the algebra counts all roles in one formula, since they share most bags.
    """
    orbits = {} if space.motif.forbidden or space.tests else Symmetry.of(space).orbits
    leaders = Counter(orbits.get(role, (role,))[0] for role in roles)
    spaces = {space.copy(role): times for role, times in leaders.items()}
    algebra = _Algebra(spaces, control)

    def listed() -> Array | None:
        found: list[Array] = []
        for each, times in spaces.items():
            if (levels := _listed_if_quicker(each, control, algebra)) is None:
                return None
            is_safe = int(levels.max(initial=0)) * len(roles) < SAFE_IN_64_BITS
            found.append(times * (levels if is_safe else levels.astype(object)))
        return reduce(np.add, found)

    return algebra.levels(listed)


def _listed_if_quicker(space: Space, control: Control, algebra: _Algebra, sweep_fuel: float = 0) -> Array | None:
    is_worth_a_trial = not sweep_fuel or (sweep_fuel < inf and not algebra.beats_sweep(sweep_fuel))
    if is_worth_a_trial and (found := swept(space, control, algebra.beats_sweep)):
        return found.levels
    return _enumerated_if_quicker(space, control, algebra)


def _enumerated_if_quicker(space: Space, control: Control, algebra: _Algebra) -> Array | None:
    """Before each step of the algebra, enumeration may try to finish for the cost of that step."""
    motif = space.motif
    least_fuel = FUEL_OF_PLACE * len(motif.types) * space.size(motif.target_type)
    walks = cache(partial(tree_walks, space))
    counter: LevelCounter | None = None

    def enumerated_within(fuel: float) -> bool:
        nonlocal counter
        # A tree has nearly as many instances as homomorphisms. With a cycle, a spanning tree's count says little.
        if not space.has_cycle and (least_fuel > fuel or walks().sum() > fuel):
            return False
        counter = counter or LevelCounter(space, control)
        return counter.finish_within(fuel)

    price_of_shapes = FUEL_TO_FIND_SHAPES * len(motif.types) * 2.0 ** min(negative_count(space), 100)
    is_done = (
        enumerated_within(price_of_shapes if can_be_summed(space) else inf)
        or enumerated_within(FUEL_TO_PLAN_SHAPE * len(algebra.shapes))
        or enumerated_within(FUEL_OF_ALGEBRA_COST * algebra.cost)
    )
    return counter.levels if counter and is_done else None


def count_by_enumeration(space: Space, control: Control) -> Array:
    """Count the levels by enumerating every instance, however long that takes."""
    counter = LevelCounter(space, control)
    counter.finish_within(inf)
    return counter.levels


def swept(space: Space, control: Control, is_beaten: Callable[[float], bool]) -> Counted | None:
    """Sweep the motif, unless it does not suit that or the sweep gives way. See `sweep` for `is_beaten`."""
    if space.motif.forbidden or space.tests:
        return None
    if not space.has_cycle:
        return _swept_in_one_pass(space, control)
    if (symmetry := Symmetry.of(space)).is_trivial:
        return None
    return sweep(layouts(space, symmetry), control, is_beaten)


def _swept_in_one_pass(space: Space, control: Control) -> Counted | None:
    """Sweep a star whose target's peers are its twins, so that no deletion forces a second pass. Else return None."""
    motif = space.motif
    middle = max(motif.order, key=lambda role: len(motif.links[role]))
    if len(motif.links[middle]) < len(motif.types) - 1 or (motif.peers and motif.types[middle] == motif.target_type):
        return None
    symmetry = Symmetry.of(space)
    if not set(motif.peers) <= set(symmetry.twins[motif.target]) or not (layout := one_pass(space, symmetry, middle)):
        return None
    return sweep([layout], control, lambda _: False)
