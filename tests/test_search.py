import inspect
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import ifcs
from ifcs import Stage, events
from ifcs.formats.samples import samples
from tests.support.generators import random_case

CO_AUTHORS = "(a:author)-->(p:paper)<--(b:author)"


@pytest.fixture(scope="module")
def graph():
    return ifcs.load("running-example")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"motif": "(a:Autor)-->(p:paper)"}, "no type 'Autor' (motif vertex a). Did you mean 'author'?"),
        ({"motif": "(a:author)-[:wrote]->(p:paper)"}, "no relation 'wrote'"),
        ({"algorithm": "fvam"}, "Did you mean 'fva-m'?"),
        ({"bound": "loose"}, "no bound 'loose'"),
        ({"min_size": 0}, "at least 1, not 0"),
        ({"min_size": 2.5}, "whole number"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_options_name_their_cause(graph, options, message):
    with pytest.raises(ifcs.InputError, match=re.escape(message)):
        ifcs.search(graph, **{"motif": CO_AUTHORS, **options})


@pytest.mark.parametrize(
    ("motif", "min_size", "algorithm", "stage"),
    [
        ("(a:author)<--(p:paper)", 1, "fva", Stage.NLF),
        ("(a:author)-->(p:paper)-->(b:author)", 1, "fva", Stage.FORWARD),
        (CO_AUTHORS, 9, "fva", Stage.SIZE_FILTER),
        ("(a:author)-->(:paper)<--(b:author)-->(:paper)<--(a)", 1, "fva-m", Stage.VERIFY),
        (CO_AUTHORS, 9, "baseline", Stage.SCORE),
    ],
)
def test_no_community_is_a_result_that_names_the_stage(graph, motif, min_size, algorithm, stage):
    result = ifcs.search(graph, motif, min_size, algorithm)
    assert (result.fairest, result.emptied_by) == ([], stage)
    assert stage.heading in result.notes[0]


def test_a_lone_target_type_is_explained(graph):
    result = ifcs.search(graph, "(a:author)-->(p:paper)")
    assert [community.members for community in result.fairest][:3] == [("v1",), ("v10",), ("v2",)]
    assert "each member is a community of its own" in result.notes[0]


def test_stages_report_the_candidates_left():
    sample = samples()["message-passing-example"]
    stats = ifcs.search(ifcs.load(sample.name), sample.motif, algorithm="fva-l").stats
    left = {"targets": 10, "nlf": 9, "forward": 9, "backward": 9, "size-filter": 9, "verify": 8, "count": 3}
    assert {stage.stage: stage.candidates for stage in stats.stages} == left


def test_watch_limits_only_the_finest_events(graph):
    seen = []
    ifcs.search(graph, CO_AUTHORS, algorithm="fva", observer=seen.append, watch=["v8"])
    assert {graph.ids[event.target] for event in seen if isinstance(event, events.InstanceCounted)} == {"v8"}
    assert sum(isinstance(event, events.LevelCounted) for event in seen) == 9


@pytest.mark.parametrize("algorithm", ifcs.ALGORITHMS)
def test_a_time_limit_or_cancel_raises(graph, algorithm):
    with pytest.raises(ifcs.SearchTimeout):
        ifcs.search(graph, CO_AUTHORS, algorithm=algorithm, time_limit=0)
    cancel = threading.Event()
    with pytest.raises(ifcs.SearchCancelled):
        ifcs.search(graph, CO_AUTHORS, algorithm=algorithm, cancel=cancel, progress=lambda *_: cancel.set())


def test_a_time_limit_stops_a_matcher_that_is_finding_nothing():
    # A bipartite graph has no odd cycle, and a vast number of paths to try.
    ids = [str(number) for number in range(60)]
    graph = ifcs.Graph.from_edges(dict.fromkeys(ids, "T"), [(a, b) for a in ids[:30] for b in ids[30:]])
    with pytest.raises(ifcs.SearchTimeout):
        ifcs.search(graph, "(a:T)" + "--(:T)" * 8 + "--(a)", algorithm="baseline", time_limit=0.2)


def test_threads_share_one_graph_and_leave_it_unchanged():
    case = next(case for case in map(random_case, range(99)) if len(case.communities()) > 2 and case.motif.peers)
    graph = case.graph
    with ThreadPoolExecutor(5) as pool:
        results = list(pool.map(lambda name: ifcs.search(graph, case.motif, 1, name), ifcs.ALGORITHMS * 4))
    assert all(result.fairest == results[0].fairest for result in results)
    assert [dict(community.levels) for community in results[0].communities] == case.communities()
    assert list(graph.edges()) == list(case.graph.edges())


def test_importing_the_library_does_not_import_streamlit():
    code = "import sys, ifcs; ifcs.search(ifcs.load('southern-women'), '(:woman)-->(:event)'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "ifcs" in modules
    assert "streamlit" not in modules


def test_an_observer_or_progress_that_is_falsy_is_still_called(graph):
    class Log(list):
        def __call__(self, *what):
            self.append(what)

    observed, progressed = Log(), Log()
    result = ifcs.search(graph, "(:author)-->(:paper)", observer=observed, progress=progressed)
    assert (result.algorithm, observed[0], progressed[0]) == (
        "fva-m",
        (events.StageStarted(Stage.TARGETS, 10),),
        (Stage.TARGETS, 0, 1),
    )


def test_events_can_be_imported_by_name():
    from ifcs.events import TargetDeleted

    assert TargetDeleted is ifcs.events.TargetDeleted


def test_a_result_says_when_pruning_left_communities_out(graph):
    motif = samples()["running-example"].motif
    pruned, whole = (ifcs.search(graph, motif, algorithm=name) for name in ("fva-l", "fva-m"))
    assert (pruned.community_of("v1"), len(pruned.frontier), len(whole.frontier)) == (None, 2, 2)
    assert "the ranking lacks them" in pruned.notes[0]
    assert whole.notes == []


@pytest.mark.parametrize("options", [{"min_size": -3}, {"min_size": 1.5}, {"time_limit": -1}, {"time_limit": "soon"}])
def test_explain_checks_its_options_as_search_does(graph, options):
    with pytest.raises(ifcs.InputError, match="must be"):
        ifcs.explain(graph, "(:author)-->(:paper)", "v1", **options)


def test_everything_public_has_help():
    things = {name: getattr(ifcs, name) for name in ifcs.__all__}
    for owner, kind in list(things.items()):
        if inspect.isclass(kind):
            members = {name: each for name, each in vars(kind).items() if not name.startswith("_")}
            things |= {
                f"{owner}.{name}": getattr(kind, name)
                for name, each in members.items()
                if hasattr(each, "__get__") and not inspect.ismemberdescriptor(each)
            }
    # A dataclass without a docstring is given its signature as one.
    assert [name for name, each in things.items() if not each.__doc__ or (re.match(r"\w+\(", each.__doc__))] == []


def test_names_that_are_imported_late_are_listed_and_found():
    code = "import ifcs; print(set(ifcs.__all__) - set(dir(ifcs)), hasattr(ifcs, 'nothing')); from ifcs import *"
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert ran.stdout == "set() False\n"
