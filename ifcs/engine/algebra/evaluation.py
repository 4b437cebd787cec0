"""Count bags modulo one number, and keep their counts for the bags that they weigh."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ifcs.engine.algebra import bag_kernels as kernels
from ifcs.engine.algebra.bags import Bag, Passing, Weight
from ifcs.engine.algebra.matrices import Matrix, Triangles
from ifcs.engine.algebra.planning import MOST_INDEXED, WEIGHT, BagPlan, Planner, Vector
from ifcs.engine.algebra.programs import Program
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.space import pattern_kernels
from ifcs.engine.space.sparse import Sparse
from ifcs.model.control import Control

BYTES_OF_ENTRY = 4


class Evaluator:
    """`modulus` is a prime below 2^31, or 0 for 2^63. In that case the top bit of a count means nothing."""

    def __init__(
        self,
        made: Sequence[Bag | Passing],
        planner: Planner,
        modulus: int,
        control: Control,
        spend: Callable[[int], None],
    ) -> None:
        self.spend = spend
        self._made, self._planner, self._modulus, self._control = made, planner, modulus, control
        self.counts: dict[int, Array] = {}  # by serial
        self._indexes: dict[Triangles, Sparse] = {}

    def count(self, bag: Bag, plan: BagPlan | None) -> None:
        """Count a bag, after all that weigh it. One with a single edge needs no plan."""
        if plan is None:
            found = self._row_sums(bag.edges[0][1], self.weight(bag.weights[1]))
        elif plan.rows is None:
            vector = plan.vector
            assert vector.first and vector.second
            program = Program(self, vector.first, vector.second, vector.code, vector.power)
            found = program.sums(vector.width, self._modulus, plan.cost, self._control)
        else:
            rows, shared = plan.rows.whole, bag.edges[0][1].whole
            program = Program(self, Vector(WEIGHT, 0, rows.height), plan.vector, kernels.STORE)
            found = program.entries(rows, self._modulus, plan.cost, self._control)
            if bag.is_halved or plan.is_turned:
                turned = pattern_kernels.transpose_values(rows.columns, found, shared.offsets)
                found = np.maximum(found, turned) if bag.is_halved else turned  # the direction not counted has 0
        found = self.reduced(found)
        self.counts[bag.serial] = found if bag.times == 1 else self.reduced(found * np.uint64(bag.times))

    def forget(self, serials: Iterable[int]) -> None:
        for serial in serials:
            self.counts.pop(serial, None)

    def reduced(self, values: Array) -> Array:
        """Reduce `values` by the modulus, in place."""
        return np.remainder(values, np.uint64(self._modulus), out=values) if self._modulus else values

    def weight(self, weight: Weight) -> Array | None:
        """Return the product of counts on vertices, or None for ones. It may be shared, so do not write to it."""
        return self._product(
            each.mask.astype(np.uint64) if isinstance(each, Passing) else self.counts[each.serial] for each in weight
        )

    def values(self, matrix: Matrix) -> Array | None:
        """Return the product of the counts on a matrix's entries, or None for ones."""
        found = self._product(self._on_entries(*count, matrix.whole) for count in matrix.counts)
        return found if found is None or matrix.kept is None else found[matrix.kept]

    def index(self, index: Triangles) -> Sparse:
        if index not in self._indexes:
            room = int(self._planner.room_of_index(index))
            if room + sum(each.size for each in self._indexes.values()) > MOST_INDEXED:
                self._indexes.clear()
            self._control.require_memory(BYTES_OF_ENTRY * room)
            self._indexes[index] = Program.triangles(self, index, room, self._control)
        return self._indexes[index]

    def _on_entries(self, serial: int, is_turned: bool, pattern: Sparse) -> Array:
        if not is_turned:
            return self.counts[serial]
        bag = self._made[serial]
        assert isinstance(bag, Bag)
        return pattern_kernels.transpose_values(bag.edges[0][1].whole.columns, self.counts[serial], pattern.offsets)

    def _product(self, factors: Iterable[Array]) -> Array | None:
        product = None
        for at, factor in enumerate(factors):
            is_own = at > 1
            product = (
                factor if product is None else self.reduced(np.multiply(product, factor, product if is_own else None))
            )
        return product

    def _row_sums(self, matrix: Matrix, weight: Array | None) -> Array:
        pattern, values = matrix.pattern, self.values(matrix)
        if values is None:
            return pattern.row_sizes.astype(np.uint64) if weight is None else pattern.gather(weight)
        running = np.zeros(pattern.size + 1, dtype=np.uint64)
        np.cumsum(values if weight is None else self.reduced(values * weight[pattern.columns]), out=running[1:])
        return np.diff(running[pattern.offsets])
