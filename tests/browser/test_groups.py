"""From an unfair giant to a finding."""

import re

from playwright.sync_api import expect

from tests.browser.gestures import button, enter, headline, motif_text, settle, tab


def picture(page):
    return page.get_by_role("group", name=re.compile("^Community of"))


def test_a_vertex_is_found_drawn_and_given_a_team(visit, server):
    page = visit(server + "/?graph=baseball")
    button(page, "Find a vertex").click()
    enter(page, page.get_by_label("Name or id"), "Barry Bonds")
    button(page, "Open its community").click()
    expect(headline(page)).to_contain_text("151 players, including")
    expect(picture(page)).to_have_attribute("aria-label", re.compile("Barry Bonds"))
    settle(page)
    button(page, "Find a vertex").click()
    button(page, "Form a team around it").click()
    expect(page.get_by_role("heading", name="Form a team")).to_be_in_viewport()
    expect(page.locator(".ifcs-load", has_text="Barry Bonds")).to_be_visible()
    settle(page)
    button(page, "See it in Search").click()
    expect(headline(page)).to_contain_text(re.compile("around Barry Bonds.*pairs share a school and a team"))
    button(page, "Back to the fairest").click()
    expect(headline(page)).to_contain_text("558 communities")


def test_a_loose_group_says_so_and_its_question_can_be_changed(visit, server):
    page = visit(server + "/?graph=baseball&find=groups&max_gini=0.15&around=Troy Glaus")
    expect(headline(page)).to_contain_text(
        re.compile("23 players.*29 of 253 pairs share.*the largest found, not proved")
    )
    expect(button(page, "Find a close-knit team instead")).to_be_visible()
    settle(page)
    button(page, "Change the question").click()
    expect(page.get_by_role("combobox", name="How close")).to_have_value("Only connected")
    expect(page.get_by_role("combobox", name="How equal")).to_have_value("Gini ≤ 0.15")
    expect(page.locator(".ifcs-load", has_text="Troy Glaus")).to_be_visible()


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
    expect(headline(page)).to_contain_text(re.compile("41 players.*University of Miami"))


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
