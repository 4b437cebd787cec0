"""Tables, warnings and progress for a terminal. Names are printed as text, never as markup."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import Progress as ProgressBar
from rich.table import Table
from rich.text import Text

from ifcs.control import Progress
from ifcs.graph import Graph
from ifcs.result import Community, SearchResult
from ifcs.wording import counted, joined, result_summary, score_text

MOST_MEMBERS_LISTED = 12
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def plain(text: str) -> str:
    """Blank out what a terminal would obey."""
    return _CONTROL_CHARACTERS.sub(" ", text)


def warn(*lines: str) -> None:
    for line in lines:
        print(plain(line), file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    with ProgressBar(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Searching")
        yield lambda stage, done, total: bar.update(task, description=stage.heading, completed=done, total=total)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for name in header:
        table.add_column(name, overflow="fold")
    for row in rows:
        table.add_row(*(Text(f"{cell:,}" if isinstance(cell, int) else plain(str(cell))) for cell in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


def print_communities(graph: Graph, result: SearchResult, listed: Sequence[Community]) -> None:
    def members(community: Community) -> str:
        names = [f"{graph.label(member)} ({level:,})" for member, level in community.levels.items()]
        return joined(names, MOST_MEMBERS_LISTED)

    fairest_count = len(result.fairest)
    if listed:
        print(plain(result_summary(result)), f"{fairest_count:,} tie for fairest.\n" if fairest_count > 1 else "\n")
        print_table(
            ("Rank", "Fairest", "Size", "Gini", "Members (active level)"),
            (
                (rank, "yes" if rank <= fairest_count else "", each.size, score_text(each.gini), members(each))
                for rank, each in enumerate(listed, start=1)
            ),
        )
    for note in result.notes:
        print(plain(note))


def print_graph(graph: Graph) -> None:
    print(f"{counted(graph.vertex_count, 'vertex')}, {counted(graph.edge_count, 'edge')}\n")
    print_table(("Type", "Vertices"), graph.types.items())
    print()
    print_table(
        ("From", "To", "Relation", "Edges"),
        ((source, target, relation or "", count) for (source, target, relation), count in graph.schema.items()),
    )
