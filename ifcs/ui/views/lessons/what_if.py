"""What if: edit a worked example's graph on the canvas, and see the answer change."""

import secrets
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

import ifcs
from ifcs.motif.pattern import Pattern
from ifcs.motif.sketch import MOST_SKETCH_VERTICES, Sketch
from ifcs.pictures.dataset import Dataset, size_of
from ifcs.pictures.layout import preset_sketch
from ifcs.pictures.scene import Json, editor_data, stored_positions
from ifcs.teaching.challenges import CHALLENGES, EXAMPLE
from ifcs.teaching.curriculum import LESSONS
from ifcs.ui import components, navigation
from ifcs.ui.library import shared_dataset
from ifcs.ui.links import OWN_PREFIX
from ifcs.ui.session import Lasting, Session
from ifcs.ui.text import caption, headline, notice
from ifcs.ui.views.controls import button, remembered, select
from ifcs.wording import joined, score_text

SECONDS_ALLOWED = 5
MOST_LISTED = 6
EXAMPLES = list(dict.fromkeys(lesson.sample for lesson in LESSONS.values()))


@dataclass
class _WhatIf(Lasting):
    example: str = EXAMPLES[0]
    edited: dict[str, tuple[Sketch, int]] = field(default_factory=dict)  # by example, with the editor's revision
    challenges_met: set[str] = field(default_factory=set)


def what_if(session: Session) -> None:
    canvas, side = st.columns([2, 1], gap="medium")
    state = session.state(_WhatIf)
    with side:
        select("Example", {name: session.titles[name] for name in EXAMPLES}, **remembered(state, "example"))
    dataset = shared_dataset(state.example)
    original = _sketch_of(dataset)
    sketch, revision = state.edited.get(dataset.key, (original, 0))

    def keep(drawn: dict[str, Any]) -> None:
        if drawn["revision"] == revision:
            state.edited[dataset.key] = (Sketch.model_validate(drawn["sketch"]), revision)

    with side:
        result = _answer(session, dataset, sketch)
        with st.container(horizontal=True, gap="xsmall"):
            if st.button("Step through", type="primary", disabled=result is None) and result:
                title, key = f"{dataset.title}, edited", f"{OWN_PREFIX}{secrets.token_hex(4)}"
                session.add_graph(Dataset(key, title, size_of(result.graph), result.graph, dataset.own_presets))
                st.switch_page(navigation.page("steps"))
            again = partial(state.edited.__setitem__, dataset.key, (original, revision + 1))
            button("Start again", again, icon=":material/restart_alt:")
    settings = {"key": f"what-if-{dataset.key}", "prefix": "v", "hasTarget": False, "most": MOST_SKETCH_VERTICES}
    look = {"height": "max(420px, min(100vh - 8.5rem, 120vw))", "marks": _marks(sketch, result) if result else {}}
    with canvas:
        components.show("editor", "what-if", editor_data(dataset, sketch, revision) | settings | look, keep)


def _sketch_of(dataset: Dataset) -> Sketch:
    graph = dataset.graph
    types = {vertex_id: graph.type_at(vertex) for vertex, vertex_id in enumerate(graph.ids)}
    positions = {graph.ids[vertex]: (x * 1.2, y) for vertex, (x, y) in (stored_positions(graph) or {}).items()}
    return Sketch.of(
        Pattern(types, [ifcs.MotifEdge(source, target) for source, target, _ in graph.edges()]), None, positions
    )


def _answer(session: Session, dataset: Dataset, sketch: Sketch) -> ifcs.SearchResult | None:
    preset = dataset.presets[0]
    figure = {"motif": preset_sketch(preset).model_dump(mode="json"), "types": list(dataset.styles.values())}
    components.show("figure", "what-if-motif", figure)
    caption(preset.question)
    places = {axis: {name: place[at] for name, place in sketch.positions.items()} for at, axis in enumerate("xy")}
    graph = ifcs.Graph.from_edges(
        sketch.types, [(edge.source, edge.target) for edge in sketch.edges], attributes=places
    )
    try:
        result = ifcs.search(graph, preset.motif, 1, "fva-m", SECONDS_ALLOWED)
    except (ifcs.InputError, ifcs.SearchTimeout) as error:
        notice(str(error), "warning")
        return None
    before = ifcs.search(dataset.graph, preset.motif, algorithm="fva-m")
    change = "As in the example." if _fairest(result) == _fairest(before) else f"In the example: {_fairest(before)}."
    headline(f"Fairest: {_fairest(result)}" if result.fairest else "No community", change)
    for community in result.communities[:MOST_LISTED]:
        levels = ", ".join(f"{member} ({level:,})" for member, level in community.levels.items())
        notice(f"Gini {score_text(community.gini)}: {levels}", "success" if community in result.fairest else "info")
    if len(result.communities) > MOST_LISTED:
        caption(f"And {len(result.communities) - MOST_LISTED} more.")
    for note in result.notes:
        caption(note)
    if dataset.key == EXAMPLE:
        met = session.state(_WhatIf).challenges_met
        met.update(each.text for each in CHALLENGES if each.is_met(before, result))
        for each in CHALLENGES:
            caption(f"✓ Solved: {each.text}" if each.text in met else f"Challenge: {each.text}")
    return result


def _fairest(result: ifcs.SearchResult) -> str:
    return joined(["{" + ", ".join(community.members) + "}" for community in result.fairest], most=3)


def _marks(sketch: Sketch, result: ifcs.SearchResult) -> Json:
    marks = {
        name: {"state": "out", "text": "deleted"}
        for name, kind in sketch.types.items()
        if kind == result.motif.target_type
    }
    for community in result.communities:
        state, lead = ("fairest", "fairest, ") if community in result.fairest else ("", "")
        marks |= {
            member: {"state": state, "text": f"{lead}level {level:,}"} for member, level in community.levels.items()
        }
    return marks
