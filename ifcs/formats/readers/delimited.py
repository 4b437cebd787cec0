"""A text table as columns, wherever its header is and whatever separates its cells."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile

from ifcs.formats.readers.rows import SPACES, Body, cells_of_lines
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.evidence import NUMBER
from ifcs.formats.tables.headers import ROWS_SEARCHED, header_row, note_skipped
from ifcs.formats.tables.names import known_words
from ifcs.formats.tables.table import Table, table_of_cells
from ifcs.model.errors import InputError
from ifcs.wording import counted

DELIMITERS = ",;\t|"
MOST_LINES_ABOVE = 200
# A # or % with no space after it may begin a name, such as a hashtag.
_COMMENT = re.compile(r"^[#%](?:[ \t#%].*)?$", re.MULTILINE)


def read_delimited(source: Source) -> list[Table]:
    name, text, wanted = source.name, source.text, source.options.wanted_names()
    if text.startswith("```"):  # pasted with its Markdown fence
        text = re.sub(r"(?m)^```.*$", "", text)
    if source.header:
        text = f"{source.text_of(source.header).strip()}\n{text}"
    lines = text.split("\n", MOST_LINES_ABOVE + ROWS_SEARCHED)[: MOST_LINES_ABOVE + ROWS_SEARCHED]
    comments = _opening_comments(lines)
    below = lines[len(comments) :][:ROWS_SEARCHED]
    if not any(map(str.strip, below)):
        raise InputError(f"{name} is empty.")
    has_header = source.options.settings_of(name)["header"]
    delimiter = _delimiter(below, wanted, has_header, is_csv=source.file.suffix == ".csv")
    rows = cells_of_lines(below, delimiter)
    at = header_row(rows, wanted, has_header)
    above = cells_of_lines([line for line in lines[: len(comments) + at] if not line.startswith("sep=")], delimiter)
    first_line, start = len(comments) + at, sum(len(line) + 1 for line in lines[: len(comments) + at])

    [last_comment] = cells_of_lines([next((line for line in reversed(comments) if line.strip()), "")[1:]], delimiter)
    if has_header is not False and not at and _names_the_columns(last_comment, rows[0], wanted):
        header, above = last_comment, above[:-1]
    else:
        header, header_lines = _header(lines[first_line : first_line + ROWS_SEARCHED], delimiter)
        start += sum(len(line) + 1 for line in lines[first_line : first_line + header_lines])
        first_line += header_lines
    note_skipped(name, above, source.notes)
    widths = [len(row) for row in rows[at:] if row and not _COMMENT.match(" ".join(row))]
    if delimiter == SPACES and len(set(widths)) > 2 and known_words(header, wanted) < 2:
        advice = "If each is a vertex and its neighbours, name the file NAME.adjlist."
        source.notes.append(f"{name}: its lines differ in length. {advice}")
    if _lacks_corner(below[at : at + 1], header, rows[at + 1 :]):
        header = ["", *header]

    body = text[start:]
    if (any(comments) or delimiter == SPACES) and ("\n#" in body or "\n%" in body or body.startswith(("#", "%"))):
        body = _without_comments(name, body, delimiter, len(header), source.notes)
    parsed = Body(name, body, delimiter, first_line - bool(source.header), len(header), source.notes)
    table = table_of_cells(name, header, parsed.columns, f"line {max(first_line, 1)}", parsed.place)
    given = _declared(comments) | {"delimiter": delimiter}
    return [replace(table, given=given, heading={} if source.header else table.heading)]


def has_known_header(text: str) -> bool:
    """Whether a text opens as a table does, with a line that is mostly of the words that headers have."""
    lines = text.strip().split("\n")[:ROWS_SEARCHED]
    [words] = cells_of_lines(lines[:1], _delimiter(lines, (), None, is_csv=False))
    return 2 * known_words(words) > max(len(words) - 1, 2)


def _opening_comments(lines: Sequence[str]) -> list[str]:
    """Return the comment lines at the top of a file, with any blank lines among them."""
    row = next((line for line in lines if line.strip() and line[0] not in "#%"), "")

    def is_comment(line: str) -> bool:
        is_unlike = len(line.split()) != len(row.split()) or row.replace(" ", "").isdecimal()
        is_prose = row and line.startswith(("#", "%")) and is_unlike and not set(line) & set(DELIMITERS) & set(row)
        return bool(not line.strip() or _COMMENT.match(line) or is_prose)

    return list(takewhile(is_comment, lines))


def _without_comments(name: str, body: str, delimiter: str, width: int, notes: list[str]) -> str:
    """Blank the comment lines among the rows. '% change,wages' is a row, and so is a line inside a quoted cell."""
    cells = set() if delimiter == SPACES else set(re.split(f'[{delimiter}\n"]', _COMMENT.sub("", body)))
    dropped, quotes, seen = list[str](), 0, 0

    def kept(line: re.Match[str]) -> str:
        nonlocal quotes, seen
        quotes, seen = quotes + body.count('"', seen, line.start()), line.start()
        [own] = cells_of_lines([line[0]], delimiter)
        is_row = len(own) == width and cells.intersection(filter(None, own)) and own[0][1:].strip() not in cells
        if is_row or (quotes % 2 and delimiter not in (SPACES, "\t")):
            return line[0]
        dropped.append(line[0])
        seen = line.end()
        return ""

    rest = _COMMENT.sub(kept, body)
    if dropped:
        notes.append(f"{name}: {counted(len(dropped), 'comment line')} among the rows left out ('{dropped[0][:40]}').")
    return rest


def _header(lines: Sequence[str], delimiter: str) -> tuple[list[str], int]:
    """Return the header's cells and how many lines it takes, since a quoted name may have a line break."""
    closed = (count for count in range(1, len(lines) + 1) if "".join(lines[:count]).count('"') % 2 == 0)
    count = next(closed, 1)
    [cells] = cells_of_lines(["\n".join(lines[:count])], delimiter)
    if any("\n" in cell and delimiter in cell for cell in cells):
        return cells_of_lines(lines[:1], delimiter)[0], 1
    return cells or [""], count


def _delimiter(lines: Sequence[str], wanted: Collection[str], has_header: bool | None, is_csv: bool) -> str:
    @cache
    def likeness(sign: str) -> tuple[int, bool, int, int]:
        rows = cells_of_lines(lines, sign)
        at = header_row(rows, wanted, has_header)
        known, widths = known_words(rows[at], wanted), [len(row) for row in rows[at:] if row]
        is_regular = len(rows[at]) > 1 and 2 * sum(width > 1 for width in widths) > len(widths)
        return known if known > 1 else 0, is_regular, -at if len(rows[at]) > 1 else -len(rows), len(rows[at])

    best = max([sign for sign in DELIMITERS if any(sign in line for line in lines)] or ",", key=likeness)
    data = [line.strip() for line in lines[1:] if line.strip()] or lines
    words = [word for line in data for word in line.split()]
    are_numbers = bool(words) and all(re.fullmatch(NUMBER, word) and "," not in word for word in words)
    is_mixed = are_numbers and any(" " in line for line in data)
    # One column of full names is no list of edges, so a .csv needs better evidence.
    is_plausible = not any(likeness(best)[:2]) and likeness(SPACES)[1]
    return SPACES if is_mixed or (is_plausible and (not is_csv or are_numbers or likeness(SPACES)[0] > 0)) else best


def _names_the_columns(comment: Sequence[str], first_row: Sequence[str], wanted: Collection[str]) -> bool:
    """Whether the last comment line is the header, as SNAP and NumPy write it."""
    return len(comment) == len(first_row) and known_words(comment, wanted) > 1 >= known_words(first_row, wanted)


def _lacks_corner(line: Sequence[str], header: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Whether the header is one cell short, as in R's files, which have no cell above the row names."""
    below = [row for row in rows if row]
    are_longer = bool(below) and all(len(row) == len(header) + 1 and row[-1] for row in below)
    return "".join(line).startswith('"') and are_longer


def _declared(comments: Sequence[str]) -> dict[str, str]:
    """What the opening comment of KONECT or SNAP says of the graph."""
    opening = "".join(comments[:1]).lower()
    given = {"direction": "undirected"} if re.match(r"% *sym\b|# *undirected\b", opening) else {}
    if re.match(r"% *bip\b", opening):
        given |= {"source_type": "source", "target_type": "target"}
    if re.match(r"% *(a?sym|bip)\b", opening):
        given |= {"column 3": "weight", "column 4": "time"}
    return given
