"""Bytes to text: the one place that decodes and evens out line ends."""

import codecs
import re
from contextlib import suppress
from itertools import islice

from ifcs.formats.options import ImportOptions
from ifcs.model.errors import InputError

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp949": "Korean",
    "mac_roman": "Old Macintosh",
}
MOST_CELLS_SAMPLED = 500
_OF_LATIN_LETTERS = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman")
_BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding=["']([\w.-]+)["']""")
_BEYOND_ASCII = re.compile(rb"[\x80-\xff][^,;\t\"<>\r\n]{0,80}")
_CELL_ENDS = re.compile(rb"[,;\t\"<>\r\n]")
# No Western word has a run of three accented letters, or a sign such as ³ inside it.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[A-Za-z][£¥¯³¹¿±¶¼¾\ufffd]|[£¥¯³¹±¶¼¾][A-Za-z]")


def decode(data: bytes, name: str, notes: list[str], options: ImportOptions | None = None) -> str:
    """Decode to text with `\\n` line ends. A guessed encoding is added to `notes`."""
    encoding = _marked_encoding(data) or (options and options.encoding)
    mend = f"Name its encoding with {options.mend('encoding', 'NAME')}, or save it" if options else "Save it"
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            declared = _declared_encoding(data)
            # UTF-8 with a stray byte would come out of a code page with every accent garbled.
            if encoding or (not declared and _has_utf8_letters(data)):
                raise
            encoding = declared or guessed_encoding(data)
            text = data.decode(encoding)
            if not declared:
                read = f"{encoding} ({CODE_PAGES[encoding]}), which gives '{sample_name(data, encoding)}'"
                notes.append(f"{name} is not UTF-8 and was read as {read}. Is that wrong? {mend} as UTF-8.")
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name}, line {line}: this is not readable text in {encoding or 'UTF-8'}. {mend} as UTF-8."
        ) from None
    if "\0" in text:
        raise InputError(f"{name} is not a text file.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x1a")


def guessed_encoding(data: bytes) -> str:
    """Guess Windows-1252 unless that gives nonsense, since a few names are too little for a detector to do better."""
    cells = _foreign_cells(data, MOST_CELLS_SAMPLED)
    if 10 * sum(bool(_NOT_WESTERN.search(cell.decode("cp1252", "replace"))) for cell in cells) <= len(cells):
        return "cp1252"
    from charset_normalizer import from_bytes

    has_foreign_words = 2 * sum(bool(re.search(rb"[\x80-\xff]{4}", cell)) for cell in cells) > len(cells)
    likely = [name for name in CODE_PAGES if not (has_foreign_words and name in _OF_LATIN_LETTERS)]
    best = from_bytes(b" ".join(cells), cp_isolation=likely, threshold=0.5).best()
    return best.encoding if best and best.encoding in CODE_PAGES else "cp1252"


def sample_name(data: bytes, encoding: str) -> str:
    """The first cell that depends on the encoding."""
    return b"".join(_foreign_cells(data, 1)).decode(encoding, "replace").strip()[:30]


def is_unicode(data: bytes) -> bool:
    try:
        data.decode(_marked_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _foreign_cells(data: bytes, most: int) -> list[bytes]:
    found = islice(_BEYOND_ASCII.finditer(data), most)
    return [_CELL_ENDS.split(data[max(each.start() - 20, 0) : each.start()])[-1] + each[0] for each in found]


def _declared_encoding(data: bytes) -> str | None:
    """Return the encoding that an XML declaration names, if it is a known one."""
    with suppress(InputError):
        if found := _DECLARED.match(data):
            return ImportOptions(encoding=found[1].decode()).encoding
    return None


def _has_utf8_letters(data: bytes) -> bool:
    """Whether more of what lies beyond ASCII reads as UTF-8 than does not."""
    text = data.decode(errors="replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: Latin letters leave every other byte zero.
    even, odd = data[0:8:2], data[1:8:2]
    if len(data) >= 8 and all(even) and not any(odd):
        return "utf-16-le"
    if len(data) >= 8 and all(odd) and not any(even):
        return "utf-16-be"
    return None
