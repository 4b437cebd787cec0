"""A question about groups, and what can be said when it has no answer, in plain words."""

from collections.abc import Sequence
from fractions import Fraction

from ifcs.analysis.community.ties import Closeness
from ifcs.teams.group import Group
from ifcs.teams.problem import Problem
from ifcs.teams.relaxing import Relaxation
from ifcs.wording import amount_text, counted, joined, percent, score_text, short_score


def wanted_in_words(problem: Problem) -> str:
    """'team of 6 to 10 actors around Meg Ryan, all tied to one another, with a Gini of at most 0.2'"""
    return f"{problem.noun} of {problem.limits.phrase(problem.motif.target_type, problem.label)}"


def team_in_words(problem: Problem, group: Group) -> str:
    """'8 players who have all worked together, with 120 to 152 games each (Gini 0.04).'"""
    cohesion, who = problem.limits.cohesion.share, counted(group.size, problem.motif.target_type)
    share = "half" if cohesion == Fraction(1, 2) else percent(cohesion)
    close = "have all worked together" if cohesion == 1 else f"have each worked with at least {share} of the others"
    return f"{who}{f' who {close},' if cohesion else ''} with {loads_in_words(problem, group)}."


def loads_in_words(problem: Problem, group: Group) -> str:
    """The lightest and the heaviest load stand beside the Gini, which hides a single passenger."""
    loads = (group.workloads or group.levels).values()
    span = " to ".join(dict.fromkeys(map(amount_text, (min(loads), max(loads)))))
    score, each = short_score(group.score), " each" * (group.size > 1)
    return f"{span} {problem.measure}{each} (Gini {score})" if group.workloads else f"levels of {span} (Gini {score})"


def difference_in_words(problem: Problem, first: Group, other: Group, most: int) -> str:
    """Tell an alternative by how it differs from the first team, or else by its busiest members."""
    label, loads = problem.graph.label, other.workloads or other.levels
    added = [label(each) for each in other.levels if each not in first.levels]
    dropped = [label(each) for each in first.levels if each not in other.levels]
    if not 0 < len(added) + len(dropped) < other.size:
        return joined([label(each) for each in sorted(loads, key=lambda each: -loads[each])], 2 * most)
    if added and dropped:
        return f"{joined(added, most)} for {joined(dropped, most)}"
    return f"With {joined(added, most)}" if added else f"Without {joined(dropped, most)}"


def met_in_words(closeness: Closeness) -> str:
    """'29 of 253 pairs have met, and the longest way across is 9 ties.'"""
    if closeness.pairs_met == closeness.pairs:
        return {0: "", 1: "The two have met."}.get(closeness.pairs, f"All {closeness.pairs:,} pairs have met.")
    if closeness.pairs == 1:
        return "The two have not met."
    verb = "has" if closeness.pairs_met == 1 else "have"
    met = f"{closeness.pairs_met:,} of {counted(closeness.pairs, 'pair')} {verb} met"
    if closeness.diameter is None:
        return f"{met}, and no chain of ties joins them all."
    return f"{met}, and the longest way across is {counted(closeness.diameter, 'tie')}."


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
    return f"{counted(group.size, noun)} with Gini {score_text(group.score)}"
