"""Loading awkward files; a million edges from CSV, beside pyarrow; and CSV and GraphML beside a release."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import xlsxwriter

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
    start = time.process_time()
    ifcs.load(sys.argv[1])
    times.append(time.process_time() - start)
print(min(times), int(dict(line.split(":") for line in open("/proc/self/status"))["VmHWM"].split()[0]) / 1e6)
"""


AWKWARD = """
import json, sys, time
import ifcs
try:
    outcome = ifcs.load(sys.argv[1], **json.loads(sys.argv[2]))
except ifcs.InputError as error:
    outcome = error
peak = int(dict(line.split(":") for line in open("/proc/self/status"))["VmHWM"].split()[0]) / 1e6
print(f"{time.process_time():.1f} s of CPU, {peak:.2f} GB: {outcome}")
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


def write_awkward_files(folder: Path) -> dict[str, tuple[str, dict[str, object]]]:
    """Small or sparse files that a careless reader would blow up. Gives each one's path and options, by title."""
    with xlsxwriter.Workbook(folder / "stray.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([("source", "target"), ("a", "b"), ("b", "c")]):
            sheet.write_row(at, 0, row)
        sheet.write("AW900000", "stray")
    names = ", ".join(f"Given{at} Family{at}" for at in range(7000))
    (folder / "listed.csv").write_text(f'title,authors\nBig,"{names}"\nSmall,"Given1 Family1, Given2 Family2"\n')
    (folder / "types").mkdir()
    for kind in range(200):
        header = ",".join(["id", *(f"a{kind}x{at}" for at in range(10))])
        rows = (",".join([f"t{kind}v{row}", *(str(row * at) for at in range(10))]) for row in range(500))
        (folder / "types" / f"kind{kind}x.csv").write_text("\n".join([header, *rows]))
    ties = (f"t{at % 200}v{at // 200},t{(at + 1) % 200}v{at // 200}" for at in range(100_000))
    (folder / "types" / "ties.csv").write_text("\n".join(["source,target", *ties]))
    return {
        "A stray cell at AW900000": ("stray.xlsx", {}),
        "A cell of 7,000 names": ("listed.csv", {"records": ["title", "authors"]}),
        "200 types of 500 vertices, with ten attributes each": ("types", {}),
    }


def cost(checkout: Path, path: Path, repeats: int) -> list[float]:
    """Seconds of CPU, and the peak in GB."""
    printed = subprocess.check_output([sys.executable, "-c", LOAD, path, str(repeats)], cwd=checkout)
    return [*map(float, printed.split())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a checkout of the release to compare with")
    release = parser.parse_args().release
    with tempfile.TemporaryDirectory() as name:
        for title, (file, options) in write_awkward_files(Path(name)).items():
            command = [sys.executable, "-c", AWKWARD, f"{name}/{file}", json.dumps(options)]
            print(f"{title}: {subprocess.check_output(command, text=True)}", end="")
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
