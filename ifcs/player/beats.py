"""What a walkthrough tells: the search's own events, and a few that stand for many."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ifcs import events
from ifcs.player.trace import State

# The events that settle a community.
Verdict = events.CommunityScored | events.CommunityPruned | events.TiedToPruned | events.CommunityTooSmall


class DroppedTogether(events.Event):
    """All these were deleted earlier, so none can play `role` around `target`."""

    target: int
    role: str
    vertices: list[int]


class OtherWork(events.Event):
    """All that a stage does away from what is followed. `vertices` are the deleted ones that are drawn."""

    vertices: tuple[int, ...]
    deleted: int
    counted: int
    scored: int
    pruned: int


class Unseen(events.Event):
    """An event away from what is followed. It gets no step, but it marks those of its vertices that are drawn."""

    event: events.Event


class PrunedElsewhere(events.Event):
    """These drawn vertices were pruned without any that is followed."""

    vertices: tuple[int, ...]


class SearchEnded(events.Event):
    """The search is over."""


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


class Telling(NamedTuple):
    """How one kind of event becomes a step."""

    name: str  # lesson files hold these, so none may change
    line: str  # of the pseudocode; with {stage} if it is another event in each stage
    is_fine: bool = False  # a single decision, which coarse steps pass over to each target's outcome


TELLINGS: dict[type[events.Event], Telling] = {
    events.StageStarted: Telling("stage", "{stage}"),
    events.TargetPassed: Telling("passes", "nlf-test"),
    events.TargetDeleted: Telling("deleted", ""),  # see `line_of`
    events.RegionOpened: Telling("region-opened", "{stage}-open", is_fine=True),
    events.CandidateKept: Telling("kept", "{stage}-test", is_fine=True),
    events.CandidateDropped: Telling("dropped", "{stage}-test", is_fine=True),
    DroppedTogether: Telling("dropped-together", "{stage}-test", is_fine=True),
    events.RegionClosed: Telling("region-closed", "{stage}-close"),
    events.CandidateEdgesAdded: Telling("candidate-edges", "cm-edges", is_fine=True),
    events.ComponentKept: Telling("component-kept", "size-filter"),
    events.RoundStarted: Telling("round", "round"),
    events.InstanceExists: Telling("has-instance", "exists"),
    events.MessagesSent: Telling("messages", "messages"),
    events.InstanceCounted: Telling("instance", "instance", is_fine=True),
    events.LevelCounted: Telling("level", "level"),
    events.ComponentOpened: Telling("component", "count"),
    events.CommunityStarted: Telling("seed", "seed"),
    events.NeighbourProbed: Telling("probed", "probe", is_fine=True),
    events.BoundComputed: Telling("bound", "bound"),
    events.CommunityPruned: Telling("pruned", "pruned"),
    events.TiedToPruned: Telling("tied", "tied"),
    events.CommunityTooSmall: Telling("too-small", "scored"),
    events.CommunityScored: Telling("scored", "scored"),
    PrunedElsewhere: Telling("pruned-elsewhere", "pruned"),
    OtherWork: Telling("other-work", "{stage}"),
    SearchEnded: Telling("answer", "answer"),
    Reason: Telling("reason", "answer"),
}


def members_of(event: events.Event) -> Sequence[int]:
    """The vertices of the component or community that an event is about, as far as they are known. Otherwise none."""
    match event:
        case events.ComponentKept(vertices) | events.ComponentOpened(vertices) | PrunedElsewhere(vertices):
            return vertices
        case events.CommunityPruned(members) | events.CommunityTooSmall(members) | events.TiedToPruned(members=members):
            return members
        case events.CommunityScored(levels):
            return list(levels)
        case events.CommunityStarted(seed):
            return [seed]
    return ()


def marks_of(event: events.Event) -> tuple[Collection[int], State] | None:
    """The vertices that an event puts into a new state, and that state."""
    match event:
        case Unseen(inner):
            return marks_of(inner)
        case events.TargetDeleted(target):
            return [target], "deleted"
        case DroppedTogether(vertices=gone) | Reason(deleted=gone):
            return gone, "deleted"
        case events.InstanceExists(target):
            return [target], "checked"
        case events.MessagesSent(_, receivers):
            return receivers, "due"
        case events.CommunityPruned(members) | events.TiedToPruned(members=members):
            return members, "pruned"
        case events.CommunityTooSmall(members):
            return members, "small"
        case events.CommunityScored(levels):
            return levels, "member"
    return None
