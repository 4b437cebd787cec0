import json

import pytest

import ifcs
from ifcs.browser.standalone import standalone_html
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.layout import preset_sketch
from ifcs.drawing.scene import whole_scene
from ifcs.formats.samples import samples
from ifcs.model.control import Control
from ifcs.options import SearchOptions
from ifcs.options.steps import StepOptions
from ifcs.paper.grandiso_matcher import GrandisoMatcher
from ifcs.paper.memo import Memo
from ifcs.player import recorder
from ifcs.player.excerpt import following
from ifcs.player.walkthrough import record_walkthrough
from ifcs.query import Query
from ifcs.search import run_search
from ifcs.ui.library import shared_dataset
from tests.support.generators import random_case
from tests.support.playing import walk


def test_sentences_use_the_real_names_and_numbers():
    name = "exploration-example"
    told = [
        step["text"]
        for step in walk(shared_dataset(name), samples()[name].motif, SearchOptions(algorithm="fva-l")).trace["steps"]
    ]
    assert "v5 is dropped: u2 needs an edge from a D, and v5 has none." in told
    assert "v6 is dropped from u2: it has no candidate of u4 beside it." in told
    assert "After the backward pass, the region of v1 has u2 = {v8}, u3 = {v7}, u4 = {v13}, and 5 edges." in told


@pytest.mark.parametrize("algorithm", ["baseline", "fva", "fva-m", "fva-l"])
@pytest.mark.parametrize("follows", [False, True])
def test_any_run_becomes_steps_that_name_only_what_is_drawn(algorithm, follows):
    for seed in range(40):
        case = random_case(seed)
        graph, motif = case.graph, case.motif
        follow = follows and f"community:{graph.ids[graph.vertices_of(motif.target_type)[0]]}"
        walkthrough = walk(Dataset("case", "Case", "", graph), motif, SearchOptions(1 + seed % 3, algorithm), follow, 6)
        trace = json.loads(json.dumps(walkthrough.trace))
        drawn, lines = {node["id"] for node in trace["scene"]["nodes"]}, {line["name"] for line in trace["code"]}
        for step in trace["steps"]:
            named = [
                step.get("target"),
                step.get("vertex"),
                *step.get("group", []),
                *dict(step.get("instance", [])).values(),
            ]
            assert set(named) - {None} <= drawn
            assert step["line"] in lines
        assert all("ended" in group for group in trace["groups"])
        assert walkthrough.result.fairest == ifcs.search(graph, motif, 1 + seed % 3).fairest


def test_caps_are_stated_and_leave_the_answer_alone(monkeypatch):
    dataset = shared_dataset("southern-women")
    full = walk(dataset, dataset.presets[0].motif, SearchOptions(algorithm="fva"))
    monkeypatch.setattr(recorder, "MOST_DETAILED_STEPS", 50)
    capped = walk(dataset, dataset.presets[0].motif, SearchOptions(algorithm="fva"))
    assert len(capped.trace["steps"]) < len(full.trace["steps"]) / 3
    assert "After 50 single decisions" in " ".join(capped.trace["caps"])
    assert capped.result == full.result


def test_a_name_cannot_break_out_of_an_exported_file():
    page = standalone_html("player", "</title><b>", {"label": "</script><img src=x>{{title}}"}).decode()
    assert "<img src=x>" not in page
    assert "</title><b>" not in page


@pytest.mark.parametrize("name", samples())
def test_every_preset_fits_its_graph(name):
    dataset = shared_dataset(name)
    for preset in dataset.presets:
        assert preset_sketch(preset).motif() == preset.motif
        preset.motif.check_against(dataset.graph)
    assert all(ifcs.search(dataset.graph, preset.motif).fairest for preset in dataset.own_presets)


@pytest.mark.parametrize("unit", [0.001, 1, 100, 1e6])
@pytest.mark.parametrize("height", [0, 1])
def test_stored_positions_keep_their_shape_in_any_unit(unit, height):
    places = {"x": {"a": 0, "b": unit, "c": 3 * unit}, "y": {"a": 0, "b": 0, "c": height * unit}}
    graph = ifcs.Graph.from_edges(dict.fromkeys("abc", "T"), ["ab", "bc"], attributes=places)
    a, b, c = whole_scene(Dataset("", "", "", graph))["nodes"]
    step = b["x"] - a["x"]
    assert 55 <= step <= 220
    assert (c["x"] - a["x"], c["y"] - a["y"]) == pytest.approx((3 * step, height * step), abs=0.5)


@pytest.mark.parametrize("algorithm", ["baseline", "fva-l"])
def test_a_run_that_is_watched_again_tells_the_same_and_matches_only_what_is_watched(algorithm, monkeypatch):
    graph, motif = ifcs.load("message-passing-example"), samples()["message-passing-example"].motif
    options, memo, watched = SearchOptions(algorithm=algorithm), Memo(), {graph.index("v1")}
    afresh, again, matched, instances = [], [], set(), GrandisoMatcher.instances
    first = run_search(graph, motif, options, Control(), afresh.append, watched)
    run_search(graph, motif, options, Control(), memo=memo)
    monkeypatch.setattr(
        GrandisoMatcher, "instances", lambda self, target: matched.add(target) or instances(self, target)
    )
    second = run_search(graph, motif, options, Control(), again.append, watched, memo)
    assert (again, second, second.stats.instances_listed) == (afresh, first, first.stats.instances_listed)
    assert matched == watched


def overview_of(name, algorithm="fva-l"):
    steps = walk(shared_dataset(name), samples()[name].motif, SearchOptions(algorithm=algorithm)).trace["steps"]
    return [step["overview"] or step["text"] for step in steps if "overview" in step]


def test_the_overview_tells_the_running_example_in_about_fifteen_steps():
    told = overview_of("running-example")
    assert 13 <= len(told) <= 17
    assert [text.split()[0] for text in told[2:6]] == ["v6", "v7", "Forward", "Backward"]
    assert "v6 sends a message to v1 and v4, whose regions held it." in overview_of("message-passing-example")


def test_the_cm_graph_starts_with_every_candidate():
    trace = walk(
        shared_dataset("running-example"), samples()["running-example"].motif, SearchOptions(algorithm="fva")
    ).trace
    assert len(trace["linkScene"]["nodes"]) == 10


def test_following_draws_the_instances_first_and_counts_levels_beyond_the_cap():
    dataset = shared_dataset("baseball")
    graph, motif, member = dataset.graph, dataset.presets[0].motif, "bondsba01"
    everything, seen = ifcs.search(graph, motif), []
    excerpt = following(everything, f"vertex:{member}", 60, Control())
    used = {
        each for row in ifcs.instances(graph, motif, everything.community_of(member), member) for each in row.values()
    }
    assert set(map(graph.index, used)) <= excerpt.drawn
    assert len(excerpt.drawn) <= 60
    options = SearchOptions(algorithm="fva-l", matcher="compiled", min_size=100)
    query = Query(preset_sketch(dataset.presets[0]), options, steps=StepOptions(f"vertex:{member}"))
    [group] = record_walkthrough(dataset, query, everything, Control()).trace["groups"]
    ifcs.search(graph, motif, observer=seen.append, watch=[], **options.keywords())
    assert group["points"][-1]["known"] == sum(isinstance(each, ifcs.events.BoundComputed) for each in seen) > 100


@pytest.mark.parametrize(("other", "warnings"), [("Heat", 1), ("Up", 0)])
def test_an_answer_that_rests_on_a_vertex_listed_twice_gets_a_warning_with_no_name(other, warnings):
    types = dict.fromkeys("ab", "author") | dict.fromkeys("pq", "paper")
    graph = ifcs.Graph.from_edges(types, ["ap", "bp", "aq", "bq"], labels={"p": "Heat", "q": other})
    made = ifcs.walkthrough(graph, "(a:author)-->(:paper)<--(:author)")
    assert made._repr_html_().count("1 paper may be in the graph more than once") == len(made.warnings) == warnings
    assert "Heat" not in "".join(made.warnings)
