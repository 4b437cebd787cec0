"""What a level counts, and when a Gini of 0 says nothing about the members."""

from collections import Counter

import numpy as np

from ifcs.model.community import Community
from ifcs.model.graph import Graph
from ifcs.motif.matching import link_matrix, role_masks
from ifcs.motif.motif import Motif
from ifcs.wording import counted, joined, plural_of, singular_of, with_article


def level_in_words(motif: Motif) -> str:
    """'Level: pairs of another player and a shared team.'"""
    members = {name for name, kind in motif.types.items() if kind == motif.target_type}
    kinds = Counter(
        (motif.types[name], name not in members and len(motif.links[name].keys() & members) > 1)
        for name in sorted(motif.order[1:], key=lambda name: name not in members)
    )
    things = []
    for (kind, is_shared), count in kinds.items():
        adjective = "other " if kind == motif.target_type else "shared " if is_shared else ""
        if len(motif.order) == 2:
            return f"Level: the number of {adjective}{plural_of(kind)} that a member is joined to."
        one = with_article(f"{adjective}{singular_of(kind)}").replace("an other", "another")
        things.append(one if count == 1 else f"{count} {adjective}{plural_of(kind)}")
    if max(kinds.values()) > 1:
        return f"Level: the ways to pick {joined(things, most=len(things))} that fit the motif, counting each order."
    return f"Level: {'pairs' if len(motif.order) == 3 else 'combinations'} of {joined(things, most=len(things))}."


def forced_zero(graph: Graph, motif: Motif, community: Community) -> str:
    """A sentence if the motif cannot tell the members apart, so that their levels had to be equal."""
    if community.size == 1:
        return "A lone member always scores 0."
    if community.gini or not _are_alike(graph, motif, community):
        return ""
    everyone = "both" if community.size == 2 else f"all {counted(community.size, motif.target_type)}"
    return f"The motif forces this 0: it sees {everyone} alike, whatever work they did."


def _are_alike(graph: Graph, motif: Motif, community: Community) -> bool:
    """Whether any two members can swap places in every instance."""
    if motif.pattern.comparisons or motif.forbidden:
        return False
    run, masks = graph.vertices_of(motif.target_type), role_masks(graph, motif, ())
    is_member = np.isin(np.arange(run.start, run.stop), [*map(graph.index, community.members)])
    roles = {name for name, kind in motif.types.items() if kind == motif.target_type}
    for role in roles:
        if not masks[role][is_member].all():
            return False
        for other, link in motif.links[role].items():
            matrix = link_matrix(graph, motif.target_type, link, motif.types[other])
            joins = np.bincount(matrix.neighbours[is_member[matrix.sources()]], minlength=len(masks[other]))
            # A vertex that is joined to fewer members than its role needs is in no instance.
            needed = len(motif.links[other].keys() & roles)
            used = joins[is_member] if other in roles else joins[masks[other] & (joins >= needed)]
            if (used != community.size - (other in roles)).any():
                return False
    return True
