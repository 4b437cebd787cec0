"""What every reader produces: named columns of text, whose rows can be pointed at in a message."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.model.errors import InputError

ROWS_SEARCHED_FOR_HEADER = 20
DIRECTION = "\0direction"  # a column of "directed" and "undirected", under a name that no file can have

# What each purpose's column may be called, in order of preference, once `simplified`.
COLUMN_NAMES = {
    "id": ("id", ":id", "nodeid", "vertexid", "node"),
    "type": ("type", ":label", "nodetype", "vertextype", "labelv"),
    "label": ("label", "name", "title"),
    "source": ("source", ":startid", "sourceid", "from", "src"),
    "target": ("target", ":endid", "targetid", "to", "dst"),
    "relation": ("relation", ":type", "labele", "relationship", "relationtype", "edgetype", "type", "kind", "label"),
    "source_type": ("sourcetype", "fromtype", "srctype"),
    "target_type": ("targettype", "totype", "dsttype"),
}
_KNOWN_NAMES = {name for names in COLUMN_NAMES.values() for name in names}
# Neo4j writes `personId:ID(Actor-ID)`, `:START_ID(Actor-ID)` and `year:int`.
_NEO4J = re.compile(r"(?P<name>[^:]*):(?P<kind>\w+)(?:\[\])?(?:\((?P<space>[^)]*)\))?(?:\{.*\})?")


@dataclass(frozen=True)
class Table:
    """`fixed` gives the columns whose purpose the format itself settles."""

    name: str
    columns: dict[str, pa.Array]
    header_place: str
    place: Callable[[int], str]
    fixed: Mapping[str, str] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return [name for name in self.columns if name != DIRECTION]


def simplified(name: str) -> str:
    if neo4j := _NEO4J.fullmatch(name):
        is_purpose = neo4j["kind"].upper() in ("ID", "LABEL", "START_ID", "END_ID", "TYPE")
        name = f":{neo4j['kind']}" if is_purpose else neo4j["name"]
    return re.sub(r"[\s_.-]", "", name).casefold()


def without_kind(name: str) -> str:
    """Neo4j's `since:int` as `since`."""
    neo4j = _NEO4J.fullmatch(name)
    return neo4j["name"] or name if neo4j else name


def id_space(name: str) -> str | None:
    neo4j = _NEO4J.fullmatch(name)
    return neo4j["space"] if neo4j else None


def header_likeness(cells: Sequence[str], wanted: Collection[str]) -> tuple[int, bool]:
    """How much a row looks like a header. One known word could be data, so it takes two."""
    known = len({simplified(cell) for cell in cells} & (_KNOWN_NAMES | set(map(simplified, wanted))))
    return known if known > 1 else 0, sum(map(bool, cells)) > 1


def note_skipped(name: str, rows: Iterable[Sequence[str]], notes: list[str]) -> None:
    if text := next((cell for row in rows for cell in row if cell), None):
        notes.append(f"{name}: the text above the header was skipped ('{text[:60]}').")


def text_column(values: Iterable[object]) -> pa.Array:
    return pa.array([cell_text(value) for value in values], pa.large_string())


def cell_text(value: object) -> str:
    """A whole number that was stored as a float loses its '.0', and a list becomes values between bars."""
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, list):
        return "|".join(map(cell_text, value))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None or value != value else str(value)


def table_of_cells(
    name: str, header: Sequence[str], cells: Sequence[pa.Array], header_place: str, place: Callable[[int], str]
) -> Table:
    """Trim the cells, and leave out blank rows and blank columns. `place` counts rows without the blank ones."""
    cells = [pc.utf8_trim_whitespace(column) for column in cells]
    has_text = [pc.not_equal(column, "") for column in cells]
    filled = reduce(pc.or_, has_text)
    columns: dict[str, pa.Array] = {}
    for number, (title, column, used) in enumerate(zip(header, cells, has_text, strict=True), start=1):
        if title and title.casefold() in map(str.casefold, columns):
            doubt = "" if header_likeness(header, ())[0] else " Is the header missing?"
            raise InputError(f"{name}, {header_place}: two columns are named '{title.lower()}'.{doubt}")
        if title or used.true_count:
            columns[title or f"column {number}"] = column.filter(filled) if filled.false_count else column
    return Table(name, columns, header_place, place)


def graph_tables(
    name: str, nodes: Sequence[Mapping[str, object]], edges: Sequence[Mapping[str, object]]
) -> list[Table]:
    """The tables of a format that lists vertices and edges with their attributes."""

    def table(rows: Sequence[Mapping[str, object]], noun: str, purposes: tuple[str, ...]) -> Table:
        titles = dict.fromkeys([*purposes, *(title for row in rows for title in row)])
        columns = {title: pc.utf8_trim_whitespace(text_column(row.get(title) for row in rows)) for title in titles}
        fixed = dict(zip(purposes, purposes, strict=True))
        return Table(name, columns, f"each {noun}", lambda row: f"{name}, {noun} {row + 1}", fixed)

    return [table(nodes, "vertex", ("id",)), table(edges, "edge", ("source", "target"))]


def with_attributes(own: Mapping[str, object], attributes: Mapping[str, object]) -> dict[str, object]:
    """A row whose attributes cannot overwrite its own id or ends."""
    return dict(own) | {f"{name} (attribute)" if name in own else name: value for name, value in attributes.items()}


def table_of_lines(name: str, titles: tuple[str, ...], rows: Mapping[int, list[str]]) -> Table:
    """`rows` are by line number."""
    lines = list(rows)
    columns = {title: text_column(row[at] for row in rows.values()) for at, title in enumerate(titles)}
    fixed = {title: title for title in titles if title in ("id", "source", "target")}
    return Table(name, columns, "each line", lambda row: f"{name}, line {lines[row]}", fixed)
