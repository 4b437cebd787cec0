"""The graphs that every visitor can pick: the samples, and the one named on the command line."""

from dataclasses import dataclass
from functools import cache, cached_property

import ifcs
from ifcs.analysis.suggestions import suggest_motifs
from ifcs.formats.samples import samples
from ifcs.preset import Preset
from ifcs.ui.palette import TypeStyle, type_styles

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
    source: tuple[str, ...] = ()  # what names it on the command line, options included

    @cached_property
    def presets(self) -> list[Preset]:
        own = [preset.motif for preset in self.own_presets]
        return [*self.own_presets, *(preset for preset in suggest_motifs(self.graph) if preset.motif not in own)]

    @cached_property
    def styles(self) -> dict[str, TypeStyle]:
        return type_styles(self.graph.types)

    @property
    def is_small(self) -> bool:
        return self.graph.vertex_count <= SMALL_VERTICES and self.graph.edge_count <= SMALL_EDGES


_launched: dict[str, Dataset] = {}


def offer_at_launch(source: str, title: str, graph: ifcs.Graph, undirected: bool) -> None:
    """Make `graph` the one that the explorer opens on."""
    if source in samples() and not undirected:
        _launched[source] = _sample(source)
    else:
        _launched[LAUNCH_KEY] = Dataset(LAUNCH_KEY, title, "Named on the command line.", graph)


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
