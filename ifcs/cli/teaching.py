"""The command for teachers: course."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ifcs.cli.options import Target
from ifcs.cli.paths import in_home
from ifcs.formats.files import require_writable, write_atomically
from ifcs.model.errors import InputError
from ifcs.motif.motif import Motif
from ifcs.wording import counted


def course(
    folder: Annotated[
        Path, typer.Argument(callback=in_home, help="The folder to write: a new or empty one, or an earlier course.")
    ],
    exercises: Annotated[int, typer.Option(min=0, max=500, help="How many to make.")] = 10,
    seed: Annotated[int, typer.Option(min=0, help="That of the first exercise. The others count on from it.")] = 1,
    lesson: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A lesson of your own to add. Repeat it for several.")
    ] = None,
    motif: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The exercises' motif, in place of the paper's.")
    ] = None,
    target: Target = None,
) -> None:
    """Write the lessons, some exercises and the glossary as a static site that works offline."""
    from ifcs.teaching.course import SCRIPT_FILE, numbered_pages, site_files

    if target and not motif:
        raise InputError("--target names a vertex of --motif. Give that too.")
    own, practised = [_lesson_in(path) for path in lesson or ()], Motif.parse(motif, target) if motif else None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()) and not (folder / SCRIPT_FILE).exists():
            raise InputError(f"'{folder}' holds other files, and was left as it is. Name a new or empty folder.")
    except OSError as error:
        raise InputError(f"Cannot make the folder '{folder}': {error.strerror}.") from None
    require_writable(folder / SCRIPT_FILE)
    files = site_files(range(seed, seed + exercises), own, practised)
    for name, data in files.items():
        write_atomically(folder / name, data)
    try:
        for page in numbered_pages(folder):
            if page.name not in files:
                page.unlink()
    except OSError as error:
        raise InputError(f"Cannot remove the old page '{error.filename}': {error.strerror}.") from None
    added = f", {len(own):,} of your own," if own else ""
    print(f"Saved the lessons{added} and {counted(exercises, 'exercise')}. Open {folder / 'index.html'}")


def _lesson_in(path: Path) -> dict[str, Any]:
    from ifcs.teaching.lesson import playable
    from ifcs.teaching.lesson_file import load_lesson

    try:
        file = load_lesson(path.expanduser().read_bytes(), path.name)
    except OSError as error:
        raise InputError(f"Cannot read the lesson '{path}': {error.strerror}.") from None
    try:
        return playable(file, file.dataset())
    except InputError as error:
        raise InputError(f"{path.name} cannot be played. {error}") from None
