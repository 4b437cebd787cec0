"""An Excel workbook, with a table in each sheet that is shown."""

import io
import re
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ifcs.formats.files import File, unzipped
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.arrays import cell_text, repeated, text_column
from ifcs.formats.tables.headers import ROWS_SEARCHED, header_row, note_skipped
from ifcs.formats.tables.table import Table, stored_column, table_of_cells
from ifcs.model.errors import InputError, listing

MOST_SHEET_CELLS = 50_000_000
MOST_SPARSE_CELLS = 15_000_000  # of a sheet that is nearly all blank. The library takes 32 bytes for each
_FORMULA = re.compile(rb"""<c r="([A-Z]{1,3})(\d+)"[^<>]*><f\b(?:[^<>]*/>|[^<>]*>[^<>]*</f>)(?:<v>([^<>]*)</v>)?""")
Cell = tuple[int, int]  # its row and its column, from 0
RowTexts = dict[int, list[str]]
# A cell with contents. One that only has a format closes at once, and takes no room.
_CELL = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,9})["'][^<>]*(?<!/)>(?!</)""")


def read_workbook(source: Source) -> list[Table]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    file, notes, data = source.file, source.notes, source.file.read()
    too_wide, uncalculated = _looked_over(file, notes) if data.startswith(b"PK") else ({}, {})
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        hidden = [each.name for each in workbook.sheets_metadata if each.visible != SheetVisibleEnum.Visible]
        names = [name for name in workbook.sheet_names if name not in hidden and name not in too_wide]
        read = {name: _contents(workbook.get_sheet_by_name(name)) for name in names}
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # the library is written in Rust, and a damaged file can make it panic
        raise InputError(f"{file.name} cannot be read as a workbook: {error}.") from None
    tables = [_table(f"{file.name}, sheet {name}", *read[name], uncalculated.get(name, []), source) for name in read]
    strays = [
        f"{file.name}, sheet {name} reaches to {last}, which is beyond the limit for its cells. Clear that cell."
        for name, last in too_wide.items()
        if name not in hidden
    ]
    if not any(tables):
        emptiness = f"{file.name} is empty, but for hidden sheets." if hidden else f"{file.name} is empty."
        raise InputError(strays[0] if strays else emptiness)
    notes += [f"A sheet was not read: {stray}" for stray in strays]
    if hidden:
        notes.append(f"{file.name}: these sheets are hidden, and were not read: {listing(hidden)}.")
    return [table for table in tables if table]


def _looked_over(file: File, notes: list[str]) -> tuple[dict[str, str], dict[str, list[Cell]]]:
    """By sheet, give the last cell if the rectangle up to it could fill the memory; and the formulas with no value."""
    parts, too_wide, uncalculated = unzipped(file), {}, {}
    # A program that cannot calculate writes no value, or writes 0 and asks for everything to be calculated on opening.
    is_stale = any(b'fullCalcOnLoad="1"' in part.read() for part in parts if part.name == "workbook.xml")
    for part in (part for part in parts if part.suffix == ".xml"):
        xml = part.read()
        if b't="e"' in xml:
            notes.append(f"{file.name} has cells with errors, which were read as empty.")
        if cells := _CELL.findall(xml):
            letters = max({column for column, _ in cells}, key=lambda column: (len(column), column))
            height = max(int(row) for _, row in cells)
            if _number_of(letters) * height > min(MOST_SHEET_CELLS, MOST_SPARSE_CELLS + 10 * len(cells)):
                too_wide[_sheet_name(file, parts, part)] = f"{letters.decode()}{height}"
        formulas = [each for each in _FORMULA.finditer(xml) if each[3] or b't="str"' not in each[0]] if cells else []
        are_zeros = is_stale and all(each[3] in (None, b"", b"0") for each in formulas)
        if empty := [(int(each[2]) - 1, _number_of(each[1]) - 1) for each in formulas if are_zeros or not each[3]]:
            uncalculated[_sheet_name(file, parts, part)] = empty
    return too_wide, uncalculated


def _number_of(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet_name(file: File, parts: list[File], part: File) -> str:
    by_name = {each.name: each for each in parts}
    try:
        links, book = (fromstring(by_name[name].read()) for name in ("workbook.xml.rels", "workbook.xml"))
        [key] = (link.get("Id") for link in links if link.get("Target", "").endswith(f"/{part.name}"))
        [name] = (str(each.attrib["name"]) for each in book.iterfind(".//{*}sheet") if key in each.attrib.values())
    except (KeyError, ValueError, ParseError, DefusedXmlException):
        raise InputError(f"{file.name} has a sheet that it does not list. Open it and save it again.") from None
    return name


def _contents(sheet: Any) -> tuple[RowTexts, Any]:
    """Give the rows that are not blank, by their places, and the ranges of merged cells."""
    rows = enumerate(sheet.to_python(skip_empty_area=False))
    values = {at: row for at, row in rows if row.count("") < len(row)}
    texts = {at: ["" if value == "" else cell_text(value).strip() for value in row] for at, row in values.items()}
    for column, cells in enumerate(zip(*values.values(), strict=True)):
        if float in map(type, cells) and any(isinstance(cell, str) and "," in cell for cell in cells[1:]):
            for row, text in zip(texts.values(), stored_column(cells).to_pylist(), strict=True):
                row[column] = text.strip()
    return texts, sheet.merged_cell_ranges


def _table(name: str, texts: RowTexts, merged: Any, uncalculated: list[Cell], source: Source) -> Table | None:
    for at, column in uncalculated:
        if column < len(texts.get(at, ())):
            texts[at][column] = ""
    places = [at for at, row in texts.items() if any(row)]
    if not places:
        return None
    opening = [texts[at] for at in places[:ROWS_SEARCHED]]
    skipped = header_row(opening, source.options.wanted_names(), source.options.settings_of(name)["header"])
    note_skipped(name, opening[:skipped], source.notes)
    header, *below = places[skipped:]
    for (top, left), (bottom, right) in merged or ():
        if header < top and left < len(texts.get(top, ())):
            for row in filter(None, map(texts.get, range(top, min(bottom, places[-1]) + 1))):
                row[left : right + 1] = [texts[top][left]] * len(row[left : right + 1])
    blank, columns = repeated("", len(below)), zip(*(texts[at] for at in (header, *below)), strict=True)
    cells = [text_column(column[1:]) if any(column) else blank for column in columns]
    table = table_of_cells(name, texts[header], cells, f"row {header + 1}", lambda row: f"{name}, row {below[row] + 1}")
    columns_of_formulas = {column for at, column in uncalculated if at > header and any(texts.get(at, ()))}
    titles = {cell for column, cell in enumerate(texts[header]) if column in columns_of_formulas}
    return replace(table, uncalculated=tuple(name for name, cell in table.heading.items() if cell in titles))
