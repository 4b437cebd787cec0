"""The commands for teachers: course and site."""

import functools
import os
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ifcs.cli import printing
from ifcs.cli.options import Command, GraphSource, count_option, reads_a_graph, target_option
from ifcs.cli.paths import in_home
from ifcs.formats.files import write_atomically
from ifcs.formats.samples import samples
from ifcs.model.attributes import all_attributes
from ifcs.model.errors import InputError, unknown_name
from ifcs.motif.motif import Motif
from ifcs.system.shell import command_text
from ifcs.wording import counted, joined

if TYPE_CHECKING:
    from ifcs.drawing.dataset import Dataset


@dataclass(frozen=True)
class _Course:
    folder: Path
    seeds: range  # one for each exercise
    lessons: tuple[Path, ...]
    motif: Motif | None


def _takes_a_course(command: Command) -> Command:
    @click.argument("folder", type=in_home)
    @count_option("--exercises", least=0, most=500, default=10, help="How many to make.")
    @count_option("--seed", least=0, default=1, help="That of the first exercise. The others count on.")
    @click.option("--lesson", type=in_home, multiple=True, metavar="FILE", help="Add a lesson of your own. Repeat it.")
    @click.option("--motif", help="The exercises' motif, in place of the paper's.")
    @target_option
    @functools.wraps(command)
    def run(folder: Path, exercises: int, seed: int, lesson: tuple[Path, ...], **arguments: Any) -> None:
        text, target = arguments.pop("motif"), arguments.pop("target")
        if target and not text:
            raise InputError("--target names a vertex of --motif. Give that too.")
        motif = Motif.parse(text, target) if text else None
        command(asked=_Course(folder, range(seed, seed + exercises), lesson, motif), **arguments)

    run.__doc__ = f"{command.__doc__}\n\nFOLDER is a new or empty one, or an earlier course or site."
    return run


@click.command()
@_takes_a_course
def course(asked: _Course) -> None:
    """Write the lessons, some exercises and the glossary as static pages that work offline."""
    _write(asked.folder, _course(asked, is_in_site=False))
    added = f", {len(asked.lessons):,} of your own," if asked.lessons else ""
    print(f"Saved the lessons{added} and {counted(len(asked.seeds), 'exercise')}. Open {asked.folder / 'index.html'}")


@click.command()
@_takes_a_course
@click.option("--attribute", multiple=True, metavar="NAME", help="Also publish this one, for visitors' conditions.")
@reads_a_graph
def site(asked: _Course, source: GraphSource, attribute: tuple[str, ...]) -> None:
    """Write the explorer and the course as static files. Each GRAPH, if any, is published with them."""
    from ifcs.teaching.site.building import live_files

    graphs = _own_graphs(source)
    held = {each: {(found.type_name, found.name) for found in all_attributes(each.graph)} for each in graphs}
    known = sorted({name for each in held.values() for _, name in each})
    for name in set(attribute).difference(known):
        raise unknown_name(f"No graph of yours has the attribute '{name}'.", name, known)
    published = {
        each: {used for used in held[each] if used[1] in attribute or each.key in samples()} for each in graphs
    }
    _write(asked.folder, _course(asked, is_in_site=True) | live_files(published, printing.warn))
    added = f" and {len(asked.lessons):,} of your own" if asked.lessons else ""
    print(f"Saved the explorer, the small samples, the lessons{added}, and {counted(len(asked.seeds), 'exercise')}.")
    for dataset in graphs:
        print(printing.plain(_what_is_public(dataset, {name for _, name in published[dataset]})))
    serving = command_text(["python", "-m", "http.server", "--directory", str(asked.folder)], os.name == "nt")
    print(f"To try it, run: {serving}")


def _course(asked: _Course, is_in_site: bool) -> dict[str, bytes]:
    """The folder is checked before the slow work, and made only once there is something to put in it."""
    from ifcs.teaching.course import SCRIPT_FILE, course_files

    if (folder := asked.folder).is_file():
        raise InputError(f"'{folder}' is a file, and was left as it is. Name a new or empty folder.")
    try:
        # A hidden entry, such as .git, is the host's business.
        if any(folder.glob("[!.]*")) and not (folder / SCRIPT_FILE).exists():
            raise InputError(f"'{folder}' holds other files, and was left as it is. Name a new or empty folder.")
    except OSError as error:
        raise InputError(f"Cannot read the folder '{folder}': {error.strerror}.") from None
    return course_files(asked.seeds, [*map(_lesson_in, asked.lessons)], asked.motif, is_in_site)


def _write(folder: Path, files: dict[str, bytes]) -> None:
    """Whatever an earlier run wrote and this one does not is removed, so that no withdrawn graph stays public."""
    from ifcs.teaching.course import RUNTIME_FOLDER, optional_pages

    try:
        for name, data in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(folder / name, data)
        for old in (*optional_pages(folder), *folder.glob(f"{RUNTIME_FOLDER}/*")):
            if old.relative_to(folder).as_posix() not in files:
                old.unlink()
    except OSError as error:
        raise InputError(f"Cannot write to '{error.filename}': {error.strerror}.") from None


def _own_graphs(source: GraphSource) -> list["Dataset"]:
    """Each source is a graph, but files such as nodes.csv and edges.csv are one with those beside them."""
    from ifcs.drawing.dataset import Dataset, sample_dataset, size_of
    from ifcs.formats.tables.names import stem_of
    from ifcs.teaching.site.edge_list import require_small
    from ifcs.teaching.site.live import OWN

    parts: dict[Path, list[str]] = {}
    for name in source.sources:
        path = Path(name).resolve()
        parts.setdefault(path.parent if path.is_file() and not stem_of(path.name) else path, []).append(name)
    datasets: dict[str, Dataset] = {}
    for path, names in parts.items():
        if names[0] in samples() and not path.exists():
            dataset = sample_dataset(names[0])
        else:
            graph, title = replace(source, sources=tuple(names)).load(), path.stem if path.is_file() else path.name
            key = re.sub(r"\W+", "-", title.lower()).strip("-") or "graph"
            while key in (OWN, *samples(), *datasets):
                key += "-2"
            dataset = Dataset(key, title, size_of(graph), graph)
        require_small(dataset.graph, dataset.title)
        datasets[dataset.key] = dataset
    return list(datasets.values())


def _what_is_public(dataset: "Dataset", attributes: set[str]) -> str:
    from ifcs.drawing.scene import stored_positions

    graph = dataset.graph
    attributes = attributes | ({"x", "y"} if dataset.is_small and stored_positions(graph) else set())
    kept_back = sorted({each.name for each in all_attributes(graph)} - attributes)
    edges = counted(graph.edge_count, "edge") + (" with their relations" if graph.relations else "")
    parts = [f"the names and ids of {counted(graph.vertex_count, 'vertex')}", edges]
    parts += [f"the attribute '{name}'" for name in sorted(attributes)]
    hint = f" Left out, unless --attribute names them: {joined(kept_back, most=10)}." if kept_back else ""
    return f"Every visitor can read {dataset.title} (?graph={dataset.key}): {joined(parts, most=len(parts))}.{hint}"


def _lesson_in(path: Path) -> dict[str, Any]:
    from ifcs.teaching.lesson import playable
    from ifcs.teaching.lesson_file import load_lesson

    try:
        file = load_lesson(path.read_bytes(), path.name)
    except OSError as error:
        raise InputError(f"Cannot read the lesson '{path}': {error.strerror}.") from None
    try:
        return playable(file, file.dataset())
    except InputError as error:
        raise InputError(f"{path.name} cannot be played. {error}") from None
