"""How much of a large search a walkthrough runs: all of it, only the part that it shows, or none.

The paper's algorithms keep a region around every target. That is slow for very many targets, and quadratic on a hub.
"""

from collections.abc import Sequence
from random import Random

import numpy as np

from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import SearchTooLarge
from ifcs.model.graph import Graph
from ifcs.motif.matching import link_matrix, role_masks
from ifcs.motif.motif import Motif
from ifcs.options import SearchOptions
from ifcs.paper.run import Part
from ifcs.player.excerpt import Excerpt
from ifcs.result import SearchResult

MOST_TARGETS = 25_000
MOST_BYTES = 1_500_000_000  # for all regions together
# A candidate of the target's type is also an edge of the CM-graph, and then of the M-graph.
BYTES_OF_CANDIDATE, BYTES_OF_PEER = 15, 100
MOST_LISTED_BY_GRANDISO = 50_000_000  # instances, which take it over ten minutes
REGIONS_SAMPLED = 50


def large_enough(everything: SearchResult, options: SearchOptions) -> list[Community]:
    return [each for each in everything.communities if each.size >= options.min_size]


def can_run_whole(everything: SearchResult, options: SearchOptions, control: Control) -> bool:
    """Whether the paper's algorithms can be run on every target. `everything` is as for `part_to_trace`."""
    listed = large_enough(everything, options)
    counted = [each for each in listed if each.gini == listed[0].gini] if options.algorithm == "fva-l" else listed
    is_slow = options.matcher == "grandiso" and _instances_of(counted) > MOST_LISTED_BY_GRANDISO
    return not (is_slow or _has_too_many_regions(everything, control))


def _has_too_many_regions(everything: SearchResult, control: Control) -> bool:
    graph, motif = everything.graph, everything.motif
    targets = graph.vertices_of(motif.target_type)
    return len(targets) > MOST_TARGETS or _bytes_around(graph, motif, targets, control) > MOST_BYTES


def _instances_of(communities: Sequence[Community]) -> int:
    return sum(sum(each.levels.values()) for each in communities)


def part_to_trace(everything: SearchResult, options: SearchOptions, excerpt: Excerpt, control: Control) -> Part | None:
    """Give None if the whole search can be run. `everything` is the engine's answer, with communities of every size.

    Raises:
        SearchTooLarge: Even the part that is shown is too much.
    """
    graph, motif = everything.graph, everything.motif
    targets = graph.vertices_of(motif.target_type)
    listed = large_enough(everything, options)
    fairest = [each for each in listed if each.gini == listed[0].gini]
    part = None
    if _has_too_many_regions(everything, control):
        shown = {graph.ids[vertex] for vertex in excerpt.ranked if vertex in targets}
        # With one of the fairest, the lower bound has the true best score to beat.
        fairest = [each for each in fairest if not shown.isdisjoint(each.levels)] or fairest[-1:]
        touched = [each for each in everything.communities if not shown.isdisjoint(each.levels)]
        traced = frozenset(map(graph.index, shown.union(*(each.levels for each in (*touched, *fairest)))))
        if (size := _bytes_around(graph, motif, sorted(traced), control)) > MOST_BYTES:
            raise SearchTooLarge(
                f"To step through this, the paper's algorithms would hold {size / 1e9:,.1f} GB of candidates around"
                f" {len(traced):,} targets, and the limit is {MOST_BYTES / 1e9:g} GB. Follow a vertex of a smaller"
                " community, or narrow the motif with a condition. The search itself needs no such steps."
            )
        members = {graph.index(member) for each in control.each(everything.communities) for member in each.levels}
        part = Part(traced, frozenset(targets) - members - traced) if len(traced) < len(targets) else None
    # No algorithm can prune the fairest, so all their instances are listed.
    instances = _instances_of(fairest)
    if options.matcher == "grandiso" and instances > MOST_LISTED_BY_GRANDISO:
        raise SearchTooLarge(
            f"To step through this, grandiso would list at least {instances:,} instances one by one, and the limit is"
            f" {MOST_LISTED_BY_GRANDISO:,}. Choose the compiled matcher, or a smaller motif."
        )
    return part


def _bytes_around(graph: Graph, motif: Motif, targets: Sequence[int], control: Control) -> int:
    """Estimate the memory of these targets' regions, from a sample. Each role is reached from its last neighbour."""
    if len(targets) * len(motif.types) * graph.vertex_count * BYTES_OF_PEER <= MOST_BYTES:
        return 0
    masks, first = role_masks(graph, motif, (), control), graph.vertices_of(motif.target_type).start
    steps = []
    for at, role in enumerate(motif.order[1:], start=1):
        base = next(other for other in reversed(motif.order[:at]) if other in motif.links[role])
        matrix = link_matrix(graph, motif.types[base], motif.links[base][role], motif.types[role], control)
        steps.append((base, role, matrix.sources(), matrix.neighbours))
    sample, found = Random(0).sample(targets, min(REGIONS_SAMPLED, len(targets))), 0
    for target in sample:
        control.checkpoint()
        region = {role: np.zeros_like(mask) for role, mask in masks.items()}
        region[motif.target][target - first] = masks[motif.target][target - first]
        for base, role, tails, heads in steps:
            region[role][heads[region[base][tails]]] = True
            region[role] &= masks[role]
        for role, mask in region.items():
            found += int(np.count_nonzero(mask)) * (BYTES_OF_PEER if role in motif.peers else BYTES_OF_CANDIDATE)
    return int(found * len(targets) // len(sample))
