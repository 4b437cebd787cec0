"""Names for sentences. Only a drawn vertex is named, and each is noted so that the picture can label it."""

from collections.abc import Iterable

from ifcs.model.graph import Graph
from ifcs.player.excerpt import Excerpt
from ifcs.wording import counted, joined

MOST_NAMED = 5


class DrawnNames:
    def __init__(self, graph: Graph, excerpt: Excerpt) -> None:
        self.drawn = excerpt.drawn
        self._graph, self._followed = graph, set(excerpt.watched if excerpt.heading else ())
        self._used: dict[int, None] = {}

    def __getitem__(self, vertex: int) -> str:
        self._used[vertex] = None
        return self._graph.labels[vertex]

    def taken(self) -> list[int]:
        """Give the vertices that were named since the last call."""
        used, self._used = list(self._used), {}
        return used

    def are_all_named(self, vertices: Iterable[int]) -> bool:
        every = list(vertices)
        return len(every) <= MOST_NAMED and self.drawn.issuperset(every)

    def listed(self, vertices: Iterable[int]) -> str:
        """'A and B', 'A, B and 7 more', or '9 players not drawn'."""
        every = list(vertices)
        if self.are_all_named(every):
            return joined([self[vertex] for vertex in every])
        some = self._some(every, MOST_NAMED - 1)
        return joined([*some, f"{len(every) - len(some):,} more"]) if some else self._undrawn(every)

    def braces(self, vertices: Iterable[int]) -> str:
        """'{A, B}', '{A, B, C, … 9 in all}', or '{9 players not drawn}'."""
        every = list(vertices)
        if self.are_all_named(every):
            return "{" + ", ".join(self[vertex] for vertex in every) + "}"
        some = self._some(every, 3)
        return "{" + (", ".join([*some, f"… {len(every):,} in all"]) if some else self._undrawn(every)) + "}"

    def _some(self, vertices: list[int], most: int) -> list[str]:
        drawn = sorted((vertex for vertex in vertices if vertex in self.drawn), key=lambda at: at not in self._followed)
        return [self[vertex] for vertex in drawn[:most]]

    def _undrawn(self, vertices: list[int]) -> str:
        return f"{counted(len(vertices), self._graph.type_at(vertices[0]))} not drawn"
