"""A visitor's own small list of edges. The explorer's readers need pyarrow, which no browser has."""

import csv
import io
import re
from itertools import chain
from unicodedata import normalize

from ifcs.formats.tables.names import COLUMN_NAMES, END_WORDS, known_words, simplified, without_id, words_of
from ifcs.formats.text import decode
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph

MOST_VERTICES, MOST_EDGES, MOST_BYTES = 2_000, 10_000, 1_000_000
LIMIT = f"up to {MOST_VERTICES:,} vertices and {MOST_EDGES:,} edges"
ELSEWHERE = "The full explorer, `ifcs explore`, reads large graphs and many more kinds of file."
_ENDS = [(one + ending, other + ending) for one, other in END_WORDS for ending in ("", "id")]
_OF_EITHER_END = {*chain(*END_WORDS), "a", "b", "id", "node", "vertex"}


def require_small(graph: Graph, name: str) -> Graph:
    if graph.vertex_count > MOST_VERTICES or graph.edge_count > MOST_EDGES:
        size = f"{graph.vertex_count:,} vertices and {graph.edge_count:,} edges"
        raise InputError(f"{name} has {size}, and a site takes {LIMIT}. {ELSEWHERE}")
    return graph


def read_edge_list(data: bytes, name: str, notes: list[str]) -> Graph:
    """Two columns, or more under a header that names the ends. `notes` gains what was guessed or left out."""
    if len(data) > MOST_BYTES:
        raise InputError(f"{name} is over {MOST_BYTES // 10**6} MB, and a site takes {LIMIT}. {ELSEWHERE}")
    first, *rows = _rows(decode(data, name, notes), name)
    recurs = not {cell for row in rows for cell in row[:2]}.isdisjoint(first[:2])
    if known_words(first) < 2 and (recurs or not rows or any(map(str.isdecimal, first[:2]))):
        first, rows = ["source", "target"] if len(first) == 2 else [""] * len(first), [first, *rows]
        notes.append("The first row was read as an edge.")
    elif known_words(first) < 2:
        notes.append("The first row was read as the header. If it is an edge, put a row with 'from' and 'to' above it.")
    header = [*map(simplified, first)]
    place = {
        purpose: next((header.index(each) for each in COLUMN_NAMES[purpose] if each in header), None)
        for purpose in ("source_type", "target_type", "relation")
    }
    named = next(([*map(header.index, pair)] for pair in _ENDS if set(pair) <= set(header)), None)
    if named is None and len(first) > 2:
        raise InputError(f"{name} has over two columns, so head those of the ends 'source' and 'target'. {ELSEWHERE}")
    ends = named or [0, 1]
    whole = [row for row in rows if all(row[at] for at in ends)]
    if len(whole) < len(rows):
        notes.append(f"Rows with an empty end were left out: {len(rows) - len(whole):,}.")
    if not whole:
        raise InputError(f"{name} has no edges.")
    shared = {row[ends[0]] for row in whole} & {row[ends[1]] for row in whole}
    kinds = ["vertex", "vertex"] if named else _types_of_ends(first, shared)
    notes.append(f"Edges run from '{first[ends[0]]}' to '{first[ends[1]]}'.")
    others = [at for at in range(len(first)) if at not in (*ends, *place.values())]
    vertices: dict[tuple[str, str], str] = {}  # the id of each type and name
    taken: set[str] = set()

    def cell(row: list[str], purpose: str) -> str:
        return "" if (at := place[purpose]) is None else row[at]

    def vertex(kind: str, label: str) -> str:
        taken.add(found := vertices.setdefault((kind, label), f"{kind}:{label}" if label in taken else label))
        return found

    # An end with no type has the one that its name is given in another row.
    sides = list(zip(ends, ("source_type", "target_type"), kinds, strict=True))
    declared = {row[at]: cell(row, purpose) for row in whole for at, purpose, _ in sides if cell(row, purpose)}
    edges = []
    for row in whole:
        tail, head = (vertex(cell(row, purpose) or declared.get(row[at], kind), row[at]) for at, purpose, kind in sides)
        way = cell(row, "relation").casefold()  # Gephi gives the direction as the type
        relation = None if way in ("directed", "undirected") else cell(row, "relation")
        values = {first[at]: row[at] for at in others}
        edges += [(tail, head, relation, values), *([(head, tail, relation, values)] if way == "undirected" else [])]
    types, labels = ({to: key[at] for key, to in vertices.items()} for at in range(2))
    return require_small(Graph.from_edges(types, edges, labels=labels), name)


def _types_of_ends(header: list[str], shared: set[str]) -> list[str]:
    """Columns that share no name, such as person and club, are two types. Numbers may be shared by chance."""
    one, other = (
        " ".join(word for word in words_of(name) if not (word in _OF_EITHER_END or word.isdecimal())) for name in header
    )
    if one == other:  # as with person1 and person2, or from_node and to_node
        return [one or "vertex"] * 2
    if all(header) and all(map(str.isdecimal, shared)):
        return [without_id(name) or name for name in header]
    return ["vertex", "vertex"]


def _rows(text: str, name: str) -> list[list[str]]:
    """All have the width of the first, less its empty cells at the end."""
    lines = [line.rstrip() for line in text.split("\n") if line.strip() and not line.startswith(("# ", "% ", "sep="))]
    unquoted = re.sub(r'"[^"]*"', "", "".join(lines[:1]))
    delimiter = max(",;\t|", key=unquoted.count)
    if delimiter not in unquoted:
        delimiter = " "
    not_a_list = f"{name} is not a list of edges, with one on each line, such as 'Ann,Chess'. {ELSEWHERE}"
    if text.lstrip().startswith(("<", "{", "[")):
        raise InputError(not_a_list)
    rows = []
    try:
        for row in csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True, strict=True):
            cells = [normalize("NFC", cell.strip()) for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(cells)
    except csv.Error:
        raise InputError(f"{name}, row {len(rows) + 1}: put double quotes around a whole cell, or nowhere.") from None
    if not rows or (width := len(rows[0])) < 2:
        raise InputError(not_a_list)
    for number, row in enumerate(rows, start=1):
        if len(row) > width:
            raise InputError(
                f"{name}, row {number} has {len(row)} cells, and the first has {width}."
                f" Put a cell that holds {delimiter!r} in double quotes."
            )
    return [row + [""] * (width - len(row)) for row in rows]
