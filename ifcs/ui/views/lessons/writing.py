"""Writing a lesson in the player. The browser edits the stops, and the server keeps, checks and saves them."""

import re
from dataclasses import dataclass
from typing import Any

import streamlit as st
from pydantic import ValidationError

from ifcs.drawing.scene import Json
from ifcs.model.errors import InputError
from ifcs.player.walkthrough import Recording
from ifcs.teaching.lesson import LONGEST_TITLE, Lesson, played_stops
from ifcs.teaching.lesson_file import dump_lesson
from ifcs.teaching.writing import writer_data
from ifcs.ui import navigation
from ifcs.ui.session import Session
from ifcs.ui.views.lessons.own import OwnLesson, Writing, keep, shelf


@dataclass
class _Request:
    action: str = ""  # "try" or "save", as the writer last asked
    stamp: float = 0  # tells the writer which of its requests is answered


def hear(session: Session, event: dict[str, Any]) -> None:
    """Each event of an open writer holds its whole draft, so none is lost if Streamlit merges two."""
    state, request, action = session.state(Writing), session.state(_Request), event["action"]
    request.action, request.stamp = action, event["stamp"]
    asked = Lesson.asking(session.query)
    if (own := _open_lesson(session)) and event.get("revision") == state.revision:
        written = {"title": event["title"].strip() or own.lesson.title, "stops": event["stops"]}
        try:
            draft = Lesson.model_validate(own.lesson.model_dump() | written)
        except ValidationError:
            request.action, state.revision = "", state.revision + 1  # the writer goes back to what is kept
            return
        if draft != own.lesson or action in ("try", "save"):  # merely looking at it under other options changes nothing
            draft = draft.model_copy(update=asked)
        keep(session, OwnLesson(own.graph_key, draft), state.name)
    if action == "close":
        state.name = ""
    elif action in ("open", "new"):
        on_this = (session.graph_key, session.sketch.text)
        earlier = [name for name, each in shelf(session).items() if (each.graph_key, each.lesson.motif.text) == on_this]
        blank = Lesson(title=f"A lesson on {session.dataset.title}"[:LONGEST_TITLE], stops=(), **asked)
        state.name = earlier[-1] if earlier and action == "open" else keep(session, OwnLesson(session.graph_key, blank))
        state.revision += 1


def for_player(session: Session, recording: Recording) -> Json:
    """What the player needs to offer writing, and once that is open, to do it."""
    state, request = session.state(Writing), session.state(_Request)
    if (own := _open_lesson(session)) is None:
        return {"canWrite": True}
    data = writer_data(own.lesson, recording) | {"name": state.name, "revision": state.revision}
    if request.action in ("try", "save"):
        data["reply"] = {"stamp": request.stamp} | _reply(session, own.lesson, recording, request)
    return {"canWrite": True, "writing": data}


def _reply(session: Session, lesson: Lesson, recording: Recording, request: _Request) -> Json:
    try:
        played_stops(lesson, recording)
    except InputError as error:
        return {"problem": str(error)}
    if request.action == "try":
        request.action, session.lesson = "", session.state(Writing).name
        st.switch_page(navigation.page("lessons"))
    name = re.sub(r"\W+", "-", lesson.title.lower()).strip("-") or "own"
    return {"name": f"{name}.lesson.json", "text": dump_lesson(lesson, session.dataset).decode()}


def _open_lesson(session: Session) -> OwnLesson | None:
    own = shelf(session).get(session.state(Writing).name)
    return own if own and own.graph_key == session.graph_key else None
