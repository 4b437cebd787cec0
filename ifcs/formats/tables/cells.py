"""What is inside the cells of records: lists of values, and stand-ins for a missing one."""

import ast
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from unicodedata import normalize

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.table import cell_text
from ifcs.model.errors import listing

BRACKETS = "[]"  # stands for lists as Python or JSON writes them
SIGN_NAMES = {",": "commas", ";": "';'", "|": "'|'", "\n": "line breaks", BRACKETS: "the items of their lists"}
MOST_CELLS_JUDGED = 5000
MOST_LETTERS_IN_LIST = 100_000
_PLACEHOLDER = re.compile(
    r"#?n/?a|n\.a\.|nan|null|nil|none|unknown|anonymous|missing|undefined|not (available|given|specified)|tb[ad]"
    r"|[-–—?.]{1,3}|<na>|[\[(](no\b.*|.*\bavailable|anonymous|unknown|none|blank)[\])]",
    re.IGNORECASE,
)
# What follows a comma and still belongs to the name before it: initials, Jr. or Ltd.
_REST_OF_NAME = re.compile(r"(?:[A-Z]\.[ -]?)+|(?i:jr|sr|ii|iii|inc|ltd|llc|plc|co|corp|gmbh|ph\.?d)\.?")
_BRACKETED = re.compile(r"""\[\s*(['"{].*)?\]""", re.DOTALL)


def separator_of(cells: Sequence[str]) -> str:
    """Guess the separator of the lists in these cells, or return "" if they hold no lists."""
    filled = [cell for cell in cells if cell]
    if filled and sum(map(bool, map(_BRACKETED.fullmatch, filled))) > 0.9 * len(filled):
        return BRACKETS
    counts = {sign: sum(sign in cell for cell in filled) for sign in "|;\n,"}
    sign = max("|;\n", key=counts.__getitem__)
    if counts[","] > 20 * counts[sign] and _are_comma_lists(filled[:: len(filled) // MOST_CELLS_JUDGED + 1]):
        return ","
    return sign if counts[sign] else ""


def values_in(cell: str, separator: str, keeps_names: bool = True) -> list[str]:
    """Split a cell into its values. `keeps_names` leaves 'Vel, A.' and 'Kiln, Ltd' whole when splitting at commas."""
    if separator == BRACKETS:
        return _listed(cell)
    values: list[str] = []
    for part in filter(None, map(str.strip, cell.split(separator) if separator else [cell])):
        if values and keeps_names and separator == "," and _REST_OF_NAME.fullmatch(part):
            values[-1] += f", {part}"
        else:
            values.append(part)
    return values


def placeholders(values: Iterable[str]) -> list[str]:
    return [value for value in values if len(value) < 50 and _PLACEHOLDER.fullmatch(value)]


def note_placeholders(place: str, values: Iterable[str], options: ImportOptions, notes: list[str]) -> None:
    if found := placeholders(values):
        notes.append(
            f"{place}: {listing(map(repr, found))} may stand for a missing value. As a vertex it ties together rows"
            f" that have nothing in common. Leave it out with {options.mend('missing', [*options.missing, *found])}."
        )


def _are_comma_lists(cells: Sequence[str]) -> bool:
    """Whether commas separate list items, which move about and vary in number, unlike 'Surname, Given'."""
    lists = [values_in(cell, ",") for cell in cells]
    several = [values for values in lists if len(values) > 1]
    first = Counter(values[0] for values in several)
    elsewhere = Counter(value for values in lists for value in (values[1:] or values))
    lengths = Counter(map(len, several))
    moving = (first & elsewhere).total()
    unusual = len(several) - max(lengths.values(), default=0)
    of_full_names = sum(all(len(value.split()) > 1 for value in values) for values in several)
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


def note_lookalikes(ids: Sequence[str], notes: list[str]) -> None:
    """Add a note on ids that differ only in Unicode form, such as a combining accent or a no-break space."""
    if "".join(ids).isascii():
        return
    plain = Counter(each if each.isascii() else normalize("NFKC", each) for each in ids)
    if len(plain) < len(ids):
        alike = listing(each for each, count in plain.items() if count > 1)
        notes.append(
            f"These ids are spelt in two ways that look alike, and are two vertices each: {alike}. Retype one."
        )
