"""Every way in which the engine and the paper's algorithms can be made to answer."""

from contextlib import ExitStack, contextmanager
from functools import partial
from math import inf
from random import Random
from unittest.mock import patch

import ifcs
from ifcs.engine import levels
from ifcs.engine.algebra import planning
from ifcs.engine.algebra.bags import Bags
from ifcs.engine.algebra.formula import Formula, count_by_algebra
from ifcs.engine.algebra.quotients import quotients
from ifcs.engine.algebra.sizes import Sizes
from ifcs.engine.groups import branch_kernels, hypergraph_kernels
from ifcs.engine.routes import by_witnesses
from ifcs.engine.runtime.kernel import Kernel, searches_loaded
from ifcs.engine.space import pattern_kernels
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
    return Formula(space, quotients(space, control), control).levels(most=2.0**120)


def by_any_plan(space, control, count=count_by_algebra):
    """Sizes are drawn by lot and indexes are free, so that small graphs get the plans of large ones."""
    rng = Random(space.edge_count)
    with (
        patch.object(Sizes, "_homomorphisms", lambda *_: 10 ** rng.uniform(0, 5)),
        patch.object(planning.Planner, "cost_of_index", lambda *_: 0),
        patch.object(planning, "COST_OF_STATE", rng.choice([30, 1e9])),
    ):
        return count(space, control)


def with_shortcuts(space, control):
    """Every shortcut that can be added is, whatever it costs."""
    weight_of_root = Bags.weight_of_root
    with patch.object(Bags, "weight_of_root", lambda bags, shape, _=0: weight_of_root(bags, shape, 1e9)):
        return by_any_plan(space, control)


ROUTES = {
    "enumeration": levels.count_by_enumeration,
    "algebra": count_by_algebra,
    "any plan": by_any_plan,
    "three moduli": partial(by_any_plan, count=with_three_moduli),
    "shortcuts": with_shortcuts,
}


def answer(graph, motif, route, options=DEFAULTS):
    route = partial(by_witnesses, count=ROUTES[route]) if isinstance(route, str) else route
    return [dict(community.levels) for community in run_stages(graph, motif, options, Control(), route)]


def search(graph, motif, route=None, **options):
    """As `ifcs.search`, by one route of the engine."""
    return run_search(graph, motif_for(graph, motif), SearchOptions(**options), Control(), route=route)


@contextmanager
def before_compiling():
    """As in a new process, where small work is done in numpy or plain Python."""
    modules = (pattern_kernels, hypergraph_kernels, branch_kernels)
    with ExitStack() as patches:
        patches.enter_context(patch.object(Kernel, "plain_work_left", inf))
        patches.enter_context(patch.object(searches_loaded, "is_set", lambda: False))
        for each in (each for module in modules for each in vars(module).values() if isinstance(each, Kernel)):
            patches.enter_context(patch.object(each, "is_loaded", False))
        yield
