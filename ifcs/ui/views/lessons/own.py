"""A teacher's own lessons: those being written or opened from a file, and playing one on the Lessons page."""

import secrets
from dataclasses import dataclass, field, replace

import streamlit as st

from ifcs.drawing.dataset import Dataset
from ifcs.drawing.scene import Json
from ifcs.model.errors import InputError
from ifcs.teaching.lesson import Lesson, playable
from ifcs.teaching.lesson_file import load_lesson
from ifcs.ui import jobs, navigation
from ifcs.ui.library import shared_dataset, shared_titles
from ifcs.ui.links import OWN_PREFIX
from ifcs.ui.session import Session, part_of
from ifcs.ui.tab import handler
from ifcs.ui.text import caption, notice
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
class Writing:
    name: str = ""  # of the lesson that this tab is writing
    revision: int = 0  # rises when that changes anywhere but in the writer


@dataclass
class _Opening:
    problem: str = ""
    uploads: int = 0  # a new uploader for each file, so that the same one can be opened again


def shelf(session: Session) -> dict[str, OwnLesson]:
    """The lessons of this browser, which all its tabs share."""
    found: _Shelf = session.kept.states.setdefault(_Shelf, _Shelf())
    return found.lessons


def keep(session: Session, own: OwnLesson, name: str = "") -> str:
    lessons, name = shelf(session), name or f"{OWN_PREFIX}{secrets.token_hex(4)}"
    lessons.pop(name, None)
    lessons[name] = own
    for old in list(lessons)[:-MOST_KEPT]:
        del lessons[old]
    return name


def file_choice(session: Session) -> None:
    state = session.state(_Opening)
    key = f"lesson-file-{state.uploads}"

    def open_file() -> None:
        state.problem, state.uploads = "", state.uploads + 1
        try:
            if upload := st.session_state[key]:
                session.lesson = _opened(session, upload.getvalue(), upload.name)
        except InputError as error:
            state.problem = str(error)

    with st.popover("Your own", icon=":material/folder_open:", type="tertiary"):
        st.file_uploader("Open a lesson file", key=key, on_change=handler("lesson file", open_file))
        if state.problem:
            notice(state.problem, "error")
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
    return keep(session, own, next((name for name, each in shelf(session).items() if each == own), ""))


def dataset_of(session: Session, name: str) -> Dataset | None:
    if (own := shelf(session).get(name)) is None:
        return None
    key = own.graph_key
    whole = shared_dataset(key) if key in shared_titles() else session.kept.graphs.get(key)
    return whole and part_of(whole, own.only)


def edit_button(session: Session, name: str) -> None:
    if (dataset := dataset_of(session, name)) and st.button("Edit", icon=":material/edit:"):
        own, writing = shelf(session)[name], session.state(Writing)
        query = replace(own.lesson.query(dataset), only=own.only)
        session.choose_graph(dataset.key)
        session.replace_sketch(query.sketch)
        session.ask(query)
        writing.name, writing.revision = name, writing.revision + 1
        navigation.go_to(session, "steps")


def played(session: Session, name: str) -> Json | None:
    if (dataset := dataset_of(session, name)) is None:
        notice(
            f"This lesson is not here. One of your own stays with the browser that opened it, for {HOURS_KEPT} hours."
            " Open its file under Your own.",
            "warning",
        )
        return None
    lesson = shelf(session)[name].lesson
    key = (dataset, lesson.model_dump_json())
    return jobs.outcome(LESSON, key, lambda job: playable(lesson, dataset, job.control()))
