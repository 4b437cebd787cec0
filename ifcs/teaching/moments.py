"""A place in a run, named by what happens there, so that it outlasts a change in the number of steps before it."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from ifcs import events
from ifcs.model.errors import unknown_name
from ifcs.player import beats
from ifcs.player.walkthrough import Recording

EVENT_NAMES = {kind: telling.name for kind, telling in beats.TELLINGS.items()}


def _known(name: str) -> str:
    if name not in EVENT_NAMES.values():
        raise unknown_name(f"There is no event '{name}'.", name, list(EVENT_NAMES.values()))
    return name


class LessonPart(BaseModel):
    """A part of a lesson. A misspelt field is an error, since it would otherwise be lost in silence."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)


class Moment(LessonPart):
    """The `nth` event that fits every field that is given. Vertices go by their ids."""

    event: Annotated[str, AfterValidator(_known)]
    of: str | None = None  # the target, the seed, or any member
    candidate: str | None = None
    role: str | None = None
    stage: str | None = None
    instance: dict[str, str] | None = None
    nth: int = Field(default=1, ge=1)

    def __str__(self) -> str:
        details = self.model_dump(exclude_defaults=True, exclude={"event"})
        return " ".join([f"'{self.event}'", *(f"{name} {value}" for name, value in details.items())])


class RunMoments:
    """The moment of each step of one run, and the step of a moment."""

    def __init__(self, recording: Recording) -> None:
        ids, trace = recording.result.graph.ids, recording.trace
        self._stages = [trace["stages"][step["stage"]]["name"] for step in trace["steps"]]
        self._subjects = [[ids[vertex] for vertex in _subjects(event)] for event in recording.events]
        self.of_steps: list[Moment] = []
        seen = Counter[str]()
        for event, stage, subjects in zip(recording.events, self._stages, self._subjects, strict=True):
            telling, vertex = beats.TELLINGS[type(event)], getattr(event, "vertex", None)
            instance = event.instance if isinstance(event, events.InstanceCounted) else {}
            moment = Moment(
                event=telling.name,
                of=next(iter(subjects), None),
                candidate=None if vertex is None else ids[vertex],
                role=getattr(event, "role", None),
                stage=str(stage) if "{stage}" in telling.line else None,
                instance={role: ids[instance[role]] for role in sorted(instance)} or None,
            )
            seen[key := moment.model_dump_json()] += 1
            self.of_steps.append(moment.model_copy(update={"nth": seen[key]}))

    def step_of(self, wanted: Moment) -> int | None:
        fitting = [
            step
            for step, moment in enumerate(self.of_steps)
            if moment.event == wanted.event
            and (wanted.of is None or wanted.of in self._subjects[step])
            and wanted.stage in (None, self._stages[step])
            and wanted.candidate in (None, moment.candidate)
            and wanted.role in (None, moment.role)
            and wanted.instance in (None, moment.instance)
        ]
        return fitting[wanted.nth - 1] if wanted.nth <= len(fitting) else None


def _subjects(event: events.Event) -> Sequence[int]:
    if isinstance(event, beats.PrunedElsewhere):
        return ()  # saved lessons count these by `nth` alone
    return beats.members_of(event) or ([event.target] if hasattr(event, "target") else [])
