"""Bytes to text: the one place that decodes and evens out line ends."""

import re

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
_ALSO_DETECTED = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "iso-8859-2", "koi8-r", "euc-jp")
BYTES_SAMPLED = 200_000
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]")


def decode(data: bytes, name: str, notes: list[str], options: ImportOptions | None = None) -> str:
    """Decode to text with `\\n` line ends. A code page that was guessed is added to `notes`."""
    given, encoding = options and options.encoding, encoding_of(data)
    is_unicode = encoding.startswith("utf") and not data.isascii()  # one option serves files of mixed origin
    encoding = given if given and not is_unicode else encoding
    mend = f"Name its encoding with {options.mend('encoding', 'NAME')}, or save it" if options else "Save it"
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{name}, line {line}: this is not readable text in {encoding}. {mend} as UTF-8.") from None
    if "\0" in text:
        raise InputError(f"{name} is not a text file.")
    if not (given or encoding.startswith("utf")):
        read = f"{encoding}, which gives '{sample_name(data, encoding)}'"
        notes.append(f"{name} is not UTF-8 and was read as {read}. Is that wrong? {mend} as UTF-8.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x1a")


def encoding_of(data: bytes) -> str:
    if data.isascii() and b"\0" not in data:  # there is nothing to detect, and chardet is slow to import
        return "utf-8"
    import chardet

    likely = (*CODE_PAGES, *_ALSO_DETECTED)
    return chardet.detect(_telling_part(data), compat_names=False, include_encodings=likely)["encoding"] or "utf-8"


def sample_name(data: bytes, encoding: str) -> str:
    """The first cell that depends on the encoding."""
    cells = re.split(r'[,;\t"<>\r\n]', _telling_part(data)[:3000].decode(encoding, "replace"))
    return next((cell.strip()[:30] for cell in cells if not cell.isascii()), "")


def _telling_part(data: bytes) -> bytes:
    """A large file's first accent may come late. The part starts on a whole character of UTF-16 or UTF-32 too."""
    first = _BEYOND_ASCII.search(data)
    start = max(first.start() - 1000, 0) // 4 * 4 if first else 0
    return data[start : start + BYTES_SAMPLED]
