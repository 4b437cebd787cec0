"""Could this be chance? The button under the answer, and what it finds."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import streamlit as st

from ifcs.analysis.chance.envelope import Chance, chance_of
from ifcs.analysis.chance.stability import Stability, stability_of
from ifcs.drawing.figure.composing import page_svg
from ifcs.reports.answers.chance import ChanceExport
from ifcs.reports.answers.communities import CommunitiesExport
from ifcs.ui import components, jobs
from ifcs.ui.text import caption, notice
from ifcs.ui.views import exporting
from ifcs.ui.views.controls import button
from ifcs.ui.views.search.opened import Opened

CHART_WIDTH, CHART_HEIGHT = 840, 330
CHANCE, STABILITY = jobs.Slot("chance"), jobs.Slot("stability")
# The button is at the foot of the screen, so what it finds would come out of sight.
_SCROLL = "<script>document.querySelector('.st-key-verdict').scrollIntoView({block: 'center'})</script>"


@dataclass
class _Asked:
    key: int | None = None  # of the question, so that a new one is not tested unasked
    is_in_sight: bool = False
    chance: Chance | None = None  # these two are what the page shows, for the tabs below it
    steady: Stability | None = None


class _Verdict(NamedTuple):
    sentences: list[str]
    chart: str
    steady: Stability | None


def chance_button(opened: Opened) -> None:
    state = opened.session.state(_Asked)
    is_open = state.key == opened.key

    def toggle() -> None:
        state.key, state.is_in_sight = None if is_open else opened.key, False

    button("Could this be chance?", toggle, type="primary" if is_open else "secondary", key="chance")


def verdict(opened: Opened) -> None:
    """Once it has been asked for, run both tests and draw them."""
    state = opened.session.state(_Asked)
    state.chance = state.steady = None
    if state.key != opened.key:
        return
    with st.container(key="verdict"):
        _run(opened, state)
    if not state.is_in_sight:
        # Once for the progress bar, and again for the verdict. An element that has not changed would not run again.
        st.html(f"{_SCROLL}<!-- {state.steady is None} -->", unsafe_allow_javascript=True)
        state.is_in_sight = state.steady is not None


def _run(opened: Opened, state: _Asked) -> None:
    result, community, is_shared = opened.whole, opened.community, opened.session.is_on_offer_to_all
    # One set of shuffles serves every community of the answer.
    question = (opened.dataset, result.motif, result.options)
    chance = state.chance = jobs.outcome(CHANCE, question, lambda job: chance_of(result, job.control()), is_shared)
    if chance is None:
        return

    def work(job: jobs.Job[_Verdict]) -> _Verdict:
        def shown(steady: Stability | None) -> _Verdict:
            export = ChanceExport(opened.dataset, result, opened.rank, chance, steady, False, job.control())
            chart = page_svg(export.test_panels(), CHART_WIDTH, CHART_HEIGHT)
            return _Verdict([*export.verdict(), export.method()], chart, steady)

        job.so_far = shown(None)
        return shown(stability_of(result, community, job.control()))

    if found := jobs.outcome(STABILITY, (question, opened.identity), work, is_shared):
        state.steady = found.steady
        notice(found.sentences[0])
        components.show_svg(found.chart, "chance-chart")
        caption(" ".join(found.sentences[1:]))


def stability_shown(opened: Opened) -> Stability | None:
    return opened.session.state(_Asked).steady


def community_downloads(opened: Opened) -> None:
    """A file holds the tests while the page shows them."""
    state, asked = opened.session.state(_Asked), (opened.dataset, opened.whole)
    make: exporting.Maker = partial(CommunitiesExport, *asked, [opened.community], opened.rank)
    if state.chance:
        make = partial(ChanceExport, *asked, opened.rank, state.chance, state.steady)
    key = (opened.key, opened.identity, opened.rank, state.chance is None, state.steady is None)
    exporting.file_choice(opened.session, "community", key, make)
