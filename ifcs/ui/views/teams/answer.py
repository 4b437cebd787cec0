"""A workload on the page: the finding, then ranked bars, the Lorenz curve, and the trend or the parts."""

from functools import partial
from typing import NamedTuple

import streamlit as st

import ifcs
from ifcs.drawing.charts import MOST_NAMED_BARS
from ifcs.drawing.charts import workloads as charts
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.figure.content import HeatMap
from ifcs.model.control import Control
from ifcs.model.fairness import lorenz_curve
from ifcs.options import WorkloadOptions
from ifcs.reports import tables
from ifcs.reports.answers.export import capitalised
from ifcs.reports.answers.trends import heat_map
from ifcs.reports.answers.workloads import WorkloadExport, asked_parts
from ifcs.reports.files import exported
from ifcs.reports.repeating import workload_command, workload_snippet
from ifcs.reports.summary import Summary
from ifcs.ui import components, jobs, searches
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice, row
from ifcs.ui.views import controls, exporting, summary
from ifcs.ui.views.controls import amount_field, bound, button, field_of, segments
from ifcs.ui.views.search.opened import Opened
from ifcs.wording import amount_text, counted, plural_of
from ifcs.workloads.behind import rows_behind
from ifcs.workloads.request import Request
from ifcs.workloads.trend import Trend, team_title, teams_of
from ifcs.workloads.within import Figures
from ifcs.workloads.words import unit_of

WORKLOAD, PARTS, BEHIND = jobs.Slot("workload"), jobs.Slot("parts"), jobs.Slot("rows behind")
HEIGHT, MOST_BARS, MOST_IN_HEAT_MAP = 380, 100, 30


class _Split(NamedTuple):
    """All that a split gives the page. It goes through everyone, so a job makes it once, and no rerun does."""

    summary: Summary
    trend: Trend | None
    within: Figures | None
    heat: HeatMap | None
    standing_out: str

    @classmethod
    def of(cls, dataset: Dataset, found: ifcs.Workload, work: WorkloadOptions, control: Control) -> "_Split":
        trend, within = asked_parts(found, work, control)
        export = WorkloadExport(dataset, found, work, trend, within, False, control)
        unit = capitalised(unit_of(export.request))
        heat = heat_map(export.grid, trend, unit, MOST_IN_HEAT_MAP) if export.grid and trend else None
        return cls(export.summary(), trend, within, heat, export.standing_out())


def answer(session: Session, request: Request) -> None:
    work, dataset = session.query.work, session.dataset
    among = _open_members(session) if work.among_open else None
    if work.among_open and among is None:
        return
    asked = (dataset, work.workload, work.zeros, among)

    def measure(job: jobs.Job[ifcs.Workload]) -> ifcs.Workload:
        job.report("Measuring", 0, 0)
        return ifcs.workload(dataset.graph, work.workload, zeros=work.zeros, among=among, cancel=job.cancel)

    if (found := jobs.outcome(WORKLOAD, asked, measure, session.is_on_offer_to_all)) is None:
        return
    top, split = row(), partial(_Split.of, dataset, found, work)
    shown = jobs.outcome(PARTS, (asked, work), lambda job: split(job.control("Splitting")), session.is_on_offer_to_all)
    shown = shown or _Split.of(dataset, found, WorkloadOptions(work.workload), Control())
    with top:
        summary.opening(shown.summary)
        _scope(session, request, found)
        with exporting.export_popover("workload") as is_open:
            if is_open:
                _downloads(session, found, shown.trend, shown.within)
                exporting.workspace_download(session, "teams", "workload")
                command = partial(workload_command, dataset, work, among)
                exporting.to_repeat(session, "To measure this again:", command, workload_snippet(dataset, work, among))
    if found.headcount:
        _charts(session, found, shown.trend, asked)
    if shown.heat:
        _who_and_when(session, shown.heat, shown.standing_out)
    summary.closing(shown.summary)


def _downloads(session: Session, found: ifcs.Workload, trend: Trend | None, within: Figures | None) -> None:
    make, people = partial(WorkloadExport, session.dataset, found, session.query.work), found._request.who_type
    key = (found, session.query.work, trend is None, within)
    exporting.file_choice(session, "workload", key, partial(make, trend, within), people, bool(trend and trend.is_time))
    if trend and jobs.is_finished(exporting.SLOTS["workload"]):  # the table in the list is then that of the parts
        whole = exporting.as_chosen(session, people, partial(make, None, None))
        controls.download_button("People (CSV)", lambda: exported(whole(Control()), ".csv"), "people.csv")


def _who_and_when(session: Session, heat: HeatMap, standing_out: str) -> None:
    above = session.query.work.above
    with row("bottom"):
        headline(heat.heading, "", standing_out)
        choice = bound("above", above and float(above), lambda load: session.change("work", above=load))
        amount_field("Mark loads above", placeholder="No limit", width=170, **choice)
    components.chart(charts.heat_chart(heat), "heat map", can_save=True)


def _open_members(session: Session) -> tuple[str, ...] | None:
    line = row()
    motif = controls.motif_or_reason(session)
    everything = motif and searches.every_community(session, motif)
    members = None
    if motif and everything:
        listed = searches.groups_found(session, motif) if session.query.groups else ()
        result = searches.at_least(everything, session.options.min_size)
        if listed or (not session.query.groups and result.communities):
            opened = Opened(session, everything, result, listed or ())
            members = tuple(opened.community.members)
            with line:
                caption(f"Only the {counted(len(members), 'member')} of the {opened.noun} that is open in Search.")
    with line:
        if members is None:
            caption("This is about the members of what is open in Search, and nothing is open there yet.")
        button("Measure everyone", partial(session.change, "work", among_open=False), type="tertiary")
    return members


def _scope(session: Session, request: Request, found: ifcs.Workload) -> None:
    """The choices that change whom the figures are about."""
    work, change = session.query.work, partial(session.change, "work")
    if found.left_out or work.zeros:
        label = f"Count the other {found.left_out:,} as 0" if found.left_out else "Count the others as 0"
        st.toggle(label, **field_of(work, change, "zeros"))
    if teams := list(dict.fromkeys([*teams_of(request)[:2], *filter(None, [work.within])])):
        titles = {"": "Pooled"} | {each: f"Within each {controls.as_label(_title(request, each))}" for each in teams}
        segments("Scope", titles, **field_of(work, change, "within", titles))


def _title(request: Request, team: str) -> str:
    try:
        return team_title(request, team)
    except ifcs.InputError:  # from an address, and the measuring says what is wrong with it
        return team


def _charts(session: Session, found: ifcs.Workload, trend: Trend | None, asked: object) -> None:
    person = session.selection.person if session.selection.person in found.values else None
    people, middle, *last = st.columns([30, 26, 44] if trend else [45, 55])
    with people:
        _people(session, found, person)
    with middle:
        if person:
            _behind(session, found, person, asked)
        else:
            who, unit = plural_of(found._request.who_type), unit_of(found._request)
            curve = {"points": lorenz_curve(found._falling.tolist()), "height": HEIGHT}
            titles = [f"Lorenz curve: share of {who}", f"Share of {unit}"]
            components.show("curve", "lorenz", curve | {"titles": titles})
    if trend:
        with last[0]:
            _trend(trend)


def _people(session: Session, found: ifcs.Workload, person: str | None) -> None:
    busiest = found.busiest(MOST_BARS)
    half = found.carry_half if found._request.measure.function != "avg" and found.gini else len(busiest)
    most = busiest[0][2] or 1
    people = [(each, label, float(amount / most), amount_text(amount)) for each, label, amount in busiest]

    def chosen(picked: str) -> None:
        session.select(person=None if picked == person else picked)

    with st.container(height=HEIGHT, border=False, key="people"):
        components.show("bars", "people-bars", {"people": people, "half": half, "chosen": person}, chosen)
    some = f"The first {MOST_BARS} of {found.headcount:,}. " if found.headcount > MOST_BARS else ""
    line = "Those above the line carry half. " if half < len(busiest) else ""
    caption(f"{some}{line}Click a bar for the rows behind it.")


def _behind(session: Session, found: ifcs.Workload, person: str, asked: object) -> None:
    with row(wrap=False):
        headline(f"{found.graph.label(person)}: {amount_text(found.values[person])}")
        button("Close", partial(session.select, person=None), type="tertiary")
    behind = jobs.outcome(BEHIND, (asked, person), lambda job: rows_behind(found, person, job.control("Listing")))
    if behind and behind.lines:
        st.dataframe(tables.behind(behind), hide_index=True, height=min(HEIGHT - 45, 38 + 35 * len(behind.amounts)))
        if behind.lines > len(behind.amounts):
            caption(f"The largest {len(behind.amounts):,} of {behind.lines:,} lines.")
    elif behind:
        caption("No row matches.")


def _trend(trend: Trend) -> None:
    notice(trend.sentence)
    if trend.is_time:
        components.chart(charts.trend_chart(trend, HEIGHT - 70), "trend", can_save=True)
    else:
        components.chart(charts.parts_chart(trend), "parts", can_save=True)
    is_cut = not trend.is_time and len(trend.parts) > MOST_NAMED_BARS
    some = f"The {MOST_NAMED_BARS} with the most {plural_of(trend.who)}, of {len(trend.parts):,}." if is_cut else ""
    caption(" ".join(filter(None, [trend.shown, some, trend.legend])))
