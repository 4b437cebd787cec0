"""From an unfair giant to a finding."""

import csv
import re

from playwright.sync_api import expect

from tests.browser.gestures import button, download, enter, headline, motif_text, settle, tab


def picture(page):
    return page.get_by_role("group", name=re.compile("^Community of"))


def test_a_vertex_is_found_drawn_and_given_a_fair_group_that_a_link_repeats(visit, server):
    page = visit(server + "/?graph=baseball")
    button(page, "Find a vertex").click()
    enter(page, page.get_by_label("Name or id"), "Barry Bonds")
    button(page, "Open its community").click()
    expect(headline(page)).to_contain_text("and 148 more")
    expect(picture(page)).to_have_attribute("aria-label", re.compile("Barry Bonds"))
    settle(page)
    button(page, "Find a vertex").click()
    button(page, "Find a fair group around it").click()
    enter(page, page.get_by_role("spinbutton", name="Maximum size"), "12")
    expect(headline(page)).to_contain_text(re.compile("Largest group found.*12 players with Gini"))
    expect(headline(page)).to_contain_text("A larger group may exist")
    tab(page, "Export")
    with download(page, "Groups (CSV)").path().open(newline="", encoding="utf-8-sig") as saved:
        labels = [row["label"] for row in csv.DictReader(saved)]
    assert (len(labels), "Barry Bonds" in labels) == (12, True)
    expect(headline(visit(page.url))).to_have_text(headline(page).text_content())

    enter(page, page.get_by_role("textbox", name="Around"), "Ken Griffey")
    expect(page.get_by_role("combobox", name="Did you mean")).to_be_visible()
    page.get_by_role("radio", name="Fairest").click()
    expect(headline(page)).to_contain_text("558 communities")


def test_next_moves_the_ranking_on_and_a_layer_opens(visit, server):
    page = visit(server + "/?graph=baseball")
    for row in ("3", "4"):  # the heading is the first
        settle(page)
        button(page, "Next ›").click()
        expect(page.locator("[role=row][aria-selected=true]")).to_have_attribute("aria-rowindex", row)
    tab(page, "Sizes and layers")
    part = page.locator(".barlayer .point").filter(has_text="41 ·")
    part.scroll_into_view_if_needed()
    settle(page)
    part.click(force=True)
    expect(page.get_by_role("spinbutton", name="Minimum level")).to_have_value("3")
    expect(headline(page)).to_contain_text(re.compile("and 38 more.*University of Miami"))


def test_a_found_motif_opens_its_community(visit, server):
    page = visit(server + "/?graph=southern-women&motif=(a:woman)-->(:event)<--(:woman)-->(:event)<--(a)")
    button(page, "Find motifs").click()
    expect(page.get_by_text("all that could give a finding")).to_be_visible()
    page.mouse.move(200, 600)
    page.mouse.wheel(0, 500)
    expect(headline(page).get_by_role("heading")).not_to_be_in_viewport()
    page.get_by_role("button", name=re.compile(r"\d+ women, Gini")).first.click()
    expect(motif_text(page)).not_to_have_value(re.compile(r"<--\(a\)$"))
    expect(headline(page)).to_contain_text("women")
    expect(headline(page)).to_be_in_viewport(ratio=1)
