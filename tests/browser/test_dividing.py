"""A teacher divides a class."""

import openpyxl
from playwright.sync_api import expect

from tests.browser.gestures import button, choose, download, go_to, headline, settle, upload


def teams_on(page):
    settle(page)
    return [each.locator("li").all_inner_texts() for each in page.locator(".ifcs-division section").all()]


def test_from_a_class_list_to_teams_with_a_pair_apart_and_a_swap(visit, server, tmp_path):
    (path := tmp_path / "class.csv").write_text(
        "Name,Mark\n" + "".join(f"Pupil {at:02},{40 + at * 7 % 53}\n" for at in range(30))
    )
    page = visit(f"{server}/data")
    upload(page, path)
    page.get_by_role("button", name="Use this graph").click()
    go_to(page, "Teams")
    page.get_by_role("button", name="Divide everyone").click()
    expect(headline(page)).to_contain_text("30 people in 6 teams")
    pair = teams_on(page)[0][:2]
    for name in pair:
        page.get_by_role("combobox", name="People").fill(name)
        page.get_by_role("option", name=name, exact=True).click()
        page.keyboard.press("Escape")
        settle(page)
    button(page, "Keep apart").click()
    expect(page.get_by_role("button", name="Apart: ")).to_be_visible()
    before = teams_on(page)
    assert not any(set(pair) <= set(team) for team in before)
    mates = next(team for team in before if pair[1] in team)
    other = next(each for each in mates if each != pair[1])
    choose(page, "Move or swap", pair[0])
    page.get_by_role("combobox", name="Where to").fill(other)
    page.get_by_role("option", name=other).click()
    expect(page.locator(".ifcs-notice")).to_contain_text("This breaks a limit: keep")
    settle(page)
    page.reload()
    expect(page.locator(".ifcs-notice")).to_contain_text("This breaks a limit: keep")
    after = teams_on(page)
    page.get_by_role("button", name="Export").click()
    choose(page, "Save the division as", "Workbook (XLSX)")
    download(page, "Download").save_as(tmp_path / "teams.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "teams.xlsx")["People"].values)[1:]
    assert {row[2]: row[0] for row in rows} == {name: at for at, team in enumerate(after, 1) for name in team}
