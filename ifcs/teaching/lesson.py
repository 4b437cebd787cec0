"""The guided lessons. Each stop names an event of the real trace, and each answer is read from that event."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from ifcs import events
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.options import Algorithm, SearchOptions
from ifcs.pictures.dataset import sample_dataset
from ifcs.pictures.layout import preset_sketch
from ifcs.pictures.playback.excerpt import whole_graph
from ifcs.pictures.playback.walkthrough import Recording, record_walkthrough
from ifcs.pictures.scene import Json
from ifcs.search import search
from ifcs.teaching.slides import choice, padded_sums

# Gives the labels of some vertices, as in "v1, v4".
Names = Callable[[Any], str]


@dataclass(frozen=True)
class At:
    """The `nth` event that is one of `kinds`, with this target, vertex and stage where they are given."""

    kinds: Any
    target: str | None = None
    vertex: str | None = None
    stage: Stage | None = None
    nth: int = 0

    def step_in(self, walkthrough: Recording, graph: Graph) -> int:
        def fits(step: int, event: events.Event | None) -> bool:
            stage = walkthrough.trace["stages"][walkthrough.trace["steps"][step]["stage"]]["name"]
            wanted = {name: graph.index(label) for name in ("target", "vertex") if (label := getattr(self, name))}
            return (
                isinstance(event, self.kinds)
                and self.stage in (None, stage)
                and all(getattr(event, name) == vertex for name, vertex in wanted.items())
            )

        return [step for step, event in enumerate(walkthrough.events) if fits(step, event)][self.nth]


ANSWER = At(type(None))


@dataclass(frozen=True)
class Question:
    """`answer` reads the right choice from the event at `about`."""

    prompt: str
    choices: tuple[str, ...]
    about: At
    answer: Callable[[Any, Names], str]
    explanation: str
    hint: str


@dataclass(frozen=True)
class Stop:
    """Without `at`, the stop waits one step before its question's event."""

    text: str
    at: At | None = None
    question: Question | None = None
    secret: str | None = None  # a vertex whose level is kept back, since it will be asked for
    padded: tuple[tuple[tuple[int, ...], int, str], ...] = ()  # known levels, a size and a bound, shown as lists
    summary: tuple[str, ...] = ()


@dataclass(frozen=True)
class Lesson:
    title: str
    sample: str
    algorithm: Algorithm
    stops: tuple[Stop, ...]
    tight_from: int = 0  # the first stop that shows the tight bound


@cache
def playable(lesson: Lesson) -> Json:
    """The player's data. It comes from grandiso, so no lesson waits for the compiler."""
    dataset = sample_dataset(lesson.sample)
    graph, preset = dataset.graph, dataset.presets[0]
    everything = search(graph, preset.motif, algorithm="fva-m")
    excerpt = whole_graph(graph, preset.motif)
    walkthrough = record_walkthrough(
        dataset, preset_sketch(preset), SearchOptions(algorithm=lesson.algorithm), excerpt, everything
    )

    def names(vertices: Any) -> str:
        return ", ".join(graph.labels[vertex] for vertex in vertices)

    stops = []
    for at, stop in enumerate(lesson.stops):
        entry: Json = {"text": stop.text, "summary": stop.summary or None, "withoutTight": at < lesson.tight_from}
        entry |= {"secret": stop.secret and graph.index(stop.secret)}
        entry |= {"sums": [row for each in stop.padded for row in padded_sums(*each)]}
        if question := stop.question:
            step = question.about.step_in(walkthrough, graph)
            right = question.answer(walkthrough.events[step], names)
            told = {"hint": question.hint, "explanation": question.explanation, "step": step}
            entry |= {"step": step - 1, "question": choice(question.prompt, question.choices, right, **told)}
        if stop.at:
            entry["step"] = stop.at.step_in(walkthrough, graph)
        stops.append(entry)
    return {"trace": walkthrough.trace, "lesson": {"title": lesson.title, "stops": stops}}
