"""The controls for all of an upload's tables at once, and what every control of the preview changes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from ifcs.formats.mapping import GraphMapping, Omitted, Same
from ifcs.formats.options import ImportOptions
from ifcs.formats.survey import Survey
from ifcs.formats.tables.evidence import is_numeric
from ifcs.formats.tables.matrix import MATRIX_TOTALS
from ifcs.formats.text import CODE_PAGES
from ifcs.model.errors import InputError
from ifcs.ui.text import caption, row
from ifcs.ui.views.controls import bound, button, select
from ifcs.ui.visitors import Upload
from ifcs.wording import joined

DIRECTIONS = {"As the file says": (False, False), "Both ways": (True, False), "Only as written": (False, True)}
TITLES = {name: kind.title for name, kind in ImportOptions.table().items()}


def answer(upload: Upload, key: str, choice: str) -> None:
    upload.edit(answers={**upload.edits.answers, key: choice})
    if key == MATRIX_TOTALS or key.endswith(":first row"):  # these change how the files are read
        upload.change(answers={**upload.options.answers, key: choice})


def widget(
    upload: Upload, name: str, value: object, on_change: Callable[[Any], object], pool: object = None
) -> dict[str, Any]:
    return bound(f"import {name}", value, on_change, (upload.key, pool))


def for_all(upload: Upload, survey: Survey, mapping: GraphMapping) -> None:
    options = upload.options

    def option(name: str, value: object, convert: Callable[[Any], object], pool: object = None) -> dict[str, Any]:
        return widget(upload, name, value, lambda chosen: upload.change(**{name: convert(chosen)}), pool)

    def direct(title: str) -> None:
        upload.change(undirected=DIRECTIONS[title][0], directed=DIRECTIONS[title][1])

    if not survey.tables:  # otherwise each rule for edges has a direction of its own
        title = next(title for title, pair in DIRECTIONS.items() if pair == (options.undirected, options.directed))
        st.selectbox(TITLES["undirected"], DIRECTIONS, **widget(upload, "direction", title, direct))
    if survey.samples:
        titles = {"": "As guessed"} | {name: f"{CODE_PAGES[name]}: {text}" for name, text in survey.samples.items()}
        select(TITLES["encoding"], titles, **option("encoding", options.encoding or "", lambda name: name or None))
    if not survey.is_saved and (options.type_names or not survey.tables or _has_unnamed_types(survey, mapping)):
        choice = widget(upload, "type_names", ", ".join(options.type_names), partial(_name_types, upload))
        st.text_input(TITLES["type_names"], placeholder="For types 0, 1, 2…, with commas between", **choice)
    if survey.tables:
        choice = option("missing", list(options.missing), tuple, options.missing)
        st.multiselect(TITLES["missing"], options.missing, placeholder="Type any", accept_new_options=True, **choice)
    _people_put_right(upload, mapping)


def _has_unnamed_types(survey: Survey, mapping: GraphMapping) -> bool:
    pairs = zip(mapping.tables, survey.tables, strict=True)
    columns = (table.columns[rule.type_column] for rules, table in pairs for rule in rules.vertices if rule.type_column)
    return any(is_numeric(cells) or cells[:1].to_pylist() == ["first mode"] for cells in columns)


def _people_put_right(upload: Upload, mapping: GraphMapping) -> None:
    """List the names that were joined or left out by hand, each with a button to undo that."""

    def undo(entry: Same | Omitted) -> None:
        same, omit = (tuple(each for each in own if each != entry) for own in (mapping.same, mapping.omit))
        upload.edit(same=same, omit=omit)

    entries: list[Same | Omitted] = [*(each for each in mapping.same if each.merge), *mapping.omit]
    for at, entry in enumerate(entries):
        with row(wrap=False):
            caption(f"{'Joined' if isinstance(entry, Same) else 'Left out'}: {joined(entry.values)}")
            button("Undo", partial(undo, entry), key=f"undo-people-{at}", type="tertiary")


def _name_types(upload: Upload, text: str) -> None:
    try:
        upload.change(type_names=tuple(filter(None, map(str.strip, text.split(",")))))
    except InputError as error:
        st.toast(str(error))
