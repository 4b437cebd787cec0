"""Who stays in a community when a few edges are missing."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from threading import Event

import numpy as np

from ifcs import engine
from ifcs.analysis.chance.envelope import checked_control, require_own
from ifcs.model.adjacency import IntArray
from ifcs.model.community import Community
from ifcs.model.control import Control, Progress
from ifcs.model.errors import InputError, require_count
from ifcs.model.stats import Stage
from ifcs.result import SearchResult

DROP, TRIALS = 0.05, 30


@dataclass(frozen=True)
class Stability:
    """What `stability` found. In each trial, the community's *match* is the one that holds most of its members.

    Attributes:
        community, drop, trials, seed: What was asked.
        kept: For each member's id, the share of the trials in which it is in the match.
        overlap: The mean Jaccard similarity of the community and its match, from 0 to 1.
    """

    community: Community = field(repr=False)
    drop: float
    trials: int
    seed: int
    kept: Mapping[str, float] = field(repr=False)
    overlap: float


def stability(
    result: SearchResult,
    community: Community,
    drop: float = DROP,
    trials: int = TRIALS,
    seed: int = 0,
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
) -> Stability:
    """Repeat a search with a few edges dropped, to see which members of a community stay together.

    Args:
        result: From `search`. Its minimum level holds in each trial, but a match may fall below its minimum size.
        community: One of the result's.
        drop: The probability that an edge which the motif can use is dropped. Those of one pair go together.
        trials: The number of searches.
        seed: The same seed drops the same edges.
        time_limit, progress, cancel: As for `search`.

    Returns:
        Its `Stability`.

    Raises:
        InputError: An option is bad, or the community is not one of the result's.
        SearchTimeout, SearchCancelled: There is no partial answer.

    Example:
        >>> import ifcs
        >>> result = ifcs.search(ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)")
        >>> ifcs.stability(result, result.fairest[0]).overlap > 0.9
        True
    """
    return stability_of(result, community, checked_control(seed, time_limit, progress, cancel), drop, trials, seed)


def stability_of(
    result: SearchResult,
    community: Community,
    control: Control,
    drop: float = DROP,
    trials: int = TRIALS,
    seed: int = 0,
) -> Stability:
    require_own(result, community)
    require_count("number of trials", trials)
    if not isinstance(drop, Real) or not 0 <= float(drop) <= 1:
        raise InputError(f"The share of edges to drop must be from 0 to 1, such as 0.05, not {drop!r}.")
    control.begin(Stage.DROP)
    own = np.array([*map(result.graph.index, community.levels)])

    def best_matches(members: "engine.Members") -> list[tuple[IntArray, int]]:
        """Each with the places in `own` of those whom it holds, and its size."""
        places = np.flatnonzero(np.isin(own, members.vertices))
        labels = members.labels[members.vertices.searchsorted(own[places])]
        held, sizes = np.bincount(labels, minlength=1), np.bincount(members.labels)
        best = np.flatnonzero(held == max(held.max(), 1))
        return [(places[labels == label], int(sizes[label])) for label in best]

    searches = engine.Trials(result.graph, result.motif, result.options.min_level, seed, control)
    times, overlap, random = np.zeros(len(own)), 0.0, np.random.default_rng(seed)
    for matches in filter(None, searches.thinned(range(trials), float(drop), best_matches)):
        places, size = matches[random.integers(len(matches))]  # of equal parts, the first would always be the same one
        times[places] += 1
        overlap += len(places) / (len(own) + size - len(places))
    kept = dict(zip(community.levels, (times / trials).tolist(), strict=True))
    return Stability(community, float(drop), trials, seed, kept, overlap / trials)
