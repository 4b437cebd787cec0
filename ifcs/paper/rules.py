"""What a motif asks beyond the paper's types and edges: conditions, comparisons and forbidden edges."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ifcs.events import FailedCondition
from ifcs.model.adjacency import Mask
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Test
from ifcs.motif.edge_pairs import row_tests
from ifcs.motif.matching import rank_tests, role_masks, vertices_meeting
from ifcs.motif.motif import Motif
from ifcs.motif.text.printing import format_condition
from ifcs.paper.neighbourhood import Neighbours
from ifcs.system.caching import cached_property


class Rules:
    def __init__(self, graph: Graph, motif: Motif, control: Control) -> None:
        self._graph, self._motif = graph, motif
        self.control = control
        self._first = {role: graph.vertices_of(name).start for role, name in motif.types.items()}
        self._tests = rank_tests(graph, motif, control)
        self._row_tests = row_tests(graph, motif.pattern)
        types = motif.types
        self._forbidden = [
            (edge, Neighbours(graph, types[edge.source], edge.link_from(edge.source), types[edge.target], control))
            for edge in motif.forbidden
        ]
        self.masks = role_masks(graph, motif, self._tests, control)
        self.are_of_pairs = bool(self._tests or self._row_tests or self._forbidden)

    def meeting(self, role: str) -> list[int]:
        found: list[int] = (np.flatnonzero(self.masks[role]) + self._first[role]).tolist()
        return found

    def failure(self, role: str, vertex: int) -> FailedCondition | None:
        """The first condition of the role that the vertex does not meet, if there is one."""
        place = vertex - self._first[role]
        if self.masks[role][place]:
            return None
        return FailedCondition(role, next(text for text, mask in self._each_condition[role] if not mask[place]))

    def allow(self, instance: Mapping[str, int]) -> bool:
        """Whether an instance meets the comparisons, and has no forbidden edge."""
        first = self._first
        if not all(test.holds_at(*(int(instance[role]) for role in test.ends)) for test in self._row_tests):
            return False
        return not any(
            instance[edge.target] in beside[instance[edge.source]] for edge, beside in self._forbidden
        ) and all(
            test.holds(instance[test.role] - first[test.role], instance[test.other_role] - first[test.other_role])
            for test in self._tests
        )

    @cached_property
    def _each_condition(self) -> dict[str, list[tuple[str, Mask]]]:
        found: dict[str, list[tuple[str, Mask]]] = {
            role: [
                (format_condition(each), vertices_meeting(self._graph, name, [each], self.control))
                for each in self._motif.conditions.get(role, ())
            ]
            for role, name in self._motif.types.items()
        }
        for comparison in self._motif.comparisons:
            test = rank_tests(self._graph, replace(self._motif.pattern, comparisons=[comparison]), self.control)[0]
            for role, attribute, spans in (
                (test.role, comparison.attribute, test.spans),
                (test.other_role, comparison.other_attribute, test.other_spans),
            ):
                found[role].append((format_condition(Test(attribute, "IS NOT NULL")), spans.present))
        return found
