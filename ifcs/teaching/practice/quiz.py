"""What every exercise is built on: a real run of FVA-L on a small graph, and a deck of questions about its events."""

from collections.abc import Iterable, Sequence
from random import Random
from typing import TypeVar

from ifcs import events
from ifcs.drawing.scene import Json
from ifcs.model.graph import Graph
from ifcs.motif.sketch import Sketch
from ifcs.search import search
from ifcs.teaching.slides import Deck, Marks, choice, levels_of, marked, padded_sums
from ifcs.wording import joined, score_text

Event = TypeVar("Event", bound=events.Event)


class Dull(Exception):
    """Nothing happens in this graph that a question could ask about."""


class Quiz:
    def __init__(self, title: str, graph: Graph, sketch: Sketch, rng: Random) -> None:
        self._deck, self._graph, self._rng = Deck(title, graph, sketch), graph, rng
        self._events: list[events.Event] = []
        self._result = search(graph, sketch.motif(), algorithm="fva-l", observer=self._events.append)

    def _ended(self) -> Json:
        """Add the answer, and give the whole exercise."""
        fairest, *tied = self._result.fairest
        ties = f" It ties with {len(tied)} more." if tied else ""
        self._deck.add(
            f"The fairest community is {joined(fairest.members)}, with Gini {score_text(fairest.gini)}.{ties}",
            self._deck.picture(
                self._deleted(), levels_of(fairest.levels), marked(fairest.members, halo="good", state="fairest")
            ),
        )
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

    def _slip(self, text: str, vertex: str, lit: Iterable[str], *layers: Marks) -> Json:
        return {
            "text": text,
            "picture": self._deck.picture(*layers, marked([vertex], halo="bad"), lit=[vertex, *lit], dim=True),
        }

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
        slip = {
            "text": f"Prune only if the bound, {score_text(ratio.value)}, is above the green community's score.",
            "picture": picture,
        }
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
                picture=self._deck.picture(
                    *layers, marked(self._ids(pruned.members if prunes else ()), state="pruned", halo="bad")
                ),
            ),
        )
