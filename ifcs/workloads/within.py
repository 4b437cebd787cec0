"""How unequal the work is inside each team, on average. Pooling everyone can hide that, or reverse it."""

from typing import NamedTuple

import numpy as np

from ifcs.model.adjacency import starts_of_runs
from ifcs.model.errors import InputError
from ifcs.workloads.tally import Tally


class Figures(NamedTuple):
    """The figures of some people, or their means over several teams."""

    headcount: float
    gini: float
    top_share: float
    teams: int = 1


def mean_within(found: Tally, no_team: int) -> Figures | None:
    """Average over the teams, which are the tally's only kind of class. The class `no_team` is left out.

    A team of one is left out, since it scores 0 whatever happens. With no larger team there is no answer.
    """
    found = found.take((found.denominators != 0) & (found.classes[0] != no_team))
    amounts = (found.numerators / found.denominators).astype(np.float64)
    if (amounts < 0).any():
        raise InputError("Someone has a negative total within one team, which has no Gini. Leave negative values out.")
    order = np.lexsort((amounts, found.classes[0]))
    amounts, starts = amounts[order], np.flatnonzero(starts_of_runs(found.classes[0][order]))
    sizes = np.diff(starts, append=len(amounts))
    if not (is_team := sizes > 1).any():
        return None
    ranks = np.arange(len(amounts)) - np.repeat(starts, sizes)
    spreads = np.add.reduceat((2 * ranks + 1 - np.repeat(sizes, sizes)) * amounts, starts)
    totals = np.add.reduceat(amounts, starts)
    totals[totals == 0] = 1
    means = (each[is_team].mean() for each in (sizes, spreads / (sizes * totals), amounts[starts + sizes - 1] / totals))
    headcount, gini, top_share = map(float, means)
    return Figures(headcount, max(gini, 0), top_share, int(is_team.sum()))
