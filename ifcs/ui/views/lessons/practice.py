"""Practice: the exercise of a seed, on the paper's motif or another."""

import secrets
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import streamlit as st

from ifcs.drawing.scene import Json
from ifcs.model.errors import InputError
from ifcs.motif.motif import Motif
from ifcs.motif.text.printing import format_pattern
from ifcs.options.kinds import Texts
from ifcs.teaching.practice import exercises
from ifcs.teaching.practice.exercises import LARGEST_SEED
from ifcs.ui import links
from ifcs.ui.session import Session
from ifcs.ui.text import caption, notice
from ifcs.ui.views.controls import bound, button


@dataclass
class _Practice:
    motif: str = ""  # as text, with its target after RETURN unless that is the first vertex


def controls(session: Session) -> Texts:
    """Draw them, and give what the address must hold."""
    state = session.state(_Practice)
    if (address := session.take_lesson_address()) is not None:
        state.motif = address.get("on", [""])[-1]
    button("New exercise", partial(new_seed, session), icon=":material/casino:")
    with st.popover("Motif", icon=":material/hub:"):
        typed = bound("practice-motif", state.motif, lambda text: setattr(state, "motif", text.strip()))
        st.text_input("A motif of up to six vertices", placeholder="The paper's", width=420, **typed)
        shape = links.without_conditions(session.sketch)
        drawn = format_pattern(replace(shape.pattern, returned=shape.target))
        button("Use the one on the Search page", partial(setattr, state, "motif", drawn), disabled=not drawn)
    caption("The address of this page gives a whole class the same one.")
    return {"seed": [str(session.seed)]} | ({"on": [state.motif]} if state.motif else {})


def exercise(session: Session) -> Json | None:
    try:
        return _made(session.state(_Practice).motif, session.seed)
    except InputError as error:
        notice(str(error), "warning")
        return None


def new_seed(session: Session) -> None:
    session.seed = (session.seed + 1 + secrets.randbelow(LARGEST_SEED)) % (LARGEST_SEED + 1)


@lru_cache(maxsize=64)
def _made(text: str, seed: int) -> Json:
    return exercises.exercise(seed, Motif.parse(text) if text else None)
