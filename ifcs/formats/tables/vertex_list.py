"""The vertices of a graph that is being read: gathered from node tables, and from the ends of edges."""

import re
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.assignment import ENDS, UNTYPED, Assignment, prefixed
from ifcs.formats.tables.names import key_of
from ifcs.formats.tables.table import TEXT
from ifcs.model.adjacency import IntArray
from ifcs.model.errors import InputError, listing


class VertexList:
    def __init__(
        self, nodes: Sequence[Assignment], edges: Sequence[Assignment], options: ImportOptions, notes: list[str]
    ) -> None:
        self.notes, self._options, self._edges = notes, options, edges
        self.ids: list[str] = []
        self.types: list[str] = []
        self.labels: list[str] = []
        self.attributes: dict[str, list[str]] = {}
        self._places: list[tuple[int, Callable[[int], str]]] = []  # the first row of each table, and its `place`
        self._are_ids_typed = False
        shared_labels = _shared_labels(nodes)
        for assignment in nodes:
            self._add_table(assignment, shared_labels)
        listed = len(self.ids)
        for assignment in edges:
            for end in (end for end in ENDS if assignment.has(f"{end}_type")):
                self._add_typed_ends(assignment, end)
        self._check_spelling()
        if len(set(self.ids)) < len(self.ids):
            self._tell_types_apart(listed)
            self._merge_repeats(listed)

    def ends(self) -> list[IntArray]:
        """Return the list index of every edge's source and target. An end that is not in the list is added to it."""

        def ids(edges: Assignment, end: str) -> pa.Array:
            return (
                prefixed(edges.values(f"{end}_type"), edges.values(end)) if self._are_ids_typed else edges.values(end)
            )

        ends = pa.chunked_array([ids(edges, end) for end in ENDS for edges in self._edges], TEXT)
        known, half = pa.array(self.ids, TEXT), len(ends) // 2
        with ThreadPoolExecutor(2) as pool:  # this is half of the time that a large file takes
            halves = pool.map(lambda part: pc.index_in(part, known).chunks, (ends[:half], ends[half:]))
            rows = pa.chunked_array([chunk for chunks in halves for chunk in chunks], pa.int32())
        if rows.null_count:
            missing = pc.unique(ends.filter(pc.is_null(rows)))
            found = pa.array(self._place_missing(missing.to_pylist()), rows.type)
            rows = pc.coalesce(rows, found.take(pc.index_in(ends, missing)))
        return np.split(rows.to_numpy(), 2)

    def _add_table(self, assignment: Assignment, shared_labels: set[str]) -> None:
        table, ids = assignment.table, assignment.values("id").to_pylist()
        if (row := pc.index(table.columns[assignment.columns["id"]], "").as_py()) >= 0:
            raise InputError(f"{table.place(row)}: the id is empty. Give it one, or remove it.")
        spare = {name: table.columns[name].to_pylist() for name in assignment.spare}
        encoded = assignment.values("type").dictionary_encode()
        distinct = encoded.dictionary.to_pylist()
        if _has_several_labels(assignment):
            chosen = [next((one for one in _labels(each) if one not in shared_labels), "") for each in distinct]
            if several := [f"{one} of {each}" for each, one in zip(distinct, chosen, strict=True) if _labels(each)[1:]]:
                self.notes.append(f"{table.name}: of several labels, one became the type: {listing(several)}.")
                spare["labels"] = assignment.values("type").to_pylist()
            distinct = chosen
        types = [distinct[code] or UNTYPED for code in encoded.indices.to_numpy().tolist()]
        if "" in distinct:
            without = (each for each, kind in zip(ids, types, strict=True) if kind == UNTYPED)
            self.notes.append(f"{table.name}: these vertices have no type, and became '{UNTYPED}': {listing(without)}.")
        labels = assignment.values("label").to_pylist() if assignment.has("label") else [""] * len(ids)
        self._extend(ids, types, labels, spare, table.place)

    def _add_typed_ends(self, assignment: Assignment, end: str) -> None:
        ids, types = assignment.values(end), assignment.values(f"{end}_type")
        rows = pa.table({"id": ids, "type": types, "row": np.arange(len(ids))}).filter(pc.not_equal(types, ""))
        first = rows.group_by(["id", "type"], use_threads=False).aggregate([("row", "min")]).to_pydict()
        places = first["row_min"]
        self._extend(
            first["id"], first["type"], [""] * len(places), {}, lambda row: assignment.table.place(places[row])
        )

    def _check_spelling(self) -> None:
        spelling: dict[str, str] = {}
        for type_name in dict.fromkeys(self.types):
            if (other := spelling.setdefault(type_name.casefold(), type_name)) != type_name:
                raise InputError(
                    f"{self._place(self.types.index(type_name))}: the types '{other}' and '{type_name}' differ only"
                    " in case. Spell them alike, or name them apart."
                )

    def _tell_types_apart(self, listed: int) -> None:
        """Rename ids as type:id if one recurs under several types. It is an error unless every edge says which."""
        type_of: dict[str, str] = {}
        rows = enumerate(zip(self.ids, self.types, strict=True))
        clashes = [row for row, (each, kind) in rows if type_of.setdefault(each, kind) != kind]
        if not clashes:
            return
        known, tabled = set(zip(self.ids[:listed], self.types[:listed], strict=True)), set(self.types[:listed])
        untold = [
            each for each in self._edges if any(pc.index(each.values(f"{end}_type"), "").as_py() >= 0 for end in ENDS)
        ]
        # An edge that gives a listed vertex another listed type is more likely a slip.
        slips = [row for row in clashes if self.types[row] in tabled and (self.ids[row], self.types[row]) not in known]
        if untold or (slips and len(slips) == len(clashes)):
            row = (clashes if untold else slips)[0]
            name = (untold or self._edges)[0].table.name
            mend = self._options.mend_table(name, source_type="COLUMN", target_type="COLUMN")
            raise InputError(
                f"{self._place(row)}: the id '{self.ids[row]}' has two types, '{type_of[self.ids[row]]}' and"
                f" '{self.types[row]}'. "
                + (f"Give each an id of its own, or say which {name} means with {mend}." if untold else "Mend one.")
            )
        self.notes.append(
            f"These ids recur under different types, so each type has its own vertex, with the id type:id:"
            f" {listing(dict.fromkeys(self.ids[row] for row in clashes))}."
        )
        self.labels[:] = [label or each for label, each in zip(self.labels, self.ids, strict=True)]
        self.ids[:] = [f"{kind}:{each}" for kind, each in zip(self.types, self.ids, strict=True)]
        self._are_ids_typed = True

    def _merge_repeats(self, listed: int) -> None:
        """Keep the first row of each id. Only repeats in node tables are worth a note."""
        first_row: dict[str, int] = {}
        for row, vertex_id in enumerate(self.ids):
            first_row.setdefault(vertex_id, row)
        if repeated := dict.fromkeys(each for row, each in enumerate(self.ids[:listed]) if first_row[each] != row):
            self.notes.append(f"These ids have several rows, and the first of each was kept: {listing(repeated)}.")
        for column in (self.ids, self.types, self.labels, *self.attributes.values()):
            column[:] = [column[row] for row in first_row.values()]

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


def _has_several_labels(nodes: Assignment) -> bool:
    return key_of(nodes.columns.get("type", "")) in (":label", "~label", "_labels", "labels")


def _labels(cell: str) -> list[str]:
    return [label for label in re.split("[:;|]", cell) if label]


def _shared_labels(nodes: Sequence[Assignment]) -> set[str]:
    """Find the Neo4j labels, such as Entity, that every vertex has beside a more specific one."""
    if not nodes or not all(map(_has_several_labels, nodes)):
        return set()
    sets = [set(_labels(cell)) for each in nodes for cell in pc.unique(each.values("type")).to_pylist()]
    shared = set.intersection(*sets) if sets else set()
    return shared if all(labels - shared for labels in sets) else set()


def _whole_number(vertex_id: str) -> str:
    whole, _, zeros = vertex_id.partition(".")
    return whole if whole.isdecimal() and zeros and not zeros.strip("0") else vertex_id
