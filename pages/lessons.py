"""The worked examples, guided; a Gini playground; and a graph to tamper with."""

from functools import partial

import streamlit as st

from ifcs.ui import components, links, navigation
from ifcs.ui.lessons.curriculum import LESSONS
from ifcs.ui.lessons.lesson import playable
from ifcs.ui.views import controls, stepping
from ifcs.ui.views.playground import playground
from ifcs.ui.views.what_if import what_if

TITLES = {name: f"{number} {lesson.title}" for number, (name, lesson) in enumerate(LESSONS.items(), start=1)}
TITLES |= {"playground": "Gini playground", "what-if": "What if"}

session = navigation.enter()
name = session.lesson if session.lesson in TITLES else next(iter(TITLES))
links.write_address({"lesson": name})

with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", gap="xsmall"):
    choice = controls.bound("lesson", name, partial(setattr, session, "lesson"))
    st.segmented_control(
        "Lesson", TITLES, format_func=TITLES.__getitem__, label_visibility="collapsed", required=True, **choice
    )
    if name in LESSONS:
        stepping.export_button(playable(LESSONS[name]), LESSONS[name].title)

if name in LESSONS:
    components.show("player", "lesson-player", playable(LESSONS[name]) | {"reserve": 7.75})
elif name == "playground":
    playground(session)
else:
    what_if(session)
