"""Plan the loops that count one bag.

The plan places some vertices in nested loops. Once they are placed, the rest of the bag falls into *parts*, which are
counted apart and multiplied, each as far out in the nest as it can be. A part is never listed: it becomes a sparse
vector over the images of one vertex that it touches. That vector is either *pushed*, by adding up rows, or *pulled*,
by taking a sum for each image that is still possible.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from ifcs.engine.algebra import bag_kernels as kernels
from ifcs.engine.algebra.bags import Bag, Weight, components, members, neighbour_sets
from ifcs.engine.algebra.matrices import Matrix, Moments, Triangles
from ifcs.engine.algebra.sizes import Sizes

# Costs are in the kernel's fuel, of which a unit is about one entry of a row.
COST_OF_ENTRY = 3  # to write one entry of a vector, and to clear it later
COST_OF_PROGRAM = 100_000
COST_OF_STATE = 40_000  # for the planner to consider one more vector
SHARE_SPENT_ON_PLANNING = 0.1
SHARE_CHARGED_FOR_INDEX = 0.4  # since other bags will probably use it too
MOST_INDEXED = 64_000_000  # entries of triangle indexes, at 4 bytes each

WEIGHT = -1  # the code of a vector that is known before the loops start


class Vector(NamedTuple):
    """An expression for a vector. Its `code` is an instruction of bag_kernels.py, which says what the fields mean."""

    code: int
    depth: int  # the loops that it must be inside
    width: int
    first: Vector | None = None
    second: Vector | None = None  # for ADD and TOTAL, the body of the loop over `first`
    matrix: Matrix | None = None
    triangles: Triangles | None = None  # which stands in for the matrix, given the vertex of the loop at depth `pivot`
    pivot: int = kernels.NONE
    power: int = 1
    weight: Weight = ()
    within: int = 0  # the placed vertices of whose rows the support is known to be a subset


class Scope(NamedTuple):
    """A nest of loops."""

    order: tuple[int, ...] = ()
    placed: int = 0
    summed: int = 0  # the vertices through which some placed one was reached
    runs: float = 1  # of the innermost body
    outer: Scope | None = None


class Planned(NamedTuple):
    cost: float
    vector: Vector
    summed: int = 0  # the vertices through which its support was reached, if it has no edge to a placed one
    writing: float = 0  # the part of the cost that goes into writing it down, if it is a product


class Remainder(NamedTuple):
    """What is left of a part without one vertex: its pieces, each with the vertices that it touches."""

    vertex: int
    largest: int  # the size of the largest piece
    pieces: list[tuple[int, int]]


class RowReading(NamedTuple):
    """A way to read the rows of the innermost placed vertex. `entries` are those of all runs together."""

    cost: float
    entries: float
    matrix: Matrix
    triangles: Triangles | None = None
    pivot: int = kernels.NONE
    within: int = 0


class BagPlan(NamedTuple):
    """A vector over the images of vertex 0, or else a vector for each row of `rows`, whose entries it gives values."""

    cost: float
    vector: Vector
    rows: Matrix | None = None
    is_turned: bool = False


class Planner:
    """Plans the bags of one space. No triangle index may have more than MOST_INDEXED entries."""

    def __init__(self, moments: Moments) -> None:
        self._moments = moments
        self._indexes: set[Triangles] = set()  # those that some plan uses, and others can use for nothing
        self._plans: dict[Bag, BagPlan] = {}
        self._costs_of_widening: dict[Bag, float] = {}

    def sketch(self, bag: Bag) -> BagPlan:
        """Return the best plan so far, or else a greedy one. If that is costly, every outermost loop is tried."""
        if (
            bag not in self._plans
            and self._search(bag, 0).cost * SHARE_SPENT_ON_PLANNING > self._costs_of_widening[bag]
        ):
            self._search(bag, 1)
        return self._plans[bag]

    def plan(self, bag: Bag) -> BagPlan:
        """Search more and more widely, while that costs little beside the best plan so far."""
        best, breadth = self.sketch(bag), 1
        while self._costs_of_widening[bag] < SHARE_SPENT_ON_PLANNING * best.cost:
            best = self._search(bag, breadth := 2 * breadth)
        return best

    def charge(self, index: Triangles, vertices: int) -> tuple[Triangles, float]:
        """Return an index that will do for `index`, and the part of its cost that a bag of this size must bear."""
        for each in (index, index._replace(outer=index.outer.both_ways or index.outer)):
            if each in self._indexes:
                return each, 0
        return index, self.cost_of_index(index) * (SHARE_CHARGED_FOR_INDEX if vertices > 3 else 1)

    def cost_of_index(self, index: Triangles) -> float:
        """Estimate the cost of building an index. It is infinite if the index may not fit."""
        if self.room_of_index(index) > MOST_INDEXED:
            return inf
        return self.room_of_index(index) + 2 * kernels.FUEL_OF_ROW * index.outer.pattern.size + COST_OF_PROGRAM

    def room_of_index(self, index: Triangles) -> float:
        """Return an upper bound on its entries."""
        return self._moments(index.outer, index.side)

    def _search(self, bag: Bag, breadth: int) -> BagPlan:
        search = _Search(bag, Sizes(bag.edges, self._moments), self, breadth)
        best = search.best()
        self._indexes.update(_indexes_of(best.vector))
        self._plans[bag], self._costs_of_widening[bag] = best, search.cost_of_widening
        return best


def _indexes_of(vector: Vector | None) -> Iterator[Triangles]:
    if vector:
        if vector.triangles:
            yield vector.triangles
        yield from _indexes_of(vector.first)
        yield from _indexes_of(vector.second)


class _Search:
    """Dynamic programming over scopes and parts. Each choice of a vertex tries only the `breadth` likeliest.

    The outermost loop tries every vertex. With a breadth of 0, it too tries only one.
    """

    def __init__(self, bag: Bag, sizes: Sizes, planner: Planner, breadth: int) -> None:
        self._bag, self._edges, self._neighbours = bag, bag.edges, neighbour_sets(bag.edges)
        self._sizes, self._planner, self._breadth = sizes, planner, breadth
        self._is_narrow = False  # whether some choice was left untried
        self._known_remainders: dict[int, list[Remainder]] = {}
        self._vectors: dict[tuple[tuple[int, ...], int, int, int, bool], Planned | None] = {}
        self._pushes: dict[tuple[tuple[int, ...], int, int, int], Planned | None] = {}

    @property
    def cost_of_widening(self) -> float:
        return 3 * COST_OF_STATE * len(self._vectors) if self._is_narrow else inf

    def best(self) -> BagPlan:
        inside, plans = (1 << len(self._edges)) - 1 & ~(3 if self._bag.shares_edge else 1), []
        if not self._bag.shares_edge:
            found = self._vector(Scope(), 0, inside)
            assert found
            return BagPlan(found.cost, found.vector)
        for row, column in ((0, 1), (1, 0)):
            found = self._vector(self._inner(Scope(), row), column, inside)
            assert found
            plans.append(BagPlan(found.cost, found.vector, self._edges[row][column], is_turned=row == 1))
        return min(plans, key=lambda plan: plan.cost)

    def _vector(self, scope: Scope, vertex: int, rest: int, is_whole: bool = True) -> Planned | None:
        """Plan the count of `rest` for each image of `vertex`. Return None if no placed vertex leads to those.

        Unless `is_whole`, it is one term of a push, and the weight of `vertex` and its values from outer loops are
        left for later.
        """
        if (key := (scope.order, scope.summed, vertex, rest, is_whole)) not in self._vectors:
            parts = [part for part, _ in components(rest, self._neighbours)]
            pushes = {part: self._push(scope, vertex, part) for part in parts}
            options = (self._combined(scope, vertex, *lead, is_whole) for lead in self._leads(scope, vertex, pushes))
            self._vectors[key] = _cheapest(options)
        return self._vectors[key]

    def _leads(
        self, scope: Scope, vertex: int, pushes: dict[int, Planned | None]
    ) -> Iterator[tuple[Planned | None, dict[int, Planned | None]]]:
        """Yield each way to find the possible images of `vertex`, with the parts that are then left."""
        if self._neighbours[vertex] & scope.placed or not scope.placed:
            yield None, pushes
            return
        if pushed := {part: each for part, each in pushes.items() if each}:
            first = min(pushed, key=lambda part: pushed[part].cost)
            yield pushed[first], {part: each for part, each in pushes.items() if part != first}
        if pushes and all(part & part - 1 for part in pushes):
            between = (each for each in members(self._neighbours[vertex]) if self._neighbours[each] & scope.placed)
            if reached := _cheapest(self._reach(scope, each, vertex) for each in between):
                yield reached, pushes

    def _combined(
        self, scope: Scope, vertex: int, lead: Planned | None, pushes: dict[int, Planned | None], is_whole: bool
    ) -> Planned | None:
        """Multiply the lead, the rows that lead to `vertex`, and each part, pushed or pulled as is cheaper."""
        summed = lead.summed if lead else 0
        inner, pushed, pulled = self._inner(scope, vertex, summed), [lead] if lead else [], dict[Vector, int]()
        cost = lead.cost if lead else 0
        for part, push in pushes.items():
            if push and any(push.vector == each.vector for each in pushed):
                pushed.append(push)
                continue
            pull = None if push and push.cost <= inner.runs * kernels.FUEL_OF_ROW else self._total(inner, part)
            if pull and pull.vector in pulled:
                pulled[pull.vector] += 1
            elif push and not (pull and pull.cost < push.cost):
                pushed.append(push)
                cost += push.cost
            elif pull:
                pulled[pull.vector] = 1
                cost += pull.cost
            else:
                return None
        own, vector, _, writing = self._product(scope, vertex, pushed, is_whole)
        if pulled and _listed(vector) is not vector:
            own -= writing
        for body, power in pulled.items():
            depth, listed = len(scope.order), _listed(vector)
            if _is_one_row(body):
                vector = body._replace(code=kernels.PULL, depth=depth, width=vector.width, first=listed)
            else:
                vector = Vector(kernels.TOTAL, depth, vector.width, listed, body)
            vector = vector._replace(power=power, within=listed.within)
        return Planned(cost + own, vector, summed, 0 if pulled else writing)

    def _total(self, scope: Scope, part: int) -> Planned | None:
        """Plan a vector whose sum is the count of `part`."""

        def promise(rest: Remainder) -> tuple[int, float]:
            return rest.largest, self._entries(scope, rest.vertex, scope.placed)

        options: list[Planned] = []
        for vertex, _, _ in sorted(self._remainders(part), key=promise):
            if self._has_room(options) and (found := self._vector(scope, vertex, part ^ 1 << vertex)):
                if _is_one_row(found.vector):  # which PULL reads without writing it down
                    more = scope.runs * kernels.FUEL_OF_ROW - found.writing
                else:
                    more = self._cost_of_summing(scope, vertex, found, 1)
                options.append(Planned(found.cost + more, found.vector))
        return _cheapest(options)

    def _push(self, scope: Scope, vertex: int, part: int) -> Planned | None:
        """Plan the count of `part` for each image of `vertex`, as a sum over the images of one vertex of the part."""
        while scope.outer and not self._neighbours[scope.order[-1]] & part:
            scope = scope.outer
        if (key := (scope.order, scope.summed, vertex, part)) not in self._pushes:
            ranked = []
            for source, largest, pieces in self._remainders(part):
                after = sum(piece for piece, touched in pieces if touched >> vertex & 1)
                ranked.append((bool(after), largest, self._entries(scope, source, scope.placed), source, after))
            options: list[Planned] = []
            for *_, source, after in sorted(ranked):
                if (self._breadth and not scope.placed) or self._has_room(options):
                    listed = self._vector(scope, source, part ^ 1 << source ^ after)
                    if listed and (found := self._pushed(scope, listed, source, vertex, after)):
                        options.append(found._replace(summed=part))
            self._pushes[key] = _cheapest(options)
        return self._pushes[key]

    def _remainders(self, part: int) -> list[Remainder]:
        """List the ways to take a vertex out of a part. Of vertices with the same weight and edges, one is enough."""
        if part not in self._known_remainders:
            distinct = {(self._bag.weights[each], *sorted(self._edges[each].items())): each for each in members(part)}
            pieces = {each: list(components(part ^ 1 << each, self._neighbours)) for each in distinct.values()}
            self._known_remainders[part] = [
                Remainder(vertex, max((piece.bit_count() for piece, _ in left), default=0), left)
                for vertex, left in pieces.items()
            ]
        return self._known_remainders[part]

    def _has_room(self, options: list[Planned]) -> bool:
        has_room = len(options) < max(self._breadth, 1)
        self._is_narrow |= not has_room
        return has_room

    def _pushed(self, scope: Scope, listed: Planned, source: int, vertex: int, after: int) -> Planned | None:
        inner, depth, width = self._inner(scope, source, listed.summed), len(scope.order), self._sizes.height(vertex)
        if (viewed := _listed(listed.vector)) is not listed.vector:
            listed = Planned(listed.cost - listed.writing + scope.runs * kernels.FUEL_OF_INSTRUCTION, viewed)
        if not after:
            rows = self._rows(inner, vertex, self._edges[source][vertex])
            cost = listed.cost + inner.runs * kernels.FUEL_OF_ROW + rows.cost + rows.entries / 2
            fields = (listed.vector, None, rows.matrix, rows.triangles, rows.pivot)
            return Planned(cost, Vector(kernels.PUSH, depth, width, *fields, within=rows.within))
        if not (body := self._vector(inner, vertex, after, is_whole=False)):
            return None
        cost = listed.cost + body.cost + self._cost_of_summing(inner, vertex, body, COST_OF_ENTRY)
        within = body.vector.within & scope.placed
        return Planned(cost, Vector(kernels.ADD, depth, width, listed.vector, body.vector, within=within))

    def _cost_of_summing(self, scope: Scope, vertex: int, body: Planned, cost_of_entry: float) -> float:
        """The cost of a loop that ends by reading `body`. It multiplies two vectors without writing their product."""
        turns = 2 * scope.runs * kernels.FUEL_OF_INSTRUCTION
        if body.vector.code == kernels.TIMES:
            return turns - body.writing * (1 - cost_of_entry / COST_OF_ENTRY)
        return turns + cost_of_entry * self._inner(scope, vertex, body.summed).runs

    def _reach(self, scope: Scope, source: int, vertex: int) -> Planned | None:
        """Plan a vector of ones at the images of `vertex` that are two steps away, through `source`."""
        listed = self._product(scope, source, [], is_whole=False, has_values=False)
        found = self._pushed(scope, listed, source, vertex, 0)
        assert found
        matrix = self._edges[source][vertex].plain
        return Planned(found.cost, found.vector._replace(code=kernels.REACH, matrix=matrix), 1 << source)

    def _product(
        self, scope: Scope, vertex: int, pushed: list[Planned], is_whole: bool, has_values: bool = True
    ) -> Planned:
        """Multiply the weight of `vertex`, the pushed vectors and the rows that lead to it, outermost first."""
        width, weight, known = self._sizes.height(vertex), self._bag.weights[vertex] if is_whole else (), 0
        for each in pushed:
            known |= each.vector.within
        factors: list[tuple[Scope, RowReading | Planned]] = []
        loop: Scope | None = scope
        while loop:
            if loop.order and (matrix := self._edges[loop.order[-1]].get(vertex)):
                matrix = matrix if has_values and (is_whole or loop is scope) else matrix.plain
                if matrix.counts or not known >> loop.order[-1] & 1:
                    factors.append((loop, rows := self._rows(loop, vertex, matrix)))
                    known |= rows.within
            factors += [(loop, each) for each in pushed if each.vector.depth == len(loop.order)]
            loop = loop.outer
        found, cost, writing = Vector(WEIGHT, 0, width, weight=weight) if weight or not factors else None, 0.0, 0.0
        supports: list[tuple[int, int]] = []  # of the factors so far: the vertices that each touches, and sums over

        def shortest(loop: Scope) -> float:
            return min((self._entries(loop, vertex, *each) for each in supports), default=inf)

        for loop, factor in reversed(factors):
            depth, before = len(loop.order), found.within if found else 0
            if isinstance(factor, RowReading):
                within = before | factor.within | 1 << loop.order[-1]
                cost += factor.cost - max(factor.entries - kernels.RATIO_WORTH_A_SEARCH * shortest(loop), 0)
                supports.append((within, 0))
                found = Vector(kernels.ROW, depth, width, None, found, *factor[2:5], within=within)
            elif found and found.code == kernels.TIMES and found.second == factor.vector:
                found = found._replace(power=found.power + 1)
                continue
            else:
                supports.append((factor.vector.within | factor.summed, factor.summed))
                if not found:
                    found = factor.vector
                    continue
                found = Vector(kernels.TIMES, depth, width, found, factor.vector, within=before | factor.vector.within)
            cost += (writing := loop.runs * kernels.FUEL_OF_INSTRUCTION + COST_OF_ENTRY * shortest(loop))
        assert found
        return Planned(cost, found, writing=writing)

    def _rows(self, scope: Scope, vertex: int, matrix: Matrix) -> RowReading:
        """Choose between the rows of `matrix` and those of a triangle index, which are shorter."""
        source = scope.order[-1]
        entries = self._entries(scope, vertex, 1 << source)
        best = RowReading(entries, entries, matrix)
        for depth, pivot in enumerate(() if matrix.counts else scope.order[:-1]):
            if source in (row := self._edges[pivot]) and vertex in row:
                index = Triangles(row[source].plain, row[vertex].plain, matrix)
                fewer = min(self._entries(scope, vertex, 1 << source | 1 << pivot), entries)
                index, building = self._planner.charge(index, len(self._edges))
                if (cost := fewer + building) < best.cost:
                    best = RowReading(cost, fewer, matrix, index, depth, 1 << pivot)
        return best

    def _entries(self, scope: Scope, vertex: int, ends: int, summed: int = 0) -> float:
        summed = (scope.summed | summed) & ~(1 << vertex)
        return self._sizes.tuples(scope.placed, summed, vertex, ends & self._neighbours[vertex])

    def _inner(self, scope: Scope, vertex: int, summed: int = 0) -> Scope:
        """Return the scope inside a loop over the images of `vertex`."""
        summed = (scope.summed | summed) & ~(1 << vertex)
        runs = self._entries(scope, vertex, scope.placed | summed, summed)
        return Scope((*scope.order, vertex), scope.placed | 1 << vertex, summed, runs, scope)


def _listed(vector: Vector) -> Vector:
    """Return `vector` for a use that only runs through it, for which a plain row need not be written down."""
    is_plain_row = vector.code == kernels.ROW and not vector.second and vector.matrix and not vector.matrix.counts
    return vector._replace(code=kernels.VIEW) if is_plain_row else vector


def _is_one_row(vector: Vector) -> bool:
    """Whether nothing but one row of a matrix changes in the innermost loop."""
    return vector.code == kernels.ROW and (vector.second is None or vector.second.depth < vector.depth)


def _cheapest(options: Iterable[Planned | None]) -> Planned | None:
    return min(filter(None, options), key=lambda planned: planned.cost, default=None)
