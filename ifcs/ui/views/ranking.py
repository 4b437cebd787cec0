"""Communities to sort and choose from. Streamlit's own table would hold up the first page, and every click on it."""

import json
from collections.abc import Callable, Sequence

import ifcs
from ifcs.analysis.community.bonds import active_names
from ifcs.ui import components
from ifcs.ui.session import Session
from ifcs.ui.views.search.opened import Opened

LETTERS_OF_MEMBERS = 70
ROWS_IN_VIEW = 9


def ranking(opened: Opened) -> None:
    community_choice(opened.session, opened.listed, opened.open_rank, opened.rank)


def community_choice(
    session: Session, listed: Sequence[ifcs.Community], choose: Callable[[int], None], open_rank: int | None = None
) -> None:
    """`choose` is given a rank, which counts from 1."""
    rows = _rows(session, listed)
    version = f"{hash(rows):x}"

    def chosen(event: dict[str, int | str]) -> None:
        # A click on a ranking that has since been replaced would open some other community.
        if event["version"] == version:
            choose(int(event["rank"]))

    data = {"rows": rows, "version": version, "open": open_rank, "rowsInView": ROWS_IN_VIEW}
    components.show("ranking", "ranking", data, chosen)


def _rows(session: Session, listed: Sequence[ifcs.Community]) -> str:
    """As JSON, and kept, since a long ranking is slow to make."""
    before, text = session.memory.get("ranking", ((), "[]"))
    if len(before) != len(listed) or any(old is not new for old, new in zip(before, listed, strict=True)):
        graph = session.dataset.graph
        rows = [
            (rank, community.size, float(community.gini), active_names(graph, community, LETTERS_OF_MEMBERS))
            for rank, community in enumerate(listed, 1)
        ]
        text = json.dumps(rows)
        session.memory["ranking"] = (listed, text)
    return str(text)
