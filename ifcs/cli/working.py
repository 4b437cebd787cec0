"""The command that measures workloads."""

from itertools import islice
from typing import Annotated

import typer

import ifcs
from ifcs.analysis.lookup import vertex_named
from ifcs.cli import printing, saving
from ifcs.cli.options import AnyFormat, Format, GraphSource, has_one_time_limit, reads_a_graph, takes
from ifcs.model.control import Control
from ifcs.options import SearchOptions, WorkloadOptions
from ifcs.reports import workloads
from ifcs.reports.answers.workloads import WorkloadExport
from ifcs.wording import amount_text, percent
from ifcs.workloads.grid import Grid
from ifcs.workloads.request import Request
from ifcs.workloads.result import measured

MOST_PERIODS_PRINTED = 13  # more do not fit a terminal


@reads_a_graph
@takes(WorkloadOptions, "asked", without=["among_open"])
@takes(SearchOptions, without=SearchOptions.table("members", "listing", "method"))
@has_one_time_limit
def workload(
    source: GraphSource,
    asked: WorkloadOptions,
    options: SearchOptions,
    among: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Measure only these. Repeat it.")] = None,
    top: Annotated[int, typer.Option(min=0, metavar="N", help="The most people to list in the table.")] = 20,
    form: AnyFormat = Format.TABLE,
    output: saving.Output = None,
    title: saving.Title = None,
    anonymous: saving.Anonymous = False,
    attributes: saving.Attributes = None,
) -> None:
    """Measure how much work each person does, and how unequal that is."""
    if not asked.workload:
        raise ifcs.InputError("Give --workload, as in --workload '(a:player)-[s]->(t:team) RETURN a, sum(s.games)'.")
    dataset = saving.loaded(source, output)
    graph, control = dataset.graph, Control()
    request = Request.of(graph, asked.workload, control)
    ids = among and [graph.ids[vertex_named(graph, name, request.who_type)] for name in among]
    found = measured(request, control, asked.zeros, ids or None)
    export = WorkloadExport.measuring(dataset, found, asked, anonymous, control).with_columns(attributes or ())
    saving.save(export, output, title, options.time_limit)
    if form is Format.TABLE:
        _print_tables(export, top)
    else:
        saving.print_data(export, form)


def _print_tables(export: WorkloadExport, top: int) -> None:
    found, trend, names = export.found, export.trend, export.names
    rows = [
        (rank, names.label(person), amount_text(amount), percent(amount / (found.total or 1)))
        for rank, (person, _, amount) in enumerate(found.busiest(top), 1)
    ]
    with printing.summarised(export.summary()):
        if rows:
            printing.print_table(("Rank", "Name", "Amount", "Share"), rows)
            if found.headcount > top:
                print(f"And {found.headcount - top:,} more: raise --top, or use --format csv.")
            print()
        if trend:
            printing.print_table(*workloads.part_cells(trend, names))
            print(*map(printing.plain, filter(None, [trend.sentence, trend.shown, trend.legend])), sep="\n")
        if export.grid:
            _print_grid(export, export.grid, top)


def _print_grid(export: WorkloadExport, grid: Grid, top: int) -> None:
    if top and len(grid.periods) <= MOST_PERIODS_PRINTED:
        rows = [
            [export.names.label(person)]
            + [
                f"{amount_text(row[at])}{'*' if at in grid.marked(person) else ''}" if at in row else ""
                for at in range(len(grid.periods))
            ]
            for person, row in islice(grid.rows.items(), top)
        ]
        print()
        printing.print_table(["Name", *(part.title for part in grid.periods)], rows)
    print(printing.plain(export.standing_out()))
