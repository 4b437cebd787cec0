"""`ifcs site`, served from a subfolder by a plain file server. Building it fetches the runtime, once for a machine."""

import json
import re
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import ifcs
from tests.browser.gestures import RUNNING_ANSWER, button, centre, connect, sentence, vertex

# The sentence of every step, as the page shows it.
SENTENCES = """(stage) => {
  const find = (selector) => stage.shadowRoot.querySelector(selector);
  const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  if (find(".joined [aria-pressed=true]").textContent !== "Fine") press("d");
  press("Home");
  return Array.from({ length: find(".scrubber").ariaValueMax }, () => [find(".sentence").textContent, press(".")][0]);
}"""


@pytest.fixture
def served(tmp_path):
    """The address of `tmp_path`, and the paths that it has been asked for."""
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(self.path)

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path)) as server:
        Thread(target=server.serve_forever).start()
        yield f"http://localhost:{server.server_port}", asked
        server.shutdown()


def steps(page, address):
    page.wait_for_url(re.compile(address))
    expect(page.locator(".site")).to_have_attribute("data-state", "played")
    return tuple(page.locator(".site > .stage").evaluate(SENTENCES))


def status(page):
    return page.locator(".status [role=status]")


def test_a_visitor_draws_follows_shares_cancels_and_drops_in_a_file(visit, served, ifcs_command, tmp_path):
    (address, asked), site = served, tmp_path / "deep" / "site"
    (own := tmp_path / "clubs").mkdir()
    (own / "nodes.csv").write_text("id,type,year,Email\nann,pupil,1,SECRET1\nbo,pupil,2,SECRET2\nchess,club,,\n")
    (own / "edges.csv").write_text("source,target,note\nann,chess,SECRET3\nbo,chess,SECRET4\n")
    made = ifcs_command("site", site, own / "nodes.csv", own / "edges.csv", "--attribute", "year", "--exercises", 0)
    assert "read clubs (?graph=clubs): the names and ids of 3 vertices, 2 edges and the attribute 'year'." in made.out
    assert "Node.js" not in made.err
    with zipfile.ZipFile(site / "ifcs-runtime" / "packages.zip") as archive:
        published = archive.read("graphs.json").decode()
    assert json.loads(published)["clubs"]["vertices"][1] == {"id": "bo", "type": "pupil", "attributes": {"year": "2"}}
    for text in (published, *(each.read_text(encoding="utf-8") for each in site.glob("*.html"))):
        assert "SECRET" not in text
        assert str(tmp_path) not in text

    offline = visit((site / "index.html").as_uri())
    expect(status(offline)).to_contain_text("python -m http.server")
    expect(sentence(offline)).to_contain_text("starts with 10 candidates")
    offline.get_by_role("link", name="Lessons").click()
    offline.get_by_role("link", name="The baseline").click()
    expect(offline.locator(".guide")).to_contain_text("no cunning")
    offline.close()

    page, graph = visit(f"{address}/deep/site/", viewport={"width": 1280, "height": 800}), ifcs.load("running-example")
    expect(status(page)).to_have_text(RUNNING_ANSWER)
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    faults = Axe().run(page).response["violations"]
    assert [each["id"] for each in faults if each["impact"] in ("serious", "critical")] == []
    button(page, "Clear").click()
    for kind in ("author", "paper", "author", "author"):
        button(page, f"Add {kind}").click()
    for name in ("u1", "u3", "u4"):
        connect(page, name, "u2")
    expect(status(page)).to_contain_text("{v1, v4, v6}")
    page.mouse.click(*centre(vertex(page, "u4")))
    page.keyboard.press("Delete")
    button(page, "Add paper").click()
    connect(page, "u1", "u4")
    expect(page.get_by_label("Motif text")).to_have_value(re.compile(r"-->\(u4:paper\)|\(u4:paper\)<--"))
    page.get_by_label("Algorithm").select_option(label="FVA-M")
    told, motif = steps(page, "fva-m"), ifcs.Motif.parse(page.get_by_label("Motif text").input_value(), "u1")
    assert (len(motif.types), len(motif.edges)) == (4, 3)
    assert told == ifcs.walkthrough(graph, motif, algorithm="fva-m").sentences
    assert "with Gini" in told[-1]

    page.get_by_label("Follow").select_option(label="v6")
    followed = ifcs.walkthrough(graph, motif, algorithm="fva-m", follow="v6").sentences
    assert steps(page, "follow=vertex") == followed
    page.wait_for_url(re.compile(f"step={len(followed)}$"))
    page.reload()
    expect(sentence(page)).to_have_text(followed[-1])
    page.go_back()
    expect(page.get_by_label("Follow")).to_have_value("Everyone")
    expect(page.locator(".counter")).to_contain_text(f"/ {len(told)}")

    page.get_by_label("Graph", exact=True).first.select_option(label="Southern Women")
    button(page, "Draw a motif").click()
    expect(status(page)).to_contain_text("Evelyn Jefferson")
    page.get_by_label("Motif text").fill(",".join(f"(e:event)<--({name}:woman)" for name in "abcdf"))
    page.keyboard.press("Enter")
    expect(status(page)).to_contain_text("Searching: Counting")
    button(page, "Cancel").click()
    expect(status(page)).to_contain_text("Cancelled")

    (file := tmp_path / "mine.csv").write_bytes("person;club\nZoë SECRET;Échecs\nBo;Échecs\n".encode("utf-8-sig"))
    page.locator("input[type=file]").set_input_files(file)
    expect(status(page)).to_have_text("The fairest community is {Zoë SECRET, Bo}, with Gini 0.")
    page.get_by_label("Follow").select_option(label="Zoë SECRET")
    expect(sentence(page)).to_contain_text("We follow Zoë SECRET")
    assert "SECRET" not in page.url + "".join(asked)
    file.write_text("a,b\n" + "".join(f"x{at},y{at}\n" for at in range(1001)))
    page.locator("input[type=file]").set_input_files(file)
    expect(status(page)).to_contain_text("a site takes up to 2,000 vertices and 10,000 edges. The full explorer")
    page.get_by_label("Follow").select_option(label="Bo")
    expect(sentence(page)).to_contain_text("We follow Bo")
