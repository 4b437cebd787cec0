import re
import sys
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

import ifcs
from tests.browser.gestures import (
    RUNNING_ANSWER,
    button,
    choose,
    click_first_vertex,
    drag,
    enter,
    exported,
    headline,
    sentence,
    settle,
)
from tests.conftest import ROOT
from tests.support.harness import free_port, serving


@pytest.fixture
def page(visit, server):
    page = visit(server + "/steps")
    expect(sentence(page)).to_contain_text("starts with 10 candidates")
    settle(page)
    return page


def picture(page):
    settle(page)
    pixels = page.locator(".player .overlay").evaluate_all("all => all.map(canvas => canvas.toDataURL())")
    return pixels, page.locator(".player").inner_text()


def test_stepping_back_gives_the_same_picture_without_the_server(page):
    sent = []
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.on("Network.webSocketFrameSent", sent.append)
    page.keyboard.press("d")
    for key in ["Shift+ArrowRight"] * 2 + ["ArrowRight"] * 7:
        page.keyboard.press(key)
    before = picture(page)
    for _ in range(150):
        page.keyboard.press("ArrowRight")
    assert picture(page)[0] != before[0]
    for _ in range(150):
        page.keyboard.press("ArrowLeft")
    assert picture(page) == before
    assert sent == []


def test_no_panel_moves_between_steps(page):
    places = "all => JSON.stringify(all.map(part => part.getBoundingClientRect()))"
    parts, seen = page.locator(".panel, .canvas, .sentence, .scrubber"), set()
    while sentence(page).inner_text() != RUNNING_ANSWER:
        page.keyboard.press("ArrowRight")
        seen.add(parts.evaluate_all(places))
    assert len(seen) == 1
    assert page.locator(".transport").bounding_box()["y"] + page.locator(".transport").bounding_box()["height"] <= 720


def test_the_scrubber_and_the_bound_with_its_arithmetic(page):
    box = page.locator(".scrubber").bounding_box()
    y = box["y"] + box["height"] - 10
    drag(page, (box["x"] + 5, y), (box["x"] + box["width"] + 20, y))
    expect(sentence(page)).to_have_text(RUNNING_ANSWER)
    button(page, "Step back").click()
    expect(page.locator(".sums")).to_contain_text("Paper's bound 40 / (5 × 50) = 4/25")
    expect(page.locator(".sums")).to_contain_text("3 of its 5 members never counted")
    expect(page.locator(".code [aria-current]")).to_contain_text("if bound > best score")


def test_a_clicked_vertex_leads_to_the_step_that_deleted_it(page):
    click_first_vertex(page, page.locator(".graph .canvas"), (0.95, 0.07), (0.5, 0.07))
    button(page, "Go to where it is deleted").click()
    expect(sentence(page)).to_have_text("v6 is deleted: u3 needs edges to 2 papers, and v6 has only 1.")
    expect(page.locator(".story li")).to_have_count(1)


def test_both_regions_of_any_target(visit, server):
    page = visit(server + "/steps?graph=exploration-example")
    page.get_by_role("tab", name="Regions").click()
    page.get_by_label("Region around").select_option("v1")
    expect(page.locator(".summary")).to_have_text("Backward removed v6 from u2")
    forward, backward = page.locator(".regions .picture").all()
    expect(forward.locator(".edge:not(.gone)")).to_have_count(7)
    expect(backward.locator(".edge:not(.gone)")).to_have_count(5)


def test_a_link_to_a_step_opens_on_a_fresh_server(visit, server, tmp_path):
    page = visit(server + "/steps?graph=message-passing-example&algorithm=fva-m&min_size=2")
    expect(sentence(page)).to_be_visible()
    while "sends a message" not in sentence(page).inner_text():
        page.keyboard.press("ArrowRight")
    page.wait_for_url(re.compile(f"step={page.get_by_role('slider', name='Step').get_attribute('aria-valuenow')}$"))
    port = free_port()
    plain = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        str(ROOT / "app.py"),
        f"--server.port={port}",
        "--server.headless=true",
    ]
    with serving(plain, port, tmp_path) as fresh:
        other = visit(page.url.replace(server, fresh))
        expect(sentence(other)).to_have_text("v6 sends a message to v1 and v4, whose regions held it.")
        expect(other.get_by_role("link", name="Lessons")).to_be_visible()
        expect(other.get_by_test_id("stSidebar")).to_have_count(0)


def test_a_link_keeps_its_place_before_the_player_shows(visit, server):
    page = visit(server + "/steps?graph=running-example&motif=(a:author)&pace=overview&step=7")
    page.wait_for_url(re.compile("target=a&pace=overview&step=7$"))


def test_a_broken_link_is_explained(visit, server):
    page = visit(server + "/?graph=/etc&min_size=x")
    expect(page.get_by_text("There is no graph '/etc' here.")).to_be_visible()
    expect(headline(page)).to_contain_text("The fairest community")


def test_an_export_opens_at_its_step_and_plays_offline(page, visit, tmp_path):
    for _ in range(9):
        page.keyboard.press("ArrowRight")
    told = sentence(page).inner_text()
    exported(page, "Page that plays offline").save_as(tmp_path / "walk.html")
    offline = visit((tmp_path / "walk.html").as_uri())
    offline.context.set_offline(True)
    expect(sentence(offline)).to_have_text(told)
    offline.get_by_label("Speed").select_option("16×")
    button(offline, "Play").click()
    expect(sentence(offline)).to_have_text(RUNNING_ANSWER)


def test_a_step_saves_as_svg_and_png(page):
    page.keyboard.press("End")
    drawing = ElementTree.parse(exported(page, "Picture as SVG").path())
    texts = [each.text.strip() for each in drawing.iterfind(".//{*}text")]
    assert {f"v{at}" for at in range(1, 21)} | {"12", RUNNING_ANSWER} <= set(texts)
    with Image.open(exported(page, "Picture as PNG").path()) as image:
        assert image.width == 3 * int(drawing.getroot().get("width"))
        assert (0xE6, 0x9F, 0) in {colour for _, colour in image.convert("RGB").getcolors(1 << 24)}


def test_the_overview_folds_a_pass_into_one_step(page):
    choose(page, "Algorithm", "FVA-M")
    expect(page.locator(".graph header")).to_contain_text("FVA-M")
    page.keyboard.press("ArrowRight")
    expect(sentence(page)).to_contain_text("The NLF filter asks")
    button(page, "Overview").click()
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    told = "Forward exploration gathers a candidate region around each of the 8 candidates, and deletes nobody."
    expect(sentence(page)).to_have_text(told)
    page.wait_for_url(re.compile(f"step={page.get_by_role('slider', name='Step').get_attribute('aria-valuenow')}$"))
    page.reload()
    expect(sentence(page)).to_have_text(told)


# Steps through the whole run, and gives each sentence with the texts that the graph's canvas last painted.
PAINTED = """async () => {
  const [painted, { fillText }, seen] = [[], CanvasRenderingContext2D.prototype, []];
  const find = (selector) => document.querySelector(selector);
  const overlay = find(".graph .overlay");
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    if (this.canvas === overlay) painted.push(text);
    fillText.call(this, text, ...place);
  };
  const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  press("d");
  for (let texts = [], left = find(".scrubber").ariaValueMax - 1; left > 0; left--) {
    press("ArrowRight");
    if (painted.length) texts = painted.splice(0);
    seen.push([find(".sentence").textContent, texts]);
  }
  return seen;
}"""


def test_each_name_in_a_sentence_is_painted_in_a_crowded_picture(visit, tmp_path):
    graph = ifcs.load("air-routes")
    motif = "(a:spoke)-->(h:hub)-->(b:spoke)<--(a)"
    ifcs.walkthrough(graph, motif, follow="CKB", most_drawn=120).save(tmp_path / "walk.html")
    page = visit((tmp_path / "walk.html").as_uri(), viewport={"width": 700, "height": 600})
    expect(sentence(page)).to_contain_text("We follow Bridgeport (CKB)")
    named = [(label, texts) for told, texts in page.evaluate(PAINTED) for label in graph.labels if label in told]
    assert len({label for label, _ in named}) > 5
    assert [label for label, texts in named if label not in texts] == []


def test_a_large_graph_from_its_funnel_to_one_vertex(visit, server):
    page = visit(server + "/steps?graph=air-routes")
    expect(page.get_by_text("existence checks", exact=True)).to_be_visible()
    enter(page, page.get_by_label("Name or id"), "nantucket")
    button(page, "Follow this vertex").click()
    expect(page.locator(".caps")).to_contain_text("Following Nantucket")
    page.keyboard.press("End")
    expect(sentence(page)).to_contain_text("Nantucket (ACK) has active level")
    page.keyboard.press("ArrowLeft")
    expect(sentence(page)).to_contain_text("The fairest community is {Nantucket")
