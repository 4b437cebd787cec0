"""The Compare page."""

import re

from playwright.sync_api import expect

from tests.browser.gestures import button, choose, download, enter, settle

SLOW = "/compare?graph=baseball&motif=(a:school)<--(:player)-->(:school)"


def test_a_race_keeps_its_rows_through_cancel_and_a_reload(visit, server):
    page = visit(server + SLOW)
    page.get_by_role("button", name="Run all six").click()
    expect(page.get_by_text(re.compile(r"Run [2-4] of 6"))).to_be_visible()
    button(page, "Cancel").click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()
    rows = download(page, "Rows (CSV)").path().read_bytes()
    expect(page.get_by_text(f"Only {len(rows.splitlines()) - 1} of the 6 runs")).to_be_visible()
    page.reload()
    settle(page)
    button(page, "Run the rest").click()
    expect(page.get_by_text("6 of 6 runs finished, and no two answers")).to_be_visible()
    assert download(page, "Rows (CSV)").path().read_bytes().startswith(rows)
    assert "Measure,Baseline,FVA" in download(page, "Table (CSV)").path().read_text()
    assert download(page, "Download plot").suggested_filename.endswith(".png")


def test_a_sweep_and_the_community_models(visit, server):
    page = visit(server + "/compare?graph=running-example&motif=(a:author)-->(p:paper) WHERE p.id <> 'v11'")
    page.get_by_role("radio", name="Sweeps").click()
    enter(page, page.get_by_role("spinbutton", name="Motifs a point"), "1")
    enter(page, page.get_by_role("spinbutton", name="Time limit"), "600")
    settle(page)
    page.get_by_role("button", name="Run the sweep").click()
    expect(page.get_by_text("25 of 25 runs finished, and no two answers")).to_be_visible()
    assert len(download(page, "Rows (CSV)").path().read_bytes().splitlines()) == 1 + 25

    page.get_by_role("radio", name="Community models").click()
    expect(page.get_by_role("combobox", name="Meta-path")).to_have_value(re.compile("WHERE u2.id <> 'v11'"))
    expect(page.get_by_text("The motif is not a symmetric path")).to_be_visible()
    choose(page, "Meta-path", path := "(u1:author)-->(u2:paper)<--(u3:author)")
    settle(page)
    page.reload()
    expect(page.get_by_role("combobox", name="Meta-path")).to_have_value(path)
    for name, column in (("Measures", "(4,P)-truss"), ("r-degrees", "share_of_members"), ("PathSim", "pathsim")):
        assert column in download(page, f"{name} (CSV)").path().read_text().splitlines()[0]
