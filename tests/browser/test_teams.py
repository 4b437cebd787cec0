"""The Teams page, as an analyst uses it."""

import re

from playwright.sync_api import expect

from tests.browser.gestures import button, choose, download, enter, go_to, headline, settle, upload

ROSTER = "(a:player)-->(t:team {label: '1998 New York Yankees'})<--(b:player)"


def test_it_opens_answered_and_finds_the_trend_without_typing(visit, server, tmp_path):
    page = visit(server + "/teams")
    expect(headline(page)).to_contain_text("8 of 38 players carry half of the games.")
    settle(page)
    page.locator(".st-key-people .point").nth(4).click(force=True)
    expect(page.get_by_role("heading", name="Derek Jeter: 149")).to_be_visible()
    button(page, "Clear value").click()
    expect(headline(page)).to_contain_text("of 20,982 players")
    choose(page, "Split by", "team year, by decade")
    expect(page.get_by_text("No one trend")).to_be_visible()
    page.get_by_role("radio", name="Within each team").click()
    sentence = re.compile("the Gini rose from 0.30 to 0.49")
    expect(page.get_by_text(sentence)).to_be_visible()
    expect(page).to_have_url(re.compile("within=t"))
    linked = visit(page.url)
    expect(linked.get_by_text(sentence)).to_be_visible()
    button(linked, "Export").first.click()
    download(linked, "Workspace").save_as(tmp_path / "saved.ifcs")
    page = visit(server + "/data")
    upload(page, tmp_path / "saved.ifcs")
    button(page, "Use this graph").click()
    expect(page.get_by_text(sentence)).to_be_visible()
    enter(page, page.get_by_label("Workload text"), "(a:player)-[s]->(t:team) RETURN a, sum(s.gmes)")
    expect(page.get_by_role("alert")).to_contain_text("games")


def test_a_forced_zero_leads_to_the_same_peoples_workloads(visit, server):
    page = visit(f"{server}/?graph=baseball&motif={ROSTER}")
    expect(page.get_by_text("pairs of another player and a shared team. The motif forces this 0")).to_be_visible()
    button(page, "Workloads").click()
    expect(page.get_by_text("Only the 38 members of the community")).to_be_visible()
    expect(headline(page)).to_contain_text("8 of 38 players carry half of the games.")
    choose(page, "Graph", "Southern Women")
    expect(headline(page)).to_contain_text("of 18 women")
    go_to(page, "Search")
    expect(headline(page)).to_contain_text("Fairest")
