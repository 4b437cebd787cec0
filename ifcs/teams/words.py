"""A question about groups, and what can be said when it has no answer, in plain words."""

from collections.abc import Sequence

import numpy as np

from ifcs.teams.group import Group
from ifcs.teams.problem import Problem
from ifcs.teams.relaxing import Relaxation
from ifcs.wording import amount_text, counted, short_score


def wanted_in_words(problem: Problem) -> str:
    """'team of 6 to 10 actors around Meg Ryan, all tied to one another, with a Gini of at most 0.2'"""
    return f"{problem.noun} of {problem.limits.phrase(problem.motif.target_type, problem.label)}"


def certainty_in_words(problem: Problem, size: int, is_proved: bool) -> str:
    """It says what was preferred, since no group is the best at everything."""
    noun, exact = problem.noun, "Every figure is exact."
    if not problem.asked.is_about_teams:
        return (
            "Proved: there is no larger group." if is_proved else f"A larger group may exist than those found. {exact}"
        )
    better = "fairer" if problem.limits.prefers_fair else "more active"
    preferred = "the fairest" if problem.limits.prefers_fair else "the most active, whose ties add up to the most"
    order = f"Larger {noun}s come first, and then {preferred}."
    if is_proved:
        return f"{order} Proved: within these limits none is larger, and none of {size:,} is {better}."
    return f"{order} This is not proved: a larger or {better} one may exist. {exact}"


def why_none(
    problem: Problem, is_proved: bool, largest_community: int, closest: Sequence[Group], ways: Sequence[Relaxation]
) -> str:
    noun, wanted, cause = problem.motif.target_type, wanted_in_words(problem), _cause(problem, largest_community)
    sentences = [f"There is no {wanted}." if is_proved else f"No {wanted} was found.", cause]
    if ways:
        sentences += [f"Closest came {_briefly(ways[0].group, noun)}: {ways[0].advice}."]
        sentences += [f"Or {', or '.join(way.advice for way in ways[1:])}."] if ways[1:] else []
    elif closest and not cause:
        sentences += [f"Closest came {', and '.join(_briefly(each, noun) for each in closest)}."]
    elif not cause:
        is_plain = not problem.asked.is_about_teams
        sentences += ["None of that size holds together." if is_plain else "No one limit alone is in the way."]
    return " ".join(filter(None, sentences))


def _cause(problem: Problem, largest_community: int) -> str:
    """What rules out every group before any is tried, if anything does."""
    limits = problem.limits
    if light := [each for each in limits.anchors if not limits.workload.admits(each)]:
        return f"{problem.label(light[0])} has a workload of only {amount_text(problem.amounts[light[0]])}."
    eligible = problem.eligible() if limits.quotas else np.empty(0, dtype=np.int64)
    for quota in limits.quotas:
        if quota.option == "at_least" and (held := quota.held(eligible)) < quota.count:
            return f"Those who may take part include {f'only {held:,}' if held else 'nobody'} {quota.whose}."
    if not largest_community and len(limits.anchors) > 1:
        return "They are not in one community."
    if not largest_community:
        who = "has any work" if problem.amounts and limits.workload.least is None else "is left"
        if limits.anchors:
            return f"{problem.label(limits.anchors[0])} is tied to nobody who {who}."
        return f"Nobody who {who} is tied to another."
    if largest_community < limits.size.fewest:
        which = "Its whole community" if limits.anchors else "The largest community"
        return f"{which} has only {counted(largest_community, problem.motif.target_type)}."
    return ""


def _briefly(group: Group, noun: str) -> str:
    return f"{counted(group.size, noun)} with Gini {short_score(group.score)}"
