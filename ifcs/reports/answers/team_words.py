"""Fair groups and teams in words."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ifcs.analysis.community.ties import Closeness
from ifcs.formats.origins import origin_of
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Across
from ifcs.motif.matching import role_masks
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern
from ifcs.reports.answers.words import tie_verb
from ifcs.teams import Groups
from ifcs.teams.group import Group
from ifcs.teams.problem import Problem
from ifcs.wording import amount_text, counted, joined, plural_of, short_score


def loads_in_words(problem: Problem, group: Group) -> str:
    """The lightest and the heaviest load stand beside the Gini, which hides a single passenger."""
    loads = (group.workloads or group.levels).values()
    span = " to ".join(dict.fromkeys(map(amount_text, (min(loads), max(loads)))))
    if not group.workloads:
        return f"levels of {span}"
    return f"{span} {problem.measure} each" if group.size > 1 else f"{span} {problem.measure}"


def briefly(problem: Problem, group: Group) -> str:
    """'8 players with 111 to 152 games each (Gini 0.05)'"""
    who = counted(group.size, problem.motif.target_type)
    return f"{who} with {loads_in_words(problem, group)} (Gini {short_score(group.score)})"


def difference_in_words(first: Group, other: Group, label: Callable[[str], str], most: int) -> str:
    """Tell an alternative by how it differs from the first team, or else by its busiest members."""
    added, dropped = _busiest(other, first), _busiest(first, other)
    if not 0 < len(added) + len(dropped) < other.size:
        return joined([*map(label, _busiest(other))], 2 * most)
    new, old = (joined([*map(label, each)], most) for each in (added, dropped))
    return f"{new} for {old}" if added and dropped else f"With {new}" if added else f"Without {old}"


def _busiest(group: Group, but: Group | None = None) -> list[str]:
    loads = group.workloads or group.levels
    return sorted((each for each in loads if not but or each not in but.levels), key=lambda each: -loads[each])


def pairs_in_words(motif: Motif, closeness: Closeness) -> str:
    """'29 of 253 pairs share a team, and the longest way across is 9 ties'"""
    verb, met, pairs = tie_verb(motif) or "are tied", closeness.pairs_met, closeness.pairs
    if pairs < 2:
        return "" if not pairs else f"the two {verb}" if met else "the two are not tied"
    if met == pairs:
        return f"all {pairs:,} pairs {verb}"
    some = f"{met:,} of {pairs:,} pairs {verb}"
    if closeness.diameter is None:
        return f"{some}, and no chain of ties joins them all"
    return f"{some}, and the longest way across is {counted(closeness.diameter, 'tie')}"


def other_end_in_words(groups: Groups) -> str:
    """What the other preference would have given."""
    if len(groups.trade_off) < 2:
        return ""
    is_fair = groups.problem.limits.prefers_fair
    other = briefly(groups.problem, groups.trade_off[-1 if is_fair else 0])
    return f"The {'most active' if is_fair else 'fairest'} found: {other}."


def left_over_in_words(groups: Groups) -> str:
    problem, placed = groups.problem, sum(group.size for group in groups)
    who = problem.motif.target_type
    everyone = max(sum(map(bool, problem.amounts)), placed) if problem.amounts else problem.graph.types[who]
    if len(groups) < 2 or problem.limits.anchors or placed == everyone or not problem.asked.is_about_teams:
        return ""
    teams, people = counted(len(groups), problem.noun), f"{everyone - placed:,} of {counted(everyone, who)}"
    return f"These {teams} leave out {people}. To place all, use Divide everyone, or ifcs divide."


def unshared_parts(problem: Problem, pattern: Pattern, other: Pattern) -> list[Pattern]:
    """The parts of the graph to which one pattern is bounded, where the other reads more of the same kind."""
    # A condition on the people themselves only decides who takes part.
    who = problem.motif.target_type
    parts = (each for each in _parts(pattern, other) if each.edges or who not in each.types.values())
    return [each for each in parts if _leaves_some_out(problem.graph, each)]


def _leaves_some_out(graph: Graph, part: Pattern) -> bool:
    if part.edges:
        return all(part.edges[0].conditions != edge.conditions for each in origin_of(graph).only for edge in each.edges)
    return not all(mask.all() for mask in role_masks(graph, part, ()).values())


def _parts(pattern: Pattern, other: Pattern) -> Iterator[Pattern]:
    for name, conditions in pattern.conditions.items():
        alike = [each for each, kind in other.types.items() if kind == pattern.types[name]]
        if conditions and any(not set(conditions) <= set(other.conditions.get(each, ())) for each in alike):
            yield Pattern({name: pattern.types[name]}, [], {name: conditions})
    for edge in pattern.edges:
        own = tuple(each for each in edge.conditions if not isinstance(each, Across))
        ends = {name: pattern.types[name] for name in (edge.source, edge.target)}
        rivals = (one for one in other.edges if {other.types[one.source], other.types[one.target]} == {*ends.values()})
        if any(not set(own) <= set(each.conditions) for each in rivals):
            yield Pattern(ends, [replace(edge, name=edge.name or "x", conditions=own)])


def scopes_in_words(problem: Problem) -> str:
    """Say it where the loads and the ties come from different parts of the data."""
    if not problem.request:
        return ""
    loads, ties = problem.request.pattern, problem.motif.pattern
    for bounded, free, names in ((loads, ties, ("loads", "ties")), (ties, loads, ("ties", "loads"))):
        for part in unshared_parts(problem, bounded, free):
            things = "rows" if part.edges else plural_of(*part.types.values())
            return f"The {names[1]} also count the {things} that the {names[0]} leave out."
    return ""
