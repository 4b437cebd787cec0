"""The first answer, which a newcomer sees before Streamlit has started."""

import re
import sys

from playwright.sync_api import expect

from tests.browser.gestures import button, headline, settle
from tests.browser.harness import free_port, serving
from tests.conftest import ROOT

STREAMLIT_ITSELF = re.compile(r"/static/js/index\.[\w-]+\.js$")


def before_streamlit(visit, address, **settings):
    """The page, and a function that lets Streamlit start."""
    page, held = visit("about:blank", **settings), []
    page.route(STREAMLIT_ITSELF, lambda route: held.append(route), times=1)
    page.goto(address, wait_until="commit")
    expect(page.locator(".ifcs-opening canvas").first).to_be_visible()
    return page, lambda: held[0].continue_()


def answer(page):
    page.evaluate("document.fonts.ready")
    parts = (headline(page), page.locator(".viewer .canvas"), page.locator(".ifcs-caption").first)
    boxes = [round(side) for part in parts for side in part.bounding_box().values()]
    return boxes, [parts[0].inner_text(), parts[1].get_attribute("aria-label"), parts[2].inner_text()]


def test_the_page_takes_over_with_the_same_answer_in_the_same_place(visit, server):
    page, start = before_streamlit(visit, server)
    expect(button(page, "Learn the algorithm")).to_be_disabled()
    boxes, words = answer(page)
    assert "v8, v9 and v10" in words[0]
    start()
    expect(page.locator(".ifcs-opening")).to_have_count(0)
    settle(page)
    assert answer(page)[1] == words
    assert all(abs(one - other) <= 2 for one, other in zip(answer(page)[0], boxes, strict=True))
    expect(button(page, "Learn the algorithm")).to_be_enabled()


def test_it_takes_the_theme_that_was_chosen_over_the_systems(visit, server):
    page = visit(server, color_scheme="light")
    expect(page.locator(".editor")).to_be_visible()
    page.get_by_test_id("stMainMenu").click()
    page.get_by_role("menuitemradio", name="Dark").click()
    expect(page.locator(".editor")).to_have_attribute("data-theme", "dark")
    page, _ = before_streamlit(
        visit, server, color_scheme="light", storage_state=page.context.storage_state() | {"cookies": []}
    )
    expect(page.locator(".ifcs-opening .viewer")).to_have_attribute("data-theme", "dark")


def test_it_makes_way_when_the_server_cannot_be_reached(visit, server):
    page, start = before_streamlit(visit, server)
    page.route("**/_stcore/**", lambda route: route.abort())
    start()
    expect(page.locator(".ifcs-opening")).to_have_count(0)
    expect(headline(page)).to_have_count(0)


def test_only_a_newcomer_without_a_query_gets_it(visit, server):
    def has_opening(page, path):
        return "opening.js" in page.request.get(server + path).text()

    page = visit("about:blank")
    assert [has_opening(page, path) for path in ("/", "/?graph=baseball", "/lessons")] == [True, False, False]
    page.goto(server)
    expect(page.locator(".editor")).to_be_visible()
    assert not has_opening(page, "/")


def test_the_pages_work_under_a_base_path(visit):
    port = free_port()
    flags = [f"--server.port={port}", "--server.headless=true", "--server.baseUrlPath=class/ifcs"]
    with serving([sys.executable, "-m", "streamlit", "run", "app.py", *flags], port, ROOT, "/class/ifcs") as address:
        page, start = before_streamlit(visit, address)
        start()
        expect(page.locator(".editor")).to_be_visible()
        expect(visit(f"{address}/steps").locator(".sentence")).to_be_visible()
