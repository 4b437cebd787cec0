"""The community or fair group that the visitor has opened, within the current answer."""

from collections.abc import Sequence
from functools import partial

import ifcs
from ifcs.analysis.community.bonds import Bonds, bonds_of
from ifcs.analysis.lookup import vertex_named
from ifcs.system.caching import cached_property
from ifcs.ui import jobs
from ifcs.ui.searches import at_least
from ifcs.ui.session import Session

BONDS = jobs.Slot("bonds")


class Opened:
    """The selection names one of its members. Without one, the first is open.

    `result` is that of the chosen algorithm. FVA-L leaves out what it pruned, so all that is ranked, counted or
    exported comes from `whole`.
    """

    def __init__(
        self,
        session: Session,
        everything: ifcs.SearchResult,
        result: ifcs.SearchResult,
        groups: Sequence[ifcs.Community] = (),
    ) -> None:
        self.session, self.everything, self.result, self.groups = session, everything, result, groups
        self.dataset, self.graph, self.motif = session.dataset, session.dataset.graph, result.motif
        self.whole = at_least(everything, result.min_size) if result.stats.prunings else result
        self.key = hash((session.graph_key, session.query.question))  # for widgets that start afresh with each answer
        self.noun = "group" if groups else "community"
        self.listed = groups or self.whole.communities
        holding = (at for at, each in enumerate(self.listed, start=1) if session.selection.open in each.levels)
        # Alternative teams overlap, so there the rank decides among those that hold the member.
        wanted = session.selection.team
        self.rank = min(holding, key=lambda rank: rank != wanted, default=1) if groups else next(holding, 1)
        self.community = self.listed[self.rank - 1]
        self.is_fairest = not groups and self.community.gini == self.listed[0].gini
        self.focus = session.selection.vertex if session.selection.vertex in self.community.levels else None

    @cached_property
    def identity(self) -> tuple[object, ...]:
        """The key of a job or a widget that is about it."""
        return self.dataset.key, self.session.query.only, self.motif, hash(frozenset(self.community.levels.items()))

    @cached_property
    def around(self) -> str | None:
        """The id of the first member that the group was asked to hold."""
        asked = self.session.query.groups
        names = (*asked.around, *asked.include) if self.groups and asked else ()
        return self.graph.ids[vertex_named(self.graph, names[0], self.motif.target_type)] if names else None

    @cached_property
    def bonds(self) -> Bonds | None:
        find, is_shared = partial(bonds_of, self.graph, self.motif, self.community), self.session.is_on_offer_to_all
        everything, title = self.everything, "Finding what binds it"
        return jobs.outcome(BONDS, self.identity, lambda job: find(job.control(title), everything), is_shared)

    def open_rank(self, rank: int) -> None:
        self.session.select(open=self.listed[rank - 1].members[0], vertex=None)
        if self.groups:
            self.session.select(team=rank)

    def focus_on(self, member: str | None) -> None:
        """Show a member's instances, in the listed one that holds it or else in its whole community."""
        if member is None:
            self.session.select(vertex=None)
        elif any(member in group.levels for group in self.groups):
            self.session.select(open=member, vertex=member)
        elif community := self.everything.community_of(member):
            self.session.open_community(community, member)
