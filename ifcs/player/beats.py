"""What a walkthrough tells: the search's own events, and a few that stand for many."""

from dataclasses import dataclass

from ifcs import events


@dataclass(frozen=True)
class DroppedTogether(events.Event):
    """All these were deleted earlier, so none can play `role` around `target`."""

    target: int
    role: str
    vertices: list[int]


@dataclass(frozen=True)
class OtherWork(events.Event):
    """All that a stage does away from what is followed. `vertices` are the deleted ones that are drawn."""

    vertices: tuple[int, ...]
    deleted: int
    counted: int
    scored: int
    pruned: int


@dataclass(frozen=True)
class Answer(events.Event):
    """The search is over."""


@dataclass(frozen=True)
class Reason(events.Event):
    """Why `target` is in or out, in the words of `explain`, which also name the `deleted`."""

    target: int
    text: str
    deleted: tuple[int, ...] = ()
    level: int | None = None  # of a member, which the run may have been spared counting


@dataclass(frozen=True)
class Beat:
    """One step. The `untold` events change the picture with it, and get no sentence."""

    event: events.Event
    untold: tuple[events.Event, ...] = ()
    aside: OtherWork | None = None  # joins the opening of a stage that has no other step
