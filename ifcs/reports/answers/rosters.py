"""People who were chosen by name, to be saved. Unlike a group that was found, they need not hold together."""

from dataclasses import replace

from ifcs.reports.answers.export import Section
from ifcs.reports.answers.groups import GroupsExport
from ifcs.teams.roster import Roster
from ifcs.wording import counted


class RosterExport(GroupsExport):
    groups: Roster

    def asked_for(self) -> list[str]:
        return []

    def title(self) -> str:
        return f"A roster of {counted(self.first.size, self.motif.target_type)}{self.with_loads()}"

    def standing(self) -> str:
        return "chosen by name"

    def caveat(self) -> str:
        return super().caveat() if self.groups.is_one_community else " ".join(self.traps)

    def certainty(self) -> list[str]:
        return [*super().certainty(), *self.names.sentences(self.groups.faults)]

    def question(self) -> Section:
        asked = super().question()
        return replace(asked, sentences=[self.groups.question, *asked.sentences[1:]])

    def repeating(self) -> str:
        return super().repeating() if self.groups.is_one_community else ""

    def why_no_command(self) -> str:
        return super().why_no_command() if self.groups.is_one_community else "No command gives an unconnected roster."

    def drawing(self) -> Section:
        return super().drawing() if self.groups.is_one_community else Section("")
