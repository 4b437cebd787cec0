"""The commands about chance: chance and shuffle."""

from pathlib import Path
from typing import Annotated

import typer

import ifcs
from ifcs.analysis.chance.envelope import SHUFFLES, chance_of
from ifcs.analysis.chance.stability import DROP, TRIALS, stability_of
from ifcs.cli import printing
from ifcs.cli.graphs import write_tables
from ifcs.cli.options import GraphSource, MotifText, Target, reads_a_graph, takes_search
from ifcs.cli.paths import in_home
from ifcs.cli.saving import Saving, saves
from ifcs.model.control import Control, sharing_time_limit
from ifcs.options import SearchOptions
from ifcs.options.table import SAVED_SCOPES
from ifcs.reports.answers.chance import ChanceExport
from ifcs.reports.answers.communities import community_of_rank

Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same shuffles.")]


@reads_a_graph
@takes_search(*SAVED_SCOPES)
@saves
def chance(
    source: GraphSource,
    saving: Saving,
    options: SearchOptions,
    text: MotifText,
    target: Target = None,
    rank: Annotated[int, typer.Option(min=1, metavar="N", help="Test the community of this rank.")] = 1,
    shuffles: Annotated[int, typer.Option(min=0, help="Shuffled graphs to search. 0 leaves that out.")] = SHUFFLES,
    seed: Seed = 0,
    trials: Annotated[int, typer.Option(min=0, help="Searches with edges dropped. 0 leaves that out.")] = TRIALS,
    drop: Annotated[float, typer.Option(min=0, max=1, help="The share of the edges that a trial drops.")] = DROP,
    trial_seed: Annotated[int | None, typer.Option(min=0, help="For the trials. Default: --seed.")] = None,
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


@reads_a_graph
def shuffle(
    source: GraphSource,
    to: Annotated[Path, typer.Option(callback=in_home, help="A new or empty folder for nodes.csv and edges.csv.")],
    seed: Seed = 0,
    time_limit: Annotated[float | None, typer.Option(metavar="SECONDS", help="Give up after this long.")] = None,
) -> None:
    """Save a copy of a graph with its edges rewired at random, in which every vertex keeps its degrees."""
    if to.is_file() or any(to.glob("*")):
        raise ifcs.InputError(f"'{to}' is already in use, and was left as it is. Choose another folder with --to.")
    with sharing_time_limit(SearchOptions(time_limit=time_limit).time_limit), printing.stage_bar() as progress:
        graph = ifcs.shuffle(source.load(), seed, progress=progress)
    write_tables(graph, to)
    print(f"Saved {graph.vertex_count:,} vertices and {graph.edge_count:,} shuffled edges in {to}")
