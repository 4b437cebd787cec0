"""The panel of ties: who has met whom, with each line as wide as the tie is strong."""

from collections.abc import Sequence
from math import dist, inf

from ifcs.drawing.figure.canvas import Box, Canvas, Key, Point
from ifcs.drawing.figure.content import Bar, Ties
from ifcs.drawing.figure.placing import placed
from ifcs.wording import counted

THINNEST = 1.2
# The more ties there are, the finer their lines must be. Each row has the most ties, the widest line and its opacity.
LOOKS = ((45, 9, 0.55), (120, 7, 0.5), (300, 5.5, 0.42), (inf, 3, 0.25))
MOST_STRAIGHT = 12  # in a larger ring, a straight line would graze the members between its ends


def draw_network(canvas: Canvas, box: Box, ties: Ties, people: Sequence[Bar]) -> bool:
    """Draw the panel, and return whether the members go by the numbers of their bars."""
    colours, strengths = canvas.colours, sorted(set(ties.strengths.values()))
    widest, opacity = next(look for most, *look in LOOKS if len(ties.strengths) <= most)

    def width_for(strength: int) -> float:
        if len(strengths) == 1:
            return max(widest / 3, THINNEST)
        return max(widest * (strength / max(strengths[-1], 4)), THINNEST * widest / 9)

    shown = dict.fromkeys([*strengths[:1], *strengths[len(strengths) // 2 :][:1], *strengths[-1:]])
    words = {each: counted(each, ties.unit) if each == strengths[-1] else f"{each:,}" for each in shown}
    keys = [Key("line", colours.tie, words[each], width_for(each), max(opacity, 0.45)) for each in shown]
    keys = [Key("none", "", "Strength of a tie:"), *keys] if keys else []
    if any(each.is_ringed for each in people):
        keys.append(Key("ring", "", "asked for"))
    placing = placed(people, ties.strengths, canvas.panel(box, ties.heading, keys))
    for (one, other), strength in sorted(ties.strengths.items(), key=lambda tie: (tie[1], tie[0])):
        tip = f"{people[one].name} and {people[other].name}: {counted(strength, ties.unit)}"
        start, end = placing.points[one], placing.points[other]
        centre = placing.centre if len(people) > MOST_STRAIGHT else None
        canvas.curve(start, _pull(start, end, centre), end, colours.tie, width_for(strength), tip, opacity)
    for label in placing.labels:
        canvas.rect(label.box, colours.paper, rx=4, fill_opacity=0.8)
    for at, (point, person) in enumerate(zip(placing.points, people, strict=True)):
        canvas.member(point, placing.radius, person.is_ringed, None if placing.labels else at + 1)
    for (lines, place, anchor), person in zip(placing.labels, people, strict=False):
        x = {"start": place.left, "middle": place.left + place.width / 2, "end": place.right}[anchor]
        canvas.text((x, place.top + place.height / 2), lines, placing.size, "", anchor, person.is_ringed)
    return not placing.labels


def _pull(start: Point, end: Point, centre: Point | None) -> Point:
    """The point towards which a tie bends: into the ring, and further the longer the tie is."""
    x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    if centre is None:
        return x, y
    share = min(0.55 * dist(start, end) / (dist((x, y), centre) + 1), 0.6)
    return x + share * (centre[0] - x), y + share * (centre[1] - y)
