"""The one entry point for searching, which checks the options and picks an algorithm."""

from collections.abc import Iterable
from numbers import Integral, Real
from threading import Event

from ifcs.control import Control, Progress
from ifcs.engine.warm_up import wait_until_ready
from ifcs.errors import InputError, unknown_name
from ifcs.graph import Graph
from ifcs.motif import Motif
from ifcs.paper.events import Observer
from ifcs.result import SearchResult, ranked

ALGORITHMS = ("auto", "baseline", "fva", "fva-m", "fva-l")
BOUNDS = ("paper", "tight")
MATCHERS = ("grandiso", "compiled")


def search(
    graph: Graph,
    motif: Motif | str,
    min_size: int = 1,
    algorithm: str = "auto",
    time_limit: float | None = None,
    *,
    bound: str = "paper",
    matcher: str = "grandiso",
    observer: Observer | None = None,
    watch: Iterable[str] | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
) -> SearchResult:
    """Find the communities of `motif` in `graph` with at least `min_size` members, fairest first.

    `bound` is the lower bound that FVA-L prunes with, and `matcher` lists instances for the paper's
    algorithms. `observer` is called with each of `ifcs.events` (which makes `auto` run FVA-M), and
    `watch` limits the finest of them to the targets with these ids. `progress` is called with the
    stage, the items done and their total. Setting `cancel` raises `SearchCancelled`, and passing
    `time_limit` seconds raises `SearchTimeout`.
    """
    motif = Motif.parse(motif) if isinstance(motif, str) else motif
    check_options(min_size, algorithm, time_limit, bound, matcher)
    motif.check_against(graph)
    watched = None if watch is None else frozenset(map(graph.index, watch))
    if algorithm == "auto" and observer:
        algorithm = "fva-m"
    control = Control(time_limit, cancel, progress)
    try:
        # numba, networkx and SciPy are slow to import, so only a search that uses them pays.
        if algorithm == "auto" or matcher == "compiled":
            wait_until_ready(control)
        if algorithm == "auto":
            from ifcs.engine.solve import solve

            control.skip_stage()
            communities = solve(graph, motif, min_size, control)
        else:
            from ifcs.paper.pipeline import VARIANTS, run_pipeline
            from ifcs.paper.run import Run

            control.skip_stage()
            run = Run(graph, motif, min_size, control, observer, watched)
            run_pipeline(run, VARIANTS[algorithm], bound, matcher)
            communities = ranked(run.communities)
    except MemoryError:
        raise control.out_of_memory() from None
    return SearchResult(graph, motif, min_size, algorithm, communities, control.stats)


def check_options(min_size: object, algorithm: str, time_limit: object, bound: str, matcher: str) -> None:
    if not isinstance(min_size, Integral) or int(min_size) < 1:
        raise InputError(f"The minimum size must be a whole number of at least 1, not {min_size!r}.")
    for kind, name, known in (
        ("algorithm", algorithm, ALGORITHMS),
        ("bound", bound, BOUNDS),
        ("matcher", matcher, MATCHERS),
    ):
        if name not in known:
            raise unknown_name(f"There is no {kind} '{name}'.", str(name), known)
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"The time limit must be a number of seconds, 0 or more, not {time_limit!r}.")
