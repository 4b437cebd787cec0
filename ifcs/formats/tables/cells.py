"""What is inside cells: lists of values, numbers and dates of a stated kind, and stand-ins for a missing value."""

import ast
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from unicodedata import normalize

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.mapping import CellKind, Cells, Same
from ifcs.formats.tables.table import TEXT, cell_text, text_column
from ifcs.model.adjacency import IntArray
from ifcs.model.values import date_in, number_in, read_numbers

BRACKETS, SURNAMES = "[]", "surname, initials"  # lists as Python or JSON writes them, and as "Vel, A., Omm, C." does
SPLITS = {",": "at commas", ";": "at ';'", "|": "at '|'", "/": "at '/'", " and ": "at 'and'", "\n": "at line breaks"}
SPLITS |= {" ": "at spaces", SURNAMES: "at commas, but not before initials", BRACKETS: "as [lists]"}
KIND_TITLES: dict[CellKind, str] = {"text": "text", "decimal point": "numbers like 1,234.5"}
KIND_TITLES |= {"decimal comma": "numbers like 1.234,5", "day first": "dates with the day first"}
KIND_TITLES |= {"month first": "dates with the month first", "excel date": "Excel's date numbers"}
MOST_CELLS_JUDGED, MOST_SUGGESTED = 5000, 200
MOST_LETTERS_IN_LIST = 1_000_000
EXCEL_DAY_ZERO, FIRST_EXCEL_DAY, LAST_EXCEL_DAY = datetime(1899, 12, 30), 61, 2_958_465
_PLACEHOLDER = (
    r"(?i)^(#?n/?a|n\.a\.|nan|null|nil|none|unknown|anonymous|missing|undefined|not (available|given|specified)|tb[ad]"
    r"|[-–—?.]{1,3}|<na>|[\[(](no\b.{0,45}|.{0,38}\bavailable|anonymous|unknown|none|blank)[\])])$"
)
# What follows a comma and still belongs to the name before it. "Jr" or "Co" could also be a value of its own.
_OF_ANY_NAME = re.compile(r"(?i)(?:inc|ltd|llc|plc|corp|gmbh)\.?|(?:jr|sr|co|ph\.?d)\.")
_OF_FULL_NAME = re.compile(r"(?i)(?:jr|sr|ii|iii|co|ph\.?d)\.?")
_INITIALS = re.compile(r"(?:[^\W\d_a-z]\.[ -]*)+")
_PASSED_OVER = re.compile(r"(?<!\d)[\s.\u0300-\u036f]")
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
    for part in filter(None, map(str.strip, cell.split(sign) if sign else [cell])):
        is_rest = (
            sign == ","
            and values
            and (_OF_ANY_NAME.fullmatch(part) or (" " in values[-1] and _OF_FULL_NAME.fullmatch(part)))
        )
        if is_rest or (values and separator == SURNAMES and _INITIALS.fullmatch(part)):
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
        lines, wrapped = (
            Counter(line for cell in cells for line in values_in(cell, "\n")),
            [c for c in cells if "\n" in c],
        )
        recurring = sum(any(lines[line] > 1 for line in values_in(cell, "\n")) for cell in set(wrapped))
        is_whole = any(" ".join(cell.split()) in lines for cell in wrapped)
        counts["\n"] *= 2 * recurring > len(set(wrapped)) or (2 * len(wrapped) >= len(cells) and not is_whole)
    if counts[sign := max("|;\n", key=counts.__getitem__)] and counts[","] <= 20 * counts[sign]:
        return sign
    by_and = [values_in(cell, " and ") for cell in judged]
    parts, names = (
        [part for each in by_and if each[1:] for part in each],
        Counter(p for each in by_and for p in set(each)),
    )
    are_names = all(part.count(",") <= 2 and (" " in part) for part in parts) and 5 * counts[" and "] > len(cells)
    if parts and are_names and (2 * sum(p.count(",") == 1 for p in parts) > len(parts) or _moves(by_and, names)):
        return " and "
    words = [part for cell in judged for part in values_in(cell, ",")]
    commas = SURNAMES if 4 * sum(map(bool, map(_INITIALS.fullmatch, words))) > len(words) + 1 else ","
    return commas if _are_lists([values_in(cell, commas) for cell in judged]) else sign * bool(counts[sign])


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


def placeholders(values: pa.Array) -> list[str]:
    return list(dict.fromkeys(values.filter(pc.match_substring_regex(values, _PLACEHOLDER)).to_pylist()))


def lookalikes(values_by_type: Mapping[str, Iterable[str]]) -> tuple[Same, ...]:
    """Suggest as one vertex the names that differ only in case, accents, spaces or full stops."""
    groups: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for kind, values in values_by_type.items():
        for value in values:
            groups[kind, _PASSED_OVER.sub("", normalize("NFKD", value).casefold())].append(value)
    alike = (Same(kind, tuple(names), merge=False) for (kind, _), names in groups.items() if len(names) > 1)
    return tuple(alike)[:MOST_SUGGESTED]


def blanked(column: pa.Array, missing: Collection[str]) -> pa.Array:
    for value in missing:
        if (is_missing := pc.equal(column, value)).true_count:
            column = pc.if_else(is_missing, pa.scalar("", TEXT), column)
    return column


def without_point_zero(ids: pa.Array) -> pa.Array:
    """Turn 12.0 into 12. If there is no such id, the same array is returned."""
    has_some = pc.match_substring(ids, ".0").true_count
    return pc.replace_substring_regex(ids, r"^(\d+)\.0+$", r"\1") if has_some else ids


def read_as(column: pa.Array, kind: CellKind) -> tuple[pa.Array, list[str]]:
    """Rewrite numbers with a decimal point, and dates as year-month-day. Also give the cells that do not read so."""
    if kind in ("", "text"):
        return column, []
    encoded = column.dictionary_encode()
    read = {cell: _rewritten(cell, kind) for cell in encoded.dictionary.to_pylist()}
    texts = [cell if text is None else text for cell, text in read.items()]
    if kind.startswith("decimal") and read_numbers(texts).remark:  # 1.2340 cannot be taken for a thousand
        texts = [f"{text}0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text for text in texts]
    return text_column(texts).take(encoded.indices), [cell for cell, text in read.items() if cell and text is None]


def _rewritten(cell: str, kind: CellKind) -> str | None:
    if kind.endswith("first"):
        return date_in(cell, kind == "month first")
    number = number_in(cell, kind == "decimal comma" or (kind == "excel date" and "," in cell))
    if number is None or kind != "excel date":
        return None if number is None else str(number)
    if not FIRST_EXCEL_DAY <= number < LAST_EXCEL_DAY:
        return None
    return str(EXCEL_DAY_ZERO + timedelta(seconds=round(number * 86_400))).removesuffix(" 00:00:00")


def total_of(column: pa.Array, times: IntArray) -> Fraction:
    """Add up a column of numbers, counting each row so many times."""
    encoded = column.dictionary_encode()
    counts = np.bincount(encoded.indices.to_numpy(), times, len(encoded.dictionary)).astype(np.int64).tolist()
    values = read_numbers(encoded.dictionary.to_pylist(), Decimal).values
    usable = (
        (value, count)
        for value, count in zip(values, counts, strict=True)
        if value and abs(Decimal(value).adjusted()) < 300
    )
    return Fraction(sum((Decimal(value) * count for value, count in usable), Decimal()))
