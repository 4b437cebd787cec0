"""A workload, with any split of it, to be saved."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Self

from ifcs.drawing.dataset import Dataset
from ifcs.drawing.figure.content import MOST_NAMED, Content
from ifcs.formats.writers.shown import HIDDEN
from ifcs.formats.writers.table import OutputTable
from ifcs.formats.writers.workbook import Shading
from ifcs.formats.writers.xml_graphs import Network
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.motif.conditions import Test
from ifcs.options import WorkloadOptions
from ifcs.reports import workloads
from ifcs.reports.answers.export import MOST_IN_ROSTER, Export, Section, capitalised, workload_columns
from ifcs.reports.answers.loads import carrying_half, load_bars, load_profile
from ifcs.reports.answers.trends import heat_map, may_name, trend_content, without_names
from ifcs.reports.repeating import workload_command
from ifcs.reports.summary import Summary
from ifcs.wording import amount_text, counted, percent, plural_of
from ifcs.workloads.grid import Grid
from ifcs.workloads.result import COLUMNS, Workload
from ifcs.workloads.trend import Trend, team_title
from ifcs.workloads.within import Figures
from ifcs.workloads.words import unit_of

MOST_PARTS = 100  # in a report


def asked_parts(found: Workload, asked: WorkloadOptions, control: Control) -> tuple[Trend | None, Figures | None]:
    split = (asked.by, asked.every or None, asked.within, control, asked.named_ranges)
    return Trend.of(found, *split) if asked.by else None, found._within(asked.within, control) if asked.within else None


class WorkloadExport(Export):
    """`trend` and `within` are what `asked` gives beyond the workload itself."""

    noun = "workload"

    def __init__(
        self,
        dataset: Dataset,
        found: Workload,
        asked: WorkloadOptions,
        trend: Trend | None,
        within: Figures | None,
        anonymous: bool,
        control: Control,
    ) -> None:
        super().__init__(dataset, found._request.who_type, found.values if anonymous else (), anonymous, control)
        self.found, self.asked, self.within, self.request = found, asked, within, found._request
        self.trend, self.can_be_drawn = trend, bool(found.headcount)
        self.names.allow(self.request.attributes_used(asked.by, asked.within, *(by for by, *_ in found._part_of)))
        if trend and anonymous:
            self.trend = without_names(trend, self.names, self.request.subject(asked.by), asked.every)
        self.grid = Grid.of(self.trend, asked.above) if self.trend else None
        measure = self.measure_of(self.request)
        self.measure, self.counted = measure, " ".join([measure, *self._limits()])
        # The text is as it was typed, so it is shown whole or not at all.
        self.text = found.text if measure == found.counted and not self.names.quotes_a_value(found.text) else ""

    @classmethod
    def measuring(
        cls, dataset: Dataset, found: Workload, asked: WorkloadOptions, anonymous: bool, control: Control
    ) -> Self:
        """Also work out the split and the means within teams that are asked for."""
        if (asked.every or asked.ranges) and not asked.by:
            raise InputError("A width or a range says how to split, so give by too (in the command, --by).")
        trend, within = asked_parts(found, asked, control)
        if asked.above is not None and not (trend and trend.is_time):
            raise InputError("A load is marked within periods, so split by a date or a year too.")
        return cls(dataset, found, asked, trend, within, anonymous, control)

    def people(self) -> Iterable[str]:
        return self.found.values

    def summary(self, is_quick: bool = False) -> Summary:
        finding, counted = self._subject() + str(self.found), f"{self.counted} {self._within_in_words()}".strip()
        certainty = ["Exact: every match is counted, and nothing is searched for or estimated."]
        return Summary(finding, self._figures(), counted, certainty, notes=self.notes())

    def standing_out(self) -> str:
        return self.grid.sentence(self.names.label, unit_of(self.request)) if self.grid else ""

    def periods_table(self) -> OutputTable:
        return workloads.grid_table(self.grid, self.names) if self.grid else super().periods_table()

    def content(self) -> Content:
        found, kind, people = self.found, self.who_type, list(self.found.values.items())
        if not people:
            raise InputError(f"There is nobody to draw. {found}")
        is_mean, summary = self.request.measure.function == "avg", self.summary()
        unit = capitalised(f"average {unit_of(self.request)}" if is_mean else unit_of(self.request))
        if content := self.trend and trend_content(self.trend, unit, summary.figures):
            content = content._replace(title=self._subject() + content.title)
        else:
            strong = 0 if is_mean else carrying_half(people)  # a share of a sum of averages would mean nothing
            bars = load_bars(self.names, unit, people, strong=strong)
            content = Content(summary.finding, summary.figures, (bars,), [])
            if len(people) > MOST_NAMED:
                cut = f"A summary: with over {counted(MOST_NAMED, kind)}, only the busiest are named."
                content = content._replace(panels=(load_profile(unit, kind, people, strong), bars), small_print=[cut])
        if self.grid and self.trend:
            content = content._replace(second_row=(self.standing_out(), (heat_map(self.grid, self.trend, unit),)))
        small_print = [summary.counted, *content.small_print, self.data_line()]
        return content._replace(title=content.title.removesuffix("."), small_print=small_print)

    def question(self) -> Section:
        split = f" And how does that differ by {self.trend.by}?" if self.trend else ""
        asked = f"How equally do the {plural_of(self.who_type)} share the work?{split}"
        return Section("The question", [f"{asked} {self.counted}"], code=self.text)

    def sections(self) -> list[Section]:
        found, trend = self.found, self.trend
        people = found.busiest(MOST_IN_ROSTER)
        shown = [person for person, *_ in people]
        columns: dict[str, list[Any]] = {capitalised(unit_of(self.request)): [amount for *_, amount in people]}
        if self.request.measure.function != "avg":
            columns["Share of all"] = [percent(amount / (found.total or 1)) for *_, amount in people]
        roster = self.roster(shown, columns, found.headcount)
        return [self._parts(trend), replace(roster, sentences=[str(found), *roster.sentences])] if trend else [roster]

    def notes(self) -> list[str]:
        return self.names.sentences(dict.fromkeys([*self.found.notes, *(self.trend.notes if self.trend else ())]))

    def repeating(self) -> str:
        asked = self.asked
        for by, every, key in self.found._part_of[:1]:  # the command gives all the parts
            ranges = (str(key), *every) if isinstance(every, tuple) else ()
            asked = replace(asked, by=by, every="" if every is None or ranges else str(every), ranges=ranges)
        may_name = self.names.quotes_a_value(f"{asked.by} {asked.within}")
        if not self.text or may_name or (self.names.are_hidden and (self.found._among or asked.ranges)):
            return ""
        return workload_command(self.dataset, asked, self.found._among)

    def rows(self) -> OutputTable:
        return workloads.parts_table(self.trend) if self.trend else self._people_table()

    def sheets(self) -> dict[str, OutputTable]:
        parts = {"Parts": workloads.parts_table(self.trend)} if self.trend else {}
        return {"People": self._people_table()} | parts | ({"By period": self.periods_table()} if self.grid else {})

    def shading(self) -> dict[str, Shading]:
        return {"By period": Shading(range(2, 2 + len(self.grid.periods)), self.grid.above)} if self.grid else {}

    def document(self) -> dict[str, Any]:
        told = {"text": self.text or None, "finding": str(self.found), "counted": self.measure, "notes": self.notes()}
        told |= {"standing_out": self.standing_out()} if self.grid else {}
        return told | workloads.workload_figures(self.found, self.trend, self.within, self.names)

    def network(self) -> Network:
        """People alone, since a workload has no ties."""
        return self.network_of(self.people(), workload_columns(list(self.found.values.values())), ())

    def _figures(self) -> str:
        """'Gini 0.48 · top share 6% · the top tenth (4) carry 26% · from 1 to 152 each'."""
        found = self.found
        if not found.headcount:
            return ""
        parts = [f"Gini {float(found.gini):.2f}"]
        if self.request.measure.function != "avg":
            parts.append(f"top share {percent(found.top_share)}")
            if found._top_tenth > 1:
                parts.append(f"the top tenth ({found._top_tenth:,}) carry {percent(found.top_tenth_share)}")
        least, most = map(amount_text, found._extremes)
        return " · ".join([*parts, f"from {least} to {most} each"] if least != most else parts)

    def _within_in_words(self) -> str:
        if not self.asked.within:
            return ""
        team, people, within = team_title(self.request, self.asked.within), plural_of(self.who_type), self.within
        if within is None:
            return f"No {team} has two or more {people}, so there is no Gini within one."
        return (
            f"Within each {team}: mean Gini {within.gini:.2f} and mean top share {percent(within.top_share)}, over the"
            f" {counted(within.teams, team)} with two or more {people} ({within.headcount:,.1f} on average)."
        )

    def _parts(self, trend: Trend) -> Section:
        """Of too many parts, it lists the latest periods, or else those with the most work."""
        places = range(len(trend.parts))
        wanted = sorted(places, key=lambda at: at if trend.is_time else trend.parts[at].workload.total)[-MOST_PARTS:]
        listed = replace(trend, parts=[trend.parts[at] for at in sorted(wanted)])
        which = f"latest {MOST_PARTS}" if trend.is_time else f"{MOST_PARTS} with the most work"
        told = [trend.sentence, self.standing_out(), f"{trend.shown} {trend.legend}"]
        if len(places) > MOST_PARTS:
            told.append(f"These are the {which}, of {len(places):,}. A workbook (.xlsx) has all.")
        return Section(f"By {trend.by}", told, OutputTable(*workloads.part_cells(listed, self.names)))

    def _limits(self) -> list[str]:
        """Sentences on what narrows or widens the workload beyond its text."""
        found, limits = self.found, []
        for by, every, key in found._part_of:
            subject = self.request.subject(by)
            if key is not None and subject.attribute is None:
                key = self.names.label(key)
            elif key is not None and self.names.are_hidden and (may_name(key, subject) or found.headcount < 2):
                key = HIDDEN
            if isinstance(every, tuple):
                ends = HIDDEN if self.names.are_hidden and found.headcount < 2 else " to ".join(every)
                limits.append(f"Only where {subject} is from {ends}.")
                continue
            start = "" if every is None else f"in the {every if str(every).isalpha() else f'range of {every}'} from "
            limits.append(f"Only where {subject} is {'missing' if key is None else f'{start}{key}'}.")
        if found._among is not None:
            limits.append(f"Only among {counted(len(set(found._among)), self.who_type)} that were picked.")
        return [*limits, "Those with no match count as 0."] if found._zeros else limits

    def _people_table(self) -> OutputTable:
        rows = zip(self.found._rows(), self.people(), strict=True)
        shown = ((row[0], self.names.id(person), self.names.label(person), *row[3:]) for row, person in rows)
        return self.with_attributes(OutputTable(COLUMNS, shown))

    def _subject(self) -> str:
        """'1998 New York Yankees: ', if the text picks one vertex by its name."""
        picked = [
            each.values[0]
            for conditions in self.request.pattern.conditions.values()
            for each in conditions
            if isinstance(each, Test) and (each.attribute, each.operator) == ("label", "=")
        ]
        return f"{picked[0]}: " if len(picked) == 1 and not self.names.are_hidden else ""
