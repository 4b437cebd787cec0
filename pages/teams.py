"""See who carries the work, and whether that is changing."""

from ifcs.ui import links, navigation
from ifcs.ui.text import notice
from ifcs.ui.views.teams import answer, question

session = navigation.enter()
session.leave_the_examples()
if session.address_problem:
    notice(session.address_problem, "warning")
request = question.question(session)
links.write_query(session)
if request:
    answer.answer(session, request)
