"""The server on loopback, what it keeps for its visitors, and how they share it."""

import http.client
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from queue import SimpleQueue

import anyio
import pytest
from streamlit import config, net_util
from streamlit.testing.v1.util import patch_config_options

import ifcs
from ifcs.drawing.layout import sketch_of
from ifcs.formats.files import File
from ifcs.formats.options import ImportOptions
from ifcs.query import Query
from ifcs.reports.repeating import command_line, python_snippet
from ifcs.ui import background, library, server, turns, visitors
from tests.conftest import ROOT
from tests.support.harness import free_port
from tests.support.processes import started

EXPLORE = ["ifcs", "explore", "--no-browser", "--port"]
STREAMLIT = ["streamlit", "run", "app.py", "--server.headless", "true", "--server.port"]


def accepts(port, host):
    headers = {"Host": host, "Origin": f"http://{host}", "Connection": "Upgrade", "Upgrade": "websocket"}
    headers |= {"Sec-WebSocket-Version": "13", "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg=="}
    while True:
        with closing(http.client.HTTPConnection("localhost", port)) as connection:
            try:
                connection.request("GET", "/_stcore/stream", headers=headers)
                return connection.getresponse().status == 101
            except ConnectionRefusedError:
                threading.Event().wait(0.05)


@pytest.mark.parametrize(
    ("command", "more", "proxied"),
    [
        (EXPLORE, [], False),
        (STREAMLIT, [], False),
        (EXPLORE, ["--allow-host", "class.example"], True),
    ],
    ids=["explore", "streamlit run", "behind a proxy"],
)
def test_a_foreign_host_name_is_refused_from_the_first_connection(command, more, proxied):
    port = free_port()
    words = [sys.executable, "-m", *command, str(port), *more]
    with started(words, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == f"IFCS Explorer {ifcs.__version__} is at http://localhost:{port}\n"
        assert not accepts(port, f"rebound.example:{port}")
        assert accepts(port, "class.example") == proxied
        assert all(accepts(port, f"{host}:{port}") for host in ("localhost", "127.0.0.1", "[::1]"))
        process.kill()
        assert process.stdout.read() == "Press Ctrl-C to stop it.\n"


def test_hosting_for_a_class_takes_any_name_and_looks_up_no_address(monkeypatch, capsys):
    asked, changed = [], []
    monkeypatch.setattr(net_util, "get_external_ip", lambda: asked.append("outside"))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: asked.append("inside"))

    async def start():
        from streamlit.web.server.server_util import is_url_from_allowed_origins

        async with server.lifespan(None):
            assert not is_url_from_allowed_origins("http://foreign.example")

    with patch_config_options({"server.address": "0.0.0.0", "server.headless": True}):
        monkeypatch.setattr("streamlit.get_option", config.get_option)
        monkeypatch.setattr(config, "set_option", lambda *setting: changed.append(setting))
        anyio.run(start)
    assert (asked, changed) == ([], [])
    assert "Other machines on the network can open it too" in capsys.readouterr().out


def test_streamlits_own_greeting_which_looks_up_the_address_is_off(monkeypatch):
    import tomllib

    from streamlit.web import bootstrap

    asked = []
    monkeypatch.setattr(net_util, "get_external_ip", lambda: asked.append("outside"))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: asked.append("inside"))
    ours = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())["logger"]["hideWelcomeMessage"]
    for is_hidden in (ours, False):
        settings = {"server.address": "0.0.0.0", "server.headless": True, "logger.hideWelcomeMessage": is_hidden}
        with patch_config_options(settings):
            bootstrap._print_url(False)
        assert bool(asked) != is_hidden
    assert ours


def test_visitors_are_not_told_where_a_launched_graph_lies(tables, monkeypatch):
    monkeypatch.setattr(library, "_launched", {})
    folder = tables("id,type\na,A\nb,B\n", "source,target\na,b\n")
    graph = ifcs.load(folder)
    library.offer_at_launch((str(folder),), ImportOptions(), graph)
    shown = library.shared_dataset(library.LAUNCH_KEY), Query(sketch_of(ifcs.Motif.parse("(a:A)-->(b:B)").pattern, "a"))
    for text in (command_line(*shown), python_snippet(*shown)):
        assert folder.name in text
        assert str(folder.parent) not in text


@pytest.fixture
def uploaded(monkeypatch):
    monkeypatch.setattr(visitors, "_by_token", {})

    def upload(token, size):
        kept = visitors.belongings_of(token)
        kept.upload = visitors.Upload([File.of_bytes("edges.csv", b"x" * size)])
        return kept

    return upload


def test_work_outlasts_an_hour_but_not_the_stated_time(uploaded):
    asleep, gone = uploaded("asleep", 5), uploaded("gone", 5)
    asleep.last_seen -= 3600
    gone.last_seen -= visitors.HOURS_KEPT * 3600 + 1
    visitors.sweep()
    assert visitors.belongings_of("asleep").upload is not None
    assert gone.upload is visitors.belongings_of("gone").upload is None


def test_when_too_much_is_kept_the_longest_unseen_goes(uploaded, monkeypatch):
    monkeypatch.setattr(visitors, "MOST_BYTES", 100)
    first, second = uploaded("first", 40), uploaded("second", 40)
    visitors.belongings_of("first")
    third = uploaded("third", 40)
    visitors.sweep()
    assert [each.size for each in (first, second, third)] == [40, 0, 40]


@pytest.fixture
def one_at_a_time(monkeypatch):
    for name, value in {"MOST_NEW": 1, "LONG_SECONDS": 3600, "_waiting": [], "_running": {}}.items():
        monkeypatch.setattr(turns, name, value)


def test_jobs_wait_in_order_and_know_their_place(one_at_a_time):
    order, places = [], {name: SimpleQueue() for name in "bc"}

    def run(name):
        with turns.turn(places[name].put):
            order.append(name)

    with ThreadPoolExecutor() as pool, turns.turn(pytest.fail):
        for place, name in enumerate("bc", start=1):
            pool.submit(run, name)
            assert places[name].get() == place
        assert order == []
    assert order == ["b", "c"]


def test_endless_jobs_make_way_for_quick_ones_up_to_a_bound(one_at_a_time, monkeypatch):
    monkeypatch.setattr(turns, "LONG_SECONDS", -1)

    def give_up(place):
        raise TimeoutError

    with ExitStack() as running:
        for _ in range(1 + turns.MOST_LONG):
            running.enter_context(turns.turn(give_up))
        with pytest.raises(TimeoutError):
            running.enter_context(turns.turn(give_up))


def test_equal_work_is_done_once_and_one_visitors_cancel_spares_the_other(monkeypatch):
    monkeypatch.setattr(background, "_shared", {})
    gate, begun = threading.Event(), SimpleQueue()

    def work_of(name):
        def work(job):
            begun.put(name)
            while not gate.wait(0.01):
                job.checkpoint()
            return name

        return work

    first = background.Job("query", work_of("first"), "search")
    assert begun.get() == "first"
    second = background.Job("query", work_of("second"), "search")
    first.stop()
    assert begun.get() == "second"
    gate.set()
    others = [("query", "search"), ("another query", "search"), ("query", "")]
    results = [background.Job(key, work_of("own"), shared_as).future.result() for key, shared_as in others]
    assert [second.future.result(), *results] == ["second", "second", "own", "own"]
