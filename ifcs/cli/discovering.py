"""The command that looks for motifs."""

from functools import partial
from typing import Any

import click

import ifcs
from ifcs.analysis.motifs.discovery import SMALLEST_FINDING, Findings, Outcome, Trial, run_trial
from ifcs.batch.tasks import Work
from ifcs.batch.workers import run_on_workers
from ifcs.cli import printing
from ifcs.cli.options import GraphSource, any_format, count_option, reads_a_graph, scheduler_option
from ifcs.formats.writers.results import spreadsheet_csv
from ifcs.model.fairness import gini_limit
from ifcs.options import TeamQuestion
from ifcs.reports.chance import allowance_in_words, standing_in_words
from ifcs.reports.findings import community_json
from ifcs.wording import score_text

ASKED = ("motif", "target", "question", "explained_by")


@click.command()
@click.option("--type", "vertex_type", required=True, help="The type of the members.")
@click.option("--max-vertices", default=5, help="Of a motif.")
@click.option("--max-gini", default=str(TeamQuestion.max_gini), metavar="DECIMAL", help="The highest Gini allowed.")
@click.option("--min-size", default=SMALLEST_FINDING, help="The fewest members that a community may have.")
@click.option("--top", default=10, help="The most findings to give.")
@click.option("--time-limit", default=30.0, metavar="SECONDS", help="After this long, give what has been found.")
@click.option("--chance/--no-chance", "against_chance", default=True, help="Test the findings against shuffled graphs.")
@count_option("--workers", help="Local processes. Default: none but this one.")
@scheduler_option
@any_format
@reads_a_graph
def discover(
    source: GraphSource, workers: int | None, scheduler: str | None, form: str, max_gini: str, **asked: Any
) -> None:
    """Try the motifs that the schema allows, and list those that give a large and fair community."""
    graph = source.load()
    work = Work(run_trial, _lost)
    runner = partial(run_on_workers, graph, work, workers=workers, scheduler=scheduler, warn=printing.warn)
    with printing.progress_bar() as show:
        found = ifcs.discover(
            graph,
            max_gini=gini_limit(max_gini),
            on_progress=lambda so_far: show(f"{so_far.tried:,} motifs tried, {len(so_far):,} found", 0, 0),
            runner=runner if workers or scheduler else None,
            **asked,
        )
    _print_findings(graph, found, form)


def _lost(trial: Trial, reason: str) -> Outcome:
    printing.warn(f"Warning: {trial.motif}: {reason}")
    return Outcome(trial.motif)


def _print_findings(graph: ifcs.Graph, found: Findings, form: str) -> None:
    warnings = [f"Finding {rank}: {note}" for rank, each in enumerate(found, start=1) for note in each.notes]
    if form == "json":
        counts = {"tried": found.tried, "skipped": found.skipped, "complete": found.is_complete, "notes": found.notes}
        printing.print_json({"findings": [*map(_as_json, found)]} | counts)
    elif form == "csv":
        rows = ([*_asked(each), each.community.size, float(each.community.gini), each.stands_out] for each in found)
        printing.print_csv(spreadsheet_csv((*ASKED, "size", "gini", "stands_out"), rows))
        printing.warn(*found.notes, *warnings)
    else:
        if found:
            header = ("Size", "Gini", "Question", "Motif", "One vertex explains it", "Against chance")
            printing.print_table(header, (_cells(graph, each) for each in found))
        print(*([] if found else [_advice(found)]), *found.notes)
        for line in filter(None, [allowance_in_words(found), *warnings]):
            print(printing.plain(line))


def _asked(finding: ifcs.Finding) -> tuple[object, ...]:
    return str(finding.motif), finding.motif.target, finding.question, finding.explained_by


def _as_json(finding: ifcs.Finding) -> dict[str, object]:
    tests = {name: getattr(finding, name) for name in ("stands_out", "shuffles", "shuffles_as_good", "notes")}
    return dict(zip(ASKED, _asked(finding), strict=True)) | community_json(finding.community) | tests


def _cells(graph: ifcs.Graph, finding: ifcs.Finding) -> tuple[object, ...]:
    size, gini = finding.community.size, score_text(finding.community.gini)
    through = finding.explained_by and graph.label(finding.explained_by)
    return size, gini, finding.question, finding.motif, through, standing_in_words(finding)


def _advice(found: Findings) -> str:
    if found.is_complete:
        return "No motif gave such a community. Try a higher --max-gini or a lower --min-size."
    if not found.tried:
        return "The time ran out before any motif was searched. Try a higher --time-limit."
    return "No motif gave such a community in the time. Try a higher --time-limit or --max-gini, or a lower --min-size."
