"""The small graphs of authors and papers on which these lessons are told."""

from math import cos, sin, tau

import numpy as np

from ifcs.drawing.layout import sketch_of
from ifcs.model.community import Community
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.search import search
from ifcs.teaching.slides import Deck

SHARED_PAPER = Motif.parse("(a:author)-->(p:paper)<--(b:author)")

Places = dict[str, tuple[float, float]]


def deck_of(title: str, teams: list[str], places: Places) -> Deck:
    """Each team wrote one paper, which lies between its authors unless it has a place too."""
    papers = {f"p{at}": team for at, team in enumerate(teams, start=1)}
    types = dict.fromkeys(sorted(set("".join(teams))), "author") | dict.fromkeys(papers, "paper")
    edges = [(author, paper) for paper, team in papers.items() for author in team]
    attributes = {
        name: {paper: sum(places[author][axis] for author in team) / len(team) for paper, team in papers.items()}
        | {vertex: place[axis] for vertex, place in places.items()}
        for axis, name in enumerate("xy")
    }
    graph = Graph.from_edges(types, edges, attributes=attributes)
    return Deck(title, graph, sketch_of(SHARED_PAPER.pattern, "a", {"a": (0, 0), "p": (110, 80), "b": (220, 0)}))


def ring_of(names: str, x: float, radius: float) -> Places:
    angles = {name: tau * at / len(names) for at, name in enumerate(names)}
    return {name: (x + radius * sin(angle), -radius * cos(angle)) for name, angle in angles.items()}


def communities_of(graph: Graph, without: str = "") -> list[Community]:
    return search(graph.induced(~np.isin(graph.id_array, list(without))), SHARED_PAPER).communities
