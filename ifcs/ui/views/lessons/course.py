"""The Lessons page: what to open, and a lesson or an exercise."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from ifcs.browser.standalone import page_around
from ifcs.teaching.course import COURSE
from ifcs.ui import components, links
from ifcs.ui.session import Lasting, Session
from ifcs.ui.views.controls import bound, pick, segments
from ifcs.ui.views.lessons import own, practice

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


def choice(session: Session) -> str:
    state, open_unit, name = session.state(_Course), partial(setattr, session, "lesson"), session.lesson
    if not (name and name in PARTS):
        is_known = name in COURSE or name.startswith(links.OWN_PREFIX)
        name = state.lesson = name if is_known else next(iter(COURSE))
    segments(
        "Part", PARTS, **bound("part", name if name in PARTS else "", lambda part: open_unit(part or state.lesson))
    )
    if name not in PARTS:
        mine = {key: each.lesson.title for key, each in own.shelf(session).items() if each.lesson.stops}
        titles = LESSON_TITLES | mine
        titles.setdefault(name, "Your own")
        pick("Lesson", titles, name, open_unit, label_visibility="collapsed", width=290)
        own.edit_button(session, name)
        own.file_choice(session)
    if name != "what-if":  # which adds its edits
        links.write_address({"lesson": [name]} | (practice.controls(session) if name == "practice" else {}))
        session.take_lesson_address()
    return name


def unit(session: Session, name: str) -> None:
    def go_on(event: Any) -> None:
        if event == "again":
            practice.new_seed(session)
        else:
            session.lesson = str(event)

    if name == "practice":
        kind, data, following = "slides", practice.exercise(session), {"title": "New exercise", "event": "again"}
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
