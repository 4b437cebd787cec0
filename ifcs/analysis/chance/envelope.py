"""Test a community against shuffled graphs, by the extreme rank length test of Myllymäki et al. (2017).

A community is picked for being the best, at a size that nobody chose beforehand. So the share of shuffles that hold
one as large and as fair is no p-value, and calls about a fifth of pure noise significant. Instead each graph gives a
*curve*, its lowest Gini for each minimum size, and whole curves are ordered by their most extreme ranks.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, takewhile
from threading import Event

import numpy as np

from ifcs import engine
from ifcs.model.community import Community
from ifcs.model.control import Control, Progress
from ifcs.model.errors import InputError, require_count
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.options import SearchOptions
from ifcs.result import SearchResult

SHUFFLES = 99
SIGNIFICANT = Fraction(1, 20)

Curve = tuple[float, ...]


@dataclass(frozen=True)
class Chance:
    """What `against_chance` found.

    Attributes:
        result, seed: What was asked.
        instances: The instances among the real graph's members, in communities of any size.
        shuffled_instances: The same for each shuffle.
        sizes: The minimum sizes at which the graphs are compared.
        curve: For each of `sizes`, the lowest Gini of a real community that is at least so large, or 1 if none is.
        shuffled_curves: The same for each shuffle.
    """

    result: SearchResult = field(repr=False)
    seed: int
    instances: int
    shuffled_instances: tuple[int, ...] = field(repr=False)
    sizes: tuple[int, ...] = field(repr=False)
    curve: Curve = field(repr=False)
    shuffled_curves: tuple[Curve, ...] = field(repr=False)

    @property
    def shuffles(self) -> int:
        """The number of shuffled graphs."""
        return len(self.shuffled_curves)

    @property
    def is_count_fixed(self) -> bool:
        """Whether the degrees alone fix `instances`, as they do for a star whose leaves are asked nothing more."""
        motif = self.result.motif
        centre = max(motif.order, key=lambda role: len(motif.links[role]))
        is_star = all(centre in (edge.source, edge.target) and not edge.conditions for edge in motif.edges)
        asks_more = motif.forbidden or motif.comparisons or any(motif.conditions.get(at) for at in motif.links[centre])
        # Otherwise, deleting those who are no members could take instances from the rest.
        deletes_nothing = all(motif.links[peer] == motif.links[motif.target] for peer in motif.peers)
        return is_star and not asks_more and deletes_nothing and self.result.options.min_level == 1

    def is_about(self, result: SearchResult) -> bool:
        """Whether it tested the question that this result answers."""
        own, other = ((each.motif, each.options.only("members", "listing")) for each in (self.result, result))
        return own == other and result.fairest == self.result.fairest

    def p(self, community: Community) -> Fraction:
        """Say how easily chance gives a community that stands out as much as this one.

        Args:
            community: Any of the result's. The test allows for its having been picked as the best.

        Returns:
            The p-value, a `Fraction` from 1 / (1 + `shuffles`) to 1. At 0.05 or less, the degrees alone hardly
            explain the community. That does not say what does.

        Raises:
            InputError: The community is not one of the result's.
        """
        require_own(self.result, community)
        curves = np.array([_curve([(community.size, community.gini)], self.sizes), *self.shuffled_curves])
        graphs = np.sort([self.curve, *self.shuffled_curves], axis=0)
        ranks = [column.searchsorted(values, side="right") for column, values in zip(graphs.T, curves.T, strict=True)]
        own, *others = np.sort(ranks, axis=0).T.tolist()
        return Fraction(1 + sum(key <= own for key in others), 1 + self.shuffles)


def shuffle(
    graph: Graph,
    seed: int = 0,
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
) -> Graph:
    """Rewire a graph at random. Each vertex keeps its number of neighbours for every relation, direction and type.

    Args:
        graph: It is not changed.
        seed: The same seed gives the same graph.
        time_limit, progress, cancel: As for `search`.

    Returns:
        A `Graph` with the same vertices, and no new loop or repeated edge. A pair that is tied both ways, or by
        several relations, moves as one. An edge's rows and values stay with its source.

    Raises:
        InputError: The seed or the time limit is bad.
        SearchTimeout, SearchCancelled: There is no partial answer.

    Example:
        >>> import ifcs
        >>> ifcs.shuffle(ifcs.load("southern-women"), seed=1)
        <Graph: 32 vertices, 89 edges, 2 types>
    """
    control = checked_control(seed, time_limit, progress, cancel)
    control.begin(Stage.SHUFFLE)
    return engine.shuffled_graph(graph, seed, control)


def against_chance(
    result: SearchResult,
    shuffles: int = SHUFFLES,
    seed: int = 0,
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
    cancel: Event | None = None,
) -> Chance:
    """Repeat a search on shuffled graphs, to see whether the degrees alone would give its communities.

    Args:
        result: From `search`, by any algorithm.
        shuffles: With fewer than 19, no p-value can reach 0.05.
        seed: The same seed gives the same shuffles.
        time_limit, progress, cancel: As for `search`.

    Returns:
        A `Chance`, whose `p(community)` is the p-value.

    Raises:
        InputError: An option is bad.
        SearchTimeout, SearchCancelled: There is no partial answer.

    Example:
        >>> import ifcs
        >>> result = ifcs.search(ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)")
        >>> ifcs.against_chance(result).p(result.fairest[0]) <= 0.05
        False
    """
    return chance_of(result, checked_control(seed, time_limit, progress, cancel), shuffles, seed)


def chance_of(result: SearchResult, control: Control, shuffles: int = SHUFFLES, seed: int = 0) -> Chance:
    require_own(result)
    require_count("number of shuffles", shuffles)
    control.begin(Stage.SHUFFLE)
    trials = engine.Trials(result.graph, result.motif, result.options.min_level, seed, control)
    frontiers = [trials.real(), *trials.shuffled(range(shuffles))]
    sizes = _sizes(result.min_size, max((size for each in frontiers for size, _ in each.points), default=0))
    real, *others = (_curve(each.points, sizes) for each in frontiers)
    instances = tuple(each.instances for each in frontiers)
    return Chance(result, seed, instances[0], instances[1:], sizes, real, tuple(others))


def checked_control(seed: int, time_limit: float | None, progress: Progress | None, cancel: Event | None) -> Control:
    require_count("seed", seed, least=0)
    return Control(SearchOptions(time_limit=time_limit).time_limit, cancel, progress)


def require_own(result: SearchResult, *communities: Community) -> None:
    """A fair group or a team was found by another search than the one that is repeated, so nothing follows for it."""
    if not isinstance(result, SearchResult):
        raise InputError(f"Give the result of `search`, not a {type(result).__name__}.")
    if any(each not in result.communities for each in communities):
        raise InputError("This is not one of the result's communities. Give one, such as `result.fairest[0]`.")


def _sizes(min_size: int, largest: int) -> tuple[int, ...]:
    """The minimum size, and then those of 2, 3, 4, 6, 8, 11, 16 and so on that are larger."""
    least, grid = max(min_size, 2), (round(2 ** (step / 2)) for step in count(2))
    return least, *(size for size in takewhile(lambda size: size <= largest, grid) if size > least)


def _curve(points: Sequence[tuple[int, Fraction]], sizes: Sequence[int]) -> Curve:
    return tuple(next((float(gini) for size, gini in points if size >= least), 1.0) for least in sizes)
