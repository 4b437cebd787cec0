"""The rows of a text table: parsed by pyarrow where that is safe, and by Python where it is not."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ifcs.formats.tables.table import TEXT
from ifcs.model.errors import InputError


class Body:
    """The rows of a text table below its header, which ends on line `header_line`."""

    def __init__(self, name: str, text: str, delimiter: str, header_line: int, width: int, notes: list[str]) -> None:
        if delimiter == " " and any(odd in text for odd in ("\t", "  ", " \n", "\n ")):
            text = re.sub(r"(?m)^ | $", "", re.sub(r"[ \t]+", " ", text))
        self._name, self._text, self._delimiter = name, text, delimiter
        self._header_line, self._width, self._notes = header_line, width, notes
        self._has_quotes = '"' in text

    def columns(self) -> list[pa.Array]:
        if self._delimiter != "\t" and '\\"' in self._text:
            self._settle_backslashes()
        text = self._text
        if self._has_quotes and self._delimiter == "\t" and (literal := self._literally()):
            return literal
        is_safe = not self._has_quotes or (text.count('"') % 2 == 0 and f'{self._delimiter} "' not in text)
        columns = self._quickly() if is_safe else None
        if columns and not self._spans_lines(columns):
            return columns
        columns = self._carefully()
        # A cell of several lines, each of them a whole row, comes from two stray quotes.
        return (self._spans_lines(columns) and self._literally()) or columns

    def place(self, row: int) -> str:
        line, _ = next(islice(self._rows(), row, None), (self._header_line + 1 + row, None))
        return f"{self._name}, line {line}"

    def _settle_backslashes(self) -> None:
        """R and MySQL put a backslash before a quote inside a cell. Read it so only if the standard way fails."""
        standard = self._text
        for text in (standard, re.sub(r'\\([\\"])', lambda found: found[1].replace('"', '""'), standard)):
            self._text = text
            with suppress(InputError):
                if all(len(row) <= self._width for _, row in self._rows()):
                    escaped = f"{self._name}: a backslash before a double quote was read as a quote inside its cell."
                    self._notes += [escaped] * (text is not standard)
                    return
        self._text = standard

    def _spans_lines(self, columns: list[pa.Array]) -> bool:
        return self._has_quotes and any(pc.any(pc.match_substring(column, "\n")).as_py() for column in columns)

    def _literally(self) -> list[pa.Array] | None:
        """Parse each line as one row, unquoting only fully quoted cells. Return None unless each is a whole row."""
        had_quotes, self._has_quotes = self._has_quotes, False
        columns = self._quickly()
        if columns is None:
            self._has_quotes = had_quotes
            return None
        cleaned, strays = [], 0
        for column in map(pc.utf8_trim_whitespace, columns):
            is_wrapped = pc.match_substring_regex(column, r'^"([^"]|"")*"$')
            strays += pc.and_not(pc.starts_with(column, '"'), is_wrapped).true_count
            cleaned.append(
                pc.if_else(is_wrapped, pc.replace_substring(pc.utf8_slice_codeunits(column, 1, -1), '""', '"'), column)
            )
        if strays:
            self._notes.append(f"{self._name} has stray double quotes, which were kept as text. Each line is one row.")
        return cleaned

    def _quickly(self) -> list[pa.Array] | None:
        names = [str(number) for number in range(self._width)]
        quoting = {"quote_char": '"' if self._has_quotes else False, "newlines_in_values": self._has_quotes}
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(self._text.encode()),
                pyarrow.csv.ReadOptions(column_names=names),
                pyarrow.csv.ParseOptions(delimiter=self._delimiter, **quoting),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, TEXT)),
            )
        except pa.ArrowInvalid:
            return None
        return [column.combine_chunks() for column in table.columns]

    def _carefully(self) -> list[pa.Array]:
        rows, width = [], self._width
        for line, row in self._rows():
            if any(cell.strip() for cell in row[width:]):
                raise InputError(
                    f"{self._name}, line {line}: the row has {len(row)} cells and the header has {width}."
                    f" Put a cell that holds {self._delimiter!r} in double quotes."
                )
            rows.append(row + [""] * (width - len(row)))
        return [pa.array([row[at] for row in rows], TEXT) for at in range(width)]

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not blank, with the line that it starts on."""
        lines = (line.rstrip(" \n") + "\n" for line in io.StringIO(self._text))
        csv.field_size_limit(max(csv.field_size_limit(), min(len(self._text), 1 << 30)))  # a cell may list thousands
        quote = '"' if self._has_quotes else None
        reader = csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True, strict=True, quotechar=quote)
        start = self._header_line + 1
        try:
            for row in reader:
                if any(cell.strip() for cell in row):
                    yield start, row
                start = self._header_line + reader.line_num + 1
        except csv.Error as error:
            raise InputError(
                f"{self._name}, line {start}: a double quote is not closed properly ({error}). Close it, or double it."
            ) from None
