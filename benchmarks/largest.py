"""The paper's largest scale: load a generated graph from disk, and answer motifs of five vertices.

It writes 1.3 GB to a temporary folder, in a process of its own so that the peak memory is the product's.
"""

import argparse
import multiprocessing
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

VERTICES, EDGES, TYPES = 1_569_960, 264_339_468, 107
MOTIFS = (
    "(a:0)-->(:1)<--(:0)-->(:2)<--(:0)",
    "(a:0)-->(:0)-->(:1)-->(:0)-->(:2)",
    "(a:1)-->(:0), (a)-->(:0), (a)<--(:1)-->(:3)",
    "(a:0)-->(b:1)<--(:0)-->(:2)<--(a), (b)-->(:3)",
    "(a:0)-->(:0)-->(:0)-->(:0)-->(:0)",
    "(a:20)-->(:50)<--(:20)-->(:100)<--(:20)",
)
# Run in the folder of a checkout, which Python then imports from.
RUN = """
import resource, sys, time
import ifcs, ifcs.engine
ifcs.prepare()

start, total = time.perf_counter(), 0
graph = ifcs.load(sys.argv[1])
print(f"{graph} loaded in {time.perf_counter() - start:.1f} s", flush=True)
for motif in sys.argv[2:]:
    result = ifcs.search(graph, motif)
    instances = sum(sum(each.levels.values()) for each in result.communities)
    total += result.stats.seconds
    print(f"{motif:48} {result.stats.seconds:6.1f} s, {instances:.1e} instances", flush=True)
print(f"{total:.1f} s in all, peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.1f} GB")
"""


def generate(folder: Path) -> None:
    """Type sizes fall off as 1 / rank, and both degrees have a power-law tail."""
    rng = np.random.default_rng(0)
    shares = 1 / np.arange(1, TYPES + 1)
    np.save(folder / "node_types.npy", rng.choice(TYPES, VERTICES, p=shares / shares.sum()).astype(np.int32))
    weights = rng.permutation(np.arange(1, VERTICES + 1) ** -0.5)
    # A few more than are wanted, since some come out twice.
    offsets = np.concatenate([[0], np.cumsum(rng.multinomial(int(EDGES * 1.001), weights / weights.sum()))])
    heads = np.empty(offsets[-1], dtype=np.int32)
    for part in np.array_split(heads, 64):
        part[:] = VERTICES * rng.random(len(part)) ** 2
    ones = np.ones(len(heads), dtype=np.int8)
    np.savez(folder / "adjM.npz", format="csr", shape=[VERTICES] * 2, indptr=offsets, indices=heads, data=ones)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a checkout of the release to compare with")
    checkouts = [*filter(None, (parser.parse_args().release, Path.cwd()))]
    with tempfile.TemporaryDirectory() as folder:
        maker = multiprocessing.Process(target=generate, args=[Path(folder)])
        maker.start()
        maker.join()
        for checkout in checkouts:
            print(checkout.resolve().name, flush=True)
            subprocess.run([sys.executable, "-c", RUN, folder, *MOTIFS], cwd=checkout, check=True)


if __name__ == "__main__":
    main()
