"""Levels and communities from one sweep over a motif's copies."""

from collections import deque
from collections.abc import Callable, Iterable
from threading import Event

import numpy as np

from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.workers import THREADS, map_blocks
from ifcs.engine.space.candidates import Counted
from ifcs.engine.sweep import sweep_kernels as kernels
from ifcs.engine.sweep.sweep_plans import Layout
from ifcs.model.control import Control
from ifcs.model.stats import Route

# A unit of fuel is about one neighbour looked at.
FIRST_TRIAL, FULL_TANK = 200_000, 8_000_000
TRIAL_SHARE = 1 / 30  # a layout's projected fuel is trusted once it has spent this share of it
FARTHEST_PROJECTION = 100  # times the fuel spent, since a trial that begins at a hub projects far too much
FUEL_ALWAYS_WORTH_IT = 5_000_000
OVERRUN = 3  # a sweep is judged again past this many times its projection
PIECES_FOR_EACH_THREAD = 100


def sweep(layouts: Iterable[Layout], control: Control, is_beaten: Callable[[float], bool]) -> Counted | None:
    """Try the layouts and finish the quickest. Return None if the copies pass 64 bits, or it gives way.

    It gives way as soon as `is_beaten` says that another route would cost less than the fuel that it still needs.
    """
    untried, trials = map(_Runner, layouts), list[_Runner]()
    while True:
        best = min(trials, key=lambda each: each.projected, default=None)
        fuel = min(best.projected, FARTHEST_PROJECTION * best.spent) if best else 0
        if fuel > FUEL_ALWAYS_WORTH_IT and is_beaten(fuel):
            return None
        if not (best and best.is_done) and (following := next(untried, None)):
            trials.append(best := following)
        elif not best:
            return None
        elif best.is_done or best.spent > max(TRIAL_SHARE * best.projected, 2 * FIRST_TRIAL):
            return _finished(best, control, is_beaten)
        best.run(min(max(best.spent, FIRST_TRIAL), FULL_TANK), control)


class _GivesWay(Exception):
    pass


class _Runner:
    """One thread's state in a sweep. It has all the roots until `take` gives it a range of them."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.spent, self.is_done = layout, 0, False
        (plan, room, room_of_marks), space = layout.arrays, layout.numbering.space
        size, roots = space.size(space.motif.target_type), layout.roots
        self.state = kernels.SweepState(
            frames=np.zeros(len(layout.placed), dtype=kernels.FRAME),
            status=np.zeros(1, dtype=kernels.STATUS),
            lists=np.empty(room, dtype=np.int32),
            ends=plan.cuts["start"].copy(),
            marks=np.zeros(room_of_marks, dtype=np.bool_),
            counts=np.zeros(max(map(len, space.vertices.values())), dtype=np.int32),
            credits=np.zeros(size, dtype=np.int64),
            parents=np.arange(size, dtype=np.int64),
        )
        self.state.lists[: len(roots)], self.state.frames["end"][0] = roots, len(roots)

    @property
    def roots_begun(self) -> int:
        return int(self.state.frames["cursor"][0])

    @property
    def projected(self) -> float:
        return -1 if self.is_done else self.spent * len(self.layout.roots) / max(self.roots_begun, 1)

    def take(self, first: int, end: int) -> None:
        self.state.frames["cursor"][0], self.state.frames["end"][0], self.is_done = first, end, False

    def run(self, fuel: int, control: Control) -> None:
        self.state.status["fuel"] = fuel
        self.is_done = kernels.sweep.under(control, self.layout.arrays[0], self.state)
        self.spent += fuel - int(self.state.status["fuel"][0])


def _finished(first: _Runner, control: Control, is_beaten: Callable[[float], bool]) -> Counted | None:
    layout, begun, runners = first.layout, first.roots_begun, [first]
    total, projected = len(layout.roots), first.projected
    if projected > FULL_TANK / 4:
        runners += [_Runner(layout) for _ in range(THREADS - 1)]
        length = max((total - begun) // (PIECES_FOR_EACH_THREAD * THREADS), int(total * FIRST_TRIAL / projected), 1)
    else:
        length = total
    pieces = deque((start, min(start + length, total)) for start in range(begun, total, max(length, 1)))
    for runner in runners:
        runner.take(begun, begun)

    def share_done() -> tuple[int, int]:
        return max(total - len(pieces) * length, 0), total

    def has_overrun() -> bool:
        """A trial can miss the few roots that cost most. The rest is then taken to cost as much as is spent."""
        spent = sum(runner.spent for runner in runners)
        return spent > max(OVERRUN * projected, FUEL_ALWAYS_WORTH_IT) and is_beaten(spent)

    def work(runner: _Runner, stop: Event) -> None:
        while not stop.is_set():
            runner.run(FULL_TANK, control)
            if runner is first:  # progress is told only on the caller's thread
                control.advance(*share_done())
                if has_overrun():
                    raise _GivesWay
            if runner.is_done:
                try:
                    runner.take(*pieces.popleft())
                except IndexError:
                    return

    try:
        map_blocks(work, runners, control, share_done)
    except _GivesWay:
        return None
    if sum(float(runner.state.status["copies"][0]) for runner in runners) >= kernels.LARGEST_COUNT:
        return None
    control.stats.route = Route.SWEEP
    return _gathered(layout, runners)


def _gathered(layout: Layout, runners: list[_Runner]) -> Counted:
    motif, parents = layout.numbering.space.motif, runners[0].state.parents
    for runner in runners[1:] or runners:
        kernels.unite_forests(parents, runner.state.parents)
    credits: Array = np.sum([runner.state.credits for runner in runners], axis=0)
    # Every role of the target's orbit was credited, and each has the same share.
    times, sharers = layout.instances_of_copy, len(layout.symmetry.orbits[motif.target])
    if int(credits.max(initial=0)) * times >= 1 << 63:
        credits = credits.astype(object)
    found = Counted(credits * times // sharers, parents)
    if (order := layout.numbering.orders.get(motif.target_type)) is None:
        return found
    levels, labels = np.empty_like(credits), np.empty_like(parents)
    levels[order], labels[order] = found.levels, order[parents]
    return Counted(levels, labels)
