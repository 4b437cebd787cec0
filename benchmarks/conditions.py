"""What conditions, a forbidden edge and a minimum level cost, each over the same motif without them."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, median

import ifcs
from benchmarks.common import seconds
from ifcs import engine
from ifcs.model.control import Control

# A motif, conditions on its vertices and edges, and an edge to forbid.
BASEBALL = [
    ("(a:player)-[e]->(t:team)<--(b:player)", "t.year >= 1990 AND e.games > 50", "NOT (a)--(b)"),
    ("(a:player)-[e]->(t:team)<--(b:player)-->(s:school)", "b.bats = 'L' AND e.games > 5", "NOT (a)-->(s)"),
    ("(a:player)-[e]->(t:team)<--(b:player)-->(u:team)", "u.wins > 60 AND e.games > 1", "NOT (a)-->(u)"),
    ("(a:player)-->(s:school)<--(b:player)-[e]->(t:team)", "s.state <> 'CA' AND e.games > 10", "NOT (a)-->(t)"),
    (
        "(a:player)-->(:school)<--(b:player)-[e]->(t:team)<--(a), (b)-->(w:award)",
        "t.year > 1900 AND e.games > 9",
        "NOT (a)-->(w)",
    ),
    (
        "(a:player)-[e]->(t:team)<--(b:player)-->(u:team)<--(c:player)",
        "t.league = 'NL' AND e.games > 20",
        "NOT (c)-->(t)",
    ),
]
ROUTES = [
    ("(a:airport)-[e]->(b:airport)-->(c:airport)", "b.runways >= 2 AND e.miles < 3000", "NOT (a)-->(c)"),
    ("(a:airport)-[e]->(b:airport)-->(c:airport)-->(a)", "c.country <> 'US' AND e.miles > 200", "NOT (b)-->(a)"),
    ("(a:airport)-[e]->(b:airport)<--(k:country)", "b.elev < 3000 AND e.miles > 500", "NOT (k)-->(a)"),
    (
        "(a:airport)-[e]->(b:airport)-->(c:airport)-->(d:airport)",
        "c.longest > 8000 AND e.miles < 5000",
        "NOT (a)-->(c)",
    ),
    (
        "(a:airport)-[e]->(b:airport)-->(c:airport)-->(d:airport)-->(a)",
        "b.runways > 1 AND e.miles > 100",
        "NOT (a)--(c)",
    ),
    (
        "(a:airport)-[e]->(b:airport), (a)-->(c:airport), (a)-->(d:airport)",
        "d.runways < 4 AND e.miles < 2000",
        "NOT (b)--(c)",
    ),
]


def timed(graph: ifcs.Graph, text: str, min_level: int = 1) -> float:
    motif = ifcs.Motif.parse(text)
    engine.prepare_searches(Control())
    ifcs.search(graph, motif, min_level=min_level)
    return seconds(lambda: ifcs.search(graph, motif, min_level=min_level), repeats=5)


def ratios(graph: ifcs.Graph, text: str, conditions: str, forbidden: str) -> Iterator[float]:
    """The minimum levels are 2, the median level and the ninth decile."""
    levels = sorted(level for each in ifcs.search(graph, text).communities for level in each.levels.values())
    plain = timed(graph, text)
    yield from (timed(graph, f"{text} WHERE {where}") / plain for where in (conditions, forbidden))
    yield from (timed(graph, text, level) / plain for level in (2, int(median(levels)), levels[len(levels) * 9 // 10]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("routes", type=Path, nargs="?", help="the world's air routes, as nodes.csv and edges.csv")
    routes, rows = parser.parse_args().routes, []
    for graph, cases in [(ifcs.load("baseball"), BASEBALL), *([(ifcs.load(routes), ROUTES)] if routes else [])]:
        for case in cases:
            rows.append(list(ratios(graph, *case)))
            print(*(f"{ratio:6.2f}" for ratio in rows[-1]), case[0], flush=True)
    titles = ("conditions", "a forbidden edge", "level 2", "the median level", "the ninth decile")
    for title, column in zip(titles, zip(*rows, strict=True), strict=True):
        print(f"{title}: geometric mean {geometric_mean(column):.2f}, at most {max(column):.2f}")


if __name__ == "__main__":
    main()
