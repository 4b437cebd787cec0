"""`ifcs search` from the shell: on a small sample beside bare imports, and on baseball with an empty cache."""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.common import in_turns, seconds

SMALL = ("southern-women", "--motif", "(a:woman)-->(:event)<--(:woman)")
LARGE = {
    "its first preset": ("baseball", "--motif", "(a:player)-->(:school)<--(b:player)-->(:team)<--(a)"),
    "teammates": ("baseball", "--motif", "(a:player)-->(:team)<--(:player)"),
    "a longer path": ("baseball", "--motif", "(a:player)-->(:team)<--(:player)-->(:team)<--(:player)"),
}


def timed(checkout: Path, cache: str | None, *arguments: str) -> float:
    """With no `cache`, an empty one."""
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache or empty}
        command = [sys.executable, *arguments]
        return seconds(lambda: subprocess.run(command, cwd=checkout, env=environment, check=True, capture_output=True))


def small_start(checkout: Path) -> str:
    with tempfile.TemporaryDirectory() as cache:
        search = ("-m", "ifcs", "search", *SMALL)
        timed(checkout, cache, *search)
        first, later, imports = in_turns(
            partial(timed, checkout, None, *search),
            partial(timed, checkout, cache, *search),
            partial(timed, checkout, cache, "-c", "import numpy, pyarrow.csv"),
            rounds=15,
            most_seconds=30,
        )
    return f"first ×{first / imports:.1f} and later ×{later / imports:.1f} of {imports:.2f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a checkout of the release to compare with")
    for checkout in filter(None, (parser.parse_args().release, Path.cwd())):
        compileall.compile_dir(checkout / "ifcs", quiet=1)  # as installing does
        print(f"{checkout.name}: small, {small_start(checkout)}")
        for title, arguments in LARGE.items():
            with tempfile.TemporaryDirectory() as cache:
                first, later = (timed(checkout, cache, "-m", "ifcs", "search", *arguments) for _ in range(2))
            print(f"{checkout.name}: baseball, {title}: first {first:.1f} s, later {later:.1f} s", flush=True)


if __name__ == "__main__":
    main()
