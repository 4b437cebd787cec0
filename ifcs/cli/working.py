"""The command that measures workloads."""

import sys
from typing import Annotated

import typer

import ifcs
from ifcs.analysis.lookup import vertex_named
from ifcs.cli import printing
from ifcs.cli.options import AnyFormat, Format, GraphSource, reads_a_graph, takes
from ifcs.model.control import Control
from ifcs.options import SearchOptions, WorkloadOptions
from ifcs.pictures import workloads
from ifcs.wording import amount_text, percent
from ifcs.workloads.request import Request
from ifcs.workloads.trend import Trend, team_title


@reads_a_graph
@takes(WorkloadOptions, "asked", without=["among_open"])
@takes(SearchOptions, without=SearchOptions.table("members", "listing", "method"))
def workload(
    source: GraphSource,
    asked: WorkloadOptions,
    options: SearchOptions,
    among: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Measure only these. Repeat it.")] = None,
    top: Annotated[int, typer.Option(min=0, metavar="N", help="The most people to list in the table.")] = 20,
    form: AnyFormat = Format.TABLE,
) -> None:
    """Measure how much work each person does, and how unequal that is."""
    if not asked.workload:
        raise ifcs.InputError("Give --workload, as in --workload '(a:player)-[s]->(t:team) RETURN a, sum(s.games)'.")
    if asked.every and not asked.by:
        raise ifcs.InputError("--every is the width of a split, so give --by too.")
    graph, limit = source.load(), options.time_limit
    request = Request.of(graph, asked.workload)
    ids = among and [graph.ids[vertex_named(graph, name, request.who_type)] for name in among]
    found = ifcs.workload(graph, asked.workload, zeros=asked.zeros, among=ids or None, time_limit=limit)
    trend = Trend.of(found, asked.by, asked.every or None, asked.within, Control(limit)) if asked.by else None
    within = found.within(asked.within, time_limit=limit) if asked.within else None
    notes = dict.fromkeys([*found.notes, *(trend.notes if trend else ())])
    if form is not Format.TABLE:
        printing.warn(*(f"Note: {note}" for note in notes))
        as_csv = workloads.parts_csv(trend) if trend else workloads.people_csv(found)
        sys.stdout.write(as_csv if form is Format.CSV else workloads.workload_json(found, trend, within))
        return
    inside = workloads.within_in_words(found, team_title(request, asked.within), within) if asked.within else ""
    _say(str(found), workloads.figures_in_words(found), found.counted, inside)
    if people := found.busiest(top):
        print()
        printing.print_table(
            ("Rank", "Name", "Amount", "Share"),
            (
                (rank, label, amount_text(amount), percent(amount / (found.total or 1)))
                for rank, (_, label, amount) in enumerate(people, 1)
            ),
        )
        _say(f"And {found.headcount - top:,} more: raise --top, or use --format csv." * (found.headcount > top))
    if trend:
        print()
        printing.print_table(*workloads.part_cells(trend))
        _say(trend.sentence, trend.shown, trend.legend)
    _say(*notes)


def _say(*lines: str) -> None:
    for line in filter(None, lines):
        print(printing.plain(line))
