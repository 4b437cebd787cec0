"""The edges of a graph that is being read: one for each row, rule, and pair of values in the row's two cells."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.mapping import Edges
from ifcs.formats.tables.applying.intake import Intake
from ifcs.formats.tables.applying.vertex_list import VertexList
from ifcs.formats.tables.arrays import coded_without_blanks, pooled, take, text_column, to_numpy
from ifcs.formats.tables.table import DIRECTION
from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.column import Column
from ifcs.model.errors import InputError

MOST_PAIRS_FROM_LISTS = 5_000_000  # beyond the values themselves, when both ends of an edge are lists


class EdgeList:
    def __init__(self, read: Sequence[Intake], vertices: VertexList) -> None:
        parts = [(intake, rule, *_ends(intake, rule, vertices)) for intake in read for rule in intake.rules.edges]
        nothing = np.zeros(0, dtype=np.int32)
        self.sources = np.concatenate([nothing, *(sources for *_, sources, _ in parts)])
        self.targets = np.concatenate([nothing, *(targets for *_, targets in parts)])
        self.undirected: Mask = np.zeros(len(self.sources), dtype=np.bool_)
        self.undirected_in_file, start = 0, 0
        relations, columns = list[tuple[slice, pa.Array]](), defaultdict[str, list[tuple[slice, pa.Array]]](list)
        for intake, rule, rows, *_ in parts:
            own, table = slice(start, start := start + len(rows)), intake.table
            if rule.relation_column:
                relations.append((own, take(table.columns[rule.relation_column], rows)))
            elif rule.relation and len(rows):
                relations.append((own, text_column([rule.relation])))
            for name in rule.attributes:
                columns[intake.title(name, rule)].append((own, take(intake.cells(name, rule), rows)))
            self.undirected[own] = rule.direction == "both ways"
            if rule.direction == "as the file says":
                self.undirected[own] = table.given.get("direction") == "undirected"
                if (said := table.columns.get(rule.direction_column or DIRECTION)) is not None:
                    both_ways = pc.is_in(pc.utf8_lower(said), text_column(["undirected", "mutual"]))
                    self.undirected[own] = to_numpy(both_ways)[rows]
                self.undirected_in_file += int(np.count_nonzero(self.undirected[own]))
        self.relation_codes: IntArray | None
        self.relations, self.relation_codes = self._encoded(relations) if relations else ([], None)
        self.attributes = {title: Column(*self._encoded(each)) for title, each in columns.items()}

    def _encoded(self, pieces: Sequence[tuple[slice, pa.Array]]) -> tuple[list[str], IntArray]:
        """Give the distinct cells, and each edge's place among them or -1. A piece of one cell serves all its edges."""
        cells, found = coded_without_blanks(pooled(piece for _, piece in pieces))
        codes = np.full(len(self.sources), -1, dtype=np.int32)
        for own, piece in pieces:
            codes[own], found = found[: len(piece)], found[len(piece) :]
        return cells.to_pylist(), codes


def _ends(intake: Intake, rule: Edges, vertices: VertexList) -> tuple[IntArray, IntArray, IntArray]:
    """Give the row, the source and the target of each edge."""
    tails, heads = intake.mentions[rule.source], intake.mentions[rule.target]
    sources, targets = vertices.numbers_of(tails), vertices.numbers_of(heads)
    if np.array_equal(tails.rows, heads.rows) and np.diff(tails.rows).all():
        return tails.rows, sources, targets
    counts = np.bincount(heads.rows, minlength=intake.table.row_count)
    partners, firsts = counts[tails.rows], (np.cumsum(counts) - counts)[tails.rows]
    if (pairs := int(partners.sum())) > MOST_PAIRS_FROM_LISTS + len(sources) + len(targets):
        raise InputError(
            f"{intake.table.title}: the lists in '{rule.source}' and '{rule.target}' would make {pairs:,} edges, which"
            " is too many. Tie each list to a column that has one value a row."
        )
    of_tail = np.repeat(np.arange(len(sources)), partners)
    of_head = np.arange(pairs) + (firsts - (np.cumsum(partners) - partners))[of_tail]
    return tails.rows[of_tail], sources[of_tail], targets[of_head]
