"""Tables, warnings and progress for a terminal. Names are printed as text, never as markup."""

import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ifcs.analysis.community.bonds import most_active
from ifcs.formats.writers.names import Names
from ifcs.formats.writers.results import marked_for_excel, table_csv
from ifcs.model.community import Community
from ifcs.model.control import Progress
from ifcs.reports.summary import Summary
from ifcs.wording import joined, number_text

MOST_MEMBERS_LISTED = 12
MOST_ROWS_WRAPPED = 500  # rich takes about a millisecond to lay out a row
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def plain(text: str) -> str:
    """Blank out what a terminal would obey."""
    return _CONTROL_CHARACTERS.sub(" ", text)


def warn(*lines: str) -> None:
    for line in lines:
        print(plain(line), file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Gives a function of what is being done, the items done and their total. It draws only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    from rich.progress import Progress as ProgressBar

    with ProgressBar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda text, done, total: bar.update(task, description=text, completed=done, total=total or None)


@contextmanager
def stage_bar() -> Iterator[Progress]:
    with progress_bar() as show:
        yield lambda stage, done, total: show(stage.heading, done, total)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = [[plain(number_text(cell)) for cell in row] for row in rows]
    if len(cells) > MOST_ROWS_WRAPPED:
        _print_unwrapped([*map(plain, header)], cells)
        return
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for name in header:
        table.add_column(Text(plain(name)), overflow="fold")
    for row in cells:
        table.add_row(*map(Text, row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


def _print_unwrapped(header: list[str], rows: list[list[str]]) -> None:
    widths = [max(map(cell_len, column)) for column in zip(header, *rows, strict=True)]
    for row in (header, ["─" * width for width in widths], *rows):
        padded = (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        print("   ".join(padded).rstrip())


def print_json(document: object) -> None:
    print(json.dumps(document))


def print_csv(text: str) -> None:
    """A file that it is sent to may be opened in Excel. A pipe leads to a program, which a mark would confuse."""
    starts_a_file = sys.stdout.seekable() and sys.stdout is sys.__stdout__ and not os.fstat(1).st_size
    sys.stdout.write(marked_for_excel(text) if starts_a_file and not sys.stdout.isatty() else text)


def print_rows(rows: Sequence[Mapping[str, object]], form: str) -> None:
    if form == "json":
        print_json(rows)
    elif form == "csv":
        print_csv(table_csv(rows))
    else:
        print_table([name.replace("_", " ") for name in rows[0]], [list(row.values()) for row in rows])


def member_names(shown: Names, community: Community) -> str:
    """The most active first."""
    ids = most_active(community, MOST_MEMBERS_LISTED - (community.size > MOST_MEMBERS_LISTED))
    names = [f"{shown.label(member)} ({community.levels[member]:,})" for member in ids]
    more = [f"{community.size - len(ids):,} more"] if community.size > len(ids) else []
    return joined(names + more, MOST_MEMBERS_LISTED)


@contextmanager
def summarised(summary: Summary) -> Iterator[None]:
    """Print a summary around the answer's tables."""
    print(*map(plain, summary.opening), sep="\n", end="\n\n")
    yield
    print(*map(plain, summary.closing), sep="\n")
