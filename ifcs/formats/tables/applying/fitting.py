"""Find the table for each part of a saved mapping. Next month's files may have other names, and other spelling."""

import re
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from ifcs.formats.editing import UNUSED, with_purpose, with_rows_left_out
from ifcs.formats.mapping import GraphMapping, TableRules
from ifcs.formats.tables.matrix import matrix_tables
from ifcs.formats.tables.names import simplified, without_number
from ifcs.formats.tables.table import Table, stacked
from ifcs.model.account import Detail
from ifcs.model.errors import InputError, listing, unknown_name

_COLUMN_FIELDS = {"column", "type_column", "key_also", "label", "attributes", "source", "target", "unused"}
_COLUMN_FIELDS |= {"relation_column", "direction_column"}


def fitted(
    mapping: GraphMapping, tables: Sequence[Table], notes: list[str], is_edited: bool = False
) -> tuple[GraphMapping, list[Table]]:
    """Give the mapping in the tables' own spelling, and the table of each of its parts.

    A lacking column is named. If it leaves a table no edges, that is an error, unless the mapping `is_edited` next.
    """
    matrices = [each for each in tables if mapping.matrices and (len(tables) == 1 or each.title in mapping.matrices)]
    tables = [part for each in tables for part in (matrix_tables(each) if each in matrices else [each])]
    owners = {table: _owner(table, mapping, {each.title for each in tables}) for table in tables}
    found: list[tuple[TableRules, Table]] = []
    for rules in mapping.tables:
        parts = [table for table in tables if owners[table] is rules]
        if not parts and rules.vertices:
            spare = [table for table in tables if owners[table] is None]
            shares = {each: sum(map(bool, map(each.column_named, rules.columns))) for each in spare}
            parts = [each for each in spare if 2 * shares[each] >= len(rules.columns)][:1]  # which names what it lacks
            owners |= dict.fromkeys(parts, rules)
        if not parts and rules.vertices:
            raise InputError(
                f"The mapping needs {rules.name}, or a table with the columns {listing(_needed(rules))}."
                f" There is none among: {listing(each.title for each in tables)}."
            )
        if parts:
            titles, table = [each.title for each in parts], stacked(parts)
            if titles != [rules.name, *rules.more_parts]:
                notes.append(Detail(f"The mapping's rules for {rules.name} were applied to {listing(titles)}."))
            own = _respelt(rules, table, notes, is_edited)
            found.append((replace(own, name=titles[0], more_parts=tuple(titles[1:])), table))
    for table in (table for table in tables if owners[table] is None):
        notes += [f"{table.title} was not read, since the mapping has no rules that fit it."] if table.row_count else []
        found.append((TableRules(table.title, header=table.has_header, unused=tuple(table.names)), table))
    mapping = replace(mapping, matrices=tuple(each.title for each in matrices))
    return replace(mapping, tables=tuple(rules for rules, _ in found)), [table for _, table in found]


def has_header(table: Table, mapping: GraphMapping) -> bool:
    """A table has no header only if the rules that fit it say so."""
    if named := [rules for rules in mapping.tables if table.name in (rules.name, *rules.more_parts)]:
        return named[0].header
    fitting = (rules for rules in mapping.tables if rules.header and all(map(table.column_named, _needed(rules))))
    return all(rules.header for rules in mapping.tables) or any(rules.vertices for rules in fitting)


def _needed(rules: TableRules) -> list[str]:
    used = (name for name, purpose, _ in rules.uses() if purpose != "attribute")
    return list(dict.fromkeys([*used, *(each.column for each in rules.leave_out)]))


def _owner(table: Table, mapping: GraphMapping, titles: set[str]) -> TableRules | None:
    """Find a table's rules by its name; or else by its columns, and then by its name less any numbers."""
    if named := [rules for rules in mapping.tables if table.title in (rules.name, *rules.more_parts)]:
        return named[0]
    own, scores = set(map(simplified, table.names)), {}
    for rules in mapping.tables:
        columns = set(map(simplified, rules.columns))
        is_free = rules.name not in titles and rules.vertices
        is_alike = _lasting_name(rules.name) == _lasting_name(table.title)
        if all(map(table.column_named, _needed(rules))) and (is_free or own == columns):
            scores[rules] = (is_alike, -len(own ^ columns), bool(is_free))
    best = [rules for rules, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        fitting = listing(rules.name for rules in best)
        raise InputError(f"{table.title} fits the mapping's rules for each of {fitting}. Name it as one.")
    return next(iter(best), None)


def _lasting_name(title: str) -> str:
    """What stays of a table's name from month to month: that of its sheet, or else its file's without numbers."""
    return without_number(re.split(", (?:sheet|table) ", title)[-1].casefold())


def _respelt(rules: TableRules, table: Table, notes: list[str], is_edited: bool) -> TableRules:
    if {*rules.columns, *(each.column for each in rules.cells)} == {*table.names}:
        return rules
    for name in [name for name in _needed(rules) if not table.column_named(name)]:
        rest = with_rows_left_out(with_purpose(rules, name, UNUSED), name, ())
        if not is_edited and (not rest.vertices or (rules.edges and not rest.edges)):
            raise unknown_name(f"{table.title} has no column '{name}', which the mapping needs.", name, table.names)
        notes.append(f"{table.title} has no column '{name}'. The mapping's other rules were applied.")
        rules = rest
    if absent := [name for name, _, _ in rules.uses() if not table.column_named(name)]:
        notes.append(f"{table.title} lacks these attributes of the mapping: {listing(dict.fromkeys(absent))}.")
    # An attribute keeps the name that the mapping has for it, so that conditions still hold.
    attributes = {name for name, purpose, _ in rules.uses() if purpose == "attribute"}
    renamed = [name for name in rules.columns if name in attributes and table.column_named(name) not in (name, None)]
    cells = [replace(each, name=each.name or each.column) for each in map(rules.cells_of, renamed)]
    cells += [each for each in rules.cells if each.column not in renamed and table.column_named(each.column)]

    def respelt(rule: Any) -> Any:
        own = {each.name: getattr(rule, each.name) for each in fields(rule) if each.name in _COLUMN_FIELDS}
        one = {field: table.column_named(name) for field, name in own.items() if name and isinstance(name, str)}
        many = {f: tuple(filter(None, map(table.column_named, n))) for f, n in own.items() if isinstance(n, tuple)}
        return replace(rule, **one, **many)

    parts = {"vertices": rules.vertices, "edges": rules.edges, "cells": cells, "leave_out": rules.leave_out}
    changes: dict[str, Any] = {name: tuple(map(respelt, each)) for name, each in parts.items()}
    rules = replace(rules, unused=respelt(rules).unused, **changes)
    named = set(rules.columns)
    return replace(rules, unused=(*rules.unused, *(name for name in table.names if name not in named)))
