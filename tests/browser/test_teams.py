"""The Teams page, as an analyst uses it."""

import re

import pandas as pd
from playwright.sync_api import expect

import ifcs
from ifcs.formats.samples import samples
from tests.browser.gestures import button, choose, download, enter, go_to, headline, settle, upload

WITHIN_TEAMS = "the Gini rose from 0.30 to 0.49"
GAMES = "(a:player)-[s:played_for]->(t:team) RETURN a, sum(s.games)"
ROSTER = "(a:player)-->(t:team {label: '1998 New York Yankees'})<--(b:player)"


def trend_within_teams(page):
    expect(headline(page)).to_contain_text("8 of 38 players carry half of the games.")
    expect(page.get_by_text("Those above the line carry half.")).to_be_visible()
    settle(page)
    button(page, "Derek Jeter 149").press("Enter")
    expect(page.get_by_role("heading", name="Derek Jeter: 149")).to_be_visible()
    button(page, "Clear value").click()
    expect(headline(page)).to_contain_text("of 20,982 players")
    expect(page.get_by_text("The first 100 of 20,982. Click a bar")).to_be_visible()
    choose(page, "Split by", "team year, by decade")
    expect(page.get_by_text("No one trend")).to_be_visible()
    page.get_by_role("radio", name="Within each team").click()
    expect(page.get_by_text(WITHIN_TEAMS)).to_be_visible()
    expect(page).to_have_url(re.compile("within=t"))
    return page


def test_it_opens_answered_and_finds_the_trend_without_typing(visit, server):
    page = trend_within_teams(visit(server + "/teams"))
    enter(page, page.get_by_label("Workload text"), "(a:player)-[s]->(t:team) RETURN a, sum(s.gmes)")
    expect(page.get_by_role("alert")).to_contain_text("games")


def test_a_trend_is_kept_in_a_link_and_a_workspace(visit, server, tmp_path):
    linked = visit(f"{server}/teams?graph=baseball&workload={GAMES}&by=t.year&every=10&within=t")
    expect(linked.get_by_text(WITHIN_TEAMS)).to_be_visible()
    button(linked, "Export").first.click()
    download(linked, "Workspace").save_as(tmp_path / "saved.ifcs")
    page = visit(server + "/data")
    upload(page, tmp_path / "saved.ifcs")
    button(page, "Use this graph").click()
    expect(page.get_by_text(WITHIN_TEAMS)).to_be_visible()


def test_a_forced_zero_leads_to_the_same_peoples_workloads(visit, server):
    page = visit(f"{server}/?graph=baseball&motif={ROSTER}")
    expect(page.get_by_text("The motif forces this 0")).to_be_visible()
    button(page, "Workloads").click()
    expect(page.get_by_text("Only the 38 members of the community")).to_be_visible()
    expect(headline(page)).to_contain_text("8 of 38 players carry half of the games.")
    choose(page, "Graph", "Southern Women")
    expect(headline(page)).to_contain_text("of 18 women")
    go_to(page, "Search")
    expect(headline(page)).to_contain_text("community")


def finding(page):
    return page.locator(".st-key-form-a-team .ifcs-headline").last


def roster(page):
    settle(page)
    return page.locator(".ifcs-load span").all_inner_texts()


def press(page, name, at=0):
    settle(page)
    button(page, name).nth(at).click()


def test_a_team_is_found_changed_by_hand_and_kept_in_a_link_and_a_workspace(visit, server, tmp_path):
    page = visit(server + "/teams")
    expect(finding(page)).to_contain_text(re.compile("8 players, with 111 to 152 games each.*proved the fairest"))
    first = roster(page)
    picture = page.locator(".st-key-team svg").bounding_box()
    assert picture["x"] + picture["width"] <= page.locator(".st-key-alternatives").bounding_box()["x"]
    press(page, "Keep", at=7)
    press(page, "Drop")
    expect(finding(page)).to_contain_text(re.compile("roster of 7 players.*all 21 pairs share a team"))
    enter(page, page.get_by_role("combobox", name="Add someone"), "Homer Bush")
    expect(finding(page)).to_contain_text("roster of 8 players, with 45 to 152 games")
    press(page, "Kept", at=1)
    press(page, "Swap")
    changed = roster(page)
    assert set(changed) == {*first[1:], "Tim Raines"}
    linked = visit(page.url)
    assert roster(linked) == changed
    press(linked, "Export", at=1)
    download(linked, "Workspace").save_as(tmp_path / "saved.ifcs")
    page = visit(server + "/data")
    upload(page, tmp_path / "saved.ifcs")
    press(page, "Use this graph")
    expect(finding(page)).to_have_text(finding(linked).text_content())
    assert "raineti01" not in page.url
    page.reload()
    assert roster(page) == changed


def test_no_team_offers_the_limit_to_relax_and_a_pasted_roster_is_scored(visit, server):
    page = visit(server + "/teams?graph=southern-women&team_min_size=7&team_max_gini=0")
    expect(finding(page)).to_contain_text("No such team")
    remedy = page.locator(
        "[data-testid=stHorizontalBlock]", has=button(page, re.compile("^Raise the highest Gini"))
    ).last
    size, loads, gini = re.search(r"Gives (.*) with (.*) \((.*)\)", remedy.inner_text()).groups()
    press(page, re.compile("^Raise the highest Gini"))
    expect(finding(page)).to_contain_text(f"{size}, with {loads}{gini}")
    press(page, "Paste a roster")
    for names, said in (
        ("Evelyn Jeferson\nNora Fayette", "These come close"),
        ("evelyn jefferson; Nora Fayette", "It has 2 members, where you ask for 7 to 8."),
    ):
        page.get_by_label("Names or ids").fill(names)
        button(page, "Score them").click()
        expect(page.get_by_text(said)).to_be_visible()
    assert roster(page) == ["Evelyn Jefferson", "Nora Fayette"]


def test_a_line_up_from_one_era_survives_a_recount_and_the_trade_off_opens(visit, server):
    era = "only=(t:team) WHERE t.label ENDS WITH 'Yankees'&team_max_size=9&team_min_workload=100"
    page = visit(f"{server}/teams?graph=baseball&workload={GAMES}&{era}")
    press(page, "Period")
    enter(page, page.get_by_label("From (team year)"), "1996")
    enter(page, page.get_by_role("spinbutton", name="To", exact=True), "2000")
    page.keyboard.press("Escape")
    press(page, "Add a quota")
    choose(page, "Whose", "position")
    choose(page, "Value", "LF (1,435)")
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator(".ifcs-load", has_text="position LF").first).to_be_visible()

    people, rows = (pd.read_csv(samples()["baseball"].folder / f"{name}.csv.gz") for name in ("nodes", "edges"))
    rows = rows[rows.target.isin([f"NYA-{year}" for year in range(1996, 2001)])]
    games = rows.groupby(rows.source.map(people.set_index("id").label)).games.sum()[roster(page)]
    assert page.locator(".ifcs-load b").all_inner_texts() == [f"{each:.0f}" for each in games]
    expect(finding(page)).to_contain_text(f"Gini {float(ifcs.gini(games.tolist())):.3g} · all 36 pairs")
    page.locator(".st-key-trade-off .plot button").last.click()
    expect(finding(page)).to_contain_text("A roster of 9 players")
    go_to(page, "Search")
    expect(page.get_by_text("year is at least 1996")).to_be_visible()
