"""Text and rows. Users' names go out as escaped HTML, since Streamlit's own elements read Markdown."""

from html import escape
from typing import Any, Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ifcs.browser.glossary import with_terms

Tone = Literal["info", "warning", "error", "success"]


def notice(text: str, tone: Tone = "info", code: str = "") -> None:
    role = "alert" if tone == "error" else "status"
    below = f"<pre>{escape(code)}</pre>" if code else ""
    st.html(f'<div class="ifcs-notice {tone}" role="{role}">{escape(text)}{below}</div>')


def headline(text: str, *details: str) -> None:
    below = "".join(f"<p>{(escape if at else with_terms)(detail)}</p>" for at, detail in enumerate(details) if detail)
    st.html(f'<div class="ifcs-headline"><h2>{escape(text)}</h2>{below}</div>')


def caption(text: str, has_terms: bool = False) -> None:
    st.html(f'<p class="ifcs-caption">{with_terms(text) if has_terms else escape(text)}</p>')


def figures(values: dict[str, str]) -> None:
    """A row of numbers, each with its name."""
    cells = "".join(
        f"<div><b>{escape(value)}</b> <span>{with_terms(name)}</span></div>" for name, value in values.items()
    )
    st.html(f'<div class="ifcs-figures">{cells}</div>')


def row(align: Literal["top", "center", "bottom"] = "center", **look: Any) -> DeltaGenerator:
    """A line of controls that stand close together."""
    return st.container(horizontal=True, vertical_alignment=align, gap="xsmall", **look)
