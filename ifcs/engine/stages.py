"""The engine's stages, in order."""

import numpy as np

from ifcs.engine.communities import label_communities
from ifcs.engine.levels import count_levels
from ifcs.engine.members import Witnesses, find_witnesses
from ifcs.engine.peeling import Counter, Peeled, peel
from ifcs.engine.scoring import ranked_communities
from ifcs.engine.space import Space
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions


def run_stages(
    graph: Graph,
    motif: Motif,
    options: SearchOptions,
    control: Control,
    count: Counter = count_levels,
) -> list[Community]:
    """Every community of the minimum size, best first."""
    control.begin(Stage.TARGETS)
    control.finish(graph.types[motif.target_type])

    control.begin(Stage.FILTER)
    space = Space.of(graph, motif, control).filtered(control).compacted()
    control.finish(candidates := len(space.targets))
    if not candidates:
        return []

    control.begin(Stage.VERIFY)
    space, witnesses, peeled = verified(space, options.min_level, control, count)
    control.finish(len(space.targets))
    if not len(space.targets):
        return []

    control.begin(Stage.CONNECT)
    labels = label_communities(space, witnesses, control)
    kept = witnesses.is_member & (np.bincount(labels)[labels] >= options.min_size)
    space.keep_targets(kept)
    control.finish(members := int(kept.sum()))
    if not members:
        return []

    control.begin(Stage.COUNT)
    space = space.compacted()
    levels = peeled.levels_in(space) if peeled else count(space, control)
    control.stats.vertices_counted = members
    control.finish(members)

    control.begin(Stage.SCORE)
    communities = ranked_communities(graph, space.vertices[motif.target_type], labels[kept], levels, control)
    control.finish(members)
    return communities


def verified(space: Space, min_level: int, control: Control, count: Counter) -> tuple[Space, Witnesses, Peeled | None]:
    """A space whose targets are the members, with their witnesses; and their levels, if those had to be counted."""
    candidates = len(space.targets)
    witnesses = find_witnesses(space, control)
    if len(space.targets) < candidates:
        space.filtered(control)
    if min_level == 1 or not len(space.targets):
        return space, witnesses, None
    peeled = peel(space.compacted(), min_level, control, count)
    space = peeled.space.filtered(control).compacted()
    return space, find_witnesses(space, control) if len(space.targets) else witnesses, peeled
