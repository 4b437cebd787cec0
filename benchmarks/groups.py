"""The first fair group: its size over plain trimming's, its time, and its peak memory over the search's."""

import json
import resource
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import ifcs
from benchmarks.common import case_arguments, seconds


def measure(case: dict[str, Any], data: Path) -> list[tuple[float, float, float]]:
    """In a process of its own, so that the peak is this case's."""
    graph, motif = ifcs.load(data / case["graph"]), ifcs.Motif.parse(case["motif"], case["target"])
    ifcs.search(graph, motif)
    after_search = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    ifcs.fair_groups(ifcs.load("air-routes"), "(:hub)-->(:hub)")  # loads the kernels

    def one(limit: str, trimmed: int) -> tuple[float, float, float]:
        found: list[ifcs.Community] = []
        taken = seconds(lambda: found.extend(ifcs.fair_groups(graph, motif, float(limit), top=1)))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return found[0].size / trimmed, taken, peak / after_search

    return [one(limit, trimmed) for limit, trimmed in case["trimmed"].items() if trimmed]


def main() -> None:
    arguments, rows = case_arguments(__doc__).parse_args(), []
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for case in map(json.loads, arguments.cases.read_text().splitlines()):
            if case["name"].startswith(arguments.only):
                for row in pool.submit(measure, case, arguments.data).result():
                    print(f"{case['name']:24} size ×{row[0]:.2f}  {row[1]:5.2f} s  memory ×{row[2]:.2f}", flush=True)
                    rows.append(row)
    sizes, times, peaks = zip(*rows, strict=True)
    print(f"{len(rows)} groups. Size over trimming: geometric mean {geometric_mean(sizes):.2f}, least {min(sizes):.2f}")
    print(f"Seconds: median {median(times):.1f}, most {max(times):.1f}")
    print(f"Peak memory over the search's: median {median(peaks):.2f}, most {max(peaks):.2f}")


if __name__ == "__main__":
    main()
