"""Motifs to pick from: the presets, and those that a search of the schema finds."""

import time
from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

import ifcs
from ifcs.analysis.motifs.discovery import SMALLEST_FINDING, Findings
from ifcs.drawing.layout import preset_sketch
from ifcs.drawing.scene import gallery_data
from ifcs.motif.preset import Preset
from ifcs.options import TeamQuestion
from ifcs.reports.chance import allowance_in_words, standing_in_words
from ifcs.ui import components, jobs
from ifcs.ui.session import Lasting, Session
from ifcs.ui.text import caption
from ifcs.wording import counted, plural_of

SMALLEST_IN_EXAMPLE = 3
SECONDS = 30
DISCOVER = jobs.Slot("discover", goes_on_unseen=True)


@dataclass
class _Discovery(Lasting):
    asked: tuple[Hashable, str, int] | None = None  # the graph and its part, the type, and the minimum size
    found: Findings | None = None  # once the search has ended


def gallery(session: Session) -> None:
    with st.container():
        _findings(session)
    dataset = session.dataset

    def chosen(event: dict[str, Any]) -> None:
        if "card" in event:
            session.replace_sketch(preset_sketch(dataset.presets[event["card"]]))
        elif event["discover"] in dataset.graph.types:
            least = SMALLEST_IN_EXAMPLE if dataset.is_small else SMALLEST_FINDING
            size = session.options.min_size if session.options.min_size > 1 else least
            state = session.state(_Discovery)
            state.asked, state.found = ((dataset.key, session.query.only), event["discover"], size), None

    if dataset.presets:
        cards = gallery_data(dataset, dataset.presets, session.sketch)
        components.show("gallery", "gallery", cards | {"canDiscover": True}, chosen)


def _findings(session: Session) -> None:
    state, dataset = session.state(_Discovery), session.dataset
    if state.asked is None or state.asked[0] != (dataset.key, session.query.only):
        jobs.suspend(DISCOVER)
        return
    (_, vertex_type, min_size), max_gini = state.asked, float(TeamQuestion.max_gini)

    def work(job: jobs.Job[Findings]) -> Findings:
        def keep(found: Findings) -> None:
            shuffling = ". Testing the findings against chance" if any(each.shuffles for each in found) else ""
            job.report(f"{counted(found.tried, 'motif')} tried{shuffling}", time.monotonic() - job.started, SECONDS)
            if list(found) != list(job.so_far or ()):
                job.so_far = found

        discover = partial(ifcs.discover, dataset.graph, vertex_type, max_gini=max_gini, min_size=min_size)
        return discover(time_limit=SECONDS, cancel=job.cancel, on_progress=keep)

    found = state.found
    with st.container():
        if found is None or DISCOVER in session.tab.jobs:  # after a reload there is no job, and no need of one
            found = jobs.outcome(DISCOVER, state.asked, work)
            state.found = None if jobs.is_running(DISCOVER) else found
    if found is None:
        return
    wanted = f"a whole community of {min_size:,} or more {plural_of(vertex_type)} with a Gini of at most {max_gini:g}"
    ending = f"{found.notes[0]} {allowance_in_words(found)}" if state.found is not None else ""
    caption(f"Motifs with {wanted}. {ending}" if found else f"No motif gave {wanted}. {ending} Try Form a team.")

    def chosen(event: dict[str, Any]) -> None:
        # By its text, since the cards may have changed since they were drawn.
        for finding in (each for each in found if str(each.motif) == event["motif"]):
            session.replace_sketch(preset_sketch(_preset(dataset.graph, finding)))
            session.change("options", min_level=1)
            session.open_community(finding.community)

    if found:
        cards = gallery_data(dataset, [_preset(dataset.graph, each) for each in found], session.sketch)
        components.show("gallery", "findings", cards, chosen)


def _preset(graph: ifcs.Graph, finding: ifcs.Finding) -> Preset:
    community, through = finding.community, finding.explained_by
    title = f"{counted(community.size, finding.motif.target_type)}, Gini {float(community.gini):.2f}"
    aside = f" One vertex explains it: {graph.label(through)}." if through else ""
    aside += " It rests on something that seems to be listed twice." if finding.notes else ""
    title += " · stands out" if finding.stands_out else ""
    return Preset(title, f"{finding.question}. {standing_in_words(finding)}{aside}", finding.motif)
