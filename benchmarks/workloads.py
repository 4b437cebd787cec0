"""Workloads on generated rows, beside pandas and DuckDB, and how they grow."""

import time
import tracemalloc
from collections.abc import Callable
from statistics import median

import duckdb
import numpy as np
import pandas as pd

import ifcs

ONE_EDGE = "(a:person)-[s]->(t:task) RETURN a, {}"
THREE = "(a:person)-[s]->(t:task)<-[r]-(b:person) RETURN a, {}"
JOIN = "SELECT s.person, {} FROM work s JOIN work r ON s.task = r.task AND s.person <> r.person GROUP BY 1"


def generated(rows: int) -> tuple[ifcs.Graph, pd.DataFrame]:
    """Twenty rows to a person and to a task, on average. A few people do much of the work."""
    rng, size = np.random.default_rng(1), rows // 20
    people, tasks = (size * rng.random(rows) ** 2).astype(np.int64), size + rng.integers(size, size=rows)
    hours = rng.integers(1, 200, size=rows)
    ids, types = [*map(str, range(2 * size))], ["person"] * size + ["task"] * size
    graph = ifcs.Graph(ids, types, people, tasks, edge_attributes={"hours": hours.tolist()})
    return graph, pd.DataFrame({"person": people, "task": tasks, "hours": hours})


def seconds(*calls: Callable[[], object], turns: int = 5) -> list[list[float]]:
    """The calls take turns, so that the machine's drift falls on all alike."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(turns):
        for call, own in zip(calls, times, strict=True):
            started = time.perf_counter()
            call()
            own.append(time.perf_counter() - started)
    return times


def main() -> None:
    (graph, work), (tenth, _) = generated(1_000_000), generated(100_000)
    database = duckdb.connect()
    database.from_df(work).create("work")
    rivals: dict[str, Callable[[], object]] = {
        ONE_EDGE.format("sum(s.hours)"): lambda: work.groupby("person")["hours"].sum(),
        ONE_EDGE.format("count(*)"): lambda: work.groupby("person").size(),
        ONE_EDGE.format("count(DISTINCT t)"): lambda: work.groupby("person")["task"].nunique(),
        THREE.format("count(*)"): lambda: database.sql(JOIN.format("count(*)")).fetchnumpy(),
        THREE.format("sum(r.hours)"): lambda: database.sql(JOIN.format("sum(r.hours)")).fetchnumpy(),
        THREE.format("count(DISTINCT b)"): lambda: database.sql(JOIN.format("count(DISTINCT r.person)")).fetchnumpy(),
    }
    for text, rival in rivals.items():

        def measure(rows: ifcs.Graph = graph, text: str = text) -> object:
            return ifcs.workload(rows, text).gini

        ours, theirs, small = seconds(measure, rival, lambda measure=measure: measure(tenth))  # type: ignore[misc]
        tracemalloc.start()
        measure()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(
            f"{text}\n  {median(ours):.3f} s, {median(ours) / median(theirs):.2f} times"
            f" {'DuckDB' if 'b:' in text else 'pandas'} (first calls: {ours[0]:.3f} s and {theirs[0]:.3f} s),"
            f" {median(ours) / median(small):.1f} times a tenth of the rows, {peak / 1e6:.0f} MB"
        )


if __name__ == "__main__":
    main()
