"""Columns of text in Arrow, and the ways between them and Python or NumPy.

pyarrow's own conversions import pandas, which takes longer than reading most files. Those are `pa.array`, `pa.scalar`,
`to_numpy`, `group_by`, and any call that is handed a Python or NumPy value. These functions share buffers instead.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

TEXT = pa.large_string()


def cell_text(value: object) -> str:
    """Convert a value to text. A whole float loses its '.0', and a list becomes values between bars."""
    if value is None:
        return ""
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, list):
        return "|".join(map(cell_text, value))
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value != value else str(value)


def text_column(values: Iterable[object]) -> pa.Array:
    texts = [each if type(each) is str else cell_text(each) for each in values]
    whole = "".join(texts)
    sizes = map(len, texts) if whole.isascii() else (len(each.encode(errors="replace")) for each in texts)
    offsets = np.append(0, np.fromiter(sizes, np.int64, len(texts)).cumsum())
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(whole.encode(errors="replace"))]
    return pa.Array.from_buffers(TEXT, len(texts), buffers)


def scalar(text: str) -> pa.Scalar:
    return text_column([text])[0]


BLANK = scalar("")


def to_arrow(values: NDArray[Any]) -> pa.Array:
    """Convert numbers or a mask."""
    data = np.packbits(values, bitorder="little") if values.dtype == np.bool_ else np.ascontiguousarray(values)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, pa.py_buffer(data)])


def to_numpy(values: pa.Array) -> NDArray[Any]:
    """Convert numbers or a mask that have no nulls. The result may be read-only."""
    if pa.types.is_boolean(values.type):  # Arrow keeps eight in a byte
        return to_numpy(values.cast(pa.uint8())).view(np.bool_)
    return np.from_dlpack(values)


def objects(column: pa.Array) -> NDArray[np.object_]:
    return np.array(column.to_pylist(), dtype=object)


def coded(column: pa.Array) -> tuple[pa.Array, NDArray[Any]]:
    """Give the distinct cells in the order that they are met, and each cell's place among them."""
    encoded = column.dictionary_encode()
    return encoded.dictionary, to_numpy(encoded.indices)


def coded_without_blanks(column: pa.Array) -> tuple[pa.Array, NDArray[Any]]:
    """The same, with -1 as the place of a blank."""
    cells, codes = coded(column)
    if (blank := pc.index(cells, BLANK).as_py()) < 0:
        return cells, codes
    return cells.filter(pc.not_equal(cells, BLANK)), np.where(codes == blank, -1, codes - (codes > blank))


def distinct_pairs(one: pa.Array, other: pa.Array) -> tuple[pa.Array, pa.Array, NDArray[Any]]:
    """The same for the pairs of cells in two columns. Give each pair's two parts, and each row's pair."""
    (firsts, of_first), (seconds, of_second) = coded(one), coded(other)
    width = max(len(seconds), 1)
    pairs, codes = coded(to_arrow(of_first.astype(np.int64) * width + of_second))
    in_firsts, in_seconds = np.divmod(to_numpy(pairs), width)
    return take(firsts, in_firsts), take(seconds, in_seconds), codes


def take(column: pa.Array, rows: NDArray[Any]) -> pa.Array:
    return column.take(to_arrow(rows))


def pooled(columns: Iterable[pa.Array]) -> pa.Array:
    return pa.concat_arrays([text_column(()), *columns])


def repeated(text: str, count: int) -> pa.Array:
    return pa.repeat(scalar(text), count)


def side_by_side(parts: Iterable[pa.Array | pa.Scalar], sign: str) -> pa.Array:
    """Join the cells of each row."""
    return pc.binary_join_element_wise(*parts, scalar(sign))


def holds(column: pa.Array, value: str) -> bool:
    return bool(pc.index(column, scalar(value)).as_py() >= 0)


def first_true(mask: pa.Array) -> int:
    return int(to_numpy(mask).argmax())
