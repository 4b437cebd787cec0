"""Correct a graph, from any page: answer a doubt, change a choice, join two names, or leave one out."""

import secrets
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from ifcs.drawing.dataset import Dataset, size_of
from ifcs.formats.joining import with_joined, without
from ifcs.formats.mapping import GraphMapping
from ifcs.formats.options import ImportOptions
from ifcs.formats.survey import surveyed
from ifcs.model.doubt import Doubt, InDoubt
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.ui.links import OWN_PREFIX
from ifcs.ui.session import Session
from ifcs.ui.text import caption, notice, row
from ifcs.ui.views.controls import as_label, bound, button, select
from ifcs.ui.views.data import import_choices
from ifcs.ui.views.lookup import MOST_OFFERED, vertices_matching
from ifcs.ui.visitors import Upload
from ifcs.wording import counted, distinct
from ifcs.workloads.request import Request

MOST_ASKED, MOST_DECISIONS = 5, 12
Reply = Callable[[str, str], object]  # takes a doubt's key and a choice
MOST_LISTED = 3000  # of a larger type, only those that match a search
CORRECTED = ", corrected"


def ask(doubts: Sequence[Doubt], answer: Reply, are_due: bool = False) -> None:
    """Those that stop the import come first. The others can wait, unless they `are_due`."""
    by_key = {each.key: each for each in sorted(doubts, key=lambda each: bool(each.attribute))}
    for doubt in [*by_key.values()][:MOST_ASKED]:
        can_wait = doubt.attribute and not are_due
        with st.container(border=True, gap="xsmall"):
            notice(doubt.question, "info" if can_wait else "warning")
            with row():
                for word, title in doubt.choices.items():
                    button(as_label(title), partial(answer, doubt.key, word), key=f"answer {doubt.key} {word}")
                if can_wait:
                    use = "add up" if doubt.is_about_sums else "use"
                    caption(f"This can wait until you {use} '{doubt.attribute}'.")
    if len(by_key) > MOST_ASKED:
        caption(f"{counted(len(by_key) - MOST_ASKED, 'question')} will follow.")


def decided(decisions: Sequence[Doubt], answer: Reply) -> None:
    if not decisions:
        return
    with st.expander(f"{counted(len(decisions), 'choice')} made in reading", expanded=len(decisions) <= 3):
        if len(decisions) > MOST_DECISIONS:
            text = st.text_input("Find a choice", placeholder=f"The first {MOST_DECISIONS} that hold this text")
            decisions = [each for each in decisions if text.casefold() in each.question.casefold()]
        for each in decisions[:MOST_DECISIONS]:
            with row(wrap=False):
                caption(each.question)
                choice = bound(f"decided {each.key}", each.chosen, partial(answer, each.key), each.choices)
                select(as_label(each.key), each.choices, label_visibility="collapsed", width=270, **choice)


def ask_in_use(session: Session) -> None:
    """Ask the graph's open doubts."""
    waiting = session.whole.graph.doubts
    if session.graph_key in session.kept.imports:
        ask(waiting, partial(answer_in_use, session))
    else:
        for doubt in {each.key: each for each in waiting}.values():
            notice(str(doubt), "warning")


def asks_first(session: Session, request: Request) -> bool:
    """Ask the doubts that a workload's amounts wait for, and say whether there are any."""
    measure = request.measure
    if measure.subject and measure.subject.attribute and session.graph_key in session.kept.imports:
        try:
            request.require_sure(measure.subject, is_summed=measure.function != "distinct")
        except InDoubt as error:
            ask(error.doubts, partial(answer_in_use, session), are_due=True)
            return True
    return False


def answer_in_use(session: Session, key: str, choice: str) -> None:
    """Read the files again with this answer. If more must be chosen then, open them in the preview."""
    upload = replace(session.kept.imports[session.graph_key], replaced=())
    import_choices.answer(upload, key, choice)
    with suppress(InputError):
        graph, options = surveyed(upload.files, upload.options).graph(upload.edits)
        if all(each.attribute for each in graph.doubts):
            _use(session, replace(session.whole, graph=graph, options=options), upload)
            return
    session.kept.upload, session.next_page = upload, "data"


def put_right(session: Session, type_name: str | None = None) -> None:
    """Draw the control. Without a type, it asks for one."""
    graph = session.whole.graph
    with st.popover("Join or leave out", icon=":material/merge:", key="put-right", on_change="rerun") as popover:
        if not popover.open:
            return
        kind = type_name or st.selectbox("Type", list(graph.types))
        key, run = f"put-right {session.graph_key} {kind}", graph.vertices_of(kind)
        offered = list(run[:MOST_LISTED])
        if len(run) > MOST_LISTED:
            text = st.text_input("Part of a name")
            found = vertices_matching(graph, text, kind)[:MOST_OFFERED] if text.strip() else []
            offered = list(dict.fromkeys([*st.session_state.get(key, ()), *found]))
        titles = distinct({vertex: graph.labels[vertex] for vertex in offered})
        chosen = st.multiselect("Names", offered, format_func=titles.__getitem__, key=key, width=360)
        caption("Joined names become one, under the first that you chose.")
        ids = [graph.ids[vertex] for vertex in chosen]
        with row("top"):
            button("Join them", partial(_correct, session, with_joined, ids), disabled=len(ids) < 2)
            leave_out = partial(_correct, session, without, ids)
            button("Leave them out", leave_out, disabled=not 0 < len(ids) < len(run))


def _correct(session: Session, change: Callable[[Graph, list[str]], Graph], ids: list[str]) -> None:
    old, upload = session.whole, session.kept.imports.get(session.graph_key)
    title = old.title.removesuffix(CORRECTED) + ("" if upload else CORRECTED)
    new = replace(old, graph=change(old.graph, ids), title=title)
    if isinstance(mapping := new.graph.mapping, GraphMapping):
        new = replace(new, options=ImportOptions(mapping=mapping, voice="page"))
        upload = upload and replace(upload, edits=replace(upload.edits, same=mapping.same, omit=mapping.omit))
    else:
        new = replace(new, sources=())  # no command would give this graph
    _use(session, new, upload)
    st.session_state["put-right"] = False


def _use(session: Session, dataset: Dataset, upload: Upload | None) -> None:
    """Keep the question. The new graph replaces the old one only if the change can be undone without that."""
    key, query = f"{OWN_PREFIX}{secrets.token_hex(4)}", session.query
    if upload or session.whole.title.endswith(CORRECTED):
        session.kept.graphs.pop(session.graph_key, None)
    session.add_graph(replace(dataset, key=key, about=size_of(dataset.graph), workspace=None))
    if upload:
        session.kept.imports[key] = upload
    session.replace_sketch(query.sketch)
    session.ask(query)
