"""The searches behind the pages, as jobs."""

from contextlib import suppress
from dataclasses import replace

import ifcs
from ifcs.engine import warm_up
from ifcs.ui import jobs
from ifcs.ui.library import Dataset
from ifcs.ui.session import Session

SECONDS_WITHOUT_ENGINE = 1.0


def every_community(dataset: Dataset, motif: ifcs.Motif, job_name: str = "every") -> ifcs.SearchResult | None:
    """All communities of any size, the fastest way. A minimum size is then only a filter."""

    def work(job: jobs.Job[ifcs.SearchResult]) -> ifcs.SearchResult:
        if dataset.is_small and not warm_up.is_ready():
            with suppress(ifcs.SearchTimeout):  # a worked example need not wait for the compiler
                return ifcs.search(dataset.graph, motif, 1, "fva-m", SECONDS_WITHOUT_ENGINE, cancel=job.cancel)
        return ifcs.search(dataset.graph, motif, progress=job.progress, cancel=job.cancel)

    return jobs.outcome(job_name, (dataset, motif), work)


def chosen_search(session: Session, everything: ifcs.SearchResult) -> ifcs.SearchResult | None:
    """The answer by the visitor's algorithm and minimum size."""
    if session.algorithm == "auto":
        return at_least(everything, session.min_size)
    return paper_search(session, everything.motif, session.algorithm)


def paper_search(session: Session, motif: ifcs.Motif, algorithm: str) -> ifcs.SearchResult | None:
    dataset = session.dataset
    min_size, _, bound, matcher = options = session.min_size, algorithm, session.bound, session.matcher
    return jobs.outcome(
        "chosen",
        (dataset, motif, options),
        lambda job: ifcs.search(
            dataset.graph,
            motif,
            min_size,
            algorithm,
            bound=bound,
            matcher=matcher,
            progress=job.progress,
            cancel=job.cancel,
        ),
    )


def at_least(result: ifcs.SearchResult, min_size: int) -> ifcs.SearchResult:
    if min_size == result.min_size:
        return result
    kept = [community for community in result.communities if community.size >= min_size]
    *earlier, last = result.stats.stages
    stats = replace(result.stats, stages=[*earlier, replace(last, candidates=sum(each.size for each in kept))])
    return replace(result, min_size=min_size, communities=kept, stats=stats)
