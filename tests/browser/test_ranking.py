"""The table of communities, under the answer and in Step through."""

from playwright.sync_api import expect

import ifcs
from ifcs.analysis.community.bonds import active_names
from ifcs.formats.samples import samples
from tests.browser.gestures import button, enter, headline, sentence, settle

BASEBALL = "/?graph=baseball"


def rows(page):
    return page.locator(".ranking [role=rowgroup] [role=row]")


def open_row(page):
    return page.locator(".ranking [aria-selected=true]")


def largest_community():
    result = ifcs.search(ifcs.load("baseball"), samples()["baseball"].motif)
    rank, community = max(enumerate(result.communities, 1), key=lambda entry: entry[1].size)
    return result, rank, community


def test_a_sorted_row_opens_its_own_community_and_the_order_stays(visit, server):
    _, rank, community = largest_community()
    page = visit(server + BASEBALL)
    button(page, "Size").click()
    cells = rows(page).first.get_by_role("gridcell")
    expect(cells.nth(1)).to_have_text(str(community.size))
    expect(cells.nth(2)).to_have_text(f"{float(community.gini):.3f}")
    rows(page).first.click()
    expect(headline(page)).to_contain_text(f"Rank {rank} of")
    expect(open_row(page)).to_have_attribute("aria-rowindex", "2")

    button(page, "#").click()
    settle(page)
    button(page, "Next ›").click()
    expect(open_row(page).get_by_role("gridcell").first).to_have_text(str(rank + 1))
    page.get_by_role("grid").scroll_into_view_if_needed()
    expect(open_row(page)).to_be_in_viewport(ratio=0.9)


def test_the_last_row_is_reached_by_scrolling_and_by_keys(visit, server):
    count = len(largest_community()[0].communities)
    page = visit(server + BASEBALL)
    grid = page.get_by_role("grid", name="Ranking")
    grid.hover()
    page.mouse.wheel(0, 100_000)
    expect(rows(page).last.get_by_role("gridcell").first).to_have_text(str(count))
    assert rows(page).count() < 40
    for key in ("Home", "End", "ArrowUp", "Enter"):
        grid.press(key)
    expect(headline(page)).to_contain_text(f"Rank {count - 1} of")


def test_step_through_lists_and_follows_a_community_that_the_bound_pruned(visit, server):
    result, _, community = largest_community()
    page = visit(server + "/steps?graph=baseball")
    expect(page.get_by_text("the lower bound pruned the rest")).not_to_contain_text("lack them")
    button(page, "Size").click()
    expect(rows(page).first).to_contain_text(active_names(result.graph, community, 70))
    rows(page).first.click()
    expect(sentence(page)).to_be_visible()
    assert community.members[0] in page.url


def test_the_note_on_pruning_says_where_the_pruned_communities_are(visit, server):
    count = len(largest_community()[0].communities)
    page = visit(server + BASEBALL + "&algorithm=fva-l")
    expect(page.get_by_text("could not be the fairest")).to_contain_text("The ranking and the exports have them")
    expect(page.get_by_role("grid")).to_have_attribute("aria-rowcount", str(count + 1))


def test_the_search_box_finds_any_member_with_or_without_accents(visit, server):
    _, rank, _ = largest_community()
    page = visit(server + BASEBALL)
    enter(page, page.get_by_placeholder("Search for a member"), "Bárry Bonds")
    expect(rows(page)).to_have_count(1)
    expect(rows(page)).to_contain_text("Barry Bonds, ")
    rows(page).click()
    expect(headline(page)).to_contain_text(f"Rank {rank} of")
    enter(page, page.get_by_placeholder("Search for a member"), "Babe Ruht")
    expect(page.get_by_text("None in this ranking holds Babe Ruth")).to_be_visible()
