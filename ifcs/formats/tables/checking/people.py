"""Who a name stands for: nobody, several, one of two namesakes, or the same person as another name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats import identity
from ifcs.formats.editing import with_cells
from ifcs.formats.mapping import GraphMapping, Same, TableRules, Vertices
from ifcs.formats.tables import evidence
from ifcs.formats.tables.applying.intake import Intake, Mentions
from ifcs.formats.tables.arrays import BLANK, coded, holds, scalar, side_by_side, take, text_column, to_numpy
from ifcs.formats.tables.cells import BRACKETS, names_in, values_in
from ifcs.formats.tables.checking.asking import Asker, examples
from ifcs.formats.tables.names import is_id_like, is_of_people, is_of_titles, name_parts, words_of
from ifcs.formats.tables.table import Table
from ifcs.model.graph import Graph
from ifcs.wording import counted


def with_namesakes_apart(table: Table, rules: TableRules, ask: Asker) -> Table:
    """Let a family name, an id, an address or a year in the same row say who or what a name stands for."""
    keys = [rule.column for rule in rules.vertices]
    bare = [rule for rule in rules.vertices if table.is_typed_in and not (rule.label or rule.key_also)]
    given, family = name_parts(table.names) or ("", "")
    if len(parts := [rule.column for rule in bare if rule.column in (given, family)]) == 1:
        question = f"'{given}' and '{family}' look like the parts of one name."
        choices = {"both": "Tell people apart by both", "alone": f"Go by '{parts[0]}' alone"}
        if ask(f"{parts[0]}:full name", question, choices, "both") == "both":
            whole = side_by_side([table.columns[given], table.columns[family]], " ")
            table = table.with_column(parts[0], pc.utf8_trim_whitespace(whole))
    for kind in dict.fromkeys(rule.type for rule in bare):
        found = {rule.column: _id_beside(table, rule, keys) for rule in bare if rule.type == kind}
        if ids := {name: other for name, other in found.items() if other}:
            table = _by_ids(table, rules, ids, ask)
        elif (subject := rules.vertices[0]).column in found and subject.use == "lists":
            table = _by_year(table, subject.column, keys, ask)
    return table


def _id_beside(table: Table, rule: Vertices, keys: Sequence[str]) -> str | None:
    """Find an id that is named after the column, or an address beside people, or an id beside titles."""
    name, names = rule.column, table.columns[rule.column]
    nouns = _nouns(name) - {"name"}
    if is_id_like(name) or not evidence.is_words(names):
        return None
    for other in (other for other in table.names if other not in keys and other not in table.repeats):
        cells, words = table.columns[other], _nouns(other)
        is_id = is_id_like(other) or words_of(other)[-1:] in (["no"], ["number"], ["ids"])
        if is_id and nouns and nouns <= words:
            return other
        is_address = is_of_people(name) and words - {"email", "mail", "addre"} <= nouns
        is_title = is_id and rule.use == "lists" and (is_of_titles(name) or name.casefold() == "name")
        is_title = is_title and evidence.distinct(names) > 0.6 * evidence.distinct(cells)
        is_likely = is_title or (is_address and evidence.share_like(cells, r"\S+@\S+") > 0.9)
        if is_likely and evidence.is_constant_for(names, cells, 0 if is_title else 0.5):
            return other
    return None


def _nouns(name: str) -> set[str]:
    return {word.rstrip("s") for word in words_of(name) if len(word) > 3 or word.isdecimal()}


def _by_ids(table: Table, rules: TableRules, ids: dict[str, str], ask: Asker) -> Table:
    """Give each id the name that it has most often. Where ids share a name, each is numbered."""

    def pairs_in(name: str, cell: str, id_cell: str) -> list[tuple[str, str]]:
        sign = rules.cells_of(name).split
        names, own = values_in(cell, sign), values_in(id_cell.lower() if "@" in id_cell else id_cell, sign)
        return list(zip(names, own if len(own) == len(names) else [""] * len(names), strict=True))

    rows = {name: coded(side_by_side([table.columns[name], table.columns[ids[name]]], "\0")) for name in ids}
    pairs = {name: [pairs_in(name, *row.split("\0", 1)) for row in rows[name][0].to_pylist()] for name in ids}
    counts = Counter[tuple[str, str]]()
    for name, (_, codes) in rows.items():
        for own, times in zip(pairs[name], np.bincount(codes).tolist(), strict=True):
            counts.update({pair: times for pair in own if identity.is_personal(pair[1])})
    name_of = {own: name for (name, own), _ in reversed(counts.most_common())}
    holders, first = Counter(name_of.values()), next(iter(ids))
    shared = [name for name, count in holders.items() if count > 1]
    renamed = [name for name, own in counts if name != name_of[own]]
    if not (shared or renamed):
        return table
    question = f"'{ids[first]}' has several values for {examples(shared)}." if shared else ""
    question += f" {examples(renamed)} has the same '{ids[first]}' as another name." if renamed else ""
    choices = {"id": f"Go by '{ids[first]}'", "name": "Go by the name"}
    # One person often has two addresses, but seldom two ids.
    usual = "" if shared and any("@" in own for own in name_of) else "id"
    if ask(f"{first}:namesakes", question.strip(), choices, usual) != "id":
        return table
    shown, seen = dict(name_of), Counter[str]()
    for key, name in sorted(each for each in name_of.items() if holders[each[1]] > 1):
        seen[name] += 1
        shown[key] = f"{name} ({seen[name]})"  # names are handed on in figures, and an id or an address may be private
    for name in ids:
        sign, lists = rules.cells_of(name).split, ([shown.get(own, one) for one, own in row] for row in pairs[name])
        cells = (repr(each) if sign == BRACKETS else (sign if len(sign) < 6 else ",").join(each) for each in lists)
        table = table.with_column(name, take(text_column(cells), rows[name][1]))
    return table


def _by_year(table: Table, name: str, keys: Sequence[str], ask: Asker) -> Table:
    """Two films of one title differ in their year, which all other titles have but one of."""
    titles = table.columns[name]
    years = (each for each in table.names if each not in keys and "year" in words_of(each))
    year = next((each for each in years if evidence.is_time(table.columns[each])), None)
    if year is None or is_of_people(name) or evidence.is_constant_for(table.columns[year], titles):
        return table
    cells, is_title = table.columns[year], is_of_titles(name)
    counts = Counter(evidence.whole_pairs(titles, cells).to_pylist())
    shared = text_column(title for title, count in counts.items() if count > 1)
    if not is_title and 3 * len(shared) > len(counts):
        return table
    choices = {"year": f"Tell them apart by '{year}'", "name": "Keep one vertex for each name"}
    question = f"'{year}' differs among the rows of {examples(shared.to_pylist())}."
    if ask(f"{name}:namesakes", question, choices, "year" if is_title else "") != "year":
        return table
    longer = pc.replace_substring_regex(side_by_side([titles, cells], " ("), r"(?s)^(.*)$", r"\1)")
    is_shared = pc.and_(pc.is_in(titles, shared), pc.not_equal(cells, BLANK))
    return table.with_column(name, pc.if_else(is_shared, longer, titles))


def with_a_person_a_row(table: Table, name: str, ask: Asker) -> Table:
    """A class list may have two pupils of one name."""
    cells = table.columns[name].to_pylist()
    counts, seen = Counter(filter(None, cells)), Counter[str]()
    if not (twice := [cell for cell, count in counts.items() if count > 1]):
        return table
    choices = {"row": "Take each row as its own", "name": "Keep one vertex for each name"}
    if ask(f"{name}:rows", f"{table.name} has several rows for {examples(twice)}.", choices) != "row":
        return table
    for at, cell in enumerate(cells):
        while counts[cell] > 1 and cells[at] in counts:  # a numbered name may be someone else's already
            seen[cell] += 1
            cells[at] = f"{cell} ({seen[cell]})"
    return table.with_column(name, text_column(cells))


def with_gaps_and_pairs(intake: Intake, read: Sequence[Intake], ask: Asker) -> TableRules:
    """Settle the values that may stand for nobody, and those that may stand for several."""
    rules, table = intake.rules, intake.table
    is_graph = any(each.rules.edges for each in read)
    listed = [each.keys for other in read for each in other.mentions.values() if is_graph and not other.rules.edges]
    for name, mentions in () if table.fixed or table.declared else intake.mentions.items():
        are_titles = is_of_titles(name) and mentions.rule.use == "lists"
        for value in () if are_titles else identity.placeholders(mentions.keys):
            rows = int(to_numpy(pc.equal(mentions.keys, scalar(value)))[mentions.codes].sum())
            # A value that a table of vertices lists is meant, as a person called Nan or a country NA is.
            if value != f"(no {name})" and not any(holds(keys, value) for keys in listed):
                question = f"'{name}' is '{value}' in {counted(rows, 'row')}, which may stand for a missing value."
                choices = {"missing": "Read it as missing", "name": "Keep it as a name"}
                usual = "missing" if identity.is_nobody(value) else ""
                if ask(f"{name}:{value}", question, choices, usual) == "missing":
                    rules = with_cells(rules, name, missing=(*rules.cells_of(name).missing, value))
        if table.is_typed_in and not rules.cells_of(name).several and _holds_several(mentions, listed, ask):
            rules = with_cells(rules, name, several=True)
    return rules


def _holds_several(mentions: Mentions, listed: Sequence[pa.Array], ask: Asker) -> bool:
    """The parts of a list also occur elsewhere, which those of 'Marks & Spencer' do not."""
    name, keys = mentions.rule.column, mentions.keys
    signed = keys.filter(pc.match_substring_regex(keys, r"[&+/,]| [a-z]{1,3} ")).to_pylist()
    lists = {cell: parts for cell in signed if len(parts := names_in(cell)) > 1}
    if not lists or mentions.rule.key_also or evidence.share_in(text_column(lists), listed) > 0.5:
        return False
    uses = Counter(part for parts in lists.values() for part in parts)
    alone = set(keys.filter(pc.is_in(keys, text_column(uses))).to_pylist())
    is_likely = 2 * sum(not alone.isdisjoint(parts) for parts in lists.values()) > len(lists)
    are_people = is_of_people(name) and any(re.search(r"[&+/]| and ", cell) for cell in lists)
    if not (is_likely or are_people or ask.answer_to(f"{name}:several")):
        return False
    is_sure = all((part in alone or uses[part] > 1) and (are_people or " " in part) for part in uses)
    question = f"In '{name}', {examples(lists)} may be several names in one cell."
    choices = {"split": "Split them", "whole": "Keep each as one name"}
    return ask(f"{name}:several", question, choices, "split" if is_sure else "") == "split"


def same_names(read: Sequence[Intake], mapping: GraphMapping, ask: Asker) -> Iterator[Same]:
    """Join the spellings of one name. What a mapping says of a name stands."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    listed = {rule.type for each in read for rule in each.rules.vertices if rule.label or not each.rules.edges}
    for each in (each for intake in read if intake.table.is_typed_in for each in intake.mentions.values()):
        if each.rule.type and each.rule.type not in listed and evidence.is_words(each.keys):
            times = np.bincount(each.codes, minlength=len(each.keys)).tolist()
            counts[each.rule.type].update(dict(zip(each.keys.to_pylist(), times, strict=True)))
    sure = [same for each in read if each.table.declared for same in each.table.declared.same]
    apart = {(same.type, value) for same in mapping.same if not same.merge for value in same.values}
    for kind, names in counts.items():
        groups, unsure = identity.lookalikes(name for name, _ in names.most_common() if (kind, name) not in apart)
        sure += [Same(kind, group) for group in groups]
        question = f"These differ only in accents, spaces or signs: {'; '.join(map(examples, unsure[:4]))}"
        question += f"; and {len(unsure) - 4:,} more." if len(unsure) > 4 else "."
        choices = {"one": "Join each into one", "apart": "Keep them apart"}
        if unsure and ask(f"{kind}:spellings", question, choices, "one" if ask.options.merge_names else "") == "one":
            yield from (Same(kind, group) for group in unsure)
    for same in (same for same in sure if not any((same.type, value) in apart for value in same.values)):
        question = f"{', '.join(f'{value!r}' for value in same.values)} seem to be one {same.type}."
        choices = {"one": "Join them", "apart": "Keep them apart"}
        if ask(f"{same.type}:{same.values[0]}", question, choices, "one") == "one":
            yield replace(same, merge=True)


def bots_in(graph: Graph, people: set[str], are_kept: bool, ask: Asker) -> Iterator[int]:
    """Find the programs among the vertices. A name that only hints at one counts in the types of `people` alone."""
    for kind in graph.types:
        run = graph.vertices_of(kind)
        labels = text_column(graph.labels[run.start : run.stop])
        pattern = identity.MAY_BE_BOT if kind in people else identity.MARKED_BOT
        for at in pc.indices_nonzero(pc.match_substring_regex(labels, pattern)).to_pylist():
            name, choices = graph.labels[run[at]], {"bot": "Leave it out", "person": "Keep it as a person"}
            usual = "person" if are_kept else "bot" if identity.is_bot(name) else ""
            if ask(f"{kind}:{name}", f"The {kind} '{name}' looks like a program.", choices, usual) == "bot":
                yield run[at]
