"""Own data, and background jobs."""

import csv
import re

from playwright.sync_api import expect

import ifcs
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
    tab(page, "Tables")
    expect(page.get_by_text("The cells of 'ACTORS' were split at ';'.")).to_be_visible()
    button(page, "Use this graph").click()

    expect(headline(page)).to_contain_text(f": {NAMES[0]}, {NAMES[1]} and {NAMES[2]}")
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
    expect(headline(page)).to_contain_text(": c and d")


def test_each_guess_of_the_preview_can_be_changed(visit, server, tmp_path):
    (tmp_path / "seen.txt").write_bytes("\n".join(["Пётр чай", "Иван чай", "Иван NA"]).encode("cp1251"))
    page = visit(server + "/data")
    upload(page, tmp_path / "seen.txt")
    expect(headline(page)).to_contain_text("4 vertices of 1 type, 3 edges.")
    choose(page, "Encoding", "Cyrillic: Пётр чай")
    enter(page, page.get_by_role("combobox", name="Type of column 2"), "drink")
    expect(headline(page)).to_contain_text("4 vertices of 2 types, 3 edges.")
    expect(button(page, "Use this graph")).to_be_disabled()
    enter(page, page.get_by_role("combobox", name="Values that mean missing"), "NA")
    page.keyboard.press("Escape")
    expect(headline(page)).to_contain_text("3 vertices of 2 types, 2 edges.")
    (tmp_path / "readme.txt").write_text("Who drank what\n")
    upload(page, tmp_path / "readme.txt")
    expect(button(page, "Discard")).to_have_count(2)
    settle(page)
    button(page, "Discard").last.click()
    expect(button(page, "Discard")).to_have_count(1)
    settle(page)
    expect(headline(page)).to_contain_text("3 vertices of 2 types, 2 edges.")
    button(page, "Use this graph").click()
    expect(headline(page)).to_contain_text(": Пётр and Иван")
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
    expect(page.get_by_text("'1.200' depends on")).to_be_visible()
    choose(page, "Reading of cost", "Numbers like 1.234,5")
    expect(page.get_by_text("'1.200' depends on")).to_have_count(0)
    download(page, "Save the mapping").save_as(tmp_path / "tasks.json")
    page.get_by_role("button", name="Undo all edits").click()
    expect(headline(page)).to_contain_text("7 vertices of 3 types, 6 edges.")

    settle(page)
    button(page, "Discard").click()
    expect(headline(page)).not_to_contain_text("Preview")
    upload(page, [tmp_path / "june.csv", tmp_path / "tasks.json"])
    expect(headline(page)).to_contain_text("4 vertices of 2 types, 3 edges.")
    expect(page.get_by_role("combobox", name="Reading of cost")).to_have_value("Numbers like 1.234,5")


def test_a_doubt_is_answered_once_and_people_are_put_right_after_the_graph_is_in_use(visit, server, tmp_path):
    head = "Person;Project;Hours\n"
    (tmp_path / "may.csv").write_text(f"{head}Ana;roof;1,250\nA. Vel;door;2\nBo;roof;3\nUnassigned;roof;9\n")
    (tmp_path / "june.csv").write_text(f"{head}A. Vel;gate;2,500\nAna;gate;1\nUnassigned;gate;4\n")
    page = visit(server + "/data")
    upload(page, tmp_path / "may.csv")
    expect(button(page, "Use this graph")).to_be_disabled()
    settle(page)
    button(page, "Read it as missing").click()
    expect(headline(page)).to_contain_text("5 vertices")
    settle(page)
    button(page, "Use this graph").click()
    expect(motif_text(page)).to_be_visible()

    go_to(page, "Data")
    expect(page.get_by_text("'1,250' depends on")).to_be_visible()
    settle(page)
    button(page, "Read it as 1.25").click()
    expect(page.get_by_text("2 choices made in reading")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Join or leave out").click()
    choose(page, "Names", "Ana")
    page.get_by_role("option", name="A. Vel").click()
    page.keyboard.press("Tab")
    settle(page)
    button(page, "Join them").click()
    expect(headline(page)).to_contain_text("4 vertices")
    download(page, "Save the mapping").save_as(tmp_path / "hours.json")

    upload(page, [tmp_path / "june.csv", tmp_path / "hours.json"])
    expect(headline(page)).to_contain_text("2 vertices of 2 types, 1 edge.")
    expect(button(page, "Use this graph")).to_be_enabled()
    expect(page.get_by_role("button", name="Read it as")).to_have_count(0)
    graph = ifcs.load(tmp_path / "june.csv", mapping=tmp_path / "hours.json")
    assert ifcs.workload(graph, "(a:Person)-[e]->(:Project) RETURN a, sum(e.Hours)").values == {"Ana": 3.5}


def test_a_point_of_the_frontier_opens_its_community(visit, server):
    page = visit(server + "/?graph=baseball")
    expect(headline(page)).to_contain_text("558 communities, the largest of 151 players")
    tab(page, "Sizes and layers")
    point = page.locator(".scatterlayer .trace").last.locator(".point").last
    expect(point).to_be_attached()
    settle(page)
    point.scroll_into_view_if_needed()
    point.click(force=True)
    expect(headline(page)).to_contain_text("151 players, including")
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
    expect(headline(page)).to_contain_text("The only community has 18 women")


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


def test_a_search_of_the_vertices_outlasts_a_look_at_another_tab(visit, server):
    page = visit(server + "/data?graph=southern-women")
    enter(page, page.get_by_label("Search the vertices"), "Evelyn")
    tab(page, "Types")
    tab(page, "Vertices")
    settle(page)
    expect(page.get_by_label("Search the vertices")).to_have_value("Evelyn")
