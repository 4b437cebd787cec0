"""Whether what a motif names is in a graph, and whether its comparisons are of the right kinds."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial

from ifcs.model.column import Column
from ifcs.model.control import Control
from ifcs.model.errors import unknown_name
from ifcs.model.graph import Graph
from ifcs.model.values import Kind
from ifcs.motif.conditions import NOWHERE, TEXT_OPERATORS, Comparison, Condition, Place, Test, Versus, leaves, respelled
from ifcs.motif.pattern import TYPE_LEFT_OUT, Pattern
from ifcs.motif.ranks import shared_kind
from ifcs.motif.text.printing import format_value, quote

_HOLDS: dict[Kind, str] = {"number": "numbers", "date": "dates", "boolean": "true or false", "text": "text"}

# An attribute's name, its column, the kind that it is read as, and where that is asked for.
Use = tuple[str, Column, Kind, Place]


def as_in_graph(pattern: Pattern, graph: Graph) -> Pattern:
    """Fill in the types that were left out, and spell each attribute as the graph does."""
    pattern = with_types(pattern, graph)
    of_vertex, of_edge = partial(spelled, graph.attribute_names), partial(spelled, graph.edge_table.columns)
    return replace(
        pattern,
        conditions={role: respelled(each, of_vertex) for role, each in pattern.conditions.items()},
        edges=tuple(replace(edge, conditions=respelled(edge.conditions, of_edge)) for edge in pattern.edges),
        comparisons=tuple(
            replace(each, attribute=of_vertex(each.attribute), other_attribute=of_vertex(each.other_attribute))
            for each in pattern.comparisons
        ),
    )


def spelled(known: Collection[str], name: str) -> str:
    """The one known name that differs from `name` only in letter case. Otherwise `name` itself."""
    alike = [] if name in known else [each for each in known if each.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else name


def with_types(pattern: Pattern, graph: Graph) -> Pattern:
    """With the graph's one type wherever a type was left out, and each type spelled as the graph does."""
    example = next(iter(graph.types), "author")
    for name, type_name in pattern.types.items():
        if type_name == TYPE_LEFT_OUT and len(graph.types) != 1:
            problem = f"this vertex needs a type, as in ({quote(name)}:{quote(example)}), since the graph has several"
            raise pattern.places.get(name, NOWHERE).error(problem)
    return replace(pattern, types={name: spelled(graph.types, kind or example) for name, kind in pattern.types.items()})


def check_names(pattern: Pattern, graph: Graph) -> None:
    for name, type_name in pattern.types.items():
        if type_name not in graph.types:
            raise unknown_name(f"The graph has no type '{type_name}' (motif vertex {name}).", type_name, graph.types)
    for edge in (*pattern.edges, *pattern.forbidden):
        for relation in edge.relations:
            if relation not in graph.relations:
                problem = f"The graph has no relation '{relation}' (motif edge {edge.source} to {edge.target})."
                unnamed = "" if graph.relations else " Its edges have no relation names."
                raise unknown_name(problem + unnamed, relation, graph.relations)


def check_conditions(pattern: Pattern, graph: Graph, control: Control | None = None) -> list[str]:
    """Raise for an unknown attribute or a wrong kind. Gives notes on what reading the values guessed or lost."""
    notes: dict[str, None] = {}
    checked: set[tuple[str, Column, Kind]] = set()
    for name, column, kind, place in _uses(pattern, graph, control):
        if (name, column, kind) in checked:  # thousands of tests may name one long column
            continue
        checked.add((name, column, kind))
        if graph.doubts:
            types = (each for each in pattern.types.values() if name in graph.attribute_names)
            graph.require_sure(name, next((each for each in types if graph.column(each, name) is column), None))
        if kind != "text" and column.reading(kind).is_unsure:
            raise place.error(f"'{name}' cannot be compared. {column.reading(kind).remark}")
        notes |= {f"In '{name}', {remark}": None for remark in column.remarks(kind)}
    return list(notes)


def vertex_column(graph: Graph, pattern: Pattern, role: str, name: str, place: Place) -> Column:
    _require_known(name, graph.attribute_names, "vertex", graph.edge_table.columns, place)
    return graph.column(pattern.types[role], name)


def edge_column(graph: Graph, name: str, place: Place) -> Column:
    _require_known(name, graph.edge_table.columns, "edge", graph.attribute_names, place)
    return graph.edge_table.columns[name]


def _uses(pattern: Pattern, graph: Graph, control: Control | None) -> Iterator[Use]:
    of_vertex, of_edge = partial(vertex_column, graph, pattern), partial(edge_column, graph)
    owners: list[tuple[Callable[[str, Place], Column], Sequence[Condition]]] = [
        (partial(of_vertex, role), conditions) for role, conditions in pattern.conditions.items()
    ]
    owners += [(of_edge, edge.conditions) for edge in pattern.edges]
    fitting: set[tuple[Column, Kind, bool]] = set()
    for column_of, conditions in owners:
        for leaf in (leaf for condition in conditions for leaf in leaves(condition)):
            column = column_of(leaf.attribute, leaf.place)
            if isinstance(leaf, Versus):
                other = column_of(leaf.other, leaf.place)
                yield from _paired(leaf, column, leaf.other, other, control)
            elif leaf.kind:
                column.read_ahead(leaf.kind, control)
                if (use := (column, leaf.kind, leaf.operator in TEXT_OPERATORS)) not in fitting:
                    _require_kind(leaf, leaf.kind, column)
                    fitting.add(use)
                yield leaf.attribute, column, leaf.kind, leaf.place
    for each in pattern.comparisons:
        one = of_vertex(each.role, each.attribute, each.place)
        other = of_vertex(each.other_role, each.other_attribute, each.place)
        yield from _paired(each, one, each.other_attribute, other, control)


def _require_known(name: str, known: Collection[str], owner: str, elsewhere: Collection[str], place: Place) -> None:
    if name not in known:
        problem = f"no {owner} has an attribute '{name}'."
        if name in elsewhere:
            problem += " Edges have: name one, as in -[e]->." if owner == "vertex" else " Vertices have."
        raise place.error(str(unknown_name(problem, name, known)))


def _has_text(column: Column) -> bool:
    return column.kind == "text" or column.count_of(column.kind) < column.count_of("text")


def _require_kind(test: Test, kind: Kind, column: Column) -> None:
    can_be_read = not column.cells or (_has_text(column) if kind == "text" else column.count_of(kind) > 0)
    if can_be_read or (test.operator in TEXT_OPERATORS and column.kind == "date"):
        return
    example = next(value for value in column.reading(column.kind).values if value is not None)
    raise test.place.error(
        f"'{test.attribute}' holds {_HOLDS[column.kind]}, and cannot be compared with {_HOLDS[kind]}."
        f" Write a value such as {format_value(example[:40] if isinstance(example, str) else example)}"
    )


def _paired(
    asked: Versus | Comparison, one: Column, other_name: str, other: Column, control: Control | None
) -> Iterator[Use]:
    name, place = asked.attribute, asked.place
    for each, column in ((name, one), (other_name, other)):
        column.read_ahead(None, control)
        if asked.difference and column.cells and column.kind not in ("number", "date"):
            raise place.error(f"'{each}' holds {_HOLDS[column.kind]}, and only numbers and dates have a difference")
    kind = shared_kind(one, other)
    is_an_id = one.given_kind or other.given_kind  # which another column may well hold, whatever it looks like
    if kind == "text" and one.cells and other.cells and not is_an_id and not (_has_text(one) and _has_text(other)):
        raise place.error(
            f"'{name}' holds {_HOLDS[one.kind]} and '{other_name}' {_HOLDS[other.kind]}, so they cannot be compared"
        )
    yield name, one, kind, place
    yield other_name, other, kind, place
