"""Fair groups and teams, as `ifcs groups` prints them."""

from typing import Any

from ifcs.analysis.community.bonds import bonds_of
from ifcs.analysis.community.meaning import level_in_words
from ifcs.analysis.community.ties import Closeness
from ifcs.analysis.groups import Groups
from ifcs.analysis.groups.group import Group
from ifcs.analysis.groups.traps import traps
from ifcs.cli import printing
from ifcs.model.control import Control
from ifcs.model.errors import SearchTooLarge
from ifcs.motif.motif import Motif
from ifcs.pictures.findings import bonds_in_words, bonds_json
from ifcs.pictures.groups import closeness_in_words, group_in_words, group_json
from ifcs.wording import amount_text, joined, score_text

LONGEST_ROSTER = 40
LOOSE = "For a team, in which any two have met or share a colleague, add --cohesion 0.5; or 1, for all to have met."


def groups_json(groups: Groups, motif: Motif, control: Control) -> dict[str, Any]:
    """`motif` is the one that was typed, before the graph filled in its types."""
    listed = [
        group_json(group, _closeness(group, control))
        | {"bonds": bonds_json(bonds_of(groups.graph, groups.motif, group, control))}
        | (
            {"ties": [[*pair, strength] for pair, strength in group.weigh_ties(control).items()]}
            if _is_team(groups, group)
            else {}
        )
        for group in groups
    ]
    ways = [
        {"option": way.option, "value": way.value, "group": group_json(way.group, None)} for way in groups.relaxations
    ]
    asked = {"motif": str(motif), "target": motif.target}
    return asked | {"groups": listed, "notes": groups.notes, "is_proved": groups.is_proved, "relaxations": ways}


def print_groups(groups: Groups, first_rank: int, control: Control) -> None:
    lines = list(groups.notes)
    if groups and _is_team(groups, groups[0]):
        lines = [*_print_team(groups, first_rank, control), *lines]
    elif groups:
        lines += _print_loose_groups(groups, first_rank, control)
    meaning = [level_in_words(groups.motif), groups.brief.counted] if groups else []
    print(*map(printing.plain, filter(None, [*lines, *meaning])), sep="\n")


def _is_team(groups: Groups, group: Group) -> bool:
    return groups.options.is_about_teams and group.size <= LONGEST_ROSTER


def _print_team(groups: Groups, rank: int, control: Control) -> list[str]:
    """Print the first as a roster and the others in brief, and give what should be said about the first."""
    graph, team = groups.graph, groups[0]
    ties, loads = team.weigh_ties(control), team.workloads or team.levels
    print(printing.plain(f"{group_in_words(groups, team)} {closeness_in_words(team, control)}"), end="\n\n")
    rows = [
        (
            graph.label(member),
            *([amount_text(loads[member])] if team.workloads else []),
            team.levels[member],
            sum(member in pair for pair in ties),
        )
        for member in sorted(loads, key=lambda member: -loads[member])
    ]
    measure = [groups.brief.measure[:1].upper() + groups.brief.measure[1:]] if team.workloads else []
    printing.print_table(("Member", *measure, "Level", "Has met"), rows)
    if len(groups) > 1:
        print()
        others = [
            (number, each.size, _score(each), _pairs(each, control), _difference(groups, each))
            for number, each in enumerate(groups[1:], rank + 1)
        ]
        printing.print_table(("Team", "Size", "Gini", "Pairs met", "Members"), others)
    print()
    return [trap.sentence for trap in traps(groups.brief, team, control)]


def _difference(groups: Groups, other: Group) -> str:
    """Tell an alternative by how it differs from the first, if they have most members in common."""
    first, label = groups[0].levels, groups.graph.label
    added, dropped = (
        [each for each in other.levels if each not in first],
        [each for each in first if each not in other.levels],
    )
    if len(added) + len(dropped) >= other.size:
        return joined([*map(label, other.levels)], most=LONGEST_ROSTER)
    changes = [
        added and f"with {joined([*map(label, added)])}",
        dropped and f"without {joined([*map(label, dropped)])}",
    ]
    return f"The first {', '.join(each for each in changes if each)}"


def _print_loose_groups(groups: Groups, rank: int, control: Control) -> list[str]:
    graph = groups.graph
    bonds = [bonds_of(graph, groups.motif, group, control) for group in groups]
    rows = [
        (
            number,
            group.size,
            _score(group),
            printing.member_names(graph, group),
            bonds_in_words(each),
            _pairs(group, control),
        )
        for number, (group, each) in enumerate(zip(groups, bonds, strict=True), rank)
    ]
    printing.print_table(("Group", "Size", "Gini", "Most active members (level)", "What binds it", "Pairs met"), rows)
    closeness = _closeness(groups[0], control)
    is_loose = closeness and closeness.is_loose and not groups.options.cohesion
    return [*bonds[0].notes, *([LOOSE] if is_loose else [])]


def _score(group: Group) -> str:
    return score_text(group.gini if group.workload_gini is None else group.workload_gini)


def _pairs(group: Group, control: Control) -> str:
    if (closeness := _closeness(group, control)) is None:
        return "Too many to count"
    across = f", {closeness.diameter:,} ties across" if (closeness.diameter or 0) > 1 else ""
    return f"{closeness.pairs_met:,} of {closeness.pairs:,}{across}"


def _closeness(group: Group, control: Control) -> Closeness | None:
    try:
        return group.closeness(control)
    except SearchTooLarge:
        return None
