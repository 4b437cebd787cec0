"""Nothing is lost by a reload, a sleep, or Back."""

import re
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.gestures import RUNNING_MOTIF, button, enter, go_to, headline, motif_text, settle, tab, upload
from tests.conftest import ROOT
from tests.support.harness import exploring, free_port, serving
from tests.support.mirror import mirror

MOTIF = "(a:person)-->(c:club)<--(b:person)"


@pytest.fixture
def clubs(tmp_path):
    (tmp_path / "clubs.csv").write_text("Source,Target\nAnn,chess\nBob,chess\nCy,go\nDee,go\nEve,go\n")
    return tmp_path / "clubs.csv"


def preview(page, path):
    settle(page)
    page.locator("input[type=file]").set_input_files(path)
    expect(headline(page)).to_contain_text("7 vertices of 1 type")
    settle(page)
    enter(page, page.get_by_role("combobox", name="Type of Source"), "person")
    enter(page, page.get_by_role("combobox", name="Type of Target"), "club")
    settle(page)


def use(page):
    settle(page)
    button(page, "Use this graph").click()
    expect(motif_text(page)).to_be_visible()


def ask(page):
    enter(page, motif_text(page), MOTIF)
    enter(page, page.get_by_role("spinbutton", name="Minimum size"), "3")
    expect(page).to_have_url(re.compile("min_size=3"))


def has_the_answer(page):
    expect(headline(page)).to_contain_text("Cy, Dee and Eve")
    expect(motif_text(page)).to_have_value(MOTIF)
    expect(page.get_by_role("spinbutton", name="Minimum size")).to_have_value("3")


def test_an_upload_survives_reloads_is_private_and_can_be_forgotten(visit, server, clubs):
    page = visit(server + "/data")
    preview(page, clubs)
    page.reload()
    expect(headline(page)).to_contain_text("7 vertices of 2 types")
    expect(page.get_by_role("combobox", name="Type of Target")).to_have_value("club")
    use(page)
    ask(page)
    page.reload()
    has_the_answer(page)
    page.goto(server)
    has_the_answer(page)
    expect(page).to_have_url(re.compile("min_size=3"))
    link = page.url

    other = visit(link)
    expect(other.get_by_text("The uploaded graph of this address is not here")).to_contain_text(MOTIF)
    settle(other)
    assert not re.search(r"\bEve\b|clubs", other.locator("body").inner_text())

    go_to(page, "Data")
    settle(page)
    button(page, "Forget").click()
    expect(headline(page)).to_contain_text("Running example")
    page.goto(link)
    expect(page.get_by_text("The uploaded graph of this address is not here")).to_be_visible()
    go_to(page, "Data")
    preview(page, clubs)
    use(page)
    has_the_answer(page)


def test_a_tab_that_wakes_without_its_session_goes_on(visit, browser, tmp_path, clubs):
    with exploring(tmp_path, STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0") as address:
        page = visit("about:blank")
        page.add_init_script(
            "window.WebSocket = class extends WebSocket { constructor(...all) { super(...all); window.line = this; } }"
        )
        page.goto(address + "/data")
        preview(page, clubs)
        use(page)
        ask(page)
        settle(page)
        with page.expect_websocket():
            page.evaluate("line.close()")
        tab(page, "Members")
        expect(page).to_have_url(re.compile("tab=members"))
        has_the_answer(page)


def test_what_is_open_is_in_the_address_and_survives_a_page_change(visit, server):
    page = visit(server + "/?graph=running-example")
    settle(page)
    button(page, "Next ›").click()
    expect(headline(page)).to_contain_text("Rank 2")
    tab(page, "Members")
    expect(page).to_have_url(re.compile(r"tab=members.*open=v\d"))
    other = visit(page.url + "&vertex=v1")
    go_to(page, "Data")
    go_to(page, "Search")
    for each in (page, other):
        expect(headline(each)).to_contain_text("Rank 2")
        expect(each.get_by_role("tab", name="Members")).to_have_attribute("aria-selected", "true")
    expect(other).to_have_url(re.compile("vertex=v1"))
    expect(button(other, "Instance 1 ›")).to_be_visible()


def test_back_and_forward_move_through_queries(visit, server):
    page, texts = visit(server), [RUNNING_MOTIF, "(a:author)-->(p:paper)", "(a:author)-->(p:paper)<--(b:author)"]
    for text in texts[1:]:
        enter(page, motif_text(page), text)
    tab(page, "Members")
    for move, text in ((page.go_back, texts[1]), (page.go_back, texts[0]), (page.go_forward, texts[1])):
        settle(page)
        move()
        expect(motif_text(page)).to_have_value(text)
    go_to(page, "Data")
    expect(button(page, "Forget")).to_be_visible()
    settle(page)
    page.go_back()
    expect(motif_text(page)).to_have_value(texts[1])


def test_the_pages_work_under_a_base_path(visit):
    port = free_port()
    flags = [f"--server.port={port}", "--server.headless=true", "--server.baseUrlPath=class/ifcs"]
    with serving([sys.executable, "-m", "streamlit", "run", "app.py", *flags], port, ROOT, "/class/ifcs") as address:
        settle(page := visit(address))
        button(page, "Step through").click()
        expect(page.locator(".sentence")).to_be_visible()
        expect(page).to_have_url(re.compile(f"^{address}/steps"))


def test_a_downloaded_graph_is_taken_into_use(visit, tmp_path):
    with mirror() as host, exploring(tmp_path, IFCS_MIRROR=f"{host}/good", no_proxy="127.0.0.1") as address:
        settle(page := visit(address + "/data"))
        page.get_by_role("button", name="Download the paper's IMDB").click()
        expect(headline(page)).to_contain_text("Preview")
        use(page)
        expect(page.get_by_role("combobox", name="Graph")).to_have_value("IMDB")


def test_a_file_after_a_reload_joins_the_earlier_ones_and_says_if_it_replaces_one(visit, server, tables):
    folder, page = tables("id,type\na,A\nb,B\nc,B\n", "source,target\na,b\n"), visit(server + "/data")
    upload(page, folder / "edges.csv")
    expect(headline(page)).to_contain_text("2 vertices of 1 type")
    page.reload()
    upload(page, folder / "nodes.csv")
    expect(headline(page)).to_contain_text("3 vertices of 2 types, 1 edge.")
    (folder / "edges.csv").write_text("source,target\na,b\na,c\n")
    upload(page, folder / "edges.csv")
    expect(headline(page)).to_contain_text("3 vertices of 2 types, 2 edges.")
    expect(page.get_by_text("The new edges.csv took the place of")).to_be_visible()
    settle(page)
    button(page, "Discard").first.click()
    expect(headline(page)).to_contain_text("3 vertices of 1 type")
