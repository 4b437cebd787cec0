"""How unequally some amounts are spread, exactly."""

from __future__ import annotations

from fractions import Fraction
from math import ceil, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ifcs.workloads.facets import Amount, exact


class Spread:
    """Amounts of 0 or more as whole numbers of one `unit`, the largest first. `order` gives each one's old place."""

    def __init__(self, numerators: NDArray[Any], denominators: NDArray[Any]) -> None:
        is_even = len(denominators) > 0 and (denominators == denominators[0]).all()
        self.unit = int(denominators[0]) if is_even else lcm(*set(denominators.tolist()))
        whole = numerators if is_even else numerators.astype(object) * (self.unit // denominators.astype(object))
        if int(whole.max(initial=0)) * len(whole) ** 2 >= 1 << 62:
            whole = whole.astype(object)
        self.order = np.argsort(-whole, kind="stable")
        self.falling = whole[self.order]
        self._running = np.cumsum(self.falling)
        self._total = int(self._running[-1]) if len(whole) else 0

    def amount(self, place: int) -> Amount:
        return exact(int(self.falling[place]), self.unit)

    def amounts(self) -> list[Amount]:
        whole: list[Amount] = self.falling.tolist()
        return whole if self.unit == 1 else [exact(int(each), self.unit) for each in whole]

    @property
    def total(self) -> Amount:
        return exact(self._total, self.unit)

    @property
    def gini(self) -> Fraction:
        """The area between the Lorenz curve and the diagonal, from the running totals."""
        size = len(self.falling)
        spread = 2 * int(self._running.sum()) - (size + 1) * self._total
        return Fraction(spread, size * self._total) if self._total else Fraction(0)

    def share_of_top(self, count: int) -> Fraction:
        return Fraction(int(self._running[count - 1]), self._total) if self._total else Fraction(0)

    @property
    def top_tenth(self) -> int:
        """A tenth of the people, rounded up."""
        return ceil(len(self.falling) / 10)

    @property
    def carry_half(self) -> int:
        return int((2 * self._running < self._total).sum()) + 1 if self._total else 0
