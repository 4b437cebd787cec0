"""A question about teams put to one graph: its names looked up, its workloads measured, and its limits made."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from sys import maxsize
from typing import Any

import numpy as np

from ifcs import engine
from ifcs.analysis.lookup import vertex_named
from ifcs.formats.origins import origin_of
from ifcs.limits import Limits
from ifcs.limits.cohesion import Cohesion
from ifcs.limits.fairness import Fairness
from ifcs.limits.floors import LeastLevel, LeastWorkload
from ifcs.limits.limit import Amounts, ScoredTeam
from ifcs.limits.people import Excluded, Included
from ifcs.limits.quota import quotas_of
from ifcs.limits.size import Size
from ifcs.model.adjacency import IntArray
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError, require_count
from ifcs.model.fairness import as_written, gini, gini_limit
from ifcs.model.graph import Graph
from ifcs.motif.conditions import leaves
from ifcs.motif.motif import Motif
from ifcs.options import TeamQuestion
from ifcs.system.caching import cached_property
from ifcs.teams.group import Group
from ifcs.teams.times import Clock, Spans, clocks
from ifcs.wording import counted, joined, plural_of, with_article
from ifcs.workloads.request import Request
from ifcs.workloads.result import measured
from ifcs.workloads.words import unit_of

LARGEST_SIZE, STRONGEST_TIE = 1_000_000, 10**18
LAST_ACTIVE = "Last active"


@dataclass(frozen=True, eq=False)
class Problem:
    graph: Graph
    motif: Motif
    asked: TeamQuestion
    amounts: Amounts = ()  # if a workload was asked for
    measure: str = "levels"  # what the Gini is of, as in "games"
    counted: str = ""  # a sentence on what the workload counts
    notes: tuple[str, ...] = ()  # on what measuring it guessed or passed over
    request: Request | None = None  # the workload's text, parsed

    @classmethod
    def of(cls, graph: Graph, motif: Motif, asked: TeamQuestion, control: Control) -> Problem:
        problem = cls(graph, motif, asked)
        problem._check()
        if not asked.workload:
            return problem
        request = Request.of(graph, asked.workload, control)
        if request.who_type != motif.target_type:
            raise InputError(
                f"This workload is of {plural_of(request.who_type)}, and the motif's groups hold"
                f" {plural_of(motif.target_type)}. Return {with_article(motif.target_type)} from the workload,"
                " or give the motif another target."
            )
        work = measured(request, control.quiet(), zeros=asked.min_workload == 0)
        values = work.values
        amounts = [values.get(each, 0) for each in graph.ids]
        measure = f"average {unit_of(request)}" if request.measure.function == "avg" else unit_of(request)
        return cls(graph, motif, asked, amounts, measure, work.counted, tuple(work.notes), request)

    @cached_property
    def limits(self) -> Limits:
        asked = self.asked
        named = {"around": asked.around, "include": asked.include}
        included = Included({key: {name: self.vertex_named(name) for name in names} for key, names in named.items()})
        return Limits(
            Size(asked.min_size, asked.max_size or maxsize),
            included,
            Excluded(self.vertices_named(asked.exclude)),
            Cohesion(gini_limit(asked.cohesion), asked.min_tie),
            Fairness(gini_limit(asked.max_gini), self.amounts, self.measure),
            LeastWorkload(as_written(asked.min_workload), self.amounts, self.measure, included.vertices),
            LeastLevel(asked.min_level),
            quotas_of(self.graph, self.motif.target_type, self.motif.target, asked.at_least, asked.at_most),
            asked.prefer == "fair",
        )

    @property
    def noun(self) -> str:
        return "team" if self.asked.cohesion else "group"

    def changed(self, **values: Any) -> Problem:
        """The same question with other limits. Its workload stays."""
        return replace(self, asked=replace(self.asked, **values))

    def eligible(self) -> IntArray:
        """The vertices that may be members: all of the type but those left out, or whose workload is too light."""
        heavy = [*filter(self.limits.workload.admits, self.graph.vertices_of(self.motif.target_type))]
        return np.setdiff1d(heavy, self.limits.excluded.vertices).astype(np.int64)

    def members(self, control: Control) -> engine.Members:
        eligible = self.eligible().tolist() if self.amounts or self.asked.exclude else None
        return engine.find_members(self.graph, self.motif, self.asked.min_level, control, eligible)

    def group(self, team: ScoredTeam) -> Group:
        ids, levels = self.graph.id_array[team.vertices].tolist(), team.levels.tolist()
        workloads = {each: self.amounts[self.graph.index(each)] for each in ids} if self.amounts else None
        community = Community(dict(zip(ids, levels, strict=True)), gini(levels) if self.amounts else team.score)
        return Group.of(community, self.graph, self.motif, workloads)

    @cached_property
    def clock(self) -> Clock | None:
        likeliest = (self.request.pattern if self.request else self.motif).types.values()
        return next(clocks(self.graph, self.motif.target_type, likeliest), None)

    def spans(self, group: Group) -> Spans:
        return self.clock.spans(group.members) if self.clock else {}

    def facts(self, ids: Sequence[str]) -> dict[str, list[str]]:
        """Columns for a roster: what the quotas ask about, and when each member was last active."""
        graph, who = self.graph, self.motif.target_type
        rows = np.array([*map(graph.index, ids)]) - graph.vertices_of(who).start
        names = (leaf.attribute for quota in self.limits.quotas for each in quota.conditions for leaf in leaves(each))
        columns = {name: graph.column(who, name).take(rows).tolist() for name in names}
        if spans := self.clock and self.clock.spans(ids):
            heading = f"{LAST_ACTIVE} here" if origin_of(graph).only else LAST_ACTIVE  # they may have gone on elsewhere
            columns[heading] = [spans[each][1] if each in spans else None for each in ids]
        return {name: ["" if each is None else str(each) for each in values] for name, values in columns.items()}

    def label(self, vertex: int) -> str:
        return self.graph.labels[vertex]

    def vertex_named(self, name: str) -> int:
        graph, wanted = self.graph, self.motif.target_type
        if graph.type_at(vertex := vertex_named(graph, name, wanted)) != wanted:
            kind = with_article(graph.type_at(vertex))
            raise InputError(f"{graph.labels[vertex]} is {kind}, and this motif's groups hold {plural_of(wanted)}.")
        return vertex

    def vertices_named(self, names: Iterable[str]) -> tuple[int, ...]:
        return tuple(dict.fromkeys(map(self.vertex_named, names)))

    def _check(self) -> None:
        """Refuse limits that contradict one another."""
        asked, limits = self.asked, self.limits
        if asked.min_size > max(LARGEST_SIZE, people := self.graph.types[who := self.motif.target_type]):
            raise InputError(f"The minimum size is far above the {counted(people, who)} that there are. Lower it.")
        if asked.min_tie > STRONGEST_TIE:
            raise InputError(f"The least tie can be at most {STRONGEST_TIE:,}. Lower it.")
        require_count("maximum size", limits.size.most, least=asked.min_size)
        if asked.min_workload and not asked.workload:
            raise InputError("A least workload needs a workload: give the text that says what counts as work.")
        if both := [self.label(vertex) for vertex in limits.anchors if vertex in limits.excluded.vertices]:
            raise InputError(f"{joined(both)} cannot be both in the group and left out of it.")
        if len(limits.anchors) > limits.size.most:
            named = counted(len(limits.anchors), self.motif.target_type)
            raise InputError(f"{named} must be in the group, so its maximum size cannot be {asked.max_size:,}.")
