"""Practice with a motif of one's own. Of many small graphs made for it, the one with most to ask about is taken."""

from contextlib import suppress
from random import Random

from ifcs import events
from ifcs.analysis.community.reasons import shortfall
from ifcs.drawing.layout import sketch_of
from ifcs.drawing.scene import Json
from ifcs.formats.samples import samples
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import TYPE_LEFT_OUT
from ifcs.motif.sketch import Sketch
from ifcs.teaching.practice.exercises import exercise
from ifcs.teaching.practice.planting import planted_graph
from ifcs.teaching.practice.quiz import Dull, Quiz
from ifcs.teaching.slides import choice, levels_of, marked
from ifcs.wording import counted, joined, singular_of

MOST_ROLES = 6
GRAPHS_TRIED = 150
MOST_VERTICES, MOST_EDGES_A_VERTEX = 24, 1.5  # that a student can take in
HIGHEST_LEVEL_ASKED = 12


def exercise_on(motif: Motif | None, seed: int) -> Json:
    """Without a motif, or with the paper's, this is `exercise`."""
    if motif is None or motif == samples()["running-example"].motif:
        return exercise(seed)
    shape, rng = shape_of(motif), Random(seed)
    sketch, quizzes = sketch_of(shape.pattern, shape.target), list[tuple[tuple[int, ...], _Quiz]]()
    opening = "You are FVA-L." + ("" if shape == motif else " Only the motif's shape counts here, not its conditions.")
    for _ in range(GRAPHS_TRIED):
        graph = planted_graph(shape, rng)
        excess = max(
            graph.vertex_count - MOST_VERTICES, graph.edge_count - int(MOST_EDGES_A_VERTEX * graph.vertex_count), 0
        )
        if quizzes and excess > -max(rank for rank, _ in quizzes)[0]:
            continue
        with suppress(Dull):
            quiz = _Quiz(f"Exercise {seed}", graph, sketch, rng, opening)
            quizzes.append(((-excess, quiz.asked, -graph.edge_count), quiz))
            if quiz.has_it_all and not excess:
                break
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


class _Quiz(Quiz):
    """Asks about each decision that occurs. Some cannot: without peers, say, nobody gets a message."""

    def __init__(self, title: str, graph: Graph, sketch: Sketch, rng: Random, opening: str) -> None:
        super().__init__(title, graph, sketch, rng)
        self._motif, self._opening = self._result.motif, opening
        self._targets = self._ids(graph.vertices_of(self._motif.target_type))
        self._noun = singular_of(self._motif.target_type)
        self._nlf()
        questions = (self._forward, self._backward, self._messages, self._level, self._pruning)
        if not self._result.fairest:
            raise Dull
        for ask in questions:
            with suppress(Dull):
                ask()
        self.asked = len(self._deck.stops)
        self.has_it_all = self.asked > len(questions)

    def data(self) -> Json:
        return self._ended()

    def _during(self, stage: Stage) -> list[events.Event]:
        start, end = (at for at, event in enumerate(self._events) if getattr(event, "stage", None) is stage)
        return self._events[start:end]

    def _beside(self, vertex: str) -> list[str]:
        return [end for *ends, _ in self._graph.edges() if vertex in ends for end in map(str, ends) if end != vertex]

    def _region(self, stage: Stage, target: int) -> dict[str, list[str]]:
        closed = (each for each in self._all(events.RegionClosed, self._during(stage)) if each.target == target)
        return {role: self._ids(found) for each in closed for role, found in each.candidates.items()}

    def _nlf(self) -> None:
        role, ids = self._motif.target, self._graph.ids
        why = {
            ids[each.target]: f"{shortfall(ids[each.target], each.reason)}."
            for each in self._all(events.TargetDeleted)
            if isinstance(each.reason, events.TooFewNeighbours)
        }
        if not why:
            raise Dull
        slips = {
            each: self._slip(
                why.get(each, f"{each} has all the neighbours that {role} needs."), each, self._beside(each)
            )
            for each in self._targets
        }
        self._deck.add(
            f"{self._opening} The NLF filter keeps those with as many neighbours of each kind as the target, {role}.",
            showsMotif=True,
            question=self._deck.pick(
                f"Click every {self._noun} that fails the NLF filter.",
                self._targets,
                why,
                slips=slips,
                explanation=" ".join(list(why.values())[:3]),
                picture=self._deck.picture(marked(why, state="deleted", halo="bad")),
            ),
        )

    def _forward(self) -> None:
        during = self._during(Stage.FORWARD)
        event = self._one_of(self._all(events.TargetDeleted, during))
        assert isinstance(event.reason, events.NoCandidateFor)
        [target], roles, empty = self._ids([event.target]), self._motif.order[1:], event.reason.role
        kept = [each for each in self._all(events.CandidateKept, during) if each.target == event.target]
        layers = (self._deleted(event), marked([target], target=True))
        found = {self._graph.ids[each.vertex]: {"role": each.role} for each in kept}
        choices = [*roles, "None of them"]
        slip = {"text": "A candidate must pass the NLF filter for its place, and touch the sets before it."}
        self._deck.add(
            f"Forward exploration gathers candidates around {target} for {joined(roles)}, in that order. It leaves out"
            f" {target} itself, whatever is deleted, and whatever fails the NLF filter for that place.",
            self._deck.picture(*layers),
            showsMotif=True,
            question=choice(
                "Which is the first to get no candidate?",
                choices,
                empty,
                slips=dict.fromkeys(range(len(choices)), slip),
                explanation=f"Nothing can stand as {empty}, so {target} is deleted.",
                picture=self._deck.picture(*layers, found, lit=[target, *found], kind="region"),
            ),
        )

    def _backward(self) -> None:
        during = self._during(Stage.BACKWARD)
        survivors = {each.target for each in self._all(events.RegionClosed, during)}
        drops = [each for each in self._all(events.CandidateDropped, during) if each.target in survivors]
        drop = self._one_of([each for each in drops if isinstance(each.reason, events.NoNeighbourIn)])
        [target], role = self._ids([drop.target]), drop.role
        before, after = (self._region(stage, drop.target) for stage in (Stage.FORWARD, Stage.BACKWARD))
        why = {
            self._graph.ids[each.vertex]: f"has no candidate of {each.reason.role} beside it"
            if isinstance(each.reason, events.NoNeighbourIn)
            else "is deleted"
            for each in drops
            if (each.target, each.role) == (drop.target, role)
        }
        layers = (self._deleted(drop), marked([target], target=True))
        sets = "; ".join(f"{name} = {', '.join(found)}" for name, found in before.items())
        self._deck.add(
            f"The region of {target} is lit: {sets}. The backward pass drops each candidate that is deleted, or that"
            " lacks a neighbour which the motif asks for.",
            self._deck.picture(*layers, lit=[each for found in before.values() for each in found], kind="region"),
            showsMotif=True,
            question=self._deck.pick(
                f"Click every candidate of {role} that it drops.",
                before[role],
                why,
                slips={
                    each: self._slip(
                        f"{each} {why.get(each, 'has every neighbour that it needs')}.",
                        each,
                        self._beside(each),
                        *layers,
                    )
                    for each in before[role]
                },
                explanation=" ".join(f"{each} {text}." for each, text in why.items()),
                picture=self._deck.picture(
                    *layers,
                    marked(why, dropped=True, halo="bad"),
                    lit=[each for found in after.values() for each in found],
                    kind="region",
                ),
            ),
        )

    def _messages(self) -> None:
        sent = self._one_of([each for each in self._all(events.MessagesSent) if each.receivers])
        [sender], receivers, deleted = self._ids([sent.target]), self._ids(sent.receivers), self._deleted(sent)
        left, around = [each for each in self._targets if each not in deleted], marked([sender], target=True)

        def slip(vertex: str) -> Json:
            region = self._region(Stage.BACKWARD, self._graph.index(vertex))
            text = f"The region of {vertex} {'holds' if vertex in receivers else 'does not hold'} {sender}."
            return self._slip(text, vertex, [each for found in region.values() for each in found], deleted, around)

        self._deck.add(
            f"{sender} has no instance among those who are left, and is deleted. It tells each {self._noun} whose"
            f" region holds it as a candidate of {' or '.join(self._motif.peers)}.",
            self._deck.picture(deleted, around),
            showsMotif=True,
            question=self._deck.pick(
                f"Click every {self._noun} that gets a message to check again.",
                left,
                receivers,
                slips={each: slip(each) for each in left},
                explanation=f"{sender} was in the region of {joined(receivers)}, and of no other that is left.",
                picture=self._deck.picture(deleted, around, marked(receivers, halo="lit", state="due")),
            ),
        )

    def _level(self) -> None:
        counts, symmetry = self._all(events.LevelCounted), self._motif.symmetry
        fitting = [each for each in counts if symmetry < each.level <= HIGHEST_LEVEL_ASKED]
        event = self._one_of(fitting or sorted(counts, key=lambda each: each.level)[:1])
        [target], level = self._ids([event.target]), event.level
        instances = (each.instance for each in self._all(events.InstanceCounted) if each.target == event.target)
        used = self._ids({vertex for each in instances for vertex in each.values()})
        layers = (self._deleted(), marked([target], target=True))
        near = {level // symmetry, level - symmetry, level + symmetry, level + 2 * symmetry, 2 * level} - {0, level}
        choices = sorted([level, *self._rng.sample(sorted(near), min(len(near), 3))])
        slip = {"text": "Only the lit vertices take part.", "picture": self._deck.picture(*layers, lit=used, dim=True)}
        again = f" This motif fits onto itself in {symmetry} ways, and each counts." if symmetry > 1 else ""
        self._deck.add(
            f"The checks are over, and all who are left are members. Now instances are counted.{again}",
            self._deck.picture(*layers),
            showsMotif=True,
            question=choice(
                f"What is the active level of {target}?",
                choices,
                level,
                slips=dict.fromkeys(range(len(choices)), slip),
                explanation=f"The lit vertices hold {counted(level, 'instance')} around {target}.",
                picture=self._deck.picture(*layers, levels_of({target: level}), lit=used),
            ),
        )
