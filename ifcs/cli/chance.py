"""The commands about chance: chance and shuffle."""

from pathlib import Path

import click

import ifcs
from ifcs.analysis.chance.envelope import SHUFFLES, chance_of
from ifcs.analysis.chance.stability import DROP, TRIALS, stability_of
from ifcs.cli import printing
from ifcs.cli.graphs import write_tables
from ifcs.cli.options import GraphSource, count_option, motif_option, reads_a_graph, takes_search, target_option
from ifcs.cli.paths import in_home
from ifcs.cli.saving import Saving, saves
from ifcs.model.control import Control
from ifcs.options import SearchOptions
from ifcs.options.table import SAVED_SCOPES
from ifcs.reports.answers.chance import ChanceExport
from ifcs.reports.answers.communities import community_of_rank

seed_option = count_option("--seed", least=0, default=0, help="The same seed gives the same shuffles.")


@click.command()
@motif_option
@target_option
@count_option("--rank", default=1, help="Test the community of this rank.")
@count_option("--shuffles", least=0, default=SHUFFLES, help="Shuffled graphs to search. 0 leaves that out.")
@seed_option
@count_option("--trials", least=0, default=TRIALS, help="Searches with edges dropped. 0 leaves that out.")
@click.option("--drop", type=click.FloatRange(0, 1), default=DROP, help="The share of the edges that a trial drops.")
@count_option("--trial-seed", least=0, help="For the trials. Default: --seed.")
@saves
@takes_search(*SAVED_SCOPES)
@reads_a_graph
def chance(
    source: GraphSource,
    saving: Saving,
    options: SearchOptions,
    text: str,
    target: str | None,
    rank: int,
    shuffles: int,
    seed: int,
    trials: int,
    drop: float,
    trial_seed: int | None,
) -> None:
    """Say whether a community is more than chance, and how often each member stays when edges are dropped."""
    if not (shuffles or trials):
        raise ifcs.InputError("With --shuffles 0 and --trials 0 there is nothing to test. Raise one of them.")
    motif, dataset = ifcs.Motif.parse(text, target), saving.load(source)
    with printing.stage_bar() as progress:
        control = Control(progress=progress)
        result = ifcs.search(dataset.graph, motif, progress=progress, **options.keywords())
        if not result.communities:
            raise ifcs.InputError("There is no community to test. `ifcs search` says why.")
        [community], trial_seed = community_of_rank(result, rank), seed if trial_seed is None else trial_seed
        steady = stability_of(result, community, control, drop, trials, trial_seed) if trials else None
        tested = chance_of(result, control, shuffles, seed) if shuffles else None
        export = ChanceExport(dataset, result, rank, tested, steady, saving.anonymous, control)
        saving.save(export, options.time_limit)
    saving.show(export, _print_tests)


def _print_tests(export: ChanceExport) -> None:
    with printing.summarised(export.summary(is_quick=True)):
        if export.steady:
            bars = export.stays()
            printing.print_table((bars.heading, "Share of trials"), [(row.name, row.text) for row in bars.rows])
            print()


@click.command()
@click.option("--to", type=in_home, required=True, metavar="FOLDER", help="A new or empty one, for two CSV files.")
@seed_option
@takes_search()
@reads_a_graph
def shuffle(source: GraphSource, options: SearchOptions, to: Path, seed: int) -> None:
    """Save a copy of a graph with its edges rewired at random, in which every vertex keeps its degrees."""
    if to.is_file() or any(to.glob("*")):
        raise ifcs.InputError(f"'{to}' is already in use, and was left as it is. Choose another folder with --to.")
    with printing.stage_bar() as progress:
        graph = ifcs.shuffle(source.load(), seed, progress=progress)
    write_tables(graph, to)
    print(f"Saved {graph.vertex_count:,} vertices and {graph.edge_count:,} shuffled edges in {to}")
