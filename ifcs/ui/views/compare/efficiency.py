"""The Compare page's measurements of speed: one query by every algorithm, and the paper's sweeps."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

import ifcs
from ifcs.batch.journal import rows_csv
from ifcs.batch.local import run_locally
from ifcs.batch.measuring import QUERIES, Row
from ifcs.batch.queries import CONTENDERS, Query, crossed, random_queries
from ifcs.batch.summary import SECONDS_WORTH_COMPARING, agreement, are_too_quick, disagreements, means, race_table
from ifcs.drawing.charts.evaluation import counters_chart, stage_time_chart, sweep_chart
from ifcs.formats.writers.results import table_csv
from ifcs.reports import tables
from ifcs.ui import components, jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, notice, row
from ifcs.ui.views.compare.choices import Runs, Series, Settings
from ifcs.ui.views.controls import bound, download_button, remembered, select

SWEEPS = {"motif_size": "Motif size", "sample": "Share of the vertices, %"}
SWEEP_CHARTS = (
    ("seconds", "Mean seconds", "sweep-seconds"),
    ("vertices_counted", "Mean vertices counted", "sweep-counted"),
)
RACE, SWEEP = (jobs.Slot(name, goes_on_unseen=True, lane=jobs.Lane.TIMED) for name in ("race", "sweep"))
INVITATIONS = {
    RACE: "Run the current query by the paper's four algorithms, by FVA-L with the tight bound, and by the engine.",
    SWEEP: "Run seeded random-walk motifs of 3 to 7 vertices, or motifs of 5 on 20% to 100% of the vertices.",
}
SIZES, SAMPLES, USUAL_SIZE = (3, 4, 5, 6, 7), (20, 40, 60, 80, 100), 5


@dataclass
class _Started:
    runs: dict[jobs.Slot, Series] = field(default_factory=dict)  # that this tab is in charge of


def race(session: Session, motif: ifcs.Motif) -> None:
    with row("bottom"):
        settings = _settings(session, "race_seconds")
        pressed = st.button("Run all six", type="primary", icon=":material/play_arrow:")
        caption(f"Baseline, FVA, FVA-M, FVA-L and the engine on {motif}, each alone in a new process.", has_terms=True)
    queries = crossed([Query("query", str(motif), motif.target)], list(CONTENDERS), [100], settings)
    rows, total = _rows(session, RACE, tuple(queries), lambda: queries, pressed)
    if rows:
        chart, table = st.columns([2, 3])
        with chart:
            if are_too_quick(rows):
                components.chart(counters_chart(rows, 360), "counters", can_save=True)
                quick = f"Every run took under {SECONDS_WORTH_COMPARING:g} s, too little to compare."
                notice(f"{quick} The counters show the work.")
            else:
                components.chart(stage_time_chart(rows, 360), "stage-times", can_save=True)
            _verdict(rows, total, race_table(rows))
        table.dataframe(tables.measurements(race_table(rows)), hide_index=True, height="content", row_height=24)


def sweep(session: Session) -> None:
    choices = session.state(Settings)
    with row("bottom"):
        select("Vary", SWEEPS, width=210, **remembered(choices, "axis"))
        st.number_input("Motifs a point", 1, 500, width=130, **remembered(choices, "motifs"))
        st.number_input("Seed", 0, 10**6, width=120, **remembered(choices, "seed"))
        axis, count, seed = choices.axis, choices.motifs, choices.seed
        settings = replace(_settings(session, "sweep_seconds"), seed=seed)
        with st.popover("Algorithms"):
            for name, title in CONTENDERS.items():
                choose = partial(choices.algorithms.__setitem__, name)
                st.checkbox(title, **bound(f"with-{name}", choices.algorithms[name], choose))
        names = [name for name, is_chosen in choices.algorithms.items() if is_chosen]
        pressed = st.button("Run the sweep", type="primary", icon=":material/play_arrow:", disabled=not names)
    graph = session.dataset.graph
    sizes, samples = (SIZES, [100]) if axis == "motif_size" else ([USUAL_SIZE], SAMPLES)

    def queries() -> list[Query]:
        return crossed(random_queries(graph, sizes, count, seed), names, samples, settings)

    rows, total = _rows(session, SWEEP, (axis, count, tuple(names), settings), queries, pressed)
    if rows:
        summary = means(rows, axis)
        for column, (measure, title, key) in zip(st.columns(2), SWEEP_CHARTS, strict=True):
            with column:
                components.chart(sweep_chart(summary, axis, SWEEPS[axis], measure, title, 340), key, can_save=True)
        if timeouts := sum(each["timeouts"] for each in summary):
            notice(f"{timeouts:,} runs timed out. A cross is a mean without them; a gap is where all did.", "warning")
        _verdict(rows, total, summary)
        st.dataframe(tables.measurements(summary), hide_index=True, row_height=26)


def _settings(session: Session, name: str) -> Query:
    limit = st.number_input("Time limit, seconds", 1, 86_400, width=150, **remembered(session.state(Settings), name))
    return Query("", "", options=replace(session.options, time_limit=limit))


def _rows(
    session: Session, slot: jobs.Slot, settings: Hashable, queries: Callable[[], Sequence[Query]], again: bool
) -> tuple[list[Row], int]:
    """Give the rows so far of the run with these settings, and how many are due. Without one, invite it."""
    graph, runs, started = session.dataset.graph, session.state(Runs), session.state(_Started).runs
    key = (slot, session.graph_key, session.query.only, settings)
    run = runs.by_settings.get(key)
    if again or (run is None and slot is RACE and session.dataset.is_small):  # which is quick enough to run unasked
        run = started[slot] = runs.start(key, Series())
    if run is None:
        notice(INVITATIONS[slot])
        return [], 0
    if started.get(slot) is not run and len(run.rows) != run.total:
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(f"This run was left after {len(run.rows):,} of its {run.total or 0:,} queries.")
            if not st.button("Run the rest"):
                return list(run.rows), run.total or 0
        started[slot] = runs.start(key, Series(list(run.rows), run.total))
        st.rerun()
    if started.get(slot) is run:
        jobs.outcome(slot, run, partial(_measure, graph, queries, run, slot is RACE))
    return list(run.rows), run.total or 0


def _measure(
    graph: ifcs.Graph, queries: Callable[[], Sequence[Query]], run: Series, is_fresh: bool, job: jobs.Job[list[Row]]
) -> list[Row]:
    """Run the queries that have no row yet, one at a time so that no run slows another."""
    every = queries()
    run.total = len(every)

    def pause() -> None:
        job.checkpoint()
        job.report(f"Series {min(len(run.rows) + 1, len(every)):,} of {len(every):,}", len(run.rows), len(every))

    job.so_far = list(run.rows)
    for measured in run_locally(graph, QUERIES, every[len(run.rows) :], 1, pause, fresh=is_fresh):
        job.checkpoint()  # the job that goes on from here may have begun
        run.rows.append(measured)
        job.so_far = list(run.rows)
    return run.rows


def _verdict(rows: list[Row], total: int, table: list[Row]) -> None:
    if len(rows) < total and not disagreements(rows):
        notice(f"Only {len(rows):,} of the {total:,} runs have been made. No two answers differ so far.")
    else:
        notice(agreement(rows), "error" if disagreements(rows) else "success")
    with row("top"):
        download_button("Table (CSV)", table_csv(table), "summary.csv")
        download_button("Rows (CSV)", rows_csv(rows), "measurements.csv")
