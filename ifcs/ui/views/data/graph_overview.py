"""What a graph holds: its schema drawn, counts, degrees, and a table of its vertices."""

import numpy as np
import pandas as pd
import streamlit as st

from ifcs.model.adjacency import Direction
from ifcs.model.attributes import attribute_table
from ifcs.model.graph import Graph
from ifcs.pictures.community_picture import plain_picture
from ifcs.pictures.dataset import Dataset, size_of
from ifcs.pictures.evaluation_charts import degree_chart
from ifcs.pictures.scene import schema_scene
from ifcs.ui import components
from ifcs.ui.text import caption, headline, notice
from ifcs.ui.views.lookup import vertices_matching
from ifcs.wording import joined

MOST_TYPES_DRAWN = 16
MOST_TYPES_PLOTTED = 7
MOST_ATTRIBUTES_NAMED = 14
MOST_ROWS = 500
TABLE_HEIGHT = 250


def overview(dataset: Dataset, title: str) -> None:
    graph = dataset.graph
    headline(title, size_of(graph))
    for note in (*graph.notes, *dataset.duplicate_notes):
        notice(note, "warning")
    attributes = attribute_table(graph)
    remarks = [f"In '{row['Attribute']}', {row['Note']}" for row in attributes if row["Note"]]
    for remark in remarks[:MOST_ATTRIBUTES_NAMED]:
        notice(remark, "warning")
    if len(remarks) > MOST_ATTRIBUTES_NAMED:
        notice(f"The Attributes tab has {len(remarks) - MOST_ATTRIBUTES_NAMED:,} more such notes.", "warning")
    if kinds_by_name := dict.fromkeys(f"{row['Attribute']} ({row['Kind']})" for row in attributes):
        caption(f"Attributes: {joined(list(kinds_by_name), most=MOST_ATTRIBUTES_NAMED)}.")
    schema, degrees = st.columns(2, gap="xsmall")
    with schema:
        hint = (
            f"The {MOST_TYPES_DRAWN} largest of {len(graph.types):,} types"
            if len(graph.types) > MOST_TYPES_DRAWN
            else ""
        )
        picture = plain_picture(schema_scene(dataset, MOST_TYPES_DRAWN), hint, "Schema")
        components.show("viewer", "schema", picture | {"height": "max(250px, 34vh)"})
    with degrees:
        counts = np.diff(graph.adjacency(Direction.EITHER).offsets)
        largest = sorted(graph.types, key=lambda name: -graph.types[name])[:MOST_TYPES_PLOTTED]
        runs = [(dataset.styles[name], graph.vertices_of(name)) for name in largest]
        components.chart(
            degree_chart([(style, counts[run.start : run.stop]) for style, run in runs], 250),
            "degrees",
            height="stretch",
        )
    vertices, types, edges, kinds_of_values = st.tabs(["Vertices", "Types", "Edges by type", "Attributes"])
    with vertices:
        _vertex_table(graph)
    with types:
        _commonest(pd.DataFrame(graph.types.items(), columns=["Type", "Vertices"]), "Vertices", "types")
    with edges:
        kinds = [(tail, head, relation or "", count) for (tail, head, relation), count in graph.schema.items()]
        _commonest(pd.DataFrame(kinds, columns=["From", "To", "Relation", "Edges"]), "Edges", "kinds of edge")
    with kinds_of_values:
        _commonest(pd.DataFrame(attributes), "Values", "attributes")


def _commonest(table: pd.DataFrame, count: str, plural: str) -> None:
    """Show a short table whole, and of a long one the rows with the highest counts."""
    st.dataframe(table if len(table) <= MOST_ROWS else table.nlargest(MOST_ROWS, count), hide_index=True)
    if len(table) > MOST_ROWS:
        caption(f"These are the {MOST_ROWS} commonest of {len(table):,} {plural}.")


def _vertex_table(graph: Graph) -> None:
    text = st.text_input("Search the vertices", placeholder="Search by name or id", label_visibility="collapsed")
    found = (vertices_matching(graph, text) if text.strip() else range(graph.vertex_count))[:MOST_ROWS]
    neighbours = graph.adjacency(Direction.EITHER)
    columns: dict[str, list[object]] = {
        "Name": [graph.labels[vertex] for vertex in found],
        "Type": [graph.type_at(vertex) for vertex in found],
        "Id": [graph.ids[vertex] for vertex in found],
        "Neighbours": [len(neighbours[vertex]) for vertex in found],
    }
    for name, values in graph.attributes.items():
        cells: list[object] = ["" if values[vertex] is None else str(values[vertex]) for vertex in found]
        columns[f"{name} (attribute)" if name in columns else name] = cells
    st.dataframe(pd.DataFrame(columns), hide_index=True, height=TABLE_HEIGHT)
    if len(found) == MOST_ROWS:
        caption(f"The first {MOST_ROWS} are listed.")
