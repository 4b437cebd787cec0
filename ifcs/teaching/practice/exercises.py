"""The exercise of a seed. Of many small graphs made for its motif, the one with most to ask about is taken."""

from contextlib import suppress
from random import Random

from ifcs.drawing.layout import sketch_of
from ifcs.drawing.scene import Json
from ifcs.formats.samples import samples
from ifcs.model.errors import InputError
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import TYPE_LEFT_OUT
from ifcs.teaching.practice.planting import planted_graph
from ifcs.teaching.practice.quiz import Dull, Quiz

LARGEST_SEED = 999_999
MOST_ROLES = 6
GRAPHS_TRIED = 250
ENOUGH_QUESTIONS = 5  # if one of them is about pruning
MOST_VERTICES, MOST_EDGES_A_VERTEX = 24, 1.5  # that a student can take in


def exercise(seed: int, motif: Motif | None = None) -> Json:
    """By default it is on the paper's motif."""
    papers = samples()["running-example"].presets[0]
    motif = motif or papers.motif
    shape, rng = shape_of(motif), Random(seed)
    sketch = sketch_of(shape.pattern, shape.target, papers.positions if motif == papers.motif else None)
    opening = "You are FVA-L." + ("" if shape == motif else " Only the motif's shape counts here, not its conditions.")
    quizzes: list[tuple[tuple[int, ...], Quiz]] = []
    for _ in range(GRAPHS_TRIED):
        graph = planted_graph(shape, rng)
        most_edges = int(MOST_EDGES_A_VERTEX * graph.vertex_count)
        excess = max(graph.vertex_count - MOST_VERTICES, graph.edge_count - most_edges, 0)
        if quizzes and excess > -max(rank for rank, _ in quizzes)[0]:
            continue
        with suppress(Dull):
            quiz = Quiz(f"Exercise {seed}", graph, sketch, rng, opening)
            if quiz.asked >= ENOUGH_QUESTIONS and quiz.prunes and not excess:
                return quiz.data()
            quizzes.append(((-excess, quiz.asked, -graph.edge_count), quiz))
    if not quizzes:
        raise InputError("No graph could be made in which this motif has a community. Do its edges contradict?")
    return max(quizzes, key=lambda entry: entry[0])[1].data()


def shape_of(motif: Motif) -> Motif:
    """The motif without what an exercise's picture cannot show: conditions and the names of relations."""
    if len(motif.types) > MOST_ROLES:
        raise InputError(f"A motif to practise on has at most {MOST_ROLES} vertices; this one has {len(motif.types)}.")
    types = {role: "vertex" if kind == TYPE_LEFT_OUT else kind for role, kind in motif.types.items()}
    edges = [MotifEdge(edge.source, edge.target, edge.directed) for edge in motif.edges]
    shape = Motif(types, edges, motif.target, forbidden=[edge for edge in motif.forbidden if not edge.relations])
    return Motif(types, shape.edges, motif.target, forbidden=shape.forbidden)
