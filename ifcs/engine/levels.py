"""Exact active levels: by enumeration where instances are few, and by algebra where they are many."""

from collections.abc import Callable, Sized
from functools import cache, partial
from math import inf

from ifcs.engine.algebra.formula import Formula, rough_ceiling, tree_walks
from ifcs.engine.algebra.quotients import can_be_summed, negative_count, quotients
from ifcs.engine.backtrack.listing import LevelCounter
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.warm_up import SWEEP, WALKS
from ifcs.engine.space.candidates import Space
from ifcs.engine.space.counted import Counted
from ifcs.engine.space.symmetry import Symmetry
from ifcs.engine.sweep.sweep_plans import layouts, one_pass
from ifcs.engine.sweep.sweeping import sweep
from ifcs.model.control import Control

# What the steps of the algebra cost, in units of the enumeration's fuel (its work budget).
FUEL_TO_FIND_SHAPES = 10_000  # for each role
FUEL_TO_PLAN_SHAPE = 40_000
FUEL_OF_MULTIPLY_ADD = 0.3
FUEL_OF_PLACE = 3  # the least that enumeration spends on each role, for each target
COST_OF_SWEEP_FUEL = 1.0  # in the algebra's units


def count_levels(space: Space, control: Control, sweep_fuel: float = 0) -> Array:
    """The level of every vertex of the target type: int64, or Python integers where those are too small.

    `sweep_fuel` is what an earlier trial projected for a sweep, which may spare another. If infinite, none is made.
    """
    shapes = cache(partial(quotients, space, control))
    formula = cache(lambda: Formula(space, shapes(), control))

    def is_beaten(fuel: float) -> bool:
        return formula().cost < COST_OF_SWEEP_FUEL * fuel

    is_worth_a_trial = not sweep_fuel or (sweep_fuel < inf and not is_beaten(sweep_fuel))
    if is_worth_a_trial and (found := swept(space, control, is_beaten)):
        return found.levels
    if (levels := _enumerated_if_quicker(space, control, shapes, formula)) is not None:
        return levels
    return formula().levels(most if (most := rough_ceiling(space)) < 1 << 62 else float(tree_walks(space).max()))


def _enumerated_if_quicker(
    space: Space, control: Control, shapes: Callable[[], Sized], formula: Callable[[], Formula]
) -> Array | None:
    """Before each step of the algebra, enumeration may try to finish for the cost of that step."""
    motif = space.motif
    WALKS.wait(control)
    is_tree = not space.has_cycle
    walks = cache(partial(tree_walks, space))
    counter: LevelCounter | None = None

    def enumerated_within(fuel: float) -> bool:
        nonlocal counter
        # A tree has nearly as many instances as homomorphisms. With a cycle, a spanning tree's count says little.
        if is_tree and (
            FUEL_OF_PLACE * len(motif.types) * space.size(motif.target_type) > fuel or walks().sum() > fuel
        ):
            return False
        counter = counter or LevelCounter(space, control)
        return counter.finish_within(fuel)

    price_of_shapes = FUEL_TO_FIND_SHAPES * len(motif.types) * 2.0 ** min(negative_count(space), 100)
    is_done = (
        enumerated_within(price_of_shapes if can_be_summed(space) else inf)
        or enumerated_within(FUEL_TO_PLAN_SHAPE * len(shapes()))
        or enumerated_within(FUEL_OF_MULTIPLY_ADD * formula().cost)
    )
    return counter.levels if counter and is_done else None


def count_by_enumeration(space: Space, control: Control) -> Array:
    """Count the levels by enumerating every instance, however long that takes."""
    WALKS.wait(control)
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
    SWEEP.wait(control)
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
    SWEEP.wait(control)
    return sweep([layout], control, lambda _: False)
