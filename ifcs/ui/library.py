"""The graphs that every visitor can pick: the samples, and the one named on the command line."""

from pathlib import Path

import ifcs
from ifcs.drawing.dataset import Dataset, sample_dataset, size_of
from ifcs.formats import locate
from ifcs.formats.options import ImportOptions
from ifcs.formats.samples import samples
from ifcs.formats.saved.workspace import SUFFIX, load_workspace

LAUNCH_KEY = "launched"

_launched: dict[str, Dataset] = {}


def offer_at_launch(sources: tuple[str, ...], options: ImportOptions, graph: ifcs.Graph) -> None:
    """Make `graph` the one that the explorer opens on."""
    first = Path(sources[0])
    if len(sources) == 1 and sources[0] in samples() and not first.exists() and not options.changed():
        _launched[sources[0]] = sample_dataset(sources[0])
        return
    workspace = load_workspace(locate(sources)[0]) if first.suffix == SUFFIX else None
    title = workspace.title if workspace else first.resolve().name
    names = tuple(Path(source).resolve().name for source in sources)  # visitors need not know where they lie
    _launched[LAUNCH_KEY] = Dataset(LAUNCH_KEY, title, size_of(graph), graph, (), names, options, workspace)


def shared_titles() -> dict[str, str]:
    """By key, starting with the graph to open on."""
    launched = {key: dataset.title for key, dataset in _launched.items()}
    return launched | {name: sample.title for name, sample in samples().items()}


def shared_dataset(key: str) -> Dataset:
    return _launched.get(key) or sample_dataset(key)
