"""What each table is, and which column serves which purpose: by the user's word, by names, and by values."""

from collections.abc import Mapping, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.option_kinds import EDGE_PURPOSES, NODE_PURPOSES
from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import evidence
from ifcs.formats.tables.assignment import ENDS, Assignment
from ifcs.formats.tables.ends import Pair, choose_ends, fit, keyed_pair, usual_pairs
from ifcs.formats.tables.matrix import is_matrix
from ifcs.formats.tables.names import is_key, simplified, stem_of, without_id
from ifcs.formats.tables.preparing import named_column, prepared
from ifcs.formats.tables.table import DIRECTION, Table
from ifcs.formats.tables.type_sources import MOST_GUESSED_TYPES, with_types
from ifcs.model.errors import unknown_name
from ifcs.wording import singular_of


def assign_columns(tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> list[Assignment]:
    """Classify each table and its columns. One that fits nothing is "other", which `assemble` may refuse."""
    tables = prepared(tables, options, notes)
    for purpose, name in options.columns.items():
        if name and not any(table.column_named(name) for table in tables):
            every = dict.fromkeys(title for table in tables for title in table.names)
            raise unknown_name(f"There is no column or attribute '{name}' to be the {purpose}.", name, every)
    skipped = [table for table in tables if options.settings_of(table.name).get("read_as") == "skip"]
    read = [table for table in tables if table not in skipped]
    if options.records:
        found = [Assignment(table, "other") for table in read]
    else:
        found = with_types(_Sorter(read, options, notes).assignments(), options, notes)
    by_table = {each.table: each for each in found}
    return [by_table.get(table) or Assignment(table, "skip") for table in tables]


class _Sorter:
    def __init__(self, tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> None:
        self.tables, self.options, self.notes = tables, options, notes
        self.said = {table: self._said_of(table) for table in tables}
        self.shapes = {
            table: None if table.fixed else options.settings_of(table.name).get("read_as") for table in tables
        }
        self.ids = {table: name for table in tables if (name := self._id_by_name(table))}
        self.sure_ends = {table: pair for table in tables if (pair := self._sure_ends(table))}

    def assignments(self) -> list[Assignment]:
        ends = {table: pair for table in self.tables if (pair := self._ends(table))}
        ends = {table: pair for table, pair in ends.items() if not self._is_of_nodes(table, ends)}
        return [self._assignment(table, ends) for table in self.tables]

    def _said_of(self, table: Table) -> dict[str, str]:
        """The columns that the user chose. An empty name means none."""
        said, own = {}, self.options.tables.get(table.name, {})
        for purpose, name in self.options.settings_of(table.name).items():
            if purpose in NODE_PURPOSES + EDGE_PURPOSES:
                if (found := table.column_named(name) if name else "") is not None:
                    said[purpose] = found
                elif purpose in own and not (table.fixed and (purpose in NODE_PURPOSES) != ("id" in table.fixed)):
                    raise unknown_name(f"{table.name} has no column '{name}' to be the {purpose}.", name, table.names)
        return said | dict(table.fixed)

    def _id_by_name(self, table: Table) -> str | None:
        if "id" in self.said[table] or "source" in table.fixed:
            return self.said[table].get("id") or None
        own = simplified(singular_of(stem_of(table.name)))  # users.csv may call it user_id
        return named_column(table, "id") or (table.column_named(f"{own}id") if own else None)

    def _sure_ends(self, table: Table) -> Pair | None:
        said, usual = self.said[table], usual_pairs(table)
        if "id" in table.fixed or self.shapes[table] not in (None, "edges"):
            return None
        if any(end in said for end in ENDS):
            source, target = (said.get(end, named_column(table, end, [*said.values()])) for end in ENDS)
            return (source, target) if source and target else None
        if self.ids.get(table) and not keyed_pair(table):  # a node table may have from and to years
            if is_key(self.ids[table]) and self.ids[table].lower() != "_id":
                return None
            if usual and simplified(usual[0][0]) == "from" and all(self._is_time(table, name) for name in usual[0]):
                return None
        return next(iter(usual), None)

    def _is_time(self, table: Table, name: str) -> bool:
        column = table.columns[name]
        is_timelike = evidence.is_measure(column) or not len(evidence.sample(column))
        return is_timelike and table.row_count > 0 and evidence.share_in(column, self._listed_beside(table)) < 0.5

    def _listed_beside(self, table: Table) -> list[pa.Array]:
        others = ((other, name) for other, name in self.ids.items() if other is not table and not usual_pairs(other))
        return [other.columns[name] for other, name in others]

    def _ends(self, table: Table) -> Pair | None:
        said, sure, shape = self.said[table], self.sure_ends.get(table), self.shapes[table]
        if table.fixed or shape not in (None, "edges") or all(end in said for end in ENDS):
            return sure
        if any(end in said for end in ENDS):
            rest = (name for name in table.names if name not in said.values())
            source, target = sure or (said[end] if end in said else next(rest, "") for end in ENDS)
            return (source, target) if source and target and (sure or shape) else None
        others = [other.columns[name] for other, pair in self.sure_ends.items() if other is not table for name in pair]
        listed = [other.columns[name] for other, name in self.ids.items() if other not in (table, *self.sure_ends)]
        if shape is None and not sure and self._is_no_edge_table(table):
            return None
        pair = self._foreign_keys(table) if not sure else None
        pair = pair or choose_ends(table, listed if sure or listed else others, is_alone=not others)
        return pair or ((table.names[0], table.names[1]) if shape and len(table.names) > 1 else None)

    def _is_no_edge_table(self, table: Table) -> bool:
        if len(self.tables) == 1 and is_matrix(table):
            return True
        key = self.ids.get(table)
        if key is None:
            return False
        # Edges may be numbered too, but then nothing points to the numbers.
        listed = self._listed_beside(table)
        pair = choose_ends(table, listed, is_alone=len(self.tables) == 1)
        if is_key(key) or pair is None or key in pair or pair in usual_pairs(table):
            return True
        return len(self.tables) > 1 and fit(table, pair, listed) < 0.5

    def _foreign_keys(self, table: Table) -> Pair | None:
        """Find two foreign keys, such as user_id and film_id, of which at least one is the id of another table."""
        keys = [name for name in table.names if without_id(name)]
        owned = {simplified(singular_of(stem_of(other.name))) + "id" for other in self.ids if other is not table}
        is_link = any(simplified(key) in owned for key in keys[:2])
        return (keys[0], keys[1]) if len(keys) > 1 and is_link and not self._is_lookup(table, keys, owned) else None

    def _is_lookup(self, table: Table, keys: list[str], owned: set[str]) -> bool:
        """Whether the table only maps each vertex to its id in another system."""
        is_one_to_one = table.row_count > 20 and all(evidence.is_unique(table.columns[key]) for key in keys[:2])
        return is_one_to_one and not all(simplified(key) in owned for key in keys[:2])

    def _is_of_nodes(self, table: Table, ends: Mapping[Table, Pair]) -> bool:
        """Whether a supposed edge table lists vertices: the other edges point to it, and it points nowhere."""
        others = [other.columns[name] for other, pair in ends.items() if other is not table for name in pair]
        if not others or keyed_pair(table) or self.shapes[table] or any(end in self.said[table] for end in ENDS):
            return False
        key = self.ids.get(table) if table.has_header else table.names[0]
        if key is None or max(evidence.share_in(column, [table.columns[key]]) for column in others) < 0.9:
            return False
        if table.has_header:
            return fit(table, ends[table], [*others, *self._listed_beside(table)]) < 0.5
        classes = evidence.distinct(table.columns[ends[table][1]])
        is_classed = classes <= min(MOST_GUESSED_TYPES, table.row_count / 2)
        covers_all = min(evidence.share_in(column, [table.columns[key]]) for column in others) >= 0.9
        return (
            evidence.is_unique(table.columns[key])
            and covers_all
            and (is_classed or fit(table, ends[table], others) < 0.5)
        )

    def _assignment(self, table: Table, ends: Mapping[Table, Pair]) -> Assignment:
        shape = self.shapes[table]
        if table in ends or shape == "edges":
            return self._edge_table(table, ends.get(table))
        if shape == "matrix" or (shape is None and len(self.tables) == 1 and not self.said[table] and is_matrix(table)):
            return Assignment(table, "matrix")
        pointing = [other.columns[name] for other, pair in ends.items() for name in pair]
        columns = self._filled(table, {"id": self._id_by_values(table, pointing)}, NODE_PURPOSES)
        if "id" not in columns and "id" not in self.said[table]:
            if "type" in columns and "label" in columns:
                columns["id"] = columns["label"]
            elif shape == "nodes":
                columns["id"] = table.names[0]
        return Assignment(table, "nodes" if "id" in columns or shape else "other", columns)

    def _id_by_values(self, table: Table, ends: list[pa.Array]) -> str | None:
        """The column that edges point to, which need not be the one called id."""
        named = self.ids.get(table)
        if "id" in self.said[table] or not ends or (named and is_key(named) and named.lower() != "_id"):
            return named
        if named and any(evidence.share_in(end, [table.columns[named]]) for end in ends):
            return named
        taken = [
            other.columns[name] for other, name in self.ids.items() if other is not table and not usual_pairs(other)
        ]
        open_ends = [end for end in ends if evidence.share_in(end, taken) < 0.9]
        shares = {name: evidence.share_as_ids(table.columns[name], open_ends) for name in table.names if open_ends}
        likely = (name for name in sorted(shares, key=lambda name: -round(shares[name], 1)) if shares[name] >= 0.5)
        found = next((name for name in likely if evidence.is_unique(table.columns[name])), None)
        if found is None or found == named or (named and evidence.share_in(table.columns[named], ends)):
            return named
        self.notes.append(
            f"{table.name}: the ids were taken from '{found}', since the edges name its values."
            f" Choose another column with {self.options.mend_table(table.name, id='COLUMN')}."
        )
        return found

    def _edge_table(self, table: Table, pair: Pair | None) -> Assignment:
        found: dict[str, str | None] = dict(zip(ENDS, pair or (), strict=False))
        found["direction"] = _direction_column(table)
        for end, name in zip(ENDS, pair or (), strict=False):
            word = simplified(name).removesuffix("id").removesuffix("index")
            found[f"{end}_type"] = table.column_named(f"{word}type") if word else None
        if pair and not table.has_header:
            spare = (name for name in table.names[:3] if name not in pair)
            found["relation"] = next((name for name in spare if evidence.is_words(table.columns[name])), None)
        columns = self._filled(table, found, (*EDGE_PURPOSES, "direction"))
        if pair and pair not in usual_pairs(table) and not any(end in self.said[table] for end in ENDS):
            relation = f", with '{columns['relation']}' as the relation" if "relation" in columns else ""
            self.notes.append(
                f"{table.name} was read as edges from '{pair[0]}' to '{pair[1]}'{relation}. Choose other columns with"
                f" {self.options.mend_table(table.name, source='COLUMN', target='COLUMN')}."
            )
        return Assignment(table, "edges", columns, table.given)

    def _filled(self, table: Table, found: Mapping[str, str | None], purposes: Sequence[str]) -> dict[str, str]:
        """Pick each purpose's column: the user's choice, or else the one `found`, or else one with a fitting name."""
        said = {purpose: name for purpose, name in self.said[table].items() if purpose in purposes}
        columns = {purpose: name for purpose, name in found.items() if name and name not in said.values()} | said
        for purpose in purposes:
            if purpose not in columns and purpose not in ("id", "direction"):
                columns[purpose] = named_column(table, purpose, [*columns.values()]) or ""
        return {purpose: name for purpose, name in columns.items() if name}


def _direction_column(table: Table) -> str | None:
    """Find the column of edge directions: a reader's own, or Gephi's "Type" that says Directed or Undirected."""
    name = DIRECTION if DIRECTION in table.columns else table.column_named("type")
    if name is None or name == DIRECTION:
        return name
    values = {value.casefold() for value in pc.unique(table.columns[name]).to_pylist()}
    return name if values - {""} and values <= {"directed", "undirected", "mutual", ""} else None
