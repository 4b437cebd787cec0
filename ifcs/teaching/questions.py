"""What a stop can ask. Each answer is read from an event of the run, and never written in the lesson."""

from collections.abc import Iterable, Iterator
from random import Random
from typing import Literal, NamedTuple

from ifcs import events
from ifcs.player.walkthrough import Recording
from ifcs.wording import score_text

Ask = Literal["deleted", "dropped", "stays", "checked", "messages", "seed", "prune", "level"]

MOST_CHOICES = 4
PRUNED, NOT_PRUNED = "The community is pruned", "Counting goes on"


class Kind(NamedTuple):
    title: str  # as a teacher chooses it
    answered_by: tuple[type[events.Event], ...]


KINDS: dict[Ask, Kind] = {
    "deleted": Kind("Who is deleted next?", (events.TargetDeleted,)),
    "dropped": Kind("Which candidate is dropped next?", (events.CandidateDropped,)),
    "stays": Kind("Does the next one stay?", (events.TargetPassed, events.InstanceExists, events.TargetDeleted)),
    "checked": Kind("How many does the next round check?", (events.RoundStarted,)),
    "messages": Kind("Who gets the next message?", (events.MessagesSent,)),
    "seed": Kind("Where does the next community start?", (events.CommunityStarted,)),
    "prune": Kind("Prune or not?", (events.BoundComputed,)),
    "level": Kind("The level of", (events.LevelCounted,)),
}


class Posed(NamedTuple):
    """A question in the product's own words, any of which a lesson may replace."""

    prompt: str
    right: str
    choices: list[str]
    hint: str
    explanation: str
    step: int  # at which the answer shows


class Examiner:
    def __init__(self, recording: Recording) -> None:
        self._events, self._trace, self._graph = recording.events, recording.trace, recording.result.graph
        self._motif = recording.result.motif
        self._drawn = [node["id"] for node in self._trace["scene"]["nodes"]]

    def stops_for(self, ask: Ask) -> Iterator[tuple[range, int]]:
        """For each event that such a question can be about: the steps at which it can be asked, and its own."""
        before = 0
        for step in (at for at, event in enumerate(self._events) if isinstance(event, KINDS[ask].answered_by)):
            if self._can_be_asked(step):
                yield range(step, step + 1) if ask == "prune" else range(0 if ask == "level" else before, step), step
            before = step

    def _can_be_asked(self, step: int) -> bool:
        match self._events[step]:
            case events.BoundComputed():
                return not isinstance(self._events[step + 1], events.CommunityScored | events.CommunityTooSmall)
            case events.MessagesSent(_, receivers):
                return set(receivers) <= set(self._trace["steps"][step]["named"])
            case events.CommunityStarted(seed):
                return seed in self._drawn
        return True

    def posed(self, ask: Ask, stop: int, step: int) -> Posed:
        """The question at the step `stop` about the event at `step`, which must be of its kind."""
        name, event, target = self._graph.labels, self._events[step], self._motif.target
        rng, told = Random(step), self._trace["steps"][step]

        def among(prompt: str, right: str, wrong: Iterable[str], hint: str) -> Posed:
            others = list(dict.fromkeys(each for each in wrong if each != right))[: MOST_CHOICES - 1]
            choices = sorted([right, *others], key=lambda text: (len(text) if text[:1].isdigit() else 0, text))
            return Posed(prompt, right, choices, hint, told["text"], step)

        def a_number(prompt: str, right: int, near: Iterable[int], hint: str) -> Posed:
            wrong = sorted({each for each in near if each > 0} - {right})
            return among(prompt, f"{right:,}", (f"{each:,}" for each in rng.sample(wrong, len(wrong))), hint)

        match event:
            case events.TargetPassed(vertex) | events.InstanceExists(vertex) | events.TargetDeleted(vertex) if (
                ask == "stays"
            ):
                fates = [f"{name[vertex]} stays", f"{name[vertex]} is deleted"]
                prompt = f"{self._trace['stages'][told['stage']]['heading']}: what happens to {name[vertex]}?"
                hint = f"Compare what is around {name[vertex]} with what is around {target} in the motif."
                return Posed(prompt, fates[isinstance(event, events.TargetDeleted)], fates, hint, told["text"], step)
            case events.TargetDeleted(vertex):
                hint = f"Look for one that cannot stand as {target} in the motif."
                return among("Which of these is deleted next?", name[vertex], self._spared(vertex, stop, step), hint)
            case events.CandidateDropped(owner, role, vertex):
                prompt = f"Which of these is dropped next, from the region of {name[owner]}?"
                hint = f"Look at what {role} is joined to in the motif."
                return among(prompt, name[vertex], self._spared(vertex, stop, step), hint)
            case events.RoundStarted(number, due):
                near = (len(due) - 1, len(due) + 1, len(due) + 2, self._trace["stages"][0].get("left", 0))
                hint = "Who is left, and which of them does this algorithm check?"
                return a_number(f"How many does round {number} check?", len(due), near, hint)
            case events.MessagesSent(sender, receivers):
                right, spared = [name[vertex] for vertex in receivers], self._spared(sender, step, step)
                others = [each for each in spared if each not in right]
                sets = (right, right[:-1], [*right, *others[:1]], others[: len(right) + 1])
                texts = [", ".join(each) or "Nobody" for each in sets]
                hint = f"Whose region holds {name[sender]}?"
                return among(f"Who gets a message when {name[sender]} is deleted?", texts[0], texts[1:], hint)
            case events.CommunityStarted(seed):
                seeds = [f"It grows a community from {each}" for each in (name[seed], *self._spared(seed, step, step))]
                hint = "The smallest component goes first, and its first vertex that is not yet settled."
                return among("Which community does the search grow next?", seeds[0], seeds[1:], hint)
            case events.BoundComputed(best=best):
                prunes = isinstance(self._events[step + 1], events.CommunityPruned)
                why = "There is no score to beat yet."
                if best is not None:
                    why = f"The best score is {score_text(best)}. The bound is {'' if prunes else 'not '}above it."
                outcome, shown_at = (PRUNED, step + 1) if prunes else (NOT_PRUNED, step)
                hint = "Compare the bound with the best score so far."
                return Posed("What happens next?", outcome, [NOT_PRUNED, PRUNED], hint, why, shown_at)
            case events.LevelCounted(vertex, level, neighbours):
                gap = self._motif.symmetry * max(level // (5 * self._motif.symmetry), 1)
                near_level = (len(neighbours), level // 2, level - gap, level + gap, level + 2 * gap, 2 * level)
                hint = f"Count every way to lay the motif on the graph with {name[vertex]} as {target}."
                return a_number(f"What is the active level of {name[vertex]}?", level, near_level, hint)
        raise TypeError(f"No question about {event!r}")

    def _spared(self, vertex: int, stop: int, step: int) -> list[str]:
        """Wrong answers: drawn vertices that are still there after `step`, those most like `vertex` first."""
        graph, trace = self._graph, self._trace
        dropped = {each["vertex"] for each in trace["steps"][stop + 1 : step + 1] if each.get("dropped")}
        changes = ((other, at, state) for other, states in trace["states"].items() for at, state in states)
        deleted = {other for other, at, state in changes if state == "deleted" and at <= step}
        region = trace["steps"][step].get("region")
        near = set() if region is None else {each["vertex"] for each in trace["regions"][region]["candidates"]}
        others = [other for other in self._drawn if other not in {vertex, *dropped, *deleted}]
        Random(step).shuffle(others)
        alike = [other for other in others if graph.type_at(other) == graph.type_at(vertex)]
        return [graph.labels[other] for other in sorted(alike or others, key=lambda other: other not in near)]
