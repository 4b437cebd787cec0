"""The engine's whole search beside DuckDB counting the levels by join and group-by.

DuckDB is given the members and ready-made tables, and is asked for no communities.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import combinations
from statistics import geometric_mean

import duckdb
import pyarrow as pa

import ifcs
from benchmarks.common import TIME_LIMIT, Case, case_arguments, cases, in_turns, instances, seconds
from ifcs import engine
from ifcs.model.adjacency import Direction
from ifcs.model.control import Control


def level_query(connection: "duckdb.DuckDBPyConnection", case: Case, members: list[int]) -> str:
    """Make a table for each motif edge, and give the SQL that joins them."""
    graph, motif = case.graph, case.motif
    connection.register("members", pa.table({"vertex": members}))
    column: dict[str, str] = {}
    conditions = []
    for number, edge in enumerate(motif.edges):
        adjacency = graph.adjacency(Direction.OUT if edge.directed else Direction.EITHER, edge.relation)
        ends = {"tail": edge.source, "head": edge.target}
        tails, heads = adjacency.pairs(*(graph.vertices_of(motif.types[role]) for role in ends.values()))
        connection.register("pairs", pa.table({"tail": tails, "head": heads}))
        inside = [f"{end} IN (FROM members)" for end, role in ends.items() if motif.types[role] == motif.target_type]
        connection.execute(f"CREATE TABLE e{number} AS FROM pairs WHERE {' AND '.join(inside) or 'true'}")
        for end, role in ends.items():
            if role in column:
                conditions.append(f"{column[role]} = e{number}.{end}")
            column.setdefault(role, f"e{number}.{end}")
    conditions += [
        f"{column[a]} <> {column[b]}" for a, b in combinations(column, 2) if motif.types[a] == motif.types[b]
    ]
    tables = ", ".join(f"e{number}" for number in range(len(motif.edges)))
    return (
        f"SELECT {column[motif.target]}, count(*) FROM {tables} WHERE {' AND '.join(conditions) or 'true'} GROUP BY 1"
    )


@contextmanager
def duckdb_timer(case: Case, result: ifcs.SearchResult) -> Iterator[Callable[[], float]]:
    """Each call gives the seconds of one run, and checks its levels."""
    levels = {case.graph.index(member): level for each in result.communities for member, level in each.levels.items()}

    def timed() -> float:
        timer = threading.Timer(TIME_LIMIT, connection.interrupt)
        timer.start()
        start = time.perf_counter()
        try:
            found = connection.execute(query).fetchall()
        except (duckdb.InterruptException, duckdb.OutOfMemoryException):
            return TIME_LIMIT
        finally:
            timer.cancel()
        taken = time.perf_counter() - start
        if dict(found) != levels:
            raise SystemExit(f"{case.name}: the levels differ")
        return taken

    with duckdb.connect(config={"memory_limit": "8GB", "temp_directory": ""}) as connection:
        connection.execute("SET enable_progress_bar = false")
        query = level_query(connection, case, list(levels))
        yield timed


def main() -> None:
    parser = case_arguments(__doc__)
    parser.add_argument(
        "--most-instances", type=float, default=float("inf"), help="leave out larger cases, to save time"
    )
    arguments = parser.parse_args()
    ratios: dict[bool, list[float]] = {True: [], False: []}
    engine.prepare_searches(Control())
    for case in cases(arguments):
        search = partial(ifcs.search, case.graph, case.motif)
        result = search()
        if instances(result) <= arguments.most_instances:
            with duckdb_timer(case, result) as timer:
                ours, theirs = in_turns(partial(seconds, search), timer, rounds=25)
            ratios[theirs > 1].append(theirs / ours)
            print(f"{case.name:22} {theirs:8.3f} s / {ours:.4f} s = {theirs / ours:,.1f}", flush=True)
    for is_slow, found in ratios.items():
        if found:
            summary = (
                f"{geometric_mean(found):,.1f} times faster over {len(found)} cases, and at least {min(found):.2f}"
            )
            print(f"DuckDB {'over' if is_slow else 'within'} 1 s: {summary}")


if __name__ == "__main__":
    main()
