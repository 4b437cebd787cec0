"""Turn a shape into an expression by eliminating its vertices in a cheap order.

A leaf folds into its neighbour's weight. A vertex with two neighbours becomes a matrix product
between them. What neither rule can reduce is left to a join. Where that is costly, two vertices with the same
neighbours are tried as one: see pairing.py.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from itertools import combinations, product
from math import inf

from ifcs.engine.algebra.estimates import COST_OF_CALL, COST_OF_LOOKUP, Estimator
from ifcs.engine.algebra.expressions import Edges, Join, Matrix, Product, RowSums, Weight, in_order
from ifcs.engine.algebra.pairing import Fork, Pairing
from ifcs.engine.algebra.quotients import ROOT, Shape
from ifcs.engine.space.candidates import Space
from ifcs.engine.space.links import MatrixKey
from ifcs.motif.edge import Link, reverse

PLANS_KEPT = 6
COST_WORTH_PAIRING = 15_000_000
SHARE_RISKED_ON_PAIRING = 0.5  # of the cost of the best plan so far, since the pairs are listed before they are judged

Costed = tuple[Weight, float]


@dataclass
class Plan:
    """A partly eliminated shape. `spent` is the cost of its weights."""

    weights: dict[int, Weight]
    edges: dict[int, dict[int, Matrix]]
    spent: float = 0

    def copy(self) -> Plan:
        return Plan(dict(self.weights), {vertex: dict(row) for vertex, row in self.edges.items()}, self.spent)

    def with_degree(self, degree: int) -> list[int]:
        return [vertex for vertex, row in self.edges.items() if len(row) == degree and vertex != ROOT]

    def forks(self, one: int, other: int) -> dict[int, Fork]:
        """Return a fork for each vertex that is joined to both `one` and `other` by the graph's own matrices."""
        toward = {stem: (row.get(one), row.get(other)) for stem, row in self.edges.items()}
        return {
            stem: Fork(first, second)
            for stem, (first, second) in toward.items()
            if isinstance(first, Edges) and isinstance(second, Edges)
        }

    def remove(self, vertex: int) -> tuple[Weight, dict[int, Matrix]]:
        """Take a vertex out. Return its weight, and the matrix to it from each neighbour."""
        return self.weights.pop(vertex), {other: self.edges[other].pop(vertex) for other in self.edges.pop(vertex)}


class Planner:
    def __init__(self, space: Space, estimator: Estimator, pairing: Pairing) -> None:
        self.space = space
        self.pairing = pairing
        self.estimator = estimator
        self.algebra = estimator.algebra
        self._leaves: dict[MatrixKey, Edges] = {}

    def plan(self, shape: Shape, joins_only: bool = False) -> Costed:
        """Return an expression for the homomorphism count of `shape` at each image of its root, and its cost."""
        start = Plan(
            {
                vertex: in_order(self.algebra.passing(role, self.space.meeting[role]) for role in sieve)
                for vertex, sieve in enumerate(shape.sieves)
            },
            {
                vertex: {other: self._edges(shape.types[vertex], link, shape.types[other]) for other, link in row}
                for vertex, row in enumerate(shape.edges)
            },
        )
        if joins_only:
            return self._finish(start)
        self._fold_leaves(start)
        best = self._cheapest_order(start)
        while best[1] > COST_WORTH_PAIRING and self._pair_up(start, SHARE_RISKED_ON_PAIRING * best[1]):
            best = _cheaper(best, self._cheapest_order(start))
        return best

    def _pair_up(self, plan: Plan, most_cost: float) -> bool:
        """Put a pair vertex between two vertices and their common neighbours. Return False if that costs too much."""
        choices = {pair: forks for pair in combinations(plan.edges, 2) if len(forks := plan.forks(*pair)) > 1}
        costs = {pair: self.pairing.cost([*forks.values()]) for pair, forks in choices.items()}
        if not (affordable := [pair for pair, cost in costs.items() if cost < most_cost]):
            return False
        pair, vertex = min(affordable, key=costs.__getitem__), max(plan.edges) + 1
        paired = self.pairing([*choices[pair].values()])
        for stem, end in product(choices[pair], pair):
            del plan.edges[stem][end], plan.edges[end][stem]
        plan.weights[vertex] = ()
        plan.edges[vertex] = dict(
            zip((*pair, *choices[pair]), (paired.first, paired.second, *paired.stems), strict=True)
        )
        for other, matrix in plan.edges[vertex].items():
            plan.edges[other][vertex] = self.algebra.transpose(matrix)
        self._fold_leaves(plan)
        return True

    def _cheapest_order(self, start: Plan) -> Costed:
        plans, finished = [start], []
        while plans:
            cheapest: dict[frozenset[int], tuple[float, Plan]] = {}
            for plan in plans:
                if not (choices := plan.with_degree(2)):
                    finished.append(plan)
                for vertex in choices:
                    after = self._eliminate(plan, vertex)
                    cost, left = self._cost_so_far(after), frozenset(after.edges)
                    if cost < cheapest.get(left, (inf,))[0]:
                        cheapest[left] = (cost, after)
            plans = [plan for _, plan in sorted(cheapest.values(), key=lambda entry: entry[0])[:PLANS_KEPT]]
        # A join of the graph's own matrices stores nothing, so there is always a plan that fits.
        complete = [plan for plan in finished if len(plan.edges) == 1]
        return reduce(_cheaper, map(self._finish, complete or [*finished, start]))

    def _edges(self, row_type: str, link: Link, column_type: str) -> Edges:
        key = (row_type, link, column_type)
        if key not in self._leaves:
            back = self.space.matrix(column_type, reverse(link), row_type)
            self._leaves[key] = self.algebra.edges(self.space.matrix(*key), back)
        return self._leaves[key]

    def _fold_leaves(self, plan: Plan) -> None:
        while leaves := plan.with_degree(1):
            weight, toward = plan.remove(leaves[0])
            [(neighbour, matrix)] = toward.items()
            plan.weights[neighbour] = in_order((*plan.weights[neighbour], self.algebra.make(RowSums, matrix, weight)))
            own = matrix.matrix.size if isinstance(matrix, Edges) else self.estimator.least_cost(matrix)
            plan.spent += own + COST_OF_CALL

    def _eliminate(self, before: Plan, vertex: int) -> Plan:
        plan = before.copy()
        weight, toward = plan.remove(vertex)
        one, other = toward
        matrix: Matrix = self.algebra.make(Product, toward[one], weight, self.algebra.transpose(toward[other]))
        if other in plan.edges[one]:
            matrix = self.algebra.parallel(plan.edges[one][other], matrix)
        plan.edges[one][other], plan.edges[other][one] = matrix, self.algebra.transpose(matrix)
        self._fold_leaves(plan)
        return plan

    def _cost_so_far(self, plan: Plan) -> float:
        matrices = (matrix for vertex, row in plan.edges.items() for other, matrix in row.items() if vertex < other)
        return plan.spent + sum(map(self.estimator.least_cost, matrices))

    def _finish(self, plan: Plan) -> Costed:
        if len(plan.edges) == 1:
            return plan.weights[ROOT], plan.spent
        order, cost = [ROOT], plan.spent
        placings = float(len(self.estimator(next(iter(plan.edges[ROOT].values()))).row_sizes))
        while waiting := [vertex for vertex in plan.edges if vertex not in order]:
            fan_outs = {vertex: self._fan_outs(plan, order, vertex) for vertex in waiting}
            vertex = min(waiting, key=lambda vertex: (-len(fan_outs[vertex]), fan_outs[vertex][:1]))
            order.append(vertex)
            cost += placings * fan_outs[vertex][0] * (1 + COST_OF_LOOKUP * (len(fan_outs[vertex]) - 1))
            placings *= fan_outs[vertex][0] / 4 ** (len(fan_outs[vertex]) - 1)  # a guess at what each check lets by
        edges = tuple(
            (earlier, later, plan.edges[order[earlier]][vertex])
            for later, vertex in enumerate(order)
            for earlier in range(later)
            if vertex in plan.edges[order[earlier]]
        )
        cost += sum(self.estimator.storing_cost(matrix) + COST_OF_CALL for _, _, matrix in edges)
        return (self.algebra.make(Join, tuple(plan.weights[vertex] for vertex in order), edges),), cost

    def _fan_outs(self, plan: Plan, placed: list[int], vertex: int) -> list[float]:
        """List the typical row size of each matrix from a placed vertex to `vertex`, smallest first."""
        estimates = [self.estimator(plan.edges[other][vertex]) for other in placed if vertex in plan.edges[other]]
        return sorted(estimate.typical_row for estimate in estimates)


def _cheaper(one: Costed, other: Costed) -> Costed:
    return other if other[1] < one[1] else one
