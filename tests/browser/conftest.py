import os
import warnings
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.traffic import watch_traffic
from tests.support.harness import exploring, launch_browser

# A ceiling, which only a failing test reaches. On a slow machine the first search waits long for the compiler.
PATIENCE = 1000 * int(os.environ.get("IFCS_PATIENCE", 180))
expect.set_options(timeout=PATIENCE)
# Without a graphics card, Streamlit's pulsing placeholders take nearly half of the time that a page needs to load.
WINDOW = {"viewport": {"width": 1280, "height": 720}, "reduced_motion": "reduce"}


def pytest_itemcollected(item):
    """A click can land while the page is still shifting, so a journey gets a second try. The summary lists each."""
    item.add_marker(pytest.mark.flaky(reruns=1))


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        found = launch_browser(playwright)
        if found is None:
            problem = "NO BROWSER TEST RAN: install Chrome or Chromium, or name one in IFCS_BROWSER"
            if os.environ.get("IFCS_REQUIRE_BROWSER"):
                pytest.fail(problem)
            warnings.warn(problem, stacklevel=1)
            pytest.skip(problem)
        yield found


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with exploring(tmp_path_factory.mktemp("work")) as address:
        yield address


@pytest.fixture
def visit(browser):
    """Open an address as a new visitor. A script error, or a request that leaves this machine, fails the test."""
    contexts, faults = [], []

    def is_outside(url):
        parts = urlsplit(url)
        return parts.scheme not in ("file", "data", "blob") and parts.hostname != "localhost"

    def refuse(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    def open_page(address, **settings):
        contexts.append(browser.new_context(**WINDOW | settings))
        contexts[-1].route(is_outside, refuse)
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        watch_traffic(page)
        page.on("request", lambda request: is_outside(request.url) and faults.append(f"request to {request.url}"))
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda line: "BidiComponent Error" in line.text and faults.append(line.text))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        faults += [text for page in context.pages for text in page.get_by_test_id("stException").all_inner_texts()]
        context.close()
    assert faults == []
