"""A workload: each person's amount, and how unequal the amounts are."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import ceil, lcm
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.options import SearchOptions
from ifcs.remarks import backward_arrows
from ifcs.system.caching import cached_property
from ifcs.wording import amount_text, counted, joined, plural_of
from ifcs.workloads.facets import Amount, Classes, Every, Ranges, classes_of, exact, in_range, numbers_to_add
from ifcs.workloads.matches import Matches
from ifcs.workloads.request import Request
from ifcs.workloads.tally import Tally, tally
from ifcs.workloads.within import Figures, mean_within
from ifcs.workloads.words import finding_in_words, measure_in_words

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("rank", "id", "label", "amount", "share")


class Workload:
    """How much work each person does, and how unequal that is. `workload` makes one, and every figure is exact.

    A *person* is any vertex that can stand as the one after RETURN. It prints as its finding.

    Attributes:
        graph, text: What was asked.
        left_out: How many people are not in `values`, since they have no match or nothing to average. In a part,
            these are counted only if it was split by an attribute of the person.
    """

    def __init__(self, matches: Matches, found: Tally, zeros: bool = False, has_everyone: bool = True) -> None:
        self.graph, self.text = matches.request.graph, matches.request.text
        self._matches, self._request, self._zeros, self._has_everyone = matches, matches.request, zeros, has_everyone
        self._missing, self._remarks = int(found.missing.sum(dtype=object)), list[str]()
        # What narrows it beyond its text: the ids given as `among`, and each split that it is a part of.
        self._among: tuple[str, ...] | None = None
        self._part_of: tuple[tuple[str, Every | tuple[str, str], Any], ...] = ()
        has_amount = found.denominators != 0
        people, _, numerators, denominators, *_ = found.take(has_amount)
        self._refuse_negative(people, numerators, denominators)
        idle = found.people[~has_amount]
        if has_everyone:
            is_idle = matches.people()
            is_idle[people] = False
            idle = np.flatnonzero(is_idle)
        self._idle_count, self.left_out = len(idle), 0 if zeros else len(idle)
        if zeros:
            people, numerators = np.append(people, idle), np.append(numerators, np.zeros_like(idle))
            denominators = np.append(denominators, np.repeat(denominators[:1] if len(denominators) else [1], len(idle)))
        whole, self._unit = _in_one_unit(numerators, denominators)
        order = np.argsort(-whole, kind="stable")
        self._vertices = people[order] + self.graph.vertices_of(self._request.who_type).start
        self._falling, self._running = whole[order], np.cumsum(whole[order])
        self._total = int(self._running[-1]) if len(whole) else 0

    @cached_property
    def values(self) -> dict[str, Amount]:
        """Each person's amount by id, the largest first: an `int`, or a `Fraction` if it is not whole."""
        return dict(zip(self.graph.id_array[self._vertices].tolist(), self._amounts(self._falling), strict=True))

    @property
    def headcount(self) -> int:
        """The number of people in `values`, whom every figure is about."""
        return len(self._vertices)

    @property
    def total(self) -> Amount:
        """The sum of the amounts."""
        return exact(self._total, self._unit)

    @property
    def gini(self) -> Fraction:
        """The Gini coefficient of the amounts. It is 0 where all are 0."""
        # The area between the Lorenz curve and the diagonal, from the running totals.
        spread = 2 * int(self._running.sum()) - (self.headcount + 1) * self._total
        return Fraction(spread, self.headcount * self._total) if self._total else Fraction(0)

    @property
    def top_share(self) -> Fraction:
        """The busiest person's share of the total."""
        return self._share_of_top(1)

    @property
    def top_tenth_share(self) -> Fraction:
        """The share of the busiest tenth of the people, whose number is rounded up."""
        return self._share_of_top(self._top_tenth)

    @property
    def carry_half(self) -> int:
        """The fewest people who carry half of the total, which CHAOSS calls the contributor absence factor."""
        return int((2 * self._running < self._total).sum()) + 1 if self._total else 0

    @property
    def counted(self) -> str:
        """What the amounts measure, in words."""
        return measure_in_words(self._request)

    @property
    def notes(self) -> list[str]:
        """Sentences on who is left out, on missing values, and on what reading the values guessed or lost."""
        request, notes = self._request, []
        if self._idle_count:
            lacks = "nothing to average" if request.measure.function == "avg" else "no match"
            fate = "counted as 0" if self._zeros else "left out"
            verb = "is" if self._idle_count == 1 else "are"
            notes.append(f"{counted(self._idle_count, request.who_type)} with {lacks} {verb} {fate}.")
        if not self.headcount or not self.total:
            notes += backward_arrows(self.graph, request.pattern)
        if subject := request.measure.subject:
            notes += [note for note in self.graph.notes if f"'{subject.attribute}'" in note]
            if self._missing:
                notes.append(f"{subject} is missing in {counted(self._missing, 'match')}, and is passed over there.")
            if request.measure.function != "distinct":
                notes += [f"In '{subject.attribute}', {each}" for each in numbers_to_add(request, subject).remarks]
            elif subject.attribute:
                column = request.column(subject)
                notes += [f"In '{subject.attribute}', {each}" for each in column.remarks(column.kind)]
        return list(dict.fromkeys([*notes, *request.notes, *self._remarks]))

    def split(
        self,
        by: str,
        every: Every = None,
        *,
        ranges: Ranges | None = None,
        time_limit: float | None = None,
        cancel: Event | None = None,
    ) -> dict[Any, Workload]:
        """Group the matches by an attribute, and give the workload of each group.

        Args:
            by: Any attribute in the pattern, such as "t.year". A vertex alone, such as "t", goes by its id.
            every: A width for numbers, or "year", "quarter", "month" or "week" for dates.
            ranges: In place of `every`, periods by name, as `{"Nineties": (1996, 2000)}`. Both ends count, and a match
                outside all of them is left out.
            time_limit, cancel: As for `search`.

        Returns:
            The parts in order, each by its value, or by the start or the name of its range.
            None is for a missing value.

        Raises:
            InputError: There is no such attribute, `every` does not suit it, or a total is negative.

        Example:
            >>> import ifcs
            >>> games = ifcs.workload(ifcs.load("baseball"), "(a:player)-[s]->(t:team) RETURN a, sum(s.games)")
            >>> [round(float(games.split("t.year", every=10)[decade].gini), 2) for decade in (1870, 2010)]
            [0.7, 0.63]
        """
        control = Control(time_limit, cancel)
        if ranges:
            return self._ranges(by, every, ranges, control)
        return self._split(by, every, self._classes(by, every), control)

    def within(self, team: str, *, time_limit: float | None = None, cancel: Event | None = None) -> Figures | None:
        """Measure inside each team, and give the means, as floats. Pooling everyone can hide what these show.

        Args:
            team: A vertex of the pattern, such as "t", or an attribute, such as "a.department".
            time_limit, cancel: As for `search`.

        Returns:
            The mean `headcount`, `gini` and `top_share`, and the number of `teams`. Only teams with two or more
            people who have a match count. None if there is no such team.
        """
        return self._within(team, Control(time_limit, cancel))

    def busiest(self, count: int) -> list[tuple[str, str, Amount]]:
        """The id, the name and the amount of each of the first `count` people."""
        people = zip(self._vertices[:count].tolist(), self._amounts(self._falling[:count]), strict=True)
        return [(self.graph.ids[vertex], self.graph.labels[vertex], amount) for vertex, amount in people]

    def frame(self) -> pd.DataFrame:
        """One row a person, the busiest first. An amount that is not whole is a float here."""
        import pandas as pd

        return pd.DataFrame(self._rows(), columns=COLUMNS)

    def __str__(self) -> str:
        return finding_in_words(self._request, self.headcount, self._extremes, self.carry_half)

    def __repr__(self) -> str:
        return f"<Workload: {counted(self.headcount, self._request.who_type)}, Gini {float(self.gini):.2f}>"

    @property
    def _top_tenth(self) -> int:
        return ceil(self.headcount / 10)

    @property
    def _extremes(self) -> list[Amount]:
        """The least and the largest amount, unless there is nobody."""
        return self._amounts(self._falling[[-1, 0]]) if self.headcount else []

    def _amounts(self, whole: NDArray[Any]) -> list[Amount]:
        units: list[Amount] = whole.tolist()
        return units if self._unit == 1 else [exact(int(each), self._unit) for each in units]

    def _share_of_top(self, count: int) -> Fraction:
        return Fraction(int(self._running[count - 1]), self._total) if self._total else Fraction(0)

    def _split(self, by: str, every: Every, classes: Classes, control: Control) -> dict[Any, Workload]:
        found = dict(tally(self._matches, [classes], control).parts())
        is_personal = self._has_everyone and classes.name == self._request.who
        if is_personal and self._zeros and classes.codes is not None:
            nobody = tally(self._matches.within(classes, -1), [], Control())
            codes = np.unique(classes.codes[self._matches.people()]).tolist()
            found = {code: found.get(code, nobody) for code in codes}
        parts = {}
        for code, part in control.each(list(found.items())):
            try:
                made = Workload(self._matches.within(classes, code), part, self._zeros, is_personal)
            except InputError as error:
                raise InputError(f"Where {by} is '{classes.keys[code]}': {error}") from None
            made._remarks = [*self._remarks, *classes.remarks]
            made._among, made._part_of = self._among, (*self._part_of, (by, every, classes.keys[code]))
            parts[classes.keys[code]] = made
        return parts

    def _ranges(self, by: str, every: Every, ranges: Ranges, control: Control) -> dict[Any, Workload]:
        """Each range is measured by itself, since they may overlap."""
        subject = self._request.subject(by)
        if every is not None or subject.attribute is None or not isinstance(ranges, Mapping):
            raise InputError("Ranges are given by name for one attribute, such as t.year, and in place of 'every'.")
        values, kind, parts = self._classes(by), self._request.column(subject).kind, {}
        for name, ends in ranges.items():
            matches = self._matches.within(in_range(values, subject, kind, name, ends), 0)
            is_personal = self._has_everyone and subject.name == self._request.who
            parts[name] = made = Workload(matches, tally(matches, [], control), self._zeros, is_personal)
            made._remarks = [*self._remarks, *values.remarks]
            made._among, made._part_of = self._among, (*self._part_of, (by, (str(ends[0]), str(ends[1])), name))
        return parts

    def _within(self, team: str, control: Control) -> Figures | None:
        teams = self._classes(team)
        return mean_within(tally(self._matches, [teams], control), len(teams.keys) - 1)

    def _rows(self) -> list[tuple[object, ...]]:
        total = self.total or 1
        return [
            (rank, person, label, amount if isinstance(amount, int) else float(amount), float(amount / total))
            for rank, (person, label, amount) in enumerate(self.busiest(self.headcount), start=1)
        ]

    def _classes(self, by: str, every: Every = None) -> Classes:
        subject = self._request.subject(by)
        if subject.attribute is not None:
            return classes_of(self._request, subject, every)
        if subject.name not in self._request.pattern.types or every is not None:
            raise InputError(f"To split by {subject}, name one of its attributes, as in {subject}.year.")
        run = self.graph.vertices_of(self._request.pattern.types[subject.name])
        return Classes(subject.name, np.arange(len(run)), [*self.graph.ids[run.start : run.stop], None])

    def _refuse_negative(self, people: Any, numerators: Any, denominators: Any) -> None:
        if len(below := np.flatnonzero(numerators < 0)):
            request, first = self._request, self.graph.vertices_of(self._request.who_type).start
            amount = amount_text(exact(int(numerators[below[0]]), int(denominators[below[0]])))
            others = f", and so do {counted(len(below) - 1, 'other')}" if len(below) > 1 else ""
            raise InputError(
                f"{self.graph.labels[first + people[below[0]]]} has a negative {request.measure} of {amount}{others}."
                f" A Gini needs amounts of 0 or more. To leave the negative values out, add the condition"
                f" {request.measure.subject} >= 0."
            )


def _in_one_unit(numerators: NDArray[Any], denominators: NDArray[Any]) -> tuple[NDArray[Any], int]:
    """Give ratios as whole numbers over one denominator, in a type that holds the sum of their running totals."""
    is_even = len(denominators) > 0 and (denominators == denominators[0]).all()
    unit = int(denominators[0]) if is_even else lcm(*set(denominators.tolist()))
    whole = numerators if is_even else numerators.astype(object) * (unit // denominators.astype(object))
    return whole.astype(object) if int(whole.max(initial=0)) * len(whole) ** 2 >= 1 << 62 else whole, unit


def workload(
    graph: Graph,
    text: str,
    *,
    zeros: bool = False,
    among: Iterable[str] | None = None,
    time_limit: float | None = None,
    cancel: Event | None = None,
) -> Workload:
    """Measure how much work each person does, and how unequal that is.

    Args:
        graph: Each of its rows counts, also where several join the same two vertices.
        text: Motif text of 1 to 10 vertices that ends in `RETURN who, measure`. The measure is `count(*)`,
            `count(DISTINCT x)`, `count(DISTINCT x.attribute)`, `sum(x.attribute)` or `avg(x.attribute)`.
        zeros: Count those who have no match as 0. By default they are left out.
        among: The ids of the only people to measure, such as a community's `members`.
        time_limit, cancel: As for `search`.

    Returns:
        A `Workload`.

    Raises:
        InputError: The text does not fit the graph, adds up what is no number, or gives someone a negative total.
        SearchTimeout, SearchCancelled: As for `search`.

    Example:
        >>> import ifcs
        >>> text = "(a:player)-[s]->(t:team {label: '1998 New York Yankees'}) RETURN a, sum(s.games)"
        >>> print(workload(ifcs.load("baseball"), text))
        8 of 38 players carry half of the games.
    """
    SearchOptions(time_limit=time_limit)  # which checks it
    control = Control(time_limit, cancel)
    return measured(Request.of(graph, text, control), control, zeros, among)


def measured(request: Request, control: Control, zeros: bool = False, among: Iterable[str] | None = None) -> Workload:
    """Do what `workload` does, for text that has been parsed, and within a limit that other work shares."""
    graph, matches = request.graph, Matches(request)
    if among is not None:
        run, ids = graph.vertices_of(request.who_type), [among] if isinstance(among, str) else list(among)
        if others := [graph.label(each) for each in ids if graph.index(each) not in run]:
            raise InputError(f"This workload is of {plural_of(request.who_type)}, which leaves out {joined(others)}.")
        is_wanted = np.isin(np.arange(run.start, run.stop), [*map(graph.index, ids)])
        matches = matches.within(Classes(request.who, is_wanted.astype(np.int64)), 1)
    found = Workload(matches, tally(matches, [], control), zeros)
    found._among = None if among is None else tuple(ids)
    return found
