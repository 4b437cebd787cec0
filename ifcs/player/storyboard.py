"""Events become steps, and facts stamped with the step that makes them true.

The browser can then paint any step from the facts alone, so going back is the same as going forward.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, cast

from ifcs import events
from ifcs.model.control import Control
from ifcs.model.stats import Stage
from ifcs.paper.neighbourhood import neighbours_by_role
from ifcs.player.beats import TELLINGS, Beat, DroppedTogether, OtherWork, Reason, SearchEnded, marks_of, members_of
from ifcs.player.excerpt import Excerpt
from ifcs.player.narration import Narrator
from ifcs.player.pseudocode import line_of
from ifcs.player.scoreboard import Scoreboard
from ifcs.player.trace import Focus, RegionEntry, RegionPass, StageSpan, State, Step, TracedLink


class Storyboard:
    def __init__(self, narrator: Narrator, scoreboard: Scoreboard, excerpt: Excerpt, control: Control) -> None:
        self.steps: list[Step] = []
        self.events: list[events.Event] = []  # of each step
        self.stages: list[StageSpan] = []
        self.regions: list[RegionPass] = []
        self.states: dict[int, list[tuple[int, State]]] = {}
        self.levels: dict[int, tuple[int, str]] = {}
        self.links: dict[tuple[int, int], TracedLink] = {}
        self._narrator, self._scoreboard, self._control = narrator, scoreboard, control
        self._graph, self._motif = narrator.graph, narrator.motif
        self._drawn, self._watched = excerpt.drawn, frozenset(excerpt.watched)
        self._beside = neighbours_by_role(self._graph, self._motif, control)
        self._stage = Stage.TARGETS
        self._region_of: dict[int, int] = {}
        self._candidates: dict[tuple[str, int], RegionEntry] = {}  # of the open region

    def tell(self, beats: Iterable[Beat]) -> None:
        for beat in beats:
            self._control.checkpoint()
            event = beat.event
            if isinstance(event, events.StageFinished):
                self.stages[-1]["left"] = event.candidates
                continue
            if isinstance(event, events.StageStarted):
                self._stage = event.stage
                self.stages.append({"name": event.stage, "heading": event.stage.heading, "first": self._now})
            elif isinstance(event, SearchEnded):
                self.stages.append({"name": "answer", "heading": "Answer", "first": self._now})
            for untold in beat.untold:
                self._note_untold(untold)
            self._note(event)
            focus = self._of_region(event) | self._of_targets(event) | self._of_groups(beat.aside or event)
            if (target := getattr(event, "target", -1)) in self._drawn:
                focus["target"] = target
                if target in self._region_of and not isinstance(event, Reason):
                    focus["region"] = self._region_of[target]
            self._add(beat, focus)

    @property
    def _now(self) -> int:
        return len(self.steps)

    def _add(self, beat: Beat, focus: Focus) -> None:
        text, named = self._narrator.sentence(beat, self._stage)
        told = {"line": line_of(beat.event, self._stage), "text": text, "named": named}
        pace = {"stage": len(self.stages) - 1, "coarse": not TELLINGS[type(beat.event)].is_fine}
        self.steps.append(cast(Step, told | pace | focus))
        self.events.append(beat.event)

    def _note_untold(self, event: events.Event) -> None:
        """A level is shown only once a sentence gives it. A number that none explains is taken for a neighbour's."""
        self._note(event)
        if isinstance(event, events.LevelCounted) and event.target in self._drawn:
            self._stamp_links(event.target, self._watched.intersection(event.neighbours), "real")

    def _note(self, event: events.Event) -> None:
        self._scoreboard.note(event, self._now)
        if marks := marks_of(event):
            self._set_state(*marks)

    def _seen(self, vertices: Iterable[int]) -> list[int]:
        return [vertex for vertex in vertices if vertex in self._drawn]

    def _set_state(self, vertices: Iterable[int], state: State) -> None:
        for vertex in self._seen(vertices):
            history = self.states.setdefault(vertex, [])
            if not history or history[-1][1] != state:
                history.append((self._now, state))

    def _stamp_links(self, source: int, targets: Iterable[int], fact: Literal["candidate", "real", "refuted"]) -> None:
        for target in self._seen(targets):
            link = self.links.setdefault((source, target), {"from": source, "to": target})
            link.setdefault(fact, self._now)
            if fact == "refuted":
                link.setdefault("candidate", self._now)

    def _of_region(self, event: events.Event) -> Focus:
        match event:
            case events.RegionOpened(target):
                before = self.regions[self._region_of[target]]["candidates"] if target in self._region_of else []
                kept = [(entry["role"], entry["vertex"]) for entry in before if "dropped" not in entry]
                self._candidates = {}
                self._region_of[target] = len(self.regions)
                self.regions.append({"target": target, "pass": self._stage, "opened": self._now, "candidates": []})
                for role, vertex in kept or [(self._motif.target, target)]:
                    self._candidate(role, vertex)
            case events.CandidateKept(_, role, vertex):
                self._candidate(role, vertex)
                return {"vertex": vertex, "role": role}
            case events.CandidateDropped(_, role, vertex):
                self._candidate(role, vertex)["dropped"] = self._now
                return {"vertex": vertex, "role": role, "dropped": True}
            case DroppedTogether(_, role, vertices):
                for vertex in self._seen(vertices):
                    self._candidate(role, vertex)["dropped"] = self._now
                return {"role": role}
            case events.RegionClosed(_, candidates):
                self._close_region(candidates)
            case events.TargetDeleted(target):
                if self.regions and self.regions[-1]["target"] == target and "edges" not in self.regions[-1]:
                    self.regions[-1]["edges"] = self._region_edges()
        return {}

    def _close_region(self, candidates: Mapping[str, Sequence[int]]) -> None:
        """A vertex that came into the picture late had no steps of its own, so its place is settled here."""
        left = [(role, vertex) for role, vertices in candidates.items() for vertex in self._seen(vertices)]
        for role, vertex in left:
            self._candidate(role, vertex)
        for candidate in self._candidates.keys() - left:
            self._candidates[candidate].setdefault("dropped", self._now)
        sizes = {role: len(vertices) for role, vertices in candidates.items()}
        self.regions[-1].update({"edges": self._region_edges(), "closed": self._now, "sizes": sizes})

    def _candidate(self, role: str, vertex: int) -> RegionEntry:
        if (role, vertex) not in self._candidates:
            self._candidates[role, vertex] = {"role": role, "vertex": vertex, "met": self._now}
            self.regions[-1]["candidates"].append(self._candidates[role, vertex])
        return self._candidates[role, vertex]

    def _region_edges(self) -> list[tuple[int, int]]:
        """Pairs of places in the region's candidates, the dropped ones included, that the graph joins."""
        place = {candidate: at for at, candidate in enumerate(self._candidates)}
        return [
            (at, place[other, neighbour])
            for (role, vertex), at in place.items()
            for other, neighbours in self._beside[role].items()
            for neighbour in sorted(neighbours[vertex] & self._drawn)
            if place.get((other, neighbour), -1) > at
        ]

    def _of_targets(self, event: events.Event) -> Focus:
        match event:
            case events.CandidateEdgesAdded(target, neighbours):
                self._stamp_links(target, neighbours, "candidate")
            case events.RoundStarted(due=due):
                return self._group(due)
            case events.InstanceExists(_, instance):
                return {"instance": list(instance.items())} if self._drawn.issuperset(instance.values()) else {}
            case events.MessagesSent(target, receivers):
                for receiver in self._seen(receivers):
                    self._stamp_links(receiver, [target], "candidate")
                return {"messages": [(target, receiver) for receiver in self._seen(receivers)]}
            case events.InstanceCounted(target, instance, number):
                self._stamp_links(target, (instance[role] for role in self._motif.peers), "real")
                return {"instance": list(instance.items()), "tally": str(number)}
            case events.LevelCounted(target, level, neighbours, false):
                self.levels[target] = (self._now, f"{level:,}")
                self._stamp_links(target, neighbours, "real")
                self._stamp_links(target, false, "refuted")
            case events.BoundComputed(target, level) | Reason(target, level=int(level)) if target in self._drawn:
                self.levels.setdefault(target, (self._now, f"{level:,}"))
        return {}

    def _of_groups(self, event: events.Event) -> Focus:
        match event:
            case OtherWork(vertices) if vertices:
                return {"group": list(vertices), "groupSize": event.deleted}
            case events.TiedToPruned(target, marked, members):
                return self._group(members) | {"tie": (target, marked)}
            case SearchEnded():
                fairest = [self._graph.index(each) for won in self._narrator.result.fairest for each in won.levels]
                self._set_state(fairest, "fairest")
                return self._group(fairest)
        return self._group(group) if (group := members_of(event)) else {}

    def _group(self, members: Sequence[int]) -> Focus:
        return {"group": self._seen(members), "groupSize": len(members)}
