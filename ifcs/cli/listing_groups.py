"""Fair groups and teams, as `ifcs groups` prints them."""

from functools import partial

from ifcs.analysis.community.bonds import bonds_of
from ifcs.analysis.community.meaning import level_in_words
from ifcs.analysis.community.ties import Closeness
from ifcs.cli import printing
from ifcs.drawing.figure.content import MOST_NAMED
from ifcs.reports.answers.groups import GroupsExport
from ifcs.reports.findings import bonds_in_words
from ifcs.reports.groups import closeness_in_words, group_in_words
from ifcs.teams.group import Group
from ifcs.wording import amount_text, joined, score_text

LOOSE = "For a team, in which any two have met or share a colleague, add --cohesion 0.5; or 1, for all to have met."


def print_groups(export: GroupsExport) -> None:
    lines = export.notes()
    if export.listed and export.is_team(export.first):
        _print_team(export)
        lines = [*export.traps, *lines]
    elif export.listed:
        lines += _print_loose_groups(export)
    meaning = [level_in_words(export.motif), export.counted] if export.listed else []
    print(*map(printing.plain, filter(None, [*lines, *meaning])), sep="\n")


def _print_team(export: GroupsExport) -> None:
    """Print the first as a roster and the others in brief."""
    team, ties = export.first, export.ties(export.first)
    told = f"{group_in_words(export.groups, team)} {closeness_in_words(team, export.control)}"
    print(printing.plain(told), end="\n\n")
    rows = [
        (
            export.names.label(member),
            *([amount_text(load)] if team.workloads else []),
            team.levels[member],
            sum(member in pair for pair in ties),
        )
        for member, load in export.busiest(team)
    ]
    measure = [export.load_words()[0]] if team.workloads else []
    printing.print_table(("Member", *measure, "Level", "Has met"), rows)
    if len(export.listed) > 1:
        print()
        others = [
            (rank, each.size, score_text(export.gini(each)), _pairs(export.closeness(each)), _difference(export, each))
            for rank, each in list(export.ranked())[1:]
        ]
        printing.print_table(("Team", "Size", "Gini", "Pairs met", "Members"), others)
    print()


def _difference(export: GroupsExport, other: Group) -> str:
    """Tell an alternative by how it differs from the first, if they have most members in common."""
    first, names = export.first.levels, export.names
    added = [names.label(each) for each in names.ordered(other.levels) if each not in first]
    dropped = [names.label(each) for each in names.ordered(first) if each not in other.levels]
    if len(added) + len(dropped) >= other.size:
        return joined([*map(names.label, names.ordered(other.levels))], most=MOST_NAMED)
    changes = [added and f"with {joined(added)}", dropped and f"without {joined(dropped)}"]
    return f"The first {', '.join(each for each in changes if each)}"


def _print_loose_groups(export: GroupsExport) -> list[str]:
    # The user's own screen may show attributes that a file for others may not.
    in_full = partial(bonds_of, export.graph, export.motif, control=export.control)
    bonds = [export.bonds_of(each) if export.names.are_hidden else in_full(each) for each in export.listed]
    rows = [
        (
            rank,
            group.size,
            score_text(export.gini(group)),
            printing.member_names(export.names, group),
            bonds_in_words(each),
            _pairs(export.closeness(group)),
        )
        for (rank, group), each in zip(export.ranked(), bonds, strict=True)
    ]
    printing.print_table(("Group", "Size", "Gini", "Most active members (level)", "What binds it", "Pairs met"), rows)
    closeness = export.closeness(export.first)
    is_loose = closeness and closeness.is_loose and not export.groups.options.cohesion
    return [*bonds[0].notes, *([LOOSE] if is_loose else [])]


def _pairs(closeness: Closeness | None) -> str:
    if closeness is None:
        return "Too many to count"
    across = f", {closeness.diameter:,} ties across" if (closeness.diameter or 0) > 1 else ""
    return f"{closeness.pairs_met:,} of {closeness.pairs:,}{across}"
