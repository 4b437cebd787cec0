"""The controls for all of an upload's tables at once, and what every control of the preview changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ifcs.formats.editing import Edits
from ifcs.formats.mapping import GraphMapping, Omitted, Same, TableRules
from ifcs.formats.options import ImportOptions
from ifcs.formats.survey import Survey
from ifcs.formats.tables.evidence import is_numeric
from ifcs.formats.tables.matrix import MATRIX_TOTALS
from ifcs.formats.text import CODE_PAGES
from ifcs.model.errors import InputError
from ifcs.ui.text import caption
from ifcs.ui.views.controls import bound, button, select
from ifcs.ui.visitors import Upload
from ifcs.wording import joined

DIRECTIONS = {"As the file says": (False, False), "Both ways": (True, False), "Only as written": (False, True)}
TITLES = {name: kind.title for name, kind in ImportOptions.table().items()}


class Choices:
    """Of one upload. An option makes the files be read again, and an edit only changes their mapping."""

    def __init__(self, upload: Upload) -> None:
        self.upload = upload

    @property
    def options(self) -> ImportOptions:
        return self.upload.options

    def change(self, **changes: Any) -> None:
        self.upload.options = replace(self.options, **changes)

    def change_table(self, table: str, **settings: Any) -> None:
        own = {**self.options.tables.get(table, {}), **settings}
        self.change(tables={**self.options.tables, table: own})

    def edit(self, rules: TableRules) -> None:
        self.upload.edits = replace(self.upload.edits, tables={**self.upload.edits.tables, rules.name: rules})

    def answer(self, key: str, choice: str) -> None:
        self.upload.edits = replace(self.upload.edits, answers={**self.upload.edits.answers, key: choice})
        if key == MATRIX_TOTALS or key.endswith(":first row"):  # these change how the files are read
            self.change(answers={**self.options.answers, key: choice})

    def start_again(self) -> None:
        self.upload.edits, self.upload.options = Edits(), ImportOptions(voice="page")

    def widget(
        self, name: str, value: object, on_change: Callable[[Any], object], pool: object = None
    ) -> dict[str, Any]:
        return bound(f"import {name}", value, on_change, (self.upload.key, pool))


def for_all(choices: Choices, survey: Survey, mapping: GraphMapping) -> None:
    options = choices.options

    def option(name: str, value: object, convert: Callable[[Any], object], pool: object = None) -> dict[str, Any]:
        return choices.widget(name, value, lambda chosen: choices.change(**{name: convert(chosen)}), pool)

    def direct(title: str) -> None:
        choices.change(undirected=DIRECTIONS[title][0], directed=DIRECTIONS[title][1])

    if not survey.tables:  # otherwise each rule for edges has a direction of its own
        title = next(title for title, pair in DIRECTIONS.items() if pair == (options.undirected, options.directed))
        st.selectbox(TITLES["undirected"], DIRECTIONS, **choices.widget("direction", title, direct))
    if survey.samples:
        titles = {"": "As guessed"} | {name: f"{CODE_PAGES[name]}: {text}" for name, text in survey.samples.items()}
        select(TITLES["encoding"], titles, **option("encoding", options.encoding or "", lambda name: name or None))
    if not survey.is_saved and (options.type_names or not survey.tables or _has_unnamed_types(survey, mapping)):
        choice = choices.widget("type_names", ", ".join(options.type_names), partial(_name_types, choices))
        st.text_input(TITLES["type_names"], placeholder="For types 0, 1, 2…, with commas between", **choice)
    if survey.tables:
        choice = option("missing", list(options.missing), tuple, options.missing)
        st.multiselect(TITLES["missing"], options.missing, placeholder="Type any", accept_new_options=True, **choice)
    _people_put_right(choices, mapping)


def _has_unnamed_types(survey: Survey, mapping: GraphMapping) -> bool:
    pairs = zip(mapping.tables, survey.tables, strict=True)
    columns = (table.columns[rule.type_column] for rules, table in pairs for rule in rules.vertices if rule.type_column)
    return any(is_numeric(cells) or cells[:1].to_pylist() == ["first mode"] for cells in columns)


def _people_put_right(choices: Choices, mapping: GraphMapping) -> None:
    """List the names that were joined or left out by hand, each with a button to undo that."""

    def undo(entry: Same | Omitted) -> None:
        same, omit = (tuple(each for each in own if each != entry) for own in (mapping.same, mapping.omit))
        choices.upload.edits = replace(choices.upload.edits, same=same, omit=omit)  # type: ignore[arg-type]

    entries: list[Same | Omitted] = [*(each for each in mapping.same if each.merge), *mapping.omit]
    for at, entry in enumerate(entries):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            caption(f"{'Joined' if isinstance(entry, Same) else 'Left out'}: {joined(entry.values)}")
            button("Undo", partial(undo, entry), key=f"undo-people-{at}", type="tertiary")


def _name_types(choices: Choices, text: str) -> None:
    try:
        choices.change(type_names=tuple(filter(None, map(str.strip, text.split(",")))))
    except InputError as error:
        st.toast(str(error))
