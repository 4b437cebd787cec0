"""Asking a question with conditions in the editor."""

import re

import pytest
from playwright.sync_api import expect

import ifcs
from ifcs.result import result_summary
from tests.browser.gestures import button, centre, connect, enter, headline, motif_text, settle, vertex

TEAMMATES = "(u1:player)-->(u2:team)<--(u3:player)"


def conditions_of(page, name):
    page.mouse.click(*centre(vertex(page, name)))
    button(page, "Conditions").click()
    return page.get_by_role("dialog", name="Conditions")


@pytest.mark.long
def test_left_handed_teammates_since_1990_by_mouse_alone_and_again_by_link(visit, server):
    page = visit(f"{server}/?graph=baseball")
    expect(headline(page)).to_contain_text("communit")
    button(page, "Clear").click()
    for kind in ("player", "team", "player"):
        button(page, f"Add {kind}").click()
    connect(page, "u1", "u2")
    connect(page, "u3", "u2")
    for name in ("u1", "u3"):
        panel = conditions_of(page, name)
        button(panel, "bats").click()
        panel.get_by_role("checkbox", name=re.compile("^L")).click()
        button(panel, "Add").click()
    conditions_of(page, "u2").locator('.bar[title^="1990 to 1999"]').click()
    button(page, "Add").click()

    text = f"{TEAMMATES} WHERE u1.bats = 'L' AND u2.year >= 1990 AND u3.bats = 'L'"
    summary = result_summary(ifcs.search(ifcs.load("baseball"), text))
    expect(motif_text(page)).to_have_value(text)
    expect(headline(page)).to_contain_text(summary)
    expect(page.get_by_text("u2’s year is at least 1990")).to_be_visible()
    settle(page)

    again = visit(page.url)
    expect(headline(again)).to_contain_text(summary)
    expect(vertex(again, "u2", ".condition")).to_contain_text("year ≥ 1990")

    conditions_of(page, "u2").locator('.bar[title^="1970 to 1979"]').click()
    expect(page.get_by_text("year ≥ 1970, in place of year ≥ 1990")).to_be_visible()
    button(page, "Add").click()
    expect(motif_text(page)).to_have_value(text.replace("1990", "1970"))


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
