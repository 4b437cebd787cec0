"""The Lessons page: what to open, and a lesson or an exercise."""

import secrets
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import streamlit as st

from ifcs.pictures.standalone import page_around
from ifcs.teaching.course import COURSE
from ifcs.teaching.exercises import LARGEST_SEED, exercise
from ifcs.ui import components, links
from ifcs.ui.session import Session
from ifcs.ui.text import caption
from ifcs.ui.views.controls import bound

LESSON_TITLES = {name: f"{number}. {each.title}" for number, (name, each) in enumerate(COURSE.items(), start=1)}
PARTS = {
    "": "Lessons",
    "practice": "Practice",
    "playground": "Gini playground",
    "what-if": "What if",
    "glossary": "Glossary",
}
REMS_AROUND = 7.75

_exercise = lru_cache(maxsize=64)(exercise)


@dataclass
class _Course:
    lesson: str = next(iter(COURSE))  # the last that was open


def choice(session: Session) -> str:
    first, open_unit = next(iter(COURSE)), partial(setattr, session, "lesson")
    name = session.lesson if session.lesson in COURSE or (session.lesson and session.lesson in PARTS) else first
    if name in COURSE:
        session.state(_Course).lesson = name
    part = bound(
        "part", "" if name in COURSE else name, lambda chosen: open_unit(chosen or session.state(_Course).lesson)
    )
    st.segmented_control(
        "Part", PARTS, format_func=PARTS.__getitem__, label_visibility="collapsed", required=True, **part
    )
    if name in COURSE:
        chosen = bound("lesson", name, open_unit)
        st.selectbox(
            "Lesson", LESSON_TITLES, 0, LESSON_TITLES.__getitem__, label_visibility="collapsed", width=270, **chosen
        )
    elif name == "practice":
        st.button("New exercise", icon=":material/casino:", on_click=_new_seed, args=[session])
        caption("The address of this page gives a whole class the same one.")
    links.write_address({"lesson": [name]} | ({"seed": [str(session.seed)]} if name == "practice" else {}))
    return name


def unit(session: Session, name: str) -> None:
    def go_on(event: Any) -> None:
        if event == "again":
            _new_seed(session)
        else:
            session.lesson = str(event)

    if name == "practice":
        kind, data, following = "slides", _exercise(session.seed), {"title": "New exercise", "event": "again"}
    else:
        after = [*COURSE, "practice"][list(COURSE).index(name) + 1]
        title = COURSE[after].title if after in COURSE else PARTS[after]
        kind, data, following = COURSE[name].kind, COURSE[name].data(), {"title": f"Next: {title}", "event": after}
    more = {
        "next": following,
        "reserve": REMS_AROUND,
        "linksSteps": True,
        "page": page_around(kind, data["lesson"]["title"]),
    }
    components.show(kind, f"lesson-{kind}", data | more, go_on)


def glossary() -> None:
    components.show("glossary", "glossary", {})


def _new_seed(session: Session) -> None:
    session.seed = (session.seed + 1 + secrets.randbelow(LARGEST_SEED)) % (LARGEST_SEED + 1)
