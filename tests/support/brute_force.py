"""The definitions read literally, sharing no code with the product."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import ifcs


def gini(levels):
    levels = list(levels)
    return Fraction(sum(abs(a - b) for a in levels for b in levels), 2 * len(levels) * sum(levels))


@dataclass
class Case:
    types: dict
    edges: list
    motif: ifcs.Motif

    @property
    def graph(self):
        return ifcs.Graph.from_edges(self.types, self.edges)

    def all_instances(self):
        present = {(s, t, r) for s, t, relation in self.edges for r in (relation, None)}

        def holds(edge, mapping):
            if edge.source not in mapping or edge.target not in mapping:
                return True
            s, t = mapping[edge.source], mapping[edge.target]
            return (s, t, edge.relation) in present or (not edge.directed and (t, s, edge.relation) in present)

        mappings = [{}]
        for role, role_type in self.motif.types.items():
            grown = (
                {**mapping, role: vertex}
                for mapping in mappings
                for vertex, vertex_type in self.types.items()
                if vertex_type == role_type and vertex not in mapping.values()
            )
            mappings = [mapping for mapping in grown if all(holds(edge, mapping) for edge in self.motif.edges)]
        return mappings

    def same_type(self, instance):
        return {v for v in instance.values() if self.types[v] == self.motif.types[self.motif.target]}

    def instances(self, min_level=1):
        """Those that use members only."""
        instances = self.all_instances()
        while True:
            levels = Counter(instance[self.motif.target] for instance in instances)
            members = {vertex for vertex, level in levels.items() if level >= min_level}
            kept = [instance for instance in instances if self.same_type(instance) <= members]
            if len(kept) == len(instances):
                return kept
            instances = kept

    def communities(self, min_size=1, min_level=1):
        """Each community's levels, in the order of the answer."""
        levels, group = {}, {}
        for instance in self.instances(min_level):
            target = instance[self.motif.target]
            levels[target] = levels.get(target, 0) + 1
            merged = frozenset().union(*(group.get(v, {v}) for v in self.same_type(instance)))
            group.update(dict.fromkeys(merged, merged))
        found = [{v: levels[v] for v in members} for members in set(group.values()) if len(members) >= min_size]
        return sorted(found, key=lambda c: (gini(c.values()), -len(c), min(c)))
