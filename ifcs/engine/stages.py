"""The engine's stages, in order."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ifcs.engine.runtime.kernel import Array
from ifcs.engine.scoring import ranked_communities
from ifcs.engine.space.candidates import Counted, Space
from ifcs.model.adjacency import IntArray
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions


class Verified(NamedTuple):
    """A space whose targets are the members. Labels and levels are lazy, since a minimum size may spare most work."""

    space: Space
    labels: Callable[[], IntArray]  # for each vertex of the target type, one vertex of its community
    levels: Callable[[], Array]  # for the targets that the space has when it is called: whole communities

    @classmethod
    def of(cls, space: Space, counted: Counted) -> "Verified":
        space.keep_targets(counted.levels > 0)
        return cls(space, lambda: counted.labels, lambda: counted.levels[space.targets])


Method = Callable[[Space, int, Control], Verified]  # the int is the minimum level


def run_stages(graph: Graph, motif: Motif, options: SearchOptions, control: Control, method: Method) -> list[Community]:
    """Return every community of at least the minimum size, best first. `method` finds the members."""
    control.begin(Stage.TARGETS)
    control.finish(graph.types[motif.target_type])

    control.begin(Stage.FILTER)
    space = Space.of(graph, motif, control).narrowed(control, loosely=options.min_level == 1)
    control.finish(candidates := len(space.targets))
    if not candidates:
        return []

    control.begin(Stage.VERIFY)
    verified = method(space, options.min_level, control)
    space = verified.space
    control.finish(len(space.targets))
    if not len(space.targets):
        return []

    control.begin(Stage.CONNECT)
    labels = verified.labels()
    kept = space.allowed[motif.target] & (np.bincount(labels)[labels] >= options.min_size)
    space.keep_targets(kept)
    control.finish(members := int(np.count_nonzero(kept)))
    if not members:
        return []

    control.begin(Stage.COUNT)
    levels = verified.levels()
    control.stats.vertices_counted = members
    control.finish(members)

    control.begin(Stage.SCORE)
    targets = space.targets
    vertices = space.vertices[motif.target_type][targets]
    communities = ranked_communities(graph, vertices, labels[targets], levels, control)
    control.finish(members)
    return communities
