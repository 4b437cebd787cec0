"""A graph from a plain table of records, such as film, director and actors.

Each chosen column becomes a type and each distinct value a vertex. The first column is what a row is
about, and the others point to it. A vertex's id is `type:value`, since one name may be in two columns.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import evidence
from ifcs.formats.tables.cells import SIGN_NAMES, note_lookalikes, note_placeholders, separator_of, values_in
from ifcs.formats.tables.names import simplified, stem_of, without_number
from ifcs.formats.tables.preparing import DATABASE_NULL, named_column
from ifcs.formats.tables.table import Table, stacked, text_column
from ifcs.model.errors import InputError, listing, unknown_name
from ifcs.model.graph import Graph
from ifcs.wording import counted, singular_of


def graph_of_records(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> Graph:
    types = chosen_types(tables, options.records)
    subject = next(iter(types))
    holding = [table for table in tables if table.column_named(subject)]
    main = max(holding, key=lambda table: sum(table.column_named(name) is not None for name in types))
    own = [name for name in types if main.column_named(name)]
    parts = [table for table in holding if all(map(table.column_named, own))]
    if len(parts) > 1:
        notes.append(f"These were read as one table: {listing(table.name for table in parts)}.")
    builder = _Builder(types, options, notes)
    builder.add_records(stacked(parts), subject)
    for table in tables:
        if table not in parts:
            builder.join(table)
    if unused := [name for name in types if name not in builder.used]:
        raise InputError(f"'{unused[0]}' is in a table that has no column in common with {main.name}. Leave it out.")
    return builder.graph()


def chosen_types(tables: Sequence[Table], records: Sequence[str]) -> dict[str, str]:
    """The type of each chosen column. An entry is a column's name, or `COLUMN=TYPE`."""

    def column(name: str) -> str | None:
        return next(filter(None, (table.column_named(name) for table in tables)), None)

    said: dict[str, str] = {}
    for entry in records:
        name, _, type_name = (entry, "", "") if column(entry) or "=" not in entry else entry.rpartition("=")
        if (found := column(name)) is None:
            every = dict.fromkeys(title for table in tables for title in table.names)
            raise unknown_name(f"{listing(table.name for table in tables)} has no column '{name}'.", name, every)
        said[found] = type_name.strip()
    if len(said) < 2:
        raise InputError("Choose at least two columns: what each row is about, and what points to it.")
    stems = Counter(map(without_number, list(said)[1:]))  # actor_1 and actor_2 are one type
    return {
        name: type_name or (stem if at and (stem := without_number(name)) and stems[stem] > 1 else name)
        for at, (name, type_name) in enumerate(said.items())
    }


def separator_for(name: str, cells: Sequence[str], split: str | Mapping[str, str] | None) -> tuple[str, bool]:
    """Return the separator of a column's lists, and whether the user chose it."""
    if isinstance(split, Mapping):
        split = next((sign for column, sign in split.items() if simplified(column) == simplified(name)), None)
    return (separator_of(cells), False) if split is None else (split, True)


class _Builder:
    def __init__(self, types: Mapping[str, str], options: ImportOptions, notes: list[str]) -> None:
        self.types, self.options, self.notes = types, options, notes
        self.used: set[str] = set()
        self._values: defaultdict[str, dict[str, None]] = defaultdict(dict)  # by type
        self._edges: list[tuple[str, str, str | None]] = []
        self._labels: dict[str, str] = {}
        self._attributes: defaultdict[str, dict[str, str]] = defaultdict(dict)
        for name in options.split if isinstance(options.split, Mapping) else ():
            if simplified(name) not in map(simplified, types):
                raise unknown_name(f"'{name}' cannot be split, since it does not become a type.", name, types)

    def add_records(self, table: Table, subject: str) -> None:
        key = table.column_named(subject) or subject
        is_about = pc.not_equal(table.columns[key], "")
        if not is_about.true_count:
            raise InputError(f"{table.name} has a header, and no row with a '{key}'.")
        if is_about.false_count:
            first = table.place(pc.index(is_about, False).as_py())
            self.notes.append(f"{counted(is_about.false_count, 'row')} with no '{key}' left out. The first is {first}.")
        table = table.where(is_about)
        values = self._values[self.types[subject]] = dict.fromkeys(table.columns[key].to_pylist())
        if repeats := table.row_count - len(values):
            self.notes.append(f"{counted(repeats, 'row')} with a repeated '{key}' joined the first row that has it.")
        note_placeholders(f"'{key}'", values, self.options, self.notes)
        self.used.add(subject)
        self._describe(table, key, self.types[subject])

    def join(self, table: Table) -> None:
        """Add a further table as a description of one type, if one of its columns holds that type's values."""
        shares = {
            (name, type_name): share + (simplified(type_name) in (simplified(name), self._noun(table)))
            for type_name, values in self._values.items()
            for known in [text_column(values)]
            for name in table.names
            if (share := evidence.overlap(table.columns[name], known)) > 0
            and (evidence.is_words(known) or simplified(type_name) in (simplified(name), self._noun(table)))
        }
        best = max(shares, key=shares.__getitem__, default=None)
        if best is None or shares[best] < 0.5:
            self.notes.append(f"{table.name} was not read, since none of its columns names vertices of the records.")
            return
        key, type_name = best
        is_known = pc.is_in(table.columns[key], text_column(self._values[type_name]))
        rest = f" {counted(is_known.false_count, 'row')} matched none." if is_known.false_count else ""
        self.notes.append(f"{table.name} describes the type '{type_name}', by its column '{key}'.{rest}")
        table = table.where(is_known)
        if (label := named_column(table, "label")) and label != key and label not in self.types:
            self._labels |= self._by_id(table, key, type_name, label)
        self._describe(table, key, type_name)

    def graph(self) -> Graph:
        if merged := [name for name, type_name in self.types.items() if type_name == without_number(name) != name]:
            self.notes.append(f"Columns that differ only by a number are one type: {listing(merged)}.")
        vertices = {f"{kind}:{value}": (kind, value) for kind, values in self._values.items() for value in values}
        note_lookalikes(list(vertices), self.notes)
        graph = Graph.from_edges(
            {vertex: kind for vertex, (kind, _) in vertices.items()},
            self._edges,
            labels={vertex: self._labels.get(vertex) or value for vertex, (_, value) in vertices.items()},
            attributes=self._attributes,
            undirected=self.options.undirected,
        )
        graph.notes = tuple(self.notes)
        return graph

    @staticmethod
    def _noun(table: Table) -> str:
        return simplified(singular_of(stem_of(table.name)))

    @staticmethod
    def _by_id(table: Table, key: str, type_name: str, name: str) -> dict[str, str]:
        """Map each vertex's id to its cell in the column `name`, from the first row that has the vertex."""
        rows = zip(table.columns[key].to_pylist()[::-1], table.columns[name].to_pylist()[::-1], strict=True)
        return {f"{type_name}:{value}": cell for value, cell in rows}

    def _describe(self, table: Table, key: str, type_name: str) -> None:
        """Link each chosen column to the vertices in `key`, and make every other column an attribute of theirs."""
        if table.fault:
            raise InputError(table.fault)
        chosen = {found: name for name in self.types if (found := table.column_named(name)) not in (None, key)}
        about = [f"{type_name}:{value}" for value in table.columns[key].to_pylist()]
        for column, name in chosen.items():
            self._link(name, table.columns[column].to_pylist(), about)
        for column in table.names:
            if column != key and column not in chosen:
                self._attributes[column] |= (firsts := self._by_id(table, key, type_name, column))
                cells = table.columns[column].to_pylist() if len(firsts) < len(about) else ()
                if lost := sum(cell not in ("", firsts[vertex]) for vertex, cell in zip(about, cells, strict=False)):
                    self.notes.append(
                        f"'{column}' differs among the rows of one '{key}', and only the first is kept:"
                        f" {counted(lost, 'other value')} left out. To add them all up, read the table as edges."
                    )

    def _link(self, name: str, cells: list[str], about: list[str]) -> None:
        separator, is_chosen = separator_for(name, cells, self.options.split)
        self._note_split(name, cells, separator, is_chosen)
        type_name, missing, found = self.types[name], {*self.options.missing, DATABASE_NULL}, dict[str, None]()
        # Columns that the user made one type, such as home and away, are still told apart by the relation.
        shares_type = list(self.types.values()).count(type_name) > 1 and type_name != without_number(name)
        for target, cell in zip(about, cells, strict=True):
            for value in values_in(cell, separator, keeps_names=not is_chosen):
                if value not in missing:
                    found[value] = None
                    self._edges.append((f"{type_name}:{value}", target, name if shares_type else None))
        self._values[type_name] |= found
        self.used.add(name)
        note_placeholders(f"'{name}'", found, self.options, self.notes)

    def _note_split(self, name: str, cells: Sequence[str], separator: str, is_chosen: bool) -> None:
        if separator and any(len(values_in(cell, separator)) > 1 for cell in cells):
            undo = f" Keep them whole with {self.options.mend('split', {name: ''})}."
            told = SIGN_NAMES.get(separator, repr(separator))
            self.notes.append(
                f"The cells of '{name}' were split at {told}.{undo * (separator == ',' and not is_chosen)}"
            )
        elif not is_chosen and (example := next((cell for cell in cells if len(values_in(cell, ",")) > 1), None)):
            self.notes.append(
                f"The cells of '{name}' were not split at commas, since they look like single names ('{example[:40]}')."
                f" Split them with {self.options.mend('split', {name: ','})}."
            )
