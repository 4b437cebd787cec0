"""The Search page's picture and cards, and several visitors at once."""

import re

from playwright.sync_api import expect

from tests.browser.gestures import button, headline, settle

# Where the picture last wrote a name, in the window. The canvas may have moved since, as the page filled up.
NOTE_THE_NAMES = """
  const { fillText } = CanvasRenderingContext2D.prototype;
  window.written = {};
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    const at = this.getTransform().transformPoint({ x, y });
    written[text] = () => {
      const box = this.canvas.getBoundingClientRect();
      return [box.x + at.x / devicePixelRatio, box.y + at.y / devicePixelRatio];
    };
    fillText.call(this, text, x, y);
  };
"""


def test_a_name_in_the_picture_can_be_clicked_and_the_wheel_scrolls_the_page(visit, server):
    page = visit("about:blank")
    page.add_init_script(NOTE_THE_NAMES)
    page.goto(server + "/?graph=southern-women")
    expect(button(page, "Learn the algorithm")).to_be_visible()
    page.wait_for_function("'Flora Price' in written")
    settle(page)
    page.mouse.click(*page.evaluate("written['Flora Price']()"))
    expect(page).to_have_url(re.compile(r"vertex=Flora\+Price"))
    settle(page)
    before = page.evaluate("written['Flora Price']()")
    page.keyboard.down("Control")
    page.mouse.wheel(0, 100)
    page.keyboard.up("Control")
    page.wait_for_function("before => String(written['Flora Price']()) !== String(before)", arg=before)
    expect(headline(page)).to_be_in_viewport()
    page.mouse.wheel(0, 2000)
    expect(page.get_by_role("tab", name="Members")).to_be_in_viewport()


def test_the_motifs_that_were_found_outlast_a_reload(visit, server):
    page = visit(server + "/?graph=southern-women")
    settle(page)
    button(page, "Find motifs").click()
    expect(page.get_by_text(re.compile(r"Tried \d+ motifs"))).to_be_visible()
    cards = page.locator(".st-key-findings .card")
    settle(page)
    found = cards.all_inner_texts()
    page.reload()
    expect(cards).to_have_count(len(found))
    assert cards.all_inner_texts() == found != []


def test_visitors_at_once_each_get_their_own_answer(visit, server):
    searches = {
        "baseball": "558 communities",
        "baseball&motif=(s:school)<--(a:player)-->(r:school)<--(b:player)-->(s)": "32 communities",
        "southern-women&algorithm=fva-m&matcher=compiled": "18 women",
    }
    pages = [visit(f"{server}/?graph={query}") for query in searches]
    for page, answer in zip(pages, searches.values(), strict=True):
        expect(headline(page)).to_contain_text(answer)
