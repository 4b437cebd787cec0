"""Every way in which the engine and the paper's algorithms can be made to answer."""

from functools import partial
from unittest.mock import patch

import ifcs
from ifcs.engine import levels
from ifcs.engine.algebra import planning
from ifcs.engine.algebra.formula import Formula, count_by_algebra
from ifcs.engine.algebra.quotients import quotients
from ifcs.engine.routes import by_witnesses
from ifcs.engine.stages import run_stages
from ifcs.model.control import Control
from ifcs.motif.motif import motif_for
from ifcs.options import DEFAULTS, SearchOptions
from ifcs.search import run_search

OPTIONS = [
    *({"algorithm": "auto", "route": route} for route in ifcs.Route),
    *({"algorithm": name} for name in ifcs.ALGORITHMS if name != "auto"),
    {"algorithm": "fva-l", "bound": "tight"},
    *({"algorithm": name, "matcher": "compiled"} for name in ifcs.ALGORITHMS if name != "auto"),
]


def with_three_moduli(space, control):
    return Formula(space, quotients(space, control), control, 1e6).levels(most=2.0**120)


def with_pairs(space, control):
    """Every two vertices that can be paired are, whatever it costs."""
    with (
        patch.multiple(planning, COST_WORTH_PAIRING=-1, SHARE_RISKED_ON_PAIRING=1e9),
        patch.object(planning, "_cheaper", lambda _, paired: paired),
    ):
        return with_three_moduli(space, control)


ROUTES = {
    "enumeration": levels.count_by_enumeration,
    "algebra": count_by_algebra,
    "joins": partial(count_by_algebra, joins_only=True),
    "nothing stored": partial(count_by_algebra, most_entries=0),
    "little stored": partial(count_by_algebra, most_entries=25),
    "three moduli": with_three_moduli,
    "pairs": with_pairs,
}


def answer(graph, motif, route, options=DEFAULTS):
    route = partial(by_witnesses, count=ROUTES[route]) if isinstance(route, str) else route
    return [dict(community.levels) for community in run_stages(graph, motif, options, Control(), route)]


def search(graph, motif, route=None, **options):
    """As `ifcs.search`, by one route of the engine."""
    return run_search(graph, motif_for(graph, motif), SearchOptions(**options), Control(), route=route)
