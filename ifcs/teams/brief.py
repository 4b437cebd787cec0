"""A question about groups with its names looked up and its workloads measured."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from ifcs import engine
from ifcs.analysis.lookup import vertex_named
from ifcs.model.adjacency import IntArray
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError, require_count
from ifcs.model.fairness import as_written, gini_limit
from ifcs.model.goal import Goal
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.options import GroupOptions, SearchOptions
from ifcs.system.caching import cached_property
from ifcs.teams.group import Group
from ifcs.wording import counted, joined, plural_of, with_article
from ifcs.workloads.request import Request
from ifcs.workloads.result import measured
from ifcs.workloads.words import unit_of

if TYPE_CHECKING:
    from ifcs.engine import Members


@dataclass(frozen=True, eq=False)
class Brief:
    graph: Graph
    motif: Motif
    options: SearchOptions
    asked: GroupOptions
    amounts: Sequence[int | Fraction] = ()  # each vertex's workload, if one was asked for
    measure: str = "levels"  # what the Gini is of, as in "games"
    counted: str = ""  # a sentence on what the workload counts
    notes: tuple[str, ...] = ()  # on what measuring it guessed or passed over

    @classmethod
    def of(cls, graph: Graph, motif: Motif, options: SearchOptions, asked: GroupOptions, control: Control) -> Brief:
        if asked.max_size is not None:
            require_count("maximum size", asked.max_size, least=options.min_size)
        if asked.min_workload and not asked.workload:
            raise InputError("A least workload needs a workload: give the text that says what counts as work.")
        brief = cls(graph, motif, options, asked)
        if both := [graph.labels[vertex] for vertex in brief.anchors if vertex in brief.excluded]:
            raise InputError(f"{joined(both)} cannot be both in the group and left out of it.")
        if asked.max_size is not None and len(brief.anchors) > asked.max_size:
            named = counted(len(brief.anchors), motif.target_type)
            raise InputError(f"{named} must be in the group, so its maximum size cannot be {asked.max_size:,}.")
        if not asked.workload:
            return brief
        request = Request.of(graph, asked.workload, control)
        if request.who_type != motif.target_type:
            raise InputError(
                f"This workload is of {plural_of(request.who_type)}, and the motif's groups hold"
                f" {plural_of(motif.target_type)}. Return {with_article(motif.target_type)} from the workload,"
                " or give the motif another target."
            )
        work = measured(request, control.quiet(), zeros=True)
        values = work.values
        amounts = [values.get(each, 0) for each in graph.ids]
        measure = f"{'average ' * (request.measure.function == 'avg')}{unit_of(request)}"
        return cls(graph, motif, options, asked, amounts, measure, work.counted, tuple(work.notes))

    @cached_property
    def anchors(self) -> tuple[int, ...]:
        return self.vertices_named([*self.asked.around, *self.asked.include])

    @cached_property
    def excluded(self) -> tuple[int, ...]:
        return self.vertices_named(self.asked.exclude)

    @property
    def goal(self) -> Goal:
        asked, count = self.asked, self.graph.vertex_count
        return Goal(
            gini_limit(asked.max_gini),
            self.options.min_level,
            self.options.min_size,
            min(asked.max_size or count, count),
            self.anchors,
            as_written(asked.cohesion) or Fraction(0),
            asked.min_tie,
            self.amounts,
        )

    @cached_property
    def least_workload(self) -> Fraction:
        return as_written(self.asked.min_workload) or Fraction(0)

    def is_too_light(self, vertex: int) -> bool:
        """People with no work are the most equal of all, so they take no part unless that is asked for."""
        if self.asked.min_workload is None:
            return not self.amounts[vertex] and vertex not in self.anchors
        return self.amounts[vertex] < self.least_workload

    def eligible(self) -> IntArray:
        """The vertices that may be members: all of the type but those left out, or whose workload is too light."""
        run = self.graph.vertices_of(self.motif.target_type)
        heavy = [each for each in run if not self.is_too_light(each)] if self.amounts else run
        return np.setdiff1d(heavy, self.excluded).astype(np.int64)

    def members(self, control: Control) -> Members:
        eligible = self.eligible().tolist() if self.amounts or self.asked.exclude else None
        return engine.find_members(self.graph, self.motif, self.options.min_level, control, eligible)

    def group(self, community: Community) -> Group:
        workloads = {each: self.amounts[self.graph.index(each)] for each in community.levels} if self.amounts else None
        return Group.of(community, self.graph, self.motif, workloads)

    def changed(self, **values: Any) -> Brief:
        """The same question with other limits. Its workload stays."""
        own = {name: value for name, value in values.items() if name in SearchOptions.table()}
        others = {name: value for name, value in values.items() if name not in own}
        return replace(self, options=replace(self.options, **own), asked=replace(self.asked, **others))

    def vertices_named(self, names: Iterable[str]) -> tuple[int, ...]:
        graph, wanted = self.graph, self.motif.target_type
        vertices = tuple(dict.fromkeys(vertex_named(graph, name, wanted) for name in names))
        for vertex in vertices:
            if graph.type_at(vertex) != wanted:
                kind = with_article(graph.type_at(vertex))
                raise InputError(f"{graph.labels[vertex]} is {kind}, and this motif's groups hold {plural_of(wanted)}.")
        return vertices
