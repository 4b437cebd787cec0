"""A browser for the benchmarks, and how long it takes to show something."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Page, sync_playwright

from tests.browser.harness import launch_browser

# Asked every 10 ms within the page. Playwright's own waits grow to half a second between looks.
HAS = """(selector) => {
  const hosts = [...document.querySelectorAll(".stBidiComponent *, .ifcs-opening div")];
  const roots = [document, ...hosts.map((host) => host.shadowRoot)];
  return roots.some((root) => root?.querySelector(selector));
}"""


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
