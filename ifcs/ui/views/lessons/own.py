"""A teacher's own lessons: opening one from a file, playing it, and writing one in the player."""

import re
import secrets
from dataclasses import dataclass, field, replace
from io import BytesIO
from typing import Any

import streamlit as st
from pydantic import ValidationError

from ifcs.drawing.dataset import Dataset
from ifcs.drawing.scene import Json
from ifcs.model.errors import InputError
from ifcs.player.walkthrough import Recording
from ifcs.teaching.lesson import LONGEST_TITLE, BrokenStop, Lesson, playable, played_stops
from ifcs.teaching.lesson_file import dump_lesson, load_lesson
from ifcs.teaching.writing import writer_data
from ifcs.ui import jobs, navigation
from ifcs.ui.library import shared_dataset, shared_titles
from ifcs.ui.links import OWN_PREFIX
from ifcs.ui.session import Session, part_of
from ifcs.ui.tab import handler
from ifcs.ui.text import caption, notice
from ifcs.ui.views.controls import file_field
from ifcs.ui.visitors import HOURS_KEPT

MOST_KEPT = 20
LESSON = jobs.Slot("lesson", lane=jobs.Lane.PAPER)


@dataclass(frozen=True)
class OwnLesson:
    graph_key: str
    lesson: Lesson
    only: tuple[str, ...] = ()  # the part of the graph that it was written on


@dataclass
class _Shelf:
    lessons: dict[str, OwnLesson] = field(default_factory=dict)  # by name, the latest last


@dataclass
class _Writing:
    name: str = ""  # of the lesson that this tab is writing
    revision: int = 0  # rises when that changes anywhere but in the writer
    action: str = ""  # "keep", "try" or "save", until the page has done it
    stamp: float = 0  # tells the writer which of its requests is answered
    reply: Json = field(default_factory=dict)


def shelf(session: Session) -> dict[str, OwnLesson]:
    """The lessons of this browser, which all its tabs share."""
    found: _Shelf = session.kept.states.setdefault(_Shelf, _Shelf())
    return found.lessons


def _keep(session: Session, own: OwnLesson, name: str = "") -> str:
    lessons, name = shelf(session), name or f"{OWN_PREFIX}{secrets.token_hex(4)}"
    lessons.pop(name, None)
    lessons[name] = own
    for old in list(lessons)[:-MOST_KEPT]:
        del lessons[old]
    return name


def file_choice(session: Session) -> None:
    def open_file(files: list[BytesIO]) -> None:
        session.tab.refusals.pop("lesson", None)
        with session.trying("lesson"):
            session.lesson = _opened(session, files[0].getvalue(), files[0].name)

    with st.popover("Your own", icon=":material/folder_open:", type="tertiary"):
        file_field("lesson-file", "Open a lesson file", handler("lesson file", open_file))
        if refusal := session.tab.refusals.get("lesson"):
            notice(refusal, "error")
        caption("To make one, go to Step through and choose Write a lesson.")


def _opened(session: Session, data: bytes, file_name: str) -> str:
    file = load_lesson(data, file_name)
    dataset = file.dataset(OWN_PREFIX)
    try:
        file.query(dataset)
    except InputError as error:
        raise InputError(f"{file_name} cannot be played. {error}") from None
    if dataset.key not in session.titles:
        session.kept.add_graph(dataset)
    own = OwnLesson(dataset.key, file.lesson)
    return _keep(session, own, next((name for name, each in shelf(session).items() if each == own), ""))


def _dataset_of(session: Session, name: str) -> Dataset | None:
    if (own := shelf(session).get(name)) is None:
        return None
    key = own.graph_key
    whole = shared_dataset(key) if key in shared_titles() else session.kept.graphs.get(key)
    return whole and part_of(whole, own.only)


def edit_button(session: Session, name: str) -> None:
    if (dataset := _dataset_of(session, name)) and st.button("Edit", icon=":material/edit:"):
        own, writing = shelf(session)[name], session.state(_Writing)
        query = replace(own.lesson.query(dataset), only=own.only)
        session.choose_graph(dataset.key)
        session.replace_sketch(query.sketch)
        session.ask(query)
        writing.name, writing.revision = name, writing.revision + 1
        navigation.go_to(session, "steps")


def played(session: Session, name: str) -> Json | None:
    if (dataset := _dataset_of(session, name)) is None:
        notice(
            f"This lesson is not here. One of your own stays with the browser that opened it, for {HOURS_KEPT} hours."
            " Open its file under Your own.",
            "warning",
        )
        return None
    lesson = shelf(session)[name].lesson
    key = (dataset, lesson.model_dump_json())
    return jobs.outcome(LESSON, key, lambda job: playable(lesson, dataset, job.control()))


def hear(session: Session, event: dict[str, Any]) -> None:
    """The browser edits the stops. Each event holds its whole draft, so none is lost if Streamlit merges two."""
    state, action = session.state(_Writing), event["action"]
    state.action, state.stamp, state.reply = "", event["stamp"], {}
    if (own := _open_lesson(session)) and event.get("revision") == state.revision:
        written = {"title": event["title"].strip() or own.lesson.title, "stops": event["stops"]}
        try:
            draft = Lesson.model_validate(own.lesson.model_dump() | written)
        except ValidationError:
            state.revision += 1  # the writer goes back to what is kept
            return
        _keep(session, replace(own, lesson=draft), state.name)
        # Merely looking at a lesson under other options changes nothing.
        state.action = action if action in ("try", "save") else "keep" if draft != own.lesson else ""
    if action == "close":
        state.name, state.action = "", ""
    elif action == "restore":
        state.revision += 1
    elif action in ("open", "new"):
        on_graph = ((name, each) for name, each in shelf(session).items() if _is_on_screen(session, each))
        earlier = [name for name, each in on_graph if each.lesson.motif.text == session.sketch.text]
        title = f"A lesson on {session.dataset.title}"[:LONGEST_TITLE]
        lesson = Lesson(title=title, stops=(), **Lesson.asking(session.query))
        blank = OwnLesson(session.graph_key, lesson, session.query.only)
        state.name = earlier[-1] if earlier and action == "open" else _keep(session, blank)
        state.revision, state.action = state.revision + 1, ""


def for_player(session: Session, recording: Recording) -> Json:
    """What the player needs to offer writing, and once that is open, to do it."""
    state = session.state(_Writing)
    if (own := _open_lesson(session)) is None:
        return {"canWrite": True}
    if state.action:
        action, state.action = state.action, ""
        try:
            state.reply = _done(session, own, recording, action)
        except InputError as error:
            state.reply = {} if action == "keep" else {"problem": _in_a_writers_words(error)}
    more = {"name": state.name, "revision": state.revision, "reply": {"stamp": state.stamp} | state.reply}
    return {"canWrite": True, "writing": writer_data(own.lesson, recording) | more}


def _done(session: Session, own: OwnLesson, recording: Recording, action: str) -> Json:
    """The lesson moves to the query on screen only if all its stops fit that run, so a refusal changes nothing."""
    lesson, name = own.lesson.model_copy(update=Lesson.asking(session.query)), session.state(_Writing).name
    played_stops(lesson, recording)
    text = dump_lesson(lesson, session.dataset, recording).decode() if action == "save" else ""
    _keep(session, replace(own, lesson=lesson), name)
    if action == "try":
        session.lesson = name
        navigation.go_to(session, "lessons")
    stem = re.sub(r"\W+", "-", lesson.title.lower()).strip("-") or "own"
    return {"name": f"{stem}.lesson.json", "text": text} if text else {}


def _in_a_writers_words(error: InputError) -> str:
    if not isinstance(error, BrokenStop):
        return str(error)
    return (
        f"Stop {error.number} or its question does not happen in this run, so the lesson is left as it was."
        " Move or remove the stop, or go back to the motif and options that it was written for."
    )


def _open_lesson(session: Session) -> OwnLesson | None:
    own = shelf(session).get(session.state(_Writing).name)
    return own if own and _is_on_screen(session, own) else None


def _is_on_screen(session: Session, own: OwnLesson) -> bool:
    return (own.graph_key, own.only) == (session.graph_key, session.query.only)
