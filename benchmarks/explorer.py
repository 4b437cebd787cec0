"""What a visitor waits for, in Chromium on a new server, beside a release and beside the search from Python."""

import argparse
import shutil
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Locator, Page

from benchmarks.browsing import HAS, chromium, from_python, new_page, until
from ifcs.formats.samples import samples
from tests.support.harness import exploring, free_port, serving

ROUNDS = 5  # one wait can take twice as long as the next, so the checkouts take turns
PRESETS = ("Shared school", "Old school ties", "Shared award", "Decorated teammates", "College trios")
HAS_CONTROLS = f"() => ({HAS})('.editor') && document.querySelector('.stSelectbox')"
RANKING = ".ranking [role=gridcell]"
HAS_EVERY_CHART = f"""() => document.querySelector('[data-test-script-state="notRunning"]')
  && ({HAS})("{RANKING}") && !document.querySelector(".stSkeleton")
  && [...document.querySelectorAll(".stPlotlyChart")].every((chart) => chart.querySelector(".main-svg"))"""
FUNNEL = ".ifcs-funnel"
FIRST_ANSWER = {"the first answer": f"() => ({HAS})('.ifcs-headline')"}
FIRST_SIGHTS = FIRST_ANSWER | {
    "its picture": f"() => ({HAS})('.viewer canvas')",
    "its controls": HAS_CONTROLS,
    "all its charts": HAS_EVERY_CHART,
}
CLICK_UNTIL_NEW_HEADLINE = """async (card) => {
  const text = () => document.querySelector(".ifcs-headline")?.textContent;
  const [before, start] = [text(), performance.now()];
  card.click();
  while (!text() || text() === before) await new Promise((next) => setTimeout(next, 5));
  return (performance.now() - start) / 1000;
}"""

BARE_PAGE = """
import time, streamlit as st
st.html(f'<p class="ifcs-headline">{time.time()}</p>')
st.button("Next")
"""


def first_page(page: Page, address: str, sights: Mapping[str, str] = FIRST_SIGHTS) -> dict[str, float]:
    """Each sight counts at the first frame that has it."""
    opened, found = time.perf_counter(), {}
    page.goto(address, wait_until="commit")
    for name, is_there in sights.items():
        page.wait_for_function(is_there, polling="raf")
        found[name] = time.perf_counter() - opened
    return found


def click_time(page: Page, cards: Sequence[Locator]) -> float:
    clicks = []
    for card in cards:
        page.wait_for_timeout(1500)
        clicks.append(card.evaluate(CLICK_UNTIL_NEW_HEADLINE))
    return float(median(clicks))


def after_installing(browser: Browser, checkout: Path) -> dict[str, float]:
    """No kernel has been compiled yet."""
    with (
        TemporaryDirectory() as cache,
        new_page(browser) as page,
        exploring(checkout, NUMBA_CACHE_DIR=cache) as address,
    ):
        return {f"{name}, after installing": wait for name, wait in first_page(page, address).items()}


def streamlit_alone(browser: Browser) -> dict[str, float]:
    """What no page can beat."""
    port = free_port()
    with TemporaryDirectory() as folder:
        Path(folder, "app.py").write_text(BARE_PAGE, encoding="utf-8")
        shutil.copytree(".streamlit", Path(folder, ".streamlit"))
        command = [
            sys.executable,
            "-m",
            "streamlit",
            "run",
            "app.py",
            f"--server.port={port}",
            "--server.headless=true",
        ]
        with new_page(browser) as page, serving(command, port, Path(folder)) as address:
            return {
                **first_page(page, address, FIRST_ANSWER),
                "a preset's answer": click_time(page, [page.get_by_role("button", name="Next")] * len(PRESETS)),
            }


def waits(browser: Browser, checkout: Path) -> dict[str, float]:
    found = after_installing(browser, checkout)
    with new_page(browser) as page, exploring(checkout) as address:
        found |= first_page(page, address)
        until(page, lambda: page.goto(f"{address}/?graph=baseball"), ".ifcs-headline")
        cards = [page.get_by_role("button", name=title).filter(has_text="Wh").first for title in PRESETS]
        found["a preset's answer"] = click_time(page, cards)
        found["the same preset again"] = click_time(page, cards)
        found["the funnel"] = until(page, lambda: page.goto(f"{address}/steps?graph=baseball"), FUNNEL)
        page.get_by_label("Name or id").fill("Barry Bonds")
        page.get_by_label("Name or id").press("Enter")
        page.get_by_role("button", name="Follow this vertex").wait_for()
        found["following"] = until(page, page.get_by_role("button", name="Follow this vertex").click, ".sentence")
    return found | {"its search from Python": from_python(str(samples()["baseball"].motif), "fva-l", checkout)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a checkout of the release to compare with")
    checkouts = [*filter(None, (parser.parse_args().release, Path.cwd()))]
    with chromium() as browser:
        rounds = [[*(waits(browser, each) for each in checkouts), streamlit_alone(browser)] for _ in range(ROUNDS)]
    columns = list(zip(*rounds, strict=True))
    print(" " * 36, *(f"{title:>9.9}" for title in (*(each.resolve().name for each in checkouts), "bare page")))
    for name in rounds[0][0]:
        print(f"{name:36}", *(f"{median(each[name] for each in runs):7.3f} s" for runs in columns if name in runs[0]))


if __name__ == "__main__":
    main()
