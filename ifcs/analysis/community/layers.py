"""How a community splits as the minimum level rises."""

from dataclasses import dataclass

import numpy as np

from ifcs.analysis.community.bonds import members_of
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.fairness import KnownLevels
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif, motif_for

MOST_ROWS = 9
MOST_PARTS_IN_ROW = 12
SHARE_BELOW_NEXT = 0.3  # of a row's members, about how many are below the next row's minimum
SHARE_IF_LARGE, LARGE = 0.45, 1000


@dataclass(frozen=True)
class Layer:
    """A community at one minimum level.

    Attributes:
        min_level: `search` finds `community` with this minimum.
        community: Its members, with their levels and score at that minimum.
        parent: The place in the list of the layer that it lies in, or None for the first.
    """

    min_level: int
    community: Community
    parent: int | None


def layers(graph: Graph, motif: Motif | str, community: Community) -> list[Layer]:
    """Split a community by raising the minimum level, in up to nine steps.

    Args:
        graph, motif: Those that it was found with.
        community: From `search` or `fair_groups`.

    Returns:
        The community itself, and then for each higher minimum its twelve largest parts.

    Raises:
        InputError: The community is not one of this graph and motif.

    Example:
        >>> import ifcs
        >>> graph, motif = ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)"
        >>> found = ifcs.layers(graph, motif, ifcs.search(graph, motif).fairest[0])
        >>> [(layer.min_level, layer.community.size) for layer in found]
        [(14, 18), (24, 15), (25, 14)]
    """
    return layers_of(graph, motif_for(graph, motif), community, Control())


def layers_of(graph: Graph, motif: Motif, community: Community, control: Control) -> list[Layer]:
    members = members_of(graph, motif, community, control)
    found = [Layer(min(community.levels.values()), community, None)]
    layer_of = np.zeros(graph.vertex_count, dtype=np.int64)
    places = np.arange(len(members))
    for _ in control.each(range(MOST_ROWS - 1)):
        rising = sorted(members.levels[places].tolist())
        share, inner = SHARE_IF_LARGE if len(rising) > LARGE else SHARE_BELOW_NEXT, None
        # A dense core can vanish all at once, so a smaller step is tried next.
        tried = (_round_above(rising[0], rising[int(len(rising) * share / cut)]) for cut in (1, 2, 5))
        for level in dict.fromkeys(tried):
            if len(inner := members.among(places, level)):
                break
        if not inner:
            break
        members, parts = inner, inner.communities()[:MOST_PARTS_IN_ROW]
        for part in parts:
            vertices, levels = members.vertices[part], members.levels[part].tolist()
            by_id = dict(zip(graph.id_array[vertices].tolist(), levels, strict=True))
            found.append(Layer(level, Community(by_id, KnownLevels(levels).gini().value), int(layer_of[vertices[0]])))
            layer_of[vertices] = len(found) - 1
        places = np.concatenate(parts)
    return found


def _round_above(lowest: int, wanted: int) -> int:
    """`wanted` to two digits, but above `lowest`."""
    unit = 10 ** max(len(str(wanted)) - 2, 0)
    return int(max(wanted // unit * unit, lowest + 1))
