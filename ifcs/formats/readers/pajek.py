"""Pajek's .net, with one mode or two. networkx's parser merges vertices by label, and knows no second mode."""

import re
from dataclasses import replace

from ifcs.formats.mapping import ONLY_TYPE
from ifcs.formats.readers.source import Source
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
            if network.is_ended_by(words[0].lower()):
                source.notes.append(f"{source.name} has several networks. Those from line {number} on were not read.")
                break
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
    nodes, edges = graph_tables(source.name, network.nodes(), network.edges)
    return [replace(nodes, given={"type": ONLY_TYPE}), edges]


class _Network:
    def __init__(self, most_vertices: int) -> None:
        self.section, self.size, self.edges = "", 0, Rows()
        self._most_vertices, self._first_mode, self._relation, self._matrix_row = most_vertices, 0, "", 0
        self._labels: dict[int, str] = {}
        self._relation_names: dict[str, str] = {}  # by number

    def is_ended_by(self, word: str) -> bool:
        is_own_section = self.section in ("*vertices", *EDGE_SECTIONS)
        return bool(self.size) and (word == "*network" or (word == "*vertices" and is_own_section))

    def begin(self, section: str, words: list[str]) -> None:
        # A partition or a vector has a *Vertices of its own.
        is_of_another = section == "*vertices" and (self.size or self.section not in ("", "*network"))
        self.section = "*vertices of another" if is_of_another else section
        if self.section == "*vertices":
            size, self._first_mode = int(words[0]), int(words[1]) if len(words) > 1 else 0
            if not 0 <= self._first_mode <= size <= self._most_vertices:
                raise ValueError
            self.size = size
        numbered = re.fullmatch(r": ?(\S+) ?(.*)", " ".join(words))
        self._relation = numbered[1] if numbered else ""
        if numbered and numbered[2]:
            self._relation_names[numbered[1]] = numbered[2]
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
            relation = words.pop(0).removesuffix(":") if words[0].endswith(":") else ""
            self._add(words[0], words[1], words[2:3], relation)

    def nodes(self) -> Rows:
        return Rows(
            {"id": vertex, "label": self._labels.get(vertex)}
            | ({"type": "first mode" if vertex <= self._first_mode else "second mode"} if self._first_mode else {})
            for vertex in range(1, self.size + 1)
        )

    def _vertex(self, word: str) -> int:
        if not 1 <= int(word) <= self.size:
            raise ValueError
        return int(word)

    def _add(self, tail: str, head: str, weight: list[str], relation: str = "") -> None:
        direction = "undirected" if self.section.startswith("*edges") else "directed"
        row: dict[str, object] = {"source": self._vertex(tail), "target": self._vertex(head), DIRECTION: direction}
        if relation := relation or self._relation:
            row["relation"] = self._relation_names.get(relation, relation)
        self.edges.append(row | ({"weight": weight[0]} if weight and not weight[0].isalpha() else {}))
