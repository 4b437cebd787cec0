"""The commands about a graph: explore, info and download."""

from collections.abc import Sequence
from dataclasses import asdict
from heapq import nlargest
from operator import itemgetter
from pathlib import Path

import click

from ifcs.analysis.duplicates import duplicate_notes
from ifcs.cli import printing
from ifcs.cli.options import GraphSource, count_option, reads_a_graph, table_or_json
from ifcs.cli.paths import in_home
from ifcs.formats.files import require_writable, write_atomically
from ifcs.formats.writers.graph_files import table_files
from ifcs.model.attributes import all_attributes, attribute_table
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.wording import counted

MOST_LISTED = 30
MOST_ROWS_OF_SUMMARY = 200


@click.command()
@count_option("--port", least=1, most=65535, help="Default: the first free one from 8501.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option("--allow-host", multiple=True, metavar="NAME", help="Also answer to this host name, as behind a proxy.")
@reads_a_graph
def explore(source: GraphSource, port: int | None, no_browser: bool, allow_host: tuple[str, ...]) -> None:
    """Open the explorer in a browser, served on localhost only. GRAPH may be left out."""
    from ifcs.ui.library import offer_at_launch
    from ifcs.ui.server import serve

    if source.sources:
        offer_at_launch(source.sources, source.options, source.load())
    serve(port, not no_browser, allow_host)


@click.command()
@table_or_json
@reads_a_graph
def info(source: GraphSource, form: str) -> None:
    """Count a graph's vertices and edges by type, list its attributes, and say how it was read."""
    graph = source.load()
    printing.warn(*(f"Warning: {note}" for note in duplicate_notes(graph)))
    if form == "table":
        _print_graph(graph)
        _print_account(graph)
        return
    schema = [
        {"source": tail, "target": head, "relation": relation, "edges": count}
        for (tail, head, relation), count in graph.schema.items()
    ]
    counts = {"vertices": graph.vertex_count, "edges": graph.edge_count, "types": dict(graph.types)}
    attributes = [each.row() for each in all_attributes(graph)]
    kinds = {"relations": graph.relations, "schema": schema, "attributes": attributes}
    reading = {name: [*map(asdict, getattr(graph, name))] for name in ("accounts", "decisions", "doubts")}
    printing.print_json(counts | kinds | reading)


def _print_graph(graph: Graph) -> None:
    print(f"{counted(graph.vertex_count, 'vertex')}, {counted(graph.edge_count, 'edge')}\n")
    _print_largest(("Type", "Vertices"), list(graph.types.items()), 1, "types")
    print()
    kinds = [(source, target, relation or "", count) for (source, target, relation), count in graph.schema.items()]
    _print_largest(("From", "To", "Relation", "Edges"), kinds, 3, "kinds of edge")
    if rows := attribute_table(graph):
        print()
        header = list(rows[0])
        _print_largest(header, [list(row.values()) for row in rows], header.index("Values"), "attributes")


def _print_largest(header: Sequence[str], rows: Sequence[Sequence[object]], count_at: int, plural: str) -> None:
    """Print a short table whole, and of a long one the rows with the highest counts."""
    if len(rows) <= MOST_ROWS_OF_SUMMARY:
        printing.print_table(header, rows)
        return
    printing.print_table(header, nlargest(MOST_ROWS_OF_SUMMARY, rows, key=itemgetter(count_at)))
    print(f"These are the {MOST_ROWS_OF_SUMMARY} commonest of {len(rows):,} {plural}. --format json lists them all.")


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


@click.command()
@click.argument("name", metavar="imdb|dblp")
@click.option("--to", type=in_home, metavar="FOLDER", help="Where to write. Default: one named after the graph.")
def download(name: str, to: Path | None) -> None:
    """Fetch one of the paper's graphs, and save it as nodes.csv and edges.csv."""
    from ifcs.formats.download import download_named, fetch_graph

    wanted, folder = download_named(name), to or Path(name)
    if folder.is_file() or any((folder / file).exists() for file in ("nodes.csv", "edges.csv")):
        raise InputError(f"'{folder}' is already in use, and was left as it is. Choose another folder with --to.")
    # The folder is made only once there is a graph, so the outermost part that is missing stands in for it.
    nodes = folder.absolute() / "nodes.csv"
    require_writable(next(each for each in (nodes, *nodes.parents) if each.parent.exists()))
    printing.warn(f"{wanted.title}: {wanted.terms}")
    with printing.progress_bar() as show:
        graph = fetch_graph(wanted, lambda done, total: show("Downloading", done, total))
    write_tables(graph, folder)
    print(f"Saved {graph.vertex_count:,} vertices and {graph.edge_count:,} edges in {folder}")


def write_tables(graph: Graph, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder '{folder}': {error.strerror}.") from None
    for name, data in table_files(graph).items():
        write_atomically(folder / name, data)
