"""What a column's values say about it. Most questions are put to a sample, which keeps large files quick."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.tables.arrays import BLANK, TEXT, distinct_pairs, take
from ifcs.formats.tables.names import is_id_like, words_of
from ifcs.model.values import CURRENCY

SAMPLE_SIZE = 1000
NUMBER = r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?"
WHOLE_NUMBER = r"\d+(\.0+)?"
MONEY = rf"[(-]?({CURRENCY}) ?[(-]?[\d.,' ]*\d\)?|[(-]?[\d.,' ]*\d ?({CURRENCY}|%)\)?"
_SPAN = r"(\d+([.,]\d+)? ?(?i:h|hrs?|hours?|m|mins?|minutes?|s) ?)+|\d+h\d\d"
_CLOCK = r"(\d+ days?,? )?\d+:\d\d(:\d\d(\.\d+)?)?"
_MOMENT_WORDS = {"start", "end", "begin", "stop", "finish", "from", "to", "in", "out", "at", "arrival", "departure"}
_MONTH = "(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
YEAR_OR_DATE = (
    r"(1[5-9]|20)\d\d(\.0)?|\d{4}[-/]\d\d([-/]\d\d.*)?|\d\d?[./-]\d\d?[./-]\d{2,4}.*|\d\d?:\d\d.*"
    rf"|(\w{{3}},? )?(\d\d? )?{_MONTH}\.? (\d\d?,? )?\d{{4}}.*|\d\d?[/-][^\d/ -]{{3,5}}[/-]\d\d.*|{_MONTH}-\d\d"
)


def filled(column: pa.Array) -> pa.Array:
    return column.filter(pc.binary_length(column).cast(pa.bool_()))


def sample(column: pa.Array) -> pa.Array:
    """Return evenly spaced cells of the column, without the blank ones."""
    if len(column) > SAMPLE_SIZE:
        column = take(column, np.linspace(0, len(column) - 1, SAMPLE_SIZE, dtype=np.int64))
    return filled(column)


def share_in(column: pa.Array, others: Iterable[pa.Array]) -> float:
    """Return the share of a column's sampled cells that occur in any of `others`."""
    cells = sample(column)
    pool = pa.chunked_array(list(others), TEXT)
    met = pc.unique(pool.filter(pc.is_in(pool, cells)))
    return float(pc.is_in(cells, met).true_count / max(len(cells), 1))


def share_like(column: pa.Array, pattern: str) -> float:
    cells = sample(column)
    return float(pc.match_substring_regex(cells, f"^({pattern})$").true_count / max(len(cells), 1))


def values_like(column: pa.Array, pattern: str) -> pa.Array:
    values = column.unique()
    return values.filter(pc.match_substring_regex(values, pattern))


def is_numeric(column: pa.Array) -> bool:
    return share_like(column, NUMBER) > 0.9


def is_time(column: pa.Array) -> bool:
    return share_like(column, YEAR_OR_DATE) > 0.9


def is_amount(name: str, column: pa.Array) -> bool:
    """Whether adding up the column makes sense: it holds numbers that are neither years nor ids."""
    is_dated = re.search("(?i)year|date|born|season", name) and is_time(column)
    if is_id_like(name) or is_dated or share_like(column, r"\D*") >= 0.5:
        return False
    clock = f"|{_CLOCK}" if _MOMENT_WORDS.isdisjoint(words_of(name)) else ""
    return share_like(column, f"\\(?[-+]?[\\d.,' ]*\\d\\)?|{NUMBER}|{MONEY}|{_SPAN}{clock}") > 0.5


def is_measure(column: pa.Array) -> bool:
    """Whether the column holds dates, times or fractions, which are unlikely to name vertices."""
    return is_time(column) or (is_numeric(column) and share_like(column, WHOLE_NUMBER) < 0.9)


def is_words(column: pa.Array) -> bool:
    if not pc.ascii_is_decimal(sample(column)).false_count:
        return False
    # Most columns of words have no digit, which spares compiling the long expression.
    others = f"{NUMBER}|{YEAR_OR_DATE}|{MONEY}|{_SPAN}|{_CLOCK}"
    return share_like(column, r"\D*") > 0.5 or share_like(column, others) < 0.5


def distinct(column: pa.Array) -> int:
    return len(filled(pc.unique(column)))


def is_unique(column: pa.Array) -> bool:
    """Whether the column's values are distinct, allowing for a few repeated rows."""
    return distinct(column) >= 0.95 * len(column) > 0


def whole_pairs(one: pa.Array, other: pa.Array) -> pa.Array:
    """Give the first part of each distinct pair of cells in which neither is blank."""
    firsts, seconds, _ = distinct_pairs(one, other)
    return filled(firsts.filter(pc.not_equal(seconds, BLANK)))


def is_constant_for(column: pa.Array, key: pa.Array, allowing: float = 0) -> bool:
    """Whether a column has one value for each value of `key`, but for blanks and this share of its values."""
    keys = whole_pairs(key, column)
    return len(keys) <= (1 + allowing) * len(keys.unique())


def overlap(one: pa.Array, other: pa.Array) -> float:
    """How far two columns draw on the same values."""
    return max(share_in(one, [other]), share_in(other, [one]))


def share_as_ids(column: pa.Array, ends: Sequence[pa.Array]) -> float:
    """Score a column as the ids that `ends` use. Unless numeric, it may also list many ids that no edge uses."""
    covered = 0 if is_numeric(column) else max(share_in(end, [column]) for end in ends)
    return max(share_in(column, ends), covered)
