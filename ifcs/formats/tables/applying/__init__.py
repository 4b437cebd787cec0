"""Apply a mapping to its tables. Nothing is guessed here, and every row and column is accounted for."""

from collections.abc import Sequence

import numpy as np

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


def applied(mapping: GraphMapping, tables: Sequence[Table], options: ImportOptions, notes: list[str]) -> Graph:
    """Build the graph. `tables` are those of `mapping.tables`, in that order; `options` only word the messages."""
    intakes = [Intake(table, rules, mapping) for table, rules in zip(tables, mapping.tables, strict=True)]
    read = [each for each in intakes if each.rules.vertices]
    if not read:
        raise InputError("Every table is to be skipped, so there is nothing to read.")
    for each in sorted(read, key=_turn):
        each.take_in([mentions for other in read for mentions in other.mentions.values()])
    vertices = VertexList(read, mapping, options, notes)
    edges = EdgeList(read, vertices)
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
    )
    graph.mapping, graph.accounts = mapping, tuple(each.account(notes) for each in intakes)
    _note_edges(edges, graph, notes)
    _note_same(mapping, options, notes)
    graph.notes = tuple(dict.fromkeys(notes))
    return graph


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


def _note_edges(edges: EdgeList, graph: Graph, notes: list[str]) -> None:
    if edges.undirected_in_file:
        kinds = counted(edges.undirected_in_file, "undirected edge")
        notes.append(f"The file has {kinds}, each kept in both directions.")
    rows = len(edges.sources) + int(np.count_nonzero((edges.sources != edges.targets) & edges.undirected))
    if rows > graph.edge_count and (edges.undirected_in_file or not np.any(edges.undirected)):
        once = "a repeat counts once in a search, and each time in a workload"
        own = " Each keeps its own values, and a condition holds if one of them meets it." * bool(edges.attributes)
        notes.append(f"{counted(rows - graph.edge_count, 'repeated edge')} merged: {once}.{own}")


def _note_same(mapping: GraphMapping, options: ImportOptions, notes: list[str]) -> None:
    merged, apart = (
        [" = ".join(each.values) for each in mapping.same if each.merge is state] for state in (True, False)
    )
    if merged:
        notes.append(f"These names are one vertex each: {listing(merged)}.")
    if apart:
        mend = options.mend("merge_names", True)
        notes.append(
            f"These names may each be one vertex, and were kept apart: {listing(apart)}. Join them with {mend}."
        )
