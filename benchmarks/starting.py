"""`ifcs search` from the shell: the first time, with the compiler's cache empty, and after that."""

import argparse
import os
import subprocess
import sys
import tempfile

from benchmarks.common import seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph")
    parser.add_argument("motif")
    arguments = parser.parse_args()
    command = [sys.executable, "-m", "ifcs", "search", arguments.graph, "--motif", arguments.motif]
    with tempfile.TemporaryDirectory() as cache:

        def run() -> None:
            subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True, capture_output=True)

        print(f"first {seconds(run):.1f} s, later {seconds(run, repeats=5):.1f} s")


if __name__ == "__main__":
    main()
