"""What is inside cells: lists of values, durations, and numbers and dates of a stated kind."""

import ast
import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from datetime import datetime, timedelta
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.mapping import CellKind, Cells
from ifcs.formats.tables.arrays import BLANK, cell_text, coded, scalar, take, text_column
from ifcs.model.values import date_in, number_in

BRACKETS, SURNAMES = "[]", "surname, initials"  # lists as Python or JSON writes them, and as "Vel, A., Omm, C." does
SPLITS = {",": "at commas", ";": "at ';'", "|": "at '|'", "/": "at '/'", " and ": "at 'and'", "\n": "at line breaks"}
SPLITS |= {" ": "at spaces", SURNAMES: "at commas, but not before initials", BRACKETS: "as [lists]"}
KIND_TITLES: dict[CellKind, str] = {"text": "text", "decimal point": "numbers like 1,234.5"}
KIND_TITLES |= {"decimal comma": "numbers like 1.234,5", "day first": "dates with the day first"}
KIND_TITLES |= {"month first": "dates with the month first", "excel date": "Excel's date numbers"}
MOST_CELLS_JUDGED = 5000
MOST_LETTERS_IN_LIST = 1_000_000
EXCEL_DAY_ZERO, FIRST_EXCEL_DAY, LAST_EXCEL_DAY = datetime(1899, 12, 30), 61, 2_958_465
# What follows a comma and still belongs to the name before it. "Jr" or "Co" could also be a value of its own.
_OF_ANY_NAME = re.compile(r"(?i)(?:inc|ltd|llc|plc|corp|gmbh)\.?|(?:jr|sr|co|ph\.?d)\.")
_OF_FULL_NAME = re.compile(r"(?i)(?:jr|sr|ii|iii|co|ph\.?d)\.?")
_INITIALS = re.compile(r"(?:[^\W\d_a-z]\.[ -]*)+")
_CONJUNCTION = re.compile(r",? (?:and|und|et|y|en|og|och) | ?& ?| \+ | / |(?<=[^\W\d]{2})[+/](?=[^\W\d]{2})")
_ET_AL = re.compile(r",? et al\.?$")
_CLOCK = re.compile(r"(?:(\d{1,4}) days?,? )?(\d{1,6}):(\d\d)(?::(\d\d)(?:\.\d+)?)?", re.ASCII)
_UNIT = r"h(?:ours?|rs?)?|m(?:inutes?|ins?)?|s(?:econds?|ecs?)?|(?<=h\d\d)"
_SPAN = re.compile(rf"(?i)(\d{{1,9}}(?:[.,]\d{{1,9}})?) ?({_UNIT}) ?")
_BRACKETED = re.compile(r"""\[\s*(['"{].*)?\]""", re.DOTALL)


def guessed_lists(name: str, column: pa.Array) -> Cells:
    """Guess how the cells of a column of vertices are split, if they are."""
    cells = [cell for cell in column.unique().to_pylist() if cell]
    cells = cells if len(column) > MOST_CELLS_JUDGED else [cell for cell in column.to_pylist() if cell]
    sign = _separator(cells)
    lists = [values_in(cell, sign) for cell in cells[:MOST_CELLS_JUDGED]] if sign else []
    inner = [value.endswith(".") for values in lists for value in values[:-1]]
    is_closed = inner and 10 * sum(inner) < len(inner) and sum(cell.endswith(".") for cell in cells) > 0.9 * len(cells)
    return Cells(name, sign, "." if is_closed else "")


def values_in(cell: str, separator: str) -> list[str]:
    """Split a cell into its values. At commas, 'Bo Rusk, Jr.' and 'Kiln, Ltd' stay whole."""
    if separator == BRACKETS:
        return _listed(cell)
    sign, values = "," if separator == SURNAMES else separator, list[str]()
    for part in filter(None, map(str.strip, _ET_AL.sub("", cell).split(sign) if sign else [cell])):
        is_rest = values and (_OF_ANY_NAME.fullmatch(part) or (" " in values[-1] and _OF_FULL_NAME.fullmatch(part)))
        if (sign == "," and is_rest) or (values and separator == SURNAMES and _INITIALS.fullmatch(part)):
            values[-1] += f", {part}"
        else:
            values.append(part)
    return values


def _separator(cells: Sequence[str]) -> str:
    if cells and sum(map(bool, map(_BRACKETED.fullmatch, cells))) > 0.9 * len(cells):
        return BRACKETS
    counts = {sign: sum(sign in cell for cell in cells) for sign in ("|", ";", "\n", ",", " and ")}
    if not any(counts.values()):
        return ""
    judged = cells[:: len(cells) // MOST_CELLS_JUDGED + 1]
    if counts["\n"]:  # a name may only be wrapped in its cell
        lines = Counter(line for cell in cells for line in values_in(cell, "\n"))
        wrapped = [cell for cell in cells if "\n" in cell]
        recurring = sum(any(lines[line] > 1 for line in values_in(cell, "\n")) for cell in set(wrapped))
        is_whole = any(" ".join(cell.split()) in lines for cell in wrapped)
        counts["\n"] *= 2 * recurring > len(set(wrapped)) or (2 * len(wrapped) >= len(cells) and not is_whole)
    by_bar = [parts for cell in set(judged) if len(parts := values_in(cell, "|")) > 1]
    if len(by_bar) > 1 and all(" | " in cell for cell in judged if "|" in cell):  # as in "Client | Project"
        places = {(part, at) for cell in judged for at, part in enumerate(values_in(cell, "|"), start="|" in cell)}
        has_fixed_places = len(places) == len(dict(places)) and len({*map(len, by_bar)}) == 1
        counts["|"] *= not (has_fixed_places and len({parts[0] for parts in by_bar}) < len(by_bar))
    if counts[sign := max("|;\n", key=counts.__getitem__)] and counts[","] <= 20 * counts[sign]:
        return sign
    by_and = [values_in(cell, " and ") for cell in judged]
    parts = [part for each in by_and if each[1:] for part in each]
    names = Counter(part for each in by_and for part in set(each))
    are_names = all(part.count(",") <= 2 and (" " in part) for part in parts) and 5 * counts[" and "] > len(cells)
    if parts and are_names and (2 * sum(p.count(",") == 1 for p in parts) > len(parts) or _moves(by_and, names)):
        return " and "
    words = [part for cell in judged for part in values_in(cell, ",")]
    commas = SURNAMES if 4 * sum(map(bool, map(_INITIALS.fullmatch, words))) > len(words) + 1 else ","
    return commas if _are_lists([values_in(cell, commas) for cell in judged]) else sign if counts[sign] else ""


def _moves(lists: Sequence[list[str]], counts: Counter[str]) -> bool:
    """Whether most lists have a value that also stands in another cell than copies of their own."""
    several = Counter(tuple(each) for each in lists if each[1:])
    return 2 * sum(any(counts[value] > copies for value in each) for each, copies in several.items()) > len(several)


def _are_lists(lists: Sequence[list[str]]) -> bool:
    """Whether commas separate list items, which move about and vary in number, unlike 'Surname, Given'."""
    several = [values for values in lists if len(values) > 1]
    first = Counter(values[0] for values in several)
    elsewhere = Counter(value for values in lists for value in (values[1:] or values))
    lengths = Counter(map(len, several))
    moving = (first & elsewhere).total()
    unusual = max(len(several) - max(lengths.values(), default=0), sum(len(values) > 5 for values in several))
    of_full_names = sum(all(len(value.split()) > 1 or "@" in value for value in values) for values in several)
    return bool(several) and max(moving / 0.3, unusual / 0.2, of_full_names / 0.6) >= len(several)


def _listed(cell: str) -> list[str]:
    try:
        text = re.sub(r":\s*(null|true|false)\b", ": None", cell)
        items = ast.literal_eval(text) if len(cell) <= MOST_LETTERS_IN_LIST else None
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        items = None
    if not isinstance(items, list):
        return [cell] if cell else []
    names = (item.get("name", item) if isinstance(item, dict) else item for item in items)
    return [text for name in names if (text := cell_text(name).strip())]


def names_in(value: str) -> list[str]:
    """Split 'Orla, Petra and Tomas' or 'Orla & Petra'. 'Finch, Orla & Vale, Petra' is two names."""
    pieces = [values_in(piece, ",") for piece in _CONJUNCTION.split(value)]
    is_series = len(pieces) > 1 and len(pieces[-1]) == 1
    are_apart = (is_series or all(" " in part for part in parts) for parts in pieces)
    found = (parts if is_apart else [", ".join(parts)] for parts, is_apart in zip(pieces, are_apart, strict=True))
    return [name for names in found for name in names]


def hours_text(cell: str, in_minutes: bool = False) -> str | None:
    """Rewrite a duration such as 1:30:00 or 90 min as '1h 30m', which is a number of hours; or as minutes."""
    if clock := _CLOCK.fullmatch(cell):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        total = ((days * 24 + hours) * 60 + minutes) * (1 if in_minutes and not clock[4] else 60) + seconds
    elif cell and not _SPAN.sub("", cell):
        spans = ((Decimal(count.replace(",", ".")), unit[:1].lower()) for count, unit in _SPAN.findall(cell))
        total = round(sum(count * {"h": 3600, "s": 1}.get(unit, 60) for count, unit in spans))
    else:
        return None
    if in_minutes:
        return f"{total / 60:.4f}".rstrip("0").rstrip(".")
    return re.sub(r" 0[ms]", "", f"{total // 3600}h {total // 60 % 60}m {total % 60}s")


def rewritten(column: pa.Array, change: Callable[[str], str | None]) -> pa.Array:
    """Change each distinct cell once. None leaves it as it is."""
    cells, codes = coded(column)
    return take(text_column(cell if (text := change(cell)) is None else text for cell in cells.to_pylist()), codes)


def blanked(column: pa.Array, missing: Collection[str]) -> pa.Array:
    for value in missing:
        if (is_missing := pc.equal(column, scalar(value))).true_count:
            column = pc.if_else(is_missing, BLANK, column)
    return column


def without_point_zero(ids: pa.Array) -> pa.Array:
    """Turn 12.0 into 12. If there is no such id, the same array is returned."""
    has_some = pc.match_substring(ids, ".0").true_count
    return pc.replace_substring_regex(ids, r"^(\d+)\.0+$", r"\1") if has_some else ids


def read_as(column: pa.Array, kind: CellKind) -> tuple[pa.Array, list[str]]:
    """Rewrite numbers with a decimal point, and dates as year-month-day. Also give the cells that do not read so."""
    if kind in ("", "text"):
        return column, []
    cells, codes = coded(column)
    read = {cell: _rewritten(cell, kind) for cell in cells.to_pylist()}
    texts = [cell if text is None else text for cell, text in read.items()]
    if kind.startswith("decimal") and any("," in text for text in texts):  # 1.2340 cannot be taken for a thousand
        texts = [f"{text}0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text for text in texts]
    return take(text_column(texts), codes), [cell for cell, text in read.items() if cell and text is None]


def _rewritten(cell: str, kind: CellKind) -> str | None:
    if kind.endswith("first"):
        return date_in(cell, kind == "month first")
    number = number_in(cell, kind == "decimal comma" or (kind == "excel date" and "," in cell))
    if number is None or kind != "excel date":
        return None if number is None else cell if cell.endswith(("h", "m", "s")) else str(number)
    if not FIRST_EXCEL_DAY <= number < LAST_EXCEL_DAY:
        return None
    return str(EXCEL_DAY_ZERO + timedelta(seconds=round(number * 86_400))).removesuffix(" 00:00:00")
