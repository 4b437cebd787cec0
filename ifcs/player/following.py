"""Keep a walkthrough about what is followed: fold each stage's other work into one step, and end with the reason."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ifcs import events
from ifcs.analysis.community.explanation import MOST_LINKS_TOLD, explain_within
from ifcs.model.control import Control
from ifcs.model.stats import Stage
from ifcs.player.beats import Beat, OtherWork, PrunedElsewhere, Reason, SearchEnded, Unseen, marks_of
from ifcs.player.excerpt import MOST_WATCHED, Excerpt
from ifcs.result import SearchResult

MOST_MESSAGES = 4

# By stage, how many events of each kind the whole run had.
Tallies = Mapping[Stage, Counter[type[events.Event]]]


def with_what_is_named(excerpt: Excerpt, recorded: Sequence[events.Event], reasons: Sequence[Reason]) -> Excerpt:
    """Widen an excerpt to the vertices that turned out to decide the outcome."""
    needed = [vertex for reason in reasons for vertex in reason.deleted] + _senders(recorded, excerpt.watched)
    wanted: list[Iterable[int]] = []
    for event in recorded:
        if isinstance(event, events.TiedToPruned):
            needed += [event.target, event.marked]
        elif isinstance(event, events.InstanceExists):
            wanted.append(event.instance.values())
    wanted += [_survivors(event, excerpt) for event in recorded if isinstance(event, events.RegionClosed)]
    return excerpt.with_room_for(needed, wanted)


def reasons_of(subject: int | None, everything: SearchResult, min_size: int, control: Control) -> list[Reason]:
    """A chain of deletions is told from its first cause on, so that the last step gives the outcome."""
    if subject is None:
        return []
    explanation = explain_within(everything.graph, everything, subject, min_size, control)
    outcome, *causes = explanation.sentences
    chain = [*map(everything.graph.index, explanation.chain)]
    links = min(len(chain) - 1, MOST_LINKS_TOLD)
    if links < 1:
        community = everything.community_of(explanation.vertex)
        level = community.levels[explanation.vertex] if community else None
        return [Reason(subject, " ".join(explanation.sentences), level=level)]
    texts = [f"{outcome} {causes[0]}", *causes[1:links]]
    steps = [Reason(subject, text, (chain[at], chain[at + 1])) for at, text in enumerate(texts)]
    return [Reason(subject, " ".join(causes[links:]), (chain[-1],)), *reversed(steps)]


def folded(
    recorded: Sequence[events.Event], tallies: Tallies, excerpt: Excerpt, everything: SearchResult
) -> Iterator[Beat]:
    """Give the steps up to the answer. `everything` holds the communities of every size."""
    graph, drawn, watched = everything.graph, excerpt.drawn, set(excerpt.watched)
    community = everything.community_of(graph.ids[excerpt.watched[0]])
    fellows = drawn.intersection(map(graph.index, community.levels if community else ()))
    counted = watched | fellows if community and community.size <= MOST_WATCHED else watched
    deleted = watched.union(_senders(recorded, excerpt.watched))

    def is_told(event: events.Event, after: events.Event) -> bool:
        match event:
            case Unseen():
                return False
            case events.TargetDeleted(target) | events.MessagesSent(target):
                return target in deleted
            case events.LevelCounted(target):
                return target in counted
            case events.BoundComputed(target):
                return target in counted or isinstance(after, events.CommunityPruned)
        return True

    def is_visible(event: events.Event) -> bool:
        match event:
            case events.CandidateKept(vertex=vertex) | events.CandidateDropped(vertex=vertex):
                return vertex in drawn
            case events.InstanceCounted(instance=instance):
                return drawn.issuperset(instance.values())
        return True

    # A later step gives these as the cause of a pruning, so they are named first when their own comes.
    causes = {event.marked for event in recorded if isinstance(event, events.TiedToPruned)}
    beats: list[Beat] = []
    untold: list[events.Event] = []
    gone: list[int] = []

    def tell(event: events.Event) -> None:
        beats.append(Beat(event, tuple(untold)))
        untold.clear()

    def tell_what_was_pruned() -> None:
        groups = (vertices for vertices, state in filter(None, map(marks_of, untold)) if state == "pruned")
        if pruned := [vertex for vertices in groups for vertex in vertices if vertex in drawn]:
            tell(PrunedElsewhere(tuple(sorted(pruned, key=lambda vertex: vertex not in causes))))

    for event, after in zip(recorded, [*recorded[1:], SearchEnded()], strict=True):
        if isinstance(event, events.StageStarted):
            beats, gone, stage = [], [], event.stage
            tell(event)
        elif isinstance(event, events.StageFinished):
            tell_what_was_pruned()
            if work := _other_work(beats, tallies[stage], gone):
                tell(work)
            if work and len(beats) == 2:
                beats = [Beat(beats[0].event, beats[0].untold + beats[1].untold, work)]
            yield from (*beats, Beat(event))
        elif isinstance(event, events.LevelCounted) and event.target not in fellows:
            continue  # a stranger's edges would look like part of this community
        elif not is_told(event, after):
            untold.append(event)
            gone += [event.target] if isinstance(event, events.TargetDeleted) and event.target in drawn else []
        elif is_visible(event):
            tell_what_was_pruned()
            tell(event)
    yield Beat(SearchEnded(), tuple(untold))


def _other_work(beats: Sequence[Beat], tally: Counter[type[events.Event]], gone: Sequence[int]) -> OtherWork | None:
    left = tally - Counter(type(beat.event) for beat in beats)
    kinds = (events.TargetDeleted, events.LevelCounted, events.CommunityScored, events.CommunityPruned)
    return OtherWork(tuple(gone), *(left[kind] for kind in kinds)) if any(left[kind] for kind in kinds) else None


def _senders(recorded: Iterable[events.Event], watched: Iterable[int]) -> list[int]:
    """The first few deleted vertices whose message made a watched one check again."""
    checked, senders, followed = set[int](), [], set(watched)
    for event in recorded:
        if isinstance(event, events.InstanceExists):
            checked.add(event.target)
        elif isinstance(event, events.MessagesSent) and not checked.isdisjoint(event.receivers):
            checked.difference_update(event.receivers)
            senders += [] if event.target in followed else [event.target]
    return senders[:MOST_MESSAGES]


def _survivors(region: events.RegionClosed, excerpt: Excerpt) -> list[int]:
    """One candidate of each role, drawn already if possible, and else beside those chosen before it."""
    drawn, chosen = excerpt.drawn, list[int]()
    for role, found in region.candidates.items():
        beside = (vertex for (_, one), (other, vertex) in region.edges if other == role and one in chosen)
        chosen.append(next((vertex for vertex in found if vertex in drawn), next(beside, found[0])))
    return chosen
