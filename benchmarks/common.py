"""Time, memory, and the file of cases that the search benchmarks read."""

import argparse
import json
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import median
from subprocess import PIPE
from typing import Any

import ifcs
from ifcs import engine
from ifcs.model.control import Control

TIME_LIMIT = 60
WARM_UPS = (
    "(a:player)-->(:award)<--(:player)-->(:award)<--(:player)",
    "(a:player)-->(:award)<--(:player)-->(:school)<--(a)",
)


# Run in the folder of a checkout, which Python then imports from. It answers one case for each line.
_TIMER = """
import functools, json, sys, time
import ifcs
ifcs.prepare()
load = functools.lru_cache(1)(ifcs.load)
for source, text, target, limit in map(json.loads, sys.stdin):
    graph, motif, times = load(source), ifcs.Motif.parse(text, target), []
    while not times or (len(times) < 5 and sum(times) < 0.5):
        start = time.perf_counter()
        try:
            result = ifcs.search(graph, motif, time_limit=limit)
        except ifcs.SearchTimeout:
            pass
        times.append(min(time.perf_counter() - start, limit))
        result = None
    print(min(times), flush=True)
"""


@dataclass(frozen=True)
class Case:
    name: str
    source: str
    graph: ifcs.Graph
    motif: ifcs.Motif


@contextmanager
def timer_in(checkout: Path) -> Iterator[Callable[[Case], float]]:
    """The best of up to five runs by another checkout, in a process of its own. A time-out counts as the limit."""
    with subprocess.Popen([sys.executable, "-c", _TIMER], cwd=checkout, stdin=PIPE, stdout=PIPE, text=True) as process:

        def timed(case: Case) -> float:
            assert process.stdin and process.stdout
            print(
                json.dumps([case.source, str(case.motif), case.motif.target, TIME_LIMIT]),
                file=process.stdin,
                flush=True,
            )
            return float(process.stdout.readline())

        for text in WARM_UPS:
            timed(Case("", "baseball", ifcs.load("baseball"), ifcs.Motif.parse(text)))
        yield timed


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        outcome = work()
        times.append(time.perf_counter() - start)
        del outcome  # freeing it is not part of the wait
    return median(times)


def in_turns(*timers: Callable[[], float], rounds: int = 7, most_seconds: float = 3) -> list[float]:
    """Each timer's median. They take turns, so that a drift in the machine's speed falls on all alike."""
    times: list[list[float]] = []
    while len(times) < rounds and sum(map(sum, times)) < most_seconds:
        times.append([timer() for timer in timers])
    return [median(each) for each in zip(*times, strict=True)]


def peak_gigabytes() -> float:
    """Of this process, so far."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def case_arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("cases", type=Path, nargs="?", help="JSON lines with name, graph, motif and target")
    parser.add_argument("data", type=Path, nargs="?", default=Path(), help="the folder that holds each case's graph")
    parser.add_argument("--only", default="", help="cases whose name has this")
    return parser


def random_walks() -> list[dict[str, Any]]:
    """The cases for someone who has only the clone."""
    graph = ifcs.load("baseball")
    motifs = {
        f"baseball-{size}{seed}": ifcs.random_motif(graph, size, seed) for size in range(3, 8) for seed in range(3)
    }
    return [
        {"name": name, "graph": "baseball", "motif": str(each), "target": each.target} for name, each in motifs.items()
    ]


def case_rows(arguments: Any, default: Callable[[], list[dict[str, Any]]] = random_walks) -> Iterator[dict[str, Any]]:
    """Each with its graph's `source`."""
    for row in map(json.loads, arguments.cases.read_text().splitlines()) if arguments.cases else default():
        if arguments.only in row["name"]:
            path = arguments.data / row["graph"]
            yield row | {"source": str(path.resolve()) if path.exists() else row["graph"]}


def cases(arguments: Any, default: Callable[[], list[dict[str, Any]]] = random_walks) -> Iterator[Case]:
    load = cache(ifcs.load)
    for row in case_rows(arguments, default):
        yield Case(row["name"], row["source"], load(row["source"]), ifcs.Motif.parse(row["motif"], row["target"]))


def engine_run(case: Case) -> tuple[ifcs.SearchResult, float]:
    """After one run to warm up. From one search to the next, the engine keeps only the edges by type."""
    engine.prepare_searches(Control())
    result = ifcs.search(case.graph, case.motif)
    return result, seconds(lambda: ifcs.search(case.graph, case.motif), repeats=3)


def instances(result: ifcs.SearchResult) -> int:
    return sum(sum(community.levels.values()) for community in result.communities)
