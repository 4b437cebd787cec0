"""A visitor's own small list of edges. The explorer's readers need pyarrow, which no browser has."""

import csv
import io

from ifcs.formats.tables.names import COLUMN_NAMES, END_WORDS, known_words, simplified, without_id
from ifcs.formats.text import decode
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph

MOST_VERTICES, MOST_EDGES, MOST_BYTES = 2_000, 10_000, 1_000_000
LIMIT = f"up to {MOST_VERTICES:,} vertices and {MOST_EDGES:,} edges"
ELSEWHERE = "The full explorer, `ifcs explore`, reads large graphs and many more kinds of file."
_ENDS = [(one + ending, other + ending) for one, other in END_WORDS for ending in ("", "id")]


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
    header = [*map(simplified, first)]
    place = {
        purpose: next((header.index(each) for each in COLUMN_NAMES[purpose] if each in header), None)
        for purpose in ("source_type", "target_type", "relation")
    }
    named = next(([*map(header.index, pair)] for pair in _ENDS if set(pair) <= set(header)), None)
    if named is None and len(first) > 2:
        raise InputError(f"{name} has over two columns, so head those of the ends 'source' and 'target'. {ELSEWHERE}")
    ends = named or [0, 1]
    whole = [row + [""] * (len(first) - len(row)) for row in rows if all(any(row[at : at + 1]) for at in ends)]
    notes += [f"Rows with an empty end were left out: {len(rows) - len(whole):,}."] if len(whole) < len(rows) else []
    if not whole:
        raise InputError(f"{name} has no edges.")
    # Columns that share no name, such as person and club, are two types. Numbers may be shared by chance.
    shared = {row[ends[0]] for row in whole} & {row[ends[1]] for row in whole}
    nouns = [without_id(first[at]) or first[at] for at in ends]
    kinds = nouns if named is None and all(nouns) and all(map(str.isdecimal, shared)) else ["vertex", "vertex"]
    notes.append(f"Edges run from '{first[ends[0]]}' to '{first[ends[1]]}'.")
    others = [at for at in range(len(first)) if at not in (*ends, *place.values())]
    vertices: dict[tuple[str, str], str] = {}  # the id of each type and name
    taken: set[str] = set()

    def cell(row: list[str], purpose: str) -> str:
        return "" if (at := place[purpose]) is None else row[at]

    def vertex(kind: str, label: str) -> str:
        taken.add(found := vertices.setdefault((kind, label), f"{kind}:{label}" if label in taken else label))
        return found

    edges = []
    for row in whole:
        tail = vertex(cell(row, "source_type") or kinds[0], row[ends[0]])
        head = vertex(cell(row, "target_type") or kinds[1], row[ends[1]])
        way = cell(row, "relation").casefold()  # Gephi gives the direction as the type
        relation = None if way in ("directed", "undirected") else cell(row, "relation")
        values = {first[at]: row[at] for at in others}
        edges += [(tail, head, relation, values), *([(head, tail, relation, values)] if way == "undirected" else [])]
    types, labels = ({to: key[at] for key, to in vertices.items()} for at in range(2))
    return require_small(Graph.from_edges(types, edges, labels=labels), name)


def _rows(text: str, name: str) -> list[list[str]]:
    lines = [line for line in text.split("\n") if line.strip() and not line.startswith(("# ", "% ", "sep="))]
    delimiter = max(",;\t|", key="".join(lines[:1]).count)
    if delimiter not in "".join(lines[:1]):
        delimiter = " "
    try:
        reader = csv.reader(io.StringIO("\n".join(map(str.rstrip, lines))), delimiter=delimiter, skipinitialspace=True)
        rows = [[cell.strip() for cell in row] for row in reader if any(row)]
    except csv.Error:
        rows = []
    if not rows or len(rows[0]) < 2 or text.lstrip().startswith(("<", "{", "[")):
        raise InputError(f"{name} is not a list of edges, with one on each line, such as 'Ann,Chess'. {ELSEWHERE}")
    return rows
