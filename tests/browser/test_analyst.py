"""Own data, background jobs and the Compare page."""

import codecs
import csv
import re

import pytest
from playwright.sync_api import expect

from tests.browser.gestures import (
    button,
    choose,
    download,
    enter,
    go_to,
    headline,
    motif_text,
    sentence,
    settle,
    tab,
    upload,
)
from tests.support.files import workbook
from tests.support.harness import exploring
from tests.support.mirror import mirror

NAMES = ["=1+1", "<a href=x>y</a>", "[x](y) :smile:"]
MESSY = [
    ("Films we own",),
    (),
    (" Film ", "Year", "ACTORS"),
    (1984.0, 1984, f"{NAMES[0]}; {NAMES[1]} ;{NAMES[2]}"),
    (),
    ("Up", 2009, "Ed;Bob"),
    ("Cars", 2006, "Bob; Owen"),
]


def test_from_a_messy_spreadsheet_to_a_downloaded_result_and_back(visit, server, tmp_path):
    page = visit(server + "/data")
    upload(page, workbook(tmp_path / "films.xlsx", Sheet1=MESSY))
    expect(page.get_by_text("9 vertices of 2 types, 7 edges.")).to_be_visible()
    expect(page.get_by_text("The cells of 'ACTORS' were split at ';'.")).to_be_visible()
    button(page, "Use this graph").click()

    expect(headline(page)).to_contain_text(f"Fairest: {NAMES[0]}, {NAMES[1]} and {NAMES[2]}")
    expect(page.get_by_role("gridcell", name=f"{NAMES[0]}, {NAMES[1]} and {NAMES[2]}")).to_be_visible()
    tab(page, "Members")
    expect(page.locator(".ytick text").nth(1)).to_have_text(NAMES[1])
    button(page, "Find a vertex").click()
    enter(page, page.get_by_label("Name or id"), "[x]")
    expect(page.get_by_text(f"{NAMES[2]} has active level 2")).to_be_visible()
    expect(page.locator("a[href=x], a[href=y]")).to_have_count(0)
    page.keyboard.press("Escape")
    tab(page, "Export")
    with download(page, "Members (CSV)").path().open(newline="", encoding="utf-8-sig") as saved:
        assert [row["label"] for row in csv.DictReader(saved) if row["community"] == "1"] == ["'=1+1", *NAMES[1:]]
    download(page, re.compile("Download$")).save_as(tmp_path / "view.html")
    view = visit((tmp_path / "view.html").as_uri())
    expect(view.get_by_text("3 of 3 members, with what they share.")).to_be_visible()
    expect(view.locator("a")).to_have_count(0)

    enter(page, page.get_by_role("spinbutton", name="Minimum size"), "2")
    download(page, "Workspace").save_as(tmp_path / "saved.ifcs")
    text = motif_text(page).input_value()
    go_to(page, "Step through")
    expect(sentence(page)).to_be_visible()
    page.keyboard.press("End")
    expect(sentence(page)).to_contain_text(NAMES[1])

    other = visit(server + "/data")
    other.get_by_role("combobox", name="Graph").click()
    expect(other.get_by_role("option", name="Baseball")).to_be_visible()
    expect(other.get_by_role("option", name="films.xlsx")).to_have_count(0)
    other.keyboard.press("Escape")
    upload(other, tmp_path / "saved.ifcs")
    button(other, "Use this graph").click()
    expect(headline(other)).to_contain_text(NAMES[1])
    expect(motif_text(other)).to_have_value(text)
    expect(other.get_by_role("spinbutton", name="Minimum size")).to_have_value("2")


def test_a_failed_import_changes_nothing_and_a_column_can_be_chosen(visit, server, tables):
    page = visit(server + "/data?graph=hidden-fairest")
    upload(page, list(tables("id,sort\na,A\nb,B\n", "source,target\na,\n").iterdir()))
    expect(page.get_by_role("alert")).to_contain_text("edges.csv, line 2: the source or the target is empty")
    expect(headline(page)).to_contain_text("Hidden fairest")
    go_to(page, "Search")
    expect(headline(page)).to_contain_text("Fairest: c and d")


def test_each_guess_of_the_preview_can_be_changed(visit, server, tmp_path):
    (tmp_path / "seen.txt").write_bytes("\n".join(["Пётр чай", "Иван чай", "Иван NA"]).encode("cp1251"))
    page = visit(server + "/data")
    upload(page, tmp_path / "seen.txt")
    expect(headline(page)).to_contain_text("4 vertices of 1 type, 3 edges.")
    choose(page, "Encoding", "Cyrillic: Пётр чай")
    enter(page, page.get_by_role("combobox", name="Type of column 2"), "drink")
    expect(headline(page)).to_contain_text("4 vertices of 2 types, 3 edges.")
    choose(page, "Values that mean missing", "NA")
    page.keyboard.press("Escape")
    expect(headline(page)).to_contain_text("3 vertices of 2 types, 2 edges.")
    button(page, "Use this graph").click()
    expect(headline(page)).to_contain_text("Fairest: Пётр and Иван")
    tab(page, "Export")
    expect(page.locator("code").first).to_contain_text(re.compile('--mapping.*"drink".*"NA".*"cp1251"'))


def test_a_mapping_is_edited_with_the_mouse_saved_and_applied_to_other_files(visit, server, tmp_path):
    (tmp_path / "may.csv").write_text("task,owner,members,cost\nroof,Ana,Bo/Cy,1.200\ndoor,Bo,Di,3\nwall,Ana,Di,4\n")
    (tmp_path / "june.csv").write_text("task,owner,members,cost\ngate,Ed,Ana/Flo,2.500\n")
    page = visit(server + "/data")
    upload(page, tmp_path / "may.csv")
    expect(headline(page)).to_contain_text("7 vertices of 3 types, 6 edges.")
    choose(page, "Reading of members", "Split at '/'")
    expect(headline(page)).to_contain_text("8 vertices of 3 types, 7 edges.")
    choose(page, "Type of members", "owner")
    expect(headline(page)).to_contain_text("7 vertices of 2 types, 7 edges.")
    expect(page.get_by_text("'1.200' is ambiguous")).to_be_visible()
    choose(page, "Reading of cost", "Numbers like 1.234,5")
    expect(page.get_by_text("'1.200' is ambiguous")).to_have_count(0)
    download(page, "Save the mapping").save_as(tmp_path / "tasks.json")
    page.get_by_role("button", name="Undo all edits").click()
    expect(headline(page)).to_contain_text("7 vertices of 3 types, 6 edges.")

    settle(page)
    button(page, "Discard").click()
    expect(headline(page)).not_to_contain_text("Preview")
    upload(page, [tmp_path / "june.csv", tmp_path / "tasks.json"])
    expect(headline(page)).to_contain_text("4 vertices of 2 types, 3 edges.")
    expect(page.get_by_role("combobox", name="Reading of cost")).to_have_value("Numbers like 1.234,5")


@pytest.mark.long
def test_the_download_button(visit, tmp_path):
    with mirror() as host, exploring(tmp_path, IFCS_MIRROR=f"{host}/good", no_proxy="127.0.0.1") as address:
        page = visit(address + "/data")
        settle(page)
        page.get_by_role("button", name="Download the paper's IMDB").click()
        expect(headline(page)).to_contain_text("Preview")
        settle(page)
        button(page, "Use this graph").click()
        expect(page.get_by_role("combobox", name="Graph")).to_have_value("IMDB")


def test_a_point_of_the_frontier_opens_its_community(visit, server):
    page = visit(server + "/?graph=baseball")
    expect(headline(page)).to_contain_text("558 communities, the largest of 151 players")
    tab(page, "Sizes and layers")
    point = page.locator(".scatterlayer .trace").last.locator(".point").last
    expect(point).to_be_attached()
    settle(page)
    point.scroll_into_view_if_needed()
    point.click(force=True)
    expect(headline(page)).to_contain_text(re.compile(r"and 14\d more"))
    expect(page.get_by_text("of 151 members")).to_be_visible()
    tab(page, "Measures")
    expect(page.get_by_text("M-distance diameter")).to_be_visible()
    page.get_by_role("radio", name="Side by side").click()
    expect(page.get_by_text("Right community, by rank")).to_be_visible()


def test_a_slow_search_shows_its_stage_and_can_be_cancelled(visit, server):
    page = visit(
        server + "/?graph=southern-women&algorithm=baseline&motif=" + "(:woman)-->(:event)<--" * 4 + "(:woman)"
    )
    expect(page.get_by_text(re.compile(r"Counting · \d+ s"))).to_be_visible()
    expect(page.locator(".ifcs-figures")).to_contain_text("18 members")
    button(page, "Cancel").click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()
    choose(page, "Algorithm", "Fastest (engine)")
    expect(headline(page)).to_contain_text("1 community of 18 women")


def test_the_last_answer_and_its_counts_stay_dimmed_during_a_slow_search(visit, server):
    page = visit(server + "/?graph=baseball")
    counts = page.locator(".ifcs-figures")
    opacity = (
        "(at) => { let all = 1; for (; at; at = at.parentElement) all *= getComputedStyle(at).opacity; return all; }"
    )
    expect(counts).to_contain_text("558 communities")
    assert counts.evaluate(opacity) == 1
    motif_text(page).fill("(a:player)" + "-->(:team)<--(:player)" * 4 + "-->(:team)<--(a)")
    motif_text(page).press("Control+Enter")
    # By then Streamlit's own dimming of a page that is being drawn has passed.
    expect(page.get_by_text(re.compile(r" · ([2-9]|\d\d) s"))).to_be_visible()
    for old in (headline(page), counts):
        expect(old).to_contain_text("558 communities")
        assert old.evaluate(opacity) < 0.5
    expect(page.get_by_text(re.compile(r" · ([4-9]|\d\d) s"))).to_be_visible()
    assert not button(page, "Stop").is_visible()
    button(page, "Cancel").click()
    expect(page.get_by_text("558 communities")).to_have_count(0)


@pytest.mark.long
def test_five_tabs_at_once(visit, server):
    searches = {
        "baseball": "558 communities, the largest of 151 players",
        "baseball&motif=(a:player)-->(t:team)<--(b:player)-->(u:team)<--(a)-->(s:school)<--(b)": "322 communities",
        "baseball&motif=(s:school)<--(a:player)-->(r:school)<--(b:player)-->(s)": "32 communities",
        "southern-women&algorithm=fva-m&matcher=compiled": "of 18 women",
        "running-example": "Fairest: v8, v9 and v10",
    }
    pages = [visit(f"{server}/?graph={query}") for query in searches]
    for page, answer in zip(pages, searches.values(), strict=True):
        expect(headline(page)).to_contain_text(answer)


@pytest.mark.parametrize("part", ["Algorithms", "Sweeps", "Community models"])
def test_compare(visit, server, part):
    page = visit(server + "/compare")
    expect(page.get_by_role("radio", name=part)).to_be_visible()
    page.get_by_role("radio", name=part).click()
    if part == "Sweeps":
        enter(page, page.get_by_role("spinbutton", name="Motifs a point"), "1")
        enter(page, page.get_by_role("spinbutton", name="Time limit"), "600")
        settle(page)
        page.get_by_role("button", name="Run the sweep").click()
        expect(page.get_by_text("25 of 25 runs finished, and no two answers")).to_be_visible()
        rows = download(page, "Rows (CSV)").path().read_bytes()
        assert (rows[:3], len(rows.splitlines())) == (codecs.BOM_UTF8, 1 + 25)
    else:
        wanted = "6 of 6 runs finished, and no two answers" if part == "Algorithms" else "(4,P)-truss"
        expect(page.get_by_text(wanted).first).to_be_visible()


@pytest.mark.long
def test_compare_keeps_its_rows_and_choices_through_cancel_and_a_reload(visit, server):
    page = visit(server + "/compare?graph=baseball&motif=(a:school)<--(:player)-->(:school)")
    page.get_by_role("button", name="Run all six").click()
    expect(page.get_by_text(re.compile(r"Run [2-4] of 6"))).to_be_visible()
    button(page, "Cancel").click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()
    rows = download(page, "Rows (CSV)").path().read_bytes()
    page.reload()
    expect(page.get_by_text(f"left after {len(rows.splitlines()) - 1} of its 6")).to_be_visible()
    settle(page)
    button(page, "Run the rest").click()
    expect(page.get_by_text("6 of 6 runs finished")).to_be_visible()
    page.reload()
    expect(page.get_by_text("6 of 6 runs finished")).to_be_visible()
    assert download(page, "Rows (CSV)").path().read_bytes().startswith(rows)
    assert "Measure,Baseline,FVA" in download(page, "Table (CSV)").path().read_text()
    assert download(page, "Download plot").suggested_filename.endswith(".png")

    page.get_by_role("radio", name="Community models").click()
    choose(page, "Meta-path", path := "(u1:player)-->(u2:school)<--(u3:player)")
    settle(page)
    page.reload()
    expect(page.get_by_role("combobox", name="Meta-path")).to_have_value(path)
    for name, column in (("Measures", "(4,P)-truss"), ("r-degrees", "share_of_members"), ("PathSim", "pathsim")):
        assert column in download(page, f"{name} (CSV)").path().read_text().splitlines()[0]


def test_a_search_of_the_vertices_outlasts_a_look_at_another_tab(visit, server):
    page = visit(server + "/data?graph=southern-women")
    enter(page, page.get_by_label("Search the vertices"), "Evelyn")
    tab(page, "Types")
    tab(page, "Vertices")
    settle(page)
    expect(page.get_by_label("Search the vertices")).to_have_value("Evelyn")
