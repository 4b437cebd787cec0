"""Random motifs with conditions. Each condition is made twice, as text and as a plain Python function."""

import operator
import random
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cache

import ifcs
from tests.support.brute_force import Case
from tests.support.generators import dense_case, random_case

OPERATORS = {"=": operator.eq, "<>": operator.ne, "!=": operator.ne, "<": operator.lt}
OPERATORS |= {"<=": operator.le, ">": operator.gt, ">=": operator.ge}
TEXT_OPERATORS = {"CONTAINS": operator.contains, "starts with": str.startswith, "Ends With": str.endswith}
NUMBERS, WORDS = [-1, 2, 2.5, 9, 10, 2**70, 2**70 + 1], ["ab", "abc", "b", "B", "it's", "é c"]
DAYS = [date(1999, 12, 31), date(2000, 1, 2), date(2020, 2, 1)]
POOLS = {"n": NUMBERS, "m": NUMBERS, "word": WORDS, "day": DAYS, "flag": [True, False]}


def written(value):
    if isinstance(value, str):
        return f'"{value}"'
    return f"date('{value}')" if isinstance(value, date) else str(value)


def known(compare, *values):
    return None if None in values else compare(*values)


def negated(truth):
    return None if truth is None else not truth


def random_difference(rng, one, other):
    """Its text, and its truth for the values of the two."""
    keys, sign = rng.choice([("n", "m"), ("n", "n"), ("day", "day")]), rng.choice(list(OPERATORS))
    limit, size = rng.choice([-1, 0, 0.5, 1, 2, 3, 7]), rng.choice([abs, abs, operator.pos])

    def holds(left, right):
        gap = (left - right).days if isinstance(left, date) else Fraction(left) - Fraction(right)
        return OPERATORS[sign](size(gap), limit)

    text = f"{'abs' if size is abs else ''}({one}.{keys[0]} - {other}.{keys[1]}) {sign} {limit}"
    return text, lambda row, other_row: known(holds, row.get(keys[0]), other_row.get(keys[1]))


def random_test(rng, name):
    """Its text, and its truth (True, False or None) for a dictionary of values."""
    key, sign = rng.choice(list(POOLS)), rng.choice(list(OPERATORS))
    value, some = rng.choice(POOLS[key]), rng.sample(POOLS[key], 2)
    word, (gap_text, gap) = rng.choice(list(TEXT_OPERATORS)), random_difference(rng, name, name)
    return rng.choice(
        [
            (f"{name}.{key} {sign} {written(value)}", lambda row: known(OPERATORS[sign], row.get(key), value)),
            (f"{written(value)} {sign} {name}.{key}", lambda row: known(OPERATORS[sign], value, row.get(key))),
            (f"{name}.{key} IN [{', '.join(map(written, some))}]", lambda row: known(some.__contains__, row.get(key))),
            (f"{name}.{key} IS NULL", lambda row: key not in row),
            (f"{name}.{key} is not null", lambda row: key in row),
            (f"{name}.word {word} 'b'", lambda row: known(TEXT_OPERATORS[word], row.get("word"), "b")),
            (f"{name}.n {sign} {name}.m", lambda row: known(OPERATORS[sign], row.get("n"), row.get("m"))),
            (gap_text, lambda row: gap(row, row)),
            (f"(2 <= {name}.n < 11)", lambda row: known(lambda n: 2 <= n < 11, row.get("n"))),
            (f"{name}.flag", lambda row: row.get("flag")),
        ]
    )


def random_condition(rng, name, depth=2):
    form = rng.choice(["test", "test", "OR", "OR", "AND", "NOT"]) if depth else "test"
    if form == "test":
        return random_test(rng, name)
    (text, truth), (other_text, other) = (random_condition(rng, name, depth - 1) for _ in range(2))
    if form == "NOT":
        return f"NOT {text}", lambda row: negated(truth(row))
    decisive = form == "OR"

    def both(row):
        found = (truth(row), other(row))
        return decisive if decisive in found else None if None in found else not decisive

    return f"({text} {form} {other_text})", both


@dataclass
class Question(Case):
    values: dict
    rules: list  # functions of an instance
    text: str
    bare_instances: list  # with no regard to relations or conditions

    @property
    def graph(self):
        attributes = {key: {v: row[key] for v, row in self.values.items() if key in row} for key in POOLS}
        return ifcs.Graph.from_edges(self.types, self.edges, attributes=attributes)

    def all_instances(self):
        return [instance for instance in self.bare_instances if all(rule(instance) for rule in self.rules)]


@cache
def bare_case(seed):
    case = (dense_case if seed % 3 == 0 else random_case)(seed)
    edges = [ifcs.MotifEdge(edge.source, edge.target, edge.directed) for edge in case.motif.edges]
    return case, Case(case.types, case.edges, ifcs.Motif(case.motif.types, edges, case.motif.target)).all_instances()


def random_question(seed, attempt=0):
    rng, (case, bare_instances) = random.Random(1000 * seed + attempt), bare_case(seed)

    def random_values():
        return {key: rng.choice(pool[: rng.choice([2, 9])]) for key, pool in POOLS.items() if rng.random() < 0.9}

    values = {vertex: random_values() for vertex in case.types}
    rows = [(*edge, random_values()) for edge in case.edges for _ in range(rng.choice([1, 1, 2]))]
    relations, roles = sorted({row[2] for row in rows} - {None}), list(case.motif.types)
    by_ends = {}
    for row in rows:
        by_ends.setdefault(row[:2], []).append(row)

    def edge_of(tail, head, directed, name="", truth=lambda row: True):
        names = rng.sample(relations, rng.randint(0, len(relations)))

        def holds(instance):
            ends = instance[tail], instance[head]
            found = by_ends.get(ends, []) + ([] if directed else by_ends.get(ends[::-1], []))
            return any((not names or row[2] in names) and truth(row[3]) for row in found)

        return f"({tail})-[{name}{':' * bool(names)}{'|'.join(names)}]-{'>' * directed}({head})", holds

    paths, parts = [f"({role}:{kind})" for role, kind in case.motif.types.items()], []
    for at, edge in enumerate(case.motif.edges):
        text, truth = random_condition(rng, f"e{at}") if rng.random() < 0.15 else (None, lambda row: True)
        path, holds = edge_of(edge.source, edge.target, edge.directed, f"e{at}", truth)
        paths.append(path)
        parts.append((text, holds))
    for _ in range(rng.choice([1, 1, 2, 3])):
        (one, other), form = rng.sample(roles, 2), rng.choice(["vertex", "vertex", "forbidden", "pair"])
        if form == "vertex":
            text, truth = random_condition(rng, one)
            parts.append((text, lambda instance, one=one, truth=truth: truth(values[instance[one]])))
        elif form == "forbidden":
            text, holds = edge_of(one, other, rng.random() < 0.6)
            parts.append((f"NOT {text}", lambda instance, holds=holds: not holds(instance)))
        else:
            parts.append(_comparison(rng, values, one, other))
    rules = [rule for _, rule in parts]
    text = (
        f"MATCH {', '.join(paths)} WHERE {' AND '.join(text for text, _ in parts if text)} RETURN {case.motif.target}"
    )
    return Question(case.types, rows, ifcs.Motif.parse(text), values, rules, text, bare_instances)


def _comparison(rng, values, one, other):
    keys = rng.choice([("n", "m"), *((key, key) for key in POOLS)])
    sign = rng.choice(["=", "<>", *OPERATORS])
    text, gap = random_difference(rng, one, other) if rng.random() < 0.4 else (None, None)

    def truth(instance):
        row, other_row = values[instance[one]], values[instance[other]]
        return gap(row, other_row) if gap else known(OPERATORS[sign], row.get(keys[0]), other_row.get(keys[1]))

    text = text or f"{one}.{keys[0]} {sign} {other}.{keys[1]}"
    return (text, truth) if rng.random() < 0.8 else (f"NOT {text}", lambda instance: negated(truth(instance)))


@cache
def solved_questions():
    """Each with its graph, a minimum level, and the communities at that level."""
    found = []
    for seed in range(500):
        min_level = [1, 1, 2, 3][seed % 4]
        # Most random questions have no answer, which would test little.
        for attempt in range(12 if seed % 10 and bare_case(seed)[1] else 1):
            question = random_question(seed, attempt)
            if communities := question.communities(min_level=min_level):
                break
        if communities or seed % 5 == 0:
            found.append((question, question.graph, min_level, communities))
    return found
