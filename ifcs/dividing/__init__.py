"""Divide everyone into teams whose mean workloads are as equal as can be found.

This is anticlustering (Papenberg and Klau 2021), with ties that a motif gives. A small case is solved by trying every
division. A larger one is annealed, and is proved if it reaches a bound.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from threading import Event
from typing import Literal

import numpy as np

from ifcs.analysis.lookup import folded, vertex_named
from ifcs.dividing import exact
from ifcs.dividing.annealing import Annealer
from ifcs.dividing.question import Setting, setting_of
from ifcs.dividing.task import Rule, TeamScore
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.model.fairness import gini
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.motif.text.words import conditions_in_words
from ifcs.options import SearchOptions
from ifcs.options.dividing import DivisionOptions
from ifcs.system.caching import cached_property
from ifcs.wording import counted, joined
from ifcs.workloads.request import Request

Proof = Literal["tried all", "bound", "none", "by hand"]


@dataclass(frozen=True, eq=False)
class Division:
    """Everyone in teams. `divide` makes one, and every figure is exact."""

    _setting: Setting = field(repr=False)
    _teams: IntArray = field(repr=False)  # each person's
    _proof: Proof = field(repr=False)

    @property
    def graph(self) -> Graph:
        """The graph whose people these are."""
        return self._setting.request.graph

    @cached_property
    def teams(self) -> tuple[tuple[str, ...], ...]:
        """The ids of each team's members. They go by name, so that their order tells nothing of their amounts."""
        people = self._setting.people
        return tuple(
            tuple(sorted((people[each] for each in team), key=lambda each: folded(self.graph.label(each))))
            for team in self._setting.task.members(self._teams)
        )

    @cached_property
    def amounts(self) -> dict[str, int | Fraction | None]:
        """Each person's workload by id, or None for one who has nothing to average."""
        return dict(zip(self._setting.people, self._setting.task.amounts, strict=True))

    @property
    def means(self) -> tuple[Fraction, ...]:
        """Each team's mean workload."""
        return tuple(each.mean for each in self._scores)

    @property
    def gini(self) -> Fraction:
        """The Gini of `means`."""
        return gini(self.means)

    @property
    def tied_pairs(self) -> int:
        """How many pairs within teams are tied."""
        return sum(each.pairs for each in self._scores)

    @property
    def alone(self) -> tuple[str, ...]:
        """The ids that have a tie to someone, but to nobody in their own team."""
        return tuple(self._setting.people[each] for team in self._scores for each in team.alone)

    @property
    def is_proved(self) -> bool:
        """Whether it has been shown that no division comes before it."""
        return self._proof in ("tried all", "bound")

    @property
    def notes(self) -> list[str]:
        """Sentences on who has no workload, and on what reading the values guessed or lost."""
        return list(self._setting.notes)

    def moved(self, person: str, team: int) -> Division:
        """Give the division with one person, by id or name, in `teams[team]`. It may break a limit."""
        return self._with({self._place(person): team})

    def swapped(self, one: str, other: str) -> Division:
        """Give the division with two people in each other's teams. It may break a limit."""
        places = self._place(one), self._place(other)
        return self._with(dict(zip(places, self._teams[[*places[::-1]]].tolist(), strict=True)))

    def __repr__(self) -> str:
        return f"<Division: {len(self._teams):,} in {len(self.teams):,} teams, Gini {float(self.gini):.2g}>"

    @cached_property
    def _scores(self) -> list[TeamScore]:
        task = self._setting.task
        return [*map(task.score, task.members(self._teams))]

    def _place(self, name: str) -> int:
        person = self.graph.ids[vertex_named(self.graph, name, self._setting.request.who_type)]
        if person not in self._setting.people:
            raise InputError(f"'{name}' is in no team.")
        return self._setting.people.index(person)

    def _with(self, changes: Mapping[int, int]) -> Division:
        if not set(changes.values()) <= set(range(len(self.teams))):
            raise InputError(f"The teams are numbered from 0 to {len(self.teams) - 1:,}.")
        teams = self._teams.copy()
        teams[list(changes)] = list(changes.values())
        if len(np.unique(teams)) < len(self.teams):
            raise InputError("That would leave a team with nobody. Swap two people instead.")
        return Division(self._setting, teams, "by hand")


def divide(
    graph: Graph,
    workload: str,
    *,
    teams: int | None = None,
    size: int | None = None,
    motif: Motif | str | None = None,
    ties: Literal["most", "fewest"] = "most",
    max_gini: float | Fraction = 0.01,
    at_least: Mapping[str, int] | None = None,
    at_most: Mapping[str, int] | None = None,
    together: Iterable[Iterable[str]] = (),
    apart: Iterable[Iterable[str]] = (),
    exclude: Iterable[str] = (),
    seed: int = 0,
    time_limit: float | None = None,
    cancel: Event | None = None,
) -> Division:
    """Place everyone in teams of nearly one size, whose mean workloads are as equal as can be found.

    Args:
        graph: Every vertex of the workload's type is placed.
        workload: Workload text, such as "(a:pupil) RETURN a, avg(a.mark)".
        teams, size: Give one: the number of teams, or the most that a team may hold.
        motif: Two are tied if one is the target of an instance that holds the other.
        ties: "most" leaves the fewest people alone, and then seeks tied pairs. "fewest" seeks new partners.
        max_gini: With a motif, a Gini up to this is equal enough, and the ties then decide.
        at_least, at_most: Quotas for every team, such as `{"a.grade = 'senior'": 1}`.
        together, apart: Lists of ids or names that share a team, and lists of whom no two do.
        exclude: Ids or names to leave out.
        seed: The same seed gives the same division.
        time_limit, cancel: As for `search`.

    Returns:
        A `Division`.

    Raises:
        InputError: The question does not fit the graph, or its limits clash. The message names those that do.
        SearchTimeout, SearchCancelled: As for `search`.

    Example:
        >>> import ifcs
        >>> division = divide(ifcs.load("southern-women"), "(a:woman)-->(e:event) RETURN a, count(*)", teams=3)
        >>> [str(mean) for mean in sorted(division.means)], division.is_proved
        (['29/6', '5', '5'], True)
    """
    control = Control(SearchOptions(time_limit=time_limit).time_limit, cancel)
    limits = {"at_least": at_least, "at_most": at_most, "together": together, "apart": apart, "exclude": exclude}
    options = DivisionOptions(teams, size, str(motif or ""), ties, max_gini, seed=seed, **limits)  # type: ignore[arg-type]
    return divided(Request.of(graph, workload, control), options, control)


def divided(request: Request, options: DivisionOptions, control: Control) -> Division:
    """Do what `divide` does, for a question that has been parsed."""
    setting = setting_of(request, options, control)
    task = setting.task
    blocks_fit = max(map(len, exact.blocks_of(task))) <= task.sizes[0]
    if exact.is_small(task):
        if (best := exact.best_of_all(task, control)) is not None:
            return Division(setting, best, "tried all")
    elif blocks_fit and (annealer := Annealer(task, options.seed, control)).run():
        if not annealer.is_allowed:
            raise InputError("No division was found that meets every limit, though one may exist. Drop a limit.")
        return Division(setting, annealer.best, "bound" if annealer.is_proved else "none")
    rules = [rule_in_words(each, setting, request.graph.label) for each in exact.clashing(task, control)]
    sizes = " or ".join(f"{each:,}" for each in sorted(set(task.sizes)))
    teams = f"{counted(task.team_count, 'team')} of {sizes}"
    which = "this limit cannot hold" if len(rules) == 1 else "these limits cannot all hold"
    raise InputError(f"In {teams}, {which}: {'; '.join(rules)}. Drop or loosen one, or change the number of teams.")


def rule_in_words(rule: Rule, setting: Setting, label: Callable[[str], str]) -> str:
    if rule.kind != "quota":
        names = [label(setting.people[each]) for each in np.flatnonzero(rule.people)]
        return f"keep {joined(names, most=len(names))} {rule.kind}"
    amount = f"at least {rule.least:,}" if rule.least else f"at most {rule.most:,}"
    return f"{amount} whose {conditions_in_words(rule.conditions)} in each team (of {int(rule.people.sum()):,})"
