"""A figure's SVG as PNG, drawn by resvg with the fonts of this machine."""

import io
import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from xml.sax.saxutils import escape, unescape

import numpy as np
from numpy.typing import NDArray

from ifcs.drawing.figure.lettering import FAMILIES, width_of
from ifcs.model.errors import InputError
from ifcs.wording import joined

ZOOM = 2
# resvg takes the first family that is installed. For a letter which that one lacks it takes any font at all, bold or
# serif, so each script names its own: Noto's, then those of Windows and macOS.
_PLAIN = FAMILIES.replace("sans-serif", "'Nimbus Sans', FreeSans, 'Noto Sans', 'DejaVu Sans', Roboto, Cantarell")
_JAPANESE = "'Noto Sans CJK JP', 'Yu Gothic', Meiryo, 'Hiragino Sans'"
_CHINESE = "'Noto Sans CJK SC', 'Microsoft YaHei', 'PingFang SC', 'Hiragino Sans GB'"
_BY_SCRIPT = {
    **dict.fromkeys(("Cjk", "Ideographic", "Fullwidth"), _CHINESE),
    **dict.fromkeys(("Hiragana", "Katakana", "Halfwidth"), _JAPANESE),
    **dict.fromkeys(("Latin", "Greek", "Cyrillic"), "Arial, 'Noto Sans', 'DejaVu Sans'"),
    **{each: f"Arial, 'Noto Sans {each}', 'DejaVu Sans'" for each in ("Arabic", "Hebrew")},
    "Hangul": "'Noto Sans CJK KR', 'Malgun Gothic', 'Apple SD Gothic Neo'",
    "Thai": "'Noto Sans Thai', 'Leelawadee UI', Thonburi",
}
_IN_PLAIN_FONTS = re.compile("[\x00-\u017f\u0386-\u03ce\u0400-\u045f]")  # European Latin, Greek and Cyrillic
_TEXT = re.compile(r"(<text[^>]*>)([^<]*)")
_IN_NO_FONT = "\u0378"  # unassigned, so it draws the box that stands for a missing letter
_PROBE, _CELL = "The quick brown fox, 1998", 24


def png_of(svg: str) -> bytes:
    """Draw the SVG of `slide_svg` at twice its size.

    Raises:
        InputError: No installed font has some of its letters.
    """
    if not (squeeze := _squeeze()):
        raise InputError("A PNG needs a font, and none is installed. Install Liberation Sans, or save it as SVG.")
    if lacking := _lacking(sorted({letter for _, text in _TEXT.findall(svg) for letter in text if letter > "~"})):
        raise InputError(
            f"No font on this machine has {joined([f'‘{each}’' for each in lacking], most=4)}, so a PNG would show"
            " boxes there. Save it as SVG, or install a font that has them, such as Noto Sans."
        )
    sized = re.sub(r'(<text [^>]*font-size=")([\d.]+)', lambda found: f"{found[1]}{float(found[2]) * squeeze:.2f}", svg)
    return _drawn(sized, ZOOM)


def _drawn(svg: str, zoom: float = 1) -> bytes:
    import resvg_py

    with_fonts = _TEXT.sub(lambda found: found[1] + _in_fonts(unescape(found[2])), svg.replace(FAMILIES, _PLAIN, 1))
    return resvg_py.svg_to_bytes(with_fonts, zoom=zoom)


def _in_fonts(text: str) -> str:
    parts = []
    for script, words in groupby(re.findall(r"[\x00-\x7f]+|[^\x00-\x7f]+", text), _script_of):
        run = escape("".join(words))
        families = _BY_SCRIPT.get(script, f"'Noto Sans {script}', 'Nirmala UI', 'Kohinoor {script}'")
        parts.append(f'<tspan font-family="{families}, {_PLAIN}">{run}</tspan>' if script else run)
    # If one other font has all of a line's letters, resvg sets the whole line in it. An unseen one rules that out.
    unseen = f'<tspan font-size="0.01" fill="none">{_IN_NO_FONT}</tspan>'
    return "".join([*parts, unseen] if len(parts) > 1 else parts)


def _script_of(word: str) -> str:
    """The script of the first letter that the plain fonts may lack, or nothing."""
    for letter in word:
        if letter.isalpha() and not _IN_PLAIN_FONTS.match(letter):
            return re.split("[ -]", unicodedata.name(letter, ""))[0].title()
    return ""


@cache
def _squeeze() -> float:
    """How much smaller text must be to keep to its room, where the only font is wider than Arial. 0 with no font."""
    inked = np.flatnonzero(_ink([_PROBE], 20 * _CELL).any(axis=(0, 1)))
    return min(round(width_of(_PROBE, _CELL / 2) / float(np.ptp(inked)), 2), 1) if len(inked) else 0


def _lacking(letters: Sequence[str]) -> list[str]:
    visible = [each for each in letters if unicodedata.category(each)[0] not in "MZ" and width_of(each, 1)]
    box, *drawn = _ink([_IN_NO_FONT, *visible], _CELL)
    return [letter for letter, ink in zip(visible, drawn, strict=True) if (ink == box).all()]


def _ink(texts: Sequence[str], width: int) -> NDArray[np.uint8]:
    """Draw each text in a cell of its own, and return the opacity of the pixels, by cell."""
    from PIL import Image

    lines = "".join(f'<text x="2" y="{_CELL * at + 16}">{escape(text)}</text>' for at, text in enumerate(texts))
    size = f'width="{width}" height="{_CELL * len(texts)}" font-size="{_CELL // 2}"'
    png = _drawn(f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="{FAMILIES}">{lines}</svg>')
    with Image.open(io.BytesIO(png)) as image:
        return np.asarray(image.getchannel("A")).reshape(len(texts), _CELL, width)
