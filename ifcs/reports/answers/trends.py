"""The figure of a split workload: a trend over time, or its parts side by side."""

import re
from dataclasses import replace
from datetime import date
from fractions import Fraction

from ifcs.drawing.figure.content import NAMED_IN_SUMMARY, Bar, Bars, Cell, Content, HeatMap, Period, Timeline
from ifcs.formats.writers.names import Names
from ifcs.model.errors import InputError
from ifcs.reports.answers.loads import short_amount
from ifcs.wording import counted, percent, singular_of
from ifcs.workloads.grid import Grid
from ifcs.workloads.request import Subject
from ifcs.workloads.trend import Trend, TrendPart
from ifcs.workloads.within import Figures

MOST_PARTS = 16


def trend_content(trend: Trend, unit: str, overall: str) -> Content | None:
    """`unit` says what the work is, and `overall` has the whole workload's figures. None if no part has a score."""
    heading = f"by {trend.by}, as means within each {trend.team}" if trend.is_within else f"by {trend.by}"
    scored, small_print = trend.scored(), [f"{trend.shown} {trend.legend}"]
    if trend.is_time and (periods := [_period(trend, *each) for each in scored if each[0].key is not None]):
        verdict, stop, changes = trend.sentence.partition(". From ")
        verdict = verdict.replace(": the figures do not agree", " in how equally the work is shared")
        title = f"{unit} over time: {verdict[:1].lower()}{verdict[1:]}"
        timeline = Timeline(f"How equal the work was, {heading}", periods, f"mean Gini within a {trend.team}")
        return Content(title, f"From {changes}" if stop else f"In all: {overall}", (timeline,), small_print)
    if not scored:
        return None
    scored.sort(key=lambda each: each[1].gini)
    # The title names the most and the least equal of those that are compared, so these two are always drawn.
    sound = [at for at, (part, _) in enumerate(scored) if not part.mark and part.key is not None]
    largest = sorted(range(len(scored)), key=lambda at: -scored[at][1].headcount)
    kept = sorted(list(dict.fromkeys([*sound[:1], *sound[-1:], *largest]))[:MOST_PARTS])
    rows = [_row(trend, *scored[at]) for at in kept]
    if len(rows) < len(scored):
        small_print.append(f"A summary: of {len(scored):,} parts, the two extremes and the largest are drawn.")
    bars = Bars(f"Gini {heading}", rows, faint_means="not compared" if any(row.is_faint for row in rows) else "")
    title = re.sub(r" \(Gini [^()]*\)", "", trend.sentence)  # the bars have those figures
    return Content(title, f"{unit} in all: {overall}", (bars,), small_print)


def heat_map(grid: Grid, trend: Trend, unit: str, most: int = NAMED_IN_SUMMARY) -> HeatMap:
    people, cells = list(grid.rows)[:most], []
    for person in people:
        row, over = grid.rows[person], set(grid.marked(person))
        own = {at: Cell(float(each), short_amount(round(Fraction(each), 1)), at in over) for at, each in row.items()}
        cells.append([*map(own.get, range(len(grid.periods)))])
    which = "busiest" if grid.above is None else "most often above the limit, or busiest"
    some = f": the {len(people)} {which} of {len(grid.rows):,}" if len(people) < len(grid.rows) else ""
    amounts = sorted(amount for person in people for amount in grid.rows[person].values())
    shades = f"from {short_amount(amounts[0])} (palest) to {short_amount(amounts[-1])}"
    marked = "" if grid.above is None else f"framed: above {short_amount(grid.above)}"
    names, titles = [*map(trend.label, people)], [part.title for part in grid.periods]
    return HeatMap(f"{unit} by {singular_of(trend.who)}{some}", names, titles, cells, shades, marked)


def may_name(key: object, subject: Subject) -> bool:
    """Whether the key of a part could tell who is meant. Any text may be someone's name or address."""
    return key is not None and (isinstance(key, str) or subject.attribute in (None, "id", "label"))


def without_names(trend: Trend, names: Names, subject: Subject, every: str) -> Trend:
    """Number the parts whose keys may name someone, largest first. Refuse a number or date that is one person's own."""
    named, others, is_by_vertex = list[TrendPart](), list[TrendPart](), subject.attribute is None
    for part in trend.parts:
        (named if may_name(part.key, subject) else others).append(part)
    lone = sum(part.key is not None and part.workload.headcount == 1 for part in others)
    if lone and not _is_calendar(trend, every):
        raise InputError(
            f"Names cannot be replaced in this split: {subject} would mark out {counted(lone, trend.who)}, each alone"
            " in a part. Split it by wider ranges, or by something else."
        )
    named = named if trend.is_named else sorted(named, key=lambda part: -part.workload.total)
    renamed = [
        part._replace(key=names.id(part.key), title=names.label(part.key))
        if is_by_vertex
        else part._replace(key=f"{trend.by} {number}", title=f"{trend.by} {number}")
        for number, part in enumerate(named, start=1)
    ]
    is_time = trend.is_time and (trend.is_named or not renamed)
    return replace(trend, parts=renamed + others, is_time=is_time, label=names.label)


def _is_calendar(trend: Trend, every: str) -> bool:
    """Whether the parts are periods that people pass through. A year of birth keeps each person in one part."""
    are_periods = trend.is_time and (every or not any(isinstance(part.key, date) for part in trend.parts))
    people = [person for part in trend.parts for person in part.workload.values]
    return bool(are_periods) and len(set(people)) < len(people)


def _row(trend: Trend, part: TrendPart, figures: Figures) -> Bar:
    told = f"{counted(round(figures.headcount), trend.who)}, top share {percent(figures.top_share)}"
    is_faint = bool(part.mark) or part.key is None
    return Bar(f"{part.title} ({told})", figures.gini, f"{figures.gini:.2f}", is_faint=is_faint)


def _period(trend: Trend, part: TrendPart, figures: Figures) -> Period:
    key = trend.parts.index(part) if trend.is_named else part.key
    place = key.toordinal() if isinstance(key, date) else float(key)
    within = part.within.gini if part.within and not trend.is_within else None
    return Period(part.title, place, figures.gini, within, figures.top_share, figures.headcount, bool(part.mark))
