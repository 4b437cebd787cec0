"""Bytes to text: the one place that decodes and evens out line ends."""

import codecs

from ifcs.model.errors import InputError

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
            # UTF-8 with a stray byte would come out of Windows-1252 with every accent garbled.
            if encoding or _has_utf8_letters(data):
                raise
            text = data.decode("cp1252")
            notes.append(f"{name} is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: this is not readable text. Save the file as UTF-8.") from None
    if "\0" in text:
        raise InputError(f"{name} is not a text file.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x1a")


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
