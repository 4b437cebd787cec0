"""The first fair group: its size over plain trimming's, its time, and its peak memory over the search's."""

from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context
from statistics import geometric_mean, median
from typing import Any

import ifcs
from benchmarks.common import case_arguments, case_rows, peak_gigabytes, seconds
from ifcs import engine
from ifcs.limits import Limits
from ifcs.limits.fairness import Fairness
from ifcs.model.control import Control
from ifcs.teams.searchers.record import Record
from ifcs.teams.searchers.trimming import trim


def trimmed_size(graph: ifcs.Graph, motif: ifcs.Motif, limit: Fraction) -> int:
    """For a case that does not give it: the best of three runs that drop 6% at a time."""
    record = Record(Limits(fairness=Fairness(limit)))
    for low_share in (0.2, 0.5, 0.8):
        trim(engine.find_members(graph, motif, 1, Control()), record, low_share, 0.06)
    return record.size


def measure(case: dict[str, Any]) -> list[tuple[float, float, float, float]]:
    """In a process of its own, so that the peak is this case's."""
    graph, motif = ifcs.load(case["source"]), ifcs.Motif.parse(case["motif"], case["target"])
    ifcs.search(graph, motif)
    after_search = peak_gigabytes()
    ifcs.fair_groups(ifcs.load("air-routes"), "(:hub)-->(:hub)")  # loads the kernels, which a small search does not
    with_kernels = peak_gigabytes()

    def one(limit: str, trimmed: int) -> tuple[float, float, float, float]:
        found: list[ifcs.Community] = []
        taken = seconds(lambda: found.extend(ifcs.fair_groups(graph, motif, float(limit), top=1)))
        peak = peak_gigabytes()
        return sum(each.size for each in found) / trimmed, taken, peak / after_search, peak / with_kernels

    sizes = case.get("trimmed") or {"0.2": trimmed_size(graph, motif, Fraction(1, 5))}
    return [one(limit, trimmed) for limit, trimmed in sizes.items() if trimmed]


def main() -> None:
    arguments, rows = case_arguments(__doc__).parse_args(), []
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for case in case_rows(arguments):
            for row in pool.submit(measure, case).result():
                print(f"{case['name']:24} size ×{row[0]:.2f}  {row[1]:5.2f} s  memory ×{row[2]:.2f}", flush=True)
                rows.append(row)
    sizes, times, peaks, own_peaks = zip(*rows, strict=True)
    print(f"{len(rows)} groups. Size over trimming: geometric mean {geometric_mean(sizes):.2f}, least {min(sizes):.2f}")
    print(f"Seconds: median {median(times):.1f}, most {max(times):.1f}")
    print(f"Peak memory over the search's: median {median(peaks):.2f}, most {max(peaks):.2f}")
    print(f"With the kernels loaded for both: median {median(own_peaks):.2f}, most {max(own_peaks):.2f}")


if __name__ == "__main__":
    main()
