"""The overview pace: only the steps that change the outcome, with a pass that removes nothing folded into one."""

from collections.abc import Sequence
from itertools import groupby

from ifcs import events
from ifcs.model.stats import Stage
from ifcs.player.beats import Verdict
from ifcs.player.trace import StageSpan, Step
from ifcs.wording import counted

MOST_OF_A_KIND = 4  # that are told one by one in a stage
_UNCHANGED = {
    Stage.NLF: "The NLF filter deletes nobody: all {left} have enough neighbours.",
    Stage.FORWARD: "Forward exploration gathers a candidate region around each of the {left}, and deletes nobody.",
    Stage.BACKWARD: "Backward refinement finds no dead end in any region. The regions now give the CM-graph.",
    Stage.SIZE_FILTER: "The size filter deletes nobody: every component of the CM-graph is large enough.",
    Stage.VERIFY: "Each of the {left} has an instance, so all are members.",
}


def mark_overview(steps: Sequence[Step], told: Sequence[events.Event], stages: Sequence[StageSpan]) -> None:
    candidates = 0
    for stage, (_, run) in zip(stages, groupby(range(len(steps)), lambda at: steps[at]["stage"]), strict=True):
        places, left = list(run), stage.get("left", 0)
        changes = [at for at in places if _is_change(told[at])]
        if stage["name"] in _UNCHANGED and not changes and left == candidates > 0:
            steps[places[-1]]["overview"] = _UNCHANGED[Stage(stage["name"])].format(left=counted(left, "candidate"))
        else:
            for at in (places[0], *changes[:MOST_OF_A_KIND], *_of_counting(places, told)):
                steps[at]["overview"] = ""
            if stage["name"] in _UNCHANGED and (len(changes) > MOST_OF_A_KIND or not changes) and len(places) > 1:
                steps[places[-1]]["overview"] = f"{stage['heading']} ends with {counted(left, 'candidate')}."
        candidates = left


def mark_overview_of_followed(steps: Sequence[Step], told: Sequence[events.Event]) -> None:
    """Few steps are left once other work is folded, so only the bookkeeping is passed over."""
    for step, event, after in zip(steps, told, [*steps[1:], steps[0]], strict=True):
        is_opening = isinstance(event, events.StageStarted) and after["stage"] == step["stage"] > 0
        if step["coarse"] and not is_opening and not isinstance(event, events.RoundStarted | events.ComponentOpened):
            step["overview"] = ""


def _is_change(event: events.Event) -> bool:
    """That a vertex deleted earlier is left out of a region is no news."""
    if isinstance(event, events.CandidateDropped):
        return not isinstance(event.reason, events.AlreadyDeleted)
    return isinstance(event, events.TargetDeleted | events.MessagesSent)


def _of_counting(places: Sequence[int], told: Sequence[events.Event]) -> list[int]:
    """Each verdict, with the bounds that had a score to beat; or, where there are no bounds, a few levels."""
    bounds = [at for at in places if isinstance(event := told[at], events.BoundComputed) and event.best is not None]
    verdicts = [at for at in places if isinstance(told[at], Verdict)]
    started = [at for at in places if isinstance(told[at], events.CommunityStarted)]
    levels = [] if started else [at for at in places if isinstance(told[at], events.LevelCounted)]
    return [*started[:MOST_OF_A_KIND], *bounds[-MOST_OF_A_KIND:], *verdicts, *levels[:MOST_OF_A_KIND]]
