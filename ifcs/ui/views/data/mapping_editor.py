"""The rules of one table, as a line of controls for each column and each kind of edge."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import pyarrow.compute as pc
import streamlit as st

from ifcs.formats import editing
from ifcs.formats.editing import OF_EVERY_EDGE, UNUSED, VERTICES, Purpose
from ifcs.formats.mapping import GraphMapping, TableRules
from ifcs.formats.survey import Survey
from ifcs.formats.tables.cells import KIND_TITLES, SPLITS
from ifcs.formats.tables.table import Table
from ifcs.ui.text import caption, row
from ifcs.ui.views.controls import as_label, button, select
from ifcs.ui.views.data.import_choices import TITLES, widget
from ifcs.ui.visitors import Upload
from ifcs.wording import Key, counted

ROWS_SHOWN, COLUMNS_AT_ONCE, MOST_VALUES_OFFERED = 4, 16, 200
WIDTHS = (22, 32, 22, 24)
SHAPES = {"columns": "Its columns", "matrix": "A matrix", "skip": "Nothing"}
USES = {"mentions": "Name vertices", "lists": "List each vertex once", "describes": "Describe known vertices"}
DIRECTIONS = {"as the file says": "As the file says", "one way": "One way", "both ways": "Both ways"}
PARTS = {"attributes": "Attribute of", "label": "Label of", "type_column": "Type of", "key_also": "Part of the key of"}
PARTS |= {"relation_column": "Relation of", "direction_column": "Direction of"}
KINDS = {"": "As its cells show"} | {kind: words[0].upper() + words[1:] for kind, words in KIND_TITLES.items()}
BY_ID, BY_COLUMN = "(as another table says)", "(as a column says)"


def mapping_editor(upload: Upload, survey: Survey, mapping: GraphMapping) -> None:
    tables = {table.title: (table, rules) for table, rules in zip(survey.tables, mapping.tables, strict=True)}
    titles = {
        title: f"{title} ({counted(table.row_count, 'row') if rules.vertices else 'not read'})"
        for title, (table, rules) in tables.items()
    }
    title = upload.table if upload.table in tables else next(iter(tables))
    editor = _TableEditor(upload, survey, mapping, *tables[title])
    with st.container(border=True, gap="xsmall"):
        with row("bottom"):
            choice = widget(upload, "table", title, partial(setattr, upload, "table"), titles)
            select(f"Table {[*tables].index(title) + 1} of {len(tables)}", titles, **choice)
            editor.shape()
        editor.columns()
        with st.container(key="mapping-edges", gap="xsmall"):
            editor.edges()


@dataclass
class _TableEditor:
    upload: Upload
    survey: Survey
    mapping: GraphMapping
    table: Table
    rules: TableRules

    def shape(self) -> None:
        upload, table, rules = self.upload, self.table, self.rules
        is_matrix = table.name in self.mapping.matrices
        is_open = not (table.fixed or table.declared or self.survey.is_saved)

        def reshape(shape: str) -> None:
            if shape == "skip":
                self._keep(TableRules(rules.name, rules.more_parts, rules.header, unused=tuple(table.names)))
                return
            upload.edit(tables={title: each for title, each in upload.edits.tables.items() if title != rules.name})
            if (shape == "matrix") != is_matrix:
                upload.change_table(table.name, read_as="matrix" if shape == "matrix" else "edges")
            elif not (first := self.survey.mapping.tables[self.survey.tables.index(table)]).vertices:
                self._keep(editing.with_purpose(first, table.names[0], VERTICES))

        def rehead(has_header: bool) -> None:
            upload.change_table(table.name, header=has_header)

        shape = "skip" if not rules.vertices else "matrix" if is_matrix else "columns"
        possible = SHAPES if is_open else ("matrix" if is_matrix else "columns", "skip")
        shapes = {name: SHAPES[name] for name in possible}
        select("Read", shapes, width=130, **widget(upload, "shape", shape, reshape, (rules.name, shapes)))
        with st.popover("Rows", icon=":material/filter_alt:"):
            if is_open and (table.heading or is_matrix):
                choice = widget(upload, "header", table.has_header, rehead, rules.name)
                st.toggle(TITLES["header"], **choice)
            if rules.vertices:
                first = rules.vertices[0]
                label = f"The cells of {as_label(first.column)}"
                self._select(label, USES, first.use, lambda use: editing.with_vertices(rules, first.column, use=use))
                self._rows_left_out()

    def columns(self) -> None:
        names = self.table.names
        if len(names) > COLUMNS_AT_ONCE:
            stops = {at: min(at + COLUMNS_AT_ONCE, len(names)) for at in range(0, len(names), COLUMNS_AT_ONCE)}
            pages = {at: f"{at + 1} to {stop}: {', '.join(names[at:][:4])}…" for at, stop in stops.items()}
            names = names[self._remembered(f"Columns, of {len(names):,}", pages) :][:COLUMNS_AT_ONCE]
        first_rows = pd.DataFrame({name: self.table.columns[name][:ROWS_SHOWN].to_pylist() for name in names})
        st.dataframe(first_rows, hide_index=True, row_height=26, height="content")
        with st.container(key="mapping-columns", gap="xsmall"):
            _headings("Column", "Is", "Type", "Read as")
            for name in names:
                self._column(name)

    def edges(self) -> None:
        rules, keys = self.rules, {rule.column: rule.column for rule in self.rules.vertices}
        if rules.edges:
            _headings("Edges from", "To", "Relation", "Direction")
        for at, edge in enumerate(rules.edges):
            source, target, relation, last = st.columns(WIDTHS, gap="xsmall", vertical_alignment="center")
            change = partial(_edge_changed, rules, at)
            with source:
                self._cell(f"Source of edge {at + 1}", keys, edge.source, partial(change, "source"))
            with target:
                self._cell(f"Target of edge {at + 1}", keys, edge.target, partial(change, "target"))
            with relation:
                names = [edge.target, edge.source, *(e.relation for each in self.mapping.tables for e in each.edges)]
                shown = BY_COLUMN if edge.relation_column else edge.relation
                self._name(f"Relation of edge {at + 1}", "(none)", names, shown, partial(change, "relation"))
            with last, st.container(horizontal=True, vertical_alignment="center", gap=None, wrap=False):
                self._cell(f"Direction of edge {at + 1}", DIRECTIONS, edge.direction, partial(change, "direction"))
                remove = partial(self._keep, editing.without_edge(rules, at))
                button("✕", remove, key=f"remove-edge-{at}", type="tertiary", help="Remove these edges")
        if len(keys) > 1:
            add = partial(self._keep, editing.with_new_edge(rules))
            button("Add edges", add, key="add-edges", type="tertiary", icon=":material/add:")

    def _column(self, name: str) -> None:
        rules, cells, purpose = self.rules, self.rules.cells_of(name), editing.purpose_of(self.rules, name)
        title, what, kind, reading = st.columns(WIDTHS, gap="xsmall", vertical_alignment="center")
        of = f"of {as_label(name)}"
        with title:
            caption(name)
        with what:
            titles = {each: self._title_of(each) for each in editing.possible_purposes(rules, name)}
            self._cell(f"Purpose {of}", titles, purpose, partial(editing.with_purpose, rules, name))
        if rule := rules.vertices_of(name):
            with kind:
                types = [name, *(each.type for table in self.mapping.tables for each in table.vertices)]
                shown = BY_COLUMN if rule.type_column else rule.type
                self._name(f"Type {of}", BY_ID, types, shown, lambda to: editing.with_vertices(rules, name, type=to))
            with reading:
                self._splitting(name)
        elif purpose.part == "attributes":
            with reading:
                self._cell(f"Reading {of}", KINDS, cells.kind, lambda to: editing.with_cells(rules, name, kind=to))

    def _splitting(self, name: str) -> None:
        cells = self.rules.cells_of(name)
        titles = {("", ""): "One value"} | {(sign, ""): f"Split {words}" for sign, words in SPLITS.items()}
        for sign, end in ((",", "."), (cells.split, cells.trim)):
            how = titles.get((sign, ""), f"Split at {sign!r}")
            titles.setdefault((sign, end), f"{how}, less a last {end!r}" if end else how)

        def edit(chosen: tuple[str, str]) -> TableRules:
            return editing.with_cells(self.rules, name, split=chosen[0], trim=chosen[1])

        self._cell(f"Reading of {as_label(name)}", titles, (cells.split, cells.trim), edit)

    def _title_of(self, purpose: Purpose) -> str:
        if purpose.owner is None:
            return {VERTICES: "Vertices", UNUSED: "Not used", OF_EVERY_EDGE: "Attribute of every edge"}[purpose]
        if isinstance(purpose.owner, str):
            return f"{PARTS[purpose.part]} {purpose.owner}"
        edge = self.rules.edges[purpose.owner]
        return f"{PARTS[purpose.part]} {edge.source} → {edge.target}"

    def _rows_left_out(self) -> None:
        rules, chosen = self.rules, {each.column: each.values for each in self.rules.leave_out}
        names = sorted(self.table.names, key=lambda name: name not in chosen)
        name = self._remembered("In the column", {name: name for name in names})
        counts = pc.value_counts(self.table.columns[name])
        commonest = counts.field("values").take(pc.array_sort_indices(counts.field("counts"), "descending"))
        values = commonest[:MOST_VALUES_OFFERED].to_pylist()

        def offer(label: str, current: tuple[str, ...], edit: Callable[[tuple[str, ...]], TableRules]) -> None:
            choice = widget(self.upload, label, list(current), lambda to: self._keep(edit(tuple(to))), (rules, name))
            pool = list(dict.fromkeys([*values, *current]))
            st.multiselect(label, pool, format_func=lambda value: value or "(blank)", accept_new_options=True, **choice)

        offer("Leave out the rows that have", chosen.get(name, ()), partial(editing.with_rows_left_out, rules, name))
        offer("Read as missing", rules.cells_of(name).missing, lambda to: editing.with_cells(rules, name, missing=to))

    def _keep(self, rules: TableRules) -> None:
        self.upload.edit(tables={**self.upload.edits.tables, rules.name: rules})

    def _remembered(self, label: str, titles: Mapping[Key, str]) -> Key:
        """A choice of what to show, which changes no rule."""
        key = f"import view {label}"
        shown: Key = st.session_state[key] if st.session_state.get(key) in titles else next(iter(titles))
        choice = widget(self.upload, key, shown, partial(st.session_state.__setitem__, key), titles)
        select(label, titles, **choice)
        return shown

    def _select(
        self, label: str, titles: Mapping[Any, str], value: object, edit: Callable[[Any], TableRules], **look: Any
    ) -> None:
        choice = widget(self.upload, label, value, lambda to: self._keep(edit(to)), (self.rules.name, titles))
        select(label, titles, **look, **choice)

    def _cell(self, label: str, titles: Mapping[Any, str], value: object, edit: Callable[[Any], TableRules]) -> None:
        self._select(label, titles, value, edit, label_visibility="collapsed")

    def _name(self, label: str, blank: str, names: list[str], value: str, edit: Callable[[str], TableRules]) -> None:
        """A name to choose or to type."""
        pool = list(dict.fromkeys([*filter(None, [*names, value]), blank]))

        def change(name: str | None) -> None:
            if name and name.strip() and name != BY_COLUMN:
                self._keep(edit("" if name == blank else name.strip()))

        choice = widget(self.upload, label, value or blank, change, (self.rules.name, pool))
        st.selectbox(label, pool, accept_new_options=True, label_visibility="collapsed", **choice)


def _edge_changed(rules: TableRules, place: int, field: str, value: str) -> TableRules:
    return editing.with_edge(rules, place, **{field: value})


def _headings(*titles: str) -> None:
    """A phone stacks the columns, so there page.css hides these and puts a heading above each list."""
    for column, title in zip(st.columns(WIDTHS, gap="xsmall"), titles, strict=True):
        column.markdown(f"**{title}**")
