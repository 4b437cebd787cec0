"""Bytes to text: the one place that decodes and evens out line ends."""

import codecs

from ifcs.errors import InputError

_BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(data: bytes, name: str, notes: list[str]) -> str:
    """Text with `\\n` line ends. A guessed encoding is added to `notes`."""
    encoding = _marked_encoding(data)
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            text = data.decode("cp1252")
            notes.append(f"{name} is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.")
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not readable text (byte {error.start + 1:,}). Save it as UTF-8.") from None
    if "\0" in text:
        raise InputError(f"{name} is not a text file.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x1a")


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
