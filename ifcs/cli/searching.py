"""The commands about one query: search, explain and walkthrough."""

import json
from dataclasses import asdict
from functools import partial
from pathlib import Path

import click

import ifcs
from ifcs.cli import printing
from ifcs.cli.options import (
    GraphSource,
    count_option,
    motif_option,
    rank_option,
    reads_a_graph,
    table_or_json,
    takes_search,
    target_option,
)
from ifcs.cli.paths import in_home
from ifcs.cli.saving import Saving, saves
from ifcs.model.control import Control
from ifcs.motif.overlap import shared_edge_notes
from ifcs.options import SearchOptions
from ifcs.options.steps import StepOptions
from ifcs.options.table import SAVED_SCOPES
from ifcs.reports.answers.communities import CommunitiesExport, community_of_rank
from ifcs.wording import counted, score_text


@click.command()
@motif_option
@target_option
@count_option("--top", help="List the best N communities.")
@click.option("--all", "every", is_flag=True, help="List every community.")
@rank_option
@saves
@takes_search(*SAVED_SCOPES)
@reads_a_graph
def search(
    source: GraphSource,
    saving: Saving,
    options: SearchOptions,
    text: str,
    target: str | None,
    top: int | None,
    every: bool,
    rank: int | None,
) -> None:
    """List the fairest communities of a motif."""
    if top and every:
        raise ifcs.InputError("Give --top or --all, not both.")
    if rank and (top or every):
        raise ifcs.InputError("Give --rank without --top or --all.")
    motif = ifcs.Motif.parse(text, target)
    dataset = saving.load(source)
    with printing.stage_bar() as progress:
        control = Control(progress=progress)
        result = ifcs.search(dataset.graph, motif, progress=progress, **options.keywords())
        listed = result.communities[:top] if top or every else result.fairest
        listed = community_of_rank(result, rank) if rank else listed
        export = CommunitiesExport(dataset, result, listed, rank or 1, saving.anonymous, control)
        saving.save(export, options.time_limit)
    saving.show(export, _print_communities)


def _print_communities(export: CommunitiesExport) -> None:
    fairest, names = len(export.result.fairest), partial(printing.member_names, export.names)
    rows = [
        (rank, "yes" if rank <= fairest else "", each.size, score_text(each.gini), names(each))
        for rank, each in export.ranked()
    ]
    with printing.summarised(export.summary(is_quick=True)):
        if rows:
            printing.print_table(("Rank", "Fairest", "Size", "Gini", "Members (active level)"), rows)
            print()


@click.command()
@motif_option
@target_option
@click.option("--vertex", required=True, help="Its id or its name.")
@table_or_json
@takes_search("members", "listing")
@reads_a_graph
def explain(source: GraphSource, options: SearchOptions, text: str, target: str | None, vertex: str, form: str) -> None:
    """Give a vertex's community, or the reason that it has none."""
    motif = ifcs.Motif.parse(text, target)
    explanation = ifcs.explain(source.load(), motif, vertex, **options.keywords("members", "listing", "run"))
    printing.warn(*(f"Note: {note}" for note in shared_edge_notes(motif)))
    if form == "json":
        print(json.dumps(asdict(explanation), default=str))
    else:
        print(*map(printing.plain, explanation.sentences), sep="\n")


@click.command()
@motif_option
@target_option
@click.option("--output", type=in_home, required=True, metavar="FILE", help="The HTML file to write. It plays offline.")
@click.option("--follow", metavar="NAME", help="Tell only this vertex's steps.")
@click.option("--most-drawn", default=StepOptions.most_drawn, help="The most vertices to draw of a large graph.")
@takes_search(*SAVED_SCOPES)
@reads_a_graph
def walkthrough(
    source: GraphSource,
    options: SearchOptions,
    text: str,
    target: str | None,
    output: Path,
    follow: str | None,
    most_drawn: int,
) -> None:
    """Save a search, step by step, as a page with the player."""
    if output.suffix.lower() not in (".html", ".htm"):
        raise ifcs.InputError("The name of --output must end in .html.")
    motif, graph = ifcs.Motif.parse(text, target), source.load(output=output)
    with printing.stage_bar() as progress:
        record = partial(ifcs.walkthrough, graph, motif, follow=follow, most_drawn=most_drawn)
        made = record(progress=progress, **options.keywords())
    printing.warn(*made.warnings)
    made.save(output)
    print(f"Saved {counted(len(made.sentences), 'step')} in {output}")
