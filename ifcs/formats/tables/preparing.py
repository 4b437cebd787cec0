"""Make the readers' tables ready for a mapping: settle their headers, join their parts, and drop what is no data."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.tables.arrays import BLANK, holds, scalar
from ifcs.formats.tables.cells import blanked
from ifcs.formats.tables.table import Table, stacked
from ifcs.wording import distinct

DATABASE_NULL = "\\N"
# Cytoscape's edge table has no columns for the ends, and names each edge "a (pp) b".
_CYTOSCAPE_EDGE = r"^(?P<source>.+?) \((?:[^()]*)\) (?P<target>.+)$"


def prepared(tables: Sequence[Table]) -> list[Table]:
    parts: dict[tuple[object, ...], list[Table]] = {}
    for table in tables:
        if table.heading:
            table = _without_more_headers(table) if table.has_header else table.without_header()
        is_part = not table.fixed  # of a folder that Spark or pyarrow wrote, whose files all go by its name
        parts.setdefault((table.name, table.part, frozenset(table.names) if is_part else table), []).append(table)
    whole = [part for same in parts.values() for part in _apart(_with_cytoscape_ends(_blanked(stacked(same))))]
    titles = distinct({table: table.title for table in whole})
    parted = {each: title[len(each.name) :].strip(", ") for each, title in titles.items() if title != each.title}
    return [replace(each, part=parted.get(each, each.part)) for each in whole]


def _without_more_headers(table: Table) -> Table:
    """Leave out the header where joined files repeat it, and the two rows that Qualtrics puts below it."""
    first, heading = table.columns[table.names[0]], table.heading
    if len(heading) > 1 and holds(first, heading[table.names[0]]):
        is_header = reduce(pc.and_, (pc.equal(table.columns[name], scalar(cell)) for name, cell in heading.items()))
        table = table.without(is_header, "that only repeated the header")
    marks = [at for at, cell in enumerate(first[:2].to_pylist()) if cell.startswith('{"ImportId"')]
    return table.without_rows(range(marks[0] + 1), "of a survey's further headers") if marks else table


def _blanked(table: Table) -> Table:
    if table.fixed or table.declared:
        return table
    return replace(table, columns={name: blanked(column, [DATABASE_NULL]) for name, column in table.columns.items()})


def _with_cytoscape_ends(table: Table) -> Table:
    name = table.column_named("shared name") or table.column_named("name")
    if not (name and table.column_named("interaction")) or table.fixed or table.column_for("source"):
        return table
    ends = pc.extract_regex(table.columns[name], _CYTOSCAPE_EDGE)
    columns = {end: ends.field(end) for end in ("source", "target")}
    return table if ends.null_count else replace(table, columns=columns | table.columns)


def _apart(table: Table) -> list[Table]:
    """Split Neo4j's one-file export, whose rows mix vertices and edges, into a table of each."""
    ends, key = table.keyed_ends(), table.column_for("id")
    if table.fixed or ends is None or key is None:
        return [table]
    is_edge = pc.not_equal(table.columns[ends[0]], BLANK)
    if not is_edge.false_count or (table.where(pc.invert(is_edge)).columns[key].to_pylist().count("")):
        return [table]

    def part(title: str, rows: pa.Array, fixed: dict[str, str]) -> Table:
        kept = table.where(rows)
        used = {name: each for name, each in kept.columns.items() if name in fixed.values() or pc.max(each).as_py()}
        return replace(kept, part=title, columns=used, fixed=fixed, heading={})

    vertices = part("vertices", pc.invert(is_edge), {"id": key})
    return [vertices, part("edges", is_edge, {"source": ends[0], "target": ends[1]})]
