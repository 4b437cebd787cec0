"""`divide` against a snake draft, and against CP-SAT given ten times as long: python -m benchmarks.dividing

It needs `pip install ortools`. Each answer is shown as its Gini, and with a motif its lonely people and tied pairs.
"""

import random
import time
from itertools import combinations
from math import lcm
from typing import Any

import numpy as np

import ifcs
from ifcs.dividing.task import Task
from ifcs.model.adjacency import IntArray

MARKS, MET = "(a:pupil) RETURN a, avg(a.mark)", "(a:pupil)-->(:project)<--(b:pupil)"
CASES: list[tuple[int, int, int, dict[str, Any]]] = [  # people, teams, decimal places, and further keywords
    (30, 6, 0, {}),
    (31, 7, 1, {}),
    (30, 6, 2, {}),
    (30, 6, 0, {"apart": [["p1", "p2"]], "together": [["p3", "p4", "p5"]]}),
    (30, 6, 0, {"motif": MET, "ties": "fewest"}),
    (30, 6, 0, {"motif": MET, "ties": "most"}),
    (120, 24, 1, {"motif": MET, "ties": "most"}),
    (1000, 200, 0, {}),
    (1000, 40, 2, {"motif": MET, "ties": "fewest"}),
]


def school(size: int, places: int, seed: int) -> ifcs.Graph:
    """Pupils with marks, who have done three projects in fours."""
    rng, pupils = random.Random(seed), [f"p{at}" for at in range(size)]
    edges = [(each, f"j{turn}-{at // 4}") for turn in range(3) for at, each in enumerate(rng.sample(pupils, size))]
    marks = {each: round(min(rng.gauss(65, 15), 100), places) for each in pupils}
    types = dict.fromkeys(pupils, "pupil") | {project: "project" for _, project in edges}
    return ifcs.Graph.from_edges(types, edges, attributes={"mark": marks})


def by_cp_sat(task: Task, seconds: float) -> IntArray | None:
    from ortools.sat.python import cp_model

    model, teams, size = cp_model.CpModel(), range(task.team_count), len(task.amounts)
    unit = lcm(*(each.denominator for each in task.amounts if each)) * lcm(*task.sizes)
    amounts = [int((each or 0) * unit) for each in task.amounts]
    seats = np.array([[model.new_bool_var("") for _ in teams] for _ in range(size)])
    for row in seats:
        model.add_exactly_one(row)
    means = [model.new_int_var(0, max(amounts), "") for _ in teams]
    for team, members in enumerate(task.sizes):
        model.add(sum(seats[:, team]) == members)
        model.add(means[team] == seats[:, team] @ [each // members for each in amounts])
        for rule in task.rules:
            first, *others = seats[rule.people, team]
            for other in others if rule.kind == "together" else ():
                model.add(first == other)
            if rule.kind != "together":
                model.add_linear_constraint(first + sum(others), rule.least, rule.most)
    gaps = [model.new_int_var(0, max(amounts), "") for _ in combinations(teams, 2)]
    for gap, (one, other) in zip(gaps, combinations(means, 2), strict=True):
        model.add_abs_equality(gap, one - other)
    cost = sum(gaps)
    if task.pairs is not None:
        allowed = int(task.max_gini * task.team_count**2 * sum(amounts) / size)
        model.add(cost <= allowed)
        shared = {(one, other): model.new_bool_var("") for one, other in task.pairs.tolist()}
        for (one, other), is_shared in shared.items():
            for mine, theirs in zip(seats[one], seats[other], strict=True):
                model.add_bool_or([~mine, ~theirs, is_shared] if task.ties == "fewest" else [~mine, theirs, ~is_shared])
        ties = sum(shared.values())
        if task.ties == "most":
            lonely = [model.new_bool_var("") for _ in range(size)]
            for person, partners in enumerate(task.partners):
                model.add_bool_or([lonely[person], *(shared[min(person, at), max(person, at)] for at in partners)])
            ties = len(shared) * sum(lonely) - ties
        cost += (allowed + 1) * ties
    model.minimize(cost)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return np.array([[*map(solver.value, row)].index(1) for row in seats])


def told(task: Task, division: IntArray | None) -> str:
    if division is None or not task.is_allowed(division):
        return "none allowed"
    _, alone, pairs, gini = task.key_of(division)
    return f"{float(gini):.2g}" + ("" if task.pairs is None else f", {alone}, {abs(pairs)}")


def main() -> None:
    ifcs.divide(school(40, 2, 0), MARKS, teams=8)  # compiles
    print("| People | Teams | Question | Seconds | Ours | Snake draft | CP-SAT | Beaten |")
    for seed, (size, teams, places, more) in enumerate(CASES):
        graph, started = school(size, places, seed), time.perf_counter()
        division = ifcs.divide(graph, MARKS, teams=teams, **more)
        seconds, task = time.perf_counter() - started, division._setting.task
        rivals = [task.snake_draft(), by_cp_sat(task, 10 * seconds)]
        keys = [task.key_of(each) for each in rivals if each is not None and task.is_allowed(each)]
        is_beaten = any(key < task.key_of(division._teams) for key in keys)
        cells = [size, teams, more.get("ties") or " and ".join(more) or f"{places} decimals", f"{seconds:.2f}"]
        cells += [*(told(task, each) for each in (division._teams, *rivals)), "yes" if is_beaten else "no"]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
