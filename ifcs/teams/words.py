"""A question about groups, and what can be said when it has no answer, in plain words."""

from collections.abc import Sequence
from fractions import Fraction

from ifcs.analysis.community.ties import Closeness
from ifcs.teams.brief import Brief
from ifcs.teams.group import Group
from ifcs.teams.relaxing import Relaxation
from ifcs.wording import amount_text, cohesion_in_words, counted, joined, percent, plural_of, score_text, short_score

_CHANGES = {
    "min_size": "lower the minimum size to {}",
    "max_size": "raise the maximum size to {}",
    "max_gini": "raise the highest Gini to {}",
    "cohesion": "lower the cohesion to {}",
    "min_tie": "lower the least tie to {}",
    "min_workload": "lower the least workload to {}",
    "min_level": "lower the minimum level to {}",
}


def wanted_in_words(brief: Brief) -> str:
    """'team of 6 to 10 actors around Meg Ryan, all tied to one another, with a Gini of at most 0.2'"""
    graph, goal, asked = brief.graph, brief.goal, brief.asked
    is_open = goal.max_size == graph.vertex_count
    sizes = f"{goal.min_size:,} or more" if is_open else f"{goal.min_size:,} to {goal.max_size:,}"
    sizes = f"{goal.min_size:,}" if goal.min_size == goal.max_size else sizes
    around = f" around {_names(brief, goal.anchors)}" if goal.anchors else ""
    without = f" without {_names(brief, brief.excluded)}" if asked.exclude else ""
    close = f", {cohesion_in_words(goal.cohesion, goal.min_tie)}," if goal.cohesion else ""
    scored = f" for their {brief.measure}" if brief.amounts else ""
    least = f", and at least {amount_text(brief.least_workload)} each" if brief.least_workload else ""
    who = f"{noun_of(brief)} of {sizes} {plural_of(brief.motif.target_type)}{around}{without}"
    return f"{who}{close} with a Gini of at most {float(goal.max_gini):g}{scored}{least}"


def team_in_words(brief: Brief, group: Group) -> str:
    """'8 players who have all worked together, with 120 to 152 games each (Gini 0.04).'"""
    cohesion, who = brief.goal.cohesion, counted(group.size, brief.motif.target_type)
    share = "half" if cohesion == Fraction(1, 2) else percent(cohesion)
    close = "have all worked together" if cohesion == 1 else f"have each worked with at least {share} of the others"
    return f"{who}{f' who {close},' if cohesion else ''} with {loads_in_words(brief, group)}."


def loads_in_words(brief: Brief, group: Group) -> str:
    """The lightest and the heaviest load stand beside the Gini, which hides a single passenger."""
    loads = (group.workloads or group.levels).values()
    span = " to ".join(dict.fromkeys(map(amount_text, (min(loads), max(loads)))))
    score, each = short_score(group.score), " each" * (group.size > 1)
    return f"{span} {brief.measure}{each} (Gini {score})" if group.workloads else f"levels of {span} (Gini {score})"


def difference_in_words(brief: Brief, first: Group, other: Group, most: int) -> str:
    """Tell an alternative by how it differs from the first team, or else by its busiest members."""
    label, loads = brief.graph.label, other.workloads or other.levels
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


def noun_of(brief: Brief) -> str:
    return "team" if brief.asked.cohesion else "group"


def why_none(
    brief: Brief, is_proved: bool, largest_community: int, closest: Sequence[Group], ways: Sequence[Relaxation]
) -> str:
    goal, noun, wanted = brief.goal, brief.motif.target_type, wanted_in_words(brief)
    verdict = f"There is no {wanted}." if is_proved else f"No {wanted} was found."
    if cause := _cause(brief, largest_community):
        verdict = f"{verdict} {cause}"
    if ways:
        others = f" Or {', or '.join(change_in_words(brief, each) for each in ways[1:])}."
        first = f"Closest came {_briefly(ways[0].group, noun)}: {change_in_words(brief, ways[0])}."
        return f"{verdict} {first}{others * (len(ways) > 1)}"
    if cause:
        return verdict
    if closest:
        return f"{verdict} Closest came {', and '.join(_briefly(each, noun) for each in closest)}."
    is_plain = not (goal.cohesion or brief.amounts)
    return f"{verdict} {'None of that size holds together' if is_plain else 'No one limit alone is in the way'}."


def change_in_words(brief: Brief, way: Relaxation) -> str:
    if way.value is None:
        return "allow anyone who has some work"
    if way.option in _CHANGES:
        return _CHANGES[way.option].format(f"{way.value:g}" if isinstance(way.value, float) else f"{way.value:,}")
    if way.option == "exclude":
        used = [vertex for vertex in brief.excluded if brief.graph.ids[vertex] in way.group.levels]
        return f"allow {_names(brief, used or brief.excluded)}"
    dropped = [name for name in getattr(brief.asked, way.option) if name not in way.value]
    return f"do without {_names(brief, brief.vertices_named(dropped))}"


def _cause(brief: Brief, largest_community: int) -> str:
    """What rules out every group before any is tried, if anything does."""
    goal, noun = brief.goal, brief.motif.target_type
    if light := [each for each in goal.anchors if goal.amounts and goal.amounts[each] < brief.least_workload]:
        return f"{brief.graph.labels[light[0]]} has a workload of only {amount_text(goal.amounts[light[0]])}."
    if not largest_community:
        return "They are not in one community." if len(goal.anchors) > 1 else _nobody(brief)
    if largest_community < goal.min_size:
        which = "Its whole community" if goal.anchors else "The largest community"
        return f"{which} has only {counted(largest_community, noun)}."
    return ""


def _nobody(brief: Brief) -> str:
    is_idle_out = brief.amounts and brief.asked.min_workload is None
    return f"Nobody who {'has any work' if is_idle_out else 'is left'} is tied to another."


def _briefly(group: Group, noun: str) -> str:
    return f"{counted(group.size, noun)} with Gini {score_text(group.score)}"


def _names(brief: Brief, vertices: Sequence[int]) -> str:
    return joined([brief.graph.labels[vertex] for vertex in vertices])
