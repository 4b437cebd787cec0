"""Tables with typed columns: Parquet files, and the frames of pandas, polars and Arrow."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import pyarrow as pa

from ifcs.formats.files import check_size
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.arrays import BLANK, TEXT, text_column
from ifcs.formats.tables.table import Table, table_of_cells
from ifcs.model.errors import InputError

MOST_PARQUET_CELLS = 500_000_000


def read_parquet(source: Source) -> list[Table]:
    import pyarrow.parquet

    file = source.file
    try:
        parquet = pyarrow.parquet.ParquetFile(pa.BufferReader(file.read()))
        about = parquet.metadata
        check_size(file.name, file.size, sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups)))
        if not 0 < max(about.num_rows, 1) * about.num_columns <= MOST_PARQUET_CELLS:
            raise InputError(f"{file.name} has no column, or more than the limit of {MOST_PARQUET_CELLS:,} cells.")
        table = parquet.read()
        table.validate(full=True)
        table = _with_range_index(table)
        return [_table(file.name, table.column_names, [_as_text(column) for column in table.columns])]
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"{file.name} cannot be read as Parquet: {error}") from None


def _with_range_index(table: pa.Table) -> pa.Table:
    """pandas stores an evenly spaced index as its first value and step, and not as a column."""
    with suppress(KeyError, TypeError, ValueError, OverflowError):
        [index] = table.schema.pandas_metadata["index_columns"]
        numbers = range(index["start"], index["stop"], index["step"])
        if index["name"] not in (None, *table.column_names) and len(numbers) == len(table):
            return table.add_column(0, str(index["name"]), pa.array(numbers, pa.int64()))
    return table


def table_of_frame(name: str, frame: Any) -> Table:
    if not hasattr(frame, "iloc"):
        arrow = pa.table(frame)
        return _table(name, arrow.column_names, [_as_text(column) for column in arrow.columns])
    # pandas keeps names, such as those of a matrix's rows, in its index.
    levels = [frame.index.get_level_values(at) for at in range(frame.index.nlevels)]
    kept = [each for each in levels if (each.name or each.dtype.kind not in "iu") and each.name not in frame.columns]
    titles = [*(each.name or "" for each in kept), *frame.columns]
    columns = [*kept, *(frame.iloc[:, at] for at in range(frame.shape[1]))]
    if all(isinstance(title, int) for title in titles):  # it was read with no header
        table = _table(name, [f"column {at + 1}" for at in range(len(titles))], [*map(_of_pandas, columns)])
        return replace(table, has_header=False)
    return _table(name, [*map(str, titles)], [*map(_of_pandas, columns)])


def _table(name: str, titles: list[str], cells: list[pa.Array]) -> Table:
    if not titles:
        raise InputError(f"{name} has no columns.")
    table = table_of_cells(name, [*map(str.strip, titles)], cells, "its schema", lambda row: f"{name}, row {row + 1}")
    return replace(table, heading={})


def _of_pandas(column: Any) -> pa.Array:
    try:
        return _as_text(pa.array(column, from_pandas=True))
    except (pa.ArrowException, OverflowError):  # values of mixed kinds
        return text_column(None if gap else value for value, gap in zip(column, column.isna(), strict=True))


def _as_text(column: pa.Array | pa.ChunkedArray) -> pa.Array:
    column = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
    kind = column.type
    if pa.types.is_float32(kind) or pa.types.is_float16(kind):  # widening would turn 0.7 into 0.699999988
        return text_column(map(float, column.to_numpy(zero_copy_only=False).astype(str)))
    if not (pa.types.is_integer(kind) or pa.types.is_string(kind) or pa.types.is_large_string(kind)):
        try:
            return text_column(column.to_pylist())
        except (OverflowError, ValueError):
            pass  # a date beyond Python's last year, which Arrow can still write
    return column.cast(TEXT).fill_null(BLANK)
