"""The browser components, as Streamlit sees them.

All are registered here, since a second component of the same name replaces the first for every visitor.
"""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v2.types import ComponentRenderer

from ifcs.browser import bundle
from ifcs.ui.tab import handler

# One text for all kinds, so that the browser loads it once.
_MOUNT = """
await import(new URL("%s", document.baseURI));
export default function (component) {
  window.ifcsBrowser.mount(component.name.replace("ifcs_", ""), component);
  return () => window.ifcsBrowser.unmount(component.parentElement);
}
"""
_MOUNT_SVG = """
export default function ({ parentElement, data }) {
  parentElement.querySelector(".drawing").innerHTML = data;
}
"""


@cache
def _component(kind: str) -> ComponentRenderer:
    if kind == "svg":
        css = "svg { display: block; max-width: 100%; height: auto; margin: auto; }"
        return st.components.v2.component("ifcs_svg", html='<div class="drawing"></div>', css=css, js=_MOUNT_SVG)
    return st.components.v2.component(f"ifcs_{kind}", js=_MOUNT % bundle.script_name(), css=bundle.styles(kind))


def show(kind: str, key: str, data: Mapping[str, Any], on_event: Callable[[Any], None] | None = None) -> None:
    """Mount the `kind` of browser/main.js. What it emits is passed to `on_event` once, before the next rerun."""

    def changed() -> None:
        event = st.session_state[key].get("event")
        if on_event and event is not None:
            on_event(event["value"])

    _component(kind)(key=key, data=dict(data), on_event_change=handler(key, changed))


def show_svg(svg: str, key: str) -> None:
    """Show a drawing, which Streamlit's own HTML element would drop."""
    _component("svg")(key=key, data=svg)


def chart(figure: go.Figure, key: str, can_save: bool = False, **options: Any) -> None:
    """With `can_save`, the chart has a button that downloads it as a picture."""
    saving = {"modeBarButtons": [["toImage"]], "toImageButtonOptions": {"filename": key, "scale": 2}}
    config = {"displayModeBar": can_save, "displaylogo": False} | (saving if can_save else {})
    if can_save:
        figure.update_layout(margin_r=36)  # room for the button
    st.plotly_chart(figure, key=key, config=config, **options)


def clickable_chart(figure: go.Figure, name: str, version: int, on_click: Callable[[Mapping[str, Any]], None]) -> None:
    """`on_click` is given Plotly's point. A new `version` drops the selection."""
    key = f"{name}-{version}"

    def chosen() -> None:
        for point in st.session_state[key].selection.points[:1]:
            on_click(point)

    chart(figure, key, on_select=handler(name, chosen), selection_mode="points")
