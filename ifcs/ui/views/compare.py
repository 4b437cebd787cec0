"""The Compare page: one query by every algorithm, the paper's sweeps, and other models of a community."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

import ifcs
from ifcs.analysis.evaluation.meta_path import MetaPath
from ifcs.analysis.evaluation.models import ModelComparison, compare_models
from ifcs.batch.journal import rows_csv
from ifcs.batch.local import run_locally
from ifcs.batch.measuring import QUERIES, Row
from ifcs.batch.queries import CONTENDERS, BatchQuery, crossed, random_queries
from ifcs.batch.summary import SECONDS_WORTH_COMPARING, agreement, are_too_quick, disagreements, means, race_table
from ifcs.drawing.charts.evaluation import counters_chart, pathsim_chart, r_degree_chart, stage_time_chart, sweep_chart
from ifcs.drawing.community_picture import pairs_picture
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.scene import Json
from ifcs.formats.writers.results import table_csv
from ifcs.reports import tables
from ifcs.ui import components, jobs
from ifcs.ui.session import Lasting, Session
from ifcs.ui.text import caption, headline, notice, row
from ifcs.ui.views.controls import bound, download_button, pick, remembered, select
from ifcs.wording import counted

PARTS = ("Algorithms", "Sweeps", "Community models")
MOST_RUNS_KEPT = 12
SWEEPS = {"motif_size": "Motif size", "sample": "Share of the vertices, %"}
SWEEP_CHARTS = {"seconds": "Mean seconds", "vertices_counted": "Mean vertices counted"}
RACE, SWEEP = (jobs.Slot(name, goes_on_unseen=True, lane=jobs.Lane.TIMED) for name in ("race", "sweep"))
INVITATIONS = {
    RACE: "Run the current query by the paper's four algorithms, by FVA-L with the tight bound, and by the engine.",
    SWEEP: "Run seeded random-walk motifs of 3 to 7 vertices, or motifs of 5 on 20% to 100% of the vertices.",
}
SIZES, SAMPLES, USUAL_SIZE = (3, 4, 5, 6, 7), (20, 40, 60, 80, 100), 5
MEMBERS_DRAWN = 14
MODELS = jobs.Slot("models", goes_on_unseen=True)


@dataclass(eq=False)
class Series:
    """The rows of a race or a sweep, which grow as its queries end."""

    rows: list[Row] = field(default_factory=list)
    total: int | None = None  # known once its queries are made


@dataclass
class Settings(Lasting):
    """A run can take minutes, so these and what was measured survive a reload."""

    part: str = PARTS[0]
    race_seconds: int = 30
    axis: str = "motif_size"
    motifs: int = 3
    seed: int = 0
    sweep_seconds: int = 10
    algorithms: dict[str, bool] = field(default_factory=lambda: {name: name != "fva-l-tight" for name in CONTENDERS})
    meta_path: str = ""  # as motif text
    core_k: int = 3
    truss_k: int = 4


@dataclass
class Runs(Lasting):
    """Shared by a browser's tabs, so that none loses what another has measured."""

    by_settings: dict[Hashable, Series] = field(default_factory=dict)  # the oldest first

    def __deepcopy__(self, _memo: object) -> "Runs":
        return self

    def start(self, settings: Hashable, run: Series) -> Series:
        others = [entry for entry in self.by_settings.items() if entry[0] != settings]
        self.by_settings = dict([*others, (settings, run)][-MOST_RUNS_KEPT:])
        return run


@dataclass
class _Started:
    runs: dict[jobs.Slot, Series] = field(default_factory=dict)  # that this tab is in charge of


def race(session: Session, motif: ifcs.Motif) -> None:
    with row("bottom"):
        settings = _settings(session, "race_seconds")
        pressed = st.button("Run all six", type="primary", icon=":material/play_arrow:")
        caption(f"Baseline, FVA, FVA-M, FVA-L and the engine on {motif}, each alone in a new process.", has_terms=True)
    queries = crossed([BatchQuery("query", str(motif), motif.target)], list(CONTENDERS), [100], settings)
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

    def queries() -> list[BatchQuery]:
        return crossed(random_queries(graph, sizes, count, seed), names, samples, settings)

    rows, total = _rows(session, SWEEP, (axis, count, tuple(names), settings), queries, pressed)
    if rows:
        summary = means(rows, axis)
        for column, (measure, title) in zip(st.columns(2), SWEEP_CHARTS.items(), strict=True):
            with column:
                figure = sweep_chart(summary, axis, SWEEPS[axis], measure, title, 340)
                components.chart(figure, f"sweep-{measure.removeprefix('vertices_')}", can_save=True)
        if timeouts := sum(each["timeouts"] for each in summary):
            notice(f"{timeouts:,} runs timed out. A cross is a mean without them; a gap is where all did.", "warning")
        _verdict(rows, total, summary)
        st.dataframe(tables.measurements(summary), hide_index=True, row_height=26)


def _settings(session: Session, name: str) -> BatchQuery:
    limit = st.number_input("Time limit, seconds", 1, 86_400, width=150, **remembered(session.state(Settings), name))
    return BatchQuery("", "", options=replace(session.options, time_limit=limit))


def _rows(
    session: Session, slot: jobs.Slot, settings: Hashable, queries: Callable[[], Sequence[BatchQuery]], again: bool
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
    graph: ifcs.Graph,
    queries: Callable[[], Sequence[BatchQuery]],
    run: Series,
    is_fresh: bool,
    job: jobs.Job[list[Row]],
) -> list[Row]:
    """Run the queries that have no row yet, one at a time so that no run slows another."""
    every = queries()
    run.total = len(every)

    def pause() -> None:
        job.checkpoint()
        job.report(f"Run {min(len(run.rows) + 1, len(every)):,} of {len(every):,}", len(run.rows), len(every))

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


def models(session: Session, motif: ifcs.Motif) -> None:
    """The fairest beside the (k,P)-core and the (k,P)-truss."""
    dataset, options = session.dataset, session.options.only("members", "listing")
    choices, motifs = session.state(Settings), [motif, *(preset.motif for preset in dataset.presets)]
    paths = {str(path): path for path in map(MetaPath.within, motifs)}
    chosen = choices.meta_path if choices.meta_path in paths else next(iter(paths))
    with row("bottom"):
        label = "Meta-path P, from the current motif or a preset"
        pick(label, {text: text for text in paths}, chosen, partial(setattr, choices, "meta_path"))
        core_k = st.number_input("k of the core", 1, 10**6, width=135, **remembered(choices, "core_k"))
        truss_k = st.number_input("k of the truss", 2, 10**6, width=135, **remembered(choices, "truss_k"))
    path = paths[chosen]
    if chosen == next(iter(paths)) and path.motif != motif.numbered():
        notice(
            "The motif is not a symmetric path, so all three models use the part of it that is shown above: the way"
            " out from the target with its conditions, and the same way back. The rest of the motif is left out."
        )

    def work(job: jobs.Job[tuple[ModelComparison, list[Json | None]]]) -> tuple[ModelComparison, list[Json | None]]:
        result = job.search(dataset.graph, path.motif, options)
        found = compare_models(dataset.graph, result, core_k, truss_k, job.control("Finding each model’s communities"))
        return found, [_picture_of_largest(dataset, found, each.communities) for each in found.models]

    if (outcome := jobs.outcome(MODELS, (dataset, path, options, core_k, truss_k), work)) is None:
        return
    comparison, pictures = outcome
    for at, column in enumerate(st.columns(3, gap="xsmall")):
        model, picture = comparison.models[at], pictures[at]
        with column:
            drawn = ", the largest drawn" if picture else ""
            headline(model.title, f"{counted(len(model.communities), 'community')}{drawn}")
            if picture:
                components.show("viewer", f"model-{at}", picture | {"height": "max(230px, 33vh)"})
            else:
                notice("Nothing is left at this k and minimum size.")
    table, degrees, similarity = st.columns(3, gap="xsmall")
    table.dataframe(tables.measurements(comparison.table()), hide_index=True, height="content", row_height=24)
    with degrees:
        shares = {model.title: model.r_degrees_of_members() for model in comparison.models}
        components.chart(r_degree_chart(shares, 280), "r-degrees", can_save=True)
    with similarity:
        components.chart(pathsim_chart(comparison.pathsim_by_gini, 280), "pathsim", can_save=True)
    caption(
        "Lines join P-neighbours. Means are over a model's communities, and shares over all its members."
        " An open circle is an estimate."
    )
    with row("top"):
        download_button("Measures (CSV)", table_csv(comparison.table()), "measures.csv")
        download_button("r-degrees (CSV)", table_csv(comparison.r_degree_rows()), "r-degrees.csv")
        download_button("PathSim (CSV)", lambda: table_csv(comparison.pathsim_rows()), "pathsim.csv")


def _picture_of_largest(dataset: Dataset, comparison: ModelComparison, communities: list[list[int]]) -> Json | None:
    if not communities:
        return None
    pairs, first, inside = comparison.pairs, comparison.first, set(communities[0])

    def neighbours_inside(member: int) -> list[int]:
        start, stop = pairs.indptr[member - first], pairs.indptr[member - first + 1]
        return [other for other in (pairs.indices[start:stop] + first).tolist() if other in inside]

    return pairs_picture(dataset, communities[0], neighbours_inside, MEMBERS_DRAWN)
