import json

import pytest
from playwright.sync_api import expect

from tests.browser.gestures import (
    RUNNING_ANSWER,
    RUNNING_MOTIF,
    button,
    centre,
    choose,
    connect,
    download,
    drag,
    enter,
    go_to,
    headline,
    motif_text,
    sentence,
    settle,
    upload,
    vertex,
)


@pytest.fixture
def page(visit, server):
    page = visit(server)
    expect(headline(page)).to_contain_text(": v8, v9 and v10")
    expect(vertex(page, "u5")).to_be_visible()
    settle(page)
    return page


def test_draw_the_running_example_from_nothing_and_play_it_to_the_end(page):
    button(page, "Clear").click()
    expect(page.get_by_text("The motif is empty.")).to_be_visible()
    for kind in ("author", "paper", "author", "paper", "author"):
        button(page, f"Add {kind}").click()
    expect(page.get_by_text("The motif is not connected")).to_be_visible()
    # Two of these are dragged from the paper: the editor turns them the way that the data runs.
    for pair in (("u1", "u2"), ("u2", "u3"), ("u3", "u4"), ("u4", "u5")):
        connect(page, *pair)
    page.mouse.click(*centre(vertex(page, "u3", ".knob.target")))
    expect(motif_text(page)).to_have_value(RUNNING_MOTIF)
    expect(page.locator(".ifcs-figures").first).to_contain_text("26 instances")

    go_to(page, "Step through")
    expect(sentence(page)).to_contain_text("The target u3")
    page.keyboard.type("++++ ")
    expect(sentence(page)).to_have_text(RUNNING_ANSWER)


def test_undo_and_redo_cover_gestures_and_presets(page):
    page.mouse.click(*centre(vertex(page, "u5")))
    page.keyboard.press("Delete")
    shorter = "(u1:author)-->(u2:paper)<--(u3:author)-->(u4:paper)"
    expect(motif_text(page)).to_have_value(shorter)
    page.keyboard.press("Control+z")
    expect(motif_text(page)).to_have_value(RUNNING_MOTIF)
    button(page, "Redo").click()
    expect(motif_text(page)).to_have_value(shorter)
    page.get_by_role("button", name="Shared paper Which").click()
    expect(vertex(page, "b")).to_be_visible()
    button(page, "Undo").click()
    expect(motif_text(page)).to_have_value(shorter)


def test_a_preset_chosen_by_keyboard_keeps_the_focus(page):
    card = page.get_by_role("button", name="Shared paper Which")
    card.press("Enter")
    expect(card).to_have_attribute("aria-pressed", "true")
    expect(page.locator('.card[aria-pressed="true"]')).to_have_count(1)
    expect(card).to_be_focused()


def test_an_edge_can_be_flipped_flagged_and_made_either_way(page):
    page.mouse.click(*centre(button(page, "Edge u1 to u2")))
    button(page, "Flip").click()
    expect(page.get_by_text("Can never match", exact=True)).to_be_visible()
    expect(headline(page)).to_contain_text("No community")
    expect(page.locator(".ifcs-funnel td:nth-child(3)")).to_have_text(["10", "0"])
    everyone, nobody = (bar.bounding_box()["width"] for bar in page.locator(".ifcs-funnel div").all())
    assert everyone > 100 and nobody == 0
    button(page, "Either way").click()
    expect(motif_text(page)).to_have_value(RUNNING_MOTIF.replace("-->", "--", 1))
    expect(headline(page)).to_contain_text(": v8, v9 and v10")


def test_the_keyboard_alone_can_draw(page):
    button(page, "Clear").press("Enter")
    for kind in ("author", "author"):
        button(page, f"Add {kind}").press("Enter")
    page.get_by_role("button", name="Vertex u2").press("t")
    page.get_by_role("button", name="Vertex u1").press("Enter")
    page.locator(".inspector").get_by_label("Type").select_option("paper")
    page.get_by_label("Connect to").select_option("u2")
    expect(motif_text(page)).to_have_value("(u1:paper)<--(u2:author)")
    expect(page.get_by_role("button", name="Vertex u2, author, target")).to_be_visible()


def test_typed_text_is_drawn_and_bad_text_is_kept_and_pointed_at(page):
    enter(page, motif_text(page), "(x:author)-->(y:paper")
    expect(page.get_by_role("alert")).to_contain_text("column 22: expected ')'")
    expect(motif_text(page)).to_have_value("(x:author)-->(y:paper")
    expect(vertex(page, "u5")).to_be_visible()
    enter(page, motif_text(page), "(x:author)-->(y:papr)")
    expect(page.get_by_text("Did you mean 'paper'?")).to_be_visible()
    expect(page.locator(".board [data-vertex]")).to_have_count(2)


def test_a_moved_vertex_is_saved_and_opens_where_it_was(page, visit, server):
    x, y = centre(vertex(page, "u2"))
    drag(page, (x, y), (x - 70, y))
    settle(page)
    page.get_by_role("button", name="More").click()
    saved = download(page, "Save motif").path()
    places = {each["name"]: each["x"] for each in json.loads(saved.read_text())["vertices"]}
    assert places["u2"] < 60

    other = visit(server + "/?motif=(a:author)-->(b:paper)")
    settle(other)
    other.get_by_role("button", name="More").click()
    upload(other, saved)
    expect(motif_text(other)).to_have_value(RUNNING_MOTIF)
    assert centre(vertex(other, "u2"))[0] == pytest.approx(x - 70, abs=12)


def test_a_random_motif_goes_into_the_editor(page):
    page.get_by_role("button", name="More").click()
    page.get_by_role("button", name="Random motif").click()
    expect(button(page, "Undo")).to_be_enabled()
    expect(page.locator(".board [data-vertex]")).to_have_count(5)


def test_choices_hold_across_pages(page):
    choose(page, "Graph", "Hidden fairest")
    choose(page, "Algorithm", "FVA")
    enter(page, page.get_by_role("spinbutton", name="Minimum size"), "3")
    expect(headline(page)).to_contain_text(": g, f and h")
    settle(page)
    button(page, "Add paper").click()
    expect(page.get_by_text("The motif is not connected")).to_be_visible()
    go_to(page, "Lessons")
    expect(page.locator(".guide")).to_be_visible()
    go_to(page, "Search")
    expect(vertex(page, "u1")).to_be_visible()
    button(page, "Undo").click()
    expect(headline(page)).to_contain_text(": g, f and h")
    go_to(page, "Step through")
    expect(page.get_by_text("FVA on Hidden fairest")).to_be_visible()
    page.keyboard.press("End")
    expect(sentence(page)).to_contain_text("{f, g, h}")


def test_drag_from_the_palette_and_choose_a_relation(visit, server):
    page = visit(server + "/?graph=air-routes&motif=(a:spoke)-->(b:spoke)")
    board = page.locator(".board")
    x, y = centre(board)
    drag(page, centre(button(page, "Add hub")), (x, y + 60))
    assert centre(vertex(page, "u1")) == pytest.approx((x, y + 60), abs=3)
    drag(page, centre(vertex(page, "a")), centre(vertex(page, "u1")))
    page.mouse.click(*centre(button(page, "Edge a to u1")))
    page.get_by_label("Relation").select_option("DL")
    expect(motif_text(page)).to_have_value("(a:spoke)-->(b:spoke), (a)-[:DL]->(u1:hub)")
