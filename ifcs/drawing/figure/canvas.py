"""SVG shapes, in the plain subset that slide programs read too: no style sheet, filter or foreign object."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple
from xml.sax.saxutils import escape

from ifcs.drawing.figure.lettering import LINE, printable, width_of, wrapped

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]
SMALL, HEADING = 14, 16  # font sizes
HEADING_GAP, LEGEND_LINE = 14, 22


@dataclass(frozen=True)
class Colours:
    """No two of these differ by hue alone, so a figure reads in grey too."""

    paper: str
    ink: str
    muted: str
    rule: str
    track: str
    strong: str
    faint: str
    tie: str


ON_PAPER = Colours("#ffffff", "#1d2230", "#596175", "#dfe2ea", "#f1f2f7", "#5141c9", "#b9b3ec", "#566078")
# Inside the explorer it follows the page, light or dark.
_INK, _PAPER = "var(--st-text-color)", "var(--st-background-color)"
ON_PAGE = Colours(
    _PAPER,
    _INK,
    f"color-mix(in srgb, {_INK} 72%, {_PAPER})",
    f"color-mix(in srgb, {_INK} 14%, {_PAPER})",
    f"color-mix(in srgb, {_INK} 6%, {_PAPER})",
    "var(--st-primary-color)",
    f"color-mix(in srgb, var(--st-primary-color) 42%, {_PAPER})",
    "#7f879b",
)


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height


class Key(NamedTuple):
    """An entry of a legend. `size` is the width of a line."""

    sign: Literal["bar", "line", "dashes", "ring", "hollow", "none"]
    colour: str
    words: str
    size: float = 2
    opacity: float = 1


class Canvas:
    def __init__(self, colours: Colours) -> None:
        self.colours = colours
        self.parts: list[str] = []

    def shape(self, tag: str, tip: str = "", **values: str | float) -> None:
        """`tip` shows under the pointer."""
        inside = f"><title>{escape(printable(tip))}</title></{tag}>" if tip else "/>"
        self.parts.append(f"<{tag}{_attributes(values)}{inside}")

    def rect(self, box: Box, fill: str, **more: str | float) -> None:
        self.shape("rect", "", x=box.left, y=box.top, width=box.width, height=box.height, fill=fill, **more)

    def line(self, start: Point, end: Point, colour: str, width: float = 1, **more: str | float) -> None:
        ends = {"x1": start[0], "y1": start[1], "x2": end[0], "y2": end[1]}
        self.shape("line", "", **ends, stroke=colour, stroke_width=width, **more)

    def curve(self, start: Point, pull: Point, end: Point, colour: str, width: float, tip: str, opacity: float) -> None:
        """A line that bends towards `pull`."""
        first, middle, last = (f"{_number(x)} {_number(y)}" for x, y in (start, pull, end))
        look = {"fill": "none", "stroke": colour}
        self.shape("path", tip, d=f"M{first}Q{middle} {last}", **look, stroke_width=width, stroke_opacity=opacity)

    def dashes(self, start: Point, end: Point, colour: str, width: float = 1.5) -> None:
        self.line(start, end, colour, width, stroke_dasharray="5 4")

    def path(self, points: Iterable[Point], **more: str | float) -> None:
        self.shape("polyline", "", points=" ".join(f"{_number(x)},{_number(y)}" for x, y in points), **more)

    def dot(self, centre: Point, radius: float, fill: str, **more: str | float) -> None:
        self.shape("circle", "", cx=centre[0], cy=centre[1], r=radius, fill=fill, **more)

    def member(self, centre: Point, radius: float, is_ringed: bool, number: int | None = None) -> None:
        if is_ringed:
            self.dot(centre, radius + 3.5, self.colours.paper, stroke=self.colours.ink, stroke_width=2)
        self.dot(centre, radius, self.colours.strong, stroke=self.colours.paper, stroke_width=1.5)
        if number is not None:
            self.text(centre, [str(number)], radius * 1.25, "#ffffff", "middle", is_bold=True)

    def text(
        self,
        at: Point,
        lines: Sequence[str],
        size: float,
        colour: str = "",
        anchor: Anchor = "start",
        is_bold: bool = False,
    ) -> None:
        """Write lines so that their middle is at the height of `at`."""
        look: dict[str, str | float] = {"font_size": size, "fill": colour or self.colours.ink}
        look |= ({"text_anchor": anchor} if anchor != "start" else {}) | ({"font_weight": "bold"} if is_bold else {})
        for row, line in enumerate(lines):
            baseline = at[1] + size * (0.35 + LINE * (row - (len(lines) - 1) / 2))
            self.parts.append(f"<text{_attributes({'x': at[0], 'y': baseline, **look})}>{escape(line)}</text>")

    def paragraph(self, box: Box, text: str, size: float, colour: str = "", is_bold: bool = False) -> float:
        """Write from the top of `box`, and return the height that this took."""
        lines = wrapped(text, size, box.width, is_bold)
        height = len(lines) * size * LINE
        self.text((box.left, box.top + height / 2), lines, size, colour, is_bold=is_bold)
        return height

    def panel(self, box: Box, heading: str, keys: Sequence[Key]) -> Box:
        """Write a heading at the top of `box` and a legend at its bottom, and return the room between them."""
        above = self.paragraph(box, heading, HEADING, is_bold=True) + HEADING_GAP
        placed, x, y = [], 0.0, 0.0
        for key in keys:
            indent = {"none": 0, "bar": 20, "ring": 24, "hollow": 18}.get(key.sign, 32)
            lines = wrapped(key.words, SMALL, box.width - indent)
            width = indent + max(width_of(line, SMALL) for line in lines)
            if x and x + width > box.width:
                x, y = 0, y + LEGEND_LINE
            for row, line in enumerate(lines):
                placed.append((x, y + row * LEGEND_LINE, indent, line, None if row else key))
            x, y = x + width + (10 if key.sign == "none" else 20), y + (len(lines) - 1) * LEGEND_LINE
        below = y + LEGEND_LINE if keys else 0
        for x, y, indent, line, shown in placed:
            left, middle = box.left + x, box.bottom - below + y + LEGEND_LINE / 2
            self.text((left + indent, middle), [line], SMALL, self.colours.muted)
            if shown:
                self._sign(shown, left, middle)
        return Box(box.left, box.top + above, box.width, box.height - above - below - (10 if keys else 0))

    def _sign(self, key: Key, x: float, y: float) -> None:
        if key.sign == "bar":
            self.rect(Box(x, y - 6, 14, 12), key.colour, rx=2)
        elif key.sign == "line":
            self.line((x, y), (x + 26, y), key.colour, key.size, stroke_opacity=key.opacity)
        elif key.sign == "dashes":
            self.dashes((x, y), (x + 26, y), key.colour, key.size)
        elif key.sign == "ring":
            self.member((x + 9, y), 5, is_ringed=True)
        elif key.sign == "hollow":
            self.dot((x + 6, y), 4.5, self.colours.paper, stroke=key.colour, stroke_width=1.5)


def _attributes(values: dict[str, str | float]) -> str:
    texts = {name: value if isinstance(value, str) else _number(value) for name, value in values.items()}
    return "".join(f' {name.replace("_", "-")}="{text}"' for name, text in texts.items())


def _number(value: float) -> str:
    return f"{round(value, 1) + 0:g}"
