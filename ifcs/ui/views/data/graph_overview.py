"""What a graph holds: its schema drawn, counts, degrees, and a table of its vertices."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ifcs.drawing.charts.evaluation import degree_chart
from ifcs.drawing.community_picture import plain_picture
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.scene import schema_scene
from ifcs.model.adjacency import Direction
from ifcs.model.attributes import attribute_table
from ifcs.model.graph import Graph
from ifcs.ui import components
from ifcs.ui.text import caption, notice
from ifcs.ui.views.controls import tabs
from ifcs.ui.views.lookup import vertices_matching
from ifcs.wording import joined

MOST_TYPES_DRAWN = 16
MOST_TYPES_PLOTTED = 7
MOST_ATTRIBUTES_NAMED = 14
MOST_ROWS, MOST_COLUMNS = 500, 100
TABLE_HEIGHT = 250


def overview(dataset: Dataset, aside: DeltaGenerator | None = None) -> None:
    """While tables are being mapped, the picture and the notes go `aside`, where they stay in view."""
    graph, attributes = dataset.graph, attribute_table(dataset.graph)
    if aside:
        with aside:
            _schema(dataset, "320px", 1.2)
    with aside or st.container():
        for note in (*graph.notes, *dataset.duplicate_notes):
            notice(note, "warning")
        asked = {doubt.attribute for doubt in graph.doubts}
        noted = (row for row in attributes if row["Note"] and row["Attribute"] not in asked)
        remarks = [f"In '{row['Attribute']}', {row['Note']}" for row in noted]
        for remark in remarks[:MOST_ATTRIBUTES_NAMED]:
            notice(remark, "warning")
        if len(remarks) > MOST_ATTRIBUTES_NAMED:
            notice(f"The Attributes tab has {len(remarks) - MOST_ATTRIBUTES_NAMED:,} more such notes.", "warning")
    if kinds_by_name := dict.fromkeys(f"{row['Attribute']} ({row['Kind']})" for row in attributes):
        caption(f"Attributes: {joined(list(kinds_by_name), most=MOST_ATTRIBUTES_NAMED)}.")
    if not aside:
        _schema(dataset, "max(280px, 40vh)", 3)
    parts: dict[str, Callable[[], None]] = {
        "Vertices": partial(_vertex_table, graph),
        "Types": partial(_types, graph),
        "Edges by type": partial(_kinds_of_edge, graph),
        "Neighbours": partial(_degrees, dataset),
        "Attributes": lambda: _commonest(pd.DataFrame(attributes), "Values", "attributes"),
    }
    if graph.accounts:
        parts["Tables"] = partial(_accounts, graph)
    tabs(parts, key="contents", on_change="rerun")


def _types(graph: Graph) -> None:
    _commonest(pd.DataFrame(graph.types.items(), columns=["Type", "Vertices"]), "Vertices", "types")


def _kinds_of_edge(graph: Graph) -> None:
    kinds = [(tail, head, relation or "", count) for (tail, head, relation), count in graph.schema.items()]
    _commonest(pd.DataFrame(kinds, columns=["From", "To", "Relation", "Edges"]), "Edges", "kinds of edge")


def _schema(dataset: Dataset, height: str, aspect: float) -> None:
    count = len(dataset.graph.types)
    hint = f"The {MOST_TYPES_DRAWN} largest of {count:,} types" if count > MOST_TYPES_DRAWN else ""
    picture = plain_picture(schema_scene(dataset, MOST_TYPES_DRAWN, aspect), hint, "Schema")
    components.show("viewer", "schema", picture | {"height": height})


def _degrees(dataset: Dataset) -> None:
    graph = dataset.graph
    counts = np.diff(graph.adjacency(Direction.EITHER).offsets)
    largest = sorted(graph.types, key=lambda name: -graph.types[name])[:MOST_TYPES_PLOTTED]
    runs = [(dataset.styles[name], graph.vertices_of(name)) for name in largest]
    chart = degree_chart([(style, counts[run.start : run.stop]) for style, run in runs], 300)
    components.chart(chart, "degrees")


def _accounts(graph: Graph) -> None:
    """What became of each table's rows, and of each of its columns."""
    rows = [
        (each.table, each.used, "; ".join(f"{count:,} {reason}" for reason, count in each.left_out.items()) or "None")
        for each in graph.accounts
    ]
    st.dataframe(pd.DataFrame(rows, columns=["Table", "Rows used", "Rows left out"]), hide_index=True)
    columns = [(each.table, *use) for each in graph.accounts for use in each.columns.items()]
    st.dataframe(pd.DataFrame(columns, columns=["Table", "Column", "Became"]), hide_index=True, height=TABLE_HEIGHT)
    for detail in graph.details:
        caption(detail)


def _commonest(table: pd.DataFrame, count: str, plural: str) -> None:
    """Show a short table whole, and of a long one the rows with the highest counts."""
    st.dataframe(table if len(table) <= MOST_ROWS else table.nlargest(MOST_ROWS, count), hide_index=True)
    if len(table) > MOST_ROWS:
        caption(f"These are the {MOST_ROWS} commonest of {len(table):,} {plural}.")


def _vertex_table(graph: Graph) -> None:
    # A closed tab is not drawn, and Streamlit would forget its text.
    look: dict[str, Any] = {"placeholder": "Search by name or id", "label_visibility": "collapsed"}
    text = st.text_input("Search the vertices", key="vertex-search", persist_state="page", **look)
    found = (vertices_matching(graph, text) if text.strip() else range(graph.vertex_count))[:MOST_ROWS]
    neighbours = graph.adjacency(Direction.EITHER)
    columns: dict[str, list[object]] = {
        "Name": [graph.labels[vertex] for vertex in found],
        "Type": [graph.type_at(vertex) for vertex in found],
        "Id": [graph.ids[vertex] for vertex in found],
        "Neighbours": [len(neighbours[vertex]) for vertex in found],
    }
    for name, values in islice(graph.attributes.items(), MOST_COLUMNS):
        cells: list[object] = ["" if (value := values[vertex]) is None else str(value) for vertex in found]
        columns[f"{name} (attribute)" if name in columns else name] = cells
    st.dataframe(pd.DataFrame(columns), hide_index=True, height=TABLE_HEIGHT)
    if len(found) == MOST_ROWS:
        caption(f"The first {MOST_ROWS} are listed.")
    if len(graph.attributes) > MOST_COLUMNS:
        caption(f"The first {MOST_COLUMNS} of {len(graph.attributes):,} attributes are shown.")
