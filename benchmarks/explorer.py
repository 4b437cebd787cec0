"""What a visitor waits for, in Chromium on a new server, beside a release and beside the search from Python."""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from ifcs.formats.samples import samples
from tests.browser.harness import exploring, launch_browser

ROUNDS = 5  # one wait can take twice as long as the next, so the checkouts take turns
PRESETS = ("Shared school", "Old school ties", "Shared award", "Decorated teammates", "College trios")
# Asked every 10 ms within the page. Playwright's own waits grow to half a second between looks.
HAS = """(selector) => {
  const roots = [document, ...[...document.querySelectorAll(".stBidiComponent *")].map((host) => host.shadowRoot)];
  return roots.some((root) => root?.querySelector(selector));
}"""
HAS_EVERY_CHART = """() => document.querySelector('[data-test-script-state="notRunning"]')
  && document.querySelector(".stDataFrame canvas") && !document.querySelector(".stSkeleton")
  && [...document.querySelectorAll(".stPlotlyChart")].every((chart) => chart.querySelector(".main-svg"))"""
CLICK_UNTIL_NEW_HEADLINE = """async (card) => {
  const text = () => document.querySelector(".ifcs-headline")?.textContent;
  const [before, start] = [text(), performance.now()];
  card.click();
  while (!text() || text() === before) await new Promise((next) => setTimeout(next, 5));
  return (performance.now() - start) / 1000;
}"""

SEARCH = """
import sys, ifcs
print(ifcs.search(ifcs.load("baseball"), sys.argv[1], algorithm="fva-l").stats.seconds)
"""


def waits(browser: Browser, checkout: Path) -> dict[str, float]:
    found = {}
    with exploring(checkout) as address:
        page: Page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.set_default_timeout(180_000)

        def since(action: Callable[[], object], selector: str) -> float:
            start = time.perf_counter()
            action()
            page.wait_for_function(HAS, arg=selector, polling=10)
            return time.perf_counter() - start

        opened = time.perf_counter()
        found["the first answer"] = since(lambda: page.goto(address), ".ifcs-headline")
        since(lambda: None, ".viewer canvas")
        found["its picture"] = time.perf_counter() - opened
        page.wait_for_function(HAS_EVERY_CHART, polling=10)
        found["all its charts"] = time.perf_counter() - opened
        since(lambda: page.goto(f"{address}/?graph=baseball"), ".ifcs-headline")
        clicks = []
        for title in PRESETS * 2:
            page.wait_for_timeout(1500)
            card = page.get_by_role("button", name=title).filter(has_text="Wh").first
            clicks.append(card.evaluate(CLICK_UNTIL_NEW_HEADLINE))
        found["a preset's answer"] = median(clicks)
        found["the funnel"] = since(lambda: page.goto(f"{address}/steps?graph=baseball"), ".ifcs-figures")
        found["its search alone"] = float(page.locator(".ifcs-figures b").last.inner_text())
        page.get_by_label("Name or id").fill("Barry Bonds")
        page.get_by_label("Name or id").press("Enter")
        page.get_by_role("button", name="Follow this vertex").wait_for()
        found["following"] = since(page.get_by_role("button", name="Follow this vertex").click, ".sentence")
        page.close()
    return found | {"that from Python": from_python(checkout)}


def from_python(checkout: Path) -> float:
    """The same search, and like the server's it is the first of its process by the paper's algorithm."""
    motif = str(samples()["baseball"].motif)
    return float(subprocess.check_output([sys.executable, "-c", SEARCH, motif], cwd=checkout))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a checkout of the release to compare with")
    checkouts = [*filter(None, (parser.parse_args().release, Path.cwd()))]
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        if browser is None:
            raise SystemExit("This needs Chrome or Chromium.")
        rounds = [[waits(browser, checkout) for checkout in checkouts] for _ in range(ROUNDS)]
    by_checkout = list(zip(*rounds, strict=True))
    for name in rounds[0][0]:
        print(f"{name:20}", *(f"{median(each[name] for each in runs):6.2f} s" for runs in by_checkout))


if __name__ == "__main__":
    main()
