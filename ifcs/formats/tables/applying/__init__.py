"""Apply a mapping to its tables, so that every row and column is accounted for."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifcs.formats.joining import without
from ifcs.formats.mapping import GraphMapping
from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.applying.edge_list import EdgeList
from ifcs.formats.tables.applying.intake import Intake
from ifcs.formats.tables.applying.vertex_list import VertexList
from ifcs.formats.tables.names import key_of, without_kind
from ifcs.formats.tables.table import Table
from ifcs.model.errors import InputError, listing
from ifcs.model.graph import Graph
from ifcs.wording import counted


def taken_in(mapping: GraphMapping, tables: Sequence[Table]) -> list[Intake]:
    """Find the rows and the vertices of each table. `tables` are those of `mapping.tables`, in that order."""
    intakes = [Intake(table, rules, mapping) for table, rules in zip(tables, mapping.tables, strict=True)]
    read = [each for each in intakes if each.rules.vertices]
    if not read:
        raise InputError("Every table is to be skipped, so there is nothing to read.")
    for each in sorted(read, key=_turn):
        each.take_in([mentions for other in read for mentions in other.mentions.values()])
    return intakes


def built(intakes: Sequence[Intake], mapping: GraphMapping, options: ImportOptions, notes: list[str]) -> Graph:
    """`options` only word the messages."""
    read = [each for each in intakes if each.rules.vertices]
    vertices = VertexList(read, mapping, options, notes)
    edges = EdgeList(read, vertices)
    accounts = tuple(each.account(notes) for each in intakes)
    if loops := int(np.count_nonzero(edges.sources == edges.targets)):
        notes.append(f"No motif or workload matches a self-loop, so {counted(loops, 'such row')} will not count.")
    graph = Graph(
        vertices.ids,
        vertices.types,
        edges.sources,
        edges.targets,
        relations=edges.relations,
        relation_codes=edges.relation_codes,
        labels=vertices.labels,
        attributes=vertices.attributes,
        undirected=edges.undirected,
        edge_attributes=edges.attributes,
        aliases=_aliases(read),
        text_attributes=[name for each in read for name in each.text_attributes()],
        notes=notes,
    )
    graph.accounts, graph.details = accounts, (*graph.details, *_details_of(edges, graph))
    omitted = {vertices.ids[at] for each in mapping.omit for at in vertices.numbers_named(each.type, each.values)}
    if omitted:
        graph.details += (f"The mapping leaves out {listing(map(repr, sorted(omitted)))}.",)
    return without(graph, [*omitted]) if omitted else graph


def _turn(intake: Intake) -> tuple[bool, bool]:
    """Tables that list vertices are taken in first, and those that only describe known ones last."""
    uses = {rule.use for rule in intake.rules.vertices}
    return "describes" in uses, "lists" not in uses


def _aliases(read: Sequence[Intake]) -> dict[str, str]:
    """A condition may call a label by its column's name, and so too an id that Neo4j would keep as a property."""
    rules = [rule for each in read for rule in each.rules.vertices]
    ids = {without_kind(rule.column): "id" for rule in rules if key_of(rule.column) == ":id" and rule.column[0] != ":"}
    found = ids | {without_kind(rule.label[0]): "label" for rule in rules if len(rule.label) == 1}
    return {name: meaning for name, meaning in found.items() if name.casefold() not in ("id", "label")}


def _details_of(edges: EdgeList, graph: Graph) -> Iterator[str]:
    if edges.undirected_in_file:
        yield f"The file has {counted(edges.undirected_in_file, 'undirected edge')}, each kept in both directions."
    rows = len(edges.sources) + int(np.count_nonzero((edges.sources != edges.targets) & edges.undirected))
    if rows > graph.edge_count and (edges.undirected_in_file or not np.any(edges.undirected)):
        repeats = counted(rows - graph.edge_count, "repeated edge")
        yield f"{repeats} merged: a repeat counts once in a search, and each time in a workload."
