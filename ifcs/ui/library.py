"""The graphs that every visitor can pick: the samples, and the one named on the command line."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path

import ifcs
from ifcs.analysis.suggestions import suggest_motifs
from ifcs.formats import locate
from ifcs.formats.options import ImportOptions
from ifcs.formats.samples import samples
from ifcs.formats.workspace import SUFFIX, Workspace, load_workspace
from ifcs.preset import Preset
from ifcs.ui.palette import TypeStyle, type_styles
from ifcs.wording import counted

LAUNCH_KEY = "launched"

# A graph up to this size is drawn whole; a larger one, in excerpts.
SMALL_VERTICES = 80
SMALL_EDGES = 300


@dataclass(frozen=True, eq=False)
class Dataset:
    key: str
    title: str
    about: str
    graph: ifcs.Graph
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

    @property
    def is_small(self) -> bool:
        return self.graph.vertex_count <= SMALL_VERTICES and self.graph.edge_count <= SMALL_EDGES


_launched: dict[str, Dataset] = {}


def offer_at_launch(sources: tuple[str, ...], options: ImportOptions, graph: ifcs.Graph) -> None:
    """Make `graph` the one that the explorer opens on."""
    first = Path(sources[0])
    if len(sources) == 1 and sources[0] in samples() and not first.exists() and not options.keywords():
        _launched[sources[0]] = _sample(sources[0])
        return
    workspace = load_workspace(locate(sources)[0]) if first.suffix == SUFFIX else None
    title = workspace.title if workspace else first.resolve().name
    _launched[LAUNCH_KEY] = Dataset(LAUNCH_KEY, title, size_of(graph), graph, (), sources, options, workspace)


def size_of(graph: ifcs.Graph) -> str:
    vertices, edges = counted(graph.vertex_count, "vertex"), counted(graph.edge_count, "edge")
    return f"{vertices} of {counted(len(graph.types), 'type')}, {edges}."


def shared_titles() -> dict[str, str]:
    """By key, starting with the graph to open on."""
    return {key: dataset.title for key, dataset in _launched.items()} | {
        name: sample.title for name, sample in samples().items()
    }


def shared_dataset(key: str) -> Dataset:
    return _launched.get(key) or _sample(key)


@cache
def _sample(name: str) -> Dataset:
    sample = samples()[name]
    return Dataset(name, sample.title, sample.about, ifcs.load(sample.folder), sample.presets, (name,))
