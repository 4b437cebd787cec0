"""A workload's parts side by side, with marks on those that would mislead, and what they say about a trend."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from statistics import median
from typing import Any, NamedTuple

import numpy as np

from ifcs.formats.origins import origin_of
from ifcs.model.control import Control
from ifcs.motif.evaluation import meeting
from ifcs.motif.matching import vertices_meeting
from ifcs.wording import amount_text, joined, percent, plural_of, singular_of
from ifcs.workloads.facets import Every, Ranges, classes_of, end_of, holds_time, start_of, width_of
from ifcs.workloads.matches import Matches
from ifcs.workloads.request import Request, Subject
from ifcs.workloads.result import Workload
from ifcs.workloads.tally import tally
from ifcs.workloads.within import Figures, mean_within

LEAST_GAPS = 0.1, 0.09  # of a period, beyond the usual. A decade may lack its first year, but not its last
FEWEST_PEOPLE = 5  # below this, one person decides the Gini
# A smaller change is told as none: in the Gini, and as a ratio in the top share and the headcount.
GINI_STEP, RATIO_STEP = 0.03, 1.2
TURN_STEP = 0.15  # how far a figure must stray from both ends to make a turning point
FEW_SHARED = 0.1  # a commit is no team, though a few have a second author
MANY = 1.5  # a headcount that changes by this ratio is named in the verdict


class TrendPart(NamedTuple):
    key: Any
    title: str
    workload: Workload
    within: Figures | None
    mark: str  # "tiny", "unfinished", "partial" or nothing


@dataclass(frozen=True)
class Trend:
    """The parts of a split. `team` names what they were also measured within, and `is_within` says which is shown."""

    by: str
    who: str
    parts: list[TrendPart]
    is_time: bool
    team: str
    is_within: bool
    label: Callable[[str], str]  # what to call a person
    is_named: bool = False  # whether the parts are ranges that the user named

    @classmethod
    def of(
        cls, whole: Workload, by: str, every: Every, within: str, control: Control, ranges: Ranges | None = None
    ) -> Trend:
        """Without `within`, it is still measured within the first of `teams_of`, which may dispute the pooled trend."""
        request, subject = whole._request, whole._request.subject(by)
        team = within if ranges else within or next(iter(teams_of(request)), "")
        if ranges:
            parts = [
                TrendPart(name, str(name), each, each._within(team, control) if team else None, _size_mark(each))
                for name, each in whole._ranges(by, every, ranges, control).items()
            ]
        else:
            parts = _parts(whole, by, every, team, bool(within), control)
        title, team = team_title(request, by), team and team_title(request, team)
        is_time = _is_time(request, subject)
        return cls(title, request.who_type, parts, is_time, team, bool(within), whole.graph.label, bool(ranges))

    def scored(self) -> list[tuple[TrendPart, Figures]]:
        """Each part that has figures, with those that are shown."""
        if self.is_within:
            return [(part, part.within) for part in self.parts if part.within]
        wholes = ((part, part.workload) for part in self.parts)
        return [(part, Figures(each.headcount, float(each.gini), float(each.top_share))) for part, each in wholes]

    @property
    def shown(self) -> str:
        """Which figures these are."""
        if self.is_within:
            return f"The comparison is of means within each {self.team} of two or more {plural_of(self.who)}."
        return f"All {plural_of(self.who)} of a {'period' if self.is_time else 'part'} are pooled."

    @property
    def sentence(self) -> str:
        """Compare the first and the last sound period, or else the most and the least equal part."""
        scored = [(part, figures) for part, figures in self.scored() if not part.mark and part.key is not None]
        if len(scored) < 2:
            noun = "whole periods" if self.is_time else "parts"
            return f"Fewer than two {noun} have {FEWEST_PEOPLE} or more {plural_of(self.who)}, so none are compared."
        if not self.is_time:
            low, high = (pick(scored, key=lambda each: each[1].gini) for pick in (min, max))
            if high[1].gini - low[1].gini < GINI_STEP:
                return f"The work is about as equal for each {self.by}."
            return f"By {self.by}, the work is most equal for {_scored(*low)} and least equal for {_scored(*high)}."
        (first, before), (last, after) = scored[0], scored[-1]
        changes = [
            _change("the Gini", before.gini, after.gini),
            _change("the top share", before.top_share, after.top_share, _share),
            _change("the headcount", before.headcount, after.headcount, "{:,.0f}".format),
        ]
        verdict, aside = _verdict(before, after), ""
        if not self.is_within and first.within and last.within:
            pooled, inside = after.gini - before.gini, last.within.gini - first.within.gini
            if pooled * inside <= 0 and abs(inside) >= GINI_STEP:
                change = _change("the mean Gini", first.within.gini, last.within.gini)
                verdict, aside = "", f" But within each {self.team}, {change}."
        turn, story = self._turn(scored)
        if after.headcount * MANY <= before.headcount:
            verdict = verdict or "No one trend in equality, but far fewer carry the work."
        opening = f"The trend turned in {turn}." if turn else verdict or "No one trend: the figures do not agree."
        mean = f"on average within each {self.team}, " if self.is_within else ""
        return f"{opening} From {first.title} to {last.title}, {mean}{joined(changes)}.{story}{aside}"

    def _turn(self, scored: list[tuple[TrendPart, Figures]]) -> tuple[str, str]:
        """The period in which the top share, or else the Gini, lies furthest beyond both ends, and a sentence on it."""
        for name, field, shown in (("top share", "top_share", _share), ("Gini", "gini", "{:.2f}".format)):
            values = [getattr(figures, field) for _, figures in scored]
            low, high = sorted([values[0], values[-1]])
            beyond = [max(low - value, value - high) for value in values]
            if max(beyond) >= max(TURN_STEP, high - low):
                at = beyond.index(max(beyond))
                way = "fell" if values[at] < low else "rose"
                story = f" In between, the {name} {way} to {shown(values[at])} in {scored[at][0].title}."
                return scored[at][0].title, story + self._lead(scored[0][0], scored[-1][0])
        return "", ""

    def _lead(self, first: TrendPart, last: TrendPart) -> str:
        [(one, *_)], [(other, *_)] = first.workload.busiest(1), last.workload.busiest(1)
        if self.is_within or one == other:
            return ""
        return f" The lead passed from {self.label(one)} in {first.title} to {self.label(other)} in {last.title}."

    @property
    def notes(self) -> list[str]:
        """What was guessed or lost in reading the values that it is split by."""
        return self.parts[0].workload._remarks if self.parts else []

    @property
    def legend(self) -> str:
        """What the marks in use mean."""
        meanings = {
            "tiny": f"has fewer than {FEWEST_PEOPLE} {plural_of(self.who)}",
            "unfinished": "ends after the data do",
            "partial": "is covered only in part",
        }
        marks = {each.mark for each in self.parts}
        used = [f"‘{mark}’ {words}" for mark, words in meanings.items() if mark in marks]
        return f"Marked, and left out of the comparison: {joined(used)}." if used else ""


def _parts(whole: Workload, by: str, every: Every, team: str, is_within: bool, control: Control) -> list[TrendPart]:
    request, classes = whole._request, whole._classes(by, every)
    subject, inside = request.subject(by), dict[Any, Figures | None]()
    if team:
        teams = whole._classes(team)
        for code, part in tally(whole._matches, [classes, teams], control).parts():
            # Unasked, a negative amount within a team only means that there is no such figure.
            is_sound = is_within or part.numerators.min() >= 0
            inside[classes.keys[code]] = mean_within(part, len(teams.keys) - 1) if is_sound else None
    is_time = _is_time(request, subject)
    marks = _cut_short(request, subject, every) if is_time and every is not None else {}
    parts = []
    for key, each in whole._split(by, every, classes, control).items():
        title = whole.graph.label(key) if subject.attribute is None else _title(key, every, is_time)
        parts.append(TrendPart(key, title, each, inside.get(key), marks.get(key) or _size_mark(each)))
    return parts


def _is_time(request: Request, subject: Subject) -> bool:
    return subject.attribute is not None and holds_time(request.column(subject))


def _size_mark(part: Workload) -> str:
    return "tiny" if part.headcount < FEWEST_PEOPLE else ""


def teams_of(request: Request) -> list[str]:
    """The vertices beside the person that can stand for a team: those of another type, which people can share."""
    if not Matches(request).shares_far_end(FEW_SHARED):
        return []
    ends = [{edge.source, edge.target} for edge in request.pattern.edges]
    beside = [name for name in request.pattern.types if {name, request.who} in ends]
    return [str(Subject(name)) for name in beside if request.pattern.types[name] != request.who_type]


def team_title(request: Request, text: str) -> str:
    subject = request.subject(text)
    return subject.attribute or singular_of(request.pattern.types[subject.name])


def _verdict(before: Figures, after: Figures) -> str:
    """Nothing, if they dispute. Losing the occasional helpers lowers a Gini, and gaining them raises it."""

    def step(old: float, new: float) -> int:
        return (new > old * RATIO_STEP) - (old > new * RATIO_STEP)

    gini = (after.gini - before.gini >= GINI_STEP) - (before.gini - after.gini >= GINI_STEP)
    top, fewer = step(before.top_share, after.top_share), step(after.headcount, before.headcount)
    if not gini:
        if max(before.headcount / after.headcount, after.headcount / before.headcount) >= MANY and not top:
            return f"The work is shared by far {'fewer' if fewer > 0 else 'more'}, about as equally as it was."
        return "" if top else "The work is about as equal as it was."
    return "" if -gini in (top, fewer) else f"The work grew {'less' if gini > 0 else 'more'} equal."


def _change(name: str, old: float, new: float, shown: Callable[[float], str] = "{:.2f}".format) -> str:
    if shown(old) == shown(new):
        return f"{name} stayed at {shown(old)}"
    return f"{name} {'rose' if new > old else 'fell'} from {shown(old)} to {shown(new)}"


def _share(share: float) -> str:
    return percent(share) if share >= 0.02 else f"{100 * share:.2g}%"


def _scored(part: TrendPart, figures: Figures) -> str:
    top = percent(figures.top_share)
    return f"{part.title} (Gini {figures.gini:.2f} among {figures.headcount:,.0f}, top share {top})"


def _title(key: Any, every: Every, is_time: bool) -> str:
    if key is None or isinstance(key, bool | str):
        return key if isinstance(key, str) else "(missing)" if key is None else str(key).lower()
    if isinstance(key, date):
        quarter = f"{key.year} Q{(key.month + 2) // 3}"
        titles: dict[Every, str] = {"year": str(key.year), "quarter": quarter, "month": key.isoformat()[:7]}
        return titles.get(every, key.isoformat())
    if every is None:
        return str(key) if is_time else amount_text(key)
    end = end_of(key, width_of(Subject(""), "number", every))
    if is_time and isinstance(end, int):
        return {1: str(key), 10: f"{key}s"}.get(end - key, f"{key}–{end - 1}")
    return f"{amount_text(key)} to under {amount_text(end)}"


def _cut_short(request: Request, subject: Subject, every: Every) -> dict[Any, str]:
    """Mark the periods that the data cover only in part, as far as the conditions on `subject` let them reach."""
    graph, pattern, values = request.graph, request.pattern, classes_of(request, subject)
    if subject.name in pattern.types:
        allowed = vertices_meeting(graph, pattern.types[subject.name], pattern.conditions.get(subject.name, ()))
    elif conditions := request.edges[subject.name].conditions:
        allowed = meeting(conditions, graph.edge_table.columns.__getitem__, None)
    else:
        allowed = request.column(subject).present
    assert values.codes is not None
    is_known = values.codes < len(values.keys) - 1
    width, periods = width_of(subject, request.column(subject).kind, every), dict[Any, list[Any]]()
    for code in np.unique(values.codes[allowed & is_known]).tolist():
        periods.setdefault(start_of(values.keys[code], width), []).append(values.keys[code])
    if not periods:
        return {}

    def lacking(start: Any) -> tuple[float, float]:
        """The shares of a period that lie before its first value, and after its last."""
        end, step = end_of(start, width), date.resolution if isinstance(start, date) else 1
        return (periods[start][0] - start) / (end - start), (end - step - periods[start][-1]) / (end - start)

    marks = {}
    for side, start in enumerate((min(periods), max(periods))):
        # A season or a working week leaves the same gap in every period.
        usual = median([lacking(each)[side] for each in periods if each != start] or [0])
        usual = usual if len(periods[start]) == 1 else min(usual, 0.5)  # one date may stand for its whole period
        if lacking(start)[side] > usual + LEAST_GAPS[side]:
            # Where a condition or `only` ends the period, it is past and the data go on.
            ends_data = periods[start][-1] == values.keys[-2] and not origin_of(graph).only
            marks[start] = "unfinished" if side and ends_data else "partial"
    return marks
