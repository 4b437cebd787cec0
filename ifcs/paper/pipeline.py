"""The paper's four algorithms: each is the one before it with one more stage switched on."""

from dataclasses import dataclass

from ifcs.paper.baseline import count_all, score_all, verify_in_rounds
from ifcs.paper.exploration import explore
from ifcs.paper.grandiso_matcher import GrandisoMatcher
from ifcs.paper.lower_bound import BOUNDS, grow_and_prune
from ifcs.paper.matcher import Matcher
from ifcs.paper.message_passing import verify_by_messages
from ifcs.paper.run import Run
from ifcs.result import Stage


@dataclass(frozen=True)
class Variant:
    explores: bool = False
    passes_messages: bool = False
    prunes: bool = False


VARIANTS = {
    "baseline": Variant(),
    "fva": Variant(explores=True),
    "fva-m": Variant(explores=True, passes_messages=True),
    "fva-l": Variant(explores=True, passes_messages=True, prunes=True),
}


def run_pipeline(run: Run, variant: Variant, bound: str, matcher_name: str) -> None:
    """Leave the communities in `run.communities`."""
    with run.stage(Stage.TARGETS):
        pass  # every vertex of the target type starts as a candidate
    cm_graph = explore(run) if variant.explores else None
    with run.stage(Stage.VERIFY):
        matcher = _matcher_named(matcher_name)(run)
        if cm_graph and variant.passes_messages:
            verify_by_messages(run, matcher, cm_graph)
        else:
            verify_in_rounds(run, matcher)
    if cm_graph and variant.prunes:
        with run.stage(Stage.COUNT):
            grow_and_prune(run, matcher, cm_graph, BOUNDS[bound])
        return
    with run.stage(Stage.COUNT):
        levels, m_graph = count_all(run, matcher, cm_graph)
    with run.stage(Stage.SCORE):
        score_all(run, levels, m_graph)


def _matcher_named(name: str) -> type[Matcher]:
    if name == "grandiso":
        return GrandisoMatcher
    from ifcs.paper.compiled_matcher import CompiledMatcher  # imports numba

    return CompiledMatcher
