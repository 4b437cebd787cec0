"""The first team: its time, whether it is proved, and its peak memory over the search's."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median
from typing import Any

import ifcs
from benchmarks.common import case_arguments, case_rows, peak_gigabytes, seconds

TEAMMATES, GAMES = "(a:player)-->(:team)<--(b:player)", "(a:player)-[s]->(:team) RETURN a, sum(s.games)"


def on_baseball() -> list[dict[str, Any]]:
    """The cases for someone who has only the clone."""
    asked = {"graph": "baseball", "motif": TEAMMATES, "target": "a"}
    limits = {"max_gini": 0.1, "max_size": 12, "workload": GAMES}
    return [
        asked | {"name": f"{name} at {cohesion}", "options": limits | {"cohesion": cohesion, "include": [name]}}
        for name in ("Derek Jeter", "Johnny Bench", "Rickey Henderson")
        for cohesion in (0.5, 1)
    ] + [asked | {"name": "any size at 0.1", "options": {"cohesion": 0.1}}]


def measure(case: dict[str, Any]) -> tuple[int, bool, float, float, float]:
    """In a process of its own, so that the peak is this case's."""
    graph, motif = ifcs.load(case["source"]), ifcs.Motif.parse(case["motif"], case["target"])
    ifcs.search(graph, motif)
    after_search = peak_gigabytes()
    ifcs.fair_groups(ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)", cohesion=1)  # loads the kernels
    with_kernels, found = peak_gigabytes(), list[ifcs.Groups]()
    taken = seconds(lambda: found.append(ifcs.fair_groups(graph, motif, top=1, **case["options"])))
    peak = peak_gigabytes()
    return sum(each.size for each in found[0]), found[0].is_proved, taken, peak / after_search, peak / with_kernels


def main() -> None:
    arguments, rows = case_arguments(__doc__).parse_args(), []
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for case in case_rows(arguments, on_baseball):
            rows.append(row := pool.submit(measure, case).result())
            sure = "proved" if row[1] else "found"
            print(f"{case['name']:28} {row[0]:3} {sure:6} {row[2]:5.2f} s  memory ×{row[3]:.2f}", flush=True)
    _, proved, times, peaks, own_peaks = zip(*rows, strict=True)
    print(f"{sum(proved)} of {len(rows)} proved. Seconds: median {median(times):.2f}, most {max(times):.1f}")
    print(f"Peak memory over the search's: median {median(peaks):.2f}, most {max(peaks):.2f}")
    print(f"With the kernels loaded for both: median {median(own_peaks):.2f}, most {max(own_peaks):.2f}")


if __name__ == "__main__":
    main()
