"""The Step through page: the player, and for a large graph the funnel and the choice of what to follow."""

from dataclasses import replace

import streamlit as st

import ifcs
from ifcs.options import DEFAULTS
from ifcs.pictures.playback import excerpt
from ifcs.pictures.playback.walkthrough import Recording, record_walkthrough
from ifcs.pictures.standalone import page_around
from ifcs.result import PRUNED_NOTE, result_summary
from ifcs.ui import components, jobs
from ifcs.ui.searches import memo_of, paper_search
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice
from ifcs.ui.views import lookup
from ifcs.ui.views.controls import remembered
from ifcs.ui.views.ranking import community_choice
from ifcs.ui.views.search import measures
from ifcs.wording import counted

DRAWING_CAPS = (60, 250, 1000)
REMS_AROUND_PLAYER = 9.5


def followed_walkthrough(session: Session, everything: ifcs.SearchResult) -> Recording | None:
    dataset, sketch, motif, follow = session.dataset, session.sketch, everything.motif, session.follow
    options = session.options.played()
    memo = memo_of(session, motif, options)
    jobs.suspend("chosen")  # at once: this run goes on from where that one is
    if options.algorithm != "fva-l":
        options = replace(options, bound=DEFAULTS.bound)
    most_drawn = session.memory.get("most-drawn", DRAWING_CAPS[0])

    def work(job: jobs.Job[Recording]) -> Recording:
        if dataset.is_small:
            part = excerpt.whole_graph(dataset.graph, motif)
        else:
            part = excerpt.following(dataset.graph, everything, follow, most_drawn)
        return record_walkthrough(dataset, sketch, options, part, everything, job.progress, job.cancel, memo)

    return jobs.outcome("walkthrough", (dataset, sketch, options, follow, most_drawn), work, session.is_on_offer_to_all)


def player(walkthrough: Recording) -> None:
    trace = walkthrough.trace
    settings = {"reserve": REMS_AROUND_PLAYER, "linksSteps": True, "page": page_around("player", trace["title"])}
    components.show("player", "player", {"trace": trace} | settings)


def follow_controls(session: Session) -> None:
    st.selectbox("Most drawn", DRAWING_CAPS, width=105, **remembered(session, "most-drawn", DRAWING_CAPS[0]))
    st.button("Funnel", icon=":material/arrow_back:", on_click=setattr, args=[session, "follow", ""])


def overview(session: Session, everything: ifcs.SearchResult) -> None:
    options = session.options.played()
    funnel, choice = st.columns(2, gap="medium")
    with choice:  # first, or drawing it would slow the search
        _choice_to_follow(session, everything)
    with funnel:
        headline(f"{options.title_of('algorithm')}: candidates left after each stage", str(everything.motif))
        if result := paper_search(session, everything.motif, options):
            measures.work(result)
            notes = [note for note in result.notes if note != PRUNED_NOTE]  # this page's ranking is the engine's
            caption(" ".join([result_summary(result), *notes]))
        elif options.matcher == "grandiso":
            notice("grandiso lists instances one by one in Python. The compiled matcher, under Options, is far faster.")


def _choice_to_follow(session: Session, everything: ifcs.SearchResult) -> None:
    graph = session.dataset.graph
    headline("Follow one vertex or community", f"{counted(graph.vertex_count, 'vertex')} are too many to draw at once.")
    vertex = lookup.vertex_choice(graph, "follow", everything.motif.target_type)
    if vertex is not None:
        st.button(
            "Follow this vertex",
            type="primary",
            on_click=setattr,
            args=[session, "follow", f"vertex:{graph.ids[vertex]}"],
        )

    def follow_rank(rank: int) -> None:
        session.follow = f"community:{listed[rank - 1].members[0]}"

    if listed := [each for each in everything.communities if each.size >= session.options.min_size]:
        caption("Or click a community. Click a heading to sort.")
        community_choice(session, listed, follow_rank)
