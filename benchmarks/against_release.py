"""Each case's time beside that of a release. `--shapes` takes drawn shapes in place of random walks."""

from pathlib import Path
from statistics import geometric_mean

from benchmarks.common import case_arguments, cases, random_walks, timer_in
from benchmarks.shapes import drawn_shapes


def main() -> None:
    parser = case_arguments(__doc__)
    parser.add_argument("--release", type=Path, required=True, help="a checkout of it")
    parser.add_argument("--shapes", action="store_true")
    arguments, rows = parser.parse_args(), []
    with timer_in(arguments.release) as then, timer_in(Path.cwd()) as now:
        for case in cases(arguments, drawn_shapes if arguments.shapes else random_walks):
            rows.append((then(case), now(case)))
            print(
                f"{case.name:32} {rows[-1][0]:7.3f} s / {rows[-1][1]:.3f} s = {rows[-1][0] / rows[-1][1]:,.1f}",
                flush=True,
            )
    before, after = zip(*rows, strict=True)
    mean = geometric_mean(old / new for old, new in rows)
    total = sum(before) / sum(after)
    print(f"{mean:.1f} times faster as a geometric mean, {total:.2f} in total; slowest {max(after):.1f} s")


if __name__ == "__main__":
    main()
