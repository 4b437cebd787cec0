"""Run one query in a worker, and describe it in one row."""

import hashlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np
import psutil

from ifcs import engine
from ifcs.batch.queries import BatchQuery
from ifcs.batch.tasks import Work
from ifcs.model.control import Control
from ifcs.model.errors import InputError, SearchTimeout
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions
from ifcs.result import SearchResult
from ifcs.search import search
from ifcs.system.machine import release_freed_memory

Row = dict[str, Any]

STAGES = [stage for stage in Stage if stage not in (Stage.COMPILE, Stage.GROUPS, Stage.SHUFFLE, Stage.DROP)]
COUNTERS = ("existence_checks", "vertices_counted", "instances_listed", "messages", "prunings")
COLUMNS = (
    *("name", "motif", "target", "motif_size", "algorithm", "matcher", "min_size", "time_limit", "sample", "seed"),
    *("status", "seconds", "peak_mb", "communities", "fairest", "fairest_size", "gini", "answer", *COUNTERS),
    *(f"{stage}_{what}" for what in ("seconds", "left") for stage in STAGES),
    *("error", "graph", "key"),
)
SECONDS_BETWEEN_MEMORY_SAMPLES = 0.01


def run_query(graph: Graph, query: BatchQuery) -> Row:
    """Never raises: a failure is a row too. `status` is ok, timeout or error."""
    row = blank_row(query)
    options = query.search_options
    try:
        motif = Motif.parse(query.motif, query.target)
        row |= {"target": motif.target, "motif_size": len(motif.types)}
        graph = graph if query.sample == 100 else vertex_sample(graph, query.sample, query.seed)
        _warm_up(options.only("method"))
        with peak_memory(row):
            result = search(graph, motif, **options.keywords())
    except SearchTimeout as error:
        return row | {"status": "timeout", "error": str(error)}
    except Exception as error:
        return row | {"error": str(error) if isinstance(error, InputError) else repr(error)}
    return row | _described(result)


def blank_row(query: BatchQuery, error: str | None = None) -> Row:
    return dict.fromkeys(COLUMNS) | query.cells | {"status": "error", "error": error}


QUERIES = Work(run_query, blank_row)


@lru_cache(maxsize=1)
def vertex_sample(graph: Graph, percent: int, seed: int) -> Graph:
    """The subgraph on this share of each type. For one seed, a smaller sample lies within a larger."""
    rng, kept = np.random.default_rng(abs(seed)), np.zeros(graph.vertex_count, dtype=np.bool_)
    for type_name, count in graph.types.items():
        kept[rng.permutation(count)[: max(1, round(count * percent / 100))] + graph.vertices_of(type_name).start] = True
    return graph.induced(kept)


@lru_cache
def _warm_up(options: SearchOptions) -> None:
    """So that imports and compiling count towards no query."""
    if options.algorithm == "auto" or options.matcher == "compiled":
        engine.prepare_searches(Control())
    search(Graph.from_edges({"a": "T", "b": "T"}, ["ab"]), "(:T)--(:T)", **options.keywords())


@contextmanager
def peak_memory(row: Row) -> Iterator[None]:
    """How far the process grows. Except with glibc, memory that an earlier query freed may be reused unseen."""
    release_freed_memory()
    process, finished = psutil.Process(), threading.Event()
    sizes = [process.memory_info().rss] * 2

    def watch() -> None:
        while not finished.wait(SECONDS_BETWEEN_MEMORY_SAMPLES):
            sizes[1] = max(sizes[1], process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
        row["peak_mb"] = round((max(sizes[1], process.memory_info().rss) - sizes[0]) / 1e6, 1)


def _described(result: SearchResult) -> Row:
    fairest, stats = result.fairest, result.stats
    answer = hashlib.sha256(repr([sorted(community.levels.items()) for community in fairest]).encode()).hexdigest()
    row: Row = {"status": "ok", "seconds": round(stats.seconds, 6), "answer": f"a{answer[:11]}"}
    row |= {"communities": len(result.communities), "fairest": len(fairest)}
    row |= {"fairest_size": fairest[0].size, "gini": float(fairest[0].gini)} if fairest else {}
    row |= {name: getattr(stats, name) for name in COUNTERS}
    for stage in stats.stages:
        row |= {f"{stage.stage}_seconds": round(stage.seconds, 6), f"{stage.stage}_left": stage.candidates}
    return row
