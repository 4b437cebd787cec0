"""What the exports of communities and of groups have in common: members, their loads, and the ties between them."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import comb
from operator import itemgetter
from typing import Any, Generic, TypeVar

from ifcs.analysis.community.bonds import Bonds, Hub, bonds_of, naming_hub
from ifcs.analysis.community.meaning import forced_zero, level_in_words
from ifcs.analysis.community.ties import Closeness, closeness_of, ties_of
from ifcs.analysis.duplicates import duplicates_under
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.figure.content import MOST_NAMED, Content, Panels, Ties
from ifcs.formats.writers.shown import attributes_used
from ifcs.formats.writers.table import OutputTable
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError, SearchTooLarge
from ifcs.motif.motif import Motif
from ifcs.reports.answers.export import MOST_IN_ROSTER, Export, Section
from ifcs.reports.answers.loads import carrying_half, load_bars, load_profile
from ifcs.reports.answers.words import tie_in_words, tie_unit
from ifcs.reports.summary import Summary
from ifcs.result import SearchResult
from ifcs.system.caching import cached_property
from ifcs.wording import counted, joined, percent, plural_of

Loads = Mapping[str, int | Fraction]
Strengths = Mapping[tuple[str, str], int]
Listed = TypeVar("Listed", bound=Community)

MOST_IN_TITLE, MOST_OTHERS, MOST_TRAITS, MOST_IN_DRAWING = 3, 10, 3, 80
MANY_TIES = 200_000  # more are gone through only for a file that is about the ties
TIE_COLUMNS = ("source", "target", "source_label", "target_label", "weight")


class MembersExport(Export, Generic[Listed]):
    """Some communities or groups of an answer, the first of which has the rank `first_rank`."""

    instances_title = "Instances"  # over a column that counts them
    known: SearchResult | None = None  # spares `bonds_of` a search

    def __init__(
        self,
        dataset: Dataset,
        motif: Motif,
        ranked: Sequence[Listed],
        listed: Sequence[Listed],
        first_rank: int,
        anonymous: bool,
        control: Control,
    ) -> None:
        everyone = (member for each in ranked for member, _ in self.busiest(each))
        super().__init__(dataset, motif.target_type, everyone, anonymous, control)
        self.names.allow(attributes_used(motif))
        self.motif, self.listed, self.first_rank = motif, listed, first_rank
        self.shown_motif, self.can_be_drawn = self.names.motif(motif), bool(listed)

    @abstractmethod
    def title(self, hubs: Sequence[Hub]) -> str: ...

    @abstractmethod
    def figures(self, is_quick: bool) -> list[str]:
        """The Gini, the range of the loads, and how many pairs have met."""

    @abstractmethod
    def certainty(self) -> list[str]:
        """Whether the answer is proved."""

    def summary(self, is_quick: bool = False) -> Summary:
        if not self.listed:
            return Summary(f"No {self.noun}", notes=[each.removeprefix(f"No {self.noun}. ") for each in self.notes()])
        title = self.title(() if is_quick else self.bonds.hubs)
        figures = " · ".join(filter(None, self.figures(is_quick)))
        counted = self.load_words()[1] + ("" if is_quick else f" {tie_in_words(self.shown_motif)}")
        warnings = [each for each in (self.caveat(), *self.listed_twice) if each]
        return Summary(title, figures, counted, self.certainty(), warnings, self.notes())

    def loads(self, community: Listed) -> Loads:
        return community.levels

    def load_words(self) -> tuple[str, str]:
        """The heading of the loads, and a sentence on what they count."""
        return "Active level", level_in_words(self.motif)

    def gini(self, community: Listed) -> Fraction:
        """The Gini of the loads."""
        return community.gini

    @cached_property
    def first_closeness(self) -> Closeness | None:
        """None where the first may have too many ties to count for a line of figures."""
        return self.closeness(self.first) if self.most_ties(self.first) <= MANY_TIES else None

    def caveat(self) -> str:
        """What a reader must know in order not to be misled by the figures."""
        return forced_zero(self.graph, self.motif, self.first)

    @cached_property
    def listed_twice(self) -> list[str]:
        """Warnings that the first rests on vertices which seem to be in the graph twice."""
        return self.duplicates_under(self.listed[:1])

    def duplicates_under(self, listed: Sequence[Listed]) -> list[str]:
        members = {member for each in listed for member in each.levels}
        is_named = not self.names.are_hidden
        return duplicates_under(self.graph, self.motif, members, self.control, is_named) if members else []

    def further_columns(self, members: list[str]) -> dict[str, list[Any]]:
        """For a table of members that people read."""
        return {}

    def asked_for(self) -> Sequence[str]:
        return ()

    def ties(self, community: Listed) -> Strengths:
        return ties_of(self.graph, self.motif, community, self.control)

    def count_pairs(self, community: Listed) -> Closeness:
        return closeness_of(self.graph, self.motif, community, self.control)

    def closeness(self, community: Listed) -> Closeness | None:
        """None where there are too many ties to go through."""
        try:
            return self.count_pairs(community)
        except SearchTooLarge:
            return None

    @property
    def first(self) -> Listed:
        if not self.listed:
            raise InputError(" ".join([f"There is no {self.noun} to draw.", *self.notes()]))
        return self.listed[0]

    @cached_property
    def has_ties(self) -> bool:
        try:
            return self.ties_by_rank is not None
        except SearchTooLarge:
            return False

    @property
    def lists_ties(self) -> bool:
        """Whether JSON and a workbook hold the ties too."""
        return sum(map(self.most_ties, self.listed)) <= MANY_TIES and self.has_ties

    def most_ties(self, community: Listed) -> int:
        """An upper bound that needs no counting."""
        return min(comb(community.size, 2), len(self.motif.peers) * sum(community.levels.values()))

    @cached_property
    def ties_by_rank(self) -> dict[int, Strengths]:
        return {rank: self.ties(each) for rank, each in self.ranked()}

    @cached_property
    def first_ties(self) -> Strengths | None:
        """Of a community whose members the figure can name."""
        return self.ties(self.first) if self.first.size <= MOST_NAMED else None

    @cached_property
    def bonds(self) -> Bonds:
        return self.bonds_of(self.first)

    def bonds_of(self, community: Listed) -> Bonds:
        """Of the members' common values, it keeps those of the attributes that may be shown."""
        names, allowed = self.names, self.names.attributes(self.who_type)
        bonds = bonds_of(self.graph, self.motif, community, self.control, self.known, allowed)
        if not names.are_hidden:
            return bonds
        hubs = tuple(replace(hub, id=names.id(hub.id), label=names.label(hub.id)) for hub in bonds.hubs)
        return Bonds(self.noun, hubs, (), tuple(names.sentences(bonds.notes)))

    def shown_ties(self, ties: Strengths) -> Iterable[tuple[tuple[str, ...], int]]:
        """With names replaced, their order must not follow the graph's."""
        if not self.names.are_hidden:
            return ties.items()
        place = {member: at for at, member in enumerate(self.names.ordered({one for ends in ties for one in ends}))}
        turned = ((tuple(self.names.ordered(ends)), strength) for ends, strength in ties.items())
        return sorted(turned, key=lambda tie: [place[member] for member in tie[0]])

    def busiest(self, community: Listed) -> list[tuple[str, int | Fraction]]:
        return sorted(self.loads(community).items(), key=itemgetter(1), reverse=True)

    def named(self, hubs: Sequence[Hub] = ()) -> list[str]:
        """The ids of those whom it goes by: all of a few members, or else a hub, or else the two busiest."""
        people = [member for member, _ in self.busiest(self.first)[:MOST_IN_TITLE]]
        hub = None if self.names.are_hidden else naming_hub(self.first, hubs)
        return people if self.first.size <= MOST_IN_TITLE else [hub.id] if hub else people[:2]

    def who(self, hubs: Sequence[Hub] = (), names_busiest: bool = False) -> str:
        """'Ana, Bo and Cy', '23 players linked by UCLA', or '23 players' and perhaps ', including Ana and Bo'."""
        named, everyone = self.named(hubs), counted(self.first.size, self.who_type)
        names = joined([*map(self.names.label, named)])
        if len(named) == self.first.size:
            return names
        if named[0] not in self.first.levels:
            return f"{everyone} linked by {names}"
        return f"{everyone}, including {names}" if names_busiest else everyone

    def content(self) -> Content:
        summary = self.summary()
        cut = f"A summary: with over {MOST_NAMED} members, only the busiest are named, and no tie is drawn."
        small_print = [cut if self.first_ties is None else "", summary.counted, *summary.warnings]
        return Content(summary.finding, summary.figures, self.panels(), [*small_print, self.data_line()])

    def panels(self) -> Panels:
        people, heading = self.busiest(self.first), self.load_words()[0]
        if self.first_ties is None:
            strong = carrying_half(people)
            profile = load_profile(heading, self.who_type, people, strong)
            return profile, load_bars(self.names, heading, people, self.asked_for(), strong)
        place = {member: at for at, (member, _) in enumerate(people)}
        pairs = {(place[one], place[other]): strength for (one, other), strength in self.first_ties.items()}
        ties = Ties("Who is tied to whom", pairs, tie_unit(self.motif))
        return ties, load_bars(self.names, heading, people, self.asked_for())

    def sections(self) -> list[Section]:
        return [self._roster(), self._bonds(), self._others(), self.drawing()]

    def ranked(self) -> Iterator[tuple[int, Listed]]:
        return enumerate(self.listed, self.first_rank)

    def people(self) -> list[str]:
        return [member for each in self.listed for member in self.names.ordered(each.levels)]

    def saved_rows(self) -> OutputTable:
        return self.with_attributes(self.rows())

    def sheets(self) -> dict[str, OutputTable]:
        return {"Members": self.saved_rows()} | ({"Ties": self.ties_table()} if self.lists_ties else {})

    def ties_table(self) -> OutputTable:
        rows = [
            (rank, *map(self.names.id, ends), *map(self.names.label, ends), strength)
            for rank, ties in self.ties_by_rank.items()
            for ends, strength in self.shown_ties(ties)
        ]
        return OutputTable((self.noun, *TIE_COLUMNS), rows)

    def details(self) -> dict[str, Any]:
        ties = [
            {self.noun: rank, "source": source, "target": target, "weight": weight}
            for rank, source, target, *_, weight in (self.ties_table().rows if self.lists_ties else ())
        ]
        return super().details() | {"ties": ties if self.lists_ties else None}

    def warnings(self, suffix: str) -> list[str]:
        if suffix in (".json", ".xlsx") and not self.lists_ties:
            if self.has_ties:
                return ["Ties are left out, since there are so many. A .ties.csv file can hold them."]
            return ["Ties are left out, since there are too many to weigh."]
        if suffix in (".graphml", ".gexf") and not self.has_ties:
            return ["Edges have no weight, since these members share too many instances to go through."]
        return []

    def _roster(self) -> Section:
        people = dict(self.busiest(self.first)[:MOST_IN_ROSTER])
        columns: dict[str, list[Any]] = {self.load_words()[0]: list(people.values())}
        columns.setdefault("Active level", [self.first.levels[member] for member in people])
        if self.first_ties is not None:
            degrees = Counter(member for pair in self.first_ties for member in pair)
            columns["Tied to"] = [degrees[member] for member in people]
        return self.roster(list(people), columns | self.further_columns(list(people)), self.first.size)

    def _bonds(self) -> Section:
        rows = [(hub.label, hub.type, hub.instances, percent(hub.share)) for hub in self.bonds.hubs]
        traits = [
            f"Unusually common: {each.attribute} {each.value}, in {each.count:,} of {each.size:,} members against"
            f" {percent(each.all_count / each.all_size)} of all {plural_of(self.who_type)} that fit the motif."
            for each in self.bonds.traits[:MOST_TRAITS]
        ]
        table = OutputTable(("The members meet through", "Type", self.instances_title, "Share of all"), rows)
        return Section("What binds it", [tie_in_words(self.shown_motif), *traits], table if rows else None)

    def _others(self) -> Section:
        rows = []
        for rank, each in enumerate(self.listed[1 : 1 + MOST_OTHERS], self.first_rank + 1):
            members = joined([self.names.label(one) for one, _ in self.busiest(each)])
            rows.append((rank, each.size, f"{float(self.gini(each)):.3f}", members))
        more = [f"The next {len(rows)} of {len(self.listed) - 1:,}."] if len(self.listed) - 1 > len(rows) else []
        table = OutputTable(("Rank", "Size", "Gini", "Members"), rows) if rows else None
        return Section(f"Other {plural_of(self.noun)}", more, table)

    def drawing(self) -> Section:
        from ifcs.browser.standalone import standalone_html
        from ifcs.drawing.community_picture import View, community_picture

        if self.names.are_hidden:
            return Section("")
        view = View(most_members=MOST_IN_DRAWING, named=tuple(self.asked_for()), is_alone=True)
        is_fairest = self.known is not None and self.first in self.known.fairest
        picture = community_picture(self.dataset, self.motif, self.first, is_fairest, view, self.control)
        drawn = sum("level" in mark for _, mark in picture["marks"])
        told = f"{drawn:,} of {counted(self.first.size, 'member')}, with what they share."
        picture |= {"hint": "Drag to move. Pinch, or scroll with Ctrl, to zoom."}
        page = standalone_html("viewer", self.title(self.bonds.hubs), picture)
        return Section("In the graph", [told], page=page.decode())
