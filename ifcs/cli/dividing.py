"""The command that divides everyone into teams."""

import click

from ifcs.cli import printing
from ifcs.cli.options import GraphSource, reads_a_graph, takes, takes_search
from ifcs.cli.saving import Saving, saves
from ifcs.dividing import divided
from ifcs.model.control import Control
from ifcs.options import SearchOptions
from ifcs.options.dividing import DivisionOptions
from ifcs.reports.answers.divisions import DivisionExport
from ifcs.wording import joined
from ifcs.workloads.request import Request


@click.command()
@click.option("--workload", required=True, help="For example: (a:pupil) RETURN a, avg(a.mark)")
@takes(DivisionOptions, "asked")
@click.option("--amounts", is_flag=True, help="Show everyone's amount in a figure or a page.")
@saves
@takes_search()
@reads_a_graph
def divide(
    source: GraphSource, saving: Saving, asked: DivisionOptions, options: SearchOptions, workload: str, amounts: bool
) -> None:
    """Place everyone in teams whose mean workloads are as equal as can be found."""
    dataset, control = saving.load(source), Control()
    division = divided(Request.of(dataset.graph, workload, control), asked, control)
    export = DivisionExport(dataset, division, amounts, saving.anonymous, control)
    saving.save(export, options.time_limit)
    saving.show(export, _print_teams)


def _print_teams(export: DivisionExport) -> None:
    rows = [
        (number, len(names), export.mean_text(mean), joined(names, most=len(names)))
        for number, ((_, names), mean) in enumerate(zip(export.lists(), export.division.means, strict=True), start=1)
    ]
    with printing.summarised(export.summary()):
        printing.print_table(("Team", "Size", "Mean", "Members"), rows)
        print()
