"""A fair group as its caller gets it: a community that also knows its workloads and its ties."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from ifcs.analysis.community.ties import Closeness, Ties, closeness_from, closeness_of, ties_of
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.fairness import gini as gini_of
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.system.caching import cached_property

Fact = TypeVar("Fact")


class Group(Community):
    """A fair group or a team. It equals any `Community` with the same levels. Its ties are counted on first use.

    Attributes:
        graph, motif: What it was found in, and by.
        workloads: Each member's workload by id, an `int` or a `Fraction`. None if no workload was asked for.
    """

    graph: Graph
    motif: Motif
    workloads: Mapping[str, int | Fraction] | None = None
    found_in: tuple[Any, int] | None = None  # the `Groups` and its rank there, so that it can be drawn by itself

    @classmethod
    def of(
        cls, community: Community, graph: Graph, motif: Motif, workloads: Mapping[str, int | Fraction] | None = None
    ) -> Group:
        """Give a community as a group of the graph and the motif that it was found by."""
        group = cls(community.levels, community.gini)
        vars(group).update(graph=graph, motif=motif, workloads=workloads)
        return group

    @cached_property
    def workload_gini(self) -> Fraction | None:
        """The Gini of `workloads`, an exact `Fraction`, or None."""
        return None if self.workloads is None else gini_of(self.workloads.values())

    @property
    def score(self) -> Fraction:
        """The Gini that `max_gini` limits: that of the workloads if there are any, and otherwise that of the levels."""
        return self.gini if self.workload_gini is None else self.workload_gini

    @property
    def ties(self) -> Ties:
        """Each pair of ids that has met inside the group, once, with the strength of its tie."""
        return self.weigh_ties()

    @property
    def pairs_met(self) -> int:
        """How many pairs of members have met inside the group."""
        return self.closeness().pairs_met

    @property
    def diameter(self) -> int | None:
        """The longest way across: the most ties on the shortest way from one member to another."""
        return self.closeness().diameter

    def weigh_ties(self, control: Control | None = None) -> Ties:
        """Give `ties`, within the limits of a task that is under way."""
        return self._once(ties_of, control)

    def closeness(self, control: Control | None = None) -> Closeness:
        """Give `pairs_met` and `diameter` together, within the limits of a task that is under way."""
        return self._once(closeness_of, control)

    def with_ties(self, ties: Ties) -> Group:
        """Take ties that were counted otherwise, as those of people who are no community are."""
        vars(self).update({ties_of.__name__: ties, closeness_of.__name__: closeness_from(self.members, ties)})
        return self

    def _once(self, count: Callable[[Graph, Motif, Community, Control], Fact], control: Control | None) -> Fact:
        if count.__name__ not in vars(self):
            vars(self)[count.__name__] = count(self.graph, self.motif, self, control or Control())
        found: Fact = vars(self)[count.__name__]
        return found

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Community):
            return NotImplemented
        return (self.levels, self.gini) == (other.levels, other.gini)

    def __reduce__(self) -> tuple[Any, ...]:
        return Group.of, (Community(self.levels, self.gini), self.graph, self.motif, self.workloads)
