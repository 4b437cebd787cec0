"""A graph with all that is needed to show it: a title, presets, styles, and where it came from."""

from dataclasses import dataclass, field
from functools import cache, cached_property

from ifcs.analysis.duplicates import duplicate_notes
from ifcs.analysis.motifs.suggestions import suggest_motifs
from ifcs.formats import load
from ifcs.formats.options import ImportOptions
from ifcs.formats.samples import samples
from ifcs.formats.saved.workspace import Workspace
from ifcs.model.graph import Graph
from ifcs.motif.preset import Preset
from ifcs.pictures.catalogue import Catalogue
from ifcs.pictures.palette import TypeStyle, type_styles
from ifcs.wording import counted

# A graph up to this size is drawn whole; a larger one, in excerpts.
SMALL_VERTICES = 80
SMALL_EDGES = 300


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
    def duplicate_notes(self) -> list[str]:
        return duplicate_notes(self.graph)

    @property
    def is_small(self) -> bool:
        return self.graph.vertex_count <= SMALL_VERTICES and self.graph.edge_count <= SMALL_EDGES


@cache
def sample_dataset(name: str) -> Dataset:
    sample = samples()[name]
    return Dataset(name, sample.title, sample.about, load(sample.folder), sample.presets, (name,))


def size_of(graph: Graph) -> str:
    vertices, edges = counted(graph.vertex_count, "vertex"), counted(graph.edge_count, "edge")
    return f"{vertices} of {counted(len(graph.types), 'type')}, {edges}."
