"""The pages without a browser: what they say, and what they hold on to."""

import gc
import re
import threading
import weakref
from html import unescape

import pytest
from streamlit.testing.v1 import AppTest

import ifcs
from ifcs.drawing.dataset import Dataset
from ifcs.formats.files import File
from ifcs.formats.reading import read_graph
from ifcs.reports.findings import bonds_in_words
from ifcs.ui import visitors
from ifcs.ui.views.teams import question
from ifcs.wording import distinct

SCHOOL_TIES = "(a:player)-->(:school)<--(b:player)-->(:team)<--(a)"


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    monkeypatch.setattr("ifcs.ui.jobs.PATIENCE_SECONDS", 300)
    monkeypatch.setattr("ifcs.ui.navigation.warm_up_soon", lambda: None)
    monkeypatch.setattr("ifcs.ui.components._component", lambda kind: lambda **given: None)
    monkeypatch.setattr(visitors, "_by_token", {})


def app(first_page):
    from unittest.mock import patch

    import streamlit as st

    from ifcs.formats.locations import APP_FOLDER
    from ifcs.ui import navigation

    def page(name):
        return st.Page(APP_FOLDER / "pages" / f"{name}.py", url_path=name, default=name == first_page)

    with patch.object(navigation, "page", page):
        navigation.run()


def opened(name="search", **address):
    page = AppTest.from_function(app, args=[name], default_timeout=400)
    page.session_state["token"] = "one browser"
    page.query_params.update(address)
    assert not page.run().exception
    return page


def words(page):
    return unescape(re.sub(r"<[^>]*>", "", " ".join(each.proto.body for each in page.get("html"))))


def test_equal_titles_are_numbered_and_no_number_meets_another_title():
    assert list(distinct(dict(enumerate(["a", "a", "a (2)", "a"]))).values()) == ["a", "a (3)", "a (2)", "a (4)"]


def test_under_fva_l_the_heading_counts_what_the_ranking_holds_and_the_command_reaches_what_is_open():
    result = ifcs.search(ifcs.load("baseball"), SCHOOL_TIES)
    rank, largest = max(enumerate(result.communities, 1), key=lambda entry: entry[1].size)
    asked = {"graph": "baseball", "motif": SCHOOL_TIES, "algorithm": "fva-l", "matcher": "compiled", "tab": "export"}
    page = opened(**asked, open=largest.members[0])
    assert f"{len(result.communities)} communities, the largest of {largest.size} players." in words(page)
    scored = ifcs.search(result.graph, SCHOOL_TIES, algorithm="fva-l", matcher="compiled").communities
    assert f"FVA-L pruned {len(result.communities) - len(scored)} communities" in words(page)
    assert page.code[0].value.endswith(f"--target a --rank {rank}")
    assert "--algorithm fva-l" in opened(**asked).code[0].value


def test_what_binds_it_is_the_same_on_the_page_and_from_python_at_any_minimum_level():
    graph = ifcs.load("baseball")
    for community in ifcs.search(graph, SCHOOL_TIES, min_level=5).communities:
        bonds = ifcs.bonds(graph, SCHOOL_TIES, community)
        page = opened(graph="baseball", motif=SCHOOL_TIES, min_level="5", open=community.members[0])
        assert bonds_in_words(bonds, 1 if bonds.traits else 2) in words(page)


@pytest.mark.parametrize("find", ["fairest", "groups"])
def test_forgetting_frees_a_graph_whatever_the_browsers_other_tabs_show(find):
    graph = ifcs.load("southern-women")
    kept, held = visitors.belongings_of("one browser"), weakref.ref(graph)
    kept.add_graph(Dataset("own-1", "mine", "", graph))
    tabs = ("", "what", "members", "sizes", "measures", "export")
    pages = [opened(graph="own-1", find=find, max_gini="0.1", tab=tab) for tab in tabs]
    pages[0].text_input("find-text").set_value("Evelyn").run()
    for name in ("steps", "data"):
        pages.append(opened(name, graph="own-1"))
    assert not any(page.exception or "is not here" in words(page) for page in pages)

    del graph
    kept.forget()
    for thread in (each for each in threading.enumerate() if each.name.startswith("ifcs-job")):
        thread.join()
    gc.collect()
    assert held() is None
    next(each for each in pages[0].button if each.label == "Open its community").click().run()
    assert not pages[0].exception
    assert "The uploaded graph of this address is not here" in words(pages[0])


@pytest.mark.parametrize("name", ["search", "teams", "steps"])
def test_the_address_of_an_upload_quotes_none_of_it_and_still_opens_the_same_view(name):
    visitors.belongings_of("one browser").add_graph(Dataset("own-1", "mine", "", ifcs.load("southern-women")))
    asked = {"graph": "own-1", "min_size": "2", "find": "groups", "follow": "vertex:Nora Fayette"}
    asked |= {"motif": "(a:woman)-->(e:event)<--(b:woman) WHERE b.label <> 'Flora Price'", "team_min_workload": "7031"}
    asked |= {"workload": "(a:woman)-->(e:event) WHERE a.label <> 'Flora Price' RETURN a, count(e)"}
    asked |= dict.fromkeys(("around", "include", "team_include", "team_roster", "open", "vertex"), "Nora Fayette")
    asked |= dict.fromkeys(("exclude", "team_exclude", "person"), "Flora Price")
    asked |= {"only": "(w:woman) WHERE w.label <> 'Olivia Carleton'"}
    first = opened(name, **asked).session_state
    address = first["address bar"].written
    assert not re.search("Nora|Flora|Olivia|7031", repr(address | {"private": []}))
    assert (address["motif"], address["min_size"]) == (["(a:woman)-->(e:event)<--(b:woman)"], ["2"])
    again = opened(name, **address).session_state["session"]
    assert (again.query.texts(), again.selection) == (first["session"].query.texts(), first["session"].selection)
    assert "Flora" in again.sketch.text
    visitors.belongings_of("one browser").forget()
    assert "without any conditions, names or workload" in words(opened(name, **address))


def test_the_rows_and_values_of_edges_count_towards_the_memory_kept():
    def size(rows):
        edges = [("a", "b", {"note": f"{at:0100}"}) for at in range(rows)]
        return Dataset("", "", "", ifcs.Graph.from_edges({"a": "T", "b": "T"}, edges)).bytes_held

    assert 100 < (size(5000) - size(1)) / 5000 < 250


@pytest.mark.parametrize(
    ("address", "said"),
    [
        ({"team_tie": "(a:woman)-->"}, "column 13"),
        ({"team_roster": ["Nobody", "Nora Fayette"]}, "no vertex named 'Nobody'"),
        ({"team_cohesion": "7"}, "The cohesion must be a number from 0 to 1"),
        ({"team_roster": ["Olivia Carleton", "Charlotte McDowd"]}, "the two are not tied"),
    ],
)
def test_the_form_for_a_team_outlasts_whatever_a_link_holds(address, said):
    page = opened("teams", graph="southern-women", **address)
    assert said in words(page)
    assert "How close" in [each.label for each in page.selectbox]


@pytest.mark.parametrize("name", ["search", "lessons", "data"])
def test_streamlit_keeps_no_copy_of_a_file_and_the_field_is_empty_again(name, monkeypatch):
    dropped = []
    monkeypatch.setattr("ifcs.ui.streamlit_insides.drop_upload", dropped.append)
    page = opened(name)
    for count in (1, 2):
        assert not page.file_uploader[0].upload("mine.json", b"{").run().exception
        assert ("mine.json" in words(page), len(dropped)) == (True, count)
        assert not page.file_uploader[0].value


def test_the_teams_page_asks_a_doubt_about_its_amounts_once_and_then_answers():
    file = File.of_bytes("may.csv", b"Person;Project;Hours\nAna;roof;1,250\nBo;roof;3\nBo;door;2\n")
    kept, upload = visitors.belongings_of("one browser"), visitors.Upload([file])
    kept.add_graph(Dataset("own-1", "mine", "", read_graph(upload.files, upload.options)))
    kept.imports["own-1"] = upload
    page = opened("teams", graph="own-1", workload="(a:Person)-[e]->(:Project) RETURN a, sum(e.Hours)")
    assert words(page).count("'1,250' depends on") == 1 and "can wait" not in words(page)
    next(each for each in page.button if each.label.endswith("25")).click().run()
    assert "from 1.25 to 5 each" in words(page)


def test_both_exports_of_the_teams_page_can_be_open_at_once():
    page = opened("teams", graph="southern-women")
    page.session_state["export-workload"] = page.session_state["export-team"] = True
    assert not page.run().exception
    assert [each.value.split()[1] for each in page.code if each.language == "bash"] == ["workload", "groups"]


def test_a_first_page_waits_for_no_poll_and_a_second_visitor_for_no_work(monkeypatch):
    monkeypatch.setattr("ifcs.ui.background._shared", {})
    monkeypatch.setattr("ifcs.ui.jobs.STAY_SECONDS_AT_FIRST", 300)
    monkeypatch.setattr("ifcs.ui.jobs.PATIENCE_SECONDS", 0)
    is_drawn, first_split, calls = threading.Event(), question.first_split, []

    def slow(request):
        calls.append(is_drawn.wait(30))
        return first_split(request)

    def drawn():
        monkeypatch.setattr("ifcs.ui.jobs.PATIENCE_SECONDS", 300)
        is_drawn.set()

    monkeypatch.setattr(question, "first_split", slow)
    monkeypatch.setattr("ifcs.ui.navigation.warm_up_soon", drawn)
    for _ in range(2):
        assert "carry half" in words(opened("teams", graph="southern-women"))
        visitors.belongings_of("one browser").forget()
    assert calls == [True]


def test_a_race_and_a_sweep_draw_their_charts(monkeypatch):
    def in_this_process(graph, work, queries, *_, fresh):
        return (work.run(graph, query) for query in queries[:6])

    monkeypatch.setattr("ifcs.ui.views.compare.run_locally", in_this_process)
    page = opened("compare")
    assert len(page.get("plotly_chart")) == 1
    page.get("button_group")[0].set_value("Sweeps").run()
    next(each for each in page.button if each.label == "Run the sweep").click().run()
    assert (len(page.exception), len(page.get("plotly_chart"))) == (0, 2)
