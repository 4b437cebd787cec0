"""A real run of FVA-L on a small graph, and a deck of questions about its events."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain
from random import Random
from typing import TypeVar

from ifcs import events
from ifcs.analysis.community.reasons import shortfall
from ifcs.drawing.scene import Json
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.sketch import Sketch
from ifcs.search import search
from ifcs.teaching.slides import Deck, Marks, choice, levels_of, marked, padded_sums
from ifcs.wording import counted, joined, score_text, singular_of

Event = TypeVar("Event", bound=events.Event)

HIGHEST_LEVEL_ASKED = 12


class Dull(Exception):
    """Nothing happens in this graph that a question could ask about."""


class Quiz:
    """Asks about each decision that occurs. Some cannot: without peers, say, nobody gets a message."""

    def __init__(self, title: str, graph: Graph, sketch: Sketch, rng: Random, opening: str) -> None:
        self._deck, self._graph, self._rng = Deck(title, graph, sketch), graph, rng
        self._events: list[events.Event] = []
        self._result = search(graph, sketch.motif(), algorithm="fva-l", observer=self._events.append)
        self._motif, self._opening = self._result.motif, opening
        self._targets = self._ids(graph.vertices_of(self._motif.target_type))
        self._noun = singular_of(self._motif.target_type)
        if not self._result.fairest:
            raise Dull
        self._nlf()
        for ask in (self._forward, self._backward, self._messages, self._level, self._pruning):
            with suppress(Dull):
                ask()
        self.asked = len(self._deck.stops)
        self.prunes = bool(self._result.stats.prunings)

    def data(self) -> Json:
        """Add the answer, and give the whole exercise."""
        fairest, *tied = self._result.fairest
        ties = f" It ties with {len(tied)} more." if tied else ""
        text = f"The fairest community is {joined(fairest.members)}, with Gini {score_text(fairest.gini)}.{ties}"
        winners = marked(fairest.members, halo="good", state="fairest")
        self._deck.add(text, self._deck.picture(self._deleted(), levels_of(fairest.levels), winners))
        return self._deck.data(is_scored=True)

    def _ids(self, vertices: Iterable[int]) -> list[str]:
        return [self._graph.ids[vertex] for vertex in vertices]

    def _all(self, kind: type[Event], among: Sequence[events.Event] | None = None) -> list[Event]:
        return [event for event in (self._events if among is None else among) if isinstance(event, kind)]

    def _one_of(self, found: Sequence[Event]) -> Event:
        if not found:
            raise Dull
        return self._rng.choice(found)

    def _before(self, event: events.Event) -> list[events.Event]:
        return self._events[: [each is event for each in self._events].index(True)]

    def _deleted(self, before: events.Event | None = None) -> Marks:
        gone = self._all(events.TargetDeleted, None if before is None else self._before(before))
        return marked(self._ids(event.target for event in gone), state="deleted")

    def _slip(self, text: str, vertex: str, *layers: Marks, lit: Iterable[str] | None = None) -> Json:
        """By default the vertex's neighbours are lit with it."""
        if lit is None:
            lit = (end for tail, head, _ in self._graph.edges() if vertex in (tail, head) for end in (tail, head))
        picture = self._deck.picture(*layers, marked([vertex], halo="bad"), lit=[vertex, *lit], dim=True)
        return {"text": text, "picture": picture}

    def _during(self, stage: Stage) -> list[events.Event]:
        start, end = (at for at, event in enumerate(self._events) if getattr(event, "stage", None) is stage)
        return self._events[start:end]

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
        passes = f"has all the neighbours that {role} needs"
        slips = {each: self._slip(why.get(each, f"{each} {passes}."), each) for each in self._targets}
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
        stays, dropped = "has every neighbour that it needs", marked(why, dropped=True, halo="bad")
        sets = "; ".join(f"{name} = {', '.join(found)}" for name, found in before.items())
        self._deck.add(
            f"The region of {target} is lit: {sets}. The backward pass drops each candidate that is deleted, or that"
            " lacks a neighbour which the motif asks for.",
            self._deck.picture(*layers, lit=chain(*before.values()), kind="region"),
            showsMotif=True,
            question=self._deck.pick(
                f"Click every candidate of {role} that it drops.",
                before[role],
                why,
                slips={each: self._slip(f"{each} {why.get(each, stays)}.", each, *layers) for each in before[role]},
                explanation=" ".join(f"{each} {text}." for each, text in why.items()),
                picture=self._deck.picture(*layers, dropped, lit=chain(*after.values()), kind="region"),
            ),
        )

    def _messages(self) -> None:
        sent = self._one_of([each for each in self._all(events.MessagesSent) if each.receivers])
        [sender], receivers, deleted = self._ids([sent.target]), self._ids(sent.receivers), self._deleted(sent)
        left, around = [each for each in self._targets if each not in deleted], marked([sender], target=True)

        def slip(vertex: str) -> Json:
            region = self._region(Stage.BACKWARD, self._graph.index(vertex))
            text = f"The region of {vertex} {'holds' if vertex in receivers else 'does not hold'} {sender}."
            return self._slip(text, vertex, deleted, around, lit=chain(*region.values()))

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

    def _pruning(self) -> None:
        pruned = self._one_of(self._all(events.CommunityPruned))
        started = self._all(events.CommunityStarted, self._before(pruned))[-1]
        bounds = self._all(events.BoundComputed, self._before(pruned)[len(self._before(started)) :])
        # Half of the time the answer is no: one level earlier.
        count = len(bounds) if self._rng.random() < 0.5 else len(bounds) - 1
        known = {self._graph.ids[each.target]: each.level for each in bounds[:count]}
        ratio, best, prunes = bounds[count - 1].paper, score_text(pruned.best), count == len(bounds)
        verdict = f"The bound is {score_text(ratio.value)}, which is {'' if prunes else 'not '}above {best}."
        layers = (self._deleted(), levels_of(known), marked(known, halo="lit"))
        scored = self._all(events.CommunityScored, self._before(pruned))
        rival = next(each.levels for each in scored if each.score.value == pruned.best)
        to_beat = dict(zip(self._ids(rival), rival.values(), strict=True))
        picture = self._deck.picture(*layers, levels_of(to_beat), marked(to_beat, halo="good"), dim=True)
        rule = f"Prune only if the bound, {score_text(ratio.value)}, is above the green community's score."
        slip = {"text": rule, "picture": picture}
        given_up = marked(self._ids(pruned.members if prunes else ()), state="pruned", halo="bad")
        self._deck.add(
            f"The best Gini so far is {best}. The lit community has at most {started.room} members. With its unknown"
            f" levels filled in, its lower bound is {ratio.spread} / ({ratio.size} × {ratio.total}).",
            self._deck.picture(*layers),
            sums=padded_sums(list(known.values()), started.room),
            question=choice(
                "What do you do?",
                ("Prune it", "Count on"),
                "Prune it" if prunes else "Count on",
                slips={0: slip, 1: slip},
                explanation=verdict,
                picture=self._deck.picture(*layers, given_up),
            ),
        )
