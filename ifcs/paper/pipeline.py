"""The paper's four algorithms: each is the one before it with one more stage switched on."""

from collections.abc import Collection

from ifcs.events import Observer
from ifcs.model.community import Community, ranked
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions
from ifcs.paper.baseline import count_all, delete_by_conditions, score_all, verify_in_rounds
from ifcs.paper.compiled_matcher import CompiledMatcher
from ifcs.paper.exploration import explore
from ifcs.paper.grandiso_matcher import GrandisoMatcher
from ifcs.paper.lower_bound import grow_and_prune
from ifcs.paper.matcher import Matcher
from ifcs.paper.memo import Memo
from ifcs.paper.message_passing import verify_by_messages
from ifcs.paper.run import Part, Run

MATCHERS: dict[str, type[Matcher]] = {"grandiso": GrandisoMatcher, "compiled": CompiledMatcher}


def run_pipeline(
    graph: Graph,
    motif: Motif,
    options: SearchOptions,
    control: Control,
    observer: Observer | None,
    watched: Collection[int] | None,
    memo: Memo | None = None,
    part: Part | None = None,
) -> list[Community]:
    """Algorithm 1 with no stage switched on, and Algorithm 4 with all. Gives the communities scored, best first."""
    control.skip_stage()
    run, algorithm = Run(graph, motif, options, control, observer, watched, memo, part), options.algorithm
    with run.stage(Stage.TARGETS):
        delete_by_conditions(run)
    cm_graph = None if algorithm == "baseline" else explore(run)  # Algorithm 4, line 1
    with run.stage(Stage.VERIFY):
        matcher = MATCHERS[options.matcher](run)
        if cm_graph and algorithm in ("fva-m", "fva-l"):
            verify_by_messages(run, matcher, cm_graph)  # Algorithm 4, line 2
        else:
            verify_in_rounds(run, matcher)
    if cm_graph and algorithm == "fva-l":
        with run.stage(Stage.COUNT):
            grow_and_prune(run, matcher, cm_graph)
    else:
        with run.stage(Stage.COUNT):
            levels, m_graph = count_all(run, matcher, cm_graph)
        with run.stage(Stage.SCORE):
            score_all(run, levels, m_graph)
    return ranked(run.communities)
