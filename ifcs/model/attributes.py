"""What attributes a graph has, and of what kinds."""

from dataclasses import dataclass

from ifcs.model.column import KIND_TITLES, Column, Scattered
from ifcs.model.graph import Graph


@dataclass(frozen=True)
class Attribute:
    type_name: str | None  # None for an attribute of the edges
    name: str
    column: Column

    def row(self) -> dict[str, object]:
        """For JSON."""
        column = self.column
        return {
            "of": self.type_name,
            "name": self.name,
            "kind": KIND_TITLES[column.kind],
            "values": column.count_of("text"),
            "note": " ".join(column.remarks(column.kind)),
        }


def vertex_attributes(graph: Graph, type_name: str) -> list[Attribute]:
    """Those for which some vertex of the type has a value, each under its shortest name."""
    shortest = {full: name for name, full in reversed(list(graph.attribute_names.items()))}
    run = graph.vertices_of(type_name)
    found = (
        Attribute(type_name, shortest[name], graph.column(type_name, name))
        for name, values in graph.attributes.items()
        if not (isinstance(values, Scattered) and values.is_blank_in(run))
    )
    return [each for each in found if each.column.cells]


def edge_attributes(graph: Graph) -> list[Attribute]:
    return [Attribute(None, name, column) for name, column in graph.edge_table.columns.items() if column.cells]


def all_attributes(graph: Graph) -> list[Attribute]:
    return [*(each for name in graph.types for each in vertex_attributes(graph, name)), *edge_attributes(graph)]


def attribute_table(graph: Graph) -> list[dict[str, object]]:
    """For people."""
    titles = {"name": "Attribute", "of": "Of", "kind": "Kind", "values": "Values", "note": "Note"}
    rows = (each.row() | {"of": each.type_name or "(edges)"} for each in all_attributes(graph))
    return [{title: row[key] for key, title in titles.items()} for row in rows]
