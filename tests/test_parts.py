"""`Graph.only` against filtering the rows by hand."""

import random
from collections import Counter

import pytest

import ifcs

TYPES = {f"{kind}{at}": kind for kind in "PT" for at in range(5)}
GAMES = "(a:player)-[s]->(t:team) RETURN a, sum(s.games)"


def rows_of(graph):
    return Counter((*row[:3], row[3].get("n")) for row in graph.edge_rows())


@pytest.mark.parametrize("seed", range(20))
def test_only_the_rows_and_vertices_that_fail_are_left_out(seed):
    rng = random.Random(seed)
    rows = [(*rng.choices(list(TYPES), k=2), rng.choice("rs"), rng.choice([None, 1, 2, 3])) for _ in range(60)]
    years = {each: rng.choice([None, 1, 2]) for each in TYPES} | {"T0": 2}
    graph = ifcs.Graph.from_edges(TYPES, [(*row[:3], {"n": row[3]}) for row in rows], attributes={"year": years})
    for arrow, kinds in (("->", {"PT"}), ("-", {"PT", "TP"})):
        part = graph.only(f"(:P)-[e:r]{arrow}(:T) WHERE e.n >= 2")
        kept = [row for row in rows if row[0][0] + row[1][0] not in kinds or row[2] == "s" or (row[3] or 0) >= 2]
        assert (rows_of(part), part.ids) == (Counter(kept), graph.ids)
    gone = {each for each in TYPES if each[0] == "T" and years[each] != 2}
    part = graph.only("(t:T {year: 2})")
    assert set(part.ids) == set(TYPES) - gone
    assert rows_of(part) == Counter(row for row in rows if not gone & set(row[:2]))


@pytest.mark.parametrize(
    ("text", "reason"),
    [("(a:P)-->(:T)<--(b:P)", "one vertex or one edge"), ("(t:T {id: 'x'})", "No T is left"), ("(t:X)", "type")],
)
def test_other_text_is_refused(text, reason):
    with pytest.raises(ifcs.InputError, match=reason):
        ifcs.Graph.from_edges(TYPES, [("P0", "T0")]).only(text)


def test_a_report_says_which_part_it_is_and_repeats_it(ifcs_command, tmp_path):
    parts = ["--only", "(t:team) WHERE t.year = 1998", "--only", "(:player)-[s]->(:team) WHERE s.games >= 160"]
    ran = ifcs_command("workload", "baseball", "--workload", GAMES, *parts, "--output", tmp_path / "a.html")
    asked = GAMES.replace("RETURN", "WHERE t.year = 1998 AND s.games >= 160 RETURN")
    assert ran.out.startswith(str(ifcs.workload(ifcs.load("baseball"), asked)))
    report = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "Only the teams whose year is 1998. Only the rows between players and teams, where games is at" in report
    assert report.count("<span>--only</span>") == 2
