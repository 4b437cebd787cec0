"""The searches behind the pages, as jobs."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import ifcs
from ifcs.motif.motif import motif_for
from ifcs.options import SearchOptions
from ifcs.paper.memo import Memo
from ifcs.search import run_search
from ifcs.teams.group import Group
from ifcs.ui import jobs
from ifcs.ui.session import Session

GROUPS = jobs.Slot("groups", goes_on_unseen=True)
PAPER_SEARCH = jobs.Slot("paper", lane=jobs.Lane.PAPER)


def every_community(session: Session, motif: ifcs.Motif) -> ifcs.SearchResult | None:
    """All communities of any size, the fastest way. A minimum size is then only a filter."""
    dataset, options = session.dataset, session.options.only("members")
    key, is_shared = (dataset, motif, options), session.is_on_offer_to_all
    return jobs.outcome(jobs.SEARCH, key, lambda job: job.search(dataset.graph, motif, options), is_shared)


class LatestAnswer(NamedTuple):
    everything: ifcs.SearchResult
    result: ifcs.SearchResult | None  # by the visitor's algorithm and minimum size
    is_current: bool


def latest_answer(session: Session, motif: ifcs.Motif) -> LatestAnswer | None:
    """While a new motif is searched for, give the answer before it, which the page dims."""
    everything, options, states = every_community(session, motif), session.options, session.tab.states
    if everything is None:
        before: LatestAnswer | None = states.get(LatestAnswer)
        is_kept = before and before.everything.graph is session.dataset.graph and jobs.is_running(jobs.SEARCH)
        return before._replace(is_current=False) if before and is_kept else None
    if session.query.groups:
        result = None
    elif options.algorithm == "auto":
        result = at_least(everything, options.min_size)
    else:
        result = paper_search(session, everything.motif, options)
    states[LatestAnswer] = answer = LatestAnswer(everything, result, is_current=True)
    return answer


def paper_search(session: Session, motif: ifcs.Motif, options: SearchOptions) -> ifcs.SearchResult | None:
    dataset, memo = session.dataset, memo_of(session, motif, options)

    def work(job: jobs.Job[ifcs.SearchResult]) -> ifcs.SearchResult:
        return run_search(dataset.graph, motif_for(dataset.graph, motif), options, job.control(), memo=memo.emptied())

    return jobs.outcome(PAPER_SEARCH, (dataset, motif, options), work)


def groups_found(session: Session, motif: ifcs.Motif) -> list[Group] | None:
    dataset, keywords = session.dataset, session.query.keywords()

    def work(job: jobs.Job[list[Group]]) -> list[Group]:
        find = partial(ifcs.fair_groups, dataset.graph, motif, **keywords)
        return find(progress=job.progress, cancel=job.cancel, on_improvement=partial(setattr, job, "so_far"))

    return jobs.outcome(GROUPS, (dataset, motif, session.query.team_question), work, session.is_on_offer_to_all)


def memo_of(session: Session, motif: ifcs.Motif, options: SearchOptions) -> Memo:
    """Give the memo of the latest query, so that following a vertex builds on the run that drew the funnel."""
    return session.latest("memo", (session.dataset, motif, options), Memo)


def at_least(result: ifcs.SearchResult, min_size: int) -> ifcs.SearchResult:
    if min_size == result.min_size:
        return result
    kept = [community for community in result.communities if community.size >= min_size]
    *earlier, last = result.stats.stages
    stats = replace(result.stats, stages=[*earlier, replace(last, candidates=sum(each.size for each in kept))])
    options = replace(result.options, min_size=min_size)
    return replace(result, min_size=min_size, communities=kept, stats=stats, options=options)
