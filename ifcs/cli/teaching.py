"""The command for teachers: course."""

from pathlib import Path
from typing import Annotated

import typer

from ifcs.cli.paths import in_home
from ifcs.formats.files import require_writable, write_atomically
from ifcs.model.errors import InputError
from ifcs.wording import counted


def course(
    folder: Annotated[
        Path, typer.Argument(callback=in_home, help="The folder to write: a new or empty one, or an earlier course.")
    ],
    exercises: Annotated[int, typer.Option(min=0, max=500, help="How many to make.")] = 10,
    seed: Annotated[int, typer.Option(min=0, help="That of the first exercise. The others count on from it.")] = 1,
) -> None:
    """Write the lessons, some exercises and the glossary as a static site that works offline."""
    from ifcs.teaching.course import SCRIPT_FILE, exercise_pages, site_files

    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()) and not (folder / SCRIPT_FILE).exists():
            raise InputError(f"'{folder}' holds other files, and was left as it is. Name a new or empty folder.")
    except OSError as error:
        raise InputError(f"Cannot make the folder '{folder}': {error.strerror}.") from None
    require_writable(folder / SCRIPT_FILE)
    files = site_files(range(seed, seed + exercises))
    for name, data in files.items():
        write_atomically(folder / name, data)
    try:
        for page in exercise_pages(folder):
            if page.name not in files:
                page.unlink()
    except OSError as error:
        raise InputError(f"Cannot remove the old exercise '{error.filename}': {error.strerror}.") from None
    print(f"Saved the lessons and {counted(exercises, 'exercise')}. Open {folder / 'index.html'}")
