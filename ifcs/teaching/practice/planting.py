"""A small random graph for a motif: two clusters of whole copies, and around them copies with something amiss."""

from collections import defaultdict
from itertools import combinations
from random import Random
from string import ascii_uppercase

from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif

LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]


def planted_graph(motif: Motif, rng: Random) -> Graph:
    garden, least = _Garden(motif, rng), len(motif.peers) + 1
    small = garden.cluster(least, extra=0)
    large = garden.cluster(max(least, 2) + rng.randint(0, 2), extra=rng.randint(1, 2))
    doomed = [garden.spoilt(rng.choice([small, large]), is_cut_at_target=True)]
    for _ in range(rng.randint(1, 4)):
        cluster, kind = rng.choice([small, large, large]), rng.random()
        if kind < 0.25:
            doomed.append(garden.spoilt(rng.choice([cluster, cluster, []])))
        elif kind < 0.45 or not motif.peers:  # a member with a part of a copy
            garden.plant(garden.cast(rng.choice(cluster), []), without=rng.choice(motif.edges))
        elif kind < 0.75:  # a newcomer who leans on one that will be deleted
            doomed.append(garden.new(motif.target_type))
            garden.plant(garden.cast(doomed[-1], cluster, doomed[-2]))
        else:  # a member with a copy that will lose a peer
            garden.plant(garden.cast(rng.choice(cluster), cluster, doomed[-1]))
    return garden.graph()


class _Garden:
    def __init__(self, motif: Motif, rng: Random) -> None:
        self._motif, self._rng = motif, rng
        self._types: list[str] = []
        self._edges: dict[tuple[int, int], None] = {}
        self._sharing = rng.uniform(0.2, 0.9)  # how often a copy in a cluster takes a vertex of an earlier one
        self._rotates = rng.random() < 0.5  # copies then go round a cluster, and those of a cycle share its edges

    def new(self, type_name: str) -> int:
        self._types.append(type_name)
        return len(self._types) - 1

    def cast(self, target: int, cluster: list[int], peer: int | None = None) -> dict[str, int]:
        """A vertex for each role: `peer` and members of the cluster for the target's peers, and else new ones."""
        motif, at = self._motif, cluster.index(target) + 1 if target in cluster else 0
        peers, roles = [each for each in cluster[at:] + cluster[:at] if each != target], list(motif.peers)
        if not self._rotates:
            self._rng.shuffle(peers)
            self._rng.shuffle(roles)
        peers[:0] = [] if peer is None else [peer]
        cast = {motif.target: target} | dict(zip(roles, peers, strict=False))
        return cast | {role: self.new(kind) for role, kind in motif.types.items() if role not in cast}

    def plant(self, cast: dict[str, int], without: object = None) -> None:
        ends = ((cast[edge.source], cast[edge.target]) for edge in self._motif.edges if edge != without)
        self._edges.update(dict.fromkeys((tail, head) for tail, head in ends if tail != head))

    def cluster(self, size: int, extra: int) -> list[int]:
        """Each member gets a copy around it, and one gets `extra` more, so that the levels differ."""
        members = [self.new(self._motif.target_type) for _ in range(size)]
        earlier = defaultdict[str, list[int]](list)
        for member in members + [self._rng.choice(members)] * extra:
            cast = self.cast(member, members)
            for role in (role for role, vertex in cast.items() if vertex not in members):
                if earlier[role] and self._rng.random() < self._sharing:
                    cast[role] = self._rng.choice(earlier[role])
                earlier[role].append(cast[role])
            self.plant(cast)
        return members

    def spoilt(self, cluster: list[int], is_cut_at_target: bool = False) -> int:
        """A newcomer whose copy lacks an edge, or has one vertex in two roles, which exploration cannot tell."""
        motif = self._motif
        cast = self.cast(newcomer := self.new(motif.target_type), cluster)
        twins = [pair for pair in combinations(motif.order[1:], 2) if len({motif.types[role] for role in pair}) == 1]
        if twins and not is_cut_at_target and self._rng.random() < 0.6:
            one, other = self._rng.choice(twins)
            self.plant(cast | {other: cast[one]})
        else:
            edges = [edge for edge in motif.edges if (motif.target in (edge.source, edge.target)) >= is_cut_at_target]
            self.plant(cast, without=self._rng.choice(edges))
        return newcomer

    def graph(self) -> Graph:
        """Those of the target's type get capital letters, in no order, and the others their type's initial."""
        targets = [at for at, kind in enumerate(self._types) if kind == self._motif.target_type]
        others = sorted({end for edge in self._edges for end in edge}.difference(targets))
        self._rng.shuffle(targets)
        letters = [letter + "'" * lap for lap in range(len(targets) // len(LETTERS) + 1) for letter in LETTERS]
        names = dict(zip(targets, letters, strict=False))
        names |= {at: f"{self._types[at][0].lower()}{number}" for number, at in enumerate(others, start=1)}
        types = {name: self._types[at] for at, name in names.items()}
        return Graph.from_edges(types, [(names[tail], names[head]) for tail, head in self._edges])
