"""Random workloads on random rows, against SQLite's join of the same rows."""

import random
import sqlite3
from fractions import Fraction

import numpy as np
import pytest

import ifcs
from ifcs.model.control import Control
from ifcs.workloads import contraction, matches
from ifcs.workloads.behind import rows_behind
from tests.support.brute_force import gini


def random_rows(rng):
    """Few vertices, so that rows repeat, loop and run both ways."""
    types = dict(enumerate(["P", "P", "Q", "Q", *rng.choices("PQ", k=rng.randrange(3))]))
    vertices = [(each, kind, rng.choice([None, 1, 2, 5]) if each % 2 else 3) for each, kind in types.items()]
    has_values, mixed = rng.random() < 0.7, rng.choice([0, 0, 0.4, 1])
    rows = [
        (at, *rng.choices(list(types), k=2), "xy"[at % 2], rng.random() < mixed, value if has_values else None)
        for at in range(rng.randrange(12, 36))
        for value in [rng.choice([None, 0, 1, 2, 25]) if at else 1]
    ]
    graph = ifcs.Graph(
        [str(each) for each in types],
        list(types.values()),
        np.array([row[1] for row in rows]),
        np.array([row[2] for row in rows]),
        relations=["x", "y"],
        relation_codes=np.array([row[3] == "y" for row in rows], dtype=np.int64),
        attributes={"w": [each[2] for each in vertices]},
        undirected=np.array([row[4] for row in rows]),
        edge_attributes={"w": [row[5] and row[5] / 10 for row in rows]} if has_values else None,
    )
    database = sqlite3.connect(":memory:")
    database.executescript("CREATE TABLE v (id, type, w); CREATE TABLE e (id, source, target, relation, both, w)")
    database.executemany("INSERT INTO v VALUES (?, ?, ?)", vertices)
    database.executemany("INSERT INTO e VALUES (?, ?, ?, ?, ?, ?)", rows)
    return graph, database, has_values


def random_pattern(rng, has_values):
    """The text, the SQL after FROM, and the names that have a value."""
    names = [f"v{at}" for at in range(rng.randint(1, 4))]
    kinds = {name: rng.choice("PQ") for name in names}
    pairs = [rng.sample([name, rng.choice(names[:at])], 2) for at, name in enumerate(names) if at]
    pairs += [rng.sample(names, 2) for _ in range(rng.randrange(3) if pairs else 0)]
    paths, tables = [f"({name}:{kind})" for name, kind in kinds.items()], [f"v {name}" for name in names]
    asked, tests = [], [f"{name}.type = '{kind}'" for name, kind in kinds.items()]
    edges, seen = [], set()
    for tail, head in pairs:
        relation, directed, edge = rng.choice(["", "x", "y"]), rng.random() < 0.6, f"e{len(edges)}"
        if (key := ((tail, head) if directed else frozenset((tail, head)), relation)) in seen:
            continue
        seen.add(key)
        paths.append(f"({tail})-[{edge}{relation and ':' + relation}]-{'>' * directed}({head})")
        tables.append(f"e {edge}")
        backwards = f"({edge}.source, {edge}.target) = ({head}.id, {tail}.id)" + f" AND {edge}.both" * directed
        tests.append(f"(({edge}.source, {edge}.target) = ({tail}.id, {head}.id) OR {backwards})")
        tests += [f"{edge}.relation = '{relation}'"] * bool(relation)
        edges.append(edge)
    tests += [f"{one}.id <> {other}.id" for some in (names, edges) for one in some for other in some if one < other]
    valued = names + edges * has_values
    if rng.random() < 0.3:
        asked.append(f"{rng.choice(valued)}.w > 0")
    if len(names) > 1 and rng.random() < 0.2:
        asked.append("{}.w <= {}.w".format(*rng.sample(names, 2)))
    text = ", ".join(paths) + (f" WHERE {' AND '.join(asked)}" if asked else "")
    return text, f"{', '.join(tables)} WHERE {' AND '.join(tests + asked)}", names + edges, valued


def expected(database, source, function, subject, by="0"):
    """For each part, each person's amount. The edges' values are in tenths."""
    cell = subject if "." in subject else f"{subject}.id"
    figures = {"count": "count(*), 1", "distinct": f"count(DISTINCT {cell}), 1", "sum": f"coalesce(sum({cell}), 0), 1"}
    unit, parts = 10 if function in ("sum", "avg") and subject[0] == "e" else 1, {}
    query = f"SELECT {by}, v0.id, {figures.get(function, f'sum({cell}), count({cell})')} FROM {source} GROUP BY 1, 2"
    for key, person, total, count in database.execute(query):
        part = parts.setdefault(Fraction(key, 10) if by[0] == "e" and key is not None else key, {})
        part |= {str(person): Fraction(total, count * unit)} if count else {}
    return parts


@pytest.mark.parametrize("is_cramped", [False, True], ids=["merging", "small blocks and tested pairs"])
def test_amounts_splits_and_rows_agree(monkeypatch, is_cramped):
    if is_cramped:
        monkeypatch.setattr(contraction, "ROWS_OF_BLOCK", 8)
        monkeypatch.setattr(matches, "MOST_MERGINGS", 0)
    answered = 0
    for seed in range(300):
        rng = random.Random(seed)
        graph, database, has_values = random_rows(rng)
        text, source, names, valued = random_pattern(rng, has_values)
        function, by = rng.choice(["count", "distinct", "sum", "avg"]), f"{rng.choice(valued)}.w"
        subject = rng.choice(names) if function == "distinct" and rng.random() < 0.6 else f"{rng.choice(valued)}.w"
        measure = {"count": "count(*)", "distinct": f"count(DISTINCT {subject})"}.get(function)
        found = ifcs.workload(graph, f"{text} RETURN v0, {measure or f'{function}({subject})'}")
        values = expected(database, source, function, subject).get(0, {})
        assert found.values == values, (seed, found.text)
        assert found.gini == (gini(list(values.values())) if any(values.values()) else 0), seed
        parts = {key: part.values for key, part in found.split(by).items()}
        assert parts == expected(database, source, function, subject, by), (seed, found.text, by)
        for person in list(values)[:1] if function in ("count", "sum") else ():
            assert sum(rows_behind(found, person, Control()).amounts) == values[person], (seed, found.text)
        answered += bool(values)
    assert answered > 150
