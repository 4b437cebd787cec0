"""Communities to sort and choose from. Streamlit's own table would hold up the first page, and every click on it."""

import json
from collections.abc import Callable, Sequence
from functools import partial

import ifcs
from ifcs.analysis.community.bonds import active_names
from ifcs.ui import components
from ifcs.ui.session import Session
from ifcs.ui.text import notice
from ifcs.wording import joined

LETTERS_OF_MEMBERS = 70
ROWS_IN_VIEW = 9


def community_choice(
    session: Session,
    listed: Sequence[ifcs.Community],
    choose: Callable[[int], None],
    open_rank: int | None = None,
    matches: Sequence[int] | None = None,
) -> None:
    """`choose` is given a rank, which counts from 1. With `matches`, only those that hold such a vertex are shown."""
    dataset = session.dataset
    rows = session.latest("ranking", (dataset, [*listed], matches), partial(_rows, dataset.graph, listed, matches))
    if rows == "[]":
        if matches:
            names = joined([dataset.graph.labels[vertex] for vertex in matches], most=3)
            notice(f"None in this ranking holds {names}.")
        return
    version = f"{hash(rows):x}"

    def chosen(event: dict[str, int | str]) -> None:
        # A click on a ranking that has since been replaced would open some other community.
        if event["version"] == version:
            choose(int(event["rank"]))

    data = {"rows": rows, "version": version, "open": open_rank, "rowsInView": ROWS_IN_VIEW}
    components.show("ranking", "ranking", data, chosen)


def _rows(graph: ifcs.Graph, listed: Sequence[ifcs.Community], matches: Sequence[int] | None) -> str:
    """Give the rows as JSON. A long ranking is slow to make."""
    wanted, rows = {graph.ids[vertex] for vertex in matches or ()}, []
    for rank, community in enumerate(listed, 1):
        found = [member for member in community.levels if member in wanted] if wanted else []
        if matches is None or found:
            names = active_names(graph, community, LETTERS_OF_MEMBERS, first=found)
            rows.append((rank, community.size, float(community.gini), names))
    return json.dumps(rows)
