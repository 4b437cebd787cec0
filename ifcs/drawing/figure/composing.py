"""Put a figure's words and panels together as SVG."""

from math import ceil
from xml.sax.saxutils import escape

from ifcs.drawing.figure.bars import column_count, draw_bars
from ifcs.drawing.figure.canvas import ON_PAGE, ON_PAPER, SMALL, Box, Canvas, Colours
from ifcs.drawing.figure.content import Bars, Content, Envelope, HeatMap, Panels, TeamLists, Ties, Timeline
from ifcs.drawing.figure.curves import draw_envelope, draw_profile, draw_timeline
from ifcs.drawing.figure.lettering import FAMILIES, LINE, printable, wrapped
from ifcs.drawing.figure.network import draw_network
from ifcs.drawing.figure.tables import draw_heat_map, draw_lists

WIDTH, HEIGHT = 1280, 720  # a slide. The figure grows taller only if its names need that
MARGIN, GUTTER = 48, 44
LEAST_BODY, SECOND_ROW = 360, 300
TITLE_SIZES = (32, 29, 26)


def slide_svg(content: Content) -> str:
    """The whole figure, on white."""
    above, below = Canvas(ON_PAPER), Canvas(ON_PAPER)
    width = WIDTH - 2 * MARGIN
    lines, size = _title(content.title, width)
    above.text((MARGIN, 36 + len(lines) * size * LINE / 2), lines, size, is_bold=True)
    top = 42 + len(lines) * size * LINE
    top += above.paragraph(Box(MARGIN, top, width, 0), content.figures, 18, ON_PAPER.muted) + 24
    foot = 10.0
    below.line((MARGIN, 0), (WIDTH - MARGIN, 0), ON_PAPER.rule)
    for sentence in filter(None, content.small_print):
        foot += below.paragraph(Box(MARGIN, foot, width, 0), sentence, SMALL, ON_PAPER.muted) + 1
    foot += 22
    room = Box(MARGIN, top, width, max(HEIGHT - top - foot - 12, LEAST_BODY))
    body, box = _fitted(content.panels, ON_PAPER, room)
    if content.second_row:
        words, panels = content.second_row
        body.line((MARGIN, box.bottom + 20), (WIDTH - MARGIN, box.bottom + 20), ON_PAPER.rule)
        top = box.bottom + 56 + body.paragraph(Box(MARGIN, box.bottom + 36, width, 0), words, 18)
        lower, box = _fitted(panels, ON_PAPER, Box(MARGIN, top, width, SECOND_ROW))
        body.parts += lower.parts
    height = ceil(round(box.bottom + 12 + foot, 3))
    paper = f'<rect width="{WIDTH}" height="{height}" fill="{ON_PAPER.paper}"/>'
    small_print = [f'<g transform="translate(0 {height - foot:.0f})">', *below.parts, "</g>"]
    parts = [paper, *above.parts, *body.parts, *small_print]
    return _document(f"{content.title}. {content.figures}", WIDTH, height, parts)


def page_svg(panels: Panels, width: int, height: int, has_bars: bool = True) -> str:
    """The panels alone, in the colours of a page that has the words already, and perhaps the bars too."""
    body, box = _fitted(panels, ON_PAGE, Box(2, 2, width - 4, height - 4), has_bars)
    rows = [f"{row.name}: {row.text}" for each in panels if isinstance(each, Bars) for row in each.rows]
    described = ". ".join([*(each.heading for each in panels), "; ".join(rows)])
    return _document(described, width, ceil(box.bottom + 2), body.parts)


def _title(title: str, width: float) -> tuple[list[str], float]:
    """Its lines and their size: one line if that can be read, and else two that part at a colon if they can."""
    for size in TITLE_SIZES:
        if len(lines := wrapped(title, size, width, is_bold=True)) == 1:
            return lines, size
    head, colon, tail = title.partition(": ")
    parted = [line for each in (head + colon, tail) for line in wrapped(each, size, width, is_bold=True)]
    return parted if len(parted) == len(lines) else lines, size


def _fitted(panels: Panels, colours: Colours, box: Box, has_bars: bool = True) -> tuple[Canvas, Box]:
    """Draw the panels in `box`, or in a taller one if they do not fit."""
    while (lacking := _draw_panels(canvas := Canvas(colours), box, panels, has_bars)) > 0:
        box = box._replace(height=box.height + ceil(lacking))
    return canvas, box


def _draw_panels(canvas: Canvas, box: Box, panels: Panels, has_bars: bool) -> float:
    """Return how much taller `box` must be for them to fit."""
    if len(panels) == 1:
        match panel := panels[0]:
            case Bars():
                return draw_bars(canvas, box, panel)
            case HeatMap():
                return draw_heat_map(canvas, box, panel)
            case TeamLists():
                return draw_lists(canvas, box, panel)
            case Envelope():
                draw_envelope(canvas, box, panel)
            case Timeline():
                draw_timeline(canvas, box, panel)
        return 0
    beside, people = panels
    if isinstance(beside, Ties) and not has_bars:
        if not draw_network(canvas, box, beside, people.rows):
            return 0
        canvas.parts.clear()  # numbered members need the bars as their key
    left = box._replace(width=(box.width - GUTTER) * (0.58 if column_count(people) == 1 else 0.5))
    right = Box(left.right + GUTTER, box.top, box.width - left.width - GUTTER, box.height)
    if isinstance(beside, Ties):
        return draw_bars(canvas, right, people, is_numbered=draw_network(canvas, left, beside, people.rows))
    if isinstance(beside, Envelope):
        draw_envelope(canvas, left, beside)
        return draw_bars(canvas, right, people)
    draw_profile(canvas, left, beside, people)
    return draw_bars(canvas, right, Bars(people.heading, people.rows))  # one legend serves both


def _document(description: str, width: int, height: int, parts: list[str]) -> str:
    described = escape(printable(description), {'"': "&quot;"})
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
        f' font-family="{FAMILIES}" role="img" aria-label="{described}">'
    )
    return "\n".join([opening, *parts, "</svg>\n"])
