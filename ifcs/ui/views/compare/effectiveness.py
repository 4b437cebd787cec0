"""The Compare page's community models: the fairest beside the (k,P)-core and the (k,P)-truss."""

import streamlit as st

import ifcs
from ifcs.analysis.evaluation.meta_path import MetaPath
from ifcs.analysis.evaluation.models import ModelComparison, compare_models
from ifcs.pictures import tables
from ifcs.pictures.community_picture import pairs_picture
from ifcs.pictures.dataset import Dataset
from ifcs.pictures.evaluation_charts import pathsim_chart, r_degree_chart
from ifcs.pictures.scene import Json
from ifcs.ui import components, jobs
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice
from ifcs.ui.views.controls import remembered
from ifcs.wording import counted

MEMBERS_DRAWN = 14


def models(session: Session, motif: ifcs.Motif) -> None:
    dataset, options = session.dataset, session.options.only("members", "listing")
    paths = list(
        dict.fromkeys(MetaPath.within(each) for each in [motif, *(preset.motif for preset in dataset.presets)])
    )
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        path = st.selectbox("Meta-path P, from the current motif or a preset", paths)
        core_k = st.number_input("k of the core", 1, 10**6, width=135, **remembered(session, "core-k", 3))
        truss_k = st.number_input("k of the truss", 2, 10**6, width=135, **remembered(session, "truss-k", 4))

    def work(job: jobs.Job[tuple[ModelComparison, list[Json | None]]]) -> tuple[ModelComparison, list[Json | None]]:
        result = job.search(dataset.graph, path.motif, options)
        found = compare_models(dataset.graph, result, core_k, truss_k, job.control("Finding each model’s communities"))
        return found, [
            _picture(dataset, found, model.communities[0]) if model.communities else None for model in found.models
        ]

    outcome = jobs.outcome("models", (dataset, path, options, core_k, truss_k), work)
    if outcome is None:
        return
    comparison, pictures = outcome
    for at, (column, model, picture) in enumerate(
        zip(st.columns(3, gap="xsmall"), comparison.models, pictures, strict=True)
    ):
        with column:
            headline(
                model.title, f"{counted(len(model.communities), 'community')}{', the largest drawn' if picture else ''}"
            )
            if picture:
                components.show("viewer", f"model-{at}", picture | {"height": "max(230px, 33vh)"})
            else:
                notice("Nothing is left at this k and minimum size.")
    table, degrees, similarity = st.columns(3, gap="xsmall")
    table.dataframe(tables.measurements(comparison.table()), hide_index=True, height="content", row_height=24)
    with degrees:
        components.chart(
            r_degree_chart({model.title: model.r_degrees() for model in comparison.models}, 280), "model-degrees"
        )
    with similarity:
        components.chart(pathsim_chart(comparison.pathsim_by_gini, 280), "pathsim")
    caption("Lines join P-neighbours. Means are over a model's communities. An open circle is an estimate.")


def _picture(dataset: Dataset, comparison: ModelComparison, members: list[int]) -> Json:
    pairs, first = comparison.pairs, comparison.first

    def neighbours_of(member: int) -> list[int]:
        found: list[int] = (
            pairs.indices[pairs.indptr[member - first] : pairs.indptr[member - first + 1]] + first
        ).tolist()
        return found

    return pairs_picture(dataset, members, neighbours_of, MEMBERS_DRAWN)
