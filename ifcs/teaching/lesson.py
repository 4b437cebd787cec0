"""A lesson in the player: stops at what happens in a real run, with questions that the run answers."""

from typing import Annotated, Any, Self

from pydantic import Field, StringConstraints, model_validator

from ifcs.drawing.dataset import Dataset
from ifcs.drawing.layout import sketch_of
from ifcs.drawing.scene import Json
from ifcs.model.control import Control
from ifcs.model.errors import InputError, unknown_name
from ifcs.motif.motif import Motif, motif_for
from ifcs.motif.sketch import FARTHEST
from ifcs.options import Bound, SearchOptions
from ifcs.options.steps import StepOptions
from ifcs.options.table import SAVED_SCOPES
from ifcs.player.walkthrough import Recording, record_query
from ifcs.query import Query
from ifcs.teaching.moments import EVENT_NAMES, LessonPart, Moment, RunMoments
from ifcs.teaching.questions import KINDS, Ask, Examiner
from ifcs.teaching.slides import choice, lesson_data, padded_sums

MOST_STOPS = 200
LONGEST_TITLE, LONGEST_TEXT = 80, 2000

Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
Coordinate = Annotated[float, Field(ge=-FARTHEST, le=FARTHEST)]


class Question(LessonPart):
    """Whatever is left empty is worded by the product."""

    ask: Ask
    about: Moment | None = None  # by default, the first event of its kind after the stop
    prompt: Text = ""
    choices: tuple[Text, ...] = ()
    hint: Text = ""
    explanation: Text = ""


class PaddedLevels(LessonPart):
    """Known levels, shown with what stands in for the others in a bound."""

    levels: tuple[Annotated[int, Field(ge=1, le=10**15)], ...] = Field(min_length=1)
    size: int = Field(le=40)
    bound: Bound = "paper"

    @model_validator(mode="after")
    def _has_room(self) -> Self:
        if self.size < len(self.levels):
            raise ValueError("there are more levels than the size")
        return self


class Stop(LessonPart):
    at: Moment | None = None  # by default, the step before what its question is about
    text: Text = ""
    question: Question | None = None
    summary: tuple[Text, ...] = ()
    lists: tuple[PaddedLevels, ...] = ()
    hides_tight_bound: bool = False

    @model_validator(mode="after")
    def _has_a_place(self) -> Self:
        if not (self.at or (self.question and self.question.about)):
            raise ValueError("a stop needs 'at', or a question with 'about'")
        return self


class LessonMotif(LessonPart):
    text: str
    target: str | None = None
    positions: dict[str, tuple[Coordinate, Coordinate]] | None = None


class Lesson(LessonPart):
    """All of a lesson but its graph."""

    title: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=LONGEST_TITLE)]
    motif: LessonMotif
    options: dict[str, Any] = Field(default_factory=dict)  # of the search, and of stepping through a large graph
    is_scored: bool = True
    stops: tuple[Stop, ...] = Field(max_length=MOST_STOPS)

    @model_validator(mode="after")
    def _options_are_good(self) -> Self:
        known = [*SearchOptions.table(*SAVED_SCOPES), *StepOptions.table()]
        for name in self.options.keys() - known:
            raise unknown_name(f"There is no option '{name}'.", name, known)
        for options in (SearchOptions, StepOptions):
            options.from_saved(self.options)
        return self

    @staticmethod
    def asking(query: Query) -> dict[str, Any]:
        """The fields of a lesson on this query."""
        sketch, options = query.sketch, query.options.played()
        positions = {name: (round(x, 1), round(y, 1)) for name, (x, y) in sketch.positions.items()}
        steps = query.steps.changed() if query.steps.follow else {}
        motif = LessonMotif(text=sketch.text, target=sketch.target, positions=positions)
        return {"motif": motif, "options": options.changed() | steps}

    def query(self, dataset: Dataset) -> Query:
        motif = motif_for(dataset.graph, Motif.parse(self.motif.text, self.motif.target))
        sketch = sketch_of(motif.pattern, motif.target, self.motif.positions)
        options, steps = SearchOptions.from_saved(self.options), StepOptions.from_saved(self.options)
        return Query(sketch, options.played(), steps=steps)


class BrokenStop(InputError):
    def __init__(self, number: int, problem: str) -> None:
        super().__init__(f"Stop {number}: {problem}")
        self.number = number


def playable(lesson: Lesson, dataset: Dataset, control: Control | None = None) -> Json:
    """Run a lesson's search, and give the player's data."""
    query = lesson.query(dataset)
    if not (dataset.is_small or query.steps.follow):
        raise InputError("The graph is too large to draw whole, so the lesson's options must say what to follow.")
    recording = record_query(dataset, query, control or Control())
    stops = played_stops(lesson, recording)
    return {"trace": recording.trace, "lesson": lesson_data(lesson.title, stops, lesson.is_scored)}


def played_stops(lesson: Lesson, recording: Recording) -> list[Json]:
    """Find each stop and each answer in a run.

    Raises:
        InputError: There is no stop, or one speaks of something that does not happen.
    """
    if not lesson.stops:
        raise InputError("The lesson has no stops.")
    moments, examiner, stops = RunMoments(recording), Examiner(recording), []
    for number, stop in enumerate(lesson.stops, start=1):
        try:
            stops.append(_played(stop, moments, examiner))
        except InputError as error:
            raise BrokenStop(number, str(error)) from None
    # A level that a later stop asks for is kept back until then, unless the step's own sentence gives it.
    asked: list[int] = []
    for stop, entry in reversed(list(zip(lesson.stops, stops, strict=True))):
        shown = recording.trace["steps"][entry["step"]]
        entry["secrets"] = [each for each in asked if shown["line"] != "level" or each != shown["target"]]
        if stop.question and stop.question.ask == "level":
            asked.append(recording.trace["steps"][entry["question"]["step"]]["target"])
    return stops


def step_of_stop(stop: Stop, moments: RunMoments) -> int | None:
    if stop.at:
        return moments.step_of(stop.at)
    assert stop.question and stop.question.about
    step = moments.step_of(stop.question.about)
    return None if step is None else max(step - (stop.question.ask != "prune"), 0)


def _played(stop: Stop, moments: RunMoments, examiner: Examiner) -> Json:
    step, question = step_of_stop(stop, moments), stop.question
    if step is None:
        raise _absent(stop.at or (question and question.about))
    entry: Json = {"step": step, "text": stop.text, "summary": stop.summary or None}
    entry["withoutTight"] = stop.hides_tight_bound
    entry["sums"] = [row for each in stop.lists for row in padded_sums(each.levels, each.size, each.bound)]
    if question:
        posed = examiner.posed(question.ask, step, _step_of_answer(question, step, moments, examiner))
        choices = list(dict.fromkeys(question.choices or posed.choices))
        if posed.right not in choices:
            raise InputError(f"the run's answer is '{posed.right}', which is not among the choices. Add it.")
        told = {"hint": question.hint or posed.hint, "explanation": question.explanation or posed.explanation}
        entry["question"] = choice(question.prompt or posed.prompt, choices, posed.right, step=posed.step, **told)
    return entry


def _step_of_answer(question: Question, stop: int, moments: RunMoments, examiner: Examiner) -> int:
    if question.about is None:
        found = [step for stops, step in examiner.stops_for(question.ask) if stop in stops]
        if not found:
            raise InputError(f"this run has no answer to '{question.ask}' from here. Move the stop, or ask another.")
        return found[0]
    fitting = [EVENT_NAMES[kind] for kind in KINDS[question.ask].answered_by]
    if question.about.event not in fitting:
        names = " or ".join(f"'{name}'" for name in fitting)
        raise InputError(f"the question '{question.ask}' must be about {names}, not '{question.about.event}'.")
    step = moments.step_of(question.about)
    if step is None:
        raise _absent(question.about)
    if step < stop + (question.ask != "prune"):
        raise InputError(f"its question is about {question.about}, which has happened by then. Ask it earlier.")
    return step


def _absent(moment: object) -> InputError:
    return InputError(f"{moment} does not happen in this run. Change the stop, or the motif and options.")
