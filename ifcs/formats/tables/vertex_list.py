"""The vertices of a graph that is being read: gathered from node tables, and from the ends of edges."""

from collections.abc import Callable, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.tables.purposes import Assignment
from ifcs.formats.tables.table import COLUMN_NAMES, id_space, simplified
from ifcs.model.adjacency import IntArray
from ifcs.model.errors import InputError, listing

UNTYPED = "untyped"


def ids_of(assignment: Assignment, purpose: str) -> pa.Array:
    """Neo4j's ids repeat between id spaces, so the space becomes part of the id."""
    name = assignment.columns[purpose]
    column, space = assignment.table.columns[name], id_space(name)
    return column if space is None else pa.array([f"{space}:{each}" for each in column.to_pylist()], column.type)


class VertexList:
    def __init__(self, notes: list[str]) -> None:
        self.notes = notes
        self.ids: list[str] = []
        self.types: list[str] = []
        self.labels: list[str] = []
        self.attributes: dict[str, list[str]] = {}
        self._places: list[tuple[int, Callable[[int], str]]] = []  # the first row of each table, and its `place`

    def add_table(self, assignment: Assignment) -> None:
        table, purposes = assignment.table, assignment.columns
        # A graph file need not have types, and a table that lacks them is more likely a mistake.
        assignment.require(*(["id"] if table.fixed else ["id", "type"]))
        ids = ids_of(assignment, "id").to_pylist()
        labels = table.columns[purposes["label"]].to_pylist() if "label" in purposes else [""] * len(ids)
        spare = {name: table.columns[name].to_pylist() for name in table.names if name not in purposes.values()}
        self._extend(ids, self._types_of(assignment, ids, spare), labels, spare, table.place)

    def add_typed_ends(self, assignment: Assignment) -> None:
        assignment.require("source_type", "target_type")
        table = assignment.table
        for purpose in ("source", "target"):
            types = table.columns[assignment.columns[f"{purpose}_type"]]
            rows = pa.table({"id": ids_of(assignment, purpose), "type": types, "row": range(len(types))})
            first = rows.group_by(["id", "type"], use_threads=False).aggregate([("row", "min")]).to_pydict()
            place = _through(first["row_min"], table.place)
            self._extend(first["id"], first["type"], [""] * len(first["id"]), {}, place)

    def merge_repeats(self, noted_rows: int) -> None:
        """Keep the first row of each id. Only repeats among the first `noted_rows` are worth a note."""
        spelling: dict[str, str] = {}
        for type_name in dict.fromkeys(self.types):
            if (other := spelling.setdefault(type_name.casefold(), type_name)) != type_name:
                raise InputError(
                    f"{self._place(self.types.index(type_name))}: the types '{other}' and '{type_name}' differ only"
                    " in case. Spell them alike, or name them apart."
                )
        if len(set(self.ids)) == len(self.ids):
            return
        first_row: dict[str, int] = {}
        for row, vertex_id in enumerate(self.ids):
            first = first_row.setdefault(vertex_id, row)
            if self.types[first] != self.types[row]:
                both = f"'{self.types[first]}' and '{self.types[row]}'"
                raise InputError(f"{self._place(row)}: the id '{vertex_id}' has two types, {both}.")
        if repeated := dict.fromkeys(each for row, each in enumerate(self.ids[:noted_rows]) if first_row[each] != row):
            self.notes.append(f"These ids have several rows, and the first of each was kept: {listing(repeated)}.")
        for column in (self.ids, self.types, self.labels, *self.attributes.values()):
            column[:] = [column[row] for row in first_row.values()]

    def rows_of(self, ends: pa.ChunkedArray) -> IntArray:
        """The row of each end of an edge. One that is not in the list is added to it."""
        rows = pc.index_in(ends, pa.array(self.ids, ends.type))
        if rows.null_count:
            missing = pc.unique(ends.filter(pc.is_null(rows)))
            found = pa.array(self._place_missing(missing.to_pylist()), rows.type)
            rows = pc.coalesce(rows, found.take(pc.index_in(ends, missing)))
        found_rows: IntArray = rows.to_numpy()
        return found_rows

    def _types_of(self, assignment: Assignment, ids: list[str], spare: dict[str, list[str]]) -> list[str]:
        table, name = assignment.table, assignment.columns.get("type")
        encoded = table.columns[name].dictionary_encode() if name else pa.array([""] * len(ids)).dictionary_encode()
        distinct = encoded.dictionary.to_pylist()
        if name and simplified(name) in (":label", "labels"):
            firsts = [each.strip(":").replace(":", ";").replace("|", ";").split(";")[0] for each in distinct]
            if several := [each for each, first in zip(distinct, firsts, strict=True) if each.strip(":") != first]:
                self.notes.append(f"{table.name}: of several labels, the first became the type: {listing(several)}.")
                spare["labels"] = table.columns[name].to_pylist()
            distinct = firsts
        if name and table.fixed and simplified(name) not in COLUMN_NAMES["type"]:
            self.notes.append(f"{table.name}: the types are taken from the attribute '{name}'.")
        types = [distinct[code] or UNTYPED for code in encoded.indices.to_numpy().tolist()]
        if "" in distinct:
            without = (each for each, kind in zip(ids, types, strict=True) if kind == UNTYPED)
            self.notes.append(f"{table.name}: these vertices have no type, and became '{UNTYPED}': {listing(without)}.")
        return types

    def _extend(
        self,
        ids: list[str],
        types: list[str],
        labels: list[str],
        spare: dict[str, list[str]],
        place: Callable[[int], str],
    ) -> None:
        self._places.append((len(self.ids), place))
        for name in spare:
            self.attributes.setdefault(name, [""] * len(self.ids))
        for name, column in self.attributes.items():
            column += spare.get(name, [""] * len(ids))
        self.ids += ids
        self.types += types
        self.labels += labels

    def _place(self, row: int) -> str:
        first, place = next(entry for entry in reversed(self._places) if entry[0] <= row)
        return place(row - first)

    def _place_missing(self, missing: list[str]) -> list[int]:
        # Spreadsheets write the id 12 as 12.0, often in only one of the two tables.
        by_number = {_whole_number(vertex_id): row for row, vertex_id in enumerate(self.ids)}
        matched = [each for each in missing if _whole_number(each) in by_number]
        added = list({_whole_number(each): each for each in missing if _whole_number(each) not in by_number}.values())
        by_number |= {_whole_number(each): row for row, each in enumerate(added, start=len(self.ids))}
        self._extend(added, [UNTYPED] * len(added), [""] * len(added), {}, str)
        for each in matched:
            self.ids[by_number[_whole_number(each)]] = _whole_number(each)
        if matched:
            self.notes.append(f"Ids that differ only by '.0' were read as one: {listing(map(_whole_number, matched))}.")
        if added:
            self.notes.append(
                f"These ends of edges are not among the vertices, and became '{UNTYPED}': {listing(added)}."
            )
        return [by_number[_whole_number(each)] for each in missing]


def _through(rows: Sequence[int], place: Callable[[int], str]) -> Callable[[int], str]:
    return lambda row: place(rows[row])


def _whole_number(vertex_id: str) -> str:
    whole, _, zeros = vertex_id.partition(".")
    return whole if whole.isdecimal() and zeros and not zeros.strip("0") else vertex_id
