"""Noise, and noise with something in it."""

import random

import ifcs

SHARED = "(a:author)-->(:paper)<--(:author)"


def noise(seed, authors=150, papers=60, ring=0):
    """Each paper draws two or three authors. Given the degrees, every graph is then equally likely."""
    rng = random.Random(seed)
    edges = [
        (f"a{at}", f"p{paper}") for paper in range(papers) for at in rng.sample(range(authors), rng.choice((2, 3)))
    ]
    edges += [(f"r{(at + step) % ring}", f"q{at}") for at in range(ring) for step in (0, 1)]
    return ifcs.Graph.from_edges({a: "author" for a, _ in edges} | {p: "paper" for _, p in edges}, edges)
