"""A graph as rows of JSON, as a lesson's file and the site hold it."""

from collections import Counter
from collections.abc import Collection
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ifcs.drawing.dataset import Dataset
from ifcs.drawing.scene import stored_positions
from ifcs.formats.samples import samples
from ifcs.formats.writers.shown import Used
from ifcs.model.edge_table import NO_RELATION
from ifcs.model.errors import unknown_name
from ifcs.model.graph import Graph
from ifcs.teaching.moments import LessonPart


class VertexRow(LessonPart):
    id: str = Field(min_length=1)
    type: str = Field(min_length=1)
    label: str = ""
    attributes: dict[str, Any] = Field(default_factory=dict)


class EdgeRow(LessonPart):
    source: str
    target: str
    relation: str | None = None
    undirected: bool = False
    attributes: dict[str, Any] = Field(default_factory=dict)


class GraphRows(LessonPart):
    """The name of a sample, or else the graph itself."""

    sample: str | None = None
    title: str = "the lesson's graph"
    aliases: dict[str, Literal["id", "label"]] = Field(default_factory=dict)  # the names of the columns that held these
    text_attributes: list[str] = Field(default_factory=list)  # those that only look like numbers or dates
    vertices: list[VertexRow] = Field(default_factory=list)
    edges: list[EdgeRow] = Field(default_factory=list)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.sample is None) == (not self.vertices):
            raise ValueError("give either 'sample', or 'vertices' and 'edges'")
        if self.sample is not None and self.sample not in samples():
            raise unknown_name(f"There is no sample '{self.sample}'.", self.sample, samples())
        ids = Counter(vertex.id for vertex in self.vertices)
        for repeated in (each for each, count in ids.items() if count > 1):
            raise ValueError(f"two vertices have the id '{repeated}'")
        for missing in (end for edge in self.edges for end in (edge.source, edge.target) if end not in ids):
            raise ValueError(f"an edge names '{missing}', which is not among the vertices")
        return self

    def built(self) -> Graph:
        vertices, edges = self.vertices, self.edges
        place = {vertex.id: at for at, vertex in enumerate(vertices)}
        codes = {name: at for at, name in enumerate(dict.fromkeys(edge.relation for edge in edges if edge.relation))}
        return Graph(
            list(place),
            [vertex.type for vertex in vertices],
            np.array([place[edge.source] for edge in edges], dtype=np.int32),
            np.array([place[edge.target] for edge in edges], dtype=np.int32),
            relation_codes=np.array([codes.get(edge.relation or "", NO_RELATION) for edge in edges], dtype=np.int32),
            relations=list(codes),
            labels=[vertex.label for vertex in vertices],
            attributes=_columns(vertices),
            undirected=np.array([edge.undirected for edge in edges], dtype=bool),
            edge_attributes=_columns(edges),
            aliases=self.aliases,
            text_attributes=self.text_attributes,
        )


def _columns(rows: list[VertexRow] | list[EdgeRow]) -> dict[str, list[Any]]:
    names = dict.fromkeys(name for row in rows for name in row.attributes)
    return {name: [row.attributes.get(name) for row in rows] for name in names}


def rows_of(dataset: Dataset, used: Collection[Used], is_drawn_whole: bool) -> GraphRows:
    """Of the attributes it has only those `used`, and the places of the vertices if a picture shows them."""
    graph = dataset.graph
    wanted = {(owner, graph.attribute_names[name]) for owner, name in used if owner is not None}
    columns = {name: values for name, values in graph.attributes.items() if name in {each for _, each in wanted}}
    places = (stored_positions(graph) if is_drawn_whole else None) or {}

    def vertex(at: int) -> VertexRow:
        kind, label = graph.type_at(at), graph.labels[at]
        values = {name: each[at] for name, each in columns.items() if (kind, name) in wanted and each[at] is not None}
        place = dict(zip("xy", places[at], strict=True)) if places else {}
        own_label = "" if label == graph.ids[at] else label
        return VertexRow(id=graph.ids[at], type=kind, label=own_label, attributes=place | values)

    (stored, sources, targets, _, is_undirected), codes = graph.edge_table.each_given_row()
    edge_columns = graph.edge_table.columns
    of_edges = {name: each.take(stored).tolist() for name, each in edge_columns.items() if (None, name) in used}
    edges = [
        EdgeRow(
            source=graph.ids[sources[at]],
            target=graph.ids[targets[at]],
            relation=None if codes is None or codes[at] == NO_RELATION else graph.relations[codes[at]],
            undirected=bool(is_undirected[at]),
            attributes={name: values[at] for name, values in of_edges.items() if values[at] is not None},
        )
        for at in range(len(sources))
    ]
    names = {name for _, name in used}
    return GraphRows(
        title=dataset.title,
        aliases={name: "id" if to == "id" else "label" for name, to in graph.aliases.items() if name in names},
        text_attributes=sorted(graph.text_attributes & {*columns, *of_edges}),
        vertices=[*map(vertex, range(graph.vertex_count))],
        edges=edges,
    )
