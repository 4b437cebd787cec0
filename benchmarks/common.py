"""Timing, and the file of cases that the search benchmarks read."""

import argparse
import json
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any

import ifcs

TIME_LIMIT = 60


@dataclass(frozen=True)
class Case:
    name: str
    graph: ifcs.Graph
    motif: ifcs.Motif


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def case_arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("cases", type=Path, help="JSON lines, each with name, graph, motif and target")
    parser.add_argument("data", type=Path, help="the folder that holds each case's graph")
    parser.add_argument("--only", default="", help="cases whose name starts with this")
    return parser


def cases(arguments: Any) -> Iterator[Case]:
    load = cache(lambda name: ifcs.load(arguments.data / name))
    for case in map(json.loads, arguments.cases.read_text().splitlines()):
        if case["name"].startswith(arguments.only):
            yield Case(case["name"], load(case["graph"]), ifcs.Motif.parse(case["motif"], case["target"]))


def engine_run(case: Case) -> tuple[ifcs.SearchResult, float]:
    """After one run to warm up. The engine keeps nothing from one search to the next."""
    result = ifcs.search(case.graph, case.motif)
    return result, seconds(lambda: ifcs.search(case.graph, case.motif), repeats=3)


def instances(result: ifcs.SearchResult) -> int:
    return sum(sum(community.levels.values()) for community in result.communities)
