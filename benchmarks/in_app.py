"""A search's own time in the explorer, with a browser on the same machine, beside the same search from Python."""

import argparse
from collections.abc import Callable, Sequence
from math import sqrt
from pathlib import Path
from statistics import mean, stdev

from playwright.sync_api import Page

from benchmarks.waiting import chromium, from_python, new_page, until
from ifcs.formats.samples import samples
from tests.browser.harness import exploring

TURNS = 40  # one search can take twice as long as the next
QUIET_MILLISECONDS = 1500
FUNNEL = ".ifcs-funnel"
PATH_OF_NINE = "(a{}:player)" + "-->(:team)<--(:player)" * 4


def seconds_shown(page: Page, action: Callable[[], object]) -> float:
    action()
    page.wait_for_timeout(QUIET_MILLISECONDS)  # watching for the funnel would slow the search
    page.locator(FUNNEL).wait_for()
    return sum(float(text.removesuffix(" s")) for text in page.locator(f"{FUNNEL} td:last-child").all_inner_texts())


def one_turn(page: Page, address: str, turn: int) -> dict[str, tuple[float, float]]:
    def arrive() -> None:
        until(page, lambda: page.goto(f"{address}/?graph=baseball"), ".ifcs-headline")
        page.wait_for_timeout(QUIET_MILLISECONDS)

    def beside_python(in_app: float, motif: str, algorithm: str) -> tuple[float, float]:
        page.wait_for_timeout(QUIET_MILLISECONDS)  # or the browser would slow Python too
        return in_app, from_python(motif, algorithm)

    arrive()
    preset, button = str(samples()["baseball"].motif), page.get_by_role("button", name="Step through")
    by_button = beside_python(seconds_shown(page, button.click), preset, "fva-l")
    by_link = beside_python(seconds_shown(page, lambda: page.goto(f"{address}/steps?graph=baseball")), preset, "fva-l")

    arrive()
    path, field = PATH_OF_NINE.format(turn), page.get_by_label("Motif text")  # a new name, or the answer is remembered
    field.fill(path)
    before = page.locator(".ifcs-headline h2").inner_text()
    field.press("Control+Enter")
    page.locator(".ifcs-headline h2", has_not_text=before).wait_for()
    page.get_by_role("tab", name="Measures").click()
    by_engine = seconds_shown(page, page.get_by_role("radio", name="Work").click)
    page.get_by_role("button", name="Old school ties").click()  # or what binds the path would still be sought
    return {
        "FVA-L, by the button Step through": by_button,
        "FVA-L, by a link to Step through": by_link,
        "the engine, a path of nine": beside_python(by_engine, path, "auto"),
    }


def summary(pairs: Sequence[tuple[float, float]]) -> str:
    in_app, in_python = map(mean, zip(*pairs, strict=True))
    ratio = in_app / in_python
    standard_error = stdev(app - ratio * python for app, python in pairs) / sqrt(len(pairs)) / in_python
    return f"{in_app:7.2f} s {in_python:7.2f} s {ratio:6.2f} ± {standard_error:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--turns", type=int, default=TURNS)
    count = parser.parse_args().turns
    if count < 2:
        parser.error("a standard error needs at least 2 turns")
    with chromium() as browser, new_page(browser) as page, exploring(Path.cwd()) as address:
        _, *turns = (one_turn(page, address, turn) for turn in range(count + 1))  # the first loads the kernels
    print(f"{'':36} {'the app':>9} {'Python':>9} {'ratio':>6}")
    for name in turns[0]:
        print(f"{name:36} {summary([each[name] for each in turns])}")


if __name__ == "__main__":
    main()
