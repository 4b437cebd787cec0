"""Turn a planned vector into instructions for the kernel, and run them on several threads."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from threading import Event
from typing import NamedTuple, Protocol

import numpy as np

from ifcs.engine.algebra import bag_kernels as kernels
from ifcs.engine.algebra.bags import Weight
from ifcs.engine.algebra.matrices import Matrix, Triangles
from ifcs.engine.algebra.planning import WEIGHT, Vector
from ifcs.engine.runtime.kernel import Array
from ifcs.engine.runtime.workers import THREADS, map_blocks, taken
from ifcs.engine.space.sparse import Sparse
from ifcs.model.control import Control

FULL_TANK = 20_000_000
FUEL_WORTH_THREADS = 2_000_000
PIECES_FOR_EACH_THREAD = 16
BYTES_OF_VALUE, WIDTH_WORTH_A_MEMORY_CHECK = 12, 10_000_000
_UNSET = ("second", "pivot", "placed")  # the fields of an instruction that are NONE, not 0, unless given
LONGEST = 1 << 40  # the size of a weight, so that it is never the shorter vector


class Inputs(Protocol):
    """What a program reads and reports to. Values are uint64, and None stands for ones."""

    def weight(self, weight: Weight) -> Array | None: ...

    def values(self, matrix: Matrix) -> Array | None: ...

    def index(self, index: Triangles) -> Sparse: ...

    def spend(self, fuel: int) -> None:
        """Note the fuel that a program has used. It is called on the caller's thread alone, and may raise."""


class Buffer(NamedTuple):
    """The arrays of one vector."""

    values: Array | None
    support: Array | None
    size: int = 0


class Program:
    """One loop over `roots`, which ends each turn with the instruction `code` on `body`."""

    def __init__(self, inputs: Inputs, roots: Vector, body: Vector, code: int, power: int = 1) -> None:
        self._inputs = inputs
        self._held: list[Array | None] = []  # the arrays whose addresses the instructions have
        self._values: dict[Matrix, Array | None] = {}
        self._steps: list[dict[str, int]] = []
        self._places: dict[int, int] = {}  # for each instruction that reads an index, how many places it needs
        self._vectors: list[Buffer | int] = [0]  # shared arrays, or the width of those that each thread has
        self._loop(code, 0, 0, self._compute(roots, {}), body, power, {})
        weight = self._vectors[1].values if isinstance(self._vectors[1], Buffer) else None
        self._roots = (np.arange(roots.width) if weight is None else np.flatnonzero(weight)).astype(np.int32)
        self._vectors[1] = Buffer(weight, self._roots)

    def sums(self, width: int, modulus: int, cost: float, control: Control) -> Array:
        """Run a loop that ends in ADD or TOTAL, and return its vector, unreduced."""
        self._vectors[0] = width
        first, *others = (each.buffers[0].values for each in self._run(modulus, cost, control))
        assert first is not None
        for other in others:
            first += other
        return first

    def entries(self, pattern: Sparse, modulus: int, cost: float, control: Control) -> Array:
        """Run a loop that ends in STORE, and return the values that it gives the entries of `pattern`."""
        values = np.zeros(pattern.size, dtype=np.uint64)
        self._steps[-1] |= self._addresses(offsets=pattern.offsets, columns=pattern.columns, values=values)
        self._run(modulus, cost, control)
        return values

    @classmethod
    def triangles(cls, inputs: Inputs, index: Triangles, room: int, control: Control) -> Sparse:
        """Build a triangle index of at most `room` entries."""
        outer, side, inner = (each.pattern for each in index)
        listed = Vector(kernels.VIEW, 1, outer.width, matrix=index.outer)
        body = Vector(kernels.TIMES, 1, side.width, listed, Vector(kernels.ROW, 1, side.width, matrix=index.side))
        program = cls(inputs, Vector(WEIGHT, 0, outer.height), body, kernels.INDEX)
        program._steps[-1] |= program._addresses(
            offsets=inner.offsets, columns=inner.columns, pivot_offsets=outer.offsets
        )
        offsets, columns = np.zeros(outer.size + 1, dtype=np.int64), np.empty(room + 1, dtype=np.int32)
        program._vectors[0] = Buffer(offsets, columns)
        program._run(0, 0, control)  # on one thread, since each row starts where the last one ended
        return Sparse(offsets, columns[: offsets[-1]], side.width)

    def _loop(
        self, code: int, depth: int, out: int, listed: int, body: Vector, power: int, ready: dict[Vector, int]
    ) -> None:
        for outer in _outside(body, depth):
            self._compute(outer, ready)
        if depth:
            self._steps.append({"code": kernels.OPEN, "out": out, "first": listed, "loop": depth})
        start, inside = len(self._steps), dict(ready)
        self._steps.append({"code": kernels.NEXT, "out": out, "first": listed, "loop": depth})
        takes_two = code != kernels.STORE and body.code == kernels.TIMES
        operands = self._operands(body, inside) if takes_two else {"first": self._compute(body, inside), "power": 1}
        self._steps.append({"code": code, "out": out, "loop": depth, "outer_power": power, "jump": start} | operands)
        self._steps[start]["jump"] = len(self._steps)

    def _compute(self, vector: Vector, ready: dict[Vector, int]) -> int:
        """Add the instructions that compute `vector`, unless it is `ready`, and return its number."""
        if vector not in ready:
            number = len(self._vectors)
            if is_weight := vector.code == WEIGHT:
                self._vectors.append(Buffer(self._inputs.weight(vector.weight), None, LONGEST))
            else:
                self._vectors.append(Buffer(None, None) if vector.code == kernels.VIEW else vector.width)
            if vector.code in (kernels.ADD, kernels.TOTAL):
                assert vector.first and vector.second
                listed = self._compute(vector.first, ready)
                self._loop(vector.code, vector.depth, number, listed, vector.second, vector.power, ready)
            elif not is_weight:
                step = self._operands(vector, ready) | self._rows(vector)
                self._steps.append({"code": vector.code, "out": number, "loop": vector.depth - 1} | step)
            ready[vector] = number
        return ready[vector]

    def _operands(self, vector: Vector, ready: dict[Vector, int]) -> dict[str, int]:
        operands = {"first": vector.first, "second": vector.second}
        return {name: self._compute(each, ready) for name, each in operands.items() if each} | {"power": vector.power}

    def _rows(self, vector: Vector) -> dict[str, int]:
        """Return the fields that say where the next instruction reads its rows."""
        if vector.triangles:
            rows, outer = self._inputs.index(vector.triangles), vector.triangles.outer.pattern
            self._places[len(self._steps)] = outer.width
            pivots = self._addresses(pivot_offsets=outer.offsets, pivot_columns=outer.columns)
            return self._addresses(offsets=rows.offsets, columns=rows.columns) | pivots | {"pivot": vector.pivot}
        if not (matrix := vector.matrix):
            return {}
        if matrix not in self._values:
            self._values[matrix] = self._inputs.values(matrix)
        rows = matrix.pattern
        return self._addresses(offsets=rows.offsets, columns=rows.columns, values=self._values[matrix])

    def _addresses(self, **arrays: Array | None) -> dict[str, int]:
        """The kernel trusts these addresses, so each array is held, and its layout is checked."""
        for name, array in arrays.items():
            kind = np.int64 if name.endswith("offsets") else np.int32 if name.endswith("columns") else np.uint64
            assert array is None or (array.dtype == kind and array.flags.c_contiguous), name
        self._held += arrays.values()
        return {name: _address(array) for name, array in arrays.items()}

    def _run(self, modulus: int, cost: float, control: Control) -> list[_ProgramCopy]:
        threads, total = THREADS if cost > FUEL_WORTH_THREADS else 1, len(self._roots)
        width = threads * sum(each for each in self._vectors if isinstance(each, int))
        if width > WIDTH_WORTH_A_MEMORY_CHECK:
            control.require_memory(BYTES_OF_VALUE * width)
        blank = dict.fromkeys(kernels.INSTRUCTION.names or (), 0) | dict.fromkeys(_UNSET, kernels.NONE)
        steps = np.array([tuple((blank | step).values()) for step in self._steps], dtype=kernels.INSTRUCTION)
        runners = [_ProgramCopy(steps, self._vectors, self._places, modulus, self._held) for _ in range(threads)]
        count = 1 if threads == 1 else PIECES_FOR_EACH_THREAD * threads
        if threads > 1:  # hubs often have neighbouring numbers, and should not fall to one thread
            self._roots[:] = np.concatenate([self._roots[first::count] for first in range(count)])
        pieces = deque((total * at // count, total * (at + 1) // count) for at in range(count))

        def work(runner: _ProgramCopy, stop: Event) -> None:
            for fuel in runner.turns(pieces, stop, control):
                if runner is runners[0]:
                    self._inputs.spend(threads * fuel)

        map_blocks(work, runners, control)
        return runners


class _ProgramCopy:
    """One thread's copy of a program, with its own vectors."""

    def __init__(
        self, steps: Array, vectors: list[Buffer | int], places: dict[int, int], modulus: int, held: object
    ) -> None:
        self._steps = steps.copy()
        self._held = held  # since a thread may still be in the kernel when its search has been stopped
        self._places = [np.empty(width, dtype=np.int32) for width in places.values()]
        self._steps["places"][list(places)] = list(map(_address, self._places))
        # The support has one spare slot, since the kernel writes a vertex before it tests it.
        self.buffers = [
            Buffer(np.zeros(each, np.uint64), np.empty(each + 1, np.int32)) if isinstance(each, int) else each
            for each in vectors
        ]
        rows = [(_address(values), _address(support), size) for values, support, size in self.buffers]
        self._vectors = np.array(rows, dtype=kernels.VECTOR)
        self._loops = np.zeros(len(steps), dtype=kernels.LOOP)
        self._status = np.array([(0, 0, modulus)], dtype=kernels.STATUS)

    def turns(self, pieces: deque[tuple[int, int]], stop: Event, control: Control) -> Iterator[int]:
        """Take ranges of roots from `pieces` until none is left. Yield the fuel used by each call of the kernel."""
        loop, status = self._loops[0], self._status[0]
        for loop["cursor"], loop["end"] in taken(pieces, stop):
            status["next"], is_done = 0, False
            while not (is_done or stop.is_set()):
                status["fuel"] = FULL_TANK
                is_done = kernels.run.under(control, self._steps, self._vectors, self._loops, self._status)
                yield FULL_TANK - int(status["fuel"])


def _outside(vector: Vector | None, depth: int) -> Iterator[Vector]:
    """Yield the largest parts of `vector` that do not depend on the loop at `depth`, or on any inside it."""
    if vector and vector.depth <= depth:
        yield vector
    elif vector:
        yield from _outside(vector.first, depth)
        yield from _outside(vector.second, depth)


def _address(array: Array | None) -> int:
    return 0 if array is None else int(array.__array_interface__["data"][0])
