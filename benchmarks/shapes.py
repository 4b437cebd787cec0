"""Bicliques and cliques: the engine's whole search, beside special-purpose counters and DuckDB giving only levels."""

import tempfile
import threading
from functools import cache, partial
from itertools import combinations, product
from math import factorial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa

from benchmarks import counters
from benchmarks.common import Case, case_arguments, cases, engine_run, seconds
from ifcs.model.adjacency import Direction, IntArray

PEER_SECONDS = 10


@cache
def _folder() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory()


def drawn_shapes() -> list[dict[str, Any]]:
    """On baseball, and on a generated graph with a dense core."""
    edges = Path(_folder().name, "edges.csv")
    ends = (3000 * np.random.default_rng(0).random((30_000, 2)) ** 3).astype(int)
    edges.write_text("source,target\n" + "".join(f"{one},{other}\n" for one, other in ends))
    found = {
        ("baseball", f"biclique-{left}x{right}"): [
            f"(a{a}:player)-->(b{b}:team)" for a, b in product(range(left), range(right))
        ]
        for left, right in ((2, 4), (3, 3), (4, 4))
    }
    for size in (4, 5, 6):
        found[str(edges), f"clique-{size}"] = [f"(a{a}:vertex)--(a{b}:vertex)" for a, b in combinations(range(size), 2)]
        found[str(edges), f"cycle-{size}"] = [f"(a{a}:vertex)--(a{(a + 1) % size}:vertex)" for a in range(size)]
    return [
        {"name": name, "graph": graph, "motif": ", ".join(parts), "target": "a0"}
        for (graph, name), parts in found.items()
    ]


def pairs_of(case: Case, direction: Direction) -> tuple[IntArray, IntArray]:
    """From the target's type, in the graph's numbers."""
    motif, graph = case.motif, case.graph
    other = motif.types[next(iter(motif.links[motif.target]))]
    return graph.adjacency(direction).pairs(graph.vertices_of(motif.target_type), graph.vertices_of(other))


def special_purpose(case: Case) -> IntArray:
    """Every vertex's level. Of a biclique, the side with the cheaper wedges is listed."""
    size, own = case.graph.vertex_count, 1 + len(case.motif.peers)
    if "biclique" not in case.name:
        return counters.cliques(size, *pairs_of(case, Direction.EITHER), own) * factorial(own - 1)
    (tails, heads), others = pairs_of(case, Direction.OUT), len(case.motif.types) - own
    lists_tails = (np.bincount(heads) ** 2).sum() < (np.bincount(tails) ** 2).sum()
    sides = (tails, heads, own, others) if lists_tails else (heads, tails, others, own)
    return counters.bicliques(size, *sides) * factorial(own - 1) * factorial(others)


def duckdb_query(case: Case, tails: IntArray, heads: IntArray) -> str:
    """Rising sets on one side, as the counters list them."""
    own, others = 1 + len(case.motif.peers), len(case.motif.types) - 1 - len(case.motif.peers)
    if not others:
        pairs = list(combinations(range(own), 2))
        column = {0: "e0_1.tail"} | {at: f"e0_{at}.head" for at in range(1, own)}
        joins = " AND ".join(f"e{a}_{b}.tail = {column[a]} AND e{a}_{b}.head = {column[b]}" for a, b in pairs)
        tables = ", ".join(f"rising e{a}_{b}" for a, b in pairs)
        listed = f"SELECT unnest([{', '.join(column.values())}]) v FROM {tables} WHERE {joins}"
        return f"WITH rising AS (FROM pairs WHERE tail < head) SELECT v, count(*) FROM ({listed}) GROUP BY v"
    lists_tails = (np.bincount(heads) ** 2).sum() < (np.bincount(tails) ** 2).sum()
    side, shared, count, needed = ("tail", "head", own, others) if lists_tails else ("head", "tail", others, own)
    joins = " AND ".join(f"e{at}.{shared} = e0.{shared} AND e{at}.{side} > e{at - 1}.{side}" for at in range(1, count))
    keys, tables = (", ".join(f"{form.format(at)}" for at in range(count)) for form in (f"e{{}}.{side}", "pairs e{}"))
    members = f"[{keys}]" if lists_tails else f"list(e0.{shared})"
    ways = " * ".join(f"(count(*) - {at})" for at in range(0 if lists_tails else 1, needed))
    grouped = (
        f"SELECT {members} vs, {ways} ways FROM {tables} WHERE {joins} GROUP BY {keys} HAVING count(*) >= {needed}"
    )
    return f"SELECT v, sum(ways) FROM (SELECT unnest(vs) v, ways FROM ({grouped})) GROUP BY v"


def duckdb_seconds(case: Case) -> float:
    tails, heads = pairs_of(case, Direction.OUT if "biclique" in case.name else Direction.EITHER)
    with duckdb.connect(config={"memory_limit": "6GB", "temp_directory": ""}) as connection:
        connection.execute("SET enable_progress_bar = false")
        connection.register("given", pa.table({"tail": tails, "head": heads}))
        connection.execute("CREATE TABLE pairs AS FROM given")
        timer = threading.Timer(PEER_SECONDS, connection.interrupt)
        timer.start()
        try:
            return seconds(lambda: connection.execute(duckdb_query(case, tails, heads)).fetchall())
        except (duckdb.InterruptException, duckdb.OutOfMemoryException):
            return PEER_SECONDS
        finally:
            timer.cancel()


def main() -> None:
    rows = []
    for case in cases(case_arguments(__doc__).parse_args(), drawn_shapes):
        if "clique" in case.name:
            (result, ours), levels = engine_run(case), special_purpose(case)
            found = {member: level for each in result.communities for member, level in each.levels.items()}
            if found != {
                case.graph.ids[at]: levels[at] for at in case.graph.vertices_of(case.motif.target_type) if levels[at]
            }:
                raise SystemExit(f"{case.name}: the levels differ")
            special, peer = seconds(partial(special_purpose, case), repeats=3), duckdb_seconds(case)
            print(f"{case.name:32} engine {ours:.3f} s, counter {special:.3f} s, DuckDB {peer:.2f} s", flush=True)
            rows.append((ours / special, peer / ours))
    over_special, peer_over = zip(*rows, strict=True)
    print(
        f"Over the counters' time: geometric mean {geometric_mean(over_special):.2f}, at most {max(over_special):.2f}"
    )
    print(f"DuckDB's over ours: geometric mean {geometric_mean(peer_over):.1f}, at least {min(peer_over):.2f}")


if __name__ == "__main__":
    main()
