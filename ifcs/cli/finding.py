"""The command that goes beyond the paper's answer, to fair groups and teams."""

from functools import partial

import click

import ifcs
from ifcs.analysis.community.bonds import bonds_of
from ifcs.analysis.community.ties import Closeness
from ifcs.cli import printing
from ifcs.cli.options import GraphSource, motif_option, rank_option, reads_a_graph, takes, takes_search, target_option
from ifcs.cli.saving import Saving, saves
from ifcs.model.control import Control
from ifcs.options import SearchOptions, TeamQuestion
from ifcs.reports.answers.export import of_rank
from ifcs.reports.answers.groups import GroupsExport
from ifcs.reports.answers.team_words import difference_in_words
from ifcs.reports.findings import bonds_in_words
from ifcs.wording import amount_text, score_text

LOOSE = "For a team, in which any two are tied or share a colleague, add --cohesion 0.5; or 1, for all to be tied."


@click.command()
@motif_option
@target_option
@takes(TeamQuestion, "asked")
@rank_option
@saves
@takes_search()
@reads_a_graph
def groups(
    source: GraphSource,
    saving: Saving,
    options: SearchOptions,
    asked: TeamQuestion,
    text: str,
    target: str | None,
    rank: int | None,
) -> None:
    """List the largest groups within a Gini, or with --cohesion close-knit teams."""
    motif, dataset = ifcs.Motif.parse(text, target), saving.load(source)
    control = Control()
    with printing.stage_bar() as progress:
        found = ifcs.fair_groups(dataset.graph, motif, progress=progress, **asked.keywords())
    listed = of_rank(found, rank, "group") if rank else found
    export = GroupsExport(dataset, found, listed, rank or 1, saving.anonymous, control)
    saving.save(export, options.time_limit)
    saving.show(export, _print_groups)


def _print_groups(export: GroupsExport) -> None:
    with printing.summarised(export.summary(is_quick=True)):
        if export.listed and export.is_team(export.first):
            _print_team(export)
        elif export.listed:
            _print_loose_groups(export)


def _print_team(export: GroupsExport) -> None:
    """Print the first as a roster and the others in brief."""
    team, loads = export.first, dict(export.busiest(export.first))
    columns = {
        "Member": [*map(export.names.label, loads)],
        export.load_words()[0]: [*map(amount_text, loads.values())],
        "Tied to": [sum(member in pair for pair in export.ties(team)) for member in loads],
        **({} if export.names.are_hidden else export.problem.facts(list(loads))),
    }
    printing.print_table(tuple(columns), list(zip(*columns.values(), strict=True)))
    difference = partial(difference_in_words, team, label=export.names.label, most=3)
    others = [
        (rank, each.size, score_text(each.score), _pairs(export.closeness(each)), difference(each))
        for rank, each in list(export.ranked())[1:]
    ]
    if others:
        print()
        printing.print_table(("Team", "Size", "Gini", "Pairs tied", "Members"), others)
    print()


def _print_loose_groups(export: GroupsExport) -> None:
    # The user's own screen may show attributes that a file for others may not.
    in_full = partial(bonds_of, export.graph, export.motif, control=export.control)
    bonds_for = export.bonds_of if export.names.are_hidden else in_full
    rows = []
    for rank, group in export.ranked():
        members, bonds = printing.member_names(export.names, group), bonds_in_words(bonds_for(group))
        rows.append((rank, group.size, score_text(group.score), members, bonds, _pairs(export.closeness(group))))
    printing.print_table(("Group", "Size", "Gini", "Most active members (level)", "What binds it", "Pairs tied"), rows)
    closeness = export.closeness(export.first)
    if closeness and closeness.is_loose and not export.groups.options.cohesion:
        print(LOOSE)


def _pairs(closeness: Closeness | None) -> str:
    if closeness is None:
        return "Too many to count"
    across = f", {closeness.diameter:,} ties across" if (closeness.diameter or 0) > 1 else ""
    return f"{closeness.pairs_met:,} of {closeness.pairs:,}{across}"
