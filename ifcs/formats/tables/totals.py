"""Find the rows that add up other rows. The arithmetic decides, so a total may have any name in any language."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ifcs.formats.tables.arrays import coded
from ifcs.formats.tables.cells import hours_text
from ifcs.model.values import THOUSAND_OR_NOT, number_convention, read_numbers

# Such a word only lets fewer rows be evidence enough.
TOTAL_WORD = r"(?i)\b((sub|grand)?[ -]?tota(ls?|le|al)|summ?[ae]?|gesamt\w*)\b"
ROUNDING = 0.011  # a total is often of the amounts before they were rounded to cents


def amounts_in(column: pa.Array) -> NDArray[np.float64]:
    """Each cell as a number, or 0."""
    distinct, codes = coded(column)
    cells = [hours_text(cell) or cell if ":" in cell else cell for cell in distinct.to_pylist()]
    values = np.array([value or 0 for value in read_numbers(cells).values], dtype=np.float64)
    return np.asarray(np.nan_to_num(values, posinf=0, neginf=0)[codes])


def total_text(column: pa.Array, times: NDArray[Any] | int) -> str:
    """Add up a column, counting each row so many times. Give nothing if that depends on the decimal sign."""
    cells = column.unique().to_pylist()
    if any(re.search(THOUSAND_OR_NOT, cell) for cell in cells) and not number_convention(cells):
        return ""
    return f"{np.sum(amounts_in(column) * times):,.2f}".rstrip("0").rstrip(".")


def summing_rows(amounts: NDArray[np.float64], suspects: Iterable[tuple[int, int]]) -> list[int]:
    """Find the suspects that sum the rows since the last total, all the rows above, or all the other rows.

    `amounts` has a column for each amount. The suspects are rising rows, each with the fewest rows that it must sum.
    """
    found, fewest = list[int](), dict(suspects)
    plain = amounts.copy()
    plain[list(fewest)[:-1]] = 0  # a total that stands first leaves out the subtotals below it
    running, rest = np.vstack([np.zeros(amounts.shape[1]), amounts.cumsum(axis=0)]), plain.sum(axis=0)
    counted_twice, start = np.zeros(amounts.shape[1]), 0
    for row, least in fewest.items():
        own = amounts[row]
        sums = [(running[row] - running[start], row - start), (running[row] - counted_twice, row - len(found))]
        sums += [(rest - plain[row], len(amounts) - 1)] if row == 0 else []
        # A column such as a rate has no total, or a mean in its place.
        agreeing = (int(np.sum((abs(own - total) < ROUNDING) & (own != 0))) for total, rows in sums if rows >= least)
        if 2 * max(agreeing, default=0) >= max(int(np.count_nonzero(own)), 1):
            found.append(row)
            counted_twice, start = counted_twice + own, row + 1
    return found
