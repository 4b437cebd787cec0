"""The Step through page: the player, and for a large graph the funnel and the choice of what to follow."""

from dataclasses import replace
from functools import partial

import streamlit as st

import ifcs
from ifcs.browser.standalone import page_around
from ifcs.model.control import Control
from ifcs.options import DEFAULTS
from ifcs.player.extent import can_run_whole, large_enough
from ifcs.player.walkthrough import Recording, listed_twice, record_walkthrough
from ifcs.query import Query
from ifcs.result import result_summary
from ifcs.ui import components, jobs
from ifcs.ui.searches import at_least, memo_of, paper_search
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice
from ifcs.ui.views import lookup
from ifcs.ui.views.controls import button, pick
from ifcs.ui.views.lessons import own
from ifcs.ui.views.ranking import community_choice
from ifcs.ui.views.summary import funnel, work_done
from ifcs.wording import counted

DRAWING_CAPS = (60, 250, 1000)
REMS_AROUND_PLAYER = 9.5
WALKTHROUGH = jobs.Slot("walkthrough", lane=jobs.Lane.PAPER)


def followed_walkthrough(session: Session, everything: ifcs.SearchResult) -> Recording | None:
    dataset, options = session.dataset, session.options.played()
    memo = memo_of(session, everything.motif, options)
    if options.algorithm != "fva-l":
        options = replace(options, bound=DEFAULTS.bound)
    query = Query(session.sketch, options, steps=replace(session.query.steps, most_drawn=_most_drawn(session)))
    key, is_shared = (dataset, query.sketch, options, query.steps), session.is_on_offer_to_all
    record = partial(record_walkthrough, dataset, query, everything)
    return jobs.outcome(WALKTHROUGH, key, lambda job: record(job.control(), memo), is_shared)


def _most_drawn(session: Session) -> int:
    return min(session.query.steps.most_drawn, DRAWING_CAPS[-1])


def player(session: Session, walkthrough: Recording) -> None:
    trace = walkthrough.trace
    settings = {"reserve": REMS_AROUND_PLAYER, "linksSteps": True, "page": page_around("player", trace["title"])}
    data = {"trace": trace} | settings | own.for_player(session, walkthrough)
    components.show("player", "player", data, partial(own.hear, session))


def follow_controls(session: Session) -> None:
    most = _most_drawn(session)
    caps = {cap: str(cap) for cap in sorted({*DRAWING_CAPS, most})}
    pick("Most drawn", caps, most, lambda cap: session.change("steps", most_drawn=cap), width=105)
    back = "Whole graph" if session.dataset.is_small else "Funnel"
    button(back, partial(session.change, "steps", follow=""), icon=":material/arrow_back:")


def overview(session: Session, everything: ifcs.SearchResult) -> None:
    options = session.options.played()
    left, choice = st.columns(2, gap="medium")
    with choice:  # first, or drawing it would slow the search
        _choice_to_follow(session, everything)
    with left:
        title, key = options.title_of("algorithm"), (session.dataset, everything.motif, options)
        runs_whole = session.latest("runs whole", key, lambda: can_run_whole(everything, options, Control()))
        for warning in session.latest("listed twice", key, lambda: listed_twice(everything, options, Control())):
            notice(warning, "warning")
        whole = at_least(everything, options.min_size)
        if not runs_whole:
            headline("The engine: candidates left after each stage", str(everything.motif))
            funnel(whole)
            caption(f"{result_summary(whole)} {title} would take too long on all of it, so it runs on what you follow.")
            return
        headline(f"{title}: candidates left after each stage", str(everything.motif))
        if result := paper_search(session, everything.motif, options):
            work_done(result)
            pruned = len(whole.communities) - len(result.communities)
            scored = f"It scored {len(result.communities):,}, and the lower bound pruned the rest." if pruned else ""
            caption(" ".join(filter(None, [result_summary(whole), scored, *result.notes_on_answer])))
        elif options.matcher == "grandiso":
            notice("grandiso lists instances one by one in Python. The compiled matcher, under Options, is far faster.")


def _choice_to_follow(session: Session, everything: ifcs.SearchResult) -> None:
    graph = session.dataset.graph
    headline("Follow one vertex or community", f"{counted(graph.vertex_count, 'vertex')} are too many to draw at once.")
    vertex, matches = lookup.vertex_choice(graph, "follow", everything.motif.target_type)
    if vertex is not None:
        following = partial(session.change, "steps", follow=f"vertex:{graph.ids[vertex]}")
        button("Follow this vertex", following, type="primary")

    def follow_rank(rank: int) -> None:
        session.change("steps", follow=f"community:{listed[rank - 1].members[0]}")

    if listed := large_enough(everything, session.options):
        caption("Or click a community. Click a heading to sort.")
        community_choice(session, listed, follow_rank, matches=matches)
