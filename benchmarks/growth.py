"""Time and memory on generated film graphs of 1, 10 and 100 times IMDB's size."""

import numpy as np

import ifcs
from benchmarks.common import instances, seconds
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


def main() -> None:
    engine.wait_until_ready(Control())
    for scale in (1, 10, 100):
        graph = film_graph(scale)
        for name, motif in MOTIFS.items():
            memory: dict[str, float] = {}
            with peak_memory(memory):
                found = instances(ifcs.search(graph, motif))
            taken = seconds(lambda: ifcs.search(graph, motif), repeats=3)  # noqa: B023 - called at once
            print(
                f"×{scale:<4}{name}: {taken:7.3f} s, {memory['peak_mb']:5.0f} MB more, {found:>15,} instances",
                flush=True,
            )


if __name__ == "__main__":
    main()
