"""A race between chains of simulated annealing, each from another start. The worst drop out after each round."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from threading import Event

import numpy as np

from ifcs.engine.groups import annealing_kernels as kernels
from ifcs.engine.groups import hypergraph_kernels
from ifcs.engine.groups.hypergraph import Hypergraph
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.workers import map_blocks
from ifcs.limits import Limits
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control

WORK_BETWEEN_CHECKPOINTS = 2_000_000
FIRST_PRICE = 5.0
SHRINKING = 5  # halving the Gini costs about this many halvings of the size
# For each round, or *heat*: how many chains run, its share of the work, and its first and last temperatures.
HEATS = ((12, 0.25, 0.4, 0.3), (4, 0.25, 0.4, 0.25), (2, 0.25, 0.35, 0.2), (2, 0.25, 0.2, 0.04))


class Chain:
    """One run of simulated annealing. `start` uses the hypergraph's member numbers."""

    def __init__(
        self, hypergraph: Hypergraph, limits: Limits, amounts: Array, control: Control, start: IntArray, *seed: int
    ) -> None:
        self._control = control
        count, self._ties, anchors = hypergraph.member_count, hypergraph.ties, hypergraph.places(limits.anchors)
        self._group = group = kernels.ChainState(
            np.zeros(1, dtype=kernels.STATUS),
            np.zeros(count, dtype=kernels.MEMBER),
            np.full(len(hypergraph.ties.members), hypergraph.ties.members.shape[1], dtype=np.uint8),
            quantiles=np.zeros(kernels.QUANTILES),
            scratch=np.zeros(count),
            **{name: np.zeros(count, dtype=np.int32) for name in ("inside", "touched", "flipped", "best", "closest")},
        )
        group.members["place"] = kernels.OUTSIDE
        self._status = status = group.status[0]
        status["min_level"], status["min_size"] = limits.level.least, limits.size.fewest
        status["max_size"] = min(limits.size.most, count)
        status["anchor"], status["has_amounts"] = (*anchors, kernels.NO_ANCHOR)[0], bool(limits.fairness.amounts)
        group.members["is_pinned"][anchors], group.members["amount"] = True, amounts
        status["max_gini"], status["price"], status["closest_gini"] = float(limits.fairness.max_gini), FIRST_PRICE, 1
        status["random"] = np.random.default_rng(seed).integers(1, 1 << 63)
        is_settled = kernels.settle.under(control, hypergraph.ties, group, start.astype(np.int64))
        self.has_start = is_settled and kernels.OUTSIDE not in group.members["place"][anchors]

    @property
    def merit(self) -> tuple[int, int]:
        return int(self._status["best_size"]), int(self._status["best_total"])

    @property
    def promise(self) -> tuple[float, int]:
        """The key that ranks chains. One that is still shedding members is judged by how many it may keep."""
        status = self._status
        fairness = min((status["max_gini"] + 0.01) / (status["gini"] + 0.01), 1)
        guess = min(status["size"] * fairness**SHRINKING, status["max_size"] - 1)
        return max(self.merit[0], float(guess)), self.merit[1]

    @property
    def best(self) -> IntArray:
        return np.sort(self._group.best[: self._status["best_size"]])

    @property
    def closest(self) -> tuple[float, IntArray]:
        return float(self._status["closest_gini"]), np.sort(self._group.closest[: self._status["closest_size"]])

    def run(self, stop: Event, work: float, hot: float, cold: float) -> None:
        steps, start = max(int(work // WORK_BETWEEN_CHECKPOINTS), 8), int(self._status["work"])
        for step, temperature in enumerate(np.geomspace(hot, cold, steps).tolist(), start=1):
            if stop.is_set():
                return
            kernels.anneal.under(self._control, self._ties, self._group, start + int(work * step / steps), temperature)


def race(
    hypergraph: Hypergraph, limits: Limits, starts: Sequence[IntArray], work: float, seed: int, control: Control
) -> Iterator[IntArray]:
    """Yield the best group so far after each heat, and finally the fairest group seen of an allowed size."""
    chains = everyone = _entrants(hypergraph, limits, starts, seed, control)
    for count, share, hot, cold in HEATS if chains else ():
        chains = chains[:count] if count < HEATS[0][0] else chains
        map_blocks(partial(Chain.run, work=work * share / len(chains), hot=hot, cold=cold), chains, control)
        chains = sorted(chains, key=lambda chain: chain.promise, reverse=True)
        yield max(everyone, key=lambda chain: chain.merit).best
    if everyone:
        yield min((chain.closest for chain in everyone), key=lambda closest: closest[0])[1]


def _entrants(
    hypergraph: Hypergraph, limits: Limits, starts: Sequence[IntArray], seed: int, control: Control
) -> list[Chain]:
    """Start a chain from each usable start, and more from the smallest neighbourhoods that hold a community."""
    new_chain = partial(Chain, hypergraph, limits, limits.fairness.shares(hypergraph.vertices), control)
    chains = [chain for at, start in enumerate(starts) if (chain := new_chain(start, seed, at)).has_start]
    centres = np.random.default_rng(seed).integers(hypergraph.member_count, size=max(HEATS[0][0], len(chains) + 3))
    for at, centre in enumerate(centres[len(chains) :].tolist(), start=len(starts)):
        size, centre = hypergraph.width, (*hypergraph.places(limits.anchors), centre)[0]
        while size < 4 * hypergraph.member_count:
            if (chain := new_chain(hypergraph_kernels.ball(hypergraph.ties, centre, size), seed, at)).has_start:
                chains.append(chain)
                break
            size *= 4
    return chains
