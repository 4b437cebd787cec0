"""Time and memory on generated film graphs of 1, 10 and 100 times IMDB's size."""

from collections.abc import Callable
from functools import partial

import numpy as np

import ifcs
from benchmarks.common import in_turns, instances, seconds
from ifcs import engine
from ifcs.batch.measuring import peak_memory
from ifcs.model.control import Control

MOVIES, DIRECTORS, ACTORS = 4278, 2081, 5257
MOTIFS = {
    "3 vertices": "(a:actor)-->(:movie)<--(:actor)",
    "5 vertices": "(a:actor)-->(:movie)<--(:actor)-->(:movie)<--(:actor)",
    "7 vertices": "(a:actor)-->(:movie)<--(:director)-->(:movie)<--(:actor)-->(:movie)<--(:actor)",
}


def film_graph(scale: int) -> ifcs.Graph:
    """A director and three actors for each film. The busiest get busier with scale, so instances outgrow the graph."""
    rng = np.random.default_rng(0)
    movies, directors, actors = MOVIES * scale, DIRECTORS * scale, ACTORS * scale

    def skewed(population: int, draws: int) -> np.ndarray:
        return (population * rng.random(draws) ** 2.5).astype(np.int32)

    sources = np.concatenate([movies + skewed(directors, movies), movies + directors + skewed(actors, 3 * movies)])
    types = ["movie"] * movies + ["director"] * directors + ["actor"] * actors
    return ifcs.Graph(list(map(str, range(len(types)))), types, sources, np.tile(np.arange(movies), 4))


def first_run(search: Callable[[], ifcs.SearchResult]) -> str:
    memory: dict[str, float] = {}
    with peak_memory(memory):
        found = instances(search())
    return f"{memory['peak_mb']:5.0f} MB more, {found:>15,} instances"


def main() -> None:
    engine.prepare_searches(Control())
    graphs = {scale: film_graph(scale) for scale in (1, 10, 100)}
    for name, motif in MOTIFS.items():
        searches = [partial(ifcs.search, graph, motif) for graph in graphs.values()]
        facts = list(map(first_run, searches))
        times = in_turns(*(partial(seconds, search) for search in searches), rounds=9, most_seconds=30)
        for scale, taken, fact in zip(graphs, times, facts, strict=True):
            print(f"×{scale:<4}{name}: {taken:7.3f} s, {fact}")
        print(f"The last step costs {times[-1] / times[-2]:.1f} times as much", flush=True)


if __name__ == "__main__":
    main()
