"""The Compare page's community models: the fairest beside the (k,P)-core and the (k,P)-truss."""

from functools import partial

import streamlit as st

import ifcs
from ifcs.analysis.evaluation.meta_path import MetaPath
from ifcs.analysis.evaluation.models import ModelComparison, compare_models
from ifcs.drawing.charts.evaluation import pathsim_chart, r_degree_chart
from ifcs.drawing.community_picture import pairs_picture
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.scene import Json
from ifcs.formats.writers.results import table_csv
from ifcs.reports import tables
from ifcs.ui import components, jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice, row
from ifcs.ui.views.compare.choices import Settings
from ifcs.ui.views.controls import download_button, pick, remembered
from ifcs.wording import counted

MEMBERS_DRAWN = 14
MODELS = jobs.Slot("models", goes_on_unseen=True)


def models(session: Session, motif: ifcs.Motif) -> None:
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
    pairs, first = comparison.pairs, comparison.first

    def neighbours_of(member: int) -> list[int]:
        start, stop = pairs.indptr[member - first], pairs.indptr[member - first + 1]
        found: list[int] = (pairs.indices[start:stop] + first).tolist()
        return found

    return pairs_picture(dataset, communities[0], neighbours_of, MEMBERS_DRAWN) if communities else None
