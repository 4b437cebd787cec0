"""What if: edit a worked example's graph on the canvas, and see the answer change."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

import ifcs
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.layout import preset_sketch
from ifcs.drawing.scene import Json, editor_data
from ifcs.motif.sketch import MOST_SKETCH_VERTICES, Sketch
from ifcs.teaching import edits
from ifcs.teaching.challenges import CHALLENGES, EXAMPLE
from ifcs.teaching.edits import EXAMPLES
from ifcs.ui import components, links, navigation
from ifcs.ui.library import shared_dataset
from ifcs.ui.session import Lasting, Session
from ifcs.ui.text import caption, headline, notice, row
from ifcs.ui.views.controls import button, remembered, select
from ifcs.wording import joined, score_text

SECONDS_ALLOWED = 5
MOST_LISTED = 6


@dataclass
class _WhatIf(Lasting):
    example: str = EXAMPLES[0]
    edited: dict[str, tuple[Sketch, int]] = field(default_factory=dict)  # by example, with the editor's revision
    challenges_met: set[str] = field(default_factory=set)


def what_if(session: Session) -> None:
    canvas, side = st.columns([2, 1], gap="medium")
    state = session.state(_WhatIf)
    with side:
        _follow_link(session, state)
        select("Example", {name: session.titles[name] for name in EXAMPLES}, **remembered(state, "example"))
    dataset = shared_dataset(state.example)
    original = edits.original(dataset.key)
    sketch, revision = state.edited.get(dataset.key, (original, 0))
    words = " ".join(edits.edits_of(dataset.key, sketch))
    links.write_address({"lesson": ["what-if"], "example": [dataset.key]} | ({"edits": [words]} if words else {}))

    def keep(drawn: dict[str, Any]) -> None:
        if drawn["revision"] == revision:
            state.edited[dataset.key] = (Sketch.model_validate(drawn["sketch"]), revision)

    with side:
        result = _answer(session, dataset, sketch)
        with row("top"):
            if st.button("Step through", type="primary", disabled=result is None) and result:
                _step_through(session, dataset.key, sketch)
            again = partial(state.edited.__setitem__, dataset.key, (original, revision + 1))
            button("Start again", again, icon=":material/restart_alt:")
    settings = {"key": f"what-if-{dataset.key}", "prefix": "v", "hasTarget": False, "most": MOST_SKETCH_VERTICES}
    look = {"height": "max(420px, min(100vh - 8.5rem, 120vw))", "marks": _marks(sketch, result) if result else {}}
    with canvas:
        components.show("editor", "what-if", editor_data(dataset, sketch, revision) | settings | look, keep)


def _follow_link(session: Session, state: _WhatIf) -> None:
    if (address := session.take_lesson_address()) is None:
        return
    example = address.get("example", [EXAMPLES[0]])[-1]
    try:
        sketch = edits.with_edits(example, " ".join(address.get("edits", [])).split())
    except ifcs.InputError as error:
        notice(f"This link could not be followed in full. {error}", "warning")
        return
    state.example, state.edited[example] = example, (sketch, state.edited.get(example, (sketch, 0))[1] + 1)


def _step_through(session: Session, example: str, sketch: Sketch) -> None:
    """The search that was shown here has no minimum size or level, whatever was asked of another graph."""
    session.lost = {}
    session.add_graph(edits.edited_dataset(edits.key_of(example, sketch)))
    session.replace_sketch(session.first_sketch)
    session.amend(options=session.options.only("method"), groups=None)
    navigation.go_to(session, "steps")


def _answer(session: Session, dataset: Dataset, sketch: Sketch) -> ifcs.SearchResult | None:
    preset = dataset.presets[0]
    figure = {"motif": preset_sketch(preset).model_dump(mode="json"), "types": list(dataset.styles.values())}
    components.show("figure", "what-if-motif", figure)
    caption(preset.question)
    try:
        result = ifcs.search(edits.graph_of(sketch), preset.motif, 1, "fva-m", SECONDS_ALLOWED)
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
    targets = (name for name, kind in sketch.types.items() if kind == result.motif.target_type)
    marks = {name: {"state": "out", "text": "deleted"} for name in targets}
    for community in result.communities:
        state, lead = ("fairest", "fairest, ") if community in result.fairest else ("", "")
        for member, level in community.levels.items():
            marks[member] = {"state": state, "text": f"{lead}level {level:,}"}
    return marks
