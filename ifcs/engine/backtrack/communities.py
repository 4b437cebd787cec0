"""Communities, without building the M-graph.

Uniting the vertices of each witness gives union-find *classes*, which may split a community. Uniting along all
candidate edges gives *groups*, which may merge two. Where a group holds several classes, we search
from outside its largest class for instances that cross classes. That search is first tried as if all were
one group. It soon ends unless there are two large communities, and so the groups are seldom needed.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import inf

import numpy as np

from ifcs.engine.backtrack import walk_kernels as kernels
from ifcs.engine.backtrack.walk import Walk
from ifcs.engine.backtrack.witnesses import Witnesses
from ifcs.engine.space.candidates import Space
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.motif.motif import Motif

FUEL_OF_EDGE = 8  # about what finding the groups would cost, for each edge


def label_communities(space: Space, witnesses: Witnesses, control: Control) -> IntArray:
    """Label each vertex of the target type with one vertex of its community."""
    size, peers = witnesses.peers.shape
    everyone = np.arange(size, dtype=np.int64)
    classes = everyone.copy()
    if not peers:
        return classes
    offsets, members = np.arange(size + 1, dtype=np.int64) * peers, np.where(witnesses.is_member, everyone, -1)
    kernels.unite_rows(classes, offsets, witnesses.peers.ravel(), members, everyone)
    kernels.flatten(classes)
    sizes = np.bincount(classes[witnesses.is_member], minlength=1)
    if sizes.max() == sizes.sum():
        return classes
    if not _join_across(space, classes, np.full(size, sizes.argmax()), FUEL_OF_EDGE * space.edge_count, control):
        _join_across(space, classes, _largest_class_of_group(classes, _candidate_groups(space)), inf, control)
    return classes


def _join_across(space: Space, classes: IntArray, anchors: IntArray, fuel: float, control: Control) -> bool:
    """Unite classes by searching from each vertex outside its anchor's class. Return False if `fuel` runs out."""
    walk, outside = None, np.flatnonzero(classes != classes[anchors])
    for root, end in _ends_to_try(space):
        roots = outside[space.allowed[root][outside]]
        if len(roots := roots[classes[roots] != classes[anchors[roots]]] if walk else roots):
            walk = walk.fresh() if walk and walk.roles[0] == root else Walk(space, root)
            is_done = walk.join_across(roots, walk.roles.index(end), classes, anchors, control, fuel)
            kernels.flatten(classes)
            if not is_done:
                return False
    return True


def _ends_to_try(space: Space) -> list[tuple[str, str]]:
    """List the end roles of each path between peers. Of roles with the same links and candidates, one is enough."""
    alike = {} if space.motif.forbidden or space.tests else space.filtered_alike()
    first = {other: role for role, others in alike.items() for other in others}
    paths = _paths_between_peers(space.motif)
    return sorted({(first.get(root, root), first.get(end, end)): (root, end) for root, *_, end in paths}.values())


def _candidate_groups(space: Space) -> IntArray:
    """Connect (role, candidate) nodes along candidate edges. Roles of the target type share their nodes."""
    motif = space.motif
    size = total = space.size(motif.target_type)
    nodes = {}
    for role, allowed in space.allowed.items():
        first = 0 if motif.types[role] == motif.target_type else total
        nodes[role] = np.where(allowed, np.arange(first, first + len(allowed), dtype=np.int64), -1)
        total += len(allowed) if first else 0
    groups = np.arange(total, dtype=np.int64)
    # A branch that leads to no vertex of the target type links nobody.
    for role, other in {(min(pair), max(pair)) for path in _paths_between_peers(motif) for pair in pairwise(path)}:
        matrix = space.between(role, other)
        kernels.unite_rows(groups, matrix.offsets, matrix.columns, nodes[role], nodes[other])
    kernels.flatten(groups)
    return groups[:size]


def _largest_class_of_group(classes: IntArray, groups: IntArray) -> IntArray:
    """For each vertex, the leader of the largest class in its group."""
    size = len(classes)
    best = np.zeros(size, dtype=np.int64)
    np.maximum.at(best, groups, np.bincount(classes, minlength=size)[classes] * size + classes)
    return best[groups] % size


def _paths_between_peers(motif: Motif) -> Iterator[list[str]]:
    """Yield, in both directions, the motif paths that join the roles of the target type into a tree.

    An instance crosses classes only if the two ends of one such path lie in different classes.
    """
    same_type = {motif.target, *motif.peers}
    paths = [[motif.target]]
    reached = {motif.target}
    for path in paths:
        for other in motif.links[path[-1]]:
            if other not in reached:
                reached.add(other)
                paths.append([other] if other in same_type else [*path, other])
                if other in same_type:
                    yield [*path, other]
                    yield [other, *reversed(path)]
