"""Compute expressions modulo one number, a block of rows at a time, so that no large product is stored."""

from collections import OrderedDict
from collections.abc import Callable, Iterable
from itertools import pairwise
from threading import Event, Lock

import numpy as np

from ifcs.engine.algebra import algebra_kernels as kernels
from ifcs.engine.algebra.estimates import Estimator
from ifcs.engine.algebra.expressions import Edges, Join, Matrix, Parallel, Passing, Product, RowSums, Vector, Weight
from ifcs.engine.algebra.sampling import WORK_OF_ENTRY, Sampling
from ifcs.engine.backtrack.walk import FULL_TANK, join_table, pack
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.warm_up import JOINING, MASKING, PULLING
from ifcs.engine.runtime.workers import THREADS, map_blocks, runs_of_work
from ifcs.engine.space.sparse import ONES, Sparse
from ifcs.model.control import Control

WORK_OF_BLOCK = 600_000
ENTRIES_WORTH_KEEPING = 1_000_000
ENTRIES_WORTH_A_MEMORY_CHECK, BYTES_OF_ENTRY = 24_000_000, 12
WORK_WORTH_SAMPLING = 1_000_000

# Computes some rows of a matrix. The dictionary holds what was already computed for these rows.
Stream = Callable[[range, dict[Matrix, Sparse]], Sparse]


class Evaluator:
    def __init__(self, estimator: Estimator, modulus: int, control: Control) -> None:
        self.estimator = estimator
        self.modulus = np.uint64(modulus)
        self.control = control
        self._kept: OrderedDict[Matrix | Vector, Sparse | Array] = OrderedDict()
        self._kept_entries = 0

    def weight(self, weight: Weight) -> Array:
        """Return the entrywise product of the vectors. The result may be shared, so do not write to it."""
        product = np.asarray(self._vector(weight[0]), np.uint64) if weight else ONES
        for at, vector in enumerate(weight[1:]):
            product = self.reduced(np.multiply(product, self._vector(vector), out=product if at else None))
        return product

    def add_to(self, total: Array, weight: Weight, times: int, scratch: Array) -> None:
        scratch[:] = times % (int(self.modulus) or 1 << 64)
        for vector in weight:
            self.reduced(np.multiply(scratch, self._vector(vector), out=scratch))
        self.reduced(np.add(total, scratch, out=total))

    def forget(self, nodes: Iterable[Matrix | Vector]) -> None:
        self._kept_entries -= sum(self._kept.pop(node).size for node in nodes if node in self._kept)

    def reduced(self, values: Array) -> Array:
        """Reduce `values` by the modulus, in place."""
        return np.remainder(values, self.modulus, out=values) if self.modulus else values

    def _vector(self, vector: Vector) -> Array:
        if isinstance(vector, Passing):
            return vector.mask
        found = self._recall(vector)
        if not isinstance(found, np.ndarray):
            found = self.reduced(self._row_sums(vector) if isinstance(vector, RowSums) else self._join(vector))
            self._keep(vector, found)
        return found

    def _row_sums(self, vector: RowSums) -> Array:
        edges = vector.matrix.matrix if isinstance(vector.matrix, Edges) else None
        if edges and not vector.weight:
            return edges.row_sizes.astype(np.uint64)
        if edges and edges.has_short_rows:
            return edges.sums_by_entry(self.weight(vector.weight), np.uint64)
        estimate = self.estimator(vector.matrix)
        weights = self.weight(vector.weight)
        matrix = self._cheaper_way_round(vector.matrix)
        stream, by_column = self._stream(matrix), matrix is not vector.matrix
        sums, lock = np.zeros(len(estimate.row_sizes), dtype=np.uint64), Lock()

        def add(rows: range, _stop: Event) -> None:
            block, span = stream(rows, {}).arrays, slice(rows.start, rows.stop)
            if by_column:
                with lock:
                    kernels.weighted_sums(block, weights[span] if vector.weight else ONES, True, sums, self.modulus)
            else:
                kernels.weighted_sums(block, weights, False, sums[span], self.modulus)

        map_blocks(add, self._blocks(matrix), self.control)
        return sums

    def _join(self, core: Join) -> Array:
        JOINING.wait(self.control)
        links = {(later, earlier): self._stored(matrix, sorted_rows=True) for earlier, later, matrix in core.edges}
        lengths = {0: links[1, 0].height} | {later: matrix.width for (later, _), matrix in links.items()}
        weights = np.zeros((len(lengths), max(lengths.values())), dtype=np.uint64)
        for depth, length in lengths.items():
            weights[depth, :length] = self.weight(core.weights[depth])
        first_row, offsets, columns = pack(links.values())
        joins = join_table(links, first_row, len(lengths))
        matrix = (offsets, columns, np.concatenate([each.values for each in first_row]))
        sums = np.zeros(lengths[0], dtype=np.uint64)

        def add(roots: tuple[int, int], stop: Event) -> None:
            frames, depth = np.zeros(len(lengths), dtype=kernels.JOIN_FRAME), 0
            frames["cursor"][0], frames["end"][0] = roots
            while depth != kernels.FINISHED and not stop.is_set():
                depth = kernels.join(joins, matrix, weights, frames, depth, sums, FULL_TANK, self.modulus)
                self.control.checkpoint()

        pieces = 1 if len(columns) < 2000 else 8 * THREADS
        map_blocks(add, list(pairwise(lengths[0] * at // pieces for at in range(pieces + 1))), self.control)
        return sums

    def _stored(self, matrix: Matrix, sorted_rows: bool = False) -> Sparse:
        if isinstance(matrix, Edges):
            return matrix.matrix
        found = self._recall(matrix)
        if not isinstance(found, Sparse):
            computed = self._cheaper_way_round(matrix)
            if computed is not matrix:
                found = self._stored(computed).transposed()
            elif (found := self._at_once(matrix)) is None:
                stream = self._computing_stream(matrix)
                found = Sparse.stacked(map_blocks(lambda rows, _: stream(rows, {}), self._blocks(matrix), self.control))
            self._keep(matrix, found)
        if sorted_rows and not found.is_sorted:
            found = found.transposed().transposed()
            self._keep(matrix, found)
        return found

    def _cheaper_way_round(self, matrix: Matrix) -> Matrix:
        if isinstance(matrix, Edges) or matrix in self._kept:
            return matrix
        transposed, cost = self.estimator.algebra.transpose(matrix), self.estimator.streaming_cost
        return transposed if transposed in self._kept or cost(transposed) < cost(matrix) else matrix

    def _stream(self, matrix: Matrix) -> Stream:
        """Return a function that gives blocks of rows. Its operands are computed now, so it is safe on any thread."""
        if isinstance(matrix, Edges) or matrix in self._kept or self._is_small(matrix):
            whole = self._stored(matrix)
            return lambda rows, _: whole.rows(rows)
        if at_once := self._at_once(matrix):
            return lambda rows, _: at_once.rows(rows)
        compute = self._computing_stream(matrix)
        return lambda rows, done: done.get(matrix) or done.setdefault(matrix, compute(rows, done))

    def _computing_stream(self, matrix: Product | Parallel) -> Stream:
        if isinstance(matrix, Product):
            left, weights, right = self._operands(matrix)
            right_sizes = right.row_sizes.astype(np.float64)
            return lambda rows, done: self._multiply(left(rows, done), weights, right, right_sizes)
        mask, *others = self.estimator.mask_first(matrix)
        mask_stream = self._stream(mask)
        multipliers = [None if other is mask else self._masked_multiplier(mask, other) for other in others]

        def compute(rows: range, done: dict[Matrix, Sparse]) -> Sparse:
            first = block = mask_stream(rows, done)
            for multiply in multipliers:
                values = multiply(block, rows, done) if multiply else self.reduced(block.values * first.values)
                block = block.with_values(values)
            return block

        return compute

    def _at_once(self, matrix: Product | Parallel) -> Sparse | None:
        """Compute an entrywise product of two matrices whole, if a shortcut applies. Otherwise return None."""
        if isinstance(matrix, Product) or len(matrix.parts) != 2:
            return None
        mask, other = self.estimator.mask_first(matrix)
        # Products that differ only in their weights mostly have their entries in the same places.
        is_alike = self.estimator(mask) is self.estimator(other)
        if is_alike and self._is_small(mask) and (one := self._stored(mask)).same_entries(two := self._stored(other)):
            return one.with_values(self.reduced(one.values * two.values))
        return self._sampled(mask, other) if isinstance(other, Product) else None

    def _is_small(self, matrix: Matrix) -> bool:
        return self.estimator(matrix).size <= min(ENTRIES_WORTH_KEEPING, self.estimator.most_entries)

    def _sampled(self, mask: Matrix, product: Product) -> Sparse | None:
        """Compute mask ∘ product by `Sampling`, or return None if the operands are too large or it is no quicker."""
        if product is mask or product in self._kept:
            return None
        operands, work = (
            (mask, product.left, self.estimator.algebra.transpose(product.right)),
            min(self.estimator.works(mask, product)),
        )
        sizes = [self.estimator(each).size for each in operands]
        if max(sizes) > self.estimator.most_entries / 8 or work < max(WORK_WORTH_SAMPLING, WORK_OF_ENTRY * sum(sizes)):
            return None
        entries, left, back = map(self._stored, operands)
        if (sampling := Sampling(entries, left, back)).work > work:
            return None
        found = sampling.product(self.weight(product.weight), self.modulus, self.control)
        return found.with_values(self.reduced(found.values * entries.values))

    def _masked_multiplier(self, mask: Matrix, other: Matrix) -> Callable[[Sparse, range, dict[Matrix, Sparse]], Array]:
        """Return a function that multiplies a block's values by those that `other` has in the same places."""
        left, weights, right = self._operands(other)
        if isinstance(other, Product) and other not in self._kept and self.estimator.is_pulled(mask, other):
            PULLING.wait(self.control)
            back = self._stored(self.estimator.algebra.transpose(other.right))
            return lambda block, rows, done: kernels.multiply_pulled(
                block.arrays,
                left(rows, done).arrays,
                weights,
                back.arrays,
                np.zeros(back.width, np.uint64),
                self.modulus,
            )
        MASKING.wait(self.control)
        return lambda block, rows, done: kernels.multiply_masked(
            block.arrays,
            left(rows, done).arrays,
            weights,
            right.arrays,
            right.width,
            right.is_sorted,
            self.modulus,
        )

    def _operands(self, matrix: Matrix) -> tuple[Stream, Array, Sparse]:
        """Factor the matrix as left · diag(weights) · right. For a stored matrix, left is the identity."""
        if isinstance(matrix, Product) and matrix not in self._kept:
            right = self._stored(matrix.right)
            return self._stream(matrix.left), self.weight(matrix.weight), right
        whole = self._stored(matrix)
        return lambda rows, _: Sparse.identity(rows, whole.height), ONES, whole

    def _multiply(self, left: Sparse, weights: Array, right: Sparse, right_sizes: Array) -> Sparse:
        most = int(np.minimum(left.gather(right_sizes), right.width).sum()) + 1
        if most > ENTRIES_WORTH_A_MEMORY_CHECK:
            self.control.require_memory(most * BYTES_OF_ENTRY)
        offsets, columns, values = (
            np.empty(left.height + 1, np.int64),
            np.empty(most, np.int32),
            np.empty(most, np.uint64),
        )
        size = kernels.multiply(
            left.arrays,
            weights,
            right.arrays,
            np.zeros(right.width, np.uint32),
            (offsets, columns, values),
            self.modulus,
        )
        return Sparse(offsets, columns[:size], right.width, self.reduced(values[:size]), is_sorted=False)

    def _blocks(self, matrix: Matrix) -> list[range]:
        """Cut the rows into blocks of about equal work, each short enough that cancelling stays prompt."""
        height = len(self.estimator(matrix).row_sizes)
        if isinstance(matrix, Edges) or matrix in self._kept:
            return [range(height)]
        # Each call also clears arrays as long as a row.
        return runs_of_work(self._row_work(matrix), max(WORK_OF_BLOCK, 4 * self.estimator(matrix).width))

    def _row_work(self, matrix: Matrix) -> Array:
        estimate = self.estimator(matrix)
        if isinstance(matrix, Edges) or matrix in self._kept:
            return estimate.row_sizes
        if isinstance(matrix, Product):
            return np.asarray(self._row_work(matrix.left) + estimate.row_work)
        mask, *others = self.estimator.mask_first(matrix)
        return sum((self._masked_row_work(mask, other) for other in others), start=self._row_work(mask))

    def _masked_row_work(self, mask: Matrix, other: Matrix) -> Array:
        if other is mask or not isinstance(other, Product) or other in self._kept:
            return self.estimator(other).row_sizes
        return np.asarray(self._row_work(other.left) + self.estimator.masked_row_work(mask, other))

    def _recall(self, node: Matrix | Vector) -> Sparse | Array | None:
        if node in self._kept:
            self._kept.move_to_end(node)
        return self._kept.get(node)

    def _keep(self, node: Matrix | Vector, value: Sparse | Array) -> None:
        """Remember a result for later terms, forgetting the longest unused when they grow too large."""
        self._kept_entries += value.size - (self._kept[node].size if node in self._kept else 0)
        self._kept[node] = value
        while self._kept_entries > 2 * self.estimator.most_entries and len(self._kept) > 1:
            self._kept_entries -= self._kept.popitem(last=False)[1].size
