"""The one entry point for searching, which checks the options and picks an algorithm."""

from collections.abc import Iterable
from numbers import Integral, Real
from threading import Event

from ifcs.control import Control, Progress
from ifcs.errors import InputError, unknown_name
from ifcs.graph import Graph
from ifcs.motif import Motif
from ifcs.paper.events import Observer
from ifcs.result import SearchResult, ranked

ALGORITHMS = ("auto", "baseline", "fva", "fva-m", "fva-l")
BOUNDS = ("paper", "tight")


def search(
    graph: Graph,
    motif: Motif | str,
    min_size: int = 1,
    algorithm: str = "auto",
    time_limit: float | None = None,
    *,
    bound: str = "paper",
    observer: Observer | None = None,
    watch: Iterable[str] | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
) -> SearchResult:
    """Find the communities of `motif` in `graph` with at least `min_size` members, fairest first.

    `bound` is the lower bound that FVA-L prunes with. `observer` is called with each of
    `ifcs.events`; `watch` limits the finest of them to the targets with these ids. `progress` is
    called with the stage, the items done and their total. Setting `cancel` raises `SearchCancelled`,
    and passing `time_limit` seconds raises `SearchTimeout`.
    """
    motif = Motif.parse(motif) if isinstance(motif, str) else motif
    _check_options(min_size, algorithm, time_limit, bound)
    motif.check_against(graph)
    watched = None if watch is None else frozenset(map(graph.index, watch))
    if algorithm == "auto":
        algorithm = "fva-m"

    # networkx and SciPy take most of a second to import, so only a search that uses them pays.
    from ifcs.paper.pipeline import VARIANTS, run_pipeline
    from ifcs.paper.run import Run

    control = Control(time_limit, cancel, progress)
    run = Run(graph, motif, min_size, control, observer, watched)
    run_pipeline(run, VARIANTS[algorithm], bound)
    return SearchResult(motif, min_size, algorithm, ranked(run.communities), control.stats)


def _check_options(min_size: object, algorithm: str, time_limit: object, bound: str) -> None:
    if not isinstance(min_size, Integral) or int(min_size) < 1:
        raise InputError(f"The minimum size must be a whole number of at least 1, not {min_size!r}.")
    if algorithm not in ALGORITHMS:
        raise unknown_name(f"There is no algorithm '{algorithm}'.", str(algorithm), ALGORITHMS)
    if bound not in BOUNDS:
        raise unknown_name(f"There is no bound '{bound}'.", str(bound), BOUNDS)
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"The time limit must be a number of seconds, 0 or more, not {time_limit!r}.")
