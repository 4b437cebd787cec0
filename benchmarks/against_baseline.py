"""The engine beside the paper's Baseline on grandiso, over the cases that Baseline finishes."""

from statistics import geometric_mean

import ifcs
from benchmarks.common import TIME_LIMIT, case_arguments, cases, engine_run, instances

# grandiso lists about 100,000 instances a second, so with more than this it has no chance.
MOST_INSTANCES = 10_000_000


def main() -> None:
    ratios = []
    for case in cases(case_arguments(__doc__).parse_args()):
        result, ours = engine_run(case)
        if instances(result) > MOST_INSTANCES:
            continue
        try:
            theirs = ifcs.search(case.graph, case.motif, algorithm="baseline", time_limit=TIME_LIMIT)
        except ifcs.SearchTimeout:
            print(f"{case.name:22} Baseline timed out", flush=True)
            continue
        if theirs.communities != result.communities:
            raise SystemExit(f"{case.name}: the answers differ")
        ratios.append(theirs.stats.seconds / ours)
        print(f"{case.name:22} {theirs.stats.seconds:7.2f} s / {ours:.4f} s = {ratios[-1]:,.0f}", flush=True)
    print(f"{geometric_mean(ratios):,.0f} times faster, as a geometric mean over {len(ratios)} cases")


if __name__ == "__main__":
    main()
