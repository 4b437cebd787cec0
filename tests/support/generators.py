"""Seeded random graphs and motifs, each kind made to reach a different part of the search."""

import random
from itertools import combinations, product

import ifcs
from tests.support.brute_force import Case

SHARED_PAPER = "(a:author)-->(:paper)<--(:author)"


def random_case(seed):
    """Small clusters with a few bridges, so that there are several communities and false candidate edges."""
    rng = random.Random(seed)
    kinds = rng.choice(["A", "AB", "AAB", "ABC"])
    relations = rng.choice([[None], [None], ["x", "y"], ["x", None]])
    size, cluster = rng.randint(10, 30), rng.randint(4, 7)
    types = {f"n{i}": kinds[i] if i < len(kinds) else rng.choice(kinds) for i in range(size)}
    edges = [("n0", "n1", relation) for relation in relations]
    for _ in range(int(size * rng.uniform(1, 3.5))):
        source = rng.randrange(size)
        near = min(source - source % cluster + rng.randrange(cluster), size - 1)
        edges.append((f"n{source}", f"n{rng.randrange(size) if rng.random() < 0.08 else near}", rng.choice(relations)))

    roles = {f"u{i}": rng.choice(kinds) for i in range(rng.choice([2, 3, 3, 3, 4, 4, 4, 5, 5]))}
    names = list(roles)
    pairs = [(names[rng.randrange(i)], names[i]) for i in range(1, len(names))]
    pairs += [rng.sample(names, 2) for _ in range(rng.choice([0, 0, 1, 1, 2, 4]))]
    motif_edges = [
        ifcs.MotifEdge(*rng.sample(pair, 2), rng.random() < 0.6, rng.choice([None, None, *relations])) for pair in pairs
    ]
    return Case(types, edges, ifcs.Motif(roles, motif_edges, rng.choice(names)))


def dense_case(seed):
    """A few well-joined vertices and a larger motif, for long cycles and cores that only a join can count."""
    rng = random.Random(seed)
    kinds, relations = rng.choice(["A", "AB"]), rng.choice([[None], ["x", "y"]])
    types = {f"n{i}": kinds[i % len(kinds)] for i in range(6 + 2 * len(kinds))}
    edges = [(s, t, r) for s in types for t in types for r in relations if rng.random() < 0.35]
    roles = {f"u{i}": kinds[i % len(kinds)] for i in range(rng.randint(4, 6))}
    names = list(roles)
    pairs = [(names[rng.randrange(max(i - 2, 0), i)], names[i]) for i in range(1, len(names))]
    pairs += rng.sample(list(combinations(names, 2)), rng.choice([0, 1, 2, 3, 6]))
    motif_edges = [ifcs.MotifEdge(*pair, rng.random() < 0.4, rng.choice([None, *relations])) for pair in pairs]
    return Case(types, edges, ifcs.Motif(roles, motif_edges, rng.choice(names)))


def symmetric_case(seed):
    """A biclique, a clique or a cycle, perhaps with tails, in a graph of two dense clusters."""
    rng = random.Random(seed)
    kinds = rng.choice(["A", "AB"])
    types = {f"n{at}": kinds[at % len(kinds)] for at in range(10 + 3 * len(kinds))}
    pairs = combinations(range(len(types)), 2)
    ends = [(f"n{s}", f"n{t}") for s, t in pairs if rng.random() < (0.7 if (s < 7) == (t < 7) else 0.03)]
    edges = [(*pair, None) for s, t in ends for pair in rng.choice([[(s, t)], [(t, s)], *[[(s, t), (t, s)]] * 3])]
    shape, size = rng.choice(["biclique", "biclique", "clique", "cycle"]), rng.randint(3, 5)
    if shape == "biclique":
        left, right = ([f"{side}{at}" for at in range(rng.randint(2, 3))] for side in "lr")
        roles, links = dict.fromkeys(left, "A") | dict.fromkeys(right, kinds[-1]), list(product(left, right))
    else:
        roles = {f"u{at}": kinds[at % len(kinds)] for at in range(size + (shape == "cycle" and size > 4))}
        names = list(roles)
        links = list(combinations(names, 2) if shape == "clique" else zip(names, [*names[1:], names[0]], strict=True))
    for tail in range(min(rng.choice([0, 0, 1, 2]), 6 - len(roles))):
        links.append((rng.choice(list(roles)), f"t{tail}"))
        roles[f"t{tail}"] = rng.choice(kinds)
    directed = rng.random() < 0.5
    return Case(
        types, edges, ifcs.Motif(roles, [ifcs.MotifEdge(*link, directed) for link in links], rng.choice(list(roles)))
    )


def star_case(seed):
    """One role joined to all the others, which have any types, directions and relations."""
    rng = random.Random(seed)
    types = {f"n{at}": "ABC"[at % 3] for at in range(18)}
    edges = [(*pair, rng.choice("xy")) for pair in product(types, types) if rng.random() < 0.22]
    leaves = [(rng.choice("ABC"), rng.random() < 0.5, rng.choice([None, None, "x"])) for _ in range(rng.randint(1, 2))]
    leaves += rng.choices(leaves, k=rng.randint(0, 2))
    roles = {"middle": rng.choice("AB")} | {f"u{at}": leaf[0] for at, leaf in enumerate(leaves)}
    links = [ifcs.MotifEdge("middle", f"u{at}", *leaf[1:]) for at, leaf in enumerate(leaves)]
    return Case(types, edges, ifcs.Motif(roles, links, rng.choice(["middle", rng.choice(list(roles)[1:])])))


def uneven_case(seed, authors):
    rng = random.Random(seed)
    types = {f"a{at}": "author" for at in range(authors)} | {f"p{at}": "paper" for at in range(authors + 3)}
    weights = [1 / (at + 2) for at in range(authors)]
    edges = [
        (f"a{author}", f"p{paper}", None)
        for paper in range(authors + 3)
        for author in rng.choices(range(authors), weights, k=rng.randint(2, 4))
    ]
    text = rng.choice([SHARED_PAPER, f"{SHARED_PAPER}-->(:paper)", f"{SHARED_PAPER}-->(:paper)<--(:author)"])
    return Case(types, edges, ifcs.Motif.parse(text))


def hubs(*leaf_counts):
    types = {f"hub{at}": "hub" for at in range(len(leaf_counts))} | {"centre": "centre"}
    edges = [(hub, "centre") for hub in types if hub != "centre"]
    edges += [(f"hub{at}", f"leaf{at}-{leaf}") for at, count in enumerate(leaf_counts) for leaf in range(count)]
    return ifcs.Graph.from_edges(types | {leaf: "leaf" for _, leaf in edges if leaf != "centre"}, edges)
