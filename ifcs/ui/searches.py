"""The searches behind the pages, as jobs."""

from contextlib import suppress
from dataclasses import replace

import ifcs
from ifcs import engine
from ifcs.options import SearchOptions
from ifcs.ui import jobs
from ifcs.ui.session import Session

SECONDS_WITHOUT_ENGINE = 1.0


def every_community(session: Session, motif: ifcs.Motif) -> ifcs.SearchResult | None:
    """All communities of any size, the fastest way. A minimum size is then only a filter."""
    dataset, options = session.dataset, session.options.only("members")

    def work(job: jobs.Job[ifcs.SearchResult]) -> ifcs.SearchResult:
        if dataset.is_small and not engine.is_ready():
            with suppress(ifcs.SearchTimeout):  # a worked example need not wait for the compiler
                quickly = replace(options, algorithm="fva-m", time_limit=SECONDS_WITHOUT_ENGINE)
                return replace(job.search(dataset.graph, motif, quickly), options=options)
        return job.search(dataset.graph, motif, options)

    return jobs.outcome("every", (dataset, motif, options), work)


def chosen_search(session: Session, everything: ifcs.SearchResult) -> ifcs.SearchResult | None:
    """The answer by the visitor's algorithm and minimum size."""
    if session.options.algorithm == "auto":
        return at_least(everything, session.options.min_size)
    return paper_search(session, everything.motif, session.options)


def paper_search(session: Session, motif: ifcs.Motif, options: SearchOptions) -> ifcs.SearchResult | None:
    dataset = session.dataset
    return jobs.outcome("chosen", (dataset, motif, options), lambda job: job.search(dataset.graph, motif, options))


def at_least(result: ifcs.SearchResult, min_size: int) -> ifcs.SearchResult:
    if min_size == result.min_size:
        return result
    kept = [community for community in result.communities if community.size >= min_size]
    *earlier, last = result.stats.stages
    stats = replace(result.stats, stages=[*earlier, replace(last, candidates=sum(each.size for each in kept))])
    options = replace(result.options, min_size=min_size)
    return replace(result, min_size=min_size, communities=kept, stats=stats, options=options)
