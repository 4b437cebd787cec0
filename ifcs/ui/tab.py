"""All that one browser tab holds on the server and that may refer to a graph, so that it can be let go at once."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from ifcs.ui.background import Job, Slot


class GraphGone(Exception):
    """The tab's graph was forgotten, from another tab or by the server, since its page was drawn."""


@dataclass(eq=False)
class Tab:
    graph_key: str = ""  # of the graph that it last showed
    is_new: bool = True  # until its first page has been left to the browser
    jobs: dict[Slot, Job[Any]] = field(default_factory=dict)
    has_bar: dict[Slot, bool] = field(default_factory=dict)  # for each job that the present page asked for
    handlers: dict[str, Callable[..., Any]] = field(default_factory=dict)
    refusals: dict[str, str] = field(default_factory=dict)  # see `Session.trying`
    states: dict[type, Any] = field(default_factory=dict)  # see `Session.state`
    values: dict[str, tuple[object, Any]] = field(default_factory=dict)  # each with its key; see `Session.latest`

    def release(self) -> None:
        """Stop the tab's work and drop what it remembers. Any thread may call this."""
        for job in list(self.jobs.values()):
            job.cancel.set()
        self.jobs, self.handlers, self.states, self.values, self.refusals = {}, {}, {}, {}, {}


def current_tab() -> Tab:
    tab: Tab = st.session_state.setdefault("tab", Tab())
    return tab


def handler(name: str, action: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a callback for Streamlit, which would otherwise keep it, and any graph behind it, while the tab is open.

    Once the graph is gone the callback does nothing, and the page that follows says why.
    """
    tab = current_tab()
    tab.handlers[name] = action

    def call(*arguments: Any) -> Any:
        with suppress(GraphGone):
            return tab.handlers[name](*arguments) if name in tab.handlers else None

    return call
