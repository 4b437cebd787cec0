"""What a user waits for besides the search, in this checkout and in a release. The two take turns."""

import argparse
import compileall
import os
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser

from benchmarks.browsing import chromium, new_page, until
from benchmarks.common import in_turns
from tests.support.harness import exploring

Timer = Callable[[Path], float]  # of a checkout

MOST_SECONDS = 100
TEAMMATES = "-m ifcs {} baseball --motif '(a:player)-->(:team)<--(b:player)' "
TEAM = TEAMMATES.format("groups") + "--cohesion 1 --workload '(a:player)-[s]->(:team) RETURN a, sum(s.games)' "
AROUND_JETER = TEAM + "--include 'Derek Jeter' --max-gini 0.1 --max-size 10"
LINE_UP = TEAM + (
    """--only "(t:team) WHERE t.label ENDS WITH 'Yankees' AND 1996 <= t.year <= 2000" --max-size 9 --top 1"""
    """ --prefer fair --min-workload 100 --at-least 2 "a.position = 'P'" --at-least 1 "a.position = 'C'" """
)
SIX_AUTHORS = (
    "-m ifcs groups {} --motif '(a:author)-->(:commit)-->(:file)<--(:commit)<--(b:author)' --cohesion 1"
    " --workload '(a:author)-->(c:commit) RETURN a, count(c)' --min-workload 10 --max-size 6 --top 1"
)
ONE_HUB = """-c '
import ifcs
people = [f"p{{at}}" for at in range({})]
graph = ifcs.Graph.from_edges(dict.fromkeys(people, "person") | {{"h": "hub"}}, [(each, "h") for each in people])
try:
    ifcs.walkthrough(graph, "(a:person)-->(:hub)<--(b:person)").sentences
except ifcs.InputError as refusal:
    print("Refused:", refusal)'"""
ONE_KERNEL = """import numba

@numba.njit(cache=True)
def successor(number):
    return number + 1

successor(1)
"""


def command(arguments: str, checkout: Path, is_cold: bool = False) -> float:
    """Run Python in a checkout. A command that it lacks gives NaN, and one that takes too long gives infinity."""
    with TemporaryDirectory() as empty:
        environment = os.environ | ({"NUMBA_CACHE_DIR": empty} if is_cold else {})
        words, start = [sys.executable, *shlex.split(arguments)], time.perf_counter()
        try:
            ran = subprocess.run(words, cwd=checkout, env=environment, capture_output=True, timeout=MOST_SECONDS)
        except subprocess.TimeoutExpired:
            return float("inf")
        if ran.stdout.startswith(b"Refused"):
            print(f"  {checkout.name}: {ran.stdout.decode().strip()}")
        return float("nan") if ran.returncode else time.perf_counter() - start


def bare_numba(script: Path, checkout: Path) -> float:
    """Start numba and load one kernel, which no command that needs a kernel can beat. The first turn compiles it."""
    if not script.exists():
        script.write_text(ONE_KERNEL)
    return command(shlex.quote(str(script)), checkout)


def teams_page(browser: Browser, visitors_before: int, checkout: Path) -> float:
    """Until a new browser has the first team, on a new server."""
    with exploring(checkout) as address:
        for _ in range(visitors_before + 1):
            with new_page(browser) as page:
                wait = until(page, partial(page.goto, f"{address}/teams", wait_until="commit"), ".ifcs-load")
            time.sleep(3)
    return wait


def rows(browser: Browser, repository: Path | None, scratch: Path) -> Iterator[tuple[str, Timer]]:
    yield "A search of Southern Women", partial(command, "-m ifcs search southern-women --motif (a:woman)-->(:event)")
    yield "A search of baseball's teammates", partial(command, TEAMMATES.format("search"))
    for title, arguments in (("The README's team", LINE_UP), ("A team around Derek Jeter", AROUND_JETER)):
        yield f"{title}, with nothing compiled", partial(command, arguments, is_cold=True)
        yield f"{title}, warm", partial(command, arguments)
    yield "numba alone, with a kernel of one line", partial(bare_numba, scratch / "one_kernel.py")
    yield "All kernels", partial(command, "-c 'import ifcs; ifcs.prepare()'", is_cold=True)
    yield "The Teams page, for its first visitor", partial(teams_page, browser, 0)
    yield "The Teams page, for the next", partial(teams_page, browser, 1)
    if repository:
        yield "A team of six in the repository", partial(command, SIX_AUTHORS.format(shlex.quote(str(repository))))
    for people in (1000, 4000):
        yield f"A walkthrough of {people:,} people on one hub", partial(command, ONE_HUB.format(people))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a checkout of the release to compare with")
    parser.add_argument("--repository", type=lambda text: Path(text).resolve(), help="a git repository, as Flask's")
    parser.add_argument("--only", default="", help="rows whose title has this")
    arguments = parser.parse_args()
    checkouts = [*filter(None, (arguments.release, Path.cwd()))]
    for checkout in checkouts:
        compileall.compile_dir(checkout / "ifcs", quiet=1)  # as installing does
        command("-c 'import ifcs; ifcs.prepare()'", checkout)
    print(" " * 52, *(f"{each.name:>9.9}" for each in checkouts))
    with chromium() as browser, TemporaryDirectory() as scratch:
        for title, timer in rows(browser, arguments.repository, Path(scratch)):
            if arguments.only in title:
                waits = in_turns(*(partial(timer, each) for each in checkouts), rounds=5, most_seconds=20)
                print(f"{title:52}", *(f"{each:7.1f} s" for each in waits), f" ×{waits[-1] / waits[0]:.2f}", flush=True)


if __name__ == "__main__":
    main()
