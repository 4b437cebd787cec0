"""The Lessons page: what to open, and a lesson or an exercise."""

import secrets
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import streamlit as st

from ifcs.browser.standalone import page_around
from ifcs.drawing.scene import Json
from ifcs.model.errors import InputError
from ifcs.motif.motif import Motif
from ifcs.motif.text.printing import format_pattern
from ifcs.options.kinds import Texts
from ifcs.teaching.course import COURSE
from ifcs.teaching.practice import exercises
from ifcs.teaching.practice.exercises import LARGEST_SEED
from ifcs.ui import components, links
from ifcs.ui.session import Lasting, Session
from ifcs.ui.text import caption, notice
from ifcs.ui.views.controls import bound, button, pick, segments
from ifcs.ui.views.lessons import own

LESSON_TITLES = {name: f"{number}. {each.title}" for number, (name, each) in enumerate(COURSE.items(), start=1)}
PARTS = {
    "": "Lessons",
    "practice": "Practice",
    "playground": "Gini playground",
    "what-if": "What if",
    "glossary": "Glossary",
}
REMS_AROUND = 7.75


@dataclass
class _Course(Lasting):
    lesson: str = next(iter(COURSE))  # the last that was open


@dataclass
class _Exercise:
    motif: str = ""  # as text, with its target after RETURN unless that is the first vertex


def choice(session: Session) -> str:
    state, open_unit, name = session.state(_Course), partial(setattr, session, "lesson"), session.lesson
    if not (name and name in PARTS):
        is_known = name in COURSE or name.startswith(links.OWN_PREFIX)
        name = state.lesson = name if is_known else next(iter(COURSE))
    part = bound("part", name if name in PARTS else "", lambda chosen: open_unit(chosen or state.lesson))
    segments("Part", PARTS, **part)
    if name not in PARTS:
        mine = {key: each.lesson.title for key, each in own.shelf(session).items() if each.lesson.stops}
        titles = LESSON_TITLES | mine
        titles.setdefault(name, "Your own")
        pick("Lesson", titles, name, open_unit, label_visibility="collapsed", width=290)
        own.edit_button(session, name)
        own.file_choice(session)
    if name != "what-if":  # which adds its edits
        links.write_address({"lesson": [name]} | (_practice_controls(session) if name == "practice" else {}))
        session.take_lesson_address()
    return name


def unit(session: Session, name: str) -> None:
    def go_on(event: Any) -> None:
        if event == "again":
            _new_seed(session)
        else:
            session.lesson = str(event)

    if name == "practice":
        kind, data, following = "slides", _exercise(session), {"title": "New exercise", "event": "again"}
    elif name in COURSE:
        after = [*COURSE, "practice"][list(COURSE).index(name) + 1]
        title = COURSE[after].title if after in COURSE else PARTS[after]
        kind, data, following = COURSE[name].kind, COURSE[name].data(), {"title": f"Next: {title}", "event": after}
    else:
        kind, data, following = "player", own.played(session, name), None
    if data:
        page = page_around(kind, data["lesson"]["title"])
        more = {"next": following, "reserve": REMS_AROUND, "linksSteps": True, "page": page}
        components.show(kind, f"lesson-{kind}", data | more, go_on)


def glossary() -> None:
    components.show("glossary", "glossary", {})


def _practice_controls(session: Session) -> Texts:
    """Draw them, and give what the address must hold."""
    state = session.state(_Exercise)
    if (address := session.take_lesson_address()) is not None:
        state.motif = address.get("on", [""])[-1]
    button("New exercise", partial(_new_seed, session), icon=":material/casino:")
    with st.popover("Motif", icon=":material/hub:"):
        typed = bound("practice-motif", state.motif, lambda text: setattr(state, "motif", text.strip()))
        st.text_input("A motif of up to six vertices", placeholder="The paper's", width=420, **typed)
        shape = links.without_conditions(session.sketch)
        drawn = format_pattern(replace(shape.pattern, returned=shape.target))
        button("Use the one on the Search page", partial(setattr, state, "motif", drawn), disabled=not drawn)
    caption("The address of this page gives a whole class the same one.")
    return {"seed": [str(session.seed)]} | ({"on": [state.motif]} if state.motif else {})


def _exercise(session: Session) -> Json | None:
    try:
        return _made(session.state(_Exercise).motif, session.seed)
    except InputError as error:
        notice(str(error), "warning")
        return None


def _new_seed(session: Session) -> None:
    session.seed = (session.seed + 1 + secrets.randbelow(LARGEST_SEED)) % (LARGEST_SEED + 1)


@lru_cache(maxsize=64)
def _made(text: str, seed: int) -> Json:
    return exercises.exercise(seed, Motif.parse(text) if text else None)
