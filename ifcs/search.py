"""The one entry point for searching, which checks the question and picks an algorithm."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import partial
from threading import Event
from typing import TYPE_CHECKING

from ifcs import engine
from ifcs.model.community import Community
from ifcs.model.control import Control, Progress
from ifcs.model.graph import Graph
from ifcs.model.stats import Route
from ifcs.motif.motif import Motif, motif_for
from ifcs.options import DEFAULTS, Algorithm, Bound, Matcher, SearchOptions
from ifcs.options.table import describes_options
from ifcs.remarks import remarks_on
from ifcs.result import SearchResult

if TYPE_CHECKING:
    from ifcs.events import Observer
    from ifcs.paper.memo import Memo
    from ifcs.paper.run import Part


@describes_options(SearchOptions)
def search(
    graph: Graph,
    motif: Motif | str,
    min_size: int = DEFAULTS.min_size,
    algorithm: Algorithm = DEFAULTS.algorithm,
    time_limit: float | None = DEFAULTS.time_limit,
    *,
    bound: Bound = DEFAULTS.bound,
    matcher: Matcher = DEFAULTS.matcher,
    observer: "Observer | None" = None,
    watch: Iterable[str] | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
    min_level: int = DEFAULTS.min_level,
) -> SearchResult:
    """Find the communities of a motif in a graph, fairest first.

    Args:
        graph: It is never changed, and any number of threads may search it.
        motif: A `Motif`, or motif text.
        {options}
        observer: Called with each decision, as one of `ifcs.events`. With it, `auto` runs `fva-m`.
        watch: Ids of the targets whose finest events are wanted. Default: all.
        progress: Called with the `Stage`, the items done and their total.
        cancel: Setting it stops the search.

    Returns:
        A `SearchResult`. Having no community is no error: its `notes` say why.

    Raises:
        InputError: The motif or an option is bad, or does not fit the graph.
        SearchTooLarge: Memory was running out.
        SearchTimeout, SearchCancelled: There is no partial answer.

    Example:
        >>> import ifcs
        >>> result = ifcs.search(ifcs.load("running-example"), "(a:author)-->(:paper)<--(:author)", min_size=3)
        >>> result.fairest[0].levels
        {'v8': 2, 'v9': 2, 'v10': 2}
    """
    options = SearchOptions(min_size, algorithm, time_limit, bound, matcher, min_level)
    motif = motif_for(graph, motif, control := Control(time_limit, cancel, progress))
    watched = None if watch is None else frozenset(map(graph.index, watch))
    if observer is not None:
        observer = partial(observer)  # always true, as an empty list that can be called is not
        options = replace(options, algorithm="fva-m") if algorithm == "auto" else options
    return run_search(graph, motif, options, control, observer, watched)


def run_search(
    graph: Graph,
    motif: Motif,
    options: SearchOptions,
    control: Control,
    observer: "Observer | None" = None,
    watched: Collection[int] | None = None,
    memo: "Memo | None" = None,
    route: Route | None = None,
    part: "Part | None" = None,
) -> SearchResult:
    """Search for a motif that is known to fit the graph. `route` is as for `engine.solve`."""
    try:
        if options.algorithm == "auto":
            communities = engine.solve(graph, motif, options, control, route)
        else:
            from ifcs.paper.pipeline import run_pipeline  # networkx and SciPy are slow to import

            communities = run_pipeline(graph, motif, options, control, observer, watched, memo, part)
    except MemoryError:
        raise control.out_of_memory() from None
    remarks = remarks_on(graph, motif, not communities, control)
    score_all = partial(_every_community, graph, motif, options) if control.stats.prunings else None
    asked = (graph, motif, options.min_size, options.algorithm)
    return SearchResult(*asked, communities, control.stats, options, remarks, score_all)


def _every_community(graph: Graph, motif: Motif, options: SearchOptions) -> list[Community]:
    return engine.solve(graph, motif, options.only("members", "listing"), Control(options.time_limit), None)
