"""What binds a community or group: the vertices that its instances pass through, and its members' common values."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import nlargest
from math import sqrt

import numpy as np

from ifcs import engine
from ifcs.analysis.duplicates import duplicate_notes
from ifcs.analysis.ranges import is_ordinary, round_ranges
from ifcs.model.adjacency import IntArray
from ifcs.model.attributes import Attribute, vertex_attributes
from ifcs.model.column import MISSING
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif, motif_for
from ifcs.motif.text.printing import format_value
from ifcs.options import DEFAULTS
from ifcs.result import SearchResult
from ifcs.wording import counted, joined

NOT_FOUND_SO = "This community was not found with this graph and motif: its levels differ."
MOST_LISTED = 8
MOST_NAMED = 4
MOST_LETTERS_IN_TITLE = 44
FEW_VALUES = 8  # a number with no more is taken value by value, and not by ranges
LEAST_SURPRISE = 2  # standard deviations above what the share among all members would give


@dataclass(frozen=True)
class Hub:
    """A vertex of another type, and the `instances` of the community that it is part of, also as their `share`."""

    id: str
    label: str
    type: str
    instances: int
    share: Fraction


@dataclass(frozen=True)
class Trait:
    """A value, or a range of them, that `count` of the `size` members have, against `all_count` of all `all_size`."""

    attribute: str
    value: str
    count: int
    size: int
    all_count: int
    all_size: int


@dataclass(frozen=True)
class Bonds:
    """What `bonds` found.

    Attributes:
        title: A name for the community: by a vertex in most of its instances, or by its most active members.
        hubs: The vertices that most of its instances pass through, each with `id`, `label`, `type`, `instances`
            and `share`.
        traits: The values that are commoner in it than among all members, each with `attribute`, `value`,
            `count`, `size`, `all_count` and `all_size`.
        notes: Warnings of vertices that seem to be in the graph twice.
    """

    title: str
    hubs: tuple[Hub, ...]
    traits: tuple[Trait, ...]
    notes: tuple[str, ...]


def bonds(graph: Graph, motif: Motif | str, community: Community) -> Bonds:
    """Say what binds a community or a fair group.

    Args:
        graph, motif: Those that it was found with.
        community: From `search` or `fair_groups`.

    Returns:
        Its `Bonds`.

    Raises:
        InputError: The community is not one of this graph and motif.

    Example:
        >>> import ifcs
        >>> graph, motif = ifcs.load("southern-women"), "(:woman)-->(:event)<--(:woman)"
        >>> [hub.label for hub in ifcs.bonds(graph, motif, ifcs.search(graph, motif).fairest[0]).hubs[:2]]
        ['E8', 'E9']
    """
    motif, control = motif_for(graph, motif), Control()
    if len(set(motif.types.values())) == 1:  # there are no hubs, whose counts would show a mismatch
        members_of(graph, motif, community, control)
    return bonds_of(graph, motif, community, control)


def bonds_of(
    graph: Graph,
    motif: Motif,
    community: Community,
    control: Control,
    known: SearchResult | None = None,
    attributes: Collection[str] | None = None,
) -> Bonds:
    """Say what binds a community that was found with this graph and motif.

    Its values are compared with those of all the motif's members, whatever minimum it was found with.
    A result that is already `known` spares the search for those members, if it lists them all.
    With `attributes`, it looks for common values among those alone.
    """
    if known and known.options.only("members", "listing") == DEFAULTS and not known.stats.prunings:
        everyone = np.array([graph.index(member) for each in known.communities for member in each.levels])
    else:
        everyone = engine.member_vertices(graph, motif, control)
    inside = sorted(map(graph.index, community.levels))
    through, total = engine.instances_through(graph, motif, inside, control), sum(community.levels.values())
    if sum(through.values()) != total * (len(motif.types) - 1 - len(motif.peers)):
        raise InputError(NOT_FOUND_SO)
    hubs = tuple(
        Hub(graph.ids[vertex], graph.labels[vertex], graph.type_at(vertex), count, Fraction(count, total))
        for vertex, count in Counter(through).most_common(MOST_LISTED)
    )
    first = graph.vertices_of(motif.target_type).start
    found = (
        each
        for attribute in vertex_attributes(graph, motif.target_type)
        if attributes is None or attribute.name in attributes
        for each in _traits(attribute, np.array(inside) - first, everyone - first)
    )
    traits = tuple(trait for _, trait in nlargest(MOST_LISTED, found, key=lambda entry: entry[0]))
    if hub := naming_hub(community, hubs):
        title = f"{counted(community.size, motif.target_type)} linked by {hub.label}"
    else:
        title = active_names(graph, community)
    return Bonds(title, hubs, traits, tuple(duplicate_notes(graph, [*through, *inside])))


def members_of(graph: Graph, motif: Motif, community: Community, control: Control) -> "engine.Members":
    inside = engine.find_members(graph, motif, 1, control, [*map(graph.index, community.levels)])
    if dict(zip(graph.id_array[inside.vertices].tolist(), inside.levels.tolist(), strict=True)) != community.levels:
        raise InputError(NOT_FOUND_SO)
    return inside


def most_active(community: Community, most: int) -> list[str]:
    return nlargest(most, community.levels, key=community.levels.__getitem__)


def naming_hub(community: Community, hubs: Sequence[Hub]) -> Hub | None:
    """The hub by which a community goes, if it has too many members to go by their names."""
    return hubs[0] if community.size > MOST_NAMED and hubs and hubs[0].share >= Fraction(1, 2) else None


def active_names(
    graph: Graph, community: Community, most_letters: int = MOST_LETTERS_IN_TITLE, first: Sequence[str] = ()
) -> str:
    """Name as many members as a short title can, those in `first` and then the most active, and count the rest."""
    named = list(dict.fromkeys([*first, *most_active(community, MOST_NAMED)]))[:MOST_NAMED]
    names = [graph.label(member) for member in named]
    while len(names) > 1 and sum(map(len, names)) > most_letters:
        names.pop()
    return joined(names + ([f"{community.size - len(names):,} more"] if community.size > len(names) else []))


def _traits(attribute: Attribute, inside: IntArray, everyone: IntArray) -> Iterator[tuple[float, Trait]]:
    """Each with how surprising it is. The arrays hold places within the type."""
    titles, classes = _classes(attribute)
    counts, all_counts = (np.bincount(classes[rows] + 1, minlength=len(titles) + 1)[1:] for rows in (inside, everyone))
    for at in np.flatnonzero(counts >= 2).tolist():
        share = all_counts[at] / len(everyone)
        surplus = counts[at] - len(inside) * share
        if 0 < share < 1 and (surprise := surplus / sqrt(len(inside) * share * (1 - share))) >= LEAST_SURPRISE:
            trait = Trait(attribute.name, titles[at], int(counts[at]), len(inside), int(all_counts[at]), len(everyone))
            yield surprise, trait


def _classes(attribute: Attribute) -> tuple[list[str], IntArray]:
    """The values or ranges as text, and the place among them of each vertex's, or MISSING."""
    kind = attribute.column.kind
    ranking = attribute.column.ranking(kind)
    if attribute.column.reading(kind).is_unsure:
        return [], np.full(len(ranking.ranks), MISSING)
    extremes = ranking.values[:1] + ranking.values[-1:]
    if kind in ("text", "boolean") or len(ranking.values) <= FEW_VALUES or not all(map(is_ordinary, extremes)):
        return [format_value(value) if kind == "boolean" else str(value) for value in ranking.values], ranking.ranks
    ranges = round_ranges(ranking.values)
    firsts = [bisect_left(ranking.values, low) for low, _ in ranges[1:]]
    classes = np.where(ranking.ranks == MISSING, MISSING, np.searchsorted(firsts, ranking.ranks, side="right"))
    if kind == "date" and all((low.month, low.day) == (1, 1) for low, _ in ranges):
        ranges = [(low.year, high.year) for low, high in ranges]
    return [str(low) if low == high else f"{low} to {high}" for low, high in ranges], classes
