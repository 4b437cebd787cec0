"""What a search used is freed when it ends, since a full collection of garbage may be long in coming."""

import gc
import traceback
import weakref
from concurrent.futures import wait
from contextlib import contextmanager

import networkx as nx
import numpy as np
import pytest

import ifcs
from ifcs import engine
from ifcs.model.control import Control
from ifcs.model.errors import SearchCancelled, SearchTimeout
from ifcs.motif.motif import motif_for
from ifcs.paper.neighbourhood import neighbours_by_role
from ifcs.ui.background import Job
from tests.support.generators import random_case
from tests.support.random_questions import solved_questions
from tests.support.routes import ROUTES, answer


@contextmanager
def garbage():
    found = []
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        yield found
        gc.collect()
        found.extend(gc.garbage)
    finally:
        gc.set_debug(0)
        gc.garbage.clear()


def of_a_search(objects):
    """The motif's own few vertices, in networkx, are not worth the trouble."""
    hosts = {"host" for each in objects if isinstance(each, nx.Graph) and any(type(node) is int for node in each)}
    return hosts | {type(each).__name__ for each in objects if str(type(each).__module__).startswith("ifcs.")}


@pytest.mark.parametrize(
    "options", [{}, {"algorithm": "baseline"}, {"algorithm": "fva-l"}, {"algorithm": "fva-l", "matcher": "compiled"}]
)
def test_a_search_leaves_nothing_in_a_reference_cycle(options):
    engine.prepare_searches(Control())
    questions = solved_questions()[:60]
    with garbage() as found:
        for question, graph, min_level, _ in questions:
            ifcs.search(graph, question.motif, min_level=min_level, **options)
    assert of_a_search(found) == set()


@pytest.mark.parametrize("route", ROUTES)
def test_nor_does_any_route_of_the_engine(route):
    engine.prepare_searches(Control())
    cases = [random_case(seed) for seed in range(60)]
    with garbage() as found:
        for case in cases:
            answer(case.graph, case.motif, route)
    assert of_a_search(found) == set()


def test_sets_of_neighbours_share_one_object_for_each_vertex():
    graph = ifcs.load("baseball")
    teams = neighbours_by_role(graph, motif_for(graph, "(a:player)-->(t:team)"))["a"]["t"]
    held = [team for player in graph.vertices_of("player")[:2000] for team in teams[player]]
    assert len(held) > len(set(held)) == len(set(map(id, held)))


def failed_job(error):
    """With a way to see whether the array that its work held is gone."""
    held = []

    def run_out():
        array = np.zeros(1)
        held.append(weakref.ref(array))
        raise MemoryError

    def work(_job):
        try:
            run_out()
        except MemoryError:
            raise error from None

    job = Job("key", work)
    wait([job.future])
    return job, held[0]


@pytest.mark.parametrize("error", [SearchCancelled("Cancelled."), SearchTimeout("Late."), Control().out_of_memory()])
def test_a_stopped_job_keeps_its_reason_and_none_of_its_work(error):
    job, array = failed_job(error)
    assert (job.future.exception(), array()) == (error, None)


def test_a_fault_keeps_its_traceback():
    job, _ = failed_job(KeyError("a fault"))
    assert traceback.extract_tb(job.future.exception().__traceback__)[-1].name == "work"
