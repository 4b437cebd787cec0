"""The commands and their options."""

import json
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import ifcs
from ifcs.cli import printing
from ifcs.formats.results import members_csv, result_json

app = typer.Typer(
    help="Individual fairest community search over typed graphs.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

GRAPH_HELP = "A folder with nodes.csv and edges.csv, the two files, or a sample's name."
Sources = Annotated[list[str], typer.Argument(metavar="GRAPH...", help=GRAPH_HELP)]
Undirected = Annotated[bool, typer.Option("--undirected", help="Add the reverse of every edge.")]


class ResultFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


class InfoFormat(StrEnum):
    TABLE = "table"
    JSON = "json"


@app.command()
def explore(
    sources: Annotated[list[str] | None, typer.Argument(metavar="[GRAPH...]", help=GRAPH_HELP)] = None,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="Default: the first free one from 8501.")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    undirected: Undirected = False,
) -> None:
    """Open the explorer in a browser, served on localhost only."""
    from ifcs.ui.library import offer_at_launch
    from ifcs.ui.server import serve

    if sources:
        offer_at_launch(sources[0], Path(sources[0]).resolve().name, _load(sources, undirected), undirected)
    serve(port, open_browser=not no_browser)


@app.command()
def search(
    sources: Sources,
    motif: Annotated[str, typer.Option(help="For example: (a:actor)-->(m:movie)<--(b:actor)")],
    target: Annotated[str | None, typer.Option(help="The target vertex. Default: the motif's first.")] = None,
    min_size: Annotated[int, typer.Option(help="The fewest members that a community may have.")] = 1,
    algorithm: Annotated[str, typer.Option(help=f"One of: {', '.join(ifcs.ALGORITHMS)}.")] = "auto",
    bound: Annotated[str, typer.Option(help="The lower bound of fva-l: paper or tight.")] = "paper",
    matcher: Annotated[str, typer.Option(help="For the paper's algorithms: grandiso or compiled.")] = "grandiso",
    undirected: Undirected = False,
    time_limit: Annotated[float | None, typer.Option(help="Give up after this many seconds.")] = None,
    top: Annotated[int | None, typer.Option(min=1, help="List the best N communities.")] = None,
    every: Annotated[bool, typer.Option("--all", help="List every community.")] = False,
    output: Annotated[ResultFormat, typer.Option("--format")] = ResultFormat.TABLE,
) -> None:
    """List the fairest communities of a motif."""
    if top and every:
        raise ifcs.InputError("Give --top or --all, not both.")
    pattern = ifcs.Motif.parse(motif, target)
    graph = _load(sources, undirected)
    with printing.progress_bar() as progress:
        result = ifcs.search(
            graph, pattern, min_size, algorithm, time_limit, bound=bound, matcher=matcher, progress=progress
        )
    listed = result.communities[:top] if top or every else result.fairest
    if (top or every) and result.stats.prunings:
        printing.warn("Note: fva-l leaves out the communities that it pruned.")
    if output is ResultFormat.TABLE:
        printing.print_communities(graph, result, listed)
        return
    printing.warn(*(f"Note: {note}" for note in result.notes))
    sys.stdout.write(result_json(result, listed) if output is ResultFormat.JSON else members_csv(graph, result, listed))


@app.command()
def info(
    sources: Sources,
    undirected: Undirected = False,
    output: Annotated[InfoFormat, typer.Option("--format")] = InfoFormat.TABLE,
) -> None:
    """Count a graph's vertices and edges by type."""
    graph = _load(sources, undirected)
    if output is InfoFormat.TABLE:
        printing.print_graph(graph)
        return
    schema = [
        {"source": source, "target": target, "relation": relation, "edges": count}
        for (source, target, relation), count in graph.schema.items()
    ]
    counts = {"vertices": graph.vertex_count, "edges": graph.edge_count, "types": dict(graph.types)}
    print(json.dumps({**counts, "relations": graph.relations, "schema": schema, "notes": graph.notes}))


def _load(sources: list[str], undirected: bool) -> ifcs.Graph:
    graph = ifcs.load(sources, undirected=undirected)
    printing.warn(*(f"Warning: {note}" for note in graph.notes))
    return graph
