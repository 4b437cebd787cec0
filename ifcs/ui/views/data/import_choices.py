"""The import preview's controls. Each shows what was guessed, and keeps only what the visitor changes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from ifcs.formats.option_kinds import EDGE_PURPOSES, NODE_PURPOSES
from ifcs.formats.options import CONTROLS, ImportOptions
from ifcs.formats.survey import Survey
from ifcs.formats.tables.assignment import Assignment
from ifcs.formats.tables.cells import BRACKETS
from ifcs.formats.tables.proposal import proposed_records
from ifcs.formats.text import CODE_PAGES
from ifcs.ui.text import caption
from ifcs.ui.views.controls import bound, select
from ifcs.ui.visitors import Upload
from ifcs.wording import counted

DIRECTIONS = {"As the file says": (False, False), "Both ways": (True, False), "Only as written": (False, True)}
SHAPES = {"nodes": "Vertices", "edges": "Edges", "matrix": "A matrix", "other": "Records", "skip": "Leave it out"}
SIGNS = {
    "": "Not split",
    ",": "At commas",
    ";": "At ;",
    "|": "At |",
    "/": "At /",
    "\n": "At line breaks",
    BRACKETS: "As [lists]",
}
ROWS_SHOWN, COLUMNS_SHOWN = 4, 40


class Choices:
    """Of one upload."""

    def __init__(self, upload: Upload) -> None:
        self._upload = upload

    @property
    def options(self) -> ImportOptions:
        return self._upload.options

    def change(self, **changes: Any) -> None:
        self._upload.options = replace(self.options, **changes)

    def change_table(self, table: str, setting: str, value: object, **changes: Any) -> None:
        tables = self.options.tables
        # The first row decides what the columns are called, so no earlier choice of a column outlives it.
        kept = {} if setting in ("header", "read_as") else dict(tables.get(table, {}))
        kept |= {name: was for name, was in tables.get(table, {}).items() if name == "header"}
        settings = {name: chosen for name, chosen in (kept | {setting: value}).items() if chosen is not None}
        self.change(tables={name: each for name, each in {**tables, table: settings}.items() if each}, **changes)

    def widget(
        self, name: str, value: object, on_change: Callable[[Any], object], pool: object = None
    ) -> dict[str, Any]:
        return bound(f"import {name}", value, on_change, (self._upload.key, pool))


def for_all(choices: Choices, survey: Survey | None) -> None:
    options = choices.options

    def option(name: str, value: object, convert: Callable[[Any], object], pool: object = None) -> dict[str, Any]:
        return choices.widget(name, value, lambda chosen: choices.change(**{name: convert(chosen)}), pool)

    def direct(title: str) -> None:
        choices.change(undirected=DIRECTIONS[title][0], directed=DIRECTIONS[title][1])

    direction = next(title for title, pair in DIRECTIONS.items() if pair == (options.undirected, options.directed))
    st.selectbox(CONTROLS["undirected"], DIRECTIONS, **choices.widget("direction", direction, direct))
    if survey is None:
        return
    if survey.samples:
        titles = {"": "As guessed"} | {name: f"{CODE_PAGES[name]}: {text}" for name, text in survey.samples.items()}
        choice = option("encoding", options.encoding or "", lambda name: name or None)
        select(CONTROLS["encoding"], titles, **choice)
    if survey.options.records or any(each.shape == "other" for each in survey.tables[:1]):
        _records(choices, survey)
    shapes = {each.shape for each in survey.tables}
    if "edges" in shapes and "nodes" not in shapes and not any("source_type" in each.columns for each in survey.tables):
        st.toggle(CONTROLS["two_types"], **option("two_types", options.two_types, bool))
    if (
        options.two_types
        or options.type_names
        or "matrix" in shapes
        or any(each.table.fixed for each in survey.tables)
        or not shapes
    ):
        choice = option("type_names", ", ".join(options.type_names), _names)
        st.text_input(CONTROLS["type_names"], placeholder="For two types, or for types 0, 1, 2…", **choice)
    if pool := sorted({*survey.placeholders, *options.missing}):
        choice = option("missing", list(options.missing), tuple, pool)
        st.multiselect(CONTROLS["missing"], pool, placeholder=f"None; likely is {pool[0]}", **choice)


def _names(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))


def _records(choices: Choices, survey: Survey) -> None:
    pool = list(dict.fromkeys(name for each in survey.tables if each.shape != "skip" for name in each.table.names))
    entries = {
        name: entry for entry in survey.options.records for name in pool if name in (entry, entry.rpartition("=")[0])
    }
    split = dict(survey.options.split) if isinstance(survey.options.split, Mapping) else {}

    def choose(names: Sequence[str]) -> None:
        signs = {name: sign for name, sign in split.items() if name in names}
        choices.change(records=tuple(entries.get(name, name) for name in names), split=signs or None)

    def rename(name: str, text: str) -> None:
        entries[name] = f"{name}={text.strip().replace('=', ' ')}" if text.strip() else name
        choose(list(entries))

    def resplit(name: str, sign: str) -> None:
        split[name] = sign
        choose(list(entries))

    label = f"{CONTROLS['records']}, starting with what a row is about"
    st.multiselect(label, pool, **choices.widget("records", list(entries), choose, pool))
    for at, (name, type_name) in enumerate(survey.types.items()):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            caption(name)
            choice = choices.widget(f"type {at}", type_name, partial(rename, name), name)
            st.text_input("Its type", width=115, label_visibility="collapsed", **choice)
            choice = choices.widget(
                f"split {at}", split.get(name, survey.separators.get(name, "")), partial(resplit, name), name
            )
            st.selectbox(
                CONTROLS["split"],
                SIGNS,
                0,
                SIGNS.__getitem__,
                width=150,
                disabled=not at,
                label_visibility="collapsed",
                **choice,
            )


def for_each_table(choices: Choices, survey: Survey) -> None:
    if not survey.tables:
        return
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            titles = [f"{each.table.name} ({_reading(each, survey).lower()})" for each in survey.tables]
            at = min(st.session_state.get("import table", 0), len(titles) - 1)
            choice = choices.widget("table", at, partial(st.session_state.__setitem__, "import table"), titles)
            select(f"Table {at + 1} of {len(titles)}", dict(enumerate(titles)), **choice)
            _shape(choices, survey, survey.tables[at])
        _purposes(choices, survey.tables[at])
        st.dataframe(_first_rows(survey.tables[at], survey), hide_index=True, row_height=26, height="content")


def _reading(assignment: Assignment, survey: Survey) -> str:
    if assignment.shape == "other" and not survey.options.records:
        return "Not read"
    return f"{SHAPES[assignment.shape]}, {counted(assignment.table.row_count, 'row')}"


def _shape(choices: Choices, survey: Survey, assignment: Assignment) -> None:
    table = assignment.table

    def reshape(shape: str) -> None:
        records = survey.options.records
        if shape == "other":
            records = records or tuple(proposed_records(table) or table.names[:2])
        elif shape != "skip":
            records = ()
        choices.change_table(table.name, "read_as", None if shape == "other" else shape, records=records, split=None)

    def rehead(has_header: bool) -> None:
        choices.change_table(table.name, "header", has_header, records=(), split=None)

    if not table.fixed:
        shape = "skip" if assignment.shape == "other" and not survey.options.records else assignment.shape
        choice = choices.widget("shape", shape, reshape, table.name)
        st.selectbox(CONTROLS["read_as"], SHAPES, format_func=SHAPES.__getitem__, width=140, **choice)
    if table.heading:
        st.toggle(CONTROLS["header"], **choices.widget("header", table.has_header, rehead, table.name))


def _purposes(choices: Choices, assignment: Assignment) -> None:
    table = assignment.table
    purposes = {"nodes": NODE_PURPOSES, "edges": EDGE_PURPOSES}.get(assignment.shape, ())
    pool = ["", *table.names]
    with st.container(horizontal=True, gap="xsmall"):
        for purpose in (purpose for purpose in purposes if purpose not in table.fixed):
            change = partial(choices.change_table, table.name, purpose)
            choice = choices.widget(purpose, assignment.columns.get(purpose, ""), change, (table.name, pool))
            select(CONTROLS[purpose], {name: name or "(none)" for name in pool}, width=122, **choice)
        own = "type" if assignment.shape == "nodes" else "relation"
        if purposes and own not in assignment.columns and not table.fixed:
            change = partial(choices.change_table, table.name, "name")
            choice = choices.widget("name", assignment.constants.get(own, ""), change, table.name)
            st.text_input(f"{own.capitalize()} {CONTROLS['name'].lower()}", width=122, **choice)


def _first_rows(assignment: Assignment, survey: Survey) -> pd.DataFrame:
    """With each column's purpose beside its name."""
    table = assignment.table
    purposes = {name: purpose.replace("_", " ") for purpose, name in reversed(list(assignment.columns.items()))}
    for at, (name, type_name) in enumerate(survey.types.items()):
        purposes[table.column_named(name) or ""] = f"type {type_name}" if at else "subject"
    rest = "attribute" if assignment.shape in ("nodes", "edges") or survey.types else ""
    return pd.DataFrame(
        {
            " → ".join(filter(None, (name, purposes.get(name, rest)))): table.columns[name][:ROWS_SHOWN].to_pylist()
            for name in table.names[:COLUMNS_SHOWN]
        }
    )
