"""Write a graph as our own tables."""

from ifcs.formats.writers.table import csv_text
from ifcs.model.graph import Graph


def table_files(graph: Graph) -> dict[str, bytes]:
    """Return nodes.csv and edges.csv, which `load` reads back as the same graph."""
    columns = [graph.ids, map(graph.type_at, range(graph.vertex_count)), graph.labels, *graph.attributes.values()]
    width, names = 3 if graph.relations else 2, list(graph.edge_attributes)
    edges = ((*row[:width], *map(row[3].get, names)) for row in graph.edge_rows())
    tables = {
        "nodes.csv": [("id", "type", "label", *graph.attributes), *zip(*columns, strict=True)],
        "edges.csv": [(*("source", "target", "relation")[:width], *names), *edges],
    }
    return {name: csv_text(rows).encode() for name, rows in tables.items()}
