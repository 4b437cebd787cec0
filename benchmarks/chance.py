"""Shuffles beside igraph's `rewire`, the time and memory of a test against chance, and its false alarms on noise."""

import argparse
import time
import tracemalloc
from collections.abc import Callable
from fractions import Fraction
from functools import partial

import igraph
import numpy as np

import ifcs
from benchmarks.common import in_turns, peak_gigabytes, seconds
from ifcs.engine.chance.shuffling import SWAPS_OF_PAIR

SHARED = "(a:author)-->(:paper)<--(:author)"
# Authors, papers, and the exponent by which an author's share of the papers falls with their rank.
NOISES = {"sparse": (300, 120, 0.0), "near a giant": (300, 170, 0.0), "with hubs": (600, 200, 0.6)}


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def speed(source: str, motif: str, min_size: int, shuffles: int) -> None:
    graph = ifcs.load(source)
    result = ifcs.search(graph, motif, min_size)
    before, test = peak_gigabytes(), partial(ifcs.against_chance, result, shuffles)
    print(f"{shuffles} shuffles with searches: {seconds(test, 3):.2f} s, and {cpu_seconds(test):.2f} s of CPU")
    print(f"Peak of the process: {1000 * before:.0f} MB after the search, {1000 * peak_gigabytes():.0f} MB after those")
    unsearched = graph.with_edges(graph.edge_table)  # which has no matrices kept from earlier
    one = peak_megabytes(partial(ifcs.search, unsearched, motif, min_size))
    print(f"Allocated at the peak: {one:.1f} MB by one search, {peak_megabytes(test):.1f} MB by the test")
    pairs = np.unique(np.sort(np.stack(graph.edge_table.as_rows()[:2], axis=1)), axis=0)
    rewire = partial(igraph.Graph(graph.vertex_count, pairs.tolist(), directed=True).rewire, SWAPS_OF_PAIR * len(pairs))
    ours, theirs = in_turns(partial(cpu_seconds, partial(ifcs.shuffle, graph)), partial(cpu_seconds, rewire))
    print(f"One shuffle of {len(pairs):,} pairs: {ours:.3f} s of CPU, igraph {theirs:.3f} s, ratio {ours / theirs:.2f}")


def noise(seed: int, authors: int, papers: int, skew: float, ring: int = 0) -> ifcs.Graph:
    """Each paper draws its authors, afresh after a repeat, so that graphs of equal degrees are equally likely."""
    random, weights = np.random.default_rng(seed), np.arange(1, authors + 1) ** -skew
    edges = [(f"r{(at + step) % ring}", f"q{at}") for at in range(ring) for step in (0, 1)]
    for paper, size in enumerate(random.integers(2, 4, papers)):
        while len(drawn := set(random.choice(authors, size, p=weights / weights.sum()))) < size:
            pass
        edges += [(f"a{author}", f"p{paper}") for author in drawn]
    return ifcs.Graph.from_edges({a: "author" for a, _ in edges} | {p: "paper" for _, p in edges}, edges)


def calibrate(graphs: int) -> None:
    for name, kind in NOISES.items():
        fairest = best = discovered = 0
        for seed in range(graphs):
            result = ifcs.search(noise(seed, *kind), SHARED, 4)
            chance = ifcs.against_chance(result, seed=seed)
            alarms = [chance.p(each) <= Fraction(1, 20) for each in result.frontier]
            fairest, best = fairest + any(alarms[:1]), best + any(alarms)
            found = ifcs.discover(result.graph, "author", max_vertices=4, min_size=4, time_limit=None)
            discovered += any(each.stands_out for each in found)
        print(f"{name}, false alarms in {graphs}: {fairest} fairest, {best} at any size, {discovered} by discover")
        planted = [ifcs.search(noise(seed, *kind, ring), SHARED, 4) for seed in range(3) for ring in (8, 14, 25)]
        rings = [(each, ring) for each in planted if (ring := each.community_of("r0"))]
        print("  p of planted rings:", *(float(ifcs.against_chance(each).p(ring)) for each, ring in rings), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", nargs="?", default="baseball")
    parser.add_argument("motif", nargs="?", default="(a:player)-->(:school)<--(:player)")
    parser.add_argument("--min-size", type=int, default=5)
    parser.add_argument("--shuffles", type=int, default=99)
    parser.add_argument("--calibrate", type=int, metavar="GRAPHS", help="test this many graphs of each kind of noise")
    arguments = parser.parse_args()
    ifcs.prepare()
    if arguments.calibrate:
        calibrate(arguments.calibrate)
    else:
        speed(arguments.graph, arguments.motif, arguments.min_size, arguments.shuffles)


if __name__ == "__main__":
    main()
