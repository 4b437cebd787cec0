"""The community that the visitor has opened, within the current answer."""

from itertools import islice

import ifcs
from ifcs.model.wording import joined
from ifcs.ui.session import Session

MOST_LETTERS_IN_TITLE = 44


class Opened:
    """It is remembered by one member, and falls back on the fairest when the query changes."""

    def __init__(self, session: Session, everything: ifcs.SearchResult, result: ifcs.SearchResult) -> None:
        self.session = session
        self.everything = everything
        self.result = result
        self.graph = session.dataset.graph
        self.key = query_key(session, result.motif)
        key, member = session.memory.get("opened", (None, None))
        # FVA-L leaves out what it pruned, but that can still be opened from the plot or by name.
        listed = [each for each in everything.communities if each.size >= result.min_size]
        places = (at for at, each in enumerate(listed) if key == self.key and member in each.levels)
        self.rank = next(places, 0) + 1
        self.community = listed[self.rank - 1]
        self.is_fairest = self.community.gini == listed[0].gini

    def open(self, member: str) -> None:
        open_community(self.session, self.everything, member)

    def title(self, community: ifcs.Community) -> str:
        """As many names as fit on a line, and the number of the rest."""
        names = [self.graph.label(member) for member in islice(community.levels, 4)]
        while len(names) > 1 and sum(map(len, names)) > MOST_LETTERS_IN_TITLE:
            names.pop()
        return joined(names + ([f"{community.size - len(names):,} more"] if community.size > len(names) else []))


def query_key(session: Session, motif: ifcs.Motif) -> int:
    return hash((session.graph_key, str(motif), motif.target, session.options))


def open_community(session: Session, everything: ifcs.SearchResult, member: str) -> None:
    """A community below the minimum size lowers it."""
    if community := everything.community_of(member):
        session.set_option("min_size", min(session.options.min_size, community.size))
        session.memory["opened"] = (query_key(session, everything.motif), member)
