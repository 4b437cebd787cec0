"""The open questions about the files, each with a button for each choice; and the choices made, to change."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from ifcs.model.doubt import Doubt
from ifcs.ui.text import caption, notice, row
from ifcs.ui.views.controls import as_label, bound, button, select
from ifcs.wording import counted

MOST_ASKED, MOST_DECISIONS = 5, 12
Answer = Callable[[str, str], object]  # takes a doubt's key and a choice


def ask(doubts: Sequence[Doubt], answer: Answer) -> None:
    """Those that stop the import come first."""
    by_key = {each.key: each for each in sorted(doubts, key=lambda each: bool(each.attribute))}
    for doubt in [*by_key.values()][:MOST_ASKED]:
        with st.container(border=True, gap="xsmall"):
            notice(doubt.question, "info" if doubt.attribute else "warning")
            with row():
                for word, title in doubt.choices.items():
                    button(as_label(title), partial(answer, doubt.key, word), key=f"answer {doubt.key} {word}")
                if doubt.attribute:
                    use = "add up" if doubt.is_about_sums else "use"
                    caption(f"This can wait until you {use} '{doubt.attribute}'.")
    if len(by_key) > MOST_ASKED:
        caption(f"{counted(len(by_key) - MOST_ASKED, 'question')} will follow.")


def decided(decisions: Sequence[Doubt], answer: Answer) -> None:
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
