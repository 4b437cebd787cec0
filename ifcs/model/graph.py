"""The immutable typed graph.

Vertices are numbered type by type, in the order given within a type. Each type is therefore one
run of numbers, and a sorted neighbour list falls into one slice a type.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from itertools import compress
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ifcs.model.account import Detail, SavableMapping, TableAccount
from ifcs.model.adjacency import Adjacency, Direction, IntArray, Mask
from ifcs.model.column import Column, Scattered, is_missing
from ifcs.model.doubt import Doubt, InDoubt
from ifcs.model.edge_table import NO_RELATION, EdgeTable
from ifcs.model.errors import InputError, listing
from ifcs.model.values import standing_alone
from ifcs.system.caching import cached_property

if TYPE_CHECKING:
    import networkx as nx

MOST_CELLS_IN_FULL = 20_000_000  # of all vertex attributes; beyond it, those of few vertices stay scattered
_NOT_NAMES = "An edge's third part is its relation, so these became names: {}. Give a weight as {{'weight': 0.5}}."


class Graph:
    """A directed graph whose vertices have one type each, and whose edges may name a relation. It never changes.

    Make one with `ifcs.load`, `Graph.from_edges` or `Graph.from_networkx`.

    Attributes:
        ids, labels: Of the vertices. A vertex's *number* is its place in these.
        types: The number of vertices of each type.
        attributes: Each vertex attribute's values as they were given, by vertex number.
        relations: The names that edges have.
        notes: Warnings of what was guessed or left out in making it. `details` are what cannot change an answer.
        doubts: The open questions about its attributes. Each stops only a search or workload that depends on it.
        decisions: The questions about its files that were answered, by the user or by the usual reading.
        mapping: The rules by which it was made from tables, or None. `mapping.save(path)` writes them to a file.
        accounts: For each of those tables, what became of its rows and of each column.
    """

    mapping: SavableMapping | None = None
    accounts: tuple[TableAccount, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    decisions: tuple[Doubt, ...] = ()

    def __init__(
        self,
        ids: Sequence[str],
        types: Sequence[str],
        sources: IntArray,
        targets: IntArray,
        *,
        relation_codes: IntArray | None = None,
        relations: Sequence[str] = (),
        labels: Sequence[str] | None = None,
        attributes: Mapping[str, Sequence[Any]] | None = None,
        undirected: bool | Mask = False,
        notes: Sequence[str] = (),
        edge_attributes: Mapping[str, Column | Sequence[Any]] | None = None,
        aliases: Mapping[str, str] | None = None,
        text_attributes: Iterable[str] = (),
    ) -> None:
        """`sources` and `targets` hold positions in `ids`; `relation_codes` in `relations`, or -1.

        Each of `edge_attributes` has a value for each of `sources`, and so may `undirected`. `aliases` are further
        names for "id" or "label". `text_attributes` are text, even if they look like numbers.
        """
        self.types: Mapping[str, int] = MappingProxyType(dict(Counter(types)))
        code_of = {name: code for code, name in enumerate(self.types)}
        codes = np.fromiter(map(code_of.__getitem__, types), dtype=np.int32, count=len(types))
        order = np.argsort(codes, kind="stable")

        numbers = np.empty(len(order), dtype=np.int32)
        numbers[order] = np.arange(len(order), dtype=np.int32)
        is_wide = len(attributes or ()) * len(order) > MOST_CELLS_IN_FULL

        def attribute(column: Sequence[Any]) -> Sequence[Any]:
            if not isinstance(column, Scattered):
                return in_order(column)
            stays_scattered = is_wide and 2 * len(column.places) < len(order)
            return column.renumbered(numbers) if stays_scattered else column.renumbered(numbers)[:]

        def in_order(column: Sequence[Any]) -> tuple[Any, ...]:
            return tuple(np.fromiter(column, dtype=object, count=len(order))[order].tolist())

        self.ids: tuple[str, ...] = in_order(ids)
        if labels is not None and not all(labels):
            labels = [label or vertex for label, vertex in zip(labels, ids, strict=True)]
        self.labels: tuple[str, ...] = self.ids if labels is None else in_order(labels)
        if set(map(type, self.labels)) - {str}:  # an id may be a number, and a name is always shown as text
            self.labels = tuple(map(str, self.labels))
        self.attributes: Mapping[str, Sequence[Any]] = MappingProxyType(
            {name: attribute(column) for name, column in (attributes or {}).items()}
        )
        self.aliases, self.text_attributes = dict(aliases or {}), frozenset(text_attributes)
        self.relations: tuple[str, ...] = tuple(relations)
        self.notes: tuple[str, ...] = tuple(dict.fromkeys(each for each in notes if not isinstance(each, Detail)))
        self.details = tuple(dict.fromkeys(str(each) for each in notes if isinstance(each, Detail)))
        self._type_names = tuple(self.types)
        self._relation_names = (*self.relations, None)  # the last is the one that NO_RELATION picks
        self._type_codes = codes[order]
        ends = np.cumsum(list(self.types.values()), dtype=np.int64).tolist()
        self._runs = {name: range(end - self.types[name], end) for name, end in zip(self.types, ends, strict=True)}

        given = (edge_attributes or {}).items()
        columns = {name: each if isinstance(each, Column) else Column.of(each) for name, each in given}
        for name in self.text_attributes & columns.keys():
            columns[name] = Column(columns[name].cells, columns[name].codes, "text")
        relation_codes = relation_codes if relations else None
        self.edge_table = EdgeTable.of(numbers, sources, targets, relation_codes, columns, undirected)
        self.edge_table.ends.frozen()
        self._columns: dict[tuple[str, str], Column] = {}
        self._adjacencies: dict[tuple[Direction, str | None], Adjacency] = {}

    @classmethod
    def from_edges(
        cls,
        types: Mapping[str, str],
        edges: Iterable[Sequence[Any]],
        *,
        labels: Mapping[str, str] | None = None,
        attributes: Mapping[str, Mapping[str, Any]] | None = None,
        undirected: bool = False,
    ) -> Graph:
        """Build a graph from plain Python values.

        Args:
            types: Each vertex's type, by id.
            edges: Rows of `(source, target)`, then optionally a relation, then optionally a dictionary of attributes.
                Rows with the same ends and relation are one edge. Each keeps its own values, and counts in a workload.
            labels: Names to show, by id.
            attributes: For each vertex attribute, its values by id.
            undirected: Add the reverse of every edge.

        Returns:
            The `Graph`.

        Raises:
            InputError: A row has another form, or names a vertex that has no type.

        Example:
            >>> Graph.from_edges({"ada": "author", "notes": "paper"}, [("ada", "notes", "wrote", {"year": 1843})])
            <Graph: 2 vertices, 1 edges, 2 types>
        """
        position: dict[str | None, int] = {vertex: at for at, vertex in enumerate(types)}
        relations: dict[str, int] = {}
        not_names: dict[str, None] = {}
        values: dict[str, dict[int, Any]] = {}
        rows: list[tuple[int, int, int]] = []
        for edge in edges:
            if len(edge) > 2 and isinstance(edge[-1], Mapping):
                for name, value in edge[-1].items():
                    values.setdefault(str(name), {})[len(rows)] = value
                edge = edge[:-1]
            if len(edge) not in (2, 3):
                raise InputError(
                    f"The edge {edge!r} is not (source, target), with perhaps a relation and a dictionary."
                )
            for end in edge[:2]:
                if end not in position:
                    raise InputError(f"The edge from {edge[0]!r} to {edge[1]!r} names {end!r}, which has no type.")
            relation = edge[2] if len(edge) == 3 else None
            if relation is not None and not isinstance(relation, str):
                relation = str(relation)
                not_names[relation] = None
            code = relations.setdefault(relation, len(relations)) if relation else NO_RELATION
            rows.append((position[edge[0]], position[edge[1]], code))
        sources, targets, codes = np.array(rows, dtype=np.int32).reshape(-1, 3).T
        return cls(
            list(types),
            list(types.values()),
            sources,
            targets,
            relation_codes=codes,
            relations=list(relations),
            labels=[labels.get(vertex, "") for vertex in types] if labels else None,
            attributes={name: [values.get(vertex) for vertex in types] for name, values in (attributes or {}).items()},
            undirected=undirected,
            notes=[_NOT_NAMES.format(listing(not_names))] if not_names else [],
            edge_attributes={name: Column.of(map(by_row.get, range(len(rows)))) for name, by_row in values.items()},
        )

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph[Any],
        type_attr: str = "type",
        *,
        relation_attr: str = "relation",
        label_attr: str = "label",
        undirected: bool = False,
    ) -> Graph:
        """Copy a networkx graph, with the attributes of its vertices and edges.

        Args:
            graph: Of any networkx class. Ids and types become strings, and an undirected edge runs both ways.
            type_attr, relation_attr, label_attr: The attributes that hold a type, a relation and a name to show.
            undirected: Add the reverse of every edge.

        Returns:
            The `Graph`.

        Raises:
            InputError: A vertex has no type, or two ids are the same as text.
        """
        types: dict[str, str] = {}
        columns: dict[str, dict[str, Any]] = {}
        for node, data in graph.nodes(data=True):
            if data.get(type_attr) is None:
                raise InputError(f"The vertex {node!r} has no '{type_attr}' attribute to give its type.")
            if str(node) in types:
                raise InputError(f"Two vertices have the id '{node}' once ids are written as text.")
            types[str(node)] = str(data[type_attr])
            for name, value in data.items():
                if name != type_attr and value is not None:
                    columns.setdefault(str(name), {})[str(node)] = value
        labels = {vertex: str(label) for vertex, label in columns.pop(label_attr, {}).items()}
        edges = []
        for source, target, data in graph.edges(data=True):
            relation, others = data.get(relation_attr), {name: data[name] for name in data if name != relation_attr}
            edges.append((str(source), str(target), None if relation is None else str(relation), others))
        both_ways = undirected or not graph.is_directed()
        return cls.from_edges(types, edges, labels=labels, attributes=columns, undirected=both_ways)

    def to_networkx(self) -> nx.DiGraph[str]:
        """Copy it into networkx, in the form that `from_networkx` reads back.

        Returns:
            A `DiGraph`, or a `MultiDiGraph` if two rows have the same ends. Vertices have `type` and `label`, edges
            any `relation`, and both their attributes. One that has such a name gains " (attribute)".
        """
        import networkx as nx

        def spare(values: Mapping[str, Any], *own: str) -> dict[str, Any]:
            present = ((name, value) for name, value in values.items() if not is_missing(value))
            return {f"{name} (attribute)" if name in own else name: value for name, value in present}

        rows = list(self.edge_rows())
        copy = nx.MultiDiGraph() if len({row[:2] for row in rows}) < len(rows) else nx.DiGraph()
        for at, vertex in enumerate(self.ids):
            values = spare({name: column[at] for name, column in self.attributes.items()}, "type", "label")
            copy.add_nodes_from([(vertex, {"type": self.type_at(at), "label": self.labels[at]} | values)])
        copy.add_edges_from(
            (source, target, ({"relation": relation} if relation else {}) | spare(values, "relation"))
            for source, target, relation, values in rows
        )
        return copy

    @property
    def vertex_count(self) -> int:
        """The number of vertices."""
        return len(self.ids)

    @property
    def edge_count(self) -> int:
        """Distinct (source, target, relation) triples, self-loops included."""
        return len(self.edge_table.ends.neighbours)

    def index(self, vertex_id: str) -> int:
        """Find a vertex's number: its place in `ids` and `labels`.

        Raises:
            InputError: No vertex has this id.
        """
        try:
            return self._numbers[vertex_id]
        except KeyError:
            raise InputError(f"The graph has no vertex with the id '{vertex_id}'.") from None

    def label(self, vertex_id: str) -> str:
        """The name that people see for the vertex with this id."""
        return self.labels[self.index(vertex_id)]

    def type_at(self, vertex: int) -> str:
        """The type of the vertex with this number."""
        return self._type_names[int(self._type_codes[vertex])]

    def vertices_of(self, type_name: str) -> range:
        """The numbers of the vertices of one type."""
        return self._runs[type_name]

    def mask_of(self, type_name: str, marked: Mask | bool = True) -> Mask:
        """Mark, among all vertices, those of one type, or those of them that a mask over that type marks."""
        mask, run = np.zeros(self.vertex_count, dtype=np.bool_), self.vertices_of(type_name)
        mask[run.start : run.stop] = marked
        return mask

    def edges(self) -> Iterator[tuple[str, str, str | None]]:
        """Every edge as (source id, target id, relation)."""
        for source in range(self.vertex_count):
            for target, relation in self.edges_from(source):
                yield self.ids[source], self.ids[target], relation

    def edge_rows(self) -> Iterator[tuple[str, str, str | None, dict[str, Any]]]:
        """Every row as (source id, target id, relation, attributes). With attributes, a repeated edge has several."""
        edges, columns = list(self.edges()), self.edge_attributes
        for row, place in enumerate(self.edge_table.places_by_row.tolist()):
            own = {name: values[row] for name, values in columns.items() if values[row] is not None}
            source, target, relation = edges[place]
            yield source, target, relation, own

    @cached_property
    def edge_attributes(self) -> Mapping[str, tuple[Any, ...]]:
        """Each edge attribute's values in the order of `edge_rows`, with None where one is missing."""
        return MappingProxyType({name: tuple(each.tolist()) for name, each in self.edge_table.columns.items()})

    @cached_property
    def attribute_names(self) -> Mapping[str, str]:
        """What a condition may call each vertex attribute. Neo4j's `year:int` also goes by `year`."""
        short = {name.partition(":")[0]: name for name in self.attributes if re.fullmatch(r"\w+:[\w\[\]]+", name)}
        aliases = {name: to for name, to in self.aliases.items() if to not in self.attributes}
        own = {name: name for name in self.attributes}
        return MappingProxyType({"id": "id", "label": "label"} | aliases | short | own)

    def column(self, type_name: str, attribute: str) -> Column:
        """One of `attribute_names` over the vertices of one type. Its `kind` is what conditions compare it as."""
        name, run = self.attribute_names[attribute], self.vertices_of(type_name)
        if (type_name, name) not in self._columns:
            values = self.attributes.get(name) or (self.ids if name == "id" else self.labels)
            is_text = name not in self.attributes or name in self.text_attributes
            column = Column.of(values[run.start : run.stop], "text" if is_text else None)
            self._columns.setdefault((type_name, name), column)
        return self._columns[type_name, name]

    def require_sure(self, attribute: str, type_name: str | None, is_summed: bool = False) -> None:
        """Raise `InDoubt` if a doubt waits for this use of an attribute of a type, or with None of the edges."""
        owners = (None,) if type_name is None else (type_name, "")
        own = (each for each in self.doubts if attribute in (each.attribute, each.attribute.partition(":")[0]))
        if waiting := [each for each in own if each.owner in owners and (is_summed or not each.is_about_sums)]:
            raise InDoubt(waiting)

    def edges_from(self, vertex: int) -> list[tuple[int, str | None]]:
        """The number at the far end, and the relation, of each edge that leaves a vertex."""
        targets = self.edge_table.ends[vertex].tolist()
        codes = self.edge_table.relation_codes(range(vertex, vertex + 1)).tolist()
        return [(target, self._relation_names[code]) for target, code in zip(targets, codes, strict=True)]

    def adjacency(self, direction: Direction, relation: str | None = None) -> Adjacency:
        """Distinct neighbours over one relation or all of them, without self-loops."""
        key = (direction, relation)
        if key not in self._adjacencies:
            # Threads that race here build equal values, and all keep the first.
            return self._adjacencies.setdefault(key, self._build_adjacency(direction, relation).frozen())
        return self._adjacencies[key]

    def induced(self, kept: Mask, kept_rows: Mask | bool = True) -> Graph:
        """The graph on the vertices and rows that masks keep, with their names and attributes."""
        return self._rebuilt(kept, kept_rows, None, self.attributes)

    def joined(self, into: IntArray, attributes: Mapping[str, Sequence[Any]]) -> Graph:
        """The graph in which each vertex v has become one with `into[v]`. `attributes` take the place of its own."""
        return self._rebuilt(into == np.arange(self.vertex_count), True, into, attributes)

    def _rebuilt(
        self, kept: Mask, kept_rows: Mask | bool, into: IntArray | None, attributes: Mapping[str, Sequence[Any]]
    ) -> Graph:
        table, numbers, is_kept = self.edge_table, np.cumsum(kept) - 1, kept.tolist()
        (stored, sources, targets, _, is_undirected), codes = table.each_given_row()
        if into is not None:
            sources, targets = into[sources], into[targets]
        inside = kept[sources] & kept[targets] & kept_rows

        def settled(name: str, cells: Sequence[Any]) -> Sequence[Any]:
            return cells if name in self.text_attributes else standing_alone(cells)

        of_edges = {name: Column(settled(name, each.cells), each.codes) for name, each in table.columns.items()}
        part = Graph(
            list(compress(self.ids, is_kept)),
            [self._type_names[code] for code in self._type_codes[kept].tolist()],
            numbers[sources[inside]],
            numbers[targets[inside]],
            relation_codes=None if codes is None else codes[inside],
            relations=self.relations,
            labels=list(compress(self.labels, is_kept)),
            attributes={name: list(compress(settled(name, each[:]), is_kept)) for name, each in attributes.items()},
            undirected=is_undirected[inside],
            edge_attributes={name: column.take(stored[inside]) for name, column in of_edges.items()},
            aliases=self.aliases,
            text_attributes=self.text_attributes,
        )
        part.notes, part.details, part.accounts = self.notes, self.details, self.accounts
        part.mapping, part.doubts, part.decisions = self.mapping, self.doubts, self.decisions
        return part

    def with_edges(self, table: EdgeTable) -> Graph:
        """The same vertices with other edges. It shares their names and attributes, so it costs nothing to make."""
        other = copy(self)  # which leaves out the caches, as pickling does
        other.edge_table, other._columns = table, self._columns
        other.notes, other.mapping, other.accounts = (), None, ()
        table.ends.frozen()
        return other

    @cached_property
    def schema(self) -> Mapping[tuple[str, str, str | None], int]:
        """How many edges run from each type to each, by relation. Self-loops are left out."""
        found = {}
        width = len(self.relations) + 1
        for type_name, run in self._runs.items():
            sources, targets = self.edge_table.ends.pairs(run, range(self.vertex_count))
            kinds = self._type_codes[targets].astype(np.int64) * width
            if self.relations:
                kinds += self.edge_table.relation_codes(run) + 1
            counts = np.bincount(kinds[sources != targets])
            for kind in np.flatnonzero(counts).tolist():
                code, relation = divmod(kind, width)
                found[type_name, self._type_names[code], self._relation_names[relation - 1]] = int(counts[kind])
        return MappingProxyType(found)

    def __getstate__(self) -> dict[str, Any]:
        """Without the caches, and with plain dictionaries, which can be pickled."""
        cached = {name for name, each in vars(Graph).items() if isinstance(each, cached_property)}
        state = {name: value for name, value in vars(self).items() if name not in cached}
        plain = {name: dict(state[name]) for name in ("types", "attributes")}
        return state | plain | {"_adjacencies": {}, "_columns": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, **{name: MappingProxyType(state[name]) for name in ("types", "attributes")})

    def __repr__(self) -> str:
        return f"<Graph: {self.vertex_count:,} vertices, {self.edge_count:,} edges, {len(self.types)} types>"

    @cached_property
    def id_array(self) -> NDArray[np.object_]:
        """`ids` as a NumPy array."""
        return np.array(self.ids, dtype=object)

    @cached_property
    def id_ranks(self) -> IntArray:
        """Each vertex's place when the ids are sorted as text."""
        return np.argsort(sorted(range(self.vertex_count), key=self.ids.__getitem__))

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {vertex_id: number for number, vertex_id in enumerate(self.ids)}

    def _build_adjacency(self, direction: Direction, relation: str | None) -> Adjacency:
        if direction is Direction.IN:
            return self.adjacency(Direction.OUT, relation).reversed()
        if direction is Direction.EITHER:
            return self.adjacency(Direction.OUT, relation).union(self.adjacency(Direction.IN, relation))
        table, everyone = self.edge_table, range(self.vertex_count)
        wanted = None if relation is None else table.relation_codes(everyone) == self.relations.index(relation)
        return table.block(everyone, everyone, wanted)
