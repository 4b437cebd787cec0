"""Rows as CSV text."""

import csv
from collections.abc import Iterable
from types import SimpleNamespace


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """End each row with a line feed, and quote every cell that holds a line end of either kind."""
    lines: list[str] = []
    # Some versions of Python quote only the characters of the line terminator, so it has to hold both.
    csv.writer(SimpleNamespace(write=lines.append), lineterminator="\r\n").writerows(rows)
    return "".join(f"{line[:-2]}\n" for line in lines)
