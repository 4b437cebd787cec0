"""What a teacher hands out holds no attribute that the question does not use, and names only those who are drawn."""

import json
import re
from dataclasses import replace
from random import Random

import pytest

import ifcs
from ifcs.drawing.dataset import Dataset, sample_dataset
from ifcs.model.control import Control
from ifcs.player.walkthrough import record_query
from ifcs.teaching.lesson import Lesson, playable
from ifcs.teaching.lesson_file import load_lesson
from ifcs.teaching.moments import RunMoments
from tests.support.playing import saved

MOTIF = "(a:student)-[:joined]->(c:club)<-[:joined]-(b:student) WHERE a.year > 1"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """150 students. Each name and id has the mark WHO and a number, and all that no question uses has SECRET."""
    folder, rng = tmp_path_factory.mktemp("SECRETfolder") / "class", Random(1)
    folder.mkdir()
    students = [f"idWHO{at:03},student,Name WHO{at:03},{1 + at % 7},SECRET{at}@school,SECRET note" for at in range(150)]
    others = [f"idWHO{at},club,Club WHO{at},1900,," for at in range(200, 240)] + ["idWHO300,SECRETnurse,Dr WHO300,,,"]
    edges = [f"idWHO{at % 150:03},idWHO{rng.randrange(200, 240)},joined,SECRET fee" for at in range(200)]
    edges += [f"idWHO{at:03},idWHO300,SECRETvisited," for at in range(0, 150, 2)]
    (folder / "nodes.csv").write_text("\n".join(["id,type,label,year,Email,Support note", *students, *others]))
    (folder / "edges.csv").write_text("\n".join(["source,target,relation,paid", *edges]))
    return folder


def lesson_on(dataset, motif=MOTIF, **options):
    """With a stop at each kind of event, some of which are about vertices that are not drawn."""
    blank = Lesson(title="Clubs", motif={"text": motif}, options=options, stops=())
    moments = RunMoments(record_query(dataset, blank.query(dataset), Control())).of_steps
    stops = [{"at": each} for each in {each.event: each for each in moments}.values()]
    return Lesson.model_validate(blank.model_dump() | {"stops": stops})


def drawn_in(trace):
    return {node["label"][-3:] for node in trace["scene"]["nodes"]}


def check(text, drawn):
    assert "SECRET" not in text
    assert set(re.findall(r"WHO(\d+)", text)) <= drawn


@pytest.mark.parametrize("algorithm", ["baseline", "fva-l"])
@pytest.mark.parametrize("follow", ["vertex:idWHO148", "vertex:idWHO007", "community:idWHO148"])
def test_a_lesson_and_all_that_is_made_from_it(folder, ifcs_command, tmp_path, algorithm, follow):
    dataset = Dataset("own", "class", "", ifcs.load(folder))
    lesson = lesson_on(dataset, MOTIF + " AND a.id <> b.id", algorithm=algorithm, follow=follow, most_drawn=12)
    before, text = playable(lesson, dataset), json.dumps(saved(lesson, dataset))
    file, drawn = load_lesson(text.encode(), "mine.json"), drawn_in(before["trace"])
    after = playable(file, file.dataset())
    assert len(drawn) < 25
    assert (after["lesson"], after["trace"]["steps"][:-1]) == (before["lesson"], before["trace"]["steps"][:-1])
    assert '"year": "1900"' not in text  # only a student's year is asked about
    check(text, drawn)
    check(json.dumps(before), drawn)  # what Export writes
    (tmp_path / "SECRET.json").write_text(text)
    assert ifcs_command("course", tmp_path / "out", "--exercises", 0, "--lesson", tmp_path / "SECRET.json").status == 0
    for page in (tmp_path / "out").glob("*.html"):
        check(page.read_text(encoding="utf-8"), drawn)


@pytest.mark.parametrize("algorithm", ["fva", "fva-l"])
def test_a_walkthroughs_file(folder, ifcs_command, tmp_path, algorithm):
    flags = ["--algorithm", algorithm, "--follow", "idWHO148", "--most-drawn", 12, "--output", tmp_path / "w.html"]
    assert ifcs_command("walkthrough", folder, "--motif", MOTIF, *flags).status == 0
    data = re.search(r'id="data">(.*?)</script>', (tmp_path / "w.html").read_text(encoding="utf-8"))[1]
    check(data, drawn_in(json.loads(data)["trace"]))


def test_a_name_in_the_motif_stays_and_a_run_that_needs_the_others_is_refused(folder):
    dataset, options = Dataset("own", "class", "", ifcs.load(folder)), {"follow": "vertex:idWHO148", "most_drawn": 12}
    lesson = lesson_on(dataset, MOTIF + " AND b.label <> 'Name WHO001'", **options)
    check(json.dumps(saved(lesson, dataset)), drawn_in(playable(lesson, dataset)["trace"]) | {"001"})
    with pytest.raises(ifcs.InputError, match="names or ids of vertices that it never draws"):
        saved(lesson_on(dataset, MOTIF + " AND b.label STARTS WITH 'Name'", **options), dataset)


def test_a_lesson_on_part_of_a_large_sample_is_saved_with_that_part():
    whole = sample_dataset("air-routes")
    part = replace(whole, graph=whole.graph.only("(a:spoke) WHERE a.feet > 5000"))
    follow = f"vertex:{part.graph.ids[part.graph.vertices_of('spoke')[0]]}"
    lesson = lesson_on(part, "(a:spoke)-->(:hub)", follow=follow)
    assert len(saved(lesson, part)["graph"]["vertices"]) == part.graph.vertex_count < whole.graph.vertex_count
    assert saved(lesson, whole)["graph"] == {"sample": "air-routes"}
