"""Loading a million edges from CSV, beside pyarrow reading the same files and encoding their ids."""

import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

import ifcs
from benchmarks.common import seconds

VERTICES, EDGES = 200_000, 1_000_000


def main() -> None:
    ends = np.random.default_rng(0).integers(VERTICES, size=(EDGES, 2)).tolist()
    with tempfile.TemporaryDirectory() as name:
        nodes, edges = Path(name, "nodes.csv"), Path(name, "edges.csv")
        nodes.write_text("id,type,label\n" + "".join(f"n{at},type{at % 5},Name {at}\n" for at in range(VERTICES)))
        edges.write_text("source,target\n" + "".join(f"n{source},n{target}\n" for source, target in ends))

        def with_pyarrow() -> None:
            columns = [pyarrow.csv.read_csv(nodes)["id"], *pyarrow.csv.read_csv(edges).columns]
            pc.dictionary_encode(pa.chunked_array([chunk for column in columns for chunk in column.chunks]))

        theirs, ours = seconds(with_pyarrow, repeats=9), seconds(lambda: ifcs.load(name), repeats=9)
    print(f"pyarrow {theirs:.3f} s, ifcs.load {ours:.3f} s: {ours / theirs:.2f} times as long")


if __name__ == "__main__":
    main()
