"""Where a question about a team starts, and rosters that are changed by hand."""

import random
from collections import Counter
from datetime import date, timedelta
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest

import ifcs
from ifcs.formats.samples import samples
from ifcs.model.control import Control
from ifcs.motif.motif import motif_for
from ifcs.options import TeamQuestion
from ifcs.options.team import TeamForm
from ifcs.reports.saving import export_of
from ifcs.teams.idleness import least_workload
from ifcs.teams.problem import Problem
from ifcs.teams.roster import best_swap, pasted_ids, score_roster
from ifcs.teams.suggested_ties import tie_text, ties_for, without_vertex
from ifcs.workloads.choices import first_choice, likeliest_people
from ifcs.workloads.request import Request
from tests.teams.test_teams import TEAMMATES, WORK, everything


def problem_of(graph, motif, **asked):
    return Problem.of(graph, motif_for(graph, motif), TeamQuestion(**asked), Control())


def rosters():
    for seed in range(36):
        rng, case = random.Random(seed), everything(seed % 30)
        people = rng.sample(case.people, rng.randint(3, 5))
        asked = {"cohesion": rng.choice([0.5, 1]), "workload": WORK, "min_workload": 0, "include": people[:1]}
        yield case, problem_of(case.graph, case.motif, **asked), people


def pairs_met(case, people):
    held = ((target, inside) for target, inside in case.instances if inside <= set(people))
    return {frozenset((target, other)) for target, inside in held for other in inside - {target}}


def test_a_roster_is_scored_by_the_definitions():
    strangers = 0
    for case, problem, people in rosters():
        roster, levels = score_roster(problem, people, Control()), Counter(dict.fromkeys(people, 0))
        for (target, inside), count in case.instances.items():
            levels.update({target: count} if inside <= set(people) else {})
        assert roster[0].levels == dict(levels)
        assert set(map(frozenset, roster[0].ties)) == pairs_met(case, people)
        assert roster[0].score == ifcs.gini(Fraction(str(case.loads.get(each, 0))) for each in people)
        alone = set(people).difference(*pairs_met(case, people))
        assert any("tied to none of the others" in fault for fault in roster.faults) == bool(alone)
        strangers += bool(alone)
    assert strangers > 3


def test_the_suggested_swap_always_helps_and_is_mostly_the_best_of_all():
    outcomes = Counter()
    for case, problem, people in rosters():

        def shortfall(team, case=case, limits=problem.limits):
            met = nx.Graph(map(tuple, pairs_met(case, team)))
            met.add_nodes_from(team)
            lacking = sum(max(limits.cohesion.ties_needed(len(team)) - count, 0) for _, count in met.degree)
            lacking += len(set(team) - {target for target, inside in case.instances if inside <= set(team)})
            return lacking, not nx.is_connected(met), ifcs.gini(Fraction(str(case.loads.get(each, 0))) for each in team)

        swaps = product(people[1:], set(case.people) - set(people))
        best = min(shortfall({*people, joining} - {leaving}) for leaving, joining in swaps)
        if swap := best_swap(problem, score_roster(problem, people, Control())[0], Control()):
            assert set(swap.after.members) == {*people, swap.joining} - {swap.leaving} >= {people[0]}
            assert shortfall(swap.after.members) < shortfall(people)
        if best < shortfall(people):
            outcomes[bool(swap) and shortfall(swap.after.members) == best] += 1
    assert outcomes[True] > 7 * outcomes[False] + 10, outcomes


def test_a_roster_is_checked_against_every_limit():
    asked = {"include": "t0", "exclude": "t1", "min_size": 4, "at_most": {"id STARTS WITH 't'": 2}, "max_gini": 1}
    problem = problem_of(everything(0).graph, everything(0).motif, **asked)
    assert set(score_roster(problem, ["t1", "t2", "t3"], Control()).faults) >= {
        "It has 3 members, where you ask for 4 or more.",
        "t0 must be in, and is not.",
        "t1 must be out, and is not.",
        "It has 3 whose id starts with ‘t’, where you ask for at most 2.",
    }


def test_a_git_team_is_told_by_what_ties_it_and_when():
    graph, workload = commits()
    tie = "(a:author)-->(c:commit)-->(:file)<--(d:commit)<--(b:author)"
    ever = export_of(ifcs.fair_groups(graph, tie, cohesion=1, workload=workload))
    assert "28 of the 28 pairs were never active at the same time." in ever.summary().warnings
    assert ever.problem.facts(["o0", "m2"]) == {"Last active": ["2010-01-01", "2010-03-01"]}
    near = ifcs.fair_groups(graph, f"{tie} WHERE abs(c.date - d.date) <= 90", cohesion=1, workload=workload)
    assert "all 3 pairs share a file within 90 days" in export_of(near).summary().figures
    assert "instance" not in ifcs.figure(near).svg


def test_pasted_names_are_split_without_cutting_one_and_every_stranger_is_named():
    labels = {"r": "Downey, Robert", "a": "Ann", "b": "Bob", "c": "Cy"}
    graph = ifcs.Graph.from_edges(dict.fromkeys(labels, "T"), ["ra", "ab", "bc"], labels=labels)
    problem = problem_of(graph, "(a:T)--(b:T)")
    assert pasted_ids(problem, "downey, robert\r\n\nAnn, Bob,\tc; Ann") == ["r", "a", "b", "c"]
    with pytest.raises(ifcs.InputError, match=r"named 'Anne'.* close: Ann.* named 'Zed'"):
        pasted_ids(problem, "Anne\nBob, Zed")


@pytest.mark.parametrize("name", samples())
def test_the_defaults_give_a_team_on_every_sample(name):
    graph, sample = ifcs.load(name), samples()[name]
    workload = sample.workload or first_choice(graph, sample.motif.pattern, sample.motif.target).text
    tie = next(iter(ties_for(Request.of(graph, workload))))
    asked = TeamForm().question(workload)
    least = least_workload(Problem.of(graph, motif_for(graph, tie), asked, Control()), Control())
    teams = ifcs.fair_groups(graph, tie, **asked.keywords() | {"min_workload": least, "top": 1})
    assert teams[0].diameter == 1
    assert min(teams[0].workloads.values()) >= least > 0


def commits():
    """Three maintainers share a file. Eight others each made one commit to the changelog, years apart."""
    made = [(f"m{at % 3}", "core", at) for at in range(60)] + [(f"o{at}", "changelog", 400 * at) for at in range(8)]
    types = {who: "author" for who, *_ in made} | {"core": "file", "changelog": "file"}
    types |= {f"c{at}": "commit" for at in range(len(made))}
    edges = [edge for at, (who, file, _) in enumerate(made) for edge in ((who, f"c{at}"), (f"c{at}", file))]
    dates = {f"c{at}": str(date(2010, 1, 1) + timedelta(day)) for at, (*_, day) in enumerate(made)}
    return ifcs.Graph.from_edges(types, edges, attributes={"date": dates}), "(a:author)-->(c:commit) RETURN a, count(*)"


def test_people_who_own_their_commits_meet_at_files_and_the_idle_are_kept_out():
    graph, workload = commits()
    ties = {title: text for text, title in ties_for(Request.of(graph, workload)).items()}
    assert list(ties) == ["Share a file within 90 days", "Share a file within 365 days", "Share a file, at any time"]
    ever, asked = ties["Share a file, at any time"], {"cohesion": 1, "workload": workload}

    def team(tie, **more):
        return "".join(sorted(ifcs.fair_groups(graph, tie, **asked, **more)[0].members))

    assert team(ever) == "o0o1o2o3o4o5o6o7"
    assert team(ties["Share a file within 365 days"]) == "m0m1m2"
    assert team(tie_text(without_vertex(motif_for(graph, ever), graph, "changelog"))) == "m0m1m2"
    assert team(ever, min_workload=least_workload(problem_of(graph, ever, **asked), Control())) == "m0m1m2"
    assert least_workload(problem_of(graph, ever, **asked, include="o1"), Control()) == 1


def test_the_people_of_a_graph_are_told_by_their_name_before_the_way_of_its_edges():
    for people, likeliest in (("Authors", "Authors"), ("factor", "commit")):
        graph = ifcs.Graph.from_edges({"c": "commit", "d": "commit", "a": people}, ["ca", "da"])
        assert likeliest_people(graph) == likeliest


def test_a_tie_keeps_its_target():
    assert ifcs.Motif.parse(tie_text(ifcs.Motif.parse(TEAMMATES, "b"))).target == "b"
