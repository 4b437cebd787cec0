"""A browser, how long it takes to show something, and Python's time to set beside it."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from tests.support.harness import launch_browser

# Asked every 10 ms within the page. Playwright's own waits grow to half a second between looks.
HAS = """(selector) => {
  const hosts = [...document.querySelectorAll(".stBidiComponent *")];
  const roots = [document, ...hosts.map((host) => host.shadowRoot)];
  return roots.some((root) => root?.querySelector(selector));
}"""
SEARCH = """
import sys, ifcs
if sys.argv[2] == "auto":
    from ifcs import engine
    from ifcs.model.control import Control
    engine.prepare_searches(Control())
print(ifcs.search(ifcs.load("baseball"), sys.argv[1], algorithm=sys.argv[2]).stats.seconds)
"""


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        if browser is None:
            raise SystemExit("This needs Chrome or Chromium.")
        yield browser


@contextmanager
def new_page(browser: Browser) -> Iterator[Page]:
    """Open it before the server: a new window keeps the browser busy for most of a second."""
    with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
        page.set_default_timeout(180_000)
        yield page


def until(page: Page, action: Callable[[], object], selector: str) -> float:
    start = time.perf_counter()
    action()
    page.wait_for_function(HAS, arg=selector, polling=10)
    return time.perf_counter() - start


def from_python(motif: str, algorithm: str, checkout: Path | None = None) -> float:
    """A search's own time on baseball, as the first of a new process."""
    return float(subprocess.check_output([sys.executable, "-c", SEARCH, motif, algorithm], cwd=checkout))
