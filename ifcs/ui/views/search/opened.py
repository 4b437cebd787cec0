"""The community or fair group that the visitor has opened, within the current answer."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

import ifcs
from ifcs.analysis.community.bonds import Bonds, bonds_of
from ifcs.analysis.lookup import vertex_named
from ifcs.pictures.community_picture import View
from ifcs.ui import jobs
from ifcs.ui.session import Session


class Opened:
    """It is remembered by one member, and falls back on the first when the query changes."""

    def __init__(
        self,
        session: Session,
        everything: ifcs.SearchResult,
        result: ifcs.SearchResult,
        groups: Sequence[ifcs.Community] = (),
    ) -> None:
        self.session = session
        self.everything = everything
        self.result = result
        self.groups = groups
        self.dataset, self.graph, self.motif = session.dataset, session.dataset.graph, result.motif
        self.key = session.query_key(result.motif)
        key, member = session.memory.get("opened", (None, None))
        # FVA-L leaves out what it pruned, but that can still be opened from the plot or by name.
        self.listed = groups or [each for each in everything.communities if each.size >= result.min_size]
        places = (at for at, each in enumerate(self.listed) if key == self.key and member in each.levels)
        self.rank = next(places, 0) + 1
        self.community = self.listed[self.rank - 1]
        self.is_fairest = not groups and self.community.gini == self.listed[0].gini

    @property
    def noun(self) -> str:
        return "group" if self.groups else "community"

    @cached_property
    def identity(self) -> tuple[object, ...]:
        """For the key of a job about it."""
        return self.dataset, self.motif, hash(frozenset(self.community.levels.items()))

    @property
    def view(self) -> View:
        view: View = replace(self.session.memory.get("view", View()), centre=self._anchor)
        return view if view.focus in self.community.levels else replace(view, focus=None, instance=0)

    @cached_property
    def _anchor(self) -> str | None:
        name = self.session.groups.around
        return self.graph.ids[vertex_named(self.graph, name, self.motif.target_type)] if self.groups and name else None

    @cached_property
    def bonds(self) -> Bonds | None:
        graph, motif, community, communities = self.graph, self.motif, self.community, self.everything.communities

        def work(job: jobs.Job[Bonds]) -> Bonds:
            everyone = np.array([graph.index(member) for each in communities for member in each.levels])
            return bonds_of(graph, motif, community, everyone, job.control("Finding what binds it"))

        return jobs.outcome("bonds", (self.identity, self.everything.options), work, self.session.is_on_offer_to_all)

    def open(self, member: str) -> None:
        """The listed one that holds it, or else its whole community."""
        if any(member in group.levels for group in self.groups):
            self.session.memory["opened"] = (self.key, member)
        elif community := self.everything.community_of(member):
            open_community(self.session, community)

    def open_rank(self, rank: int) -> None:
        self.open(self.listed[rank - 1].members[0])

    def focus_on(self, member: str | None) -> None:
        self.session.memory["view"] = replace(self.view, focus=member, instance=0)
        if member is not None:
            self.open(member)


def open_community(session: Session, community: ifcs.Community) -> None:
    """One of the current motif, in the paper's answer. One below the minimum size lowers it."""
    session.finds_groups = False
    session.set_option("min_size", min(session.options.min_size, community.size))
    session.memory["opened"] = (session.query_key(session.motif()), community.members[0])
