"""The small graphs of authors and papers on which these lessons are told."""

from math import cos, sin, tau

import numpy as np

from ifcs.drawing.layout import sketch_of
from ifcs.model.community import Community
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.search import search
from ifcs.teaching.slides import Deck, authors_and_papers

SHARED_PAPER = Motif.parse("(a:author)-->(p:paper)<--(b:author)")

Places = dict[str, tuple[float, float]]


def deck_of(title: str, teams: list[str], places: Places) -> Deck:
    graph = authors_and_papers({f"p{at}": team for at, team in enumerate(teams, start=1)}, places)
    return Deck(title, graph, sketch_of(SHARED_PAPER.pattern, "a", {"a": (0, 0), "p": (110, 80), "b": (220, 0)}))


def ring_of(names: str, x: float, radius: float) -> Places:
    return {
        name: (x + radius * sin(tau * at / len(names)), -radius * cos(tau * at / len(names)))
        for at, name in enumerate(names)
    }


def communities_of(graph: Graph, without: str = "") -> list[Community]:
    return search(graph.induced(~np.isin(graph.id_array, list(without))), SHARED_PAPER).communities
