"""The course, practice, a Gini playground, a graph to tamper with, and the glossary."""

from ifcs.ui import navigation
from ifcs.ui.text import row
from ifcs.ui.views.lessons import course
from ifcs.ui.views.lessons.playground import playground
from ifcs.ui.views.lessons.what_if import what_if

session = navigation.enter()

with row(key="course-bar"):
    name = course.choice(session)

if name == "playground":
    playground(session)
elif name == "what-if":
    what_if(session)
elif name == "glossary":
    course.glossary()
else:
    course.unit(session, name)
