"""Loading a million edges from CSV, beside pyarrow reading the same files; and CSV and GraphML beside a release."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

import ifcs
from benchmarks.common import seconds

VERTICES, EDGES = 200_000, 1_000_000


# Run in the folder of a checkout, which Python then imports from.
LOAD = """
import sys, time
import ifcs
ifcs.load("running-example")
times = []
for _ in range(int(sys.argv[2])):
    start = time.perf_counter()
    ifcs.load(sys.argv[1])
    times.append(time.perf_counter() - start)
print(min(times), int(dict(line.split(":") for line in open("/proc/self/status"))["VmHWM"].split()[0]) / 1e6)
"""


def write_files(folder: Path) -> None:
    ends = np.random.default_rng(0).integers(VERTICES, size=(EDGES, 2)).tolist()
    (folder / "nodes.csv").write_text(
        "id,type,label\n" + "".join(f"n{at},t{at % 5},Name {at}\n" for at in range(VERTICES))
    )
    (folder / "edges.csv").write_text("source,target\n" + "".join(f"n{source},n{target}\n" for source, target in ends))
    with (folder / "graph.graphml").open("w") as file:
        file.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><key id="t" for="node" attr.name="type"/>')
        file.write('<key id="r" for="edge" attr.name="relation"/><graph edgedefault="directed">\n')
        file.writelines(f'<node id="n{at}"><data key="t">t{at % 5}</data></node>\n' for at in range(VERTICES))
        file.writelines(f'<edge source="n{s}" target="n{t}"><data key="r">r{s % 3}</data></edge>\n' for s, t in ends)
        file.write("</graph></graphml>")


def cost(checkout: Path, path: Path, repeats: int) -> list[float]:
    """Seconds, and the peak in GB."""
    printed = subprocess.check_output([sys.executable, "-c", LOAD, path, str(repeats)], cwd=checkout)
    return [*map(float, printed.split())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a checkout of the release to compare with")
    release = parser.parse_args().release
    with tempfile.TemporaryDirectory() as name:
        write_files(folder := Path(name))

        def with_pyarrow() -> None:
            columns = [
                pyarrow.csv.read_csv(folder / "nodes.csv")["id"],
                *pyarrow.csv.read_csv(folder / "edges.csv").columns,
            ]
            pc.dictionary_encode(pa.chunked_array([chunk for column in columns for chunk in column.chunks]))

        theirs, ours = seconds(with_pyarrow, repeats=9), seconds(lambda: ifcs.load(name), repeats=9)
        print(f"pyarrow {theirs:.3f} s, ifcs.load {ours:.3f} s: {ours / theirs:.2f} times as long")
        for title, path, repeats in (("CSV", folder, 9), ("GraphML", folder / "graph.graphml", 1)) if release else ():
            # In turns, and the best of each, since the machine's speed drifts.
            runs = [[cost(each, path, repeats) for each in (release, Path.cwd())] for _ in range(min(repeats + 1, 5))]
            (then, then_peak), (now, peak) = map(min, zip(*runs, strict=True))
            print(f"{title}: {now:.2f} s, ×{now / then:.2f} of the release's; {peak:.2f} GB, ×{peak / then_peak:.2f}")


if __name__ == "__main__":
    main()
