"""What each table's rows are: vertices with a key, edges with two ends, or more about another table's vertices."""

from collections.abc import Sequence
from dataclasses import replace

import pyarrow as pa

from ifcs.formats.option_kinds import NODE_PURPOSES, PURPOSES
from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import evidence
from ifcs.formats.tables.cells import guessed_lists
from ifcs.formats.tables.names import is_id_like, is_key, simplified, without_id
from ifcs.formats.tables.proposing import ends as pairs
from ifcs.formats.tables.proposing.ends import fit, name_columns, named_ends, usual_pairs
from ifcs.formats.tables.proposing.keys import Guess, find_links, names_of_rows, noun_of
from ifcs.formats.tables.table import Table
from ifcs.model.errors import unknown_name

ENDS = ("source", "target")
MOST_GUESSED_TYPES = 50


class Schema:
    """Each step settles what it can, from the surest evidence to the weakest."""

    def __init__(self, tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> None:
        self.options, self.notes = options, notes
        self.guesses = [_as_named(table, options) for table in tables]
        for guess in self.guesses:
            self._take_stated_ends(guess)
        self._stated = [each for each in self.guesses if each.ends]
        # In plain node and edge tables, a further foreign key is offered and not added.
        self.is_plain = bool(self._stated) and not any(table.declared for table in tables)
        self._follow_foreign_keys()
        for guess in self.guesses:
            self._guess_ends(guess)
        self._find_lists_among_edges()
        for guess in self.guesses:
            self._settle_key(guess)
        if not any(each.ends or (each.key and each.links) for each in self.guesses):
            self._look_again()

    def is_pointed_at(self, guess: Guess) -> bool:
        return any(guess in each.links.values() for each in self.guesses if each is not guess)

    def _listed(self, beside: Guess) -> list[pa.Array]:
        return [each.keys for each in self.guesses if each.key and each is not beside and not each.ends]

    def _pointing(self, beside: Guess, among: Sequence[Guess] | None = None) -> list[pa.Array]:
        others = (each for each in (self.guesses if among is None else among) if each is not beside)
        return [each.table.columns[name] for each in others for name in each.ends or ()]

    def _take_stated_ends(self, guess: Guess) -> None:
        """Take the ends that the user or the format names, or that have the standard names."""
        table, said, key = guess.table, guess.said, guess.key
        if "id" in table.fixed or guess.shape == "nodes":
            return
        if any(end in said for end in ENDS):
            source, target = (said.get(end, table.column_for(end, [*said.values()])) for end in ENDS)
            if guess.shape and (rest := [name for name in table.names if name not in said.values()]):
                source, target = (rest[0] if end is None else end for end in (source, target))
            guess.ends = (source, target) if source and target else None
        elif usual_pairs(table) and not (key and is_key(key) and key.lower() != "_id" and not table.keyed_ends()):
            listed = [each.keys for each in self.guesses if each.key and not usual_pairs(each.table)]
            guess.ends = named_ends(table, listed)
            if key and guess.ends and simplified(guess.ends[0]) == "from" and fit(table, guess.ends, listed) < 0.5:
                ranges = (table.columns[name] for name in guess.ends)  # a node table may have from and to years
                is_dated = table.row_count and all(evidence.is_measure(c) or not evidence.distinct(c) for c in ranges)
                guess.ends = None if is_dated else guess.ends

    def _follow_foreign_keys(self) -> None:
        free = [each for each in self.guesses if not each.ends and each.shape != "edges" and each.table.has_header]
        tried = [each for each in free if not (each.key or self.is_plain or "id" in each.said or each.table.declared)]
        for guess in tried:
            firsts = (name for name in guess.table.names[:2] if guess.table.heading.get(name, name))
            first = next(firsts, "")
            cells = guess.table.columns.get(first)
            guess.key = first if first and evidence.is_unique(cells) and not evidence.is_measure(cells) else None
        ranked = sorted((each for each in free if each.key), key=lambda each: _rank(each, each in tried))
        if any(each.table.declared and each.table.declared.references for each in self.guesses):
            by_name = {each.table.name: each for each in ranked}
            for guess in self.guesses:
                pointing = guess.table.declared.references.items() if guess.table.declared else ()
                guess.links = {name: by_name[owner] for name, owner in pointing if owner in by_name}
        elif ranked:
            bare = [each for each in self._stated if len(each.table.names) == 2 and usual_pairs(each.table)]
            find_links([each for each in self.guesses if not (each in bare or each.table.fixed)], ranked)
        for guess in ranked:
            self._join(guess, ranked)
        for guess in self.guesses:
            guess.links = {name: owner.joins or owner for name, owner in guess.links.items() if owner.key}
        for guess in (each for each in free if not each.joins):
            self._take_as_link_table(guess, has_own_key=bool(guess.key) and guess not in tried)
        for guess in (each for each in tried if not (each.joins or self.is_pointed_at(each))):
            own = sum(owner is guess for owner in guess.links.values())
            if own == len(guess.links) < 2 and not is_id_like(guess.key or ""):
                guess.key, guess.links = None, {}

    def _join(self, guess: Guess, ranked: Sequence[Guess]) -> None:
        """Two tables with one key are one type, unless the second ties that key to another."""
        table, key = guess.table, guess.key or ""
        owner = guess.links.get(key)
        if owner is None or not owner.key or (ranked.index(owner) > ranked.index(guess) and not table.declared):
            guess.links.pop(key, None)
            return
        is_own_kind = table.column_for("type") or (table.column_for("label") and not noun_of(key))
        others = [name for name in table.names if name != key and (name in guess.links or without_id(name))]
        is_one_each = table.row_count > 20 or table.row_count == owner.table.row_count > 2
        are_own = (name not in guess.links and evidence.is_unique(table.columns[name]) for name in others)
        if is_own_kind or guess.shape:
            del guess.links[key]
        elif others and not (is_one_each and all(are_own)) and noun_of(key):
            guess.key = None
        else:
            guess.joins = guess.links.pop(key)

    def _take_as_link_table(self, guess: Guess, has_own_key: bool) -> None:
        """A table that nothing points to, and that has two foreign keys and no name for its rows, holds edges."""
        table, links = guess.table, guess.links
        if guess.shape or not links or self.is_pointed_at(guess) or guess in links.values():
            return
        keys = [name for name in name_columns(table) if name in links or (without_id(name) and not table.declared)]
        keys = [name for name in table.names if name in links or name in keys]
        if has_own_key or (guess.key and guess.key not in links and len(links) > 1):
            keys = [*links] if len(links) == 2 and not table.column_for("label") else []
        elif len(keys) == 1 and not (guess.key or self.is_plain):
            others = [name for name in name_columns(table) if name not in keys]
            keys = sorted([*keys, *others[:1]], key=table.names.index)
        elif guess.key and table.column_for("label"):
            return
        if len(keys) > 1:
            first = keys[:2] if links.keys() & keys[:2] else [keys[0], next(iter(links))]
            named = named_ends(table, [owner.keys for owner in links.values()])
            guess.ends = named if named and {*named} == {*first} else (first[0], first[1])

    def _guess_ends(self, guess: Guess) -> None:
        table, listed, others = guess.table, self._listed(guess), self._pointing(guess, self._stated)
        is_settled = guess.ends or guess.joins or table.fixed or guess.shape == "nodes" or guess.said.keys() & ENDS
        if is_settled or (not guess.shape and (self.is_pointed_at(guess) or (guess.key and guess.links))):
            return
        if guess.key and not guess.shape:  # edges may be numbered too, but then nothing points to the numbers
            pair = None if is_key(guess.key) or usual_pairs(table) else named_ends(table, listed)
            pair = pair or (pairs.ends_by_values(table) if is_id_like(guess.key) and without_id(guess.key) else None)
            is_loose = pair is None or (len(self.guesses) > 1 and fit(table, pair, listed) < 0.5)
            is_own = pair and guess.key in pair and guess.key == _named_key(table)
            guess.ends = None if is_loose or is_own else pair
            return
        ids = listed or others
        guess.ends = named_ends(table, ids)
        if not guess.ends:
            guess.ends = pairs.ends_among(table, ids, not others) if ids else pairs.ends_by_values(table)
        if not guess.ends and guess.shape and len(table.names) > 1:
            guess.ends = table.names[0], table.names[1]

    def _find_lists_among_edges(self) -> None:
        """A supposed edge table lists vertices if the other edges point to it, and it points nowhere."""
        lists = {}
        for guess in self.guesses:
            table, others = guess.table, self._pointing(guess)
            key = guess.key if table.has_header else table.names[0]
            if not (guess.ends and others and key) or table.keyed_ends() or guess.shape or guess.said.keys() & ENDS:
                continue
            shares = [evidence.share_in(column, [table.columns[key]]) for column in others]
            if table.has_header:
                is_list = max(shares) >= 0.9 and fit(table, guess.ends, [*others, *self._listed(guess)]) < 0.5
                guess.ends = None if is_list and not guess.links.keys() & guess.ends else guess.ends
            elif evidence.is_unique(table.columns[key]) and max(shares) >= 0.9:
                most_classes = min(MOST_GUESSED_TYPES, table.row_count / 2)
                is_classed = evidence.distinct(table.columns[guess.ends[1]]) <= most_classes
                if (is_classed and min(shares) >= 0.9) or fit(table, guess.ends, others) < 0.5:
                    lists[guess] = key
        ids = [guess.table.columns[key] for guess, key in lists.items()]
        rest = [each for each in self.guesses if each.ends and each not in lists]
        if lists and rest and all(fit(each.table, each.ends, ids) >= 0.9 for each in rest if each.ends):
            for guess, key in lists.items():
                guess.ends, guess.key = None, key

    def _settle_key(self, guess: Guess) -> None:
        """Take as the key the column that edges point to, which need not be the one called id."""
        table, named, ends = guess.table, guess.key, self._pointing(guess)
        if guess.ends or "id" in guess.said or guess.joins or (self.is_pointed_at(guess) and not self.is_plain):
            return
        is_sure = named and ((is_key(named) and named.lower() != "_id") or (guess.links and not self.is_plain))
        if ends and not is_sure and not (named and evidence.share_in(guess.keys, ends)):
            open_ends = [end for end in ends if evidence.share_in(end, self._listed(guess)) < 0.9]
            shares = {name: evidence.share_as_ids(table.columns[name], open_ends) for name in table.names if open_ends}
            likely = (name for name in sorted(shares, key=lambda name: -round(shares[name], 1)) if shares[name] >= 0.5)
            found = next((name for name in likely if evidence.is_unique(table.columns[name])), named)
            if found != named and not (named and any(evidence.share_in(end, [guess.keys]) for end in ends)):
                guess.key, mend = found, self.options.mend_table(table.name, id="COLUMN")
                self.notes.append(
                    f"{table.name}: the ids were taken from '{found}', since the edges name its values."
                    f" Choose another column with {mend}."
                )
        if not guess.key:
            kind, label = (guess.said.get(purpose, table.column_for(purpose)) for purpose in ("type", "label"))
            guess.key = (kind and label) or (table.names[0] if guess.shape == "nodes" else None)

    def _look_again(self) -> None:
        """With no edges so far, trust small numbers, or take a table with two columns of names as a list of pairs."""
        for guess in (each for each in self.guesses if not (each.shape or each.table.fixed or each.said.keys() & ENDS)):
            table, listed = guess.table, self._listed(guess)
            names = table.names if len(table.names) == 2 else name_columns(table)
            is_main = table.names == max((each.table for each in self.guesses), key=_size).names
            if not listed and is_main and not pairs.twin_columns(table) and (pair := pairs.who_and_what(table)):
                guess.ends, guess.is_two_lists = pair, True
            elif listed and not table.column_for("label"):
                rest = {name: table.columns[name] for name in table.names if name != guess.key}
                guess.ends = pairs.ends_among(replace(table, columns=rest), listed, trusts_numbers=True)
            elif is_main and len(names) > 1:
                is_pairs = len(names) == 2 and not any(evidence.is_measure(table.columns[name]) for name in names)
                is_pairs = is_pairs and not (table.column_for("id") or (usual_pairs(table) and len(table.names) == 2))
                is_pairs = is_pairs and not pairs.is_list_of_marks(table)
                has_lists = any(guessed_lists(name, table.columns[name]).split for name in names[:2])
                is_records = len(table.names) > 2 and (has_lists or evidence.is_unique(table.columns[names[0]]))
                if self.options.two_types or (is_pairs and not is_records):
                    guess.ends, guess.is_two_lists = (names[0], names[1]), True
            are_unique = (evidence.is_unique(table.columns[name]) for name in names)
            is_about_one = guess.key or table.column_for("label") or any(are_unique)
            if not (guess.ends or is_about_one) and (twins := pairs.twin_columns(table)):
                guess.ends, guess.are_twins = twins, True


def _size(table: Table) -> int:
    """A sheet of notes may be long, but it has few columns and no amounts."""
    has_amounts = any(evidence.is_amount(*each) for each in table.columns.items())
    return table.row_count * len(table.names) * (101 if has_amounts else 1)


def _rank(guess: Guess, is_tried: bool) -> tuple[bool, bool, bool, int]:
    """Order the tables by their claim to a key that several have."""
    table = guess.table
    is_namesake = noun_of(guess.key or "") in names_of_rows(table, "")
    return is_tried and not is_namesake, not table.column_for("type"), not table.column_for("label"), -table.row_count


def _named_key(table: Table) -> str | None:
    nouns = names_of_rows(table, "")  # users.csv may call it user_id
    own = (name for name in table.names if simplified(name).endswith("id") and noun_of(name) in nouns)
    return (table.declared and table.declared.key) or table.column_for("id") or next(own, None)


def _as_named(table: Table, options: ImportOptions) -> Guess:
    said, settings = {}, options.settings_of(table.name)
    for purpose in (purpose for purpose in PURPOSES if purpose in settings):
        name = settings[purpose]
        is_for_other_part = table.fixed and (purpose in NODE_PURPOSES) != ("id" in table.fixed)
        if (found := table.column_named(name) if name else "") is not None:
            said[purpose] = found
        elif purpose in options.tables.get(table.name, {}) and not is_for_other_part:
            raise unknown_name(f"{table.name} has no column '{name}' to be the {purpose}.", name, table.names)
    said |= table.fixed
    key = said.get("id") if "id" in said or "source" in table.fixed else _named_key(table)
    return Guess(table, said, None if table.fixed else settings.get("read_as"), key or None)
