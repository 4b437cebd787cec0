"""Tables as an Excel workbook, a sheet each. Text stays text, even if it looks like a formula, a link or a date."""

import io
from collections.abc import Mapping
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from ifcs.formats.writers.table import OutputTable
from ifcs.model.control import Control
from ifcs.model.errors import InputError

MOST_ROWS, MOST_LETTERS = 1_048_576, 32_767
LARGEST_EXACT = 10**15 - 1  # Excel keeps 15 digits
WIDEST_COLUMN = 100
_HEAT = {"type": "2_color_scale", "min_color": "#ffffff", "max_color": "#9a90e6"}


class Shading(NamedTuple):
    """The columns of a sheet that make a heat map, and the amount above which a cell is marked."""

    columns: range
    above: Fraction | None


def workbook_file(sheets: Mapping[str, OutputTable], control: Control, shading: Mapping[str, Shading]) -> bytes:
    from xlsxwriter import Workbook

    out = io.BytesIO()
    with Workbook(out, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # so that the same answer gives the same file
        bold, wrapping = book.add_format({"bold": True, "bottom": 1}), book.add_format({"text_wrap": True})
        for title, (header, rows) in sheets.items():
            sheet, widths = book.add_worksheet(title), [len(name) + 2 for name in header]
            sheet.freeze_panes(1, 0)
            for column, name in enumerate(header):
                sheet.write_string(0, column, _whole(name), bold)
            for at, row in enumerate(rows, start=1):
                control.checkpoint()
                if at >= MOST_ROWS:
                    raise InputError(f"The sheet '{title}' needs more than Excel's {MOST_ROWS:,} rows. Save a .csv.")
                for column, cell in enumerate(row):
                    if isinstance(cell, float) or (isinstance(cell, int) and abs(cell) <= LARGEST_EXACT):
                        sheet.write(at, column, cell)  # as a number or a truth value
                    elif cell is not None:
                        text = _whole(str(cell))
                        sheet.write_string(at, column, text, wrapping if len(text) > WIDEST_COLUMN else None)
                        widths[column] = max(widths[column], len(text) + 2)
            if shade := shading.get(title):
                cells = (1, shade.columns[0], MOST_ROWS - 1, shade.columns[-1])
                if shade.above is not None:
                    marked = {"type": "cell", "criteria": ">", "value": float(shade.above)}
                    sheet.conditional_format(*cells, marked | {"format": book.add_format({"bold": True, "border": 1})})
                sheet.conditional_format(*cells, _HEAT)
            for column, width in enumerate(widths):
                sheet.set_column(column, column, min(max(width, 9), WIDEST_COLUMN))
    return out.getvalue()


def _whole(text: str) -> str:
    if len(text) > MOST_LETTERS:
        raise InputError(f"The text '{text[:30]}…' is longer than Excel's {MOST_LETTERS:,} letters. Save a .csv.")
    return text.encode(errors="replace").decode()
