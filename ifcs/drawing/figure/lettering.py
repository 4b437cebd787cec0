"""The width of text, estimated without a font, so that every machine lays a figure out alike.

The widths are those of Helvetica, which Arial and Liberation Sans share. Other scripts are given generous ones.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

FAMILIES = "Arial, Helvetica, 'Liberation Sans', Arimo, sans-serif"
LINE = 1.25  # the height of a line, in font sizes
BOLDER = 1.09

# In hundredths of the font size.
_BY_WIDTH = {
    22: "'ijl‘’|",
    28: " !,./:;I[\\]ft·",
    34: '()-`r{}"',
    50: "*^Jcksvxyz",
    56: "#$0123456789?L_abdeghnopqu–≈",
    61: "+<=>~FTZ",
    67: "&ABEKPSVXY",
    72: "CDHNRUw",
    78: "GOQ",
    84: "Mm",
    100: "%W…@—ÆŒЖШЩЮЫФ",
    85: "æœжшщюыфм",
}
_WIDTHS = {letter: width / 100 for width, letters in _BY_WIDTH.items() for letter in letters}
_BY_SCRIPT = {"ARABIC": 0.58, "HEBREW": 0.62, "THAI": 0.66, "DEVANAGARI": 0.72}
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_TURNS_DIRECTION = re.compile("[\u202a-\u202e\u2066-\u2069]")
_PIECES = re.compile(r"[^ /_-]*[ /_-]+|[^ /_-]+")  # a line may end after any of these signs


def printable(text: str) -> str:
    """One line of text, with nothing that XML forbids or that would turn the words after it round."""
    return " ".join(_UNPRINTABLE.sub("\ufffd", _TURNS_DIRECTION.sub("", text)).split())


def width_of(text: str, size: float, is_bold: bool = False) -> float:
    return sum(map(_width_of_letter, text)) * size * (BOLDER if is_bold else 1)


def widest_line(lines: Iterable[str], size: float, is_bold: bool = False) -> float:
    return max((width_of(line, size, is_bold) for line in lines), default=0)


def wrapped(text: str, size: float, room: float, is_bold: bool = False) -> list[str]:
    """Break text into the fewest lines that fit `room`, of about equal length. Nothing is cut off."""
    text = printable(text)
    lines = _filled(text, size, room, is_bold)
    longest_word = widest_line(_PIECES.findall(text), size, is_bold)
    for share in (0.55, 0.65, 0.75, 0.85) if len(lines) > 1 else ():
        if room * share >= longest_word and len(even := _filled(text, size, room * share, is_bold)) == len(lines):
            return even
    return lines


def _filled(text: str, size: float, room: float, is_bold: bool) -> list[str]:
    lines = [""]
    for word in _PIECES.findall(text):
        for piece in [word] if width_of(word.rstrip(), size, is_bold) <= room else word:
            is_accent = unicodedata.category(piece[0]).startswith("M")
            if lines[-1] and not is_accent and width_of((lines[-1] + piece).rstrip(), size, is_bold) > room:
                lines.append("")
            lines[-1] += piece
    return [line.strip() for line in lines if line.strip()]


@lru_cache(4096)
def _width_of_letter(letter: str) -> float:
    if known := _WIDTHS.get(letter) or _WIDTHS.get(unicodedata.normalize("NFD", letter)[0]):
        return known
    category, script = unicodedata.category(letter), unicodedata.name(letter, "").partition(" ")[0]
    if category in ("Mn", "Me", "Cf"):
        return 0
    if category == "So":
        return 1.3
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.02
    if script in ("LATIN", "GREEK", "CYRILLIC"):
        return 0.76 if letter.isupper() else 0.58
    return _BY_SCRIPT.get(script, 0.95)
