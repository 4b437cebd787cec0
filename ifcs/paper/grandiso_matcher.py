"""Instances around a target, listed by grandiso as in the paper.

grandiso knows only plain directed edges. So each joined pair of roles becomes one arc, the host has
that arc wherever the graph meets all that the motif asks of the pair, and a callback tells the
pairs apart. Passing our own callbacks also avoids grandiso's caches, which outlive a search.
"""

from collections.abc import Callable, Iterator, Mapping, Set
from itertools import count

import networkx as nx
from grandiso import get_next_backbone_candidates, uniform_node_interestingness

from ifcs.model.adjacency import Direction
from ifcs.paper.matcher import Instance, Listing, Matcher
from ifcs.paper.run import Run

TRIES_BETWEEN_CHECKPOINTS = 512


class GrandisoMatcher(Matcher):
    """Searches the region of a target where exploration left one, and the whole graph otherwise."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._tries = count()
        self._pattern: nx.DiGraph[str] = nx.DiGraph()
        self._pattern.add_nodes_from(run.motif.order)
        for role in run.motif.order:
            for other, link in run.motif.links[role].items():
                points_back = all(direction is Direction.IN for direction, _ in link)
                if not points_back and not self._pattern.has_edge(other, role):
                    self._pattern.add_edge(role, other)
        self._host = self._build_host()
        self._interest = uniform_node_interestingness(self._pattern)
        # What grandiso's own structural check compares. `host.degree` would tie the host into a reference cycle.
        self._degree_needed: dict[str, int] = dict(self._pattern.degree)
        self._degree: dict[int, int] = dict(nx.reportviews.DiDegreeView(self._host))

    def instances(self, target: int) -> Iterator[Instance]:
        run = self.run
        for instance in self._mappings(target, self._allowed(target), len(self._pattern)):
            if not run.rules.are_of_pairs or run.rules.allow(instance):
                run.stats.instances_listed += 1
                yield instance

    def count(self, target: int, stop_at: Set[int]) -> Listing:
        """Where an observer looks elsewhere, grandiso stops one role short, and all who can fill it count at once.

        That keeps a walkthrough of a hub quick. A run with no observer may be timed, so it lists as the paper does.
        """
        run = self.run
        if not run.observer or run.watcher(target) or stop_at or run.rules.are_of_pairs:
            return super().count(target, stop_at)
        allowed, last, level, neighbours = self._allowed(target), run.motif.order[-1], 0, set[int]()
        inner_edges = [ends for ends in self._pattern.edges if last not in ends]
        for partial in self._mappings(target, allowed, len(self._pattern) - 1):
            beside = (run.beside[role][last][partial[role]] for role in run.motif.links[last])
            fillers = allowed[last].intersection(*beside) - run.deleted
            fillers.difference_update(partial.values())
            # grandiso tests the edges only of a whole instance.
            if fillers and all(self._is_joined(ends, (partial[ends[0]], partial[ends[1]])) for ends in inner_edges):
                level += len(fillers)
                neighbours.update(*(fillers if role == last else [partial[role]] for role in run.motif.peers))
        run.stats.instances_listed += level
        return Listing(level, neighbours)

    def _allowed(self, target: int) -> Mapping[str, set[int]]:
        region = self.run.regions.get(target)
        return self.candidates if region is None else {role: set(found) for role, found in region.items()}

    def _mappings(self, target: int, allowed: Mapping[str, set[int]], size: int) -> Iterator[Instance]:
        """The ways to fill the first `size` roles. grandiso takes them in the pattern's order, which is the motif's."""
        run = self.run

        def may_play(role: str, vertex: int, *_graphs: object) -> bool:
            # A long search that finds nothing never returns to the caller, so it is stopped from here.
            if next(self._tries) % TRIES_BETWEEN_CHECKPOINTS == 0:
                run.control.checkpoint()
            return vertex in allowed[role] and vertex not in run.deleted

        return self._completions({run.motif.target: target}, may_play, size)

    def _completions(self, partial: Instance, may_play: Callable[..., bool], size: int) -> Iterator[Instance]:
        """As grandiso's `find_motifs_iter`, which leaves a reference cycle at each call that holds the whole run."""
        if len(partial) == size:
            yield partial
            return
        for longer in get_next_backbone_candidates(
            partial,
            self._pattern,
            self._host,
            self._interest,
            is_node_attr_match=may_play,
            is_node_structural_match=self._has_degree,
            is_edge_attr_match=self._is_joined,
        ):
            yield from self._completions(longer, may_play, size)

    def _has_degree(self, role: str, vertex: int, *_graphs: object) -> bool:
        return self._degree[vertex] >= self._degree_needed[role]

    def _is_joined(self, roles: tuple[str, str], vertices: tuple[int, int], *_graphs: object) -> bool:
        return vertices[1] in self.run.beside[roles[0]][roles[1]][vertices[0]]

    def _build_host(self) -> "nx.DiGraph[int]":
        host: nx.DiGraph[int] = nx.DiGraph()
        for candidates in self.candidates.values():
            host.add_nodes_from(candidates)
        for role, other in self._pattern.edges:
            beside, wanted = self.run.beside[role][other], self.candidates[other]
            for vertex in sorted(self.candidates[role]):
                self.run.control.checkpoint()
                host.add_edges_from((vertex, found) for found in sorted(beside[vertex]) if found in wanted)
        return host
