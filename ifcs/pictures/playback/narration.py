"""One plain sentence for each event, with the real names and numbers."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ifcs import events
from ifcs.analysis.community.reasons import shortfall
from ifcs.model.fairness import Ratio
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.text.printing import format_comparison, format_forbidden
from ifcs.result import SearchResult
from ifcs.wording import counted, joined, score_text

_STAGE_OPENINGS = {
    Stage.TARGETS: "The target {target} has the type {type}, so the search starts with {candidates}.",
    Stage.NLF: "The NLF filter asks whether each of {candidates} has as many neighbours as {target} has in the motif.",
    Stage.FORWARD: "Forward exploration grows a candidate region around each of {candidates}, in the order {order}.",
    Stage.BACKWARD: "Backward refinement goes over each region again, checking the neighbours that come later.",
    Stage.SIZE_FILTER: "The size filter deletes CM-graph components below the minimum size of {min_size}.",
    Stage.VERIFY: "Each of {candidates} must now show {enough} no deleted vertex.",
    Stage.COUNT: "What is left, {candidates}, are the members. Their instances are now counted.",
    Stage.SCORE: "The M-graph is complete. Each of its components is a community, and gets a Gini score.",
}


def arithmetic(ratio: Ratio) -> str:
    """'40 / (5 × 50) = 4/25 = 0.16'."""
    score = score_text(ratio.value)
    return f"{ratio.spread:,} / ({ratio.size:,} × {ratio.total:,}) {'' if score.startswith('≈') else '= '}{score}"


class Narrator:
    def __init__(self, graph: Graph, result: SearchResult, bound: str) -> None:
        self.labels = graph.labels
        self.graph = graph
        self.result = result
        self.motif = result.motif
        self.bound = bound
        self.min_level = result.options.min_level

    def names(self, vertices: Iterable[int]) -> str:
        return joined([self.labels[vertex] for vertex in vertices], most=5)

    def braces(self, vertices: Iterable[int]) -> str:
        names = [self.labels[vertex] for vertex in vertices]
        return "{" + ", ".join(names if len(names) <= 5 else [*names[:3], f"… {len(names):,} in all"]) + "}"

    def sentence(self, event: events.Event, stage: Stage) -> str:
        if isinstance(event, events.StageStarted):
            return self._opening(event)
        return self._of_filter(event, stage) or self._of_verification(event) or self._of_community(event)

    def answer(self) -> str:
        result = self.result
        if not result.fairest:
            return " ".join(result.notes)
        sets = [self.braces(map(self.graph.index, community.levels)) for community in result.fairest[:3]]
        score = score_text(result.fairest[0].gini)
        if len(sets) == 1:
            return f"The fairest community is {sets[0]}, with Gini {score}."
        shown = joined(sets) if len(result.fairest) <= 3 else f"the largest is {sets[0]}"
        return f"{len(result.fairest):,} communities tie for fairest, with Gini {score}: {shown}."

    def _opening(self, event: events.StageStarted) -> str:
        if event.stage is Stage.SIZE_FILTER and self.result.min_size == 1:
            return "The CM-graph is complete. With a minimum size of 1, the size filter has nothing to delete."
        if not event.candidates:
            return f"{event.stage.heading} has no candidate left to work on."
        return _STAGE_OPENINGS[event.stage].format(
            target=self.motif.target,
            type=self.motif.target_type,
            candidates=counted(event.candidates, "candidate"),
            order=", ".join(self.motif.order),
            min_size=self.result.min_size,
            enough=f"{self.min_level:,} real instances that use"
            if self.min_level > 1
            else "one real instance that uses",
        )

    def _of_filter(self, event: events.Event, stage: Stage) -> str:
        name = self.labels
        match event:
            case events.TargetPassed(target):
                return f"{name[target]} passes: it has all the neighbours that {self.motif.target} needs."
            case events.TargetDeleted(target, reason):
                return f"{name[target]} is deleted: {self._why(target, reason)}."
            case events.RegionOpened(target) if stage is Stage.FORWARD:
                return f"The region of {name[target]} starts with {name[target]} as {self.motif.target}."
            case events.RegionOpened(target):
                return (
                    f"The region of {name[target]} is refined, from {self.motif.order[-1]} back to {self.motif.target}."
                )
            case events.CandidateKept(_, role, vertex, checked):
                verb = "becomes" if stage is Stage.FORWARD else "stays"
                beside = " and of ".join(checked)
                return f"{name[vertex]} {verb} a candidate of {role}: it is beside a candidate of {beside}."
            case events.CandidateDropped(
                _, role, vertex, events.TooFewNeighbours() | events.FailedCondition() as reason
            ):
                return f"{name[vertex]} is dropped: {self._why(vertex, reason)}."
            case events.CandidateDropped(_, role, vertex, reason):
                return f"{name[vertex]} is dropped from {role}: {self._why(vertex, reason)}."
            case events.RegionClosed(target, candidates, edges):
                sets = ", ".join(f"{role} = {self.braces(found)}" for role, found in list(candidates.items())[1:])
                if len(sets) > 110:
                    sets = counted(sum(map(len, candidates.values())) - 1, "candidate")
                pairs = {frozenset((one, other)) for (_, one), (_, other) in edges}
                size = counted(len(pairs), "edge")
                return f"After the {stage} pass, the region of {name[target]} has {sets}, and {size}."
            case events.CandidateEdgesAdded(target, ()):
                return f"{name[target]} enters the CM-graph alone: its region holds no other {self.motif.target_type}."
            case events.CandidateEdgesAdded(target, neighbours):
                return f"The CM-graph gains candidate edges from {name[target]} to {self.names(neighbours)}."
            case events.ComponentKept(vertices):
                return f"{self.braces(vertices)} stays: it has at least {self.result.min_size} candidates."
        return ""

    def _why(self, vertex: int, reason: events.DropReason | events.DeleteReason) -> str:
        match reason:
            case events.TooFewNeighbours() | events.FailedCondition():
                return shortfall(self.labels[vertex], reason)
            case events.NoNeighbourIn(role):
                return f"it has no candidate of {role} beside it"
            case events.AlreadyDeleted():
                return "it was deleted from the graph"
            case events.NoCandidateFor(role):
                return f"its region has no candidate left for {role}"
            case events.ComponentTooSmall(size, min_size):
                return (
                    f"its CM-graph component has {counted(size, 'vertex')}, fewer than the minimum size of {min_size}"
                )
            case events.NoInstance():
                rules = [*map(format_comparison, self.motif.comparisons), *map(format_forbidden, self.motif.forbidden)]
                meeting = f" that meets {joined(rules, most=3)}" if rules else ""
                return f"there is no instance around it{meeting} among the vertices that are left"
            case events.TooFewInstances(found, min_level):
                return f"it has {counted(found, 'instance')} among the vertices that are left, and needs {min_level:,}"

    def _mapping(self, instance: Mapping[str, int]) -> str:
        return ", ".join(f"{role} = {self.labels[instance[role]]}" for role in self.motif.types)

    def _of_verification(self, event: events.Event) -> str:
        name = self.labels
        match event:
            case events.RoundStarted(1, due):
                return f"Round 1 checks everyone: {counted(len(due), 'candidate')}."
            case events.RoundStarted(number, due) if self.result.algorithm in ("baseline", "fva"):
                return f"The last round deleted a vertex, so round {number} checks all {len(due):,} again."
            case events.RoundStarted(number, due):
                return f"Round {number} checks only those with a message: {self.names(due)}."
            case events.InstanceExists(target, instance):
                enough = f"at least {self.min_level:,} instances, such as" if self.min_level > 1 else "an instance:"
                return f"{name[target]} stays, since it has {enough} {self._mapping(instance)}."
            case events.MessagesSent(target, ()):
                return f"No region holds {name[target]}, so its deletion sends no message."
            case events.MessagesSent(target, receivers):
                return f"{name[target]} sends a message to {self.names(receivers)}, whose regions held it."
            case events.InstanceCounted(target, instance, number):
                return f"Instance {number} around {name[target]}: {self._mapping(instance)}."
            case events.LevelCounted(target, level, neighbours, false):
                linked = f", with M-graph edges to {self.names(neighbours)}" if neighbours else ""
                fallen = f"; no instance reaches {self.names(false)}, so that candidate edge was false" if false else ""
                return f"{name[target]} has active level {level:,}{linked}{fallen}."
        return ""

    def _of_community(self, event: events.Event) -> str:
        name = self.labels
        match event:
            case events.ComponentOpened(vertices):
                return f"The smallest CM-graph component left is {self.braces(vertices)}."
            case events.CommunityStarted(seed, room):
                return f"A community grows from {name[seed]}. It can have at most {counted(room, 'member')}."
            case events.NeighbourProbed(target, joins):
                verdict = "is real, so it joins" if joins else "is false, so it stays out"
                return f"The candidate edge from {name[target]} into the community {verdict}."
            case events.BoundComputed(target, level, paper, tight, best):
                bound = (paper if self.bound == "paper" else tight).value
                against = (
                    "there is no best score to beat yet" if best is None else f"the best score is {score_text(best)}"
                )
                return (
                    f"With {name[target]} at level {level:,}, the Gini cannot end below {score_text(bound)}; {against}."
                )
            case events.CommunityPruned(members, uncounted, bound, best):
                spared = f", with {self.names(uncounted)} still uncounted" if uncounted else ""
                why = f"The bound {score_text(bound)} is above the best score, {score_text(best)}"
                return f"{why}: {self.braces(members)} is pruned{spared}."
            case events.TiedToPruned(target, marked, members):
                why = f"An instance ties {name[target]} to the pruned {name[marked]}"
                return f"{why}, so {self.braces(members)} is pruned too."
            case events.CommunityTooSmall(members, min_size):
                return f"{self.braces(members)} is a community, but has fewer than {min_size} members."
            case events.CommunityScored(levels, score, best):
                shown = (
                    f" has levels {', '.join(f'{level:,}' for level in levels.values())} and"
                    if len(levels) <= 8
                    else " has"
                )
                return f"{self.braces(levels)}{shown} Gini {score_text(score.value)}: {_standing(score.value, best)}."
        raise TypeError(f"No sentence for {event!r}")


def _standing(score: Fraction, best: Fraction | None) -> str:
    if best is None or score < best:
        return "the best so far"
    return "a tie with the best so far" if score == best else f"worse than the best so far, {score_text(best)}"
