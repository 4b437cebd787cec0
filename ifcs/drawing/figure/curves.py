"""The panels with axes: everyone's load as one outline, a trend over time, and a curve among shuffled ones."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import groupby, pairwise
from math import inf, log
from operator import itemgetter

import numpy as np

from ifcs.drawing.figure.bars import keys_of
from ifcs.drawing.figure.canvas import SMALL, Box, Canvas, Key, Point
from ifcs.drawing.figure.content import Bars, Envelope, Profile, Timeline
from ifcs.drawing.figure.lettering import printable, width_of
from ifcs.wording import amount_text

AXIS = 26  # the height of the labels under a plot


def draw_profile(canvas: Canvas, box: Box, profile: Profile, bars: Bars) -> None:
    """The same bars as `bars` has, for everyone, upright and too thin to tell apart."""
    colours, amounts, count = canvas.colours, profile.amounts, len(profile.amounts)
    room, step = canvas.panel(box, profile.heading, keys_of(bars, colours)), _round_step(amounts[0])
    ticks = [step * at for at in range(-(-amounts[0] // step) + 1)] if amounts[0] else [Fraction(0), step]
    texts = {float(at / ticks[-1]): amount_text(at) if ticks[-1] < 10**12 else f"{float(at):.1e}" for at in ticks}
    plot = _grid(canvas, room._replace(height=room.height - AXIS), texts)

    def point(rank: int, amount: int | Fraction) -> Point:
        return plot.left + plot.width * rank / count, plot.bottom - plot.height * float(amount / ticks[-1])

    stride = -(-count // int(plot.width))
    for start, end, colour in ((profile.strong, count, colours.faint), (0, profile.strong, colours.strong)):
        outline = [point(start, 0)]
        for amount, run in groupby(range(start, end, stride), amounts.__getitem__):
            ranks = list(run)
            outline += [point(ranks[0], amount), point(min(ranks[-1] + stride, end), amount)]
        if start < end:
            canvas.path([*outline, point(end, 0)], fill=colour, stroke=colour)
    if bars.mean is not None:
        canvas.dashes(point(0, bars.mean), point(count, bars.mean), colours.ink)
    canvas.text((plot.left, plot.bottom + AXIS / 2), ["busiest"], SMALL, colours.muted)
    canvas.text((plot.right, plot.bottom + AXIS / 2), ["least busy"], SMALL, colours.muted, "end")


def draw_timeline(canvas: Canvas, box: Box, timeline: Timeline) -> None:
    """The Gini and the top share, above the headcount. No line passes through a marked period."""
    colours, periods = canvas.colours, timeline.periods
    series: list[tuple[Key, list[float | None]]] = [
        (Key("line", colours.strong, "Gini", 3), [each.gini for each in periods]),
        (Key("line", colours.tie, timeline.second_gini_means, 1.5), [each.second_gini for each in periods]),
        (Key("dashes", colours.ink, "top share", 1.5), [each.top_share for each in periods]),
    ]
    series = [(key, values) for key, values in series if values.count(None) < len(values)]
    keys = [*(key for key, _ in series), Key("bar", colours.faint, "headcount")]
    if any(each.is_marked for each in periods):
        keys.append(Key("hollow", colours.muted, "not compared"))
    room = canvas.panel(box, timeline.heading, keys)
    lower = room.height * 0.14
    ticks = {at / 4: f"{at / 4:g}" for at in range(5)}
    plot = _grid(canvas, room._replace(height=room.height - AXIS - lower - 28), ticks)
    span, floor = periods[-1].place - periods[0].place, room.bottom - AXIS
    nearest = min((after.place - before.place for before, after in pairwise(periods)), default=1)
    slot = plot.width * nearest / (span + nearest)
    across = [plot.left + slot * (0.5 + (each.place - periods[0].place) / nearest) for each in periods]
    for key, values in reversed(series):
        radius, dashes = (key.size + 1.5) * min(max(slot / 14, 0.4), 1), "5 4" if key.sign == "dashes" else "none"
        points = [
            (each.is_marked, (x, plot.bottom - plot.height * value))
            for x, each, value in zip(across, periods, values, strict=True)
            if value is not None
        ]
        for is_marked, run in groupby(points, itemgetter(0)):
            line = [point for _, point in run]
            if not is_marked:
                canvas.path(line, fill="none", stroke=key.colour, stroke_width=key.size, stroke_dasharray=dashes)
            for point in line:
                canvas.dot(point, radius, colours.paper if is_marked else key.colour, stroke=key.colour)
    most = max(each.headcount for each in periods) or 1
    heights, width = [lower * each.headcount / most for each in periods], min(max(slot * 0.7, 0.6), 40)
    for x, height in zip(across, heights, strict=True):
        canvas.rect(Box(x - width / 2, floor - height, width, height), colours.faint)
    _spaced(canvas, room, across, lambda at: (f"{periods[at].headcount:,.0f}", floor - heights[at] - 11))
    _spaced(canvas, room, across, lambda at: (printable(periods[at].title), floor + AXIS / 2))


def draw_envelope(canvas: Canvas, box: Box, envelope: Envelope) -> None:
    """The real curve over two bands: of all the shuffles, and of the middle 90%. Sizes are on a log scale."""
    colours, sizes = canvas.colours, envelope.sizes
    keys = [
        Key("line", colours.strong, "real graph", 3),
        Key("ring", colours.ink, "this community"),
        Key("bar", colours.faint, "90% of shuffles"),
        Key("bar", colours.rule, "all shuffles"),
    ]
    room = canvas.panel(box, envelope.heading, keys)
    ticks = {at / 4: f"{at / 4:g}" for at in range(4)} | {1.0: "none"}
    plot = _grid(canvas, room._replace(height=room.height - AXIS), ticks)
    least, most = (log(extreme(*sizes, envelope.community[0])) for extreme in (min, max))

    def point(size: float, gini: float) -> Point:
        share = (log(size) - least + 0.2) / (most - least + 0.4)
        return plot.left + plot.width * share, plot.bottom - plot.height * gini

    def steps(curve: Iterable[float]) -> list[Point]:
        """Each Gini has some width, so that a curve of one size can be seen."""
        return [point(size * by, gini) for size, gini in zip(sizes, curve, strict=True) for by in (0.98, 1.02)]

    for tail, colour in ((0, colours.rule), (0.05, colours.faint)):
        low, high = np.quantile(envelope.shuffled, [tail, 1 - tail], axis=0, method="nearest").tolist()
        canvas.path([*steps(low), *steps(high)[::-1], steps(low)[0]], fill=colour, stroke=colour, stroke_width=3)
    canvas.path(steps(envelope.real), fill="none", stroke=colours.strong, stroke_width=3)
    canvas.member(point(*envelope.community), 5, is_ringed=True)
    _spaced(canvas, room, [point(size, 0)[0] for size in sizes], lambda at: (f"{sizes[at]:,}", room.bottom - AXIS / 3))


def _spaced(canvas: Canvas, room: Box, across: list[float], label_at: Callable[[int], tuple[str, float]]) -> None:
    """Write as many of the labels as fit side by side, at equal steps."""
    reached, widest = -inf, max(width_of(label_at(at)[0], SMALL) for at in range(len(across)))
    for at, x in enumerate(across):
        if x - widest / 2 >= reached + 8 and room.left - 16 <= x - widest / 2 <= room.right + 16 - widest:
            text, y = label_at(at)
            canvas.text((x, y), [text], SMALL, canvas.colours.muted, "middle")
            reached = x + widest / 2


def _grid(canvas: Canvas, room: Box, ticks: Mapping[float, str]) -> Box:
    """Draw a level line for each tick, which goes by its share of the height, and return the area of the plot."""
    indent = max(width_of(text, SMALL) for text in ticks.values()) + 10
    plot = Box(room.left + indent, room.top + 8, max(room.width - indent, 50), room.height - 8)
    for share, text in ticks.items():
        y = plot.bottom - plot.height * share
        canvas.line((plot.left, y), (plot.right, y), canvas.colours.rule)
        canvas.text((plot.left - 10, y), [text], SMALL, canvas.colours.muted, "end")
    return plot


def _round_step(highest: int | Fraction) -> Fraction:
    """The least of 1, 2 or 5 times a power of ten that reaches `highest` in six steps."""
    power = Fraction(1)
    while isinstance(highest, Fraction) and 0 < highest < power:
        power /= 10
    while power * 30 < highest:
        power *= 10
    return next(power * times for times in (1, 2, 5) if power * times * 6 >= highest)
