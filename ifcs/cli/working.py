"""The command that measures workloads."""

from functools import partial
from itertools import islice

import click

import ifcs
from ifcs.analysis.lookup import vertex_named
from ifcs.cli import printing
from ifcs.cli.options import GraphSource, count_option, reads_a_graph, takes, takes_search
from ifcs.cli.saving import Saving, saves
from ifcs.model.control import Control
from ifcs.options import SearchOptions, WorkloadOptions
from ifcs.reports import workloads
from ifcs.reports.answers.workloads import WorkloadExport
from ifcs.wording import amount_text, percent
from ifcs.workloads.grid import Grid
from ifcs.workloads.request import Request
from ifcs.workloads.result import measured

MOST_PERIODS_PRINTED = 13  # more do not fit a terminal


@click.command()
@takes(WorkloadOptions, "asked", without=["among_open"])
@click.option("--among", multiple=True, metavar="NAME", help="Measure only these. Repeat it.")
@count_option("--top", least=0, default=20, help="The most people to list in the table.")
@saves
@takes_search()
@reads_a_graph
def workload(
    source: GraphSource,
    saving: Saving,
    asked: WorkloadOptions,
    options: SearchOptions,
    among: tuple[str, ...],
    top: int,
) -> None:
    """Measure how much work each person does, and how unequal that is."""
    if not asked.workload:
        raise ifcs.InputError("Give --workload, as in --workload '(a:player)-[s]->(t:team) RETURN a, sum(s.games)'.")
    dataset = saving.load(source)
    graph, control = dataset.graph, Control()
    request = Request.of(graph, asked.workload, control)
    ids = [graph.ids[vertex_named(graph, name, request.who_type)] for name in among]
    found = measured(request, control, asked.zeros, ids or None)
    export = WorkloadExport.measuring(dataset, found, asked, saving.anonymous, control)
    saving.save(export, options.time_limit)
    saving.show(export, partial(_print_tables, top=top))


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
    def cells(person: str) -> list[str]:
        amounts, marked = grid.rows[person], grid.marked(person)
        texts = {at: amount_text(amount) + ("*" if at in marked else "") for at, amount in amounts.items()}
        return [export.names.label(person), *(texts.get(at, "") for at in range(len(grid.periods)))]

    if top and len(grid.periods) <= MOST_PERIODS_PRINTED:
        print()
        printing.print_table(["Name", *(part.title for part in grid.periods)], map(cells, islice(grid.rows, top)))
    print(printing.plain(export.standing_out()))
