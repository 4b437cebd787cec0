"""Edits to the rules of one table. Each gives rules that still fit together, so any series of them can be applied."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ifcs.formats.mapping import Cells, Edges, LeftOut, Omitted, Same, TableRules, Vertices


@dataclass(frozen=True)
class Edits:
    """What a user has changed in a mapping. A table's rules hold for as long as it has the same columns."""

    tables: Mapping[str, TableRules] = field(default_factory=dict)  # by title
    answers: Mapping[str, str] = field(default_factory=dict)
    same: tuple[Same, ...] | None = None  # these two take the place of the mapping's own
    omit: tuple[Omitted, ...] | None = None


class Purpose(NamedTuple):
    """What a column is: "vertices", "unused", or a part of the vertices in a column or of the edge at a place."""

    part: str  # one of those two, or a field of `Vertices` or `Edges`
    owner: str | int | None = None


VERTICES, UNUSED = Purpose("vertices"), Purpose("unused")
OF_EVERY_EDGE = Purpose("attributes")
_VERTEX_PARTS = ("label", "attributes", "type_column", "key_also")
_EDGE_PARTS = ("attributes", "relation_column", "direction_column")
_REPLACED = {"type_column": "type", "relation_column": "relation"}  # a rule has the one or the other


def purpose_of(rules: TableRules, column: str) -> Purpose:
    if rules.vertices_of(column):
        return VERTICES
    found = [Purpose(part, own.column) for own in rules.vertices for part in _VERTEX_PARTS if _has(own, part, column)]
    found.sort(key=lambda each: each.part == "attributes")
    if not found and len(rules.edges) > 1 and all(column in edge.attributes for edge in rules.edges):
        return OF_EVERY_EDGE
    for at, edge in enumerate(rules.edges):
        found += [Purpose(part, at) for part in _EDGE_PARTS if _has(edge, part, column)]
    return next(iter(found), UNUSED)


def possible_purposes(rules: TableRules, column: str) -> list[Purpose]:
    others = [rule.column for rule in rules.vertices if rule.column != column]
    edges = [at for at, edge in enumerate(rules.edges) if column not in (edge.source, edge.target)]
    found = [VERTICES, *(Purpose("attributes", owner) for owner in others)]
    found += [*(Purpose("attributes", at) for at in edges), *([OF_EVERY_EDGE] if edges[1:] else [])]
    found += [Purpose(part, owner) for part in ("label", "type_column", "key_also") for owner in others]
    found += [Purpose("relation_column", at) for at in edges]
    return list(dict.fromkeys([*found, purpose_of(rules, column), UNUSED]))


def with_purpose(rules: TableRules, column: str, purpose: Purpose) -> TableRules:
    """Give a column one purpose. New vertices are tied to the first of their table, which take its spare columns."""
    every = rules.columns
    vertices = [_without(rule, column, _VERTEX_PARTS) for rule in rules.vertices if rule.column != column]
    edges = [_without(edge, column, _EDGE_PARTS) for edge in rules.edges]
    if purpose == VERTICES:
        edges += [Edges(first.column, column) for first in vertices[:1]]
        spare = () if vertices else tuple(name for name in rules.unused if name != column)
        vertices.append(Vertices(column, column, attributes=spare))
    elif purpose != UNUSED:
        vertices = [_with(rule, column, purpose.part) if rule.column == purpose.owner else rule for rule in vertices]
        edges = [_with(e, column, purpose.part) if purpose.owner in (at, None) else e for at, e in enumerate(edges)]
    keys = {rule.column for rule in vertices}
    edges = [edge for edge in edges if {edge.source, edge.target} <= keys]
    rules = replace(rules, vertices=tuple(vertices), edges=tuple(edges))
    unfit: dict[str, Any] = {"kind": ""} if purpose == VERTICES else {"split": "", "trim": ""}
    return _accounted(with_cells(rules, column, **unfit), every)


def with_vertices(rules: TableRules, column: str, **changes: Any) -> TableRules:
    changes |= {"type_column": ""} if "type" in changes else {}
    vertices = tuple(replace(rule, **changes) if rule.column == column else rule for rule in rules.vertices)
    return _accounted(replace(rules, vertices=vertices), rules.columns)


def with_edge(rules: TableRules, place: int, **changes: Any) -> TableRules:
    """Change an edge. Choosing its other end for one of its ends turns it round."""
    edge = rules.edges[place]
    if changes.get("source") == edge.target or changes.get("target") == edge.source:
        changes = {"source": edge.target, "target": edge.source}
    changes |= {"relation_column": ""} if "relation" in changes else {}
    edges = (*rules.edges[:place], replace(edge, **changes), *rules.edges[place + 1 :])
    return _accounted(replace(rules, edges=edges), rules.columns)


def with_new_edge(rules: TableRules) -> TableRules:
    """Tie the first two columns of vertices that no edge ties yet."""
    keys, tied = [rule.column for rule in rules.vertices], [{edge.source, edge.target} for edge in rules.edges]
    free = ((one, other) for at, one in enumerate(keys) for other in keys[at + 1 :] if {one, other} not in tied)
    return replace(rules, edges=(*rules.edges, Edges(*next(free, (keys[0], keys[1])))))


def without_edge(rules: TableRules, place: int) -> TableRules:
    return _accounted(replace(rules, edges=rules.edges[:place] + rules.edges[place + 1 :]), rules.columns)


def with_cells(rules: TableRules, column: str, **changes: Any) -> TableRules:
    own, others = replace(rules.cells_of(column), **changes), [each for each in rules.cells if each.column != column]
    return replace(rules, cells=tuple(others if own == Cells(column) else [*others, own]))


def with_rows_left_out(rules: TableRules, column: str, values: tuple[str, ...]) -> TableRules:
    others = [each for each in rules.leave_out if each.column != column]
    kept = [*others, LeftOut(column, values)] if values else others
    return _accounted(replace(rules, leave_out=tuple(kept)), rules.columns)


def _accounted(rules: TableRules, every: list[str]) -> TableRules:
    used = set(replace(rules, unused=()).columns)
    return replace(rules, unused=tuple(name for name in every if name not in used))


def _has(rule: Vertices | Edges, part: str, column: str) -> bool:
    held = getattr(rule, part)
    return bool(column in held if isinstance(held, tuple) else column == held)


def _with(rule: Any, column: str, part: str) -> Any:
    held = getattr(rule, part)
    cleared = {_REPLACED[part]: ""} if part in _REPLACED else {}
    return replace(rule, **{part: (*held, column) if isinstance(held, tuple) else column}, **cleared)


def _without(rule: Any, column: str, parts: tuple[str, ...]) -> Any:
    for part in (part for part in parts if _has(rule, part, column)):
        held = getattr(rule, part)
        rule = replace(rule, **{part: tuple(n for n in held if n != column) if isinstance(held, tuple) else ""})
        rule = replace(rule, type=rule.column) if part == "type_column" else rule
    return rule
