"""Writing a lesson in the player. The browser edits the stops, and the server keeps, checks and saves them."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import ValidationError

from ifcs.drawing.scene import Json
from ifcs.model.errors import InputError
from ifcs.player.walkthrough import Recording
from ifcs.teaching.lesson import LONGEST_TITLE, BrokenStop, Lesson, played_stops
from ifcs.teaching.lesson_file import dump_lesson
from ifcs.teaching.writing import writer_data
from ifcs.ui import navigation
from ifcs.ui.session import Session
from ifcs.ui.views.lessons.own import OwnLesson, Writing, keep, shelf


@dataclass
class _Request:
    action: str = ""  # "keep", "try" or "save", until the page has done it
    stamp: float = 0  # tells the writer which of its requests is answered
    reply: Json = field(default_factory=dict)


def hear(session: Session, event: dict[str, Any]) -> None:
    """Each event of an open writer holds its whole draft, so none is lost if Streamlit merges two."""
    state, request, action = session.state(Writing), session.state(_Request), event["action"]
    request.action, request.stamp, request.reply = "", event["stamp"], {}
    if (own := _open_lesson(session)) and event.get("revision") == state.revision:
        written = {"title": event["title"].strip() or own.lesson.title, "stops": event["stops"]}
        try:
            draft = Lesson.model_validate(own.lesson.model_dump() | written)
        except ValidationError:
            state.revision += 1  # the writer goes back to what is kept
            return
        keep(session, replace(own, lesson=draft), state.name)
        # Merely looking at a lesson under other options changes nothing.
        request.action = action if action in ("try", "save") else "keep" if draft != own.lesson else ""
    if action == "close":
        state.name, request.action = "", ""
    elif action == "restore":
        state.revision += 1
    elif action in ("open", "new"):
        on_graph = ((name, each) for name, each in shelf(session).items() if _is_on_screen(session, each))
        earlier = [name for name, each in on_graph if each.lesson.motif.text == session.sketch.text]
        title = f"A lesson on {session.dataset.title}"[:LONGEST_TITLE]
        lesson = Lesson(title=title, stops=(), **Lesson.asking(session.query))
        blank = OwnLesson(session.graph_key, lesson, session.query.only)
        state.name = earlier[-1] if earlier and action == "open" else keep(session, blank)
        state.revision, request.action = state.revision + 1, ""


def for_player(session: Session, recording: Recording) -> Json:
    """What the player needs to offer writing, and once that is open, to do it."""
    state, request = session.state(Writing), session.state(_Request)
    if (own := _open_lesson(session)) is None:
        return {"canWrite": True}
    if request.action:
        action, request.action = request.action, ""
        try:
            request.reply = _done(session, own, recording, action)
        except InputError as error:
            request.reply = {} if action == "keep" else {"problem": _in_a_writers_words(error)}
    more = {"name": state.name, "revision": state.revision, "reply": {"stamp": request.stamp} | request.reply}
    return {"canWrite": True, "writing": writer_data(own.lesson, recording) | more}


def _done(session: Session, own: OwnLesson, recording: Recording, action: str) -> Json:
    """The lesson moves to the query on screen only if all its stops fit that run, so a refusal changes nothing."""
    lesson, name = own.lesson.model_copy(update=Lesson.asking(session.query)), session.state(Writing).name
    played_stops(lesson, recording)
    text = dump_lesson(lesson, session.dataset, recording).decode() if action == "save" else ""
    keep(session, replace(own, lesson=lesson), name)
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
    own = shelf(session).get(session.state(Writing).name)
    return own if own and _is_on_screen(session, own) else None


def _is_on_screen(session: Session, own: OwnLesson) -> bool:
    return (own.graph_key, own.only) == (session.graph_key, session.query.only)
