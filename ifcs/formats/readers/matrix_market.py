"""Matrix Market's coordinate and array layouts. Each entry is an edge from its row to its column."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.readers.rows import Body
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.arrays import BLANK, TEXT, first_true
from ifcs.formats.tables.evidence import NUMBER
from ifcs.formats.tables.table import Table
from ifcs.model.errors import InputError

BANNER = r"(?i)%+ ?MatrixMarket\b"
_HEAD = re.compile(
    r"\s*(?P<banner>.*)\n(?:[ \t]*(?:%.*)?\n)*+[ \t]*(?P<size>\d{1,15}(?:[ \t]+\d{1,15}){1,2})[ \t]*(?:\n|$)"
)


def read_matrix_market(source: Source) -> list[Table]:
    name, head = source.name, _HEAD.match(source.text)
    if head is None:
        problem = "Matrix Market needs a line with the numbers of rows and columns, after its comments."
        raise InputError(f"{name}: {problem}")
    words, (height, width, *count) = head["banner"].lower().split(), map(int, head["size"].split())
    is_mirrored = bool({"symmetric", "skew-symmetric", "hermitian"} & {*words})
    titles = [*(() if "array" in words else ("source", "target")), "weight", "imaginary part"]
    text = re.sub(r"(?m)^%.*$", "", source.text[head.end() :]).rstrip()
    first_row = text[:1000].strip().partition("\n")[0].split()
    titles = titles[: max(len(first_row), len(titles) - 2, 1)]
    body = Body(name, text, " ", head[0].count("\n"), len(titles), source.notes)
    is_filled = pc.not_equal(body.columns[0], BLANK)
    columns = {title: cells.filter(is_filled) for title, cells in zip(titles, body.columns, strict=True)}
    for title, cells in columns.items():
        is_number = pc.match_substring_regex(cells, r"^\d+$" if title in ("source", "target") else f"^({NUMBER}|)$")
        if is_number.false_count:
            raise InputError(f"{body.place(first_true(pc.invert(is_number)))}: the {title} is not a number.")
    place: Callable[[int], str] = body.place
    if "array" in words:
        columns, place = _entries(name, columns, height, width, is_mirrored, "skew-symmetric" in words), lambda _: name
    elif count and count[0] != len(columns["source"]):
        source.notes.append(f"{name} says that it has {count[0]:,} entries, and has {len(columns['source']):,}.")
    given = {"direction": "undirected"} if is_mirrored else {}
    given |= {"source_type": "source", "target_type": "target"} if height != width else {}
    return [Table(name, columns, "each line", place, {"source": "source", "target": "target"}, given)]


def _entries(
    name: str, columns: dict[str, pa.Array], height: int, width: int, is_mirrored: bool, lacks_diagonal: bool
) -> dict[str, pa.Array]:
    """An array lists its values column by column, and a symmetric one only those of its lower triangle."""
    side = height - lacks_diagonal
    if len(columns["weight"]) != (wanted := side * (side + 1) // 2 if is_mirrored else height * width):
        raise InputError(f"{name} has {len(columns['weight']):,} values, and an array of its size needs {wanted:,}.")
    column, row = np.triu_indices(height, int(lacks_diagonal)) if is_mirrored else np.divmod(np.arange(wanted), height)
    is_edge = np.any([pc.match_substring_regex(cells, r"^[^eE]*[1-9]") for cells in columns.values()], axis=0)
    ends = {"source": pa.array(row + 1).cast(TEXT), "target": pa.array(column + 1).cast(TEXT)}
    return {title: cells.filter(pa.array(is_edge, pa.bool_())) for title, cells in (ends | columns).items()}
