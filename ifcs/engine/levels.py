"""Exact active levels: by enumeration where instances are few, and by algebra where they are many."""

from functools import cache, partial
from math import inf

from ifcs.engine.algebra.formula import MOST_STORED_ENTRIES, Formula, rough_ceiling, tree_walks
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
SWEEP_FUEL_OF_MULTIPLY_ADD = 3.0  # generous, since a sweep also saves the search for witnesses


def count_levels(space: Space, control: Control) -> Array:
    """The level of every vertex of the target type: int64, or Python integers where those are too small."""
    swept = swept_if_quicker(space, control)
    return count_without_sweep(space, control) if swept is None else swept.levels


def count_without_sweep(space: Space, control: Control) -> Array:
    """Count levels by algebra. Before each of its steps, enumeration may try to finish for the cost of that step."""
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
    if not enumerated_within(price_of_shapes if can_be_summed(space) else inf):
        shapes = quotients(space, control)
        if not enumerated_within(FUEL_TO_PLAN_SHAPE * len(shapes)):
            formula = Formula(space, shapes, control, MOST_STORED_ENTRIES)
            if not enumerated_within(FUEL_OF_MULTIPLY_ADD * formula.cost):
                return formula.levels(most if (most := rough_ceiling(space)) < 1 << 62 else float(walks().max()))
    assert counter is not None
    return counter.levels


def count_by_enumeration(space: Space, control: Control) -> Array:
    """Count the levels by enumerating every instance, however long that takes."""
    WALKS.wait(control)
    counter = LevelCounter(space, control)
    counter.finish_within(inf)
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
    """Sweep a star whose target's peers are its twins, so that no deletion forces a second pass. Else return None."""
    motif = space.motif
    middle = max(motif.order, key=lambda role: len(motif.links[role]))
    if len(motif.links[middle]) < len(motif.types) - 1 or (motif.peers and motif.types[middle] == motif.target_type):
        return None
    symmetry = Symmetry.of(space)
    if not set(motif.peers) <= set(symmetry.twins[motif.target]) or not (layout := one_pass(space, symmetry, middle)):
        return None
    SWEEP.wait(control)
    return sweep([layout], control, lambda: inf)
