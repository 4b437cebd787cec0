"""The lessons' answers and figures, and every exercise against the definitions."""

import hashlib
import json
import re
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
        "fair-groups": ["2", "I J"],
        "teams": ["1", "6", "G H I J"],
    }
    assert all(unit.data()["lesson"]["stops"][-1]["summary"] for unit in COURSE.values())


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
    graph = teams.with_pages(case_of(COURSE["teams"].data(), SHARED_PAPER).graph)
    found = ifcs.fair_groups(graph, SHARED_PAPER, teams.TEAM_LIMIT, cohesion=1, workload=teams.PAGES)
    assert ("".join(sorted(found[0].members)), found.is_proved) == (teams.TEAM, True)


def test_every_exercise_has_something_to_find_and_is_marked_by_the_definitions():
    verdicts, graphs, digest = [], set(), hashlib.sha256()
    for seed in range(100):
        data = exercise(seed)
        case, stops = case_of(data, MOTIF), data["lesson"]["stops"]
        label = {node["id"]: node["label"] for node in data["scene"]["nodes"]}
        beside = {
            v: {*(t for s, t, _ in case.edges if s == v), *(s for s, t, _ in case.edges if t == v)} for v in case.types
        }
        authors = {v for v, kind in case.types.items() if kind == "author"}
        marks = [{label[v]: mark for v, mark in stop["picture"]["marks"]} for stop in stops]
        deleted = [{v for v, mark in each.items() if mark.get("state") == "deleted"} for each in marks]
        target = [next((v for v, mark in each.items() if mark.get("target")), None) for each in marks]
        communities = case.communities()
        levels = {member: level for each in communities for member, level in each.items()}
        failing, removed, receivers, [level], [verdict] = answers(data)

        assert failing == sorted(v for v in authors if len(beside[v]) < 2) != []
        assert removed == sorted(p for p in beside[target[1]] if beside[p] - deleted[1] == {target[1]}) != []
        assert target[2] not in levels
        assert receivers == sorted({v for p in beside[target[2]] for v in beside[p]} - deleted[2]) != []
        assert (int(level), deleted[3]) == (levels[target[3]], authors - levels.keys())
        known = {v: int(mark["level"]) for v, mark in marks[4].items() if "level" in mark}
        [own] = (each for each in communities if known.items() <= each.items())
        best = min(gini(each.values()) for each in communities if each is not own)
        assert verdict == ("Prune it" if ifcs.paper_bound(known.values(), len(own)) > best else "Count on")
        for question in (stop["question"] for stop in stops[:5]):
            assert set(question["slips"]) == set(question.get("vertices", range(len(question["choices"]))))
        assert nearest_miss(data) > 30, seed
        digest.update(
            json.dumps([[(e["from"], e["to"]) for e in data["scene"]["edges"]], stops], sort_keys=True).encode()
        )
        verdicts.append(verdict)
        graphs.add(frozenset(case.edges))
    assert 35 < verdicts.count("Prune it") < 65
    assert len(graphs) == 100
    assert digest.hexdigest()[:16] == "a901013a37fef3d3"  # as release c6ce5f8 made them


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
