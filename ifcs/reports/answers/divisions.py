"""Everyone in teams, to be saved. A figure or a page of them is for the class to see, so it holds names alone."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from html import escape
from itertools import chain
from typing import Any

from ifcs.dividing import Division, rule_in_words
from ifcs.dividing.task import Rule
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.figure.content import Content, TeamLists
from ifcs.formats.writers.table import OutputTable, plain_amount
from ifcs.formats.writers.xml_graphs import Network
from ifcs.model.control import Control
from ifcs.reports.answers.export import Export, Section
from ifcs.reports.answers.loads import gini_in_words, short_amount, told_apart
from ifcs.reports.answers.words import tie_in_words
from ifcs.reports.repeating import command_of
from ifcs.reports.summary import Summary
from ifcs.wording import counted

_CERTAINTY = {
    "tried all": "Proved: every division was tried, and none is better.",
    "bound": "Proved: no division can do better, given the total and the steps between the amounts.",
    "none": "The best that a heuristic search found. A better one may exist.",
    "by hand": "Changed by hand.",
}
_LIST_STYLE = """body{font:20px/1.5 Arial,Helvetica,sans-serif;color:#1d2230;background:#fff;margin:2em}
main{display:grid;grid-template-columns:repeat(auto-fill,minmax(11em,1fr));gap:1em 2em}
section{break-inside:avoid;overflow-wrap:anywhere}ul{list-style:none;margin:0;padding:0}
h2{font-size:1.1em;color:#5141c9;border-bottom:2px solid #b9b3ec;margin:0 0 .3em}@media print{body{font-size:13pt}}"""


class DivisionExport(Export):
    noun, can_be_drawn = "division", True

    def __init__(
        self, dataset: Dataset, division: Division, shows_amounts: bool, anonymous: bool, control: Control
    ) -> None:
        # Numbered by name, the aliases would give the order of the names away.
        by_amount = (sorted(team, key=lambda each: -(division.amounts[each] or 0)) for team in division.teams)
        who = division._setting.request.who_type
        super().__init__(dataset, who, chain.from_iterable(by_amount), anonymous, control)
        self.division, self.setting, self.shows_amounts = division, division._setting, shows_amounts
        self.request, self.teams = self.setting.request, [list(self.names.ordered(team)) for team in division.teams]
        self.shown_names = dict(zip(self.people(), told_apart(self.names, self.people()), strict=True))

    def people(self) -> list[str]:
        return [*chain(*self.teams)]

    def summary(self, is_quick: bool = False) -> Summary:
        division, task, motif = self.division, self.setting.task, self.setting.motif
        low, high = (self.mean_text(pick(division.means)) for pick in (min, max))
        means = f"each with a mean of {low}" if low == high else f"with means from {low} to {high}"
        figures, aim = [f"{gini_in_words(division.gini)} of the means"], "It seeks the most equal means."
        if motif:
            figures += [f"{counted(division.tied_pairs, 'tied pair')} within teams"]
            figures += [f"{len(division.alone):,} with no tie in their team"] if task.ties == "most" else []
            wish = "people alone, then the most tied pairs" if task.ties == "most" else "tied pairs"
            aim = tie_in_words(self.names.motif(motif))
            aim += f" It seeks a Gini within {float(task.max_gini):g}, then the fewest {wish}."
        measure = self.measure_of(self.request)
        warnings = [f"This breaks a limit: {each}." for each in self._rules(task.broken(division._teams))]
        if max(map(len, self.teams)) - min(map(len, self.teams)) > 1:
            warnings.append("The sizes of the teams differ by more than one.")
        finding, certainty = f"{self._headcount()}, {means}", [_CERTAINTY[division._proof]]
        return Summary(finding, " · ".join(figures), f"{measure} {aim}", certainty, warnings, self.notes())

    def mean_text(self, mean: Fraction) -> str:
        return short_amount(round(mean, 2 if mean >= 1 else 4))

    def lists(self) -> list[tuple[str, list[str]]]:
        """Each team's heading and names, with the amounts only if they were asked for."""
        amounts, lists = self.division.amounts, []
        for number, (team, mean) in enumerate(zip(self.teams, self.division.means, strict=True), start=1):
            heading, names = f"Team {number}", [self.shown_names[each] for each in team]
            if self.shows_amounts:
                heading += f" · mean {self.mean_text(mean)}"
                told = ("none" if (amount := amounts[each]) is None else short_amount(amount) for each in team)
                names = [f"{name} ({amount})" for name, amount in zip(names, told, strict=True)]
            lists.append((heading, names))
        return lists

    def content(self) -> Content:
        panels, summary = (TeamLists("The teams", self.lists()),), self.summary()
        if not self.shows_amounts:
            return Content(self._headcount(), "", panels, [])
        small_print = [summary.counted, *summary.certainty, *summary.warnings, self.data_line()]
        return Content(summary.finding, summary.figures, panels, small_print)

    def plain_page(self, title: str | None) -> str:
        if self.shows_amounts:
            return ""
        heading = escape(self.names.title(title) if title else self._headcount())
        lists = "\n".join(
            f"<section><h2>{team}</h2><ul>{''.join(f'<li>{escape(name)}</li>' for name in names)}</ul></section>"
            for team, names in self.lists()
        )
        head = f'<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>{heading}</title>'
        head += f"<style>{_LIST_STYLE}</style>"
        return f'<!doctype html>\n<html lang="en">{head}\n<h1>{heading}</h1><main>{lists}</main>\n'

    def question(self) -> Section:
        limits = [f"Limits: {'; '.join(rules)}."] if (rules := self._rules(self.setting.task.rules)) else []
        return Section("The question", [f"How can everyone be divided? {self.summary().counted}", *limits])

    def repeating(self) -> str:
        options, text = self.setting.options, self.request.text
        may_name = self.setting.task.rules or options.exclude or self.names.quotes_a_value(f"{text} {options.motif}")
        patterns = [self.request.pattern, *([self.setting.motif.pattern] if self.setting.motif else [])]
        may_name = may_name or any(self.names.pattern(each) != each for each in patterns)
        if self.division._proof == "by hand" or (self.names.are_hidden and may_name):
            return ""
        amounts = ["--amounts"] if self.shows_amounts else []
        return command_of("divide", self.dataset, ["--workload", text, *options.flags(), *amounts])

    def why_no_command(self) -> str:
        is_by_hand = self.division._proof == "by hand"
        return "No command gives teams that were changed by hand." if is_by_hand else super().why_no_command()

    def notes(self) -> list[str]:
        return self.names.sentences(self.division.notes)

    def rows(self) -> OutputTable:
        amounts = {each: plain_amount(amount) for each, amount in self.division.amounts.items() if amount is not None}
        rows = [
            (number, self.names.id(each), self.names.label(each), amounts.get(each))
            for number, team in enumerate(self.teams, start=1)
            for each in team
        ]
        return self.with_attributes(OutputTable(("team", "id", "label", "amount"), rows))

    def sheets(self) -> dict[str, OutputTable]:
        teams = zip(range(1, len(self.teams) + 1), map(len, self.teams), map(float, self.division.means), strict=True)
        return {"People": self.rows(), "Teams": OutputTable(("team", "size", "mean"), teams)}

    def document(self) -> dict[str, Any]:
        division, summary = self.division, self.summary()
        return {
            "finding": summary.finding,
            "teams": [[*map(self.names.id, team)] for team in self.teams],
            "means": [*map(float, division.means)],
            "gini": float(division.gini),
            "gini_exact": str(division.gini),
            "tied_pairs": division.tied_pairs,
            "alone": [*map(self.names.id, self.names.ordered(division.alone))],
            "is_proved": division.is_proved,
            "notes": [*summary.warnings, *summary.notes],
        }

    def network(self) -> Network:
        pairs, ids = [] if self.setting.task.pairs is None else self.setting.task.pairs.tolist(), self.setting.people
        # In the order of the ids that are shown, since the graph's own could give a hidden name away.
        ties = [sorted((ids[each] for each in pair), key=self.names.id) for pair in pairs]
        ties.sort(key=lambda tie: [*map(self.names.id, tie)])
        teams = [number for number, team in enumerate(self.teams, 1) for _ in team]
        return self.network_of(self.people(), {"team": teams}, ((one, other, None) for one, other in ties))

    def _headcount(self) -> str:
        return f"{counted(len(self.shown_names), self.who_type)} in {counted(len(self.teams), 'team')}"

    def _rules(self, rules: Iterable[Rule]) -> list[str]:
        shown = partial(self.names.condition, owner=self.who_type)
        hidden = (replace(rule, conditions=[*map(shown, rule.conditions)]) for rule in rules)
        return [rule_in_words(rule, self.setting, self.names.label) for rule in hidden]
