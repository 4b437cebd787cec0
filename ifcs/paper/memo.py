"""Not in the paper: what one run worked out for each target, so that the same run can be watched again quickly."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ifcs.model.stats import SearchStats

Outcome = TypeVar("Outcome")


@dataclass
class Memo:
    """For runs with one graph, motif and options. They decide alike, so one may go on where another ended."""

    _outcomes: dict[Hashable, tuple[Any, int]] = field(default_factory=dict)

    def emptied(self) -> "Memo":
        """For a run whose time is shown, and so must be its own."""
        self._outcomes.clear()
        return self

    def recall(self, key: Hashable, work: Callable[[], Outcome], stats: SearchStats, is_watched: bool) -> Outcome:
        """Work around a watched target is done anyway, for the sake of its events."""
        if not is_watched and (known := self._outcomes.get(key)):
            outcome, listed = known
            stats.instances_listed += listed
        else:
            before, outcome = stats.instances_listed, work()
            self._outcomes[key] = outcome, stats.instances_listed - before
        found: Outcome = outcome
        return found
