"""A seeded walk through the explorer. After each move the screen, the address and the workspace must name one graph
and one query, and those must be what the visitor last chose. IFCS_WALKS=40 walks further than CI does.
"""

import os
import random
import re
from contextlib import ExitStack
from dataclasses import dataclass, replace
from urllib.parse import parse_qs, unquote_plus, urlsplit

import pytest
from playwright.sync_api import expect

from ifcs.formats.files import File
from ifcs.formats.saved.workspace import load_workspace
from tests.browser.gestures import button, choose, download, enter, go_to, headline, motif_text, settle, tab, upload
from tests.support.harness import exploring, free_port

SAMPLES = {"running-example": "Running example", "southern-women": "Southern Women"}
MOTIFS = {
    "running-example": ["(a:author)-->(p:paper)", "(a:author)-->(p:paper)<--(b:author)"],
    "southern-women": ["(a:woman)-->(e:event)", "(a:woman)-->(e:event)<--(b:woman)"],
    "upload": ["(a:person)-->(c:club)<--(b:person)", "(a:person)-->(c:club) WHERE a.town <> 'Secretville'"],
}
MEMBERS = {"running-example": r"v\d", "southern-women": "Evelyn|Theresa|wom[ae]n"}
PAGES = {"/": "Search", "/data": "Data", "/steps": "Step through", "/lessons": "Lessons"}
STAYING = ["reload", "reconnect", "restart"]  # which leave the browser's history as it is
MOVES = [*STAYING, *2 * ["link", "back", "upload"], "forward", "graph", "motif", "size", "next", "leave"]
KEEP_THE_SOCKET = "WebSocket = class extends WebSocket { constructor(...all) { super(...all); window.line = this; } }"
LOSE_A_REPORT = """() => {
  line.send = (bytes) => new TextDecoder().decode(bytes).includes("stamp=") ? delete line.send : null;
}"""


class Server:
    def __init__(self, folder, **environment):
        port, self._running = free_port(), ExitStack()
        self._started = lambda: self._running.enter_context(exploring(folder, port=port, **environment))
        self.stop, self.address = self._running.close, self._started()

    def restart_under(self, page):
        self.stop()
        with page.expect_websocket() as opened:
            self._started()
        opened.value.wait_for_event("framereceived")


@pytest.fixture
def own_server(tmp_path, request):
    """For an odd seed, a session ends with its connection."""
    server = Server(tmp_path, STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0" if request.param % 2 else "120")
    server.seed = request.param
    yield server
    server.stop()


@dataclass(frozen=True)
class Asked:
    graph: str
    motif: str
    size: str


class Walk:
    def __init__(self, page, server, folder):
        self.page, self.server, self.folder, self.rng = page, server, folder, random.Random(server.seed)
        self.uploads, self.made = {}, 0  # the number of each upload that the server still has, by key
        self.asked = Asked("running-example", MOTIFS["running-example"][0], "1")
        self.entries = {}  # what was asked at each place in the browser's history
        page.add_init_script(KEEP_THE_SOCKET)
        page.goto(f"{server.address}/?graph=running-example&motif={self.asked.motif}")
        self.check()

    def place(self):
        return self.page.evaluate("navigation.currentEntry.index")

    def address(self):
        return {key: values[-1] for key, values in parse_qs(urlsplit(self.page.url).query).items()}

    def path(self):
        return urlsplit(self.page.url).path

    def is_gone(self):
        return self.asked.graph not in SAMPLES | self.uploads

    def arrive(self, path):
        if self.path() != path:
            go_to(self.page, PAGES[path])
            self.page.wait_for_url(lambda url: urlsplit(url).path == path)
            self.check()

    def link(self):
        self.arrive(self.rng.choice([path for path in PAGES if path != self.path()]))

    def back(self, step=-1):
        if self.place() + step in self.entries:
            earlier = self.entries[self.place() + step]
            self.page.evaluate("step => navigation[step < 0 ? 'back' : 'forward']().finished.then(() => {})", step)
            self.asked = earlier if "graph" in self.address() else self.asked  # a lesson's address has no query

    def forward(self):
        self.back(1)

    def reload(self):
        self.page.reload()

    def reconnect(self):
        with self.page.expect_websocket() as opened:
            self.page.evaluate("line.close()")
        opened.value.wait_for_event("framereceived")

    def restart(self):
        if self.path() == "/lessons":  # whose address would not bring the query back
            self.arrive("/")
        self.server.restart_under(self.page)
        self.uploads = {}

    def upload(self):
        self.arrive("/data")
        self.made += 1
        people = [f"Secret{self.made}{letter}" for letter in "ABCDE"]
        nodes = "".join(f"{name},person,{'Secretville' if 'E' in name else 'Secreton'}\n" for name in people)
        (self.folder / "nodes.csv").write_text(f"id,type,town\n{nodes}chess,club,\ngo,club,\n")
        edges = "".join(f"{name},{'go' if at % 2 else 'chess'}\n" for at, name in enumerate(people))
        (self.folder / "edges.csv").write_text(f"source,target\n{edges}")
        upload(self.page, [self.folder / "nodes.csv", self.folder / "edges.csv"])
        self.press("Use this graph", "/")
        key = self.address()["graph"]
        assert key not in SAMPLES | self.uploads
        self.uploads[key] = self.made
        self.asked = replace(self.asked, graph=key, motif=motif_text(self.page).input_value())

    def graph(self):
        self.arrive("/")
        key = "running-example" if self.asked.graph == "southern-women" else "southern-women"
        choose(self.page, "Graph", SAMPLES[key])
        self.page.wait_for_url(re.compile(key))
        settle(self.page)
        self.asked = replace(self.asked, graph=key, motif=motif_text(self.page).input_value())

    def prepare(self):
        """Come to the Search page, on a graph that is there."""
        self.arrive("/")
        if self.is_gone():
            self.graph()
            self.check()

    def motif(self):
        self.prepare()
        texts = MOTIFS.get(self.asked.graph, MOTIFS["upload"])
        self.asked = replace(self.asked, motif=texts[0] if self.asked.motif == texts[1] else texts[1])
        enter(self.page, motif_text(self.page), self.asked.motif)

    def size(self):
        self.prepare()
        self.asked = replace(self.asked, size="2" if self.asked.size == "1" else "1")
        enter(self.page, self.page.get_by_role("spinbutton", name="Minimum size"), self.asked.size)

    def next(self):
        self.prepare()
        if (following := button(self.page, "Next ›")).count() and following.is_enabled():
            following.click()

    def leave(self):
        self.prepare()
        self.press("Step through", "/steps")

    def press(self, name, path):
        settle(self.page)
        before = self.place()
        button(self.page, name).click()
        self.page.wait_for_url(lambda url: urlsplit(url).path == path and "graph=" in url)
        settle(self.page)
        assert self.place() == before + 1

    def check(self):
        page, asked = self.page, self.asked
        settle(page)
        assert page.get_by_test_id("stException").all_inner_texts() == []
        if self.path() == "/" and not self.is_gone():
            self.check_the_search()
        if self.path() != "/lessons":
            self.check_the_address()
            if self.is_gone():
                expect(page.get_by_text("The uploaded graph of this address is not here")).to_be_visible()
            else:
                title = SAMPLES.get(asked.graph, re.compile("nodes.csv"))
                expect(page.get_by_role("combobox", name="Graph")).to_have_value(title)
        self.entries = {
            at: each for at, each in self.entries.items() if at < page.evaluate("navigation.entries().length")
        }
        self.entries[self.place()] = asked

    def check_the_address(self):
        self.page.wait_for_url(re.compile("graph="))
        address = self.address()
        shown = Asked(address["graph"], address["motif"], address.get("min_size", "1"))
        assert shown == replace(self.asked, motif=self.asked.motif.partition(" WHERE")[0])
        assert "Secret" not in unquote_plus(self.page.url)

    def check_the_search(self):
        page, asked = self.page, self.asked
        expect(motif_text(page)).to_have_value(asked.motif)
        expect(page.get_by_role("spinbutton", name="Minimum size")).to_have_value(asked.size)
        if "No community" in headline(page).inner_text():
            return
        if not page.get_by_role("button", name="Workspace").count():
            tab(page, "Export")
        saved = load_workspace(File.of_bytes("saved.ifcs", download(page, "Workspace").path().read_bytes()))
        assert (saved.query.sketch.text, str(saved.query.options.min_size)) == (asked.motif, asked.size)
        member = MEMBERS.get(asked.graph) or f"Secret{self.uploads[asked.graph]}"
        assert re.search(member, " ".join(saved.graph.labels))
        expect(headline(page)).to_contain_text(re.compile(member))


@pytest.mark.parametrize("own_server", range(int(os.environ.get("IFCS_WALKS", 1))), indirect=True)
def test_a_random_walk(visit, own_server, tmp_path):
    walk = Walk(visit("about:blank"), own_server, tmp_path)
    for move in walk.rng.sample(MOVES, len(MOVES)):
        print(move, walk.asked)
        before = walk.place(), walk.path()
        getattr(walk, move)()
        walk.check()
        assert move not in STAYING or before[1] == "/lessons" or (walk.place(), walk.path()) == before


@pytest.mark.parametrize("own_server", [0], indirect=True)
def test_neither_the_old_graph_nor_the_real_names_come_back(visit, own_server, tmp_path):
    walk = Walk(page := visit("about:blank"), own_server, tmp_path)
    for move in (lambda: walk.arrive("/data"), walk.back, walk.upload):
        move()
        walk.check()
    page.evaluate(LOSE_A_REPORT)
    for move in (walk.back, walk.forward):
        move()
        walk.check()
    page.get_by_text("Replace names").click()
    settle(page)
    own_server.restart_under(page)
    for each in (page, page.context.new_page()):
        each.goto(f"{own_server.address}/?graph=southern-women&tab=export")
        expect(each.get_by_label("Replace names")).to_be_checked()
        with each.expect_download() as started:
            each.get_by_role("button", name="Members (CSV)").click()
        assert "Evelyn" not in started.value.path().read_text(encoding="utf-8")
