"""See who carries the work, and form a team that shares it fairly."""

import streamlit as st

from ifcs.ui import jobs, links, navigation
from ifcs.ui.text import notice
from ifcs.ui.views.data import correcting
from ifcs.ui.views.teams import answer, dividing, question, team

session = navigation.enter()
session.leave_the_examples()
if session.address_problem:
    notice(session.address_problem, "warning")
with question.question(session) as request:
    links.write_query(session)
    if request and correcting.asks_first(session, request):
        request = None
    if request and session.query.division.is_on:
        dividing.divide_everyone(session, request)
    elif request:
        with st.container():
            answer.answer(session, request)
if request and not session.query.division.is_on and jobs.is_finished(answer.WORKLOAD):
    with st.container(key="form-a-team"):
        team.form_a_team(session, request)
