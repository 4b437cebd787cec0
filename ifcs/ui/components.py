"""The browser components, as Streamlit sees them."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v2.types import ComponentRenderer

from ifcs.pictures import bundle

# A component's code is sent again with each change of its data, so the library is one that has none.
_ANNOUNCE = '\nwindow.dispatchEvent(new Event("ifcs-ready"));\nexport default function () {}'
_MOUNT = """
export default function (component) {
  const mount = () => window.ifcsBrowser.mount("%s", component);
  if (window.ifcsBrowser) mount();
  else window.addEventListener("ifcs-ready", mount, { once: true });
  return () => {
    window.removeEventListener("ifcs-ready", mount);
    window.ifcsBrowser?.unmount(component.parentElement);
  };
}
"""
_HAS_LIBRARY = "has library"


@cache
def _library() -> ComponentRenderer:
    return st.components.v2.component("ifcs_library", js=bundle.script() + _ANNOUNCE)


@cache
def _component(kind: str) -> ComponentRenderer:
    return st.components.v2.component(f"ifcs_{kind}", js=_MOUNT % kind, css=bundle.styles(kind))


def load_library() -> None:
    """It is large, so it is no longer sent once a component has answered."""
    if st.session_state.get(_HAS_LIBRARY):
        st.empty()  # so that what follows keeps its place
    else:
        _library()(key="library")


def show(kind: str, key: str, data: Mapping[str, Any], on_event: Callable[[Any], None] | None = None) -> None:
    """Mount the `kind` of browser/main.js. What it emits is passed to `on_event` before the next rerun."""

    def changed() -> None:
        st.session_state[_HAS_LIBRARY] = True
        event = st.session_state[key].get("event")
        if on_event and event is not None:
            on_event(event["value"])

    _component(kind)(key=key, data=dict(data), on_event_change=changed)


def chart(figure: go.Figure, key: str, **options: Any) -> None:
    st.plotly_chart(figure, key=key, config={"displayModeBar": False}, **options)
