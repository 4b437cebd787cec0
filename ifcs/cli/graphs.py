"""The commands about a graph: explore, info and download."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ifcs.analysis.duplicates import duplicate_notes
from ifcs.cli import printing
from ifcs.cli.options import GraphSource, TableOrJson, TextFormat, reads_a_graph
from ifcs.cli.paths import in_home
from ifcs.formats.files import require_writable, write_atomically
from ifcs.model.attributes import all_attributes
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.wording import counted

MOST_LISTED = 30


@reads_a_graph
def explore(
    source: GraphSource,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="Default: the first free one from 8501.")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Also answer to this host name, as behind a proxy.")
    ] = None,
) -> None:
    """Open the explorer in a browser, served on localhost only. GRAPH may be left out."""
    from ifcs.ui.library import offer_at_launch
    from ifcs.ui.server import serve

    if source.sources:
        offer_at_launch(source.sources, source.options, source.load())
    serve(port, not no_browser, allow_host or ())


@reads_a_graph
def info(source: GraphSource, form: TableOrJson = TextFormat.TABLE) -> None:
    """Count a graph's vertices and edges by type, list its attributes, and say how it was read."""
    graph = source.load()
    printing.warn(*(f"Warning: {note}" for note in duplicate_notes(graph)))
    if form is TextFormat.TABLE:
        printing.print_graph(graph)
        _print_account(graph)
        return
    schema = [
        {"source": tail, "target": head, "relation": relation, "edges": count}
        for (tail, head, relation), count in graph.schema.items()
    ]
    counts = {"vertices": graph.vertex_count, "edges": graph.edge_count, "types": dict(graph.types)}
    print(
        json.dumps(
            {
                **counts,
                "relations": graph.relations,
                "schema": schema,
                "attributes": [each.row() for each in all_attributes(graph)],
                **{name: [*map(asdict, getattr(graph, name))] for name in ("accounts", "decisions", "doubts")},
            }
        )
    )


def _print_account(graph: Graph) -> None:
    for account in graph.accounts:
        left_out = "".join(f"; {count:,} {reason} left out" for reason, count in account.left_out.items())
        print()
        header = (f"{account.table}: {counted(account.used, 'row')} used{left_out}", "Became")
        printing.print_table(header, [*account.columns.items()][:MOST_LISTED])
    told = [f"{each} ({each.key}={each.chosen})" for each in graph.decisions[:MOST_LISTED]]
    if len(graph.decisions) > MOST_LISTED or any(len(each.columns) > MOST_LISTED for each in graph.accounts):
        told.append(f"Only the first {MOST_LISTED} columns and choices are listed. --format json lists them all.")
    for line in dict.fromkeys([*graph.details, *told]):
        print(printing.plain(line))
    printing.warn(*dict.fromkeys(f"In doubt: {each}" for each in graph.doubts))


def download(
    name: Annotated[str, typer.Argument(metavar="imdb|dblp")],
    to: Annotated[
        Path | None, typer.Option(callback=in_home, help="The folder to write. Default: one named after the graph.")
    ] = None,
) -> None:
    """Fetch one of the paper's graphs, and save it as nodes.csv and edges.csv."""
    from ifcs.formats.download import download_named, fetch_graph
    from ifcs.formats.writers.graph_files import table_files

    wanted, folder = download_named(name), to or Path(name)
    if folder.is_file() or any((folder / file).exists() for file in ("nodes.csv", "edges.csv")):
        raise InputError(f"'{folder}' is already in use, and was left as it is. Choose another folder with --to.")
    # The folder is made only once there is a graph, so the outermost part that is missing stands in for it.
    nodes = folder.absolute() / "nodes.csv"
    require_writable(next(each for each in (nodes, *nodes.parents) if each.parent.exists()))
    printing.warn(f"{wanted.title}: {wanted.terms}")
    with printing.progress_bar() as show:
        graph = fetch_graph(wanted, lambda done, total: show("Downloading", done, total))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder '{folder}': {error.strerror}.") from None
    for file, data in table_files(graph).items():
        write_atomically(folder / file, data)
    print(f"Saved {graph.vertex_count:,} vertices and {graph.edge_count:,} edges in {folder}")
