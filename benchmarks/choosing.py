"""How well the engine chooses: its time beside that of each route when forced, and the share spent on planning.

Times are CPU seconds, summed over threads. A forced route is stopped once it has taken as long as the chosen one.
"""

import time
from collections.abc import Callable
from math import inf
from threading import Event
from typing import Any
from unittest.mock import patch

import ifcs
from benchmarks.common import Case, case_arguments, cases
from ifcs.engine import levels
from ifcs.model.control import Control
from ifcs.options import DEFAULTS
from ifcs.search import run_search

MOST_SECONDS, LEAST_SECONDS_JUDGED = 10, 0.1
FORCED = (ifcs.Route.SWEEP, ifcs.Route.ALGEBRA, ifcs.Route.ENUMERATION)


class Deadline(Event):
    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._end = time.process_time() + seconds

    def is_set(self) -> bool:
        return time.process_time() > self._end


def timed(case: Case, route: ifcs.Route | None, most: float) -> tuple[float, ifcs.Route | None]:
    """Return the seconds, which are infinite past `most`, and the route that was taken."""
    start = time.process_time()
    try:
        result = run_search(case.graph, case.motif, DEFAULTS, Control(cancel=Deadline(most)), route=route)
    except ifcs.SearchCancelled:
        return inf, None
    return time.process_time() - start, result.stats.route


def clocked(function: Callable[..., Any], spent: list[float]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        start, outcome = time.process_time(), function(*arguments)
        spent.append(time.process_time() - start)
        return outcome

    return call


def main() -> None:
    arguments, ratios, shares = case_arguments(__doc__).parse_args(), [1.0], [0.0]
    ifcs.prepare()
    for case in cases(arguments):
        timed(case, None, LEAST_SECONDS_JUDGED)  # the graph keeps its matrices from here on
        planning: list[float] = []
        with patch.dict(
            vars(levels), {name: clocked(vars(levels)[name], planning) for name in ("quotients", "Formula")}
        ):
            chosen, route = timed(case, None, MOST_SECONDS)
        if chosen > LEAST_SECONDS_JUDGED:
            others = [timed(case, each, min(chosen, MOST_SECONDS)) for each in FORCED]
            best, best_route = min([(chosen, route), *others], key=lambda each: each[0])
            ratios.append(chosen / best if LEAST_SECONDS_JUDGED < best < inf else 1)
            shares.append(sum(planning) / chosen)
            print(f"{case.name:28} {chosen:7.3f} s by {route!s:12} {shares[-1]:4.0%} planning;", end=" ")
            print(f"best {best:7.3f} s by {best_route}", flush=True)
    print(
        f"Of {len(ratios) - 1} searches over {LEAST_SECONDS_JUDGED} s, the worst took {max(ratios):.1f} times its best."
    )
    print(f"Planning took over a fifth of {sum(each > 0.2 for each in shares)}, and at most {max(shares):.0%}.")


if __name__ == "__main__":
    main()
