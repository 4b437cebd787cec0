"""People who were chosen by hand, to be saved. Unlike a group that was found, they need not hold together."""

from collections.abc import Sequence
from dataclasses import replace

from ifcs.analysis.community.bonds import Hub
from ifcs.reports.answers.export import Section
from ifcs.reports.answers.groups import GroupsExport
from ifcs.reports.answers.team_words import loads_in_words
from ifcs.teams.roster import Roster
from ifcs.wording import counted


class RosterExport(GroupsExport):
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
