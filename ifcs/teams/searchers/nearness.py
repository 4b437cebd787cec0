"""Who may share an instance with whom, judged from the motif's edges alone and without listing an instance."""

from collections.abc import Collection

import numpy as np

from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.matching import link_matrix, role_masks
from ifcs.motif.motif import Motif


class Nearness:
    """It errs only one way: two members who are tied are always found to be next to each other."""

    def __init__(self, graph: Graph, motif: Motif, control: Control) -> None:
        self._motif, self._control = motif, control
        self._first, self._masks = graph.vertices_of(motif.target_type).start, role_masks(graph, motif, (), control)
        self._edges: dict[tuple[str, str], tuple[IntArray, IntArray]] = {}
        for role, links in motif.links.items():
            for other, link in links.items():
                if (other, role) not in self._edges:
                    matrix = link_matrix(graph, motif.types[role], link, motif.types[other], control)
                    self._edges[role, other] = matrix.sources(), matrix.neighbours
                else:
                    self._edges[role, other] = self._edges[other, role][::-1]

    def beside(self, vertices: Collection[int], among: IntArray) -> Mask:
        """Mark those of `among` that are in `vertices`, or may be tied to one of them."""
        motif, given = self._motif, np.zeros(len(self._masks[self._motif.target]), dtype=np.bool_)
        given[np.array(list(vertices), dtype=np.int64) - self._first] = True
        around, near = self._spread(motif.target, given), given
        for peer in motif.peers:
            near = near | around[peer] | self._spread(peer, given)[motif.target]
        return np.asarray(near[among - self._first])

    def _spread(self, start: str, given: Mask) -> dict[str, Mask]:
        """Give each role's candidates when `start` is one of `given`, passing along the motif's edges once."""
        found, order = {start: given & self._masks[start]}, [start]
        for role in order:
            order += [other for other in self._motif.links[role] if other not in order]
        for role in order[1:]:
            self._control.checkpoint()
            mask = self._masks[role]
            for earlier in self._motif.links[role].keys() & found.keys():
                sources, targets = self._edges[earlier, role]
                mask = mask & (np.bincount(targets[found[earlier][sources]], minlength=len(mask)) > 0)
            found[role] = mask
        return found
