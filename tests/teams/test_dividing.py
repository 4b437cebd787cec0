"""Dividing everyone, against brute force over all divisions."""

import random
from fractions import Fraction
from itertools import combinations, product

import openpyxl
import pytest

import ifcs
from ifcs.dividing import exact

MARKS, MET = "(a:pupil) RETURN a, avg(a.mark)", "(a:pupil)-->(:project)<--(b:pupil)"


def school(marks, projects=(), seniors=()):
    types = dict.fromkeys(marks, "pupil") | {f"j{at}": "project" for at in range(len(projects) or 1)}
    edges = [(each, f"j{at}") for at, members in enumerate(projects) for each in members]
    grades = {each: "senior" if each in seniors else "junior" for each in marks}
    return ifcs.Graph.from_edges(types, edges, attributes={"mark": marks, "grade": grades})


def question(seed):
    rng = random.Random(seed)
    pupils = [f"p{at}" for at in range(rng.randint(5, 8))]
    marks = {each: rng.choice([rng.randint(0, 9), rng.randint(40, 90) / 10]) for each in pupils}
    marks |= {pupils[0]: None} if seed % 5 == 0 else {}
    projects, seniors = [rng.sample(pupils, rng.randint(1, 3)) for _ in range(4)], rng.sample(pupils, 3)
    asked = {"teams": rng.randint(2, 3), "ties": rng.choice(["most", "fewest"]), "max_gini": rng.choice([0.01, 0.1])}
    limits = {"motif": MET, "together": [rng.sample(pupils, 2)], "apart": [rng.sample(pupils, rng.randint(2, 3))]}
    limits |= {"at_least": {"a.grade = 'senior'": 1}, "at_most": {"a.grade = 'senior'": 1}}
    return marks, projects, seniors, asked | {name: each for name, each in limits.items() if rng.random() < 0.45}


def key_of(teams, marks, projects, seniors, asked):
    """None if it breaks a limit."""
    for team in teams:
        held = len(set(team) & set(seniors))
        if ("at_least" in asked and held < 1) or ("at_most" in asked and held > 1):
            return None
        if any(len(set(team) & set(each)) == 1 for each in asked.get("together", ())):
            return None
        if any(len(set(team) & set(each)) > 1 for each in asked.get("apart", ())):
            return None
    known = [[Fraction(str(marks[each])) for each in team if marks[each] is not None] for team in teams]
    gini = ifcs.gini(Fraction(sum(each), len(each) or 1) for each in known)
    if "motif" not in asked:
        return (gini,)
    tied = {frozenset(pair) for members in projects for pair in combinations(members, 2)}
    inside = [pair for pair in tied if any(pair <= set(team) for team in teams)]
    alone = len(set().union(*tied) - set().union(*inside))
    ties = (alone, -len(inside)) if asked["ties"] == "most" else (len(inside),)
    return max(gini, Fraction(str(asked["max_gini"]))), *ties, gini


@pytest.mark.parametrize("seed", range(60))
def test_both_searches_agree_with_brute_force(seed, monkeypatch):
    marks, projects, seniors, asked = case = question(seed)
    count, graph = asked["teams"], school(marks, projects, seniors)
    every = (
        [[each for each, own in zip(marks, (0, *places), strict=True) if own == team] for team in range(count)]
        for places in product(range(count), repeat=len(marks) - 1)
    )
    keys = [key_of(teams, *case) for teams in every if max(map(len, teams)) - min(map(len, teams)) <= 1]
    best = min(filter(None, keys), default=None)
    for most_tried in (exact.MOST_TRIED, 0):
        monkeypatch.setattr(exact, "MOST_TRIED", most_tried)
        monkeypatch.setattr("ifcs.dividing.annealing.MOVES_FOR_EACH", 300)
        monkeypatch.setattr("ifcs.dividing.annealing.MOVES_INTERPRETED", 40)
        monkeypatch.setattr("ifcs.dividing.annealing.MOST_COOLINGS", 2)
        if best is None:
            with pytest.raises(ifcs.InputError, match=r"cannot (all )?hold"):
                ifcs.divide(graph, MARKS, **asked)
            continue
        division = ifcs.divide(graph, MARKS, **asked)
        assert sorted(each for team in division.teams for each in team) == sorted(marks)
        assert (key_of(division.teams, *case), division.gini) == (best, best[-1])
        assert division.is_proved or not most_tried
        assert exact.lowest_gini(division._setting.task) <= min(key[-1] for key in keys if key)
        if "motif" in asked and asked["ties"] == "most":
            assert (len(division.alone), -division.tied_pairs) == best[1:3]


@pytest.fixture(scope="module")
def thirty():
    rng = random.Random(4)
    return school({f"p{at}": rng.randint(40, 95) for at in range(31)}, seniors=[f"p{at}" for at in range(7)])


def test_a_class_is_proved_by_its_total_and_a_seed_repeats_it(thirty):
    first, again = (ifcs.divide(thirty, MARKS, size=5, exclude=["p30"], seed=3) for _ in range(2))
    assert (first.teams, first.is_proved, {*map(len, first.teams)}) == (again.teams, True, {5})
    assert max(first.means) - min(first.means) <= Fraction(1, 5)


def test_a_refusal_names_only_the_limits_that_clash(thirty):
    limits = {"together": [["p0", "p1"], ["p1", "p2"], ["p8", "p9"]], "apart": [["p10", "p11"]]}
    with pytest.raises(ifcs.InputError) as refusal:
        ifcs.divide(thirty, MARKS, teams=6, at_least={"a.grade = 'senior'": 1}, **limits)
    assert (
        "at least 1 whose grade is ‘senior’ in each team (of 7); keep p0 and p1 together; keep p1 and p2 together."
        in str(refusal.value)
    )


def test_a_change_by_hand_is_scored_and_is_no_longer_proved(thirty):
    division = ifcs.divide(thirty, MARKS, teams=2)
    one, other = (team[0] for team in division.teams)
    changed = division.swapped(one, other)
    assert (other in changed.teams[0], changed.is_proved) == (True, False)
    assert changed.means[0] == Fraction(sum(changed.amounts[each] for each in changed.teams[0]), len(changed.teams[0]))
    assert changed.moved(one, 0).moved(other, 1).teams == division.teams


def test_a_list_for_the_class_shows_no_marks_or_limits_unless_asked(ifcs_command, tables, tmp_path_factory):
    folder = tables("id,type,mark\n" + "".join(f"<{at}>,pupil,7{at}.25\n" for at in range(6)), "source,target\n")
    asked, out = (
        ["divide", folder, "--workload", MARKS, "--teams", 2, "--apart", "<0>,<1>"],
        tmp_path_factory.mktemp("o"),
    )
    for name, more in product(("a.html", "a.svg"), ([], ["--amounts"])):
        assert ifcs_command(*asked, *more, "--output", out / name).status == 0
        text = (out / name).read_text(encoding="utf-8")
        assert ("&lt;3&gt;" in text, "73.25" in text, "mean" in text) == (True, bool(more), bool(more))
        assert "apart" not in text or more
    ifcs_command(*asked, "--output", out / "a.xlsx")
    teams = {row[1]: row[0] for row in list(openpyxl.load_workbook(out / "a.xlsx")["People"].values)[1:]}
    assert (len(teams), teams["<0>"] + teams["<1>"]) == (6, 3)
