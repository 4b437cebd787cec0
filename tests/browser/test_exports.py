"""The figure in a real font, and files from the page."""

import re
from itertools import combinations

from playwright.sync_api import expect

from tests.browser.gestures import button, choose, download, settle
from tests.support.figures import ODD_NAMES, drawn_team, texts_of

BOXES = """[...document.querySelectorAll('text')].map(each => each.getBoundingClientRect())
    .map(box => [box.left, box.top + box.height / 5, box.right, box.bottom - box.height / 5])"""


def test_no_two_texts_of_a_figure_collide(visit, tmp_path):
    (tmp_path / "team.html").write_text("".join(drawn_team(size, 0.1, ODD_NAMES)[1] for size in (12, 40)), "utf-8-sig")
    boxes = visit((tmp_path / "team.html").as_uri()).evaluate(BOXES)
    assert len(boxes) > 2 * 52
    assert not any(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3] for a, b in combinations(boxes, 2))


def test_the_page_saves_the_figure_with_or_without_names(visit, server):
    page = visit(server + "/teams")
    settle(page)
    button(page, "Export").first.click()
    choose(page, "Save the workload as", "Figure (SVG)")
    assert "Derek Jeter" in texts_of(download(page, re.compile("Download$")).path().read_text(encoding="utf-8"))
    page.get_by_text("Replace names").click()
    settle(page)
    expect(page.get_by_role("button", name="Workspace")).to_have_count(0)
    hidden = download(page, re.compile("Download$")).path().read_text(encoding="utf-8")
    assert ("Player 38" in hidden, "Jeter" in hidden, "Yankees" in hidden) == (True, False, False)
