"""The one parser of delimited text. pyarrow splits the cells, and this file deals with stray quotes and short rows."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import reduce

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ifcs.formats.tables.arrays import BLANK, TEXT, pooled, take, text_column
from ifcs.model.account import Detail
from ifcs.model.errors import InputError

SPACES = " "
Ragged = dict[int, list[str]]  # the rows of another width than was asked for, by their places


def cells_of_lines(lines: Sequence[str], delimiter: str) -> list[list[str]]:
    """Split a few lines, of any widths, as one row each. A blank line has no cells."""
    if not "".join(lines):
        return [[] for _ in lines]
    whole = (_unpadded(_evened(line, delimiter), delimiter) for line in lines)
    text = "".join((line if stray is None else line.replace('"', "")) + "\n" for line, stray in whole)
    [single], ragged = _parsed(text, delimiter, 1)
    rest = iter(single.to_pylist())
    rows = (ragged.get(at) or [next(rest)] for at in range(len(lines)))
    return [[cell.strip() for cell in row] if row != [""] else [] for row in rows]


class Body:
    """The rows of a text table below its header, which ends on line `header_line`."""

    def __init__(self, name: str, text: str, delimiter: str, header_line: int, width: int, notes: list[str]) -> None:
        self._name, self._text, self._delimiter = name, _evened(text, delimiter), delimiter
        self._header_line, self._width, self._notes = header_line, width, notes
        self.columns = self._read()  # a blank line is a row of blank cells

    def place(self, row: int) -> str:
        """Name the line of a row, where blank rows do not count."""
        is_filled = reduce(pc.or_, (pc.not_equal(pc.utf8_trim_whitespace(each), BLANK) for each in self.columns))
        filled = pc.indices_nonzero(is_filled)
        return self._line(self.columns, filled[row].as_py() if row < len(filled) else row)

    def _line(self, columns: Sequence[pa.Array], row: int) -> str:
        breaks = sum(pc.sum(pc.count_substring(each[:row], "\n")).as_py() or 0 for each in columns)
        return f"{self._name}, line {self._header_line + 1 + row + breaks}"

    def _read(self) -> list[pa.Array]:
        text, delimiter = self._text, self._delimiter
        if '"' not in text:
            return self._padded(text)
        if delimiter == "\t" and (literal := self._literally()):
            return literal
        if text.count('"') % 2 == 0 and f'{delimiter} "' not in text and '\\"' not in text:
            columns, ragged = _parsed(text, delimiter, self._width)
            if not ragged and not _spans_lines(columns):
                return columns
        text, stray = _unpadded(text, delimiter)
        if stray is not None and '\\"' in text:  # as R and MySQL write a quote inside a cell
            doubled = re.sub(r'\\([\\"])', lambda found: found[1].replace('"', '""'), self._text)
            text, stray = _unpadded(doubled, delimiter)
            self._notes.append(Detail(f"{self._name}: a backslash before a double quote escapes it."))
        if stray is not None:
            line = self._header_line + 1 + stray
            raise InputError(f"{self._name}, line {line}: a double quote is not closed. Close it, or double it.")
        columns = self._padded(text)
        # A cell of several lines, each of them a whole row, comes from two stray quotes.
        return (_spans_lines(columns) and self._literally()) or columns

    def _padded(self, text: str) -> list[pa.Array]:
        """Fill short rows with blanks, and refuse a row that is too long."""
        width = self._width
        columns, ragged = _parsed(text, self._delimiter, width)
        if ragged:
            regular = np.delete(np.arange(len(columns[0]) + len(ragged)), list(ragged))
            order = np.argsort(np.concatenate([regular, list(ragged)]))
            more = (text_column(row[at] if at < len(row) else "" for row in ragged.values()) for at in range(width))
            columns = [take(pooled(pair), order) for pair in zip(columns, more, strict=True)]
        for at in sorted(at for at, row in ragged.items() if "".join(row[width:]).strip()):
            raise InputError(
                f"{self._line(columns, at)}: the row has {len(ragged[at])} cells and the header has {width}."
                f" Put a cell that holds {self._delimiter!r} in double quotes."
            )
        return columns

    def _literally(self) -> list[pa.Array] | None:
        """Parse each line as one row, unquoting only fully quoted cells. Return None unless each is a whole row."""
        columns, ragged = _parsed(self._text, self._delimiter, self._width, has_quotes=False)
        if ragged:
            return None
        cleaned = []
        for column in map(pc.utf8_trim_whitespace, columns):
            is_wrapped = pc.match_substring_regex(column, r'^"([^"]|"")*"$')
            if pc.and_not(pc.starts_with(column, '"'), is_wrapped).true_count:
                self._notes.append(f"{self._name} has stray double quotes, which stay as text. Each line is one row.")
            unwrapped = pc.replace_substring(pc.utf8_slice_codeunits(column, 1, -1), '""', '"')
            cleaned.append(pc.if_else(is_wrapped, unwrapped, column))
        return cleaned


def _parsed(text: str, delimiter: str, width: int, has_quotes: bool = True) -> tuple[list[pa.Array], Ragged]:
    names, has_quotes = [str(number) for number in range(width)], has_quotes and '"' in text
    data, by_width = (text or "\n").encode(), defaultdict[int, dict[int, str]](dict)

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        by_width[row.actual_columns][row.number - 1] = row.text
        return "skip"

    quoting = {"quote_char": '"' if has_quotes else False, "newlines_in_values": has_quotes}
    rows = {"ignore_empty_lines": False, "invalid_row_handler": set_aside}
    table = pyarrow.csv.read_csv(
        pa.BufferReader(data),
        # Only a single thread can number the rows, and only a single block can hold a row of any length.
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=min(len(data) + 9, 1 << 30)),
        pyarrow.csv.ParseOptions(delimiter=delimiter, **rows, **quoting),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, TEXT)),
    )
    ragged: Ragged = {}
    for own_width, texts in by_width.items():
        columns, _ = _parsed("\n".join(texts.values()), delimiter, own_width, has_quotes)
        ragged |= zip(texts, map(list, zip(*(each.to_pylist() for each in columns), strict=True)), strict=False)
    return [pooled(column.chunks) for column in table.columns], ragged


def _evened(text: str, delimiter: str) -> str:
    is_uneven = delimiter == SPACES and (text.strip(" ") != text or any(x in text for x in ("\t", "  ", " \n", "\n ")))
    return re.sub(r"(?m)^ | $", "", re.sub(r"[ \t]+", " ", text)) if is_uneven else text


def _unpadded(text: str, delimiter: str) -> tuple[str, int | None]:
    """Take the spaces off quoted cells. Also count the lines before the first quote that is not closed, if any."""
    spaces, strays = "" if delimiter == SPACES else " *+", list[int]()

    def bare(cell: re.Match[str]) -> str:
        if cell[1] is None:
            strays.append(cell.start())
        return cell[1] or cell[0]

    quoted = rf'(?<![^{delimiter}\n]){spaces}(?:("(?:[^"]++|"")*+"){spaces}(?![^{delimiter}\n])|")'
    return re.sub(quoted, bare, text), text.count("\n", 0, strays[0]) if strays else None


def _spans_lines(columns: list[pa.Array]) -> bool:
    return any(pc.any(pc.match_substring(column, "\n")).as_py() for column in columns)
