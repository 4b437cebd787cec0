"""The panel of bars: a row for each person, with the whole name."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import ceil

from ifcs.drawing.figure.canvas import Box, Canvas, Colours, Key
from ifcs.drawing.figure.content import Bars
from ifcs.drawing.figure.lettering import LINE, widest_line, width_of, wrapped

MOST_IN_COLUMN = 24
SIZES = (19, 18, 17, 16, 15, 14, 13)  # of the font. The largest that fits is taken
COLUMN_GAP, GAP, BADGE = 26, 9, 10
MOST_FOR_NAMES = 0.56  # of a column's width
TALLEST_ROW, SHORTEST = 52, 60


def column_count(bars: Bars) -> int:
    return ceil(len(bars.rows) / MOST_IN_COLUMN) or 1


def keys_of(bars: Bars, colours: Colours) -> list[Key]:
    keys = [
        Key("bar", colours.strong, bars.strong_means),
        Key("bar", colours.faint, bars.faint_means),
        Key("dashes", colours.ink, bars.mean_means, 1.5),
    ]
    return [key for key in keys if key.words]


def draw_bars(canvas: Canvas, box: Box, bars: Bars, is_numbered: bool = False) -> float:
    """Draw the panel, and return how much taller `box` must be for it to fit."""
    colours, count, rows = canvas.colours, column_count(bars), bars.rows
    room = canvas.panel(box, bars.heading, keys_of(bars, colours))
    width, badge = (room.width - COLUMN_GAP * (count - 1)) / count, 2 * BADGE + GAP if is_numbered else 0
    for size in SIZES:
        for_texts = max(width_of(row.text, size) for row in rows) + GAP
        for_names = max(min(width * MOST_FOR_NAMES, width - for_texts - badge - SHORTEST), SHORTEST)
        names = [wrapped(row.name, size, for_names, row.is_ringed) for row in rows]
        heights = [max(max(len(lines), 1) * size * LINE + 1, 2 * BADGE if is_numbered else 0) for lines in names]
        columns = _columns(heights, count)
        spare = min((room.height - sum(heights[at] for at in column)) / len(column) for column in columns)
        if spare >= size * 0.2 and (size <= 15 or max(map(len, names)) == 1):
            break
    padding = min(max(spare, 0), TALLEST_ROW - size * LINE)
    indent = GAP + max(widest_line(lines, size, row.is_ringed) for lines, row in zip(names, rows, strict=True))
    length, longest = max(width - indent - badge - for_texts, 20), bars.full or max(row.amount for row in rows) or 1
    thickness = min((size * LINE + padding) * 0.62, 26)
    first = room.top + max(spare - padding, 0) * len(columns[0]) / 2  # a few rows stand in the middle
    for number, column in enumerate(columns):
        left, top = room.left + number * (width + COLUMN_GAP), first
        start = left + indent + badge
        for at in column:
            row, middle = rows[at], top + (heights[at] + padding) / 2
            canvas.text((left + indent - GAP, middle), names[at], size, anchor="end", is_bold=row.is_ringed)
            if is_numbered:
                canvas.member((left + indent + BADGE, middle), BADGE, False, at + 1)
            track = Box(start, middle - thickness / 2, length, thickness)
            bar = track._replace(width=max(length * float(row.amount / longest), 1.5 if row.amount else 0))
            canvas.rect(track, colours.track, rx=2)
            canvas.rect(bar, colours.faint if row.is_faint else colours.strong, rx=2)
            canvas.text((left + width, middle), [row.text], size, anchor="end")
            top += heights[at] + padding
        if bars.mean is not None:
            x = start + length * float(bars.mean / longest)
            canvas.line((x, first), (x, top), colours.paper, 3, stroke_opacity=0.7)
            canvas.dashes((x, first), (x, top), colours.ink)
    return max(-spare * len(columns[0]), 0)


def _columns(heights: Sequence[float], count: int) -> list[range]:
    """Share the rows out so that the columns are about equally tall."""
    ends = list(accumulate(heights))
    cuts = [bisect_left(ends, ends[-1] * at / count - 0.01) + 1 for at in range(1, count)]
    return [range(start, end) for start, end in pairwise([0, *cuts, len(heights)]) if start < end]
