"""A lesson with its graph, as JSON that a person can read and edit."""

import hashlib
import json
from collections import Counter
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ifcs.drawing.dataset import Dataset, sample_dataset, size_of
from ifcs.formats.samples import samples
from ifcs.formats.saved.envelope import parse_json, validated
from ifcs.formats.text import decode
from ifcs.model.edge_table import NO_RELATION
from ifcs.model.errors import unknown_name
from ifcs.model.graph import Graph
from ifcs.teaching.lesson import Lesson
from ifcs.teaching.moments import Part

VERSION = 1
WIDTH = 120


class _Vertex(Part):
    id: str = Field(min_length=1)
    type: str = Field(min_length=1)
    label: str = ""
    attributes: dict[str, Any] = Field(default_factory=dict)


class _Edge(Part):
    source: str
    target: str
    relation: str | None = None
    undirected: bool = False
    attributes: dict[str, Any] = Field(default_factory=dict)


class _Graph(Part):
    """The name of a sample, or else the graph itself."""

    sample: str | None = None
    title: str = "the lesson's graph"
    vertices: list[_Vertex] = Field(default_factory=list)
    edges: list[_Edge] = Field(default_factory=list)
    aliases: dict[str, Literal["id", "label"]] = Field(default_factory=dict)  # the names of the columns that held these
    text_attributes: list[str] = Field(default_factory=list)  # those that only look like numbers or dates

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


def _columns(rows: list[_Vertex] | list[_Edge]) -> dict[str, list[Any]]:
    names = dict.fromkeys(name for row in rows for name in row.attributes)
    return {name: [row.attributes.get(name) for row in rows] for name in names}


class LessonFile(Lesson):
    format: str
    version: int
    graph: _Graph

    @property
    def lesson(self) -> Lesson:
        return Lesson(**{name: getattr(self, name) for name in Lesson.model_fields})

    def dataset(self, key_prefix: str = "") -> Dataset:
        """A graph that is in the file gets a key from its contents, so a second opening gives the same one."""
        if self.graph.sample:
            return sample_dataset(self.graph.sample)
        graph = self.graph.built()
        key = hashlib.sha256(self.graph.model_dump_json().encode()).hexdigest()[:8]
        return Dataset(key_prefix + key, self.graph.title, size_of(graph), graph)


def load_lesson(data: bytes, name: str) -> LessonFile:
    return validated(parse_json(decode(data, name, []), name), name, "lesson", VERSION, LessonFile)


def dump_lesson(lesson: Lesson, dataset: Dataset) -> bytes:
    """A large sample goes by its name, since every copy of the product has it and it would bury the lesson."""
    is_named = not dataset.is_small and dataset.key in samples()
    graph = {"sample": dataset.key} if is_named else _rows_of(dataset)
    parts = lesson.model_dump(mode="json", exclude_defaults=True)
    document = {"format": "ifcs-lesson", "version": VERSION, **parts, "graph": graph}
    return f"{_laid_out(document)}\n".encode(errors="replace")


def _rows_of(dataset: Dataset) -> dict[str, Any]:
    graph = dataset.graph

    def filled(**fields: object) -> dict[str, object]:
        return {name: value for name, value in fields.items() if value}

    vertices = [
        filled(
            id=vertex_id,
            type=graph.type_at(at),
            label=graph.labels[at] != vertex_id and graph.labels[at],
            attributes={name: values[at] for name, values in graph.attributes.items() if values[at] is not None},
        )
        for at, vertex_id in enumerate(graph.ids)
    ]
    (stored, sources, targets, _, is_undirected), codes = graph.edge_table.each_given_row()
    columns = {name: column.take(stored).tolist() for name, column in graph.edge_table.columns.items()}
    edges = [
        filled(
            source=graph.ids[sources[at]],
            target=graph.ids[targets[at]],
            relation=codes is not None and codes[at] != NO_RELATION and graph.relations[codes[at]],
            undirected=bool(is_undirected[at]),
            attributes={name: values[at] for name, values in columns.items() if values[at] is not None},
        )
        for at in range(len(sources))
    ]
    more = filled(aliases=dict(graph.aliases), text_attributes=sorted(graph.text_attributes))
    return {"title": dataset.title, **more, "vertices": vertices, "edges": edges}


def _laid_out(value: object, indent: str = "") -> str:
    """JSON in which whatever fits on a line stays on one."""
    line, inner = json.dumps(value, ensure_ascii=False, default=str), indent + "  "
    if len(inner + line) <= WIDTH or not isinstance(value, dict | list):
        return line
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _laid_out(each, inner) for each in value) + f"\n{indent}]"
    fields = (f"{inner}{_laid_out(str(name))}: {_laid_out(each, inner)}" for name, each in value.items())
    return "{\n" + ",\n".join(fields) + f"\n{indent}}}"
