"""A graph with all that is needed to show it: a title, presets, styles, and where it came from."""

from __future__ import annotations

import sys
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ifcs.analysis.duplicates import duplicate_notes
from ifcs.analysis.motifs.suggestions import suggest_motifs
from ifcs.drawing.catalogue import Catalogue
from ifcs.drawing.palette import TypeStyle, type_styles
from ifcs.formats import load
from ifcs.formats.options import ImportOptions
from ifcs.formats.samples import samples
from ifcs.model.column import Scattered
from ifcs.model.graph import Graph
from ifcs.motif.preset import Preset
from ifcs.system.caching import cached_property, computed_once
from ifcs.wording import counted
from ifcs.workloads.facets import has_work

if TYPE_CHECKING:
    from ifcs.formats.saved.workspace import Workspace  # every command would wait for pydantic

# A graph up to this size is drawn whole; a larger one, in excerpts.
SMALL_VERTICES = 80
SMALL_EDGES = 300
# What the arrays and indexes take, apart from the values themselves.
BYTES_OF_VERTEX, BYTES_OF_EDGE, BYTES_OF_ROW = 150, 30, 8


@dataclass(frozen=True, eq=False)
class Dataset:
    key: str
    title: str
    about: str
    graph: Graph
    own_presets: tuple[Preset, ...] = ()
    sources: tuple[str, ...] = ()  # with `options`, what `ifcs.load` needs to read it again
    options: ImportOptions = field(default_factory=ImportOptions)
    workspace: Workspace | None = None  # the one that it came in
    workload: str = ""  # the first to measure, unless the schema is to suggest one

    @cached_property
    def presets(self) -> list[Preset]:
        own = [preset.motif.numbered() for preset in self.own_presets]
        return [*self.own_presets, *(each for each in suggest_motifs(self.graph) if each.motif.numbered() not in own)]

    @cached_property
    def styles(self) -> dict[str, TypeStyle]:
        return type_styles(self.graph.types)

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.graph)

    @cached_property
    def has_work(self) -> bool:
        return has_work(self.graph)

    @cached_property
    def duplicate_notes(self) -> list[str]:
        return duplicate_notes(self.graph)

    @cached_property
    def bytes_held(self) -> int:
        """About how much memory the graph takes once it has been searched."""
        graph, table = self.graph, self.graph.edge_table
        of_vertices = (graph.ids, *([] if graph.labels is graph.ids else [graph.labels]), *graph.attributes.values())
        values = sum(map(_bytes_of, (*of_vertices, *(column.cells for column in table.columns.values()))))
        rows = len(table.places_by_row) * BYTES_OF_ROW * (1 + len(table.columns))
        return values + rows + graph.vertex_count * BYTES_OF_VERTEX + graph.edge_count * BYTES_OF_EDGE

    @property
    def is_small(self) -> bool:
        return self.graph.vertex_count <= SMALL_VERTICES and self.graph.edge_count <= SMALL_EDGES


@computed_once
def sample_dataset(name: str) -> Dataset:
    sample = samples()[name]
    graph = load(sample.folder)
    return Dataset(name, sample.title, sample.about, graph, sample.presets, (name,), workload=sample.workload)


def size_of(graph: Graph) -> str:
    vertices, edges = counted(graph.vertex_count, "vertex"), counted(graph.edge_count, "edge")
    return f"{vertices} of {counted(len(graph.types), 'type')}, {edges}."


def _bytes_of(value: object) -> int:
    """The size of a value with all that it holds. An object that a list holds several times counts once."""
    if isinstance(value, Scattered):
        return _bytes_of(value.values.tolist())
    if not isinstance(value, list | tuple | dict):
        return sys.getsizeof(value)
    parts = [*value, *value.values()] if isinstance(value, dict) else value
    return sys.getsizeof(value) + sum(map(_bytes_of, {id(part): part for part in parts}.values()))
