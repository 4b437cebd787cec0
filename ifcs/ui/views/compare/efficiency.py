"""The Compare page's measurements of speed: one query by every algorithm, and the paper's sweeps."""

import secrets
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import streamlit as st

import ifcs
from ifcs.batch.journal import rows_csv
from ifcs.batch.local import run_locally
from ifcs.batch.measuring import QUERIES, Row
from ifcs.batch.queries import CONTENDERS, Query, crossed, random_queries
from ifcs.batch.summary import SECONDS_WORTH_COMPARING, agreement, are_too_quick, disagreements, means, race_table
from ifcs.pictures import tables
from ifcs.pictures.evaluation_charts import counters_chart, stage_time_chart, sweep_chart
from ifcs.ui import components, jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, notice
from ifcs.ui.views.controls import remembered
from ifcs.ui.views.search.downloads import download_button

SWEEPS = {"motif_size": "Motif size", "sample": "Share of the vertices, %"}
INVITATIONS = {
    "race": "Run the current query by the paper's four algorithms, by FVA-L with the tight bound, and by the engine.",
    "sweep": "Run seeded random-walk motifs of 3 to 7 vertices, or motifs of 5 on 20% to 100% of the vertices.",
}
SIZES, SAMPLES, USUAL_SIZE = (3, 4, 5, 6, 7), (20, 40, 60, 80, 100), 5


def race(session: Session, motif: ifcs.Motif) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        settings = _settings(session, "race-limit", 30)
        pressed = st.button("Run all six", type="primary", icon=":material/play_arrow:")
        caption(f"Baseline, FVA, FVA-M, FVA-L and the engine on {motif}, each alone in a new process.", has_terms=True)
    queries = crossed([Query("query", str(motif), motif.target)], list(CONTENDERS), [100], settings)
    rows = _rows(session, "race", tuple(queries), lambda: queries, pressed or session.dataset.is_small, pressed)
    if rows:
        chart, table = st.columns([2, 3])
        with chart:
            if are_too_quick(rows):
                components.chart(counters_chart(rows, 360), "counters")
                notice(
                    f"Every run took under {SECONDS_WORTH_COMPARING:g} s, too little to compare. The counters show"
                    " the work."
                )
            else:
                components.chart(stage_time_chart(rows, 360), "stage-times")
            _verdict(rows)
        table.dataframe(tables.measurements(race_table(rows)), hide_index=True, height="content", row_height=24)


def sweep(session: Session) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        axis = st.selectbox(
            "Vary", SWEEPS, format_func=SWEEPS.__getitem__, width=210, **remembered(session, "axis", "motif_size")
        )
        count = st.number_input("Motifs a point", 1, 500, width=130, **remembered(session, "motifs", 3))
        seed = st.number_input("Seed", 0, 10**6, width=120, **remembered(session, "seed", 0))
        settings = replace(_settings(session, "sweep-limit", 10), seed=seed)
        with st.popover("Algorithms"):
            names = [
                name
                for name, title in CONTENDERS.items()
                if st.checkbox(title, **remembered(session, f"with-{name}", name != "fva-l-tight"))
            ]
        pressed = st.button("Run the sweep", type="primary", icon=":material/play_arrow:", disabled=not names)
    graph = session.dataset.graph
    sizes, samples = (SIZES, [100]) if axis == "motif_size" else ([USUAL_SIZE], SAMPLES)

    def queries() -> list[Query]:
        return crossed(random_queries(graph, sizes, count, seed), names, samples, settings)

    if rows := _rows(session, "sweep", (axis, count, tuple(names), settings), queries, pressed, pressed):
        summary = means(rows, axis)
        left, right = st.columns(2)
        with left:
            components.chart(sweep_chart(summary, axis, SWEEPS[axis], "seconds", "Mean seconds", 340), "sweep-seconds")
        with right:
            components.chart(
                sweep_chart(summary, axis, SWEEPS[axis], "vertices_counted", "Mean vertices counted", 340),
                "sweep-counted",
            )
        if timeouts := sum(row["timeouts"] for row in summary):
            notice(
                f"{timeouts:,} runs timed out. A cross is a mean without them; a gap is where all did.",
                "warning",
            )
        _verdict(rows)
        st.dataframe(tables.measurements(summary), hide_index=True, row_height=26)


def _settings(session: Session, name: str, seconds: int) -> Query:
    limit = st.number_input("Time limit, seconds", 1, 86_400, width=150, **remembered(session, name, seconds))
    return Query("", "", options=replace(session.options, time_limit=limit))


def _rows(
    session: Session, name: str, settings: Hashable, queries: Callable[[], Sequence[Query]], starts: bool, again: bool
) -> list[Row] | None:
    """The rows of the run with these settings. Without one, say what Run would do."""
    dataset = session.dataset
    asked, token = session.memory.get(f"{name} asked", (None, None))
    if again or (starts and asked != (dataset, settings)):
        asked, token = session.memory[f"{name} asked"] = ((dataset, settings), secrets.token_hex(4))
    if asked != (dataset, settings):
        notice(INVITATIONS[name])
        return None

    def work(job: jobs.Job[list[Row]]) -> list[Row]:
        waiting = queries()
        rows: list[Row] = []

        def pause() -> None:
            job.checkpoint()
            job.report(f"Run {min(len(rows) + 1, len(waiting)):,} of {len(waiting):,}", len(rows), len(waiting))

        # One at a time, so that no run slows another.
        for row in run_locally(dataset.graph, QUERIES, waiting, 1, pause, fresh=name == "race"):
            rows.append(row)
        return rows

    jobs.suspend("sweep" if name == "race" else "race")  # two at once would spoil each other's times
    return jobs.outcome(name, token, work)


def _verdict(rows: list[Row]) -> None:
    notice(agreement(rows), "error" if disagreements(rows) else "success")
    download_button("Rows (CSV)", rows_csv(rows), "measurements.csv", "text/csv")
