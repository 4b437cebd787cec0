"""The engine's time on each case, and the peak memory of the whole run."""

from statistics import median

from numpy import quantile

from benchmarks.common import case_arguments, cases, engine_run, instances, peak_gigabytes


def main() -> None:
    times = []
    for case in cases(case_arguments(__doc__).parse_args()):
        result, taken = engine_run(case)
        times.append(taken)
        print(f"{case.name:22} {taken:8.4f} s {instances(result):>24,} instances", flush=True)
    print(f"median {median(times):.3f} s, 9 in 10 within {quantile(times, 0.9):.3f} s, slowest {max(times):.2f} s")
    print(f"peak memory {peak_gigabytes():.2f} GB, with every graph loaded")


if __name__ == "__main__":
    main()
