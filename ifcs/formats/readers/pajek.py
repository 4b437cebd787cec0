"""Pajek's .net, with one mode or two. networkx's parser merges vertices by label, and knows no second mode."""

import re
from dataclasses import replace

from ifcs.formats.readers.source import Source
from ifcs.formats.tables.assignment import ONLY_TYPE
from ifcs.formats.tables.table import DIRECTION, Rows, Table, graph_tables
from ifcs.model.errors import InputError, listing

MOST_UNLISTED_VERTICES = 1_000_000
EDGE_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def read_pajek(source: Source) -> list[Table]:
    network, unread = _Network(len(source.text) + MOST_UNLISTED_VERTICES), dict[str, None]()
    for number, line in enumerate(source.text.split("\n"), start=1):
        words = [quoted or bare for quoted, bare in _WORD.findall(line)]
        if not words or words[0].startswith("%"):
            continue
        try:
            if words[0].startswith("*"):
                network.begin(words[0].lower(), words[1:])
                unread |= {} if network.section in (*EDGE_SECTIONS, "*vertices", "*network") else {words[0]: None}
            else:
                network.read(words)
        except (ValueError, IndexError):
            wanted = f"numbers of vertices from 1 to {network.size:,}" if network.size else "*Vertices and their number"
            raise InputError(f"{source.name}, line {number}: Pajek's format needs {wanted} here.") from None
    if unread:
        source.notes.append(f"{source.name}: these sections were not read: {listing(unread)}.")
    nodes, edges = graph_tables(source.name, network.nodes(source.options.type_names), network.edges)
    return [replace(nodes, given={"type": ONLY_TYPE}), edges]


class _Network:
    def __init__(self, most_vertices: int) -> None:
        self.section, self.size, self.edges = "", 0, Rows()
        self._most_vertices, self._first_mode, self._relation, self._matrix_row = most_vertices, 0, "", 0
        self._labels: dict[int, str] = {}

    def begin(self, section: str, words: list[str]) -> None:
        # A partition or a vector that follows has a *Vertices of its own.
        self.section = "*vertices of another" if section == "*vertices" and self.size else section
        if self.section == "*vertices":
            size, self._first_mode = int(words[0]), int(words[1]) if len(words) > 1 else 0
            if not 0 <= self._first_mode <= size <= self._most_vertices:
                raise ValueError
            self.size = size
        self._relation = words[-1].removeprefix(":") if words and words[0].startswith(":") else ""
        self._matrix_row = 0

    def read(self, words: list[str]) -> None:
        if self.section in ("", "*network"):
            raise ValueError
        if self.section == "*vertices":
            self._labels[self._vertex(words[0])] = "".join(words[1:2])
        elif self.section == "*matrix":
            self._matrix_row += 1
            for column, weight in enumerate(words, start=self._first_mode + 1):
                if float(weight):
                    self._add(str(self._matrix_row), str(column), [weight])
        elif self.section.endswith("list"):
            for head in words[1:]:
                self._add(words[0], head, [])
        elif self.section in EDGE_SECTIONS:
            if words[0].endswith(":"):
                self._relation = words.pop(0).removesuffix(":")
            self._add(words[0], words[1], words[2:3])

    def nodes(self, type_names: tuple[str, ...]) -> Rows:
        first, second = type_names[:2] if len(type_names) > 1 else ("first mode", "second mode")
        return Rows(
            {"id": vertex, "label": self._labels.get(vertex)}
            | ({"type": first if vertex <= self._first_mode else second} if self._first_mode else {})
            for vertex in range(1, self.size + 1)
        )

    def _vertex(self, word: str) -> int:
        if not 1 <= int(word) <= self.size:
            raise ValueError
        return int(word)

    def _add(self, tail: str, head: str, weight: list[str]) -> None:
        direction = "undirected" if self.section.startswith("*edges") else "directed"
        row: dict[str, object] = {"source": self._vertex(tail), "target": self._vertex(head), DIRECTION: direction}
        row |= {"relation": self._relation} if self._relation else {}
        self.edges.append(row | ({"weight": weight[0]} if weight and not weight[0].isalpha() else {}))
