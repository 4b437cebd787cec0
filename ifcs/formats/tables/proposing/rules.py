"""Write the rules for tables whose keys and ends are known: their types, labels, relations and attributes."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.identity import placeholders
from ifcs.formats.mapping import ONLY_TYPE, Cells, Edges, GraphMapping, TableRules, Vertices
from ifcs.formats.tables import evidence
from ifcs.formats.tables import names as naming
from ifcs.formats.tables.arrays import holds, text_column
from ifcs.formats.tables.cells import guessed_lists, values_in
from ifcs.formats.tables.names import key_of, name_parts, simplified, stem_of, without_id, words_of
from ifcs.formats.tables.proposing.ends import shared_noun, shared_word, usual_pairs
from ifcs.formats.tables.proposing.keys import Guess, names_of_rows, noun_of
from ifcs.formats.tables.proposing.schema import ENDS, MOST_GUESSED_TYPES, Schema
from ifcs.formats.tables.table import DIRECTION, Table
from ifcs.model.account import Detail
from ifcs.model.errors import listing
from ifcs.wording import singular_of

LOOSE_TYPE_NAMES = ("labels", "kind", "category", "class", "group", "bipartite", "value")
DATE_WORDS = {"date", "day", "datum", "fecha", "created", "updated", "timestamp", "born", "dob", "due", "when"}
_NAMES_UNUSED = "The names of the types were not used. They are for types that are numbers, and for edge lists."


class SchemaRules:
    def __init__(self, schema: Schema) -> None:
        self._schema, self._options, self._notes, self._is_plain = schema, schema.options, schema.notes, schema.is_plain
        self._links = [each for each in schema.guesses if each.ends]
        self._lists = [each for each in schema.guesses if each.key and not each.ends]
        self._is_named = not self._options.type_names  # whether those have found a use
        self._listing = {each: self._listing_rule(each) for each in self._lists if not each.joins}

    def mapping(self) -> GraphMapping:
        rules = {each: self._of_vertices(each) for each in self._lists}
        rules |= {each: self._of_edges(each) for each in self._links}
        for guess, own in rules.items():
            used = {name for name, purpose, _ in own.uses() if purpose != "attribute"}
            if twice := used.intersection(guess.table.repeats.values()):
                raise guess.table.repeat_error(min(twice))
        reached = {rule.type for own in rules.values() for rule in own.vertices if own.edges}
        if not self._is_plain and reached and "" not in reached:
            self._notes += [
                f"No edge reaches the rows of {guess.table.name}. If a column of another table names them, a mapping"
                f" can make it vertices of the type '{rule.type}'."
                for guess, rule in self._listing.items()
                if rule.type and rule.type not in reached and guess.table.row_count
            ]
        type_names = self._type_names(rules)
        if not self._is_named:
            self._notes.append(_NAMES_UNUSED)
        is_database = any(guess.table.declared for guess in rules)  # whose ids begin again in each table
        return GraphMapping(tuple(rules.values()), "typed" if is_database else "plain", type_names)

    def _listing_rule(self, guess: Guess) -> Vertices:
        """Find the type of a table's vertices: a column, or else a name."""
        table, key, said = guess.table, guess.key or "", self._options.settings_of(guess.table.name)
        stem, mend = singular_of(stem_of(table.name)), self._options.mend_table(table.name, type="COLUMN")
        are_apart = bool(stem) and len({stem_of(each.table.name) for each in self._lists if not each.joins}) > 1
        # A database's ids begin at 1 in each table, so there each table must be one type.
        is_entity = not self._is_plain and (guess.links or self._schema.is_pointed_at(guess))
        is_whole = table.declared or (is_entity and evidence.is_numeric(guess.keys) and len(self._schema.guesses) > 2)
        column = guess.said.get("type", "" if is_whole and not self._is_plain else table.column_for("type", [key]))
        name = said.get("name") or (not column and (table.given.get("type") or naming.declared_label(key))) or ""
        is_open = not (name or column or "type" in said or are_apart or (is_entity and evidence.is_numeric(guess.keys)))
        if is_open and (column := _loose_type(table, key)):
            self._note(table, f"the types are taken from the attribute '{column}'. Choose another with {mend}.")
        if not (name or column or table.fixed):
            of_table = stem if are_apart or table.declared else ""
            name = naming.id_space(key) or of_table or without_id(key).removeprefix("node") or ONLY_TYPE
            if are_apart and name == stem and not table.declared:
                self._notes.append("Each table of vertices that has no type column gives its own name to their type.")
            elif not table.declared:
                note = f"{table.name} has no type column, so its vertices have the type '{name}'."
                self._notes.append(f"{note} Choose one with {mend}.")
        return Vertices(key, self._named(name) if name == ONLY_TYPE else name, "" if name else column or "", "lists")

    def _named(self, only_type: str) -> str:
        """The user's one name for a type takes the place of a guess."""
        if len(self._options.type_names) != 1:
            return only_type
        self._is_named = True
        return self._options.type_names[0]

    def _note(self, table: Table, text: str) -> None:
        self._notes.append(f"{table.name}: {text}")

    def _of_vertices(self, guess: Guess) -> TableRules:
        table, key = guess.table, guess.key or ""
        rule = self._listing.get(guess)
        if rule is None:
            kind = self._listing[guess.joins].type if guess.joins in self._listing else ""
            rule = Vertices(key, kind, use="lists" if kind else "describes")
            note = f"{table.name} says more about the same vertices as another table, by its column '{key}'."
            self._notes.append(note)
        links = self._further_links(guess, (key, rule.type_column))
        own = guess.said.get("label", table.column_for("label", [key, rule.type_column, *links]))
        label: tuple[str, ...] = (own,) if own else ()
        if "label" not in guess.said and (simplified(own or "") == "title" or not (own or self._is_plain)):
            label = _names_in(table) or label
        taken = {key, rule.type_column, *links, *(label if label == (own,) else ())}
        rule = replace(rule, label=label, attributes=_spare(table, taken))
        ends = tuple(Vertices(name, self._type_of(owner)) for name, owner in links.items())
        edges = tuple(Edges(key, name, without_id(name) or name) for name in links)
        blanks = ((name, _placeholders_in(table.columns[name], owner.keys)) for name, owner in links.items())
        cells = tuple(Cells(name, missing=values) for name, values in blanks if values)
        for each in cells:
            self._note(table, f"in '{each.column}', {listing(each.missing)} was read as missing.")
        return TableRules(table.title, vertices=(rule, *ends), edges=edges, cells=cells)

    def _further_links(self, guess: Guess, taken: Sequence[str]) -> dict[str, Guess]:
        links = {name: owner for name, owner in guess.links.items() if name not in taken and owner in self._listing}
        outcome = "It stays an attribute, but a mapping can make it an edge" if self._is_plain else "It is an edge"
        for name, owner in () if guess.table.declared else links.items():
            self._note(guess.table, f"'{name}' points to the rows of {owner.table.name}. {outcome}.")
        return {} if self._is_plain else links

    def _type_of(self, owner: Guess) -> str:
        return self._listing[owner].type if owner in self._listing else ""

    def _of_edges(self, guess: Guess) -> TableRules:
        table, said, (source, target) = guess.table, guess.said, guess.ends or ("", "")
        taken, found = [source, target, *said.values()], {}
        for purpose, name in zip(("source_type", "target_type"), (source, target), strict=True):
            word = simplified(name).removesuffix("id").removesuffix("index")
            by_name = (word and table.column_named(f"{word}type")) or table.column_for(purpose, taken)
            found[purpose] = said.get(purpose, by_name) or ""
        links = self._further_links(guess, (source, target))
        direction = _direction_column(table, taken)
        relation = said.get("relation", table.column_for("relation", [*taken, *found.values(), direction, *links]))
        if not table.has_header and "relation" not in said:
            free = (name for name in table.names[:3] if name not in taken)
            relation = next((name for name in free if evidence.is_words(table.columns[name])), None)
        fixed = self._options.settings_of(table.name).get("name") if not table.fixed else None
        fixed = fixed if fixed is not None or relation or "relation" in said else self._relation_by_name(table)
        relation = "" if fixed else relation or ""

        type_columns = ["", ""] if self._options.two_types and self._options.type_names else [*found.values()]
        types = ["", ""] if any(type_columns) else self._end_types(guess, (source, target))
        ends = [Vertices(*each) for each in zip((source, target), types, type_columns, strict=True)]
        # A roster has Friend 1, Friend 2 and so on.
        is_roster = table.has_header and not shared_noun(source, target)
        more = [own for own in table.names if is_roster and own not in (*taken, *links) and shared_noun(target, own)]
        ends += [Vertices(each, types[1]) for each in more]
        ends += [Vertices(each, self._type_of(owner)) for each, owner in links.items()]
        relation = "" if relation in more else relation
        edge = Edges(source, target, fixed or "", relation, direction_column=direction)
        spare = _spare(table, {source, target, relation, direction, *type_columns, *more})
        if guess.are_twins and table.has_header:
            ends[:2] = _described(ends[0], target, table, spare), _described(ends[1], source, table, spare)
            spare = tuple(name for name in spare if not any(name in (*end.label, *end.attributes) for end in ends))
        edges = [replace(edge, attributes=spare), *(replace(edge, target=each) for each in more)]
        edges += [Edges(source, each, without_id(each) or each) for each in links]
        if (source, target) not in usual_pairs(table) and not said.keys() & ENDS and not table.declared:
            self._note_ends(guess, edge, more)
        cells = [each for end in ends[:2] if (each := self._lists_in(guess, end.column))]
        numbered = (name for name in spare if name.startswith("column "))
        cells += [Cells(name, name=table.given[name]) for name in numbered if name in table.given]
        cells += [Cells(name, name="_".join(words_of(name)[1:])) for end in ends for name in end.attributes]
        return TableRules(table.title, vertices=tuple(dict.fromkeys(ends)), edges=tuple(edges), cells=tuple(cells))

    def _note_ends(self, guess: Guess, edge: Edges, more: Sequence[str]) -> None:
        name, targets = guess.table.name, "', '".join([edge.target, *more])
        relation = f", with '{edge.relation_column}' as the relation" if edge.relation_column else ""
        mend = self._options.mend_table(name, source="COLUMN", target="COLUMN")
        if guess.is_two_lists and self._options.voice != "page":
            mend += f", or read its rows as records with {self._options.mend('records', ['SUBJECT', 'COLUMN'])}"
        note = f"{name} was read as edges from '{edge.source}' to '{targets}'{relation}."
        note += f" Choose other columns with {mend}."
        self._notes.append(Detail(note) if guess.is_two_lists else note)

    def _relation_by_name(self, table: Table) -> str:
        """If the tables of edges differ in name, one with no relation column uses its name."""
        tying = (each for each in self._schema.guesses if each.ends or (each.links and not self._is_plain))
        stems = {stem_of(each.table.name) for each in tying}
        if table.fixed or "relation" in table.given or len(stems) < 2 or not stem_of(table.name):
            return table.given.get("relation", "")
        if not table.declared:
            mend = self._options.mend_table(table.name, name="NAME")
            self._notes.append(f"The relation '{stem_of(table.name)}' is the name of its table. Change it with {mend}.")
        return stem_of(table.name)

    def _end_types(self, guess: Guess, names: Sequence[str]) -> list[str]:
        """Give the type of each end, or none where the tables of vertices are to tell."""
        table, options = guess.table, self._options
        given = [table.given[f"{end}_type"] for end in ENDS if f"{end}_type" in table.given]
        if self._lists:
            return given or self._types_by_key(guess, names)
        if given or options.two_types or guess.is_two_lists:
            own = given or ([without_id(name) or name for name in names] if table.has_header else [*ENDS])
            own = ["person" if name in (name_parts(table.names) or ()) else name for name in own]
            self._is_named = True
            return [*options.type_names[:2], *own[len(options.type_names) :]]
        kind = (shared_noun(*names) if table.has_header else "") or ONLY_TYPE
        kind = self._named((guess.are_twins and table.has_header and shared_word(*names)) or kind)
        if guess is self._links[0]:
            self._notes.append(
                f"{table.name} gives no types, so every vertex has the type '{kind}'. If its two ends"
                f" are different kinds of thing, use {options.mend('two_types', True)}."
            )
        return [kind, kind]

    def _types_by_key(self, guess: Guess, names: Sequence[str]) -> list[str]:
        """user_id points to a user, even if other types have the same ids."""
        links = {name: guess.links[name] for name in names if name in guess.links}
        known = [guess.links[name] for name in names if name in links]
        is_told = any(without_id(name) or simplified(name) in names_of_rows(to.table, "") for name, to in links.items())
        if (self._is_plain and not is_told) or not all(map(self._type_of, known)):
            return ["", ""]
        types = []
        for name in names:
            # friend_id beside user_id names no table, so it has the type of the table that holds its values.
            cells = guess.table.columns[name]
            holding = (each for each in (*known, *self._listing) if evidence.share_in(cells, [each.keys]) > 0.99)
            holders = [links[name]] if name in links else [*holding]
            if not known and len(holders) != 1:
                return ["", ""]
            is_new = not holders or (name not in links and _is_new_noun(name, cells))
            types.append(without_id(name) or name if is_new else self._type_of(holders[0]))
            if is_new:
                self._note(guess.table, f"no table lists '{name}', so its values have the type '{types[-1]}'.")
        return types

    def _lists_in(self, guess: Guess, name: str) -> Cells | None:
        """An end is split only if the parts of its cells are vertices elsewhere, as the recipients of mail are."""
        table, cells = guess.table, evidence.sample(guess.table.columns[name])
        if table.fixed or not (rule := guessed_lists(name, cells)).split:
            return None
        lists = [cell for cell in cells.to_pylist() if len(values_in(cell, rule.split)) > 1]
        parts = text_column(value for cell in lists for value in values_in(cell, rule.split))
        listed = [each.keys for each in self._lists]
        if not lists or evidence.share_in(text_column(lists), listed) > 0.1:
            return None
        is_sure = guess.is_two_lists or evidence.share_like(parts, r"[^,;]*\w@\w[^,;]*") > 0.9
        if is_sure or evidence.share_in(parts, [*listed, *(table.columns[end] for end in guess.ends or ())]) >= 0.5:
            return rule
        if not listed and 10 * len(lists) > len(cells):
            self._note(table, f"'{name}' may hold lists, such as '{lists[0][:40]}'. A mapping can split them.")
        return None

    def _type_names(self, rules: dict[Guess, TableRules]) -> dict[str, str]:
        """Name the types that are numbers, and choose one of a Neo4j vertex's several labels."""
        columns = [(guess, rule) for guess, own in rules.items() for rule in own.vertices if rule.type_column]
        values = {pair: pair[0].table.columns[pair[1].type_column].unique().to_pylist() for pair in columns}
        codes = {str(code): name for code, name in enumerate(self._options.type_names)}
        codes |= dict(zip(("first mode", "second mode"), self._options.type_names, strict=False))
        names = {value: codes[value] for own in values.values() for value in own if value in codes}
        self._is_named |= bool(names)
        labelled = [pair for pair in columns if key_of(pair[1].type_column) in (*naming.KEYS["type"], "labels")]
        sets = {value: [*filter(None, re.split("[:;|]", value))] for pair in labelled for value in values[pair]}
        # A label that every vertex has, such as Entity, says least.
        shared = set.intersection(*map(set, sets.values())) if sets and len(labelled) == len(self._listing) else set()
        shared = shared if all({*labels} - shared for labels in sets.values()) else set()
        chosen = {value: next((one for one in labels if one not in shared), "") for value, labels in sets.items()}
        for guess, rule in labelled:
            if several := [f"{chosen[value]} of {value}" for value in values[guess, rule] if sets[value][1:]]:
                self._note(guess.table, f"of several labels, one became the type: {listing(several)}.")
                own, kept = rules[guess], replace(rule, attributes=(*rule.attributes, rule.type_column))
                vertices = tuple(kept if each is rule else each for each in own.vertices)
                cells = (*own.cells, Cells(rule.type_column, name="labels"))
                rules[guess] = replace(own, vertices=vertices, cells=cells)
        return {value: name for value, name in chosen.items() if value != name} | names


def with_kinds(rules: TableRules, table: Table, notes: list[str]) -> TableRules:
    """Give a kind to the attributes that Neo4j declares as text, and to dates that a spreadsheet wrote as numbers."""
    cells = {each.column: each for each in rules.cells}
    for name in (name for name, purpose, _ in rules.uses() if purpose == "attribute" and name in table.columns):
        is_date = DATE_WORDS.intersection(words_of(name)[-1:] + words_of(name)[:1])
        if key_of(name) == ":string":
            cells[name] = replace(rules.cells_of(name), kind="text")
        elif is_date and evidence.share_like(table.columns[name], r"[2-5]\d{4}([.,]\d+)?") == 1:
            cells[name] = replace(rules.cells_of(name), kind="excel date")
            note = f"the numbers in '{name}' were read as Excel's dates. A mapping can change that."
            notes.append(f"{table.name}: {note}")
    return replace(rules, cells=tuple(cells.values()))


def _described(end: Vertices, other: str, table: Table, spare: Sequence[str]) -> Vertices:
    """Give winner_id the columns such as winner_name that are constant for it, and that loser_id has too."""
    own, theirs = (words_of(name)[:1] for name in (end.column, other))
    twins = {name: table.column_named(" ".join([*theirs, *words_of(name)[1:]])) for name in spare}
    names = [
        name
        for name, twin in twins.items()
        if twin and own != theirs and words_of(name)[:1] == own and words_of(name)[1:]
        if evidence.is_constant_for(table.columns[name], table.columns[end.column])
        and evidence.is_constant_for(table.columns[twin], table.columns[other])
    ]
    label = tuple(name for name in names if words_of(name)[1:] == ["name"])
    return replace(end, label=label, attributes=tuple(name for name in names if name not in label))


def _placeholders_in(cells: pa.Array, keys: pa.Array) -> tuple[str, ...]:
    """The likes of NULL in a foreign key, unless the other table has such a key."""
    return tuple(value for value in placeholders(cells.unique()) if not holds(keys, value))


def _is_new_noun(name: str, cells: pa.Array) -> bool:
    """Small numbers lie within every key, so user_id beside film_id is a type of its own even if they do."""
    return evidence.is_numeric(cells) and noun_of(name) in ("user", "customer", "person", "author", "product", "item")


def _spare(table: Table, taken: set[str]) -> tuple[str, ...]:
    ignored = {name for name in table.names if key_of(table.repeats.get(name, name)) == ":ignore"}
    return tuple(name for name in table.names if name not in taken and name not in ignored)


def _names_in(table: Table) -> tuple[str, ...]:
    """Find a name in two columns, or one such as company_name."""
    if parts := name_parts(table.names):
        return parts
    named = {name: table.columns[name] for name in table.names if simplified(name).endswith("name")}
    found = [name for name, own in named.items() if evidence.is_words(own) and evidence.distinct(own) >= 0.8 * len(own)]
    return () if table.column_for("label") else tuple(found[:1])


def _loose_type(table: Table, key: str) -> str | None:
    """Guess the type column by its name; or else, in a graph file or with no header, as the one with fewest values."""
    loose = map(table.column_named, LOOSE_TYPE_NAMES if table.fixed else LOOSE_TYPE_NAMES[:-1])
    for name in (*loose, *(name for name in table.names if simplified(name).endswith("type"))):
        is_few = name and name != key and len(pc.unique(table.columns[name])) <= MOST_GUESSED_TYPES
        if name and is_few and (name.lower() != "value" or _are_classes(table.columns[name])):
            return name
    if not table.fixed and table.has_header:
        return None
    most = min(MOST_GUESSED_TYPES, table.row_count // 2 if table.fixed else table.row_count - 1)
    counts = {name: len(pc.unique(table.columns[name])) for name in table.names if name != key}
    complete = [name for name in counts if 2 <= counts[name] <= most and not holds(table.columns[name], "")]
    return min((name for name in complete if _are_classes(table.columns[name])), key=counts.__getitem__, default=None)


def _are_classes(cells: pa.Array) -> bool:
    """Sizes and colours have many values that only one vertex has."""
    sizes = pc.value_counts(cells).field("counts").to_pylist()
    return bool(sizes.count(1) <= max(len(sizes) / 2, 8))


def _direction_column(table: Table, taken: Sequence[str]) -> str:
    """Find Gephi's column "Type", which says Directed or Undirected."""
    name = None if DIRECTION in table.columns else table.column_named("type")
    values = {value.casefold() for value in pc.unique(table.columns[name]).to_pylist()} if name else set()
    are_directions = values - {""} and values <= {"directed", "undirected", "mutual", ""}
    return name if name and name not in taken and are_directions else ""
