"""A link and a workspace open the same answer in another browser. test_walk.py has the moves within one."""

import random
import re

import pytest
from playwright.sync_api import expect

from tests.browser.gestures import button, choose, download, enter, go_to, headline, motif_text, settle, tab, upload

ACTIONS = {"Baseball": ["next", "find"], "Southern Women": ["motif", "around", "level"]}
MOTIFS = {
    "Baseball": ["(a:school)<--(:player)-->(:school)", "(a:player)-->(:school)<--(b:player)-->(:team)<--(a)"],
    "Southern Women": ["(a:woman)-->(:event)<--(:woman)", "(a:event)<--(:woman)-->(b:event)<--(:woman)-->(a)"],
}
NAMES = {"Baseball": ["Troy Glaus", "Barry Bonds"], "Southern Women": ["Evelyn Jefferson", "Nora Fayette"]}


def answer(page):
    """The words of the answer, and whom its picture holds."""
    expect(page.locator(".editor")).to_be_visible()
    settle(page)
    words = page.locator(".st-key-answer").locator(".ifcs-headline, .ifcs-notice").all_inner_texts()
    picture = page.get_by_role("group", name=re.compile("^Community of"))
    return (
        words,
        picture.count() and picture.get_attribute("aria-label"),
        page.get_by_text("The activity of").inner_text(),
    )


def open_workspace(page, path):
    go_to(page, "Data")
    upload(page, path)
    button(page, "Use this graph").click()


def act(page, rng, graph, name):
    def number(name, values):
        enter(page, page.get_by_role("spinbutton", name=name), rng.choice(values))

    def around():
        page.goto(f"{page.url}&find=groups&around={rng.choice(NAMES[graph])}")

    def find():
        button(page, "Find a vertex").click()
        enter(page, page.get_by_label("Name or id"), rng.choice(NAMES[graph]))
        settle(page)
        if button(page, "Open its community").count():
            button(page, "Open its community").click()
        settle(page)
        page.keyboard.press("Escape")

    actions = {
        "motif": lambda: enter(page, motif_text(page), rng.choice(MOTIFS[graph])),
        "level": lambda: number("Minimum level", ["2", "3"]),
        "around": around,
    }
    if button(page, "Find a vertex").count():
        actions["find"] = find
    if button(page, "Next ›").count() and button(page, "Next ›").is_enabled():
        actions["next"] = button(page, "Next ›").click
    actions[name]()
    return name


@pytest.mark.parametrize(("graph", "seed"), [("Baseball", 3), ("Southern Women", 5)])
def test_after_each_random_action(visit, server, tmp_path, graph, seed):
    rng, done = random.Random(seed), []
    page, reopened = visit(f"{server}/?graph={graph.lower().replace(' ', '-')}"), visit(f"{server}/data")
    answers = [answer(page)]
    for name in rng.sample(ACTIONS[graph], len(ACTIONS[graph])):
        done.append(act(page, rng, graph, name))
        answers.append(answer(page))
        linked = visit(page.url)
        assert answer(linked) == answers[-1], done
        if linked.get_by_role("tab", name="Export").count():
            tab(linked, "Export")
            download(linked, "Workspace").save_as(tmp_path / "saved.ifcs")
            open_workspace(reopened, tmp_path / "saved.ifcs")
            tab(reopened, "Members")
            assert answer(reopened) == answers[-1], done
        linked.close()
    assert len(set(map(str, answers))) > 2, done


def test_a_corrected_file_of_the_same_name_is_the_one_that_is_searched(visit, server, tmp_path):
    page = visit(server + "/data")
    for names in (("Ann", "Bob"), ("Cy", "Dee")):
        (tmp_path / "clubs.csv").write_text("source,target\n" + "".join(f"{name},chess\n" for name in names))
        open_workspace(page, tmp_path / "clubs.csv")
        enter(page, motif_text(page), "(a:vertex)--(b:vertex)")
        settle(page)
        expect(headline(page)).to_contain_text(names[0])
    expect(page.get_by_role("combobox", name="Graph")).to_have_value("clubs.csv (2)")
    choose(page, "Graph", "clubs.csv")
    expect(headline(page)).to_contain_text("Ann")
