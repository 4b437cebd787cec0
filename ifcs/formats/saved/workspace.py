"""A graph, a query and what is open, in one gzipped JSON file."""

import gzip
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Literal, Self

import numpy as np
from pydantic import BaseModel, Field, model_validator

from ifcs.formats.files import File
from ifcs.formats.saved.envelope import dump_saved, parse_json, validated
from ifcs.formats.text import decode
from ifcs.model.doubt import Doubt
from ifcs.model.edge_table import NO_RELATION
from ifcs.model.graph import Graph
from ifcs.motif.sketch import Sketch
from ifcs.options import SearchOptions, TeamQuestion, WorkloadOptions
from ifcs.options.dividing import DivisionForm
from ifcs.options.steps import StepOptions
from ifcs.options.team import TeamForm
from ifcs.query import Query, Selection

# Version 2 added edge attributes, conditions, the minimum level and groups, and version 3 workloads, teams, what is
# open and followed, and which rows are repeated or undirected. Version 4 added the part of the graph in use, quotas,
# the preference, divisions, named periods and open doubts. An older file reads as having none of these.
VERSION = 4
SUFFIX = ".ifcs"


class _SavedGraph(BaseModel):
    """Edges hold places in `ids`, and in `relations` or -1. An edge is there once for each of its rows."""

    ids: list[str] = Field(min_length=1)
    types: list[str]
    labels: list[str]
    attributes: dict[str, list[Any]]
    relations: list[str]
    sources: list[int]
    targets: list[int]
    edge_relations: list[int]
    edge_attributes: dict[str, list[Any]] = {}
    undirected: list[int] = []  # the places of the rows that run both ways
    aliases: dict[str, Literal["id", "label"]] = {}
    text_attributes: list[str] = []
    notes: list[str]
    doubts: list[Doubt] = []

    @model_validator(mode="after")
    def _lists_agree(self) -> Self:
        size, ends = len(set(self.ids)), self.sources + self.targets
        if any(len(column) != size for column in (self.ids, self.types, self.labels, *self.attributes.values())):
            raise ValueError("the lists of the vertices differ in length, or an id is repeated")
        of_edges = (self.targets, self.edge_relations, *self.edge_attributes.values())
        if any(len(column) != len(self.sources) for column in of_edges):
            raise ValueError("the lists of the edges differ in length")
        are_known = all(NO_RELATION <= code < len(self.relations) for code in set(self.edge_relations))
        if not are_known or (ends and (min(ends) < 0 or max(ends) >= size)):
            raise ValueError("an edge names a vertex or relation that is not there")
        if not all(0 <= row < len(self.sources) for row in self.undirected):
            raise ValueError("an undirected row is not there")
        return self


class _SavedWorkspace(BaseModel):
    title: str
    graph: _SavedGraph
    motif: Sketch
    options: dict[str, Any]
    groups: dict[str, Any] | None = None
    steps: dict[str, Any] = {}
    work: dict[str, Any] = {}
    team: dict[str, Any] = {}
    division: dict[str, Any] = {}
    only: tuple[str, ...] = ()
    page: str = "search"
    selection: dict[str, Any] = {}

    @model_validator(mode="after")
    def _options_are_good(self) -> Self:
        self.query()
        return self

    def query(self) -> Query:
        groups = None if self.groups is None else TeamQuestion.from_saved(self.groups)
        steps, work = StepOptions.from_saved(self.steps), WorkloadOptions.from_saved(self.work)
        # A form from before there was a preference gave the most active team.
        team = TeamForm.from_saved({"prefer": "active"} | self.team if self.team else {})
        division = DivisionForm.from_saved(self.division)
        return Query(self.motif, SearchOptions.from_saved(self.options), groups, steps, work, team, division, self.only)


@dataclass(frozen=True)
class Workspace:
    title: str
    graph: Graph
    query: Query
    selection: Selection = field(default_factory=Selection)
    page: str = "search"  # of the explorer, on which it was saved


def dump_workspace(workspace: Workspace) -> bytes:
    graph, query = workspace.graph, workspace.query
    (stored, sources, targets, _, is_undirected), codes = graph.edge_table.each_given_row()
    advice = "Import the original files again, and choose."
    saved_graph = {
        "ids": graph.ids,
        "types": [name for name, count in graph.types.items() for _ in range(count)],
        "labels": graph.labels,
        "attributes": {name: values[:] for name, values in graph.attributes.items()},
        "relations": graph.relations,
        "sources": sources.tolist(),
        "targets": targets.tolist(),
        "edge_relations": [NO_RELATION] * len(sources) if codes is None else codes.tolist(),
        "edge_attributes": {name: column.take(stored).tolist() for name, column in graph.edge_table.columns.items()},
        "undirected": np.flatnonzero(is_undirected).tolist(),
        "aliases": graph.aliases,
        "text_attributes": sorted(graph.text_attributes),
        "notes": graph.notes,
        "doubts": [asdict(replace(each, advice=advice)) for each in graph.doubts],
    }
    parts: dict[str, Any] = {"motif": query.sketch.model_dump(mode="json"), "options": query.options.saved()}
    parts["groups"] = query.groups and query.groups.saved()
    parts |= {"steps": query.steps.saved(), "selection": workspace.selection.saved()}
    parts |= {"work": query.work.saved(), "team": query.team.saved(), "page": workspace.page}
    parts |= {"division": query.division.saved(), "only": query.only, "graph": saved_graph}
    return gzip.compress(dump_saved("workspace", VERSION, {"title": workspace.title, **parts}), 5, mtime=0)


def load_workspace(file: File) -> Workspace:
    return workspace_of(parse_json(decode(file.read(), file.name, []), file.name), file.name)


def workspace_of(document: object, name: str, undirected: bool = False) -> Workspace:
    saved = validated(document, name, "workspace", VERSION, _SavedWorkspace)
    lists = saved.graph
    graph = Graph(
        lists.ids,
        lists.types,
        np.array(lists.sources, dtype=np.int32),
        np.array(lists.targets, dtype=np.int32),
        relation_codes=np.array(lists.edge_relations, dtype=np.int32),
        relations=lists.relations,
        labels=lists.labels,
        attributes=lists.attributes,
        undirected=undirected or np.isin(np.arange(len(lists.sources)), lists.undirected),
        notes=lists.notes,
        edge_attributes=lists.edge_attributes,
        aliases=lists.aliases,
        text_attributes=lists.text_attributes,
    )
    graph.doubts = tuple(lists.doubts)
    return Workspace(saved.title, graph, saved.query(), Selection.from_saved(saved.selection), saved.page)
