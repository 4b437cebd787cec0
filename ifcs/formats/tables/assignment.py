"""A table, with what it is read as and the column for each *purpose*, such as id, type, source or target."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.option_kinds import Shape
from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.names import id_space
from ifcs.formats.tables.table import TEXT, Table, repeated
from ifcs.model.errors import InputError, listing

UNTYPED = "untyped"
ONLY_TYPE = "vertex"
ENDS = ("source", "target")


@dataclass(frozen=True)
class Assignment:
    """A table and its columns by purpose. An edge table may also have "direction", which is not a user's option."""

    table: Table
    shape: Shape | Literal["other"]
    columns: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)  # for a purpose that is the same in every row

    def has(self, purpose: str) -> bool:
        return purpose in self.columns or purpose in self.constants

    def values(self, purpose: str) -> pa.Array:
        if purpose not in self.columns:
            return repeated(self.constants.get(purpose, ""), self.table.row_count)
        name = self.columns[purpose]
        column, space = self.table.columns[name], id_space(name)
        if space is None or purpose not in ("id", *ENDS):
            return column
        # Neo4j's ids repeat between id spaces, so the space becomes part of the id.
        return prefixed(pa.scalar(space, TEXT), column)

    @property
    def spare(self) -> list[str]:
        return [name for name in self.table.names if name not in self.columns.values()]

    def require(self, options: ImportOptions, *purposes: str) -> None:
        table = self.table
        if table.fault:
            raise InputError(table.fault)
        if lacking := [purpose for purpose in purposes if purpose not in self.columns]:
            mend = options.mend_table(table.name, **dict.fromkeys(lacking, "COLUMN"))
            raise InputError(
                f"{table.name} has no '{lacking[0]}' column; {table.header_place} has: {listing(table.names)}."
                f" Say which it is with {mend}."
            )


def prefixed(prefixes: pa.Array | pa.Scalar, ids: pa.Array) -> pa.Array:
    return pc.binary_join_element_wise(prefixes, ids, pa.scalar(":", TEXT))
