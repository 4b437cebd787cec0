"""A request to divide everyone, as one value, and the task that it sets on a graph."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np

from ifcs.analysis.lookup import vertex_named
from ifcs.dividing.task import Rule, Task
from ifcs.limits.quota import quotas_of
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif, motif_for
from ifcs.options.dividing import DivisionOptions
from ifcs.wording import counted, plural_of, with_article
from ifcs.workloads.facets import Classes
from ifcs.workloads.matches import Matches
from ifcs.workloads.request import Measure, Request
from ifcs.workloads.result import measured
from ifcs.workloads.tally import tally

MOST_PEOPLE, MOST_PAIRS = 20_000, 2_000_000


class Setting(NamedTuple):
    """`task` numbers its people by their places in `people`."""

    request: Request
    options: DivisionOptions
    motif: Motif | None
    people: tuple[str, ...]
    task: Task
    notes: tuple[str, ...]


def setting_of(request: Request, options: DivisionOptions, control: Control) -> Setting:
    graph, who = request.graph, request.who_type
    run = graph.vertices_of(who)
    is_in = ~_mask_of(graph, who, options.exclude)
    people = tuple(graph.id_array[run.start : run.stop][is_in].tolist())
    team_count = _team_count(options, len(people), who)
    work, is_mean = measured(request, control, among=people), request.measure.function == "avg"
    amounts = [work.values.get(each, None if is_mean else 0) for each in people]
    if is_mean and work.headcount < team_count:
        raise InputError(
            f"Only {counted(work.headcount, who)} have anything to average, which is fewer than the teams."
        )
    rules = []
    for quota in quotas_of(graph, who, request.who, options.at_least, options.at_most):
        least, most = (quota.count, max(quota.count, len(people))) if quota.option == "at_least" else (0, quota.count)
        rules.append(Rule("quota", quota.is_counted[run.start : run.stop], least, most, quota.conditions))
    for kind in ("together", "apart"):
        for names in getattr(options, kind):
            named = _mask_of(graph, who, names)
            if named.sum() < 2:
                raise InputError(f"To keep people {kind}, name two or more different ones in each list.")
            rules.append(Rule(kind, named))
    motif = motif_for(graph, Motif.parse(options.motif), control) if options.motif else None
    pairs = None if motif is None else _tied_pairs(graph, motif, who, is_in, control)
    rules = [replace(rule, people=rule.people[is_in]) for rule in rules]
    task = Task(amounts, team_count, rules, pairs, options.ties, Fraction(str(options.max_gini)))
    notes = [each for each in work.notes if not each.endswith(" left out.")]
    if idle := len(people) - work.headcount:
        unaveraged = "nothing to average: they are placed, and stay out of their team’s mean"
        fate = unaveraged if is_mean else "no match: each counts as 0"
        notes.insert(0, f"{counted(idle, who)} {'has' if idle == 1 else 'have'} {fate}.")
    return Setting(request, options, motif, people, task, tuple(notes))


def _team_count(options: DivisionOptions, headcount: int, who: str) -> int:
    if (options.teams is None) == (options.size is None):
        raise InputError("Give either the number of teams or their size.")
    if not headcount:
        raise InputError("Nobody is left to divide.")
    if headcount > MOST_PEOPLE:
        raise InputError(
            f"There are {counted(headcount, who)}, and at most {MOST_PEOPLE:,} can be divided. Keep a part."
        )
    count = options.teams or ceil(headcount / (options.size or 1))
    if count > headcount:
        raise InputError(f"{counted(headcount, who)} cannot fill {count:,} teams. Ask for fewer.")
    return count


def _mask_of(graph: Graph, who: str, names: Iterable[str]) -> Mask:
    run, mask = graph.vertices_of(who), np.zeros(graph.types[who], dtype=np.bool_)
    for name in names:
        if (vertex := vertex_named(graph, name, who)) not in run:
            raise InputError(
                f"'{name}' is {with_article(graph.type_at(vertex))}, and the teams are of {plural_of(who)}."
            )
        mask[vertex - run.start] = True
    return mask


def _tied_pairs(graph: Graph, motif: Motif, who: str, is_in: Mask, control: Control) -> IntArray:
    """A search would delete whoever has no instance, so the instances are joined as a workload's matches are."""
    if motif.target_type != who or not motif.peers:
        raise InputError(f"To tie two {plural_of(who)}, the motif needs one as its target, and holds another.")
    edges = [replace(edge, name=edge.name or f"\0{at}") for at, edge in enumerate(motif.edges)]
    request = Request(graph, str(motif), replace(motif.pattern, edges=edges), motif.target, Measure("count"), ())
    matches, found = Matches(request, may_share_rows=True), []
    for peer in motif.peers:
        met = tally(matches, [Classes(peer, np.arange(len(is_in)), [*range(len(is_in)), None])], control)
        found.append(np.sort([met.people, met.classes[0]], axis=0).T)
    pairs = np.unique(np.concatenate(found), axis=0)
    pairs = (np.cumsum(is_in) - 1)[pairs[is_in[pairs].all(axis=1)]]
    if len(pairs) > MOST_PAIRS:
        raise InputError(f"The motif ties {len(pairs):,} pairs, and the limit is {MOST_PAIRS:,}. Use a stricter one.")
    return np.asarray(pairs, dtype=np.int64)
