"""The two compiled ways to the members: one sweep that gives everything, or witnesses and then a count."""

from contextlib import suppress
from functools import partial
from math import inf

from ifcs.engine.algebra.formula import count_by_algebra
from ifcs.engine.algebra.quotients import can_be_summed
from ifcs.engine.backtrack.communities import label_communities
from ifcs.engine.backtrack.peeling import Counter, peel
from ifcs.engine.backtrack.witnesses import OutOfFuel, Witnesses, find_witnesses
from ifcs.engine.levels import count_by_enumeration, count_levels, swept
from ifcs.engine.space.candidates import Space
from ifcs.engine.space.symmetry import Symmetry
from ifcs.engine.stages import Verified
from ifcs.model.control import Control
from ifcs.model.stats import Route
from ifcs.system.caching import cached_property

MOST_SWEEPS = 4  # a long chain of deletions is quicker by witnesses
WITNESS_FUEL_OF_SWEEP_FUEL = 0.25  # which takes about half as long as the sweeps would
FUEL_WORTH_SETTLING = 15_000_000


class _Settling:
    """A long sweep's rival: find the members by witnesses first, so that they are counted only once, by any route."""

    def __init__(self, space: Space, min_level: int, control: Control) -> None:
        self._space, self._min_level, self._control = space, min_level, control
        self.witnesses: Witnesses | None = None
        self.sweep_fuel = 0.0  # at the last attempt

    @cached_property
    def _sweeps_needed(self) -> int:
        return 1 if self._min_level == 1 and _peers_are_alike(self._space) else MOST_SWEEPS - 1

    def succeeds(self, sweep_fuel: float) -> bool:
        if sweep_fuel > 3 * self.sweep_fuel and (fuel := self._sweeps_needed * sweep_fuel) > FUEL_WORTH_SETTLING:
            self.sweep_fuel = sweep_fuel
            with suppress(OutOfFuel):
                self.witnesses = find_witnesses(self._space, self._control, WITNESS_FUEL_OF_SWEEP_FUEL * fuel)
        return self.witnesses is not None


def quickest_route(space: Space, min_level: int, control: Control, must_sweep: bool = False) -> Verified:
    """Find the members by sweeps if quicker, or else by witnesses. `space` is filtered, compacted and has a target."""
    for _ in range(MOST_SWEEPS):
        settling = _Settling(space, min_level, control)
        if (counted := swept(space, control, (lambda _: False) if must_sweep else settling.succeeds)) is None:
            count = partial(count_levels, sweep_fuel=settling.sweep_fuel if settling.witnesses else inf)
            return by_witnesses(space, min_level, control, count, settling.witnesses)
        is_member = counted.levels >= min_level
        if is_member.all() or (not counted.levels[~is_member].any() and _peers_are_alike(space)):
            return Verified.of(space, counted)
        space.keep_targets(is_member)
        if not len(space.filtered(control).targets):
            return Verified.of(space, counted)
        space = space.compacted()
    return by_witnesses(space, min_level, control, count_levels)


def by_route(space: Space, min_level: int, control: Control, route: Route | None) -> Verified:
    """Take the compiled route that is asked for, or else the quickest."""
    if route is Route.ENUMERATION:
        return by_witnesses(space, min_level, control, count_by_enumeration)
    if route is Route.ALGEBRA and can_be_summed(space):
        return by_witnesses(space, min_level, control, count_by_algebra)
    return quickest_route(space, min_level, control, must_sweep=route is Route.SWEEP)


def _peers_are_alike(space: Space) -> bool:
    """Whether all peers are in the target's orbit. A vertex of level 0 is then in no instance, and safe to delete."""
    return set(space.motif.peers) <= set(Symmetry.of(space).orbits[space.motif.target])


def by_witnesses(
    space: Space, min_level: int, control: Control, count: Counter, witnesses: Witnesses | None = None
) -> Verified:
    witnesses = witnesses or find_witnesses(space, control)
    if witnesses.has_deleted:
        space.filtered(control)
    if min_level == 1 or not len(space.targets):
        labels = partial(label_communities, space, witnesses, control)
        return Verified(space, labels, lambda: count(space.compacted(), control))
    peeled, levels = peel(space.compacted(), min_level, control, count)
    space, type_name = peeled.narrowed(control), space.motif.target_type
    witnesses = find_witnesses(space, control) if len(space.targets) else witnesses
    levels = levels[peeled.vertices[type_name].searchsorted(space.vertices[type_name])]
    return Verified(space, partial(label_communities, space, witnesses, control), lambda: levels[space.targets])
