"""A teacher's own lesson, as a file. Those in saved/ were written by a release: never edit them."""

import json
from datetime import date
from pathlib import Path

import pytest

import ifcs
from ifcs.drawing.dataset import Dataset, sample_dataset
from ifcs.options import SearchOptions
from ifcs.teaching.course import course_files
from ifcs.teaching.curriculum import LESSONS
from ifcs.teaching.lesson import Lesson, playable, played_stops
from ifcs.teaching.lesson_file import load_lesson
from ifcs.teaching.moments import RunMoments
from ifcs.teaching.questions import KINDS
from ifcs.teaching.writing import writer_data
from tests.support.playing import saved, walk

SAVED = Path(__file__).parents[1] / "saved"
ON_THE_EXAMPLE = saved(LESSONS["messages"].lesson, LESSONS["messages"].dataset())


def played(document):
    file = load_lesson(json.dumps(document).encode(), "mine.json")
    return playable(file, file.dataset())


def sentences(data):
    return [data["trace"]["steps"][stop["step"]]["text"] for stop in data["lesson"]["stops"]]


def test_version_1_opens_plays_and_saves_again_whole():
    file = load_lesson((SAVED / "lesson-1.json").read_bytes(), "lesson-1.json")
    data = playable(file, file.dataset())
    questions = [stop["question"] for stop in data["lesson"]["stops"] if "question" in stop]
    assert [each["choices"][each["correct"][0]] for each in questions] == [
        "Evelyn Jefferson stays",
        "14",
        "Counting goes on",
    ]
    assert sentences(data)[3].startswith("A community grows from Evelyn Jefferson")
    assert saved(file.lesson, file.dataset()) == json.loads((SAVED / "lesson-1.json").read_bytes()) | {"version": 2}


def test_version_2_follows_a_vertex_of_a_small_graph_where_version_1_drew_it_whole():
    document = json.loads((SAVED / "lesson-2.json").read_bytes())
    assert sentences(played(document))[0].endswith("We follow Flora Price.")
    assert played(document | {"version": 1})["trace"]["followed"] == []


def test_the_manuals_lesson_plays():
    manual = (Path(__file__).parents[2] / "docs" / "own-lessons.md").read_text(encoding="utf-8")
    assert sentences(played(json.loads(manual.split("```json")[1].split("```")[0])))[1].startswith(
        "v1 has active level"
    )


def test_a_stop_stays_at_its_event_when_the_steps_before_it_change():
    lesson = ON_THE_EXAMPLE | {"stops": [{"at": {"event": "level", "of": "v8"}}]}
    runs = [played(lesson | {"options": {"algorithm": each}}) for each in ("baseline", "fva", "fva-l")]
    assert len({data["lesson"]["stops"][0]["step"] for data in runs}) == 3
    assert all(sentences(data)[0].startswith("v8 has active level 2") for data in runs)


def test_every_step_can_be_a_stop_and_every_question_on_offer_can_be_played():
    asked = set()
    for name, follow in (
        ("messages", None),
        ("exploration", None),
        ("hidden-fairest", None),
        ("messages", "vertex:v1"),
    ):
        blank, dataset = LESSONS[name].lesson, LESSONS[name].dataset()
        recording = walk(dataset, blank.query(dataset).sketch.motif(), SearchOptions(algorithm="fva-l"), follow)
        moments, data = RunMoments(recording), writer_data(blank, recording)
        assert [*map(moments.step_of, moments.of_steps)] == [*range(len(recording.events))]
        stops = [
            {"at": data["moments"][offer["last"]], "question": {"ask": offer["ask"], "about": offer.get("about")}}
            for offer in data["offers"]
        ]
        for stop in played_stops(Lesson.model_validate(blank.model_dump() | {"stops": stops}), recording):
            assert len(set(stop["question"]["choices"])) > 1, stop
        asked |= {offer["ask"] for offer in data["offers"]}
    assert asked == set(KINDS)


def test_the_file_keeps_what_the_motif_uses_as_it_was():
    graph = ifcs.Graph.from_edges(
        {"1": "author", "02": "author", "p": "paper"},
        [("1", "p", "wrote", {"on": date(2020, 1, 2), "share": 0.5}), ("02", "p", "read", {"share": 0})],
        labels={"1": "Zoë"},
        attributes={"zip": {"1": "00123"}, "alive": {"1": False, "02": True}},
        undirected=True,
    )
    text = "(a:author {zip: '00123', alive: false})-[w:wrote]-(p:paper)-[v]-(b:author)"
    motif = {"text": f"{text} WHERE w.on > date('2020-01-01') AND v.share < 0.1"}
    lesson = Lesson(title="Mine", motif=motif, stops=[{"at": {"event": "answer"}}])
    document = saved(lesson, Dataset("own", "Mine", "", graph))
    again = load_lesson(json.dumps(document).encode(), "f").dataset().graph
    assert (again.ids, again.labels, dict(again.attributes)) == (graph.ids, graph.labels, dict(graph.attributes))
    assert [(each.get("relation"), each["undirected"], each["attributes"]) for each in document["graph"]["edges"]] == [
        ("wrote", True, {"on": "2020-01-02", "share": 0.5}),
        (None, True, {"share": 0}),
    ]


def test_a_large_sample_goes_by_its_name():
    lesson = Lesson(title="Mine", motif={"text": "(a:spoke)-->(b:spoke)-->(a)"}, stops=())
    assert saved(lesson, sample_dataset("air-routes"))["graph"] == {"sample": "air-routes"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "ifcs-motif"}, "mine.json is not a lesson"),
        ({"version": 3}, "reads up to version 2"),
        ({"title": " "}, "damaged at title"),
        ({"stops": []}, "The lesson has no stops"),
        ({"stops": [{"text": "Where?"}]}, "a stop needs 'at'"),
        ({"stops": [{"at": {"event": "answer"}, "txet": ""}]}, "txet"),
        ({"stops": [{"at": {"event": "delted"}}]}, "Did you mean 'deleted'"),
        ({"stops": [{"at": {"event": "deleted", "of": "v8"}}]}, "Stop 1: 'deleted' of v8 does not happen"),
        ({"stops": [{"at": {"event": "answer"}, "question": {"ask": "deleted"}}]}, "no answer to 'deleted' from here"),
        ({"stops": [{"at": {"event": "stage"}, "question": {"ask": "level", "choices": [1, 99]}}]}, "not among the"),
        ({"options": {"algoritm": "fva"}}, "Did you mean 'algorithm'"),
        ({"motif": {"text": "(a:autor)-->(p:paper)"}}, "Did you mean 'author'"),
        ({"graph": {"vertices": [{"id": "a", "type": "t"}], "edges": [{"source": "a", "target": "b"}]}}, "names 'b'"),
        ({"graph": {"sample": "air-routes"}, "motif": {"text": "(a:hub)--(b:hub)"}}, "must say what to follow"),
    ],
)
def test_a_bad_file_gets_a_plain_error(change, message):
    with pytest.raises(ifcs.InputError, match=message):
        played(ON_THE_EXAMPLE | change)


def test_a_title_stays_text_in_the_static_site():
    files = course_files(range(0), [played(ON_THE_EXAMPLE | {"title": "</script><b>{{data}}"})])
    assert all(b"</script><b>" not in page for page in files.values())
    assert b"&lt;/script&gt;&lt;b&gt;&#123;&#123;data}}</a>" in files["index.html"]
