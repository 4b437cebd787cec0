"""One plain sentence for each event, with the real names and numbers."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from ifcs import events
from ifcs.analysis.community.reasons import shortfall
from ifcs.model.fairness import Ratio
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.text.printing import format_comparison, format_forbidden
from ifcs.player.beats import Beat, DroppedTogether, OtherWork, PrunedElsewhere, Reason, SearchEnded
from ifcs.player.excerpt import Excerpt
from ifcs.result import SearchResult
from ifcs.wording import counted, joined, score_text

MOST_NAMED = 5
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


class DrawnNames:
    """Only a drawn vertex is named, and each is noted so that the picture can label it."""

    def __init__(self, graph: Graph, excerpt: Excerpt) -> None:
        self.drawn = excerpt.drawn
        self._graph, self._followed = graph, set(excerpt.watched if excerpt.heading else ())
        self._used: dict[int, None] = {}

    def __getitem__(self, vertex: int) -> str:
        self._used[vertex] = None
        return self._graph.labels[vertex]

    def taken(self) -> list[int]:
        """Give the vertices that were named since the last call."""
        used, self._used = list(self._used), {}
        return used

    def are_all_named(self, vertices: Iterable[int]) -> bool:
        every = list(vertices)
        return len(every) <= MOST_NAMED and self.drawn.issuperset(every)

    def listed(self, vertices: Iterable[int]) -> str:
        """'A and B', 'A, B and 7 more', or '9 players not drawn'."""
        every = list(vertices)
        if self.are_all_named(every):
            return joined([self[vertex] for vertex in every])
        some = self._some(every, MOST_NAMED - 1)
        return joined([*some, f"{len(every) - len(some):,} more"]) if some else self._undrawn(every)

    def braces(self, vertices: Iterable[int]) -> str:
        """'{A, B}', '{A, B, C, … 9 in all}', or '{9 players not drawn}'."""
        every = list(vertices)
        if self.are_all_named(every):
            return "{" + ", ".join(self[vertex] for vertex in every) + "}"
        some = self._some(every, 3)
        return "{" + (", ".join([*some, f"… {len(every):,} in all"]) if some else self._undrawn(every)) + "}"

    def _some(self, vertices: list[int], most: int) -> list[str]:
        drawn = sorted((vertex for vertex in vertices if vertex in self.drawn), key=lambda at: at not in self._followed)
        return [self[vertex] for vertex in drawn[:most]]

    def _undrawn(self, vertices: list[int]) -> str:
        return f"{counted(len(vertices), self._graph.type_at(vertices[0]))} not drawn"


class Narrator:
    def __init__(self, result: SearchResult, excerpt: Excerpt) -> None:
        self.result, self.graph, self.motif = result, result.graph, result.motif
        self.name = DrawnNames(self.graph, excerpt)
        self.min_level = result.options.min_level
        self._followed = excerpt.watched if excerpt.heading else ()
        self._component_size = 0  # of the CM-graph component that is being searched

    def sentence(self, beat: Beat, stage: Stage) -> tuple[str, list[int]]:
        """Give what a step says, and the vertices that it names."""
        self.name.taken()
        match event := beat.event:
            case events.StageStarted():
                text = self._opening(event)
                if stage is Stage.TARGETS and self._followed:
                    text += f" We follow {self.name.listed(self._followed)}."
                if beat.aside:
                    text += f" {self._other_work(beat.aside, 'Here')}"
            case OtherWork():
                text = self._other_work(event, "Elsewhere in this stage,")
            case SearchEnded():
                text = self._answer()
            case Reason(target, text, deleted):
                return text, list(deleted or [target])
            case _:
                text = self._of_filter(event, stage) or self._of_verification(event) or self._of_community(event)
        return text, self.name.taken()

    def _answer(self) -> str:
        if not self.result.fairest:
            return " ".join(self.result.notes)
        fairest = [[*map(self.graph.index, community.levels)] for community in self.result.fairest]
        score = score_text(self.result.fairest[0].gini)
        drawn = [members for members in fairest if not self.name.drawn.isdisjoint(members)]
        if len(fairest) == 1:
            if drawn:
                return f"The fairest community is {self.name.braces(drawn[0])}, with Gini {score}."
            return f"The fairest community has {counted(len(fairest[0]), 'member')} and Gini {score}. It is not drawn."
        if own := [members for members in drawn if not set(self._followed).isdisjoint(members)]:
            shown = f"one is {self.name.braces(own[0])}"
        elif len(drawn) < len(fairest):
            shown = f"the largest has {counted(len(fairest[0]), 'member')}"
        elif len(fairest) <= 3:
            shown = joined([*map(self.name.braces, fairest)])
        else:
            shown = f"the largest is {self.name.braces(fairest[0])}"
        return f"{len(fairest):,} communities tie for fairest, with Gini {score}: {shown}."

    def _other_work(self, work: OtherWork, opening: str) -> str:
        drawn = f" ({len(work.vertices):,} of them drawn)" if work.vertices else ""
        parts = [
            (work.deleted, f"deletes {counted(work.deleted, self.motif.target_type)}{drawn}"),
            (work.counted, f"counts {counted(work.counted, 'level')}"),
            (work.scored, f"scores {counted(work.scored, 'community')}"),
            (work.pruned, f"prunes {work.pruned:,}" + ("" if work.scored else " of the communities")),
        ]
        return f"{opening} the search {joined([text for number, text in parts if number])}."

    def _region(self, event: events.RegionClosed) -> str:
        """Each role's candidates by name, or if that is too long, by number."""
        found = list(event.candidates.items())[1:]
        sets = ", ".join(f"{role} = {self.name.braces(vertices)}" for role, vertices in found)
        if len(sets) <= 110:
            return sets
        self.name.taken()
        (role, vertices), *others = found
        sizes = "".join(f", {len(each):,} of {name}" for name, each in others)
        return f"{counted(len(vertices), 'candidate')} of {role}{sizes}"

    def _opening(self, event: events.StageStarted) -> str:
        if event.stage is Stage.SIZE_FILTER and self.result.min_size == 1:
            return "The CM-graph is complete. With a minimum size of 1, the size filter has nothing to delete."
        if not event.candidates:
            return f"{event.stage.heading} has no candidate left to work on."
        enough = f"{self.min_level:,} real instances that use" if self.min_level > 1 else "one real instance that uses"
        return _STAGE_OPENINGS[event.stage].format(
            target=self.motif.target,
            type=self.motif.target_type,
            candidates=counted(event.candidates, "candidate"),
            order=", ".join(self.motif.order),
            min_size=self.result.min_size,
            enough=enough,
        )

    def _of_filter(self, event: events.Event, stage: Stage) -> str:
        name, order = self.name, self.motif.order
        match event:
            case events.TargetPassed(target):
                return f"{name[target]} passes: it has all the neighbours that {self.motif.target} needs."
            case events.TargetDeleted(target, reason):
                return f"{name[target]} is deleted: {self._why(target, reason)}."
            case events.RegionOpened(target) if stage is Stage.FORWARD:
                return f"The region of {name[target]} starts with {name[target]} as {self.motif.target}."
            case events.RegionOpened(target):
                return f"The region of {name[target]} is refined, from {order[-1]} back to {order[0]}."
            case events.CandidateKept(_, role, vertex, checked):
                verb = "becomes" if stage is Stage.FORWARD else "stays"
                beside = " and of ".join(checked)
                return f"{name[vertex]} {verb} a candidate of {role}: it is beside a candidate of {beside}."
            case events.CandidateDropped(_, role, vertex, reason):
                names_role = isinstance(reason, events.TooFewNeighbours | events.FailedCondition)
                dropped = "dropped" if names_role else f"dropped from {role}"
                return f"{name[vertex]} is {dropped}: {self._why(vertex, reason)}."
            case DroppedTogether(_, role, vertices):
                verb, since = ("is", "it was") if len(vertices) == 1 else ("are", "they were")
                return f"{name.listed(vertices)} {verb} dropped from {role}: {since} deleted from the graph."
            case events.RegionClosed(target, _, edges):
                sets = self._region(event)
                pairs = {frozenset((one, other)) for (_, one), (_, other) in edges}
                size = counted(len(pairs), "edge")
                return f"After the {stage} pass, the region of {name[target]} has {sets}, and {size}."
            case events.CandidateEdgesAdded(target, ()):
                return f"{name[target]} enters the CM-graph alone: its region holds no other {self.motif.target_type}."
            case events.CandidateEdgesAdded(target, neighbours):
                return f"The CM-graph gains candidate edges from {name[target]} to {name.listed(neighbours)}."
            case events.ComponentKept(vertices):
                return f"{name.braces(vertices)} stays: it has at least {self.result.min_size} candidates."
        return ""

    def _why(self, vertex: int, reason: events.DropReason | events.DeleteReason) -> str:
        match reason:
            case events.TooFewNeighbours() | events.FailedCondition():
                return shortfall(self.name[vertex], reason)
            case events.NoNeighbourIn(role):
                return f"it has no candidate of {role} beside it"
            case events.AlreadyDeleted():
                return "it was deleted from the graph"
            case events.NoCandidateFor(role):
                return f"its region has no candidate left for {role}"
            case events.ComponentTooSmall(size, min_size):
                vertices = counted(size, "vertex")
                return f"its CM-graph component has {vertices}, fewer than the minimum size of {min_size}"
            case events.NoInstance():
                rules = [*map(format_comparison, self.motif.comparisons), *map(format_forbidden, self.motif.forbidden)]
                meeting = f" that meets {joined(rules, most=3)}" if rules else ""
                return f"there is no instance around it{meeting} among the vertices that are left"
            case events.TooFewInstances(found, min_level):
                return f"it has {counted(found, 'instance')} among the vertices that are left, and needs {min_level:,}"

    def _mapping(self, instance: Mapping[str, int]) -> str:
        return ", ".join(f"{role} = {self.name[instance[role]]}" for role in self.motif.types)

    def _of_verification(self, event: events.Event) -> str:
        name = self.name
        match event:
            case events.RoundStarted(1, due):
                return f"Round 1 checks everyone: {counted(len(due), 'candidate')}."
            case events.RoundStarted(number, due) if self.result.algorithm in ("baseline", "fva"):
                return f"The last round deleted a vertex, so round {number} checks all {len(due):,} again."
            case events.RoundStarted(number, due):
                return f"Round {number} checks only those with a message: {name.listed(due)}."
            case events.InstanceExists(target, instance) if not name.drawn.issuperset(instance.values()):
                return f"{name[target]} stays, since it has enough instances. There is no room to draw one."
            case events.InstanceExists(target, instance):
                enough = f"at least {self.min_level:,} instances, such as" if self.min_level > 1 else "an instance:"
                return f"{name[target]} stays, since it has {enough} {self._mapping(instance)}."
            case events.MessagesSent(target, ()):
                return f"No region holds {name[target]}, so its deletion sends no message."
            case events.MessagesSent(target, receivers):
                return f"{name[target]} sends a message to {name.listed(receivers)}, whose regions held it."
            case events.InstanceCounted(target, instance, number):
                return f"Instance {number} around {name[target]}: {self._mapping(instance)}."
            case events.LevelCounted(target, level, neighbours, false):
                linked = f", with M-graph edges to {name.listed(neighbours)}" if neighbours else ""
                fallen = false and f"; no instance reaches {name.listed(false)}, so that candidate edge was false"
                return f"{name[target]} has active level {level:,}{linked}{fallen or ''}."
        return ""

    def _of_community(self, event: events.Event) -> str:
        name = self.name
        match event:
            case events.ComponentOpened(vertices):
                self._component_size = len(vertices)
                return f"The smallest CM-graph component left is {name.braces(vertices)}."
            case events.CommunityStarted(seed, room):
                start = f"A community grows from {name.listed([seed])}"
                if room < self._component_size:
                    return f"{start}, among the {room:,} of these {self._component_size:,} not yet scored or pruned."
                return f"{start}. It can have at most {counted(room, 'member')}."
            case events.NeighbourProbed(target, joins):
                verdict = "is real, so it joins" if joins else "is false, so it stays out"
                return f"The candidate edge from {name[target]} into the community {verdict}."
            case events.BoundComputed(target, level, paper, tight, best):
                bound = (paper if self.result.options.bound == "paper" else tight).value
                beat = "there is no best score to beat yet" if best is None else f"the best score is {score_text(best)}"
                member = name[target] if target in name.drawn else "one more member"
                return f"With {member} at level {level:,}, the Gini cannot end below {score_text(bound)}; {beat}."
            case events.CommunityPruned(members, uncounted, bound, best):
                few = name.listed(uncounted) if name.are_all_named(uncounted) else f"{len(uncounted):,} of them"
                spared = f", with {few} still uncounted" if uncounted else ""
                why = f"The bound {score_text(bound)} is above the best score, {score_text(best)}"
                return f"{why}: {name.braces(members)} is pruned{spared}."
            case PrunedElsewhere(vertices):
                return f"Away from what we follow, the search prunes {name.listed(vertices)}."
            case events.TiedToPruned(target, marked, members):
                why = f"An instance ties {name[target]} to the pruned {name[marked]}"
                return f"{why}, so the members known so far, {name.braces(members)}, are pruned too."
            case events.CommunityTooSmall(members, min_size):
                return f"{name.braces(members)} is a community, but has fewer than {min_size} members."
            case events.CommunityScored(levels, score, best):
                are_few = len(levels) <= 8 and name.drawn.issuperset(levels)
                shown = f" has levels {', '.join(f'{each:,}' for each in levels.values())} and" if are_few else " has"
                return f"{name.braces(levels)}{shown} Gini {score_text(score.value)}: {_standing(score.value, best)}."
        raise TypeError(f"No sentence for {event!r}")


def _standing(score: Fraction, best: Fraction | None) -> str:
    if best is None or score < best:
        return "the best so far"
    return "a tie with the best so far" if score == best else f"worse than the best so far, {score_text(best)}"
