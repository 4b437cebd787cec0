"""The commands for the paper's evaluation: compare, batch and models."""

from contextlib import closing, suppress
from functools import partial
from pathlib import Path

import click

import ifcs
from ifcs.analysis.duplicates import duplicate_notes, duplicates_under
from ifcs.batch.journal import Journal
from ifcs.batch.local import run_locally
from ifcs.batch.measuring import QUERIES, Row
from ifcs.batch.queries import CONTENDERS, SET_BY_CONTENDER, BatchQuery, crossed, queries_in, random_queries
from ifcs.batch.summary import agreement, means, race_table
from ifcs.batch.workers import run_on_workers
from ifcs.cli import printing
from ifcs.cli.options import (
    GraphSource,
    any_format,
    count_option,
    motif_option,
    reads_a_graph,
    scheduler_option,
    takes,
    takes_search,
    target_option,
)
from ifcs.cli.paths import in_home
from ifcs.formats import locate
from ifcs.formats.origins import apart_from
from ifcs.formats.text import decode
from ifcs.model.control import Control, sharing_time_limit
from ifcs.model.errors import InputError, SearchTimeout, SearchTooLarge, unknown_name
from ifcs.options import SearchOptions

# Every query is made before the first one runs.
MOST_GENERATED, MOST_QUERIES = 100_000, 1_000_000

algorithms_option = partial(
    click.option, "--algorithm", "algorithms", metavar="A,B,...", help=f"Of {', '.join(CONTENDERS)}; or all."
)


@click.command()
@motif_option
@target_option
@algorithms_option(default="all")
@any_format
@takes(SearchOptions, without=SET_BY_CONTENDER, time_limit=60)
@reads_a_graph
def compare(
    source: GraphSource, options: SearchOptions, text: str, target: str | None, algorithms: str, form: str
) -> None:
    """Run one query by every algorithm, each in a new process, and check that the answers agree."""
    motif, settings = ifcs.Motif.parse(text, target), BatchQuery("", "", options=options)
    queries = crossed([BatchQuery("query", text, target)], _contenders(algorithms), [100], settings)
    graph = source.load()
    rows: list[Row] = []
    motif.check_against(graph)
    with printing.progress_bar() as show:
        run = partial(run_locally, graph, QUERIES, queries, fresh=True)
        for row in run(1, lambda: show("Running", len(rows), len(queries))):
            rows.append(row)
    printing.print_rows(race_table(rows) if form == "table" else rows, form)
    printing.warn(agreement(rows))
    if duplicate_notes(graph):  # the rows name no members, so only a suspect is worth one more search
        with suppress(SearchTimeout, SearchTooLarge), sharing_time_limit(options.time_limit):
            _warn_of_duplicates(ifcs.search(graph, motif, **options.keywords("members", "listing")))


@click.command()
@click.option("--output", type=in_home, required=True, metavar="FILE", help="A CSV. If it exists, the batch resumes.")
@click.option("--motifs", metavar="FILE", help="One motif a line, then optionally a tab and a target.")
@count_option("--generate", help="Make this many random motifs of each size.")
@click.option("--sizes", default="3,4,5,6,7", help="Of the random motifs.")
@click.option("--samples", default="100", help="Percentages of the vertices, such as 20,40,60,80,100.")
@count_option("--seed", least=0, default=0, help="Of the random motifs and the samples.")
@algorithms_option(default="auto")
@count_option("--workers", help="Local processes. Default: one a processor.")
@scheduler_option
@takes(SearchOptions, without=SET_BY_CONTENDER)
@reads_a_graph
def batch(
    source: GraphSource,
    options: SearchOptions,
    output: Path,
    motifs: str | None,
    generate: int | None,
    sizes: str,
    samples: str,
    seed: int,
    algorithms: str,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """Run many queries, writing a row for each as it ends."""
    if (motifs is None) == (generate is None):
        raise InputError("Give either --motifs FILE or --generate N.")
    settings, names = BatchQuery("", "", options=options, seed=seed), _contenders(algorithms)
    motif_sizes, percentages = _numbers("--sizes", sizes, 2, 10), _numbers("--samples", samples, 1, 100)
    listed = [] if motifs is None else _queries_at(motifs, output)
    _require_few_enough((generate or 0) * len(set(motif_sizes)), len(listed), len(set(names)) * len(set(percentages)))
    graph = source.load(output=output)
    chosen = listed or random_queries(graph, motif_sizes, generate or 0, seed)
    queries, journal = crossed(chosen, names, percentages, settings), Journal(output, graph)
    waiting = _still_to_run(queries, journal, output)
    with (
        printing.progress_bar() as show,
        closing(run_on_workers(graph, QUERIES, waiting, workers, scheduler, printing.warn)) as finishing,
    ):
        for number, row in enumerate(finishing, start=1):
            journal.add(row)
            show("Queries", number, len(waiting))
            if row["status"] == "error":
                printing.warn(f"Warning: {row['name']}: {row['error']}")
    journal.tidy()
    keys = {query.key for query in queries}
    rows = [row for row in journal.rows if row["key"] in keys]
    printing.print_rows(means(rows, "sample", "motif_size"), "table")
    if len(names) > 1:
        printing.warn(agreement(rows))


@click.command()
@click.option("--meta-path", "text", required=True, help="A symmetric path, as motif text.")
@click.option("--core-k", default=3, help="The k of the (k,P)-core.")
@click.option("--truss-k", default=4, help="The k of the (k,P)-truss.")
@any_format
@takes_search("members", "listing")
@reads_a_graph
def models(source: GraphSource, options: SearchOptions, text: str, core_k: int, truss_k: int, form: str) -> None:
    """Measure the fairest communities beside the (k,P)-core and the (k,P)-truss."""
    from ifcs.analysis.evaluation.meta_path import MetaPath
    from ifcs.analysis.evaluation.models import compare_models

    motif = ifcs.Motif.parse(text)
    MetaPath.of(motif)
    graph = source.load()
    with printing.stage_bar() as progress:
        control = Control(progress=progress)
        result = ifcs.search(graph, motif, progress=progress, **options.keywords())
        comparison = compare_models(graph, result, core_k, truss_k, control)
    _warn_of_duplicates(result)
    rows = [model.summary() for model in comparison.models]
    if form == "json":
        degrees = [
            row | {"r_degrees": model.r_degrees(), "r_degrees_of_members": model.r_degrees_of_members()}
            for row, model in zip(rows, comparison.models, strict=True)
        ]
        printing.print_json({"models": degrees, "communities": comparison.pathsim_rows()})
    else:
        printing.print_rows(comparison.table() if form == "table" else rows, form)


def _warn_of_duplicates(result: ifcs.SearchResult) -> None:
    members = [member for community in result.fairest for member in community.members]
    for note in duplicates_under(result.graph, result.motif, members, Control()) if members else ():
        printing.warn(f"Warning: {note}")


def _require_few_enough(generated: int, listed: int, runs_of_each: int) -> None:
    if generated > MOST_GENERATED:
        raise InputError(
            f"That is {generated:,} random motifs, and a batch makes at most {MOST_GENERATED:,}."
            " Lower --generate, or give fewer --sizes."
        )
    if (count := (generated + listed) * runs_of_each) > MOST_QUERIES:
        raise InputError(
            f"That is {count:,} queries, and a batch runs at most {MOST_QUERIES:,}."
            " Give fewer motifs, fewer --samples, or fewer of --algorithm."
        )


def _still_to_run(queries: list[BatchQuery], journal: Journal, output: Path) -> list[BatchQuery]:
    """An error may have come from the machine, so its query is run again. A time-out is a result."""
    statuses = {row["key"]: row["status"] for row in journal.rows}
    earlier = [statuses.get(query.key) for query in queries]
    if known := len(queries) - earlier.count(None):
        again = f" Trying again {failed:,} that failed." if (failed := earlier.count("error")) else ""
        printing.warn(f"Resuming: {known:,} of {len(queries):,} queries are already in {output}.{again}")
        if journal.predates_attributes:
            printing.warn("Note: Some rows are from an earlier release, and cannot show whether attributes changed.")
    return [query for query, status in zip(queries, earlier, strict=True) if status in (None, "error")]


def _contenders(text: str) -> list[str]:
    names = list(CONTENDERS) if text == "all" else [name.strip() for name in text.split(",")]
    for name in names:
        if name not in CONTENDERS:
            raise unknown_name(f"There is no algorithm '{name}'.", name, CONTENDERS)
    return names


def _numbers(option: str, text: str, least: int, most: int) -> list[int]:
    parts = [part.strip() for part in text.split(",")]
    if not all(part.isdecimal() and least <= int(part) <= most for part in parts):
        raise InputError(f"{option} takes whole numbers from {least} to {most} with commas between, not '{text}'.")
    return list(map(int, parts))


def _queries_at(path: str, output: Path) -> list[BatchQuery]:
    files = apart_from(output, locate([path]))
    queries = [query for file in files for query in queries_in(decode(file.read(), file.name, []))]
    if not queries:
        raise InputError(f"'{path}' holds no motif.")
    return queries
