"""The engine beside SCOPE, a published counter for untyped, undirected graphs, which does not come with the project.

SCOPE (Li and Yu, Fast Local Subgraph Counting) is timed as one whole process on one thread, with its triangle index
built beforehand. It counts once. The engine is timed with the graph and kernels loaded, and also deletes
non-members and finds communities. Both are timed on the wall clock and in CPU time, summed over threads.
"""

import resource
import subprocess
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import NamedTuple

import networkx as nx

import ifcs
from benchmarks.common import Case, case_arguments, cases

TIME_LIMIT = 20
MOST_TURNS, SECONDS_OF_TURNS = 3, 1.5


class Time(NamedTuple):
    wall: float
    cpu: float


def timed(work: Callable[[], object]) -> Time:
    def now() -> Time:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return Time(time.perf_counter(), time.process_time() + children.ru_utime + children.ru_stime)

    start = now()
    with suppress(ifcs.SearchTimeout, subprocess.TimeoutExpired):
        work()
    end = now()
    return Time(end.wall - start.wall, end.cpu - start.cpu)


def write_edges(path: Path, graph: nx.Graph, *more: str) -> None:
    """Write a graph in SCOPE's format. Its vertices are numbered in the order in which they were added."""
    edges = sorted(map(sorted, nx.convert_node_labels_to_integers(graph).edges))
    path.write_text("\n".join([f"{len(graph)} {len(edges)}", *(f"{one} {other}" for one, other in edges), *more, ""]))


class Scope:
    def __init__(self, programs: Path, folder: Path) -> None:
        self._programs, self._folder, self._indexed = programs, folder, ""

    def prepared(self, case: Case) -> Callable[[], object]:
        """Write the case's files, and return a function that counts it."""
        raw, ordered, index, query = (self._folder / name for name in ("raw.txt", "graph.txt", "index.bin", "q.txt"))
        if self._indexed != case.source:
            graph = nx.Graph(case.graph.to_networkx().edges())
            graph.remove_edges_from(list(nx.selfloop_edges(graph)))
            write_edges(raw, graph)
            self._run("preprocess.out", raw, ordered, index)
            self._indexed = case.source
        motif = nx.Graph((edge.source, edge.target) for edge in case.motif.edges)
        write_edges(query, motif, f"1 {list(motif).index(case.motif.target)}")
        return partial(self._run, "scope.out", "-q", query, "-d", ordered, "-t", index, "-r", self._folder / "out.txt")

    def _run(self, program: str, *arguments: str | Path) -> None:
        subprocess.run([self._programs / program, *arguments], check=True, capture_output=True, timeout=TIME_LIMIT)


def best_in_turns(*works: Callable[[], object]) -> list[Time]:
    turns: list[list[Time]] = []
    while len(turns) < MOST_TURNS and sum(each.wall for turn in turns for each in turn) < SECONDS_OF_TURNS:
        turns.append([timed(work) for work in works])
    return [Time(*map(min, zip(*times, strict=True))) for times in zip(*turns, strict=True)]


def main() -> None:
    parser = case_arguments(__doc__)
    parser.add_argument("--scope", type=Path, help="the folder that holds scope.out and preprocess.out")
    arguments = parser.parse_args()
    has_scope = bool(arguments.scope) and (arguments.scope / "scope.out").is_file()
    if not has_scope:
        print("SCOPE is absent, so the engine is timed alone. --scope names the folder that holds scope.out.")
    ifcs.prepare()
    by_size: dict[int, list[list[Time]]] = defaultdict(list)
    print(f"{'Seconds':22}    wall     CPU" + "   SCOPE's wall  CPU" * has_scope)
    with TemporaryDirectory() as folder:
        scope = Scope(arguments.scope, Path(folder))
        for case in cases(arguments):
            search = partial(ifcs.search, case.graph, case.motif, time_limit=TIME_LIMIT)
            times = best_in_turns(search, *([scope.prepared(case)] if has_scope else []))
            by_size[len(case.motif.types)].append(times)
            print(f"{case.name:22}", *(f"{each.wall:7.3f} {each.cpu:7.3f}  " for each in times), flush=True)
    for size, rows in sorted(by_size.items()):
        for clock in Time._fields:
            ours, *theirs = ([getattr(each, clock) for each in column] for column in zip(*rows, strict=True))
            line = f"{len(rows)} of {size} vertices, {clock}: {sum(ours):.2f} s in all, slowest {max(ours):.2f} s"
            for other in theirs:
                ratios = [one / two for one, two in zip(ours, other, strict=True)]
                line += f"; SCOPE {sum(other):.2f} s; ratio {geometric_mean(ratios):.2f}, at most {max(ratios):.2f}"
            print(line)


if __name__ == "__main__":
    main()
