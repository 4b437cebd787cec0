"""Asking a question with conditions in the editor."""

import re

from playwright.sync_api import expect

import ifcs
from tests.browser.gestures import button, centre, enter, motif_text, settle, vertex

TEAMMATES = "(u1:player)-->(u2:team)<--(u3:player)"


def conditions_of(page, name):
    page.mouse.click(*centre(vertex(page, name)))
    button(page, "Conditions").click()
    return page.get_by_role("dialog", name="Conditions")


def test_conditions_by_mouse_reopen_as_they_were_made(visit, server):
    page = visit(f"{server}/?graph=baseball&motif={TEAMMATES} WHERE u2.year >= 2010 AND u3.bats = 'L'")
    settle(page)
    panel = conditions_of(page, "u3")
    expect(panel.get_by_role("checkbox", name=re.compile("^L"))).to_be_checked()
    panel.get_by_role("checkbox", name=re.compile("^B")).click()
    button(panel, "Add").click()
    conditions_of(page, "u2").locator('.bar[title^="1990 to 1999"]').click()
    expect(page.get_by_text("year ≥ 1990, in place of year ≥ 2010")).to_be_visible()
    button(page, "Add").click()
    expect(conditions_of(page, "u2").get_by_label("From")).to_have_value("1990")
    enter(page, panel.get_by_label("To", exact=True), "1991")

    text = f"{TEAMMATES} WHERE u2.year >= 1990 AND u2.year <= 1991 AND u3.bats IN ['L', 'B']"
    expect(motif_text(page)).to_have_value(text)
    expect(vertex(page, "u2", ".condition").first).to_contain_text("year ≥ 1990")
    members = sum(each.size for each in ifcs.search(ifcs.load("baseball"), text).communities)
    expect(page.locator(".st-key-live-count")).to_contain_text(re.compile(rf"{members:,}\s*members"))


def test_conditions_by_keyboard_with_undo_and_pasted_cypher(visit, server):
    page = visit(f"{server}/?graph=baseball&min_level=2")
    expect(page.get_by_role("spinbutton", name="Minimum level")).to_have_value("2")
    enter(page, motif_text(page), f"MATCH {TEAMMATES} // teammates\nWHERE u2.year = 1927\nRETURN u3;")
    expect(vertex(page, "u3", ".target-border")).to_be_visible()
    settle(page)

    def press_on(label, *keys):
        page.get_by_role("button", name=label).focus()
        for key in keys:
            page.keyboard.press(key)

    press_on("Edge u1 to u2", "c", "Tab", *"99", "Enter")
    with_games = "(u1:player)-[e1]->(u2:team)<--(u3:player) WHERE u2.year = 1927 AND e1.games >= 99"
    expect(motif_text(page)).to_have_value(with_games)
    press_on("Edge u3 to u2", "n")
    expect(page.get_by_text("A forbidden edge does not connect")).to_be_visible()
    expect(page.locator(".board .forbidden")).to_contain_text("no edge")
    page.keyboard.press("Control+z")
    expect(motif_text(page)).to_have_value(with_games)

    press_on("Vertex u2", "c")
    press_on("Remove year = 1927", "Enter")
    press_on("By name", "Enter")
    page.get_by_role("searchbox").fill("1927 new york y")
    expect(page.get_by_role("dialog").get_by_role("radio")).to_have_count(1)
    page.get_by_role("dialog").get_by_role("radio").press("Space")
    page.keyboard.press("Enter")
    expect(motif_text(page)).to_have_value(with_games.replace("year = 1927", "label = '1927 New York Yankees'"))

    enter(page, motif_text(page), f"{TEAMMATES} WHERE u2.yaer > 1")
    expect(page.get_by_role("alert")).to_contain_text(
        "column 45: no vertex has an attribute 'yaer'. Did you mean 'year'?"
    )
