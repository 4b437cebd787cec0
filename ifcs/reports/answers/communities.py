"""The communities of a search, to be saved."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from ifcs.analysis.community.bonds import Hub
from ifcs.analysis.community.m_graph import m_neighbours
from ifcs.analysis.motifs.question import question_in_words
from ifcs.drawing.dataset import Dataset
from ifcs.formats.writers.results import members_table, result_document
from ifcs.formats.writers.table import OutputTable
from ifcs.formats.writers.xml_graphs import Network
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.reports.answers.export import Section, of_rank
from ifcs.reports.answers.loads import carrying_half, range_in_words
from ifcs.reports.answers.members import MOST_IN_TITLE, MembersExport, Strengths
from ifcs.reports.answers.words import is_simple, tie_in_words
from ifcs.reports.repeating import command_of, motif_flags
from ifcs.result import COMMUNITY_COLUMNS, SearchResult, result_summary
from ifcs.system.caching import cached_property
from ifcs.wording import counted, score_text


class CommunitiesExport(MembersExport[Community]):
    noun = "community"

    def __init__(
        self,
        dataset: Dataset,
        result: SearchResult,
        listed: Sequence[Community],
        first_rank: int,
        anonymous: bool,
        control: Control,
    ) -> None:
        super().__init__(dataset, result.motif, result.communities, listed, first_rank, anonymous, control)
        self.result = self.known = result
        self._least = f" of {result.min_size:,} or more" if result.min_size > 1 else ""

    def title(self, hubs: Sequence[Hub]) -> str:
        result, who = self.result, self.who(hubs, names_busiest=True)
        least, count = self._least, len(result.communities)
        if count == 1 and not result.stats.prunings:
            if self.first.size > MOST_IN_TITLE and (half := carrying_half(self.busiest(self.first))):
                everyone, carry = self.who(hubs), "carries" if half == 1 else "carry"
                return f"The only community{least} has {everyone}, and {half:,} of them {carry} half of its activity"
            return f"The only community{least}: {who}"
        if self.first_rank > len(result.fairest):
            return f"Rank {self.first_rank:,} of {count:,} communities{least}: {who}"
        if len(result.fairest) > 1:
            return f"One of the {len(result.fairest):,} fairest communities{least}: {who}"
        return f"The fairest community{least}: {who}"

    def figures(self, is_quick: bool) -> list[str]:
        """With the exact score, which a class can check by hand."""
        found = result_summary(self.result) if len(self.result.communities) > 1 else ""
        levels = f"level{'s' if self.first.gini else ''} {range_in_words(self.busiest(self.first))}"
        pairs = ""
        if not is_quick and (closeness := self.first_closeness) and closeness.size > 2:
            met = "all" if closeness.pairs_met == closeness.pairs else f"{closeness.pairs_met:,} of"
            pairs = f"{met} {closeness.pairs:,} pairs have met"
        return [f"Gini {score_text(self.first.gini)}", levels, pairs, found]

    def question(self) -> Section:
        question = question_in_words(self.shown_motif, self.result.options)
        opening, mark, _ = question.partition("? ")
        if mark and is_simple(self.motif):  # its own words take the place of the account of each edge
            question = f"{opening}? {tie_in_words(self.shown_motif)} {self.load_words()[1]}"
            if (min_level := self.result.options.min_level) > 1:
                question += f" Each member needs a level of {min_level:,} or more."
        return Section("The question", [question], code=str(self.shown_motif))

    def certainty(self) -> list[str]:
        fairer = sum(each.gini < self.first.gini for each in self.result.communities)
        rivals = counted(fairer, "community") if fairer else "no community"
        return [f"The search is exact, and {rivals}{self._least} {'are' if fairer > 1 else 'is'} fairer than this."]

    def notes(self) -> list[str]:
        return [*self.names.sentences(self.result.notes), *self.listed_twice, *self._others_listed_twice]

    @cached_property
    def _others_listed_twice(self) -> list[str]:
        return [f"In the other communities listed, {each}" for each in self.duplicates_under(self.listed[1:])]

    def repeating(self) -> str:
        if str(self.shown_motif) != str(self.motif):
            return ""
        last, flags = self.first_rank + len(self.listed) - 1, self.result.options.flags()
        if self.listed and (self.first_rank > 1 or last != len(self.result.fairest)):
            flags += ["--rank" if len(self.listed) == 1 else "--top", str(last)]
        return command_of("search", self.dataset, [*motif_flags(self.motif), *flags])

    def rows(self) -> OutputTable:
        return members_table(self.result, self.listed, self.first_rank, self.names)

    def sheets(self) -> dict[str, OutputTable]:
        scores = islice(self.result._community_rows(), self.first_rank - 1, self.first_rank - 1 + len(self.listed))
        return super().sheets() | {"Communities": OutputTable(COMMUNITY_COLUMNS, scores)}

    def document(self) -> dict[str, Any]:
        return result_document(self.result, self.listed, self.first_rank, self.names) | {"notes": self.notes()}

    def network(self) -> Network:
        """The M-graph, whose edges have a direction. Both edges of a pair have the strength of its tie."""
        names, members = self.names, self.people()
        found = m_neighbours(self.result, self.listed, self.control)
        weighed = self.ties_by_rank.values() if self.has_ties else ()
        weights = {frozenset(ends): strength for ties in weighed for ends, strength in ties.items()}
        columns = {
            "level": [each.levels[member] for each in self.listed for member in names.ordered(each.levels)],
            "community": [rank for rank, each in self.ranked() for _ in each.levels],
        }
        pairs = ((one, other) for one in members for other in names.ordered(found[one]))
        edges = ((*pair, weights.get(frozenset(pair))) for pair in pairs)
        return replace(self.network_of(members, columns, edges), is_directed=True)

    @cached_property
    def ties_by_rank(self) -> dict[int, Strengths]:
        # No instance links two communities, so one count serves them all.
        ranks = {member: rank for rank, each in self.ranked() for member in each.levels}
        levels = {member: level for each in self.listed for member, level in each.levels.items()}
        found: dict[int, dict[tuple[str, str], int]] = {rank: {} for rank, _ in self.ranked()}
        for ends, strength in self.ties(replace(self.first, levels=levels)).items() if levels else ():
            found[ranks[ends[0]]][ends] = strength
        return dict(found)


def community_of_rank(result: SearchResult, rank: int) -> list[Community]:
    if result.stats.prunings and rank > len(result.fairest):
        raise InputError("FVA-L pruned communities, so only the fairest have a rank. Use another algorithm.")
    return of_rank(result.communities, rank, "community")
