"""Move vertices off the edges that pass them, so that a small drawing cannot be misread."""

from collections.abc import Iterable, Mapping

import numpy as np

from ifcs.drawing.layout import SPACING

FROM_EDGES, FROM_VERTICES = 0.42 * SPACING, 0.72 * SPACING
MOST_ROUNDS = 12
_MOVES = np.array(
    [0, *(step * SPACING * np.exp(2j * np.pi * turn / 16) for step in (0.15, 0.3, 0.5, 0.8) for turn in range(16))]
)


def clear_of_edges(
    positions: Mapping[int, tuple[float, float]], edges: Iterable[tuple[int, int]]
) -> dict[int, tuple[float, float]]:
    """Each vertex in turn takes the shortest move that most lessens the crowding. A clear drawing stays as it is."""
    place = {vertex: at for at, vertex in enumerate(positions)}
    points = np.array([complex(x, y) for x, y in positions.values()])
    ends = np.array([(place[tail], place[head]) for tail, head in edges], dtype=np.int64).reshape(-1, 2)
    for _ in range(MOST_ROUNDS):
        before = points.copy()
        for at in range(len(points)):
            if _crowding(points[[at]], at, points, ends)[0]:
                tried = points[at] + _MOVES
                points[at] = tried[np.argmin(_crowding(tried, at, points, ends))]
        if (points == before).all():
            break
    return {
        vertex: (round(float(at.real), 1), round(float(at.imag), 1)) for vertex, at in zip(place, points, strict=True)
    }


def _crowding(spots: np.ndarray, vertex: int, points: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """For each spot, how far the vertex and its edges would intrude on the others there. Points are complex numbers."""
    is_own, here = (ends == vertex).any(axis=1), spots[:, None]
    others, neighbours = np.delete(np.arange(len(points)), vertex), ends[is_own].sum(axis=1) - vertex
    on_vertices = np.maximum(FROM_VERTICES - abs(here - points[others]), 0) ** 2
    on_edges = _intrusion(here, *points[ends[~is_own].T])
    by_edges = _intrusion(points[others, None], here[..., None], points[neighbours]) * (others[:, None] != neighbours)
    total: np.ndarray = on_vertices.sum(axis=1) + on_edges.sum(axis=1) + by_edges.sum(axis=(1, 2))
    return total


def _intrusion(points: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    along, offsets = heads - tails, points - tails
    nearest = np.clip((offsets * along.conj()).real / np.maximum(abs(along) ** 2, 1e-9), 0, 1) * along
    return np.asarray(np.maximum(FROM_EDGES - abs(offsets - nearest), 0) ** 2)
