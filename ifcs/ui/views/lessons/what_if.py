"""What if: edit a worked example's graph on the canvas, and see the answer change."""

import secrets
from typing import Any

import streamlit as st

import ifcs
from ifcs.motif.pattern import Pattern
from ifcs.motif.sketch import MOST_SKETCH_VERTICES, Sketch
from ifcs.pictures.dataset import Dataset, size_of
from ifcs.pictures.layout import preset_sketch
from ifcs.pictures.scene import Json, stored_positions
from ifcs.teaching.challenges import CHALLENGES, EXAMPLE
from ifcs.teaching.curriculum import LESSONS
from ifcs.ui import components, navigation
from ifcs.ui.library import shared_dataset
from ifcs.ui.links import OWN_PREFIX
from ifcs.ui.session import Session
from ifcs.ui.text import caption, headline, notice
from ifcs.ui.views.controls import remembered
from ifcs.ui.views.search.motif_editor import editor_data
from ifcs.wording import joined, score_text

SECONDS_ALLOWED = 5
MOST_LISTED = 6


def what_if(session: Session) -> None:
    canvas, side = st.columns([2, 1], gap="medium")
    with side:
        names = list(dict.fromkeys(lesson.sample for lesson in LESSONS.values()))
        name = st.selectbox(
            "Example", names, format_func=session.titles.__getitem__, **remembered(session, "example", names[0])
        )
    dataset = shared_dataset(name)
    original, slot = _sketch_of(dataset), f"what-if-{name}"
    sketch, revision = session.memory.get(slot, (original, 0))

    def keep(drawn: dict[str, Any]) -> None:
        if drawn["revision"] == revision:
            session.memory[slot] = (Sketch.model_validate(drawn["sketch"]), revision)

    with side:
        result = _answer(session, dataset, sketch)
        with st.container(horizontal=True, gap="xsmall"):
            if st.button("Step through", type="primary", disabled=result is None) and result:
                title, key = f"{dataset.title}, edited", f"{OWN_PREFIX}{secrets.token_hex(4)}"
                session.add_graph(Dataset(key, title, size_of(result.graph), result.graph, dataset.own_presets))
                st.switch_page(navigation.page("steps"))
            again = [slot, (original, revision + 1)]
            st.button("Start again", icon=":material/restart_alt:", on_click=session.memory.__setitem__, args=again)
    settings = {"key": slot, "prefix": "v", "hasTarget": False, "most": MOST_SKETCH_VERTICES}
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
        met = session.memory.setdefault("challenges met", set())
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
