"""The two compiled ways to the members: one sweep that gives everything, or witnesses and then a count."""

from functools import partial

from ifcs.engine.algebra.formula import count_by_algebra
from ifcs.engine.algebra.quotients import can_be_summed
from ifcs.engine.backtrack.communities import label_communities
from ifcs.engine.backtrack.peeling import Counter, peel
from ifcs.engine.backtrack.witnesses import find_witnesses
from ifcs.engine.levels import count_by_enumeration, count_levels, count_without_sweep, swept_if_quicker
from ifcs.engine.runtime.warm_up import WALKS
from ifcs.engine.space.candidates import Space
from ifcs.engine.space.symmetry import Symmetry
from ifcs.engine.stages import Verified
from ifcs.model.control import Control
from ifcs.model.stats import Route

MOST_SWEEPS = 4  # a long chain of deletions is quicker by witnesses


def quickest_route(space: Space, min_level: int, control: Control) -> Verified:
    """Find the members by sweeps if quicker, or else by witnesses. `space` is filtered, compacted and has a target."""
    for _ in range(MOST_SWEEPS):
        if (counted := swept_if_quicker(space, control)) is None:
            return by_witnesses(space, min_level, control, count_without_sweep)
        is_member = counted.levels >= min_level
        if is_member.all() or (not counted.levels[~is_member].any() and _peers_are_alike(space)):
            return Verified.of(space, counted)
        space.keep_targets(is_member)
        if not len(space.filtered(control).targets):
            return Verified.of(space, counted)
        space = space.compacted()
    return by_witnesses(space, min_level, control, count_levels)


def by_route(space: Space, min_level: int, control: Control, route: Route | None) -> Verified:
    """Take the compiled route that is asked for, or else the quickest, which tries the sweep first."""
    if route is Route.ENUMERATION:
        return by_witnesses(space, min_level, control, count_by_enumeration)
    if route is Route.ALGEBRA and can_be_summed(space):
        return by_witnesses(space, min_level, control, count_by_algebra)
    return quickest_route(space, min_level, control)


def _peers_are_alike(space: Space) -> bool:
    """Whether all peers are in the target's orbit. A vertex of level 0 is then in no instance, and safe to delete."""
    return set(space.motif.peers) <= set(Symmetry.of(space).orbits[space.motif.target])


def by_witnesses(space: Space, min_level: int, control: Control, count: Counter) -> Verified:
    WALKS.wait(control)
    candidates = len(space.targets)
    witnesses = find_witnesses(space, control)
    if len(space.targets) < candidates:
        space.filtered(control)
    if min_level == 1 or not len(space.targets):
        labels = partial(label_communities, space, witnesses, control)
        return Verified(space, labels, lambda: count(space.compacted(), control))
    peeled = peel(space.compacted(), min_level, control, count)
    space = peeled.space.narrowed(control)
    witnesses = find_witnesses(space, control) if len(space.targets) else witnesses
    return Verified(space, partial(label_communities, space, witnesses, control), partial(peeled.levels_in, space))
