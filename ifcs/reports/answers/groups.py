"""Fair groups and teams, to be saved."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ifcs.analysis.community.bonds import Hub
from ifcs.analysis.community.ties import Closeness
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.figure.content import MOST_NAMED
from ifcs.formats.writers.shown import attributes_used
from ifcs.formats.writers.table import OutputTable, plain_amount
from ifcs.formats.writers.xml_graphs import Network
from ifcs.limits.quota import Quota
from ifcs.model.control import Control
from ifcs.motif.pattern import Pattern
from ifcs.options.table import EVERY_SCOPE
from ifcs.reports.answers.export import Section, capitalised, workload_columns
from ifcs.reports.answers.members import Loads, MembersExport, Strengths
from ifcs.reports.answers.team_words import (
    left_over_in_words,
    loads_in_words,
    other_end_in_words,
    pairs_in_words,
    scopes_in_words,
)
from ifcs.reports.answers.words import tie_in_words, tie_unit
from ifcs.reports.findings import bonds_json, community_json
from ifcs.reports.repeating import command_of, motif_flags
from ifcs.reports.summary import Summary
from ifcs.system.caching import cached_property
from ifcs.teams import Groups
from ifcs.teams.group import Group
from ifcs.teams.problem import LAST_ACTIVE
from ifcs.teams.relaxing import Relaxation
from ifcs.teams.roster import Roster
from ifcs.teams.traps import Trap, traps
from ifcs.wording import counted, joined, plural_of, short_score

GROUP_COLUMNS = ("group", "size", "gini", "gini_numerator", "gini_denominator")
WORK_COLUMNS = ("workload", "workload_gini")


class GroupsExport(MembersExport[Group]):
    noun = "group"

    def __init__(
        self, dataset: Dataset, groups: Groups, listed: Sequence[Group], rank: int, anonymous: bool, control: Control
    ) -> None:
        super().__init__(dataset, groups.motif, groups, listed, rank, anonymous, control)
        self.groups, self.problem, self.request = groups, groups.problem, groups.problem.request
        self.instances_title = capitalised(plural_of(tie_unit(self.motif)))  # such as "Shared teams"
        self.names.allow(self.request.attributes_used() if self.request else ())
        self.quotas = tuple(map(self._shown_quota, self.problem.limits.quotas))

    def _shown_quota(self, quota: Quota) -> Quota:
        """Allow the attributes that it uses, and blank the values that could name someone."""
        pattern = Pattern({"a": self.who_type}, [], {"a": quota.conditions})
        self.names.allow(attributes_used(pattern))
        return replace(quota, conditions=tuple(self.names.pattern(pattern).conditions["a"]))

    def loads(self, community: Group) -> Loads:
        return community.workloads or community.levels

    def gini(self, community: Group) -> Fraction:
        return community.score

    def ties(self, community: Group) -> Strengths:
        return community.weigh_ties(self.control)

    def asked_for(self) -> list[str]:
        return [self.graph.ids[vertex] for vertex in self.problem.limits.anchors]

    def load_words(self) -> tuple[str, str]:
        return (capitalised(self.problem.measure), self.counted) if self.counted else super().load_words()

    @cached_property
    def counted(self) -> str:
        """A sentence on what the workload counts, if there is one."""
        return self.measure_of(self.request) if self.request and self.names.are_hidden else self.problem.counted

    def is_team(self, group: Group) -> bool:
        """Whether it was asked for as a team, and is small enough to be listed as one."""
        return self.problem.asked.is_about_teams and group.size <= MOST_NAMED

    def count_pairs(self, community: Group) -> Closeness:
        return community.closeness(self.control)

    def summary(self, is_quick: bool = False) -> Summary:
        found = super().summary(is_quick)
        if not self.listed:
            return found
        counting = [self.load_words()[1], tie_in_words(self.shown_motif), scopes_in_words(self.problem)]
        others = [other_end_in_words(self.groups), left_over_in_words(self.groups)] if self.first_rank == 1 else []
        return replace(
            found,
            counted=" ".join(filter(None, counting)),
            warnings=[*self.faults(), *(each.sentence for each in self.traps), *found.warnings],
            notes=[*filter(None, others), *self.notes()[1:]],
        )

    def title(self, hubs: Sequence[Hub]) -> str:
        noun, anchors = self.problem.noun, [*map(self.names.label, self.asked_for())]
        around = f"{counted(self.first.size, self.who_type)} around {joined(anchors, most=3)}"
        who = around if anchors and self.first.size > 3 else self.who(hubs)
        if self.counted:
            who = counted(self.first.size, self.who_type) if self.first.size > 3 and not anchors else who
            return f"A {noun} of {who}, with {loads_in_words(self.problem, self.first)}"
        if self.first_rank > 1 or self.first.size == self.problem.asked.max_size:
            return f"A fair {noun} of {who}"
        return f"The largest fair {noun}{'' if self.groups.is_proved else ' found'}: {who}"

    def figures(self, is_quick: bool) -> list[str]:
        closeness = self.first_closeness
        levels = "" if self.counted else loads_in_words(self.problem, self.first)
        pairs = pairs_in_words(self.shown_motif, closeness) if closeness else ""
        return [f"Gini {short_score(self.first.score)}", levels, pairs, self.standing()]

    def standing(self) -> str:
        if self.first_rank > 1:
            return f"{self.problem.noun} {self.first_rank:,} of {len(self.groups):,} found"
        best, is_proved = "fairest" if self.problem.limits.prefers_fair else "most active", self.groups.is_proved
        if not self.problem.asked.is_about_teams:
            return "proved the largest" if is_proved else "the largest found, not proved"
        return f"proved the {best} of its size" if is_proved else f"the {best} found of its size, not proved"

    def caveat(self) -> str:
        return "" if self.counted else super().caveat()

    def faults(self) -> list[str]:
        return []

    @cached_property
    def traps(self) -> list[Trap]:
        return traps(self.problem, self.first, self.names.label, self.control) if self.is_team(self.first) else []

    def question(self) -> Section:
        limits = replace(self.problem.limits, quotas=self.quotas)
        wanted = limits.phrase(self.who_type, lambda vertex: self.names.label(self.graph.ids[vertex]))
        meaning = f"{tie_in_words(self.shown_motif)} {self.load_words()[1]}"
        if self.counted:
            unit = plural_of(tie_unit(self.motif))
            meaning += f" A member’s active level counts their {unit} within the {self.problem.noun}."
        asked = f"Which is the largest {self.problem.noun} of {wanted}?"
        return Section("The question", [asked, meaning], code=str(self.shown_motif))

    def certainty(self) -> list[str]:
        if self.first_rank > 1:
            return [f"This is {self.standing()}. Every figure is exact."]
        return [self.groups.notes[0]]

    def further_columns(self, members: list[str]) -> dict[str, list[Any]]:
        """A file for others says when someone was last active only if its question uses that date."""
        used = attributes_used(self.motif) | (self.request.attributes_used() if self.request else set())
        used, clock = used.union(*map(attributes_used, self.bounds)), self.problem.clock
        if self.names.are_hidden or not clock or (clock.attribute.type_name, clock.attribute.name) not in used:
            return {}
        return {name: each for name, each in self.problem.facts(members).items() if name.startswith(LAST_ACTIVE)}

    def notes(self) -> list[str]:
        sure = self.groups.notes[:1] if self.groups else self.names.sentences(self.groups.notes[:1])
        return [*sure, *self.names.sentences(self.groups.notes[1:]), *self.listed_twice]

    def repeating(self) -> str:
        asked, limits = self.problem.asked, self.problem.limits
        names_some = limits.anchors or limits.excluded.vertices or self.counted != self.problem.counted
        is_blanked = any(one.conditions != two.conditions for one, two in zip(self.quotas, limits.quotas, strict=True))
        is_blanked = is_blanked or str(self.shown_motif) != str(self.motif)
        typed = [asked.workload or "", *(each.text for each in limits.quotas)]
        if self.names.are_hidden and (names_some or is_blanked or any(map(self.names.quotes_a_value, typed))):
            return ""
        flags = asked.flags(*EVERY_SCOPE)
        flags += ["--rank", str(self.first_rank)] if len(self.listed) < len(self.groups) else []
        return command_of("groups", self.dataset, [*motif_flags(self.motif), *flags])

    def rows(self) -> OutputTable:
        """Where the groups were scored by workloads, two more columns hold those."""
        names = self.names
        rows = (
            (*self._scores(rank, group), names.id(member), names.label(member), group.levels[member])
            + ((plain_amount(group.workloads[member]), float(group.score)) if group.workloads else ())
            for rank, group in self.ranked()
            for member in names.ordered(group.levels)
        )
        return OutputTable((*GROUP_COLUMNS, "id", "label", "level", *(WORK_COLUMNS if self.counted else ())), rows)

    def sheets(self) -> dict[str, OutputTable]:
        header, scores = (*GROUP_COLUMNS, *(["workload_gini"] if self.counted else []), "pairs_met", "diameter"), []
        for rank, group in self.ranked():
            of_work = [float(group.score)] if self.counted else []
            scores.append((*self._scores(rank, group), *of_work, *self._facts(group).values()))
        return super().sheets() | {"Groups": OutputTable(header, scores)}

    def document(self) -> dict[str, Any]:
        listed = []
        for group in self.listed:
            entry = self._json(group) | self._facts(group) | {"bonds": bonds_json(self.bonds_of(group))}
            if self.is_team(group):
                entry["ties"] = [[*map(self.names.id, ends), each] for ends, each in self.shown_ties(self.ties(group))]
            listed.append(entry)
        return {
            "motif": str(self.shown_motif),
            "target": self.motif.target,
            "groups": listed,
            "notes": self.notes(),
            "is_proved": self.groups.is_proved,
            "prefer": self.groups.options.prefer,
            "trade_off": [
                {"gini": float(each.score), "activity": sum(each.levels.values())} for each in self.groups.trade_off
            ],
            "relaxations": [*map(self._relaxation, self.groups.relaxations)],
        }

    def network(self) -> Network:
        """A member has one level in a graph, so of groups that overlap it holds the first alone."""
        names, ranked = self.names, list(self.ranked())[: 1 if self._overlap else None]
        entries = [(rank, group, member) for rank, group in ranked for member in names.ordered(group.levels)]
        columns: dict[str, list[Any]] = {
            "level": [group.levels[member] for _, group, member in entries],
            "group": [rank for rank, *_ in entries],
        }
        if self.counted:
            columns |= workload_columns([self.loads(group)[member] for _, group, member in entries])
        ties = (each for _, group in ranked for each in self.shown_ties(self.ties(group)))
        edges = ((one, other, strength) for (one, other), strength in ties)
        return self.network_of((member for *_, member in entries), columns, edges)

    def warnings(self, suffix: str) -> list[str]:
        if suffix not in (".graphml", ".gexf"):
            return super().warnings(suffix)
        told = "These groups overlap, so the graph holds the first alone. Give a rank for another."
        return [told] if self._overlap else []

    @property
    def _overlap(self) -> bool:
        return len(set(members := self.people())) < len(members)

    def _scores(self, rank: int, group: Group) -> tuple[float, ...]:
        return rank, group.size, float(group.gini), *group.gini.as_integer_ratio()

    def _facts(self, group: Group) -> dict[str, Any]:
        closeness = self.closeness(group)
        return {"pairs_met": closeness and closeness.pairs_met, "diameter": closeness and closeness.diameter}

    def _json(self, group: Group) -> dict[str, Any]:
        entry = community_json(group) | {"levels": self.names.keyed(group.levels)}
        if group.workloads is None:
            return entry
        amounts = self.names.keyed({member: plain_amount(amount) for member, amount in group.workloads.items()})
        score = group.score
        return entry | {"workloads": amounts, "workload_gini": float(score), "workload_gini_exact": str(score)}

    def _relaxation(self, way: Relaxation) -> dict[str, Any]:
        value = way.value
        if self.names.are_hidden and isinstance(value, tuple | list):
            value = [self.names.id(self.graph.ids[vertex]) for vertex in self.problem.vertices_named(value)]
        elif self.names.are_hidden and isinstance(value, dict):
            value = list(value.values())
        return {"option": way.option, "value": value, "group": self._json(way.group)}


class RosterExport(GroupsExport):
    """People who were chosen by hand. Unlike a group that was found, they need not hold together."""

    groups: Roster

    def asked_for(self) -> list[str]:
        return []

    def title(self, hubs: Sequence[Hub]) -> str:
        loads = f", with {loads_in_words(self.problem, self.first)}" if self.counted else ""
        return f"A roster of {counted(self.first.size, self.who_type)}{loads}"

    def standing(self) -> str:
        return "chosen by hand"

    def caveat(self) -> str:
        return super().caveat() if self.groups.is_one_community else ""

    def faults(self) -> list[str]:
        return self.names.sentences(self.groups.faults)

    def question(self) -> Section:
        asked = super().question()
        return replace(asked, sentences=[self.groups.question, *asked.sentences[1:]])

    def repeating(self) -> str:
        return super().repeating() if self.groups.is_one_community else ""

    def why_no_command(self) -> str:
        return super().why_no_command() if self.groups.is_one_community else "No command gives an unconnected roster."

    def drawing(self) -> Section:
        return super().drawing() if self.groups.is_one_community else Section("")
