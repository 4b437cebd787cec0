"""The command that divides everyone into teams."""

from typing import Annotated

import typer

from ifcs.cli import printing, saving
from ifcs.cli.options import AnyFormat, Format, GraphSource, has_one_time_limit, reads_a_graph, takes
from ifcs.dividing import divided
from ifcs.model.control import Control
from ifcs.options import SearchOptions
from ifcs.options.dividing import DivisionOptions
from ifcs.reports.answers.divisions import DivisionExport
from ifcs.wording import joined
from ifcs.workloads.request import Request


@reads_a_graph
@takes(DivisionOptions, "asked")
@takes(SearchOptions, without=SearchOptions.table("members", "listing", "method"))
@has_one_time_limit
def divide(
    source: GraphSource,
    asked: DivisionOptions,
    options: SearchOptions,
    workload: Annotated[str, typer.Option(metavar="TEXT", help="For example: (a:pupil) RETURN a, avg(a.mark)")],
    amounts: Annotated[bool, typer.Option("--amounts", help="Show everyone's amount in a figure or a page.")] = False,
    form: AnyFormat = Format.TABLE,
    output: saving.Output = None,
    title: saving.Title = None,
    anonymous: saving.Anonymous = False,
    attributes: saving.Attributes = None,
) -> None:
    """Place everyone in teams whose mean workloads are as equal as can be found."""
    dataset, control = saving.loaded(source, output), Control()
    division = divided(Request.of(dataset.graph, workload, control), asked, control)
    export = DivisionExport(dataset, division, amounts, anonymous, control).with_columns(attributes or ())
    saving.save(export, output, title, options.time_limit)
    if form is not Format.TABLE:
        saving.print_data(export, form)
        return
    rows = [
        (number, len(names), export.mean_text(mean), joined(names, most=len(names)))
        for number, ((_, names), mean) in enumerate(zip(export.lists(), division.means, strict=True), start=1)
    ]
    with printing.summarised(export.summary()):
        printing.print_table(("Team", "Size", "Mean", "Members"), rows)
        print()
