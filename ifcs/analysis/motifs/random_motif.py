"""Random motifs by the paper's recipe: the vertices and edges that a random walk on the graph visits."""

import random
from collections import Counter

from ifcs.model.adjacency import Direction
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import FEWEST_VERTICES, MOST_VERTICES, Motif

MOST_WALKS = 2000
STEPS_FOR_EACH_VERTEX = 20


def random_motif(graph: Graph, size: int, seed: int | None = None) -> Motif:
    """Make a motif from a random walk on a graph.

    Args:
        graph: The motif will occur in it.
        size: Its number of vertices, from 2 to 10.
        seed: The same seed gives the same motif.

    Returns:
        A `Motif` with at least two vertices of the target's type.

    Raises:
        InputError: The size is out of range, or no walk gave such a motif.

    Example:
        >>> import ifcs
        >>> len(ifcs.random_motif(ifcs.load("southern-women"), 4, seed=1).types)
        4
    """
    if not FEWEST_VERTICES <= size <= MOST_VERTICES:
        raise InputError(f"A motif has {FEWEST_VERTICES} to {MOST_VERTICES} vertices, not {size}.")
    rng = random.Random(seed)
    for _ in range(MOST_WALKS if graph.vertex_count else 0):
        names, edges = _walk(graph, size, rng)
        types = {name: graph.type_at(vertex) for vertex, name in names.items()}
        tally = Counter(types.values())
        targets = [name for name, type_name in types.items() if tally[type_name] > 1]
        if len(types) == size and targets:
            return Motif(types, dict.fromkeys(edges), rng.choice(targets))
    raise InputError(f"No random walk on this graph met {size} vertices with two of one type. Try another size.")


def _walk(graph: Graph, size: int, rng: random.Random) -> tuple[dict[int, str], list[MotifEdge]]:
    """The walk ignores direction, and each edge that it takes keeps its own."""
    outgoing, incoming = graph.adjacency(Direction.OUT), graph.adjacency(Direction.IN)
    here = rng.randrange(graph.vertex_count)
    names, edges = {here: "u1"}, []
    for _ in range(STEPS_FOR_EACH_VERTEX * size):
        forwards, backwards = outgoing[here], incoming[here]
        if len(names) == size or not len(forwards) + len(backwards):
            break
        choice = rng.randrange(len(forwards) + len(backwards))
        there = int(forwards[choice] if choice < len(forwards) else backwards[choice - len(forwards)])
        names.setdefault(there, f"u{len(names) + 1}")
        ends = (names[here], names[there])
        edges.append(MotifEdge(*ends) if choice < len(forwards) else MotifEdge(ends[1], ends[0]))
        here = there
    return names, edges
