"""Find motifs that give a large and fair community, for someone who does not know what to ask."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import takewhile
from math import ceil, inf
from threading import Event

from ifcs import engine
from ifcs.analysis.chance.envelope import SIGNIFICANT
from ifcs.analysis.duplicates import duplicate_notes
from ifcs.analysis.motifs.candidates import Candidates
from ifcs.analysis.motifs.question import shape_in_words
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError, SearchTimeout, SearchTooLarge, require_count, unknown_name
from ifcs.model.fairness import KnownLevels, gini_limit
from ifcs.model.graph import Graph
from ifcs.motif.motif import FEWEST_VERTICES, MOST_VERTICES, Motif
from ifcs.options import SearchOptions, TeamQuestion
from ifcs.wording import counted

SMALLEST_FINDING = 10
SHARE_FOR_ONE_MOTIF = 0.1  # of the time limit
SHARE_FOR_SHUFFLES = 0.2  # of the time limit, which is set aside once there is a finding
FIRST_SHUFFLES = 19


@dataclass(frozen=True)
class Finding:
    """A motif, and its largest whole community within the limit on the Gini.

    Attributes:
        motif, community: As `search` takes the one and gives the other.
        explained_by: The id of a vertex that is in every instance of the community, if there is one.
        question: The motif in a few words.
        notes: Warnings of vertices in its instances that seem to be in the graph twice.
        shuffles, shuffles_as_good: How many shuffled graphs were searched, and how many of them gave a community as
            large within the limit.
        stands_out: Whether it is more than chance at the 5% level, allowing for the number of motifs tried. It is
            None if that was not asked, or could not be settled in the time.
    """

    motif: Motif
    community: Community
    explained_by: str | None
    question: str
    notes: tuple[str, ...] = ()
    shuffles: int = 0
    shuffles_as_good: int = 0
    stands_out: bool | None = None


class Findings(list[Finding]):
    """A list of findings: the larger first, and those that one vertex explains last.

    Attributes:
        tried: How many motifs were searched.
        skipped: How many more were given up as too slow.
        is_complete: Whether every motif that could give a finding was searched.
        notes: The same in words.
    """

    tried = 0
    skipped = 0
    is_complete = False

    @property
    def notes(self) -> tuple[str, ...]:
        """How far the search got."""
        slow = f"; {self.skipped:,} more took too long" if self.skipped else ""
        rest = "all that could give a finding" if self.is_complete else "simplest first, in the time allowed"
        return (f"Tried {counted(self.tried, 'motif')}, {rest}{slow}.",)


@dataclass(frozen=True)
class Trial:
    motif: Motif
    max_gini: Fraction
    min_size: int
    seconds: float | None


@dataclass(frozen=True)
class Outcome:
    motif: Motif
    members: int | None = None  # None if it was given up
    finding: Finding | None = None


Runner = Callable[[Iterable[Trial]], Generator[Outcome, None, None]]


def discover(
    graph: Graph,
    vertex_type: str,
    *,
    max_vertices: int = 5,
    max_gini: float | Fraction = TeamQuestion.max_gini,
    min_size: int = SMALLEST_FINDING,
    top: int = 10,
    time_limit: float | None = 30,
    against_chance: bool = True,
    cancel: Event | None = None,
    on_progress: Callable[[Findings], None] | None = None,
    runner: Runner | None = None,
) -> Findings:
    """Try the motifs that the schema allows, simplest first, for those with a large and fair community.

    Args:
        graph: Its schema says which edges a motif may have.
        vertex_type: Of the members. Each motif has at least two vertices of it.
        max_vertices: Of a motif.
        max_gini, min_size: What a whole community must meet.
        top: The most findings to give. Motifs that give the same members count once, as the simplest.
        time_limit: After this many seconds it gives what it has. One motif may take a tenth of them.
        against_chance: Test the findings against shuffled graphs, within the same time limit.
        cancel: Setting it stops the search.
        on_progress: Called with the findings so far, after each motif and each batch of shuffles.
        runner: Runs the motifs elsewhere, as `ifcs discover --workers` does.

    Returns:
        A list of `Finding`, which also has `tried` and `notes`.

    Raises:
        InputError: An option is bad, or the graph has no such type.
        SearchCancelled: `cancel` was set.

    Example:
        >>> import ifcs
        >>> [best] = ifcs.discover(ifcs.load("southern-women"), "woman", max_vertices=3)
        >>> best.question, best.community.size
        ('Women A where A and B share an event', 18)
    """
    if vertex_type not in graph.types:
        raise unknown_name(f"The graph has no type '{vertex_type}'.", str(vertex_type), graph.types)
    require_count("most vertices of a motif", max_vertices, least=FEWEST_VERTICES)
    if max_vertices > MOST_VERTICES:
        raise InputError(f"A motif has at most {MOST_VERTICES} vertices, not {max_vertices}.")
    require_count("number of findings", top)
    SearchOptions(min_size=min_size, time_limit=time_limit)  # which checks them
    limit = gini_limit(max_gini)
    engine.prepare_searches(Control(cancel=cancel))
    deadline = time.monotonic() + (inf if time_limit is None else time_limit)
    candidates, order = Candidates(graph, vertex_type, max_vertices, Control(time_limit, cancel)), dict[Motif, int]()
    best: dict[frozenset[str], Finding] = {}
    found, is_through = Findings(), Event()

    def trials() -> Iterable[Trial]:
        # In a large schema, the time or the memory may run out between one candidate and the next.
        with suppress(SearchTimeout, SearchTooLarge):
            for motif in candidates:
                set_aside = SHARE_FOR_SHUFFLES * time_limit if time_limit and against_chance and found else 0
                if (left := deadline - set_aside - time.monotonic()) <= 0:
                    return
                order[motif] = len(order)
                yield Trial(motif, limit, min_size, time_limit and min(time_limit * SHARE_FOR_ONE_MOTIF, left))
            is_through.set()

    def standing(each: Finding) -> tuple[bool, int, int]:
        return bool(each.explained_by), -each.community.size, order[each.motif]

    with closing(runner(trials()) if runner else (run_trial(graph, trial, cancel) for trial in trials())) as outcomes:
        for outcome in outcomes:
            found.tried += outcome.members is not None
            found.skipped += outcome.members is None
            if outcome.members is not None and outcome.members < min_size:
                candidates.give_up(outcome.motif)  # a motif that contains it has no more members
            if finding := outcome.finding:
                members = frozenset(finding.community.levels)
                best[members] = min(best.get(members, finding), finding, key=lambda each: order[each.motif])
                found[:] = sorted(best.values(), key=standing)[:top]
            if on_progress is not None:
                on_progress(copy(found))
    found.is_complete = is_through.is_set() and not found.skipped
    needed = [_shuffles_needed(order[each.motif], len(order)) for each in found]
    for _ in _test_each(graph, found, needed, limit, deadline, cancel) if against_chance else ():
        if on_progress is not None:
            on_progress(copy(found))
    return found


def _shuffles_needed(place: int, tried: int) -> int:
    """So many shuffles must all do worse for the motif at this place, from 0, to stand out among those tried.

    By Bonferroni's rule the motifs share the 5% of false alarms. Half is shared equally, and half in proportion to
    1, 1/2, 1/3 and so on, so that the simplest motifs can be settled quickly however many follow them.
    """
    share = (1 / tried + 1 / (place + 1) / sum(1 / rank for rank in range(1, tried + 1))) / 2
    return ceil(1 / (SIGNIFICANT * share)) - 1


def _test_each(
    graph: Graph, found: Findings, needed: list[int], limit: Fraction, deadline: float, cancel: Event | None
) -> Iterator[None]:
    """Test the findings in place, and yield after each batch of shuffles.

    A finding is its motif's largest community within the limit, so that size is the statistic. One shuffle that is as
    good settles it, and usually comes early. So each gets a first look, and the quickest of those left go on.
    """
    pace = dict.fromkeys(range(len(found)), 0.0)  # in seconds a shuffle
    for wanted in ([FIRST_SHUFFLES] * len(found), needed):
        for at in sorted(pace, key=lambda at: pace[at] * wanted[at]):
            with suppress(SearchTimeout, SearchTooLarge):
                while (finding := found[at]).stands_out is None and (done := finding.shuffles) < wanted[at]:
                    if pace[at] * (wanted[at] - done) >= (left := deadline - time.monotonic()):
                        break
                    # A first look takes only its share of the time, so that one slow motif cannot starve the rest.
                    pace[at], control = inf, Control(left if done else left / (len(found) - at), cancel)
                    trials = engine.Trials(graph, finding.motif, 1, 0, control)
                    started, total = time.monotonic(), min(max(2 * done, FIRST_SHUFFLES), wanted[at])
                    as_good = sum(
                        any(size >= finding.community.size and gini <= limit for size, gini in each.points)
                        for each in trials.shuffled(range(done, total))
                    )
                    pace[at] = (time.monotonic() - started) / (total - done)
                    verdict = not as_good if as_good or total == needed[at] else None
                    found[at] = replace(finding, shuffles=total, shuffles_as_good=as_good, stands_out=verdict)
                    yield


def run_trial(graph: Graph, trial: Trial, cancel: Event | None = None) -> Outcome:
    engine.prepare_searches(Control(cancel=cancel))
    try:
        members = engine.find_members(graph, trial.motif, 1, Control(trial.seconds, cancel))
        communities = members.communities(trial.min_size)
        scored = ((places, KnownLevels(members.levels[places].tolist()).gini().value) for places in communities)
        fair = ((places, gini) for places, gini in scored if gini <= trial.max_gini)
        if (first := next(fair, None)) is None:
            return Outcome(trial.motif, len(members))
        as_large = [first, *takewhile(lambda entry: len(entry[0]) == len(first[0]), fair)]
        places, gini = min(as_large, key=lambda entry: entry[1])
        through = members.whole(places).instances_through()
    except (SearchTimeout, SearchTooLarge):
        return Outcome(trial.motif)
    vertices, levels = members.vertices[places].tolist(), members.levels[places].tolist()
    community, total = Community(dict(zip(graph.id_array[vertices].tolist(), levels, strict=True)), gini), sum(levels)
    explained_by = next((graph.ids[vertex] for vertex, count in through.items() if count == total), None)
    notes = tuple(duplicate_notes(graph, [*through, *vertices]))
    finding = Finding(trial.motif, community, explained_by, shape_in_words(trial.motif), notes)
    return Outcome(trial.motif, len(members), finding)
