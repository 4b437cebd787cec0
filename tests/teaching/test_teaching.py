"""The lessons' answers and figures, and every exercise against the definitions."""

import re
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import combinations

import ifcs
from ifcs.browser.glossary import TERMS, with_terms
from ifcs.formats.samples import samples
from ifcs.teaching.challenges import CHALLENGES, EXAMPLE
from ifcs.teaching.course import COURSE
from ifcs.teaching.practice.exercises import exercise
from ifcs.teaching.primers import groups, teams
from ifcs.teaching.primers.authors import SHARED_PAPER
from tests.support.brute_force import gini
from tests.support.exercises import answers, case_of, nearest_miss

MOTIF = samples()[EXAMPLE].motif


def test_the_lessons_questions_have_these_answers_and_each_lesson_a_summary():
    assert {name: [" ".join(each) for each in answers(unit.data())] for name, unit in COURSE.items()} == {
        "problem": ["F", "5", "0"],
        "instances": ["12"],
        "baseline": ["v6 is deleted", "8"],
        "exploration": ["v5", "v6"],
        "messages": ["v1, v4"],
        "lower-bound": ["The community is pruned"],
        "hidden-fairest": ["It grows a community from c"],
        "counting": ["3"],
        "chance": ["The 9 with Gini 8/81 ≈ 0.0988", "I"],
        "fair-groups": ["2", "I J"],
        "teams": ["1", "6", "G H I J"],
    }
    assert all(unit.data()["lesson"]["stops"][-1]["summary"] for unit in COURSE.values())


def test_only_the_lesson_that_shuffles_waits_for_the_compiler():
    program = "import sys; from ifcs.teaching.course import COURSE as C; [C[at].data() for at in C if at != 'chance']"
    subprocess.run([sys.executable, "-c", f"{program}; sys.exit('numba' in sys.modules)"], check=True)


def test_each_sum_that_a_lesson_writes_is_that_of_its_padded_lists():
    stops = [stop for stop in COURSE["lower-bound"].data()["lesson"]["stops"] if stop["sums"]]
    lists = [[Fraction(each) for each in row["known"] + row["filled"]] for stop in stops for row in stop["sums"]]
    spreads = [sum(abs(a - b) for a, b in combinations(each, 2)) for each in lists]
    written = [tuple(map(int, each)) for stop in stops for each in re.findall(r"(\d+) / \(5 × (\d+)\)", stop["text"])]
    assert written == [(spreads[0], sum(lists[1])), (spreads[2], sum(lists[3])), (spreads[4], sum(lists[4]))]


def test_the_lessons_largest_group_is_the_largest():
    graph = case_of(COURSE["fair-groups"].data(), SHARED_PAPER).graph
    assert "".join(ifcs.fair_groups(graph, SHARED_PAPER, groups.GROUP_LIMIT)[0].members) == "ABCDEFH"


def test_the_lessons_team_is_the_best():
    types = case_of(COURSE["teams"].data(), SHARED_PAPER).types
    papers = enumerate(teams.PAPERS, start=1)
    rows = [(author, f"p{at}", {"pages": pages}) for at, paper in papers for author, pages in paper.items()]
    graph, work = ifcs.Graph.from_edges(types, rows), "(a:author)-[w]->(p:paper) RETURN a, sum(w.pages)"
    found = ifcs.fair_groups(graph, SHARED_PAPER, teams.TEAM_LIMIT, cohesion=1, workload=work)
    [shown] = COURSE["teams"].data()["lesson"]["stops"][-1]["bars"]
    assert {author: int(pages) for author, _, pages in shown["bars"]} == found[0].workloads
    assert ("".join(sorted(found[0].members)), found.is_proved) == (teams.TEAM, True)


def test_every_exercise_has_something_to_find_and_is_marked_by_the_definitions():
    asked, verdicts, graphs = Counter(), [], set()
    for seed in range(24):
        data = exercise(seed)
        case, label = case_of(data, MOTIF), {node["id"]: node["label"] for node in data["scene"]["nodes"]}
        beside = {
            v: {*(t for s, t, _ in case.edges if s == v), *(s for s, t, _ in case.edges if t == v)} for v in case.types
        }
        authors, communities = {v for v, kind in case.types.items() if kind == "author"}, case.communities()
        levels = {member: level for each in communities for member, level in each.items()}
        for stop, right in zip(data["lesson"]["stops"], answers(data), strict=False):
            marks, question = {label[v]: mark for v, mark in stop["picture"]["marks"]}, stop["question"]
            deleted = {v for v, mark in marks.items() if mark.get("state") == "deleted"}
            target = next((v for v, mark in marks.items() if mark.get("target")), None)
            asked[kind := re.search("NLF|first|drops|message|level|you do", question["prompt"])[0]] += 1
            assert set(question["slips"]) == set(question.get("vertices", range(len(question["choices"]))))
            if kind == "NLF":
                assert right == sorted(v for v in authors if len(beside[v]) < 2) != []
            elif kind == "drops" and right[0] in authors:
                assert right == sorted(deleted.intersection(question["choices"]))
            elif kind == "drops":
                assert right == sorted(p for p in question["choices"] if beside[p] - deleted == {target}) != []
            elif kind == "message":
                assert target not in levels
                assert right == sorted({v for p in beside[target] for v in beside[p]} - deleted) != []
            elif kind == "level":
                assert (right, deleted) == ([str(levels[target])], authors - levels.keys())
            elif kind == "you do":
                known = {v: int(mark["level"]) for v, mark in marks.items() if "level" in mark}
                [own] = (each for each in communities if known.items() <= each.items())
                best = min(gini(each.values()) for each in communities if each is not own)
                room = int(re.search(r"at most (\d+)", stop["text"])[1])
                assert room >= len(own)
                assert right == ["Prune it" if ifcs.paper_bound(known.values(), room) > best else "Count on"]
                verdicts += right
        assert nearest_miss(data) > 30, seed
        graphs.add(frozenset(case.edges))
    assert min(asked[kind] for kind in ("NLF", "drops", "message", "level", "you do")) > 16
    assert 6 < verdicts.count("Prune it") < 18
    assert len(graphs) == 24


def test_each_challenge_can_be_met_by_some_edits_and_not_by_others():
    graph = ifcs.load(EXAMPLE)
    types, edges = {v: graph.type_at(at) for at, v in enumerate(graph.ids)}, set(graph.edges())
    edits = [(a, p, None) for a in types for p in types if (types[a], types[p]) == ("author", "paper")]
    before = ifcs.search(graph, MOTIF)
    results = [ifcs.search(ifcs.Graph.from_edges(types, edges ^ {edit}), MOTIF) for edit in edits]
    for challenge in CHALLENGES:
        assert 0 < sum(challenge.is_met(before, after) for after in results) < len(edits) * 0.7, challenge.text


def test_terms_are_marked_once_and_names_stay_text():
    marked = with_terms("<b> FVA-L, the CM-graph, an instance & instances")
    assert re.findall(r'data-term="([\w-]+)"', marked) == ["fva-l", "cm-graph", "instance"]
    assert marked.startswith("&lt;b&gt;")
    assert [name for name, term in TERMS.items() if name not in with_terms(term.title)] == []
