"""The panels that are laid out as tables: a heat map of people by periods, and the lists of a division's teams."""

from math import ceil

from ifcs.drawing.figure.canvas import SMALL, Box, Canvas, Key
from ifcs.drawing.figure.content import HeatMap, TeamLists
from ifcs.drawing.figure.lettering import LINE, width_of, wrapped

GAP, TALLEST_ROW, SMALLEST_FIGURE = 8, 44, 10
LIST_SIZES = (26, 23, 20, 18, 16, 14)  # of the font. The largest that fits is taken


def draw_heat_map(canvas: Canvas, box: Box, panel: HeatMap) -> float:
    """Draw the panel, and return how much taller `box` must be for it to fit."""
    colours, amounts = canvas.colours, [cell.amount for row in panel.cells for cell in row if cell]
    lowest, span = min(amounts), max(amounts) - min(amounts)
    keys = [Key("bar", colours.strong, panel.shades_mean), Key("none", colours.ink, panel.marked_means)]
    room = canvas.panel(box, panel.heading, [key for key in keys if key.words])
    names = [wrapped(name, SMALL, room.width * 0.3) or [""] for name in panel.people]
    indent = GAP + max(width_of(line, SMALL) for lines in names for line in lines)
    width, least = (room.width - indent) / len(panel.periods), max(map(len, names)) * SMALL * LINE + 2
    height = min(max((room.height - 24) / len(names), least), max(TALLEST_ROW, least))
    size = min(SMALL, (width - 5) / max(width_of(cell.text, 1) for row in panel.cells for cell in row if cell))
    for at, (lines, row) in enumerate(zip(names, panel.cells, strict=True)):
        top = room.top + at * height
        canvas.text((room.left + indent - GAP, top + height / 2), lines, SMALL, anchor="end")
        for column, cell in enumerate(row):
            place = Box(room.left + indent + column * width, top + 1, width - min(2, width / 8), height - 2)
            canvas.rect(place, colours.track)
            if cell:
                shade = 0.12 + 0.88 * (cell.amount - lowest) / (span or 1)
                canvas.rect(place, colours.strong, fill_opacity=f"{shade:.2f}")
                if cell.is_marked:
                    canvas.rect(place, "none", stroke=colours.ink, stroke_width=2.5)
                if size >= SMALLEST_FIGURE:
                    middle, ink = (place.left + place.width / 2, top + height / 2), "#ffffff" if shade > 0.7 else ""
                    canvas.text(middle, [cell.text], size, ink, "middle", cell.is_marked)
    stride = ceil((max(width_of(each, SMALL) for each in panel.periods) + GAP) / width)
    for column in range(stride // 2, len(panel.periods) - (stride - 1) // 2, stride):
        below = (room.left + indent + (column + 0.5) * width, room.top + len(names) * height + 13)
        canvas.text(below, [panel.periods[column]], SMALL, colours.muted, "middle")
    return max(len(names) * height + 24 - room.height - 1e-6, 0)


def draw_lists(canvas: Canvas, box: Box, panel: TeamLists) -> float:
    """Draw the lists side by side, in as many rows as lets the names be largest."""
    count = len(panel.lists)
    for size, per_row in ((size, ceil(count / rows)) for size in LIST_SIZES for rows in range(1, count + 1)):
        width = (box.width - 3 * GAP * (per_row - 1)) / per_row
        lines = [[wrapped(name, size, width) or [""] for name in names] for _, names in panel.lists]
        is_wide = all(len(name) == 1 for each in lines for name in each) or (size == LIST_SIZES[-1] and width > 220)
        is_wide = is_wide and all(width_of(heading, size, is_bold=True) <= width for heading, _ in panel.lists)
        height = (max(sum(map(len, each)) for each in lines) + 2.2) * size * LINE * 1.15
        if is_wide and (size == LIST_SIZES[-1] or ceil(count / per_row) * height <= box.height):
            break
    step = size * LINE * 1.15
    for at, ((heading, _), names) in enumerate(zip(panel.lists, lines, strict=True)):
        left, top = box.left + at % per_row * (width + 3 * GAP), box.top + at // per_row * height
        canvas.text((left, top + step / 2), [heading], size, canvas.colours.strong, is_bold=True)
        canvas.line((left, top + step * 1.1), (left + width, top + step * 1.1), canvas.colours.faint, 2)
        for row, line in enumerate(line for name in names for line in name):
            canvas.text((left, top + step * (row + 1.8)), [line], size)
    return max(ceil(count / per_row) * height - box.height, 0)
