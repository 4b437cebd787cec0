"""The player outside the explorer: in a notebook's cell, or as a file."""

import os
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from threading import Event
from typing import Any

from ifcs.analysis.lookup import vertex_named
from ifcs.formats.files import write_atomically
from ifcs.model.control import Control, Progress
from ifcs.model.errors import require_count
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif, motif_for
from ifcs.options import SearchOptions
from ifcs.options.steps import StepOptions
from ifcs.options.table import takes_options
from ifcs.result import SearchResult

HEIGHT_IN_CELL = 660


@dataclass(frozen=True)
class Walkthrough:
    """A recorded search. In a notebook it shows as the player, which needs no network and no kernel.

    Attributes:
        result: The search's `SearchResult`.
        sentences: What each step says.
        warnings: Sentences on vertices under the answer that seem to be in the graph twice.
    """

    result: SearchResult
    sentences: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...] = field(repr=False)
    _page: bytes = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the player as one HTML file.

        Raises:
            InputError: The file cannot be written.
        """
        write_atomically(Path(path), self._page)

    def _repr_html_(self) -> str:
        style, page = f"width:100%;height:{HEIGHT_IN_CELL}px;border:0", escape(self._page.decode())
        return f'<iframe title="The search, step by step" style="{style}" allowfullscreen srcdoc="{page}"></iframe>'


@takes_options(SearchOptions)
def walkthrough(
    graph: Graph,
    motif: Motif | str,
    *,
    follow: str | None = None,
    most_drawn: int = StepOptions.most_drawn,
    progress: Progress | None = None,
    cancel: Event | None = None,
    **more_options: Any,
) -> Walkthrough:
    """Record one of the paper's algorithms for the player. The engine has no steps, so "auto" plays FVA-L.

    Args:
        graph, motif, progress, cancel: As for `search`.
        follow: The id or name of the one vertex whose steps are told. By default a graph of up to 80 vertices is
            shown whole, and of a larger one the fairest community.
        most_drawn: The most vertices to draw around what is followed.
        {options}

    Returns:
        A `Walkthrough`, to show in a notebook or to `save`.

    Raises:
        InputError, SearchTimeout, SearchCancelled: As for `search`.
        SearchTooLarge: The paper's algorithms would need too much memory or time, even for the part that is shown.

    Example:
        >>> import ifcs
        >>> motif = "(a:author)-->(:paper)<--(:author)-->(:paper)<--(:author)"
        >>> ifcs.walkthrough(ifcs.load("running-example"), motif).sentences[-1]
        'The fairest community is {v8, v9, v10}, with Gini 0.'
    """
    from ifcs.browser.standalone import standalone_html
    from ifcs.drawing.dataset import Dataset  # networkx and pyvis are slow to import
    from ifcs.drawing.layout import sketch_of
    from ifcs.player.walkthrough import record_query
    from ifcs.query import Query

    options = SearchOptions(**more_options)
    control = Control(options.time_limit, cancel, progress)  # one limit for every phase
    motif = motif_for(graph, motif, control)
    require_count("number of vertices drawn", most_drawn)
    followed = "" if follow is None else f"vertex:{graph.ids[vertex_named(graph, follow, motif.target_type)]}"
    query = Query(sketch_of(motif.pattern, motif.target), options, steps=StepOptions(followed, most_drawn))
    made = record_query(Dataset("", "the graph", "", graph), query, control)
    page = standalone_html("player", made.trace["title"], {"trace": made.trace})
    sentences = tuple(step["text"] for step in made.trace["steps"])
    return Walkthrough(made.result, sentences, tuple(made.trace["warnings"]), page)
