"""Where the members of a network stand, and where their names do, so that nothing collides.

A loose group is laid out by its ties, and each name takes the freest side of its member. A close-knit one stands in a
ring, with the names outside. If the names fit neither way, the members are numbered like the bars.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifcs.drawing.figure.canvas import Anchor, Box, Point
from ifcs.drawing.figure.content import Bar
from ifcs.drawing.figure.lettering import LINE, widest_line, wrapped
from ifcs.drawing.layout import Points, layout

Strengths = Mapping[tuple[int, int], int]

MOST_TIES_EACH = 2.2  # on average. With more, a layout by ties is a knot
MOST_BY_TIES = 30  # members. Among more, the names would lie across the ties
NUMBERED_RADIUS = 12
OWN_SPACE = 17  # a name that comes nearer than this to another member might be taken for theirs
LEAST_RING = 0.42  # of the panel's width. Long names must not squeeze the ties into less
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
_ANCHORS: dict[int, Anchor] = {1: "start", 0: "middle", -1: "end"}


class Label(NamedTuple):
    lines: list[str]
    box: Box
    anchor: Anchor


@dataclass(frozen=True)
class Placing:
    """Without `labels`, the members are to be numbered."""

    points: list[Point]
    radius: float
    labels: Sequence[Label] = ()
    size: float = 0  # of the font
    centre: Point | None = None  # of a ring


def placed(people: Sequence[Bar], strengths: Strengths, room: Box) -> Placing:
    count = len(people)
    is_loose = count > 4 and len(strengths) <= min(MOST_TIES_EACH * count, count * (count - 1) / 4)
    shape = np.array([each for _, each in sorted(layout(range(count), strengths).items())]) if is_loose else None
    sizes = [size for size, most in ((18, 8), (17, 12), (16, 16), (15, 24), (14, count), (13, count)) if count <= most]
    if shape is not None and count <= MOST_BY_TIES:
        for size in sizes:
            if found := _by_ties(people, strengths, shape, room, size):
                return found
    order = _ring_order(count, strengths)
    for most_lines in (1, 2, 3, 4):
        for size in sizes:
            if found := _named_ring(people, order, room, size, most_lines):
                return found
    inner = _inset(room, NUMBERED_RADIUS + 5, NUMBERED_RADIUS + 5)
    if shape is None:
        inner = _rounder(inner)
        return Placing(_pairs(_ring(order, inner, 0)), NUMBERED_RADIUS, centre=_centre(inner))
    return Placing(_pairs(_spread(shape, inner, np.full((count, 2), 3.4 * NUMBERED_RADIUS))), NUMBERED_RADIUS)


def _named_ring(people: Sequence[Bar], order: Sequence[int], room: Box, size: float, most_lines: int) -> Placing | None:
    radius = _radius(len(people))
    widest = room.width * (1 - LEAST_RING) / 2 - radius - 9
    names = [wrapped(each.name, size, widest, each.is_ringed) for each in people]
    if max(map(len, names)) > most_lines:
        return None
    extents = _extents(people, names, size)
    # A name of several lines grows away from the ring, so those at its top and bottom need more room.
    count, top = len(order), order[0] if len(order) % 2 else None
    beyond = (extents[:, 1] - size * LINE) / 2
    above = 2 * beyond[[order[0], order[-1]]].max() if top is None else extents[top, 1]
    below = 2 * beyond[[order[count // 2], order[(count + 1) // 2 % count if count % 2 else count // 2 - 1]]].max()
    between = room._replace(top=room.top + above, height=room.height - above - below)
    inner = _rounder(_inset(between, extents[:, 0].max() + radius + 9, max(size * LINE / 2, radius + 5)))
    if inner.height < room.height / 2:
        return None
    if count < 5:  # so few would be lost in the whole panel
        inner = _inset(inner, inner.width * 0.08, inner.height * 0.14)
    # Round a circle, the names near its top and bottom crowd. At equal steps of height, they do not.
    for evenness in (0, 0.25, 0.5, 0.75, 1):
        points = _ring(order, inner, evenness)
        sides = [(0, -1) if at == top else (1 if x > _centre(inner)[0] else -1, 0) for at, (x, _) in enumerate(points)]
        outward = (points - _centre(inner)) * (0, 2 / inner.height) * beyond[:, None]
        places = points + outward * np.array([[at != top] for at in range(count)])
        labels = [_label(names[at], extents[at], places[at], radius, side) for at, side in enumerate(sides)]
        if _is_clear(labels, points, radius, room):
            return Placing(_pairs(points), radius, labels, size, _centre(inner))
    return None


def _rounder(box: Box) -> Box:
    return _inset(box, max(box.width - 1.15 * box.height, 0) / 2, max(box.height - 1.7 * box.width, 0) / 2)


def _ring(order: Sequence[int], box: Box, evenness: float) -> Points:
    """Places on an ellipse, clockwise from its top. With an `evenness` of 1 each side has equal steps of height."""
    count, points = len(order), np.zeros((len(order), 2))
    # Of an odd number, the first stands at the very top.
    turns = (np.arange(count) + (count + 1) % 2 / 2) / count
    shares = 1 - np.abs(1 - 2 * turns)
    heights = (1 - evenness) * -np.cos(np.pi * shares) + evenness * (2 * shares - 1)
    across = np.where(turns < 0.5, 1, -1) * np.sqrt(1 - heights**2)
    heights = 2 * (heights - heights.min()) / np.ptp(heights) - 1 if count > 2 else 0 * heights
    points[list(order)] = np.column_stack([across, heights])
    return np.asarray(points * (box.width / 2, box.height / 2) + _centre(box))


def _ring_order(count: int, strengths: Strengths) -> list[int]:
    """Swap members for as long as that shortens the ties, so that those who work together most are neighbours."""
    weights, strongest = np.zeros((count, count), dtype=np.int64), max(strengths.values(), default=1)
    for (one, other), strength in strengths.items():
        weights[one, other] = weights[other, one] = 1 + 100 * strength // strongest
    steps = np.abs(np.arange(count)[:, None] - np.arange(count))
    steps, order = np.minimum(steps, count - steps), list(range(count))
    best, before = (weights * steps).sum(), np.inf
    while best < before:
        before = best
        for taken, put in combinations(range(count), 2):
            swapped, moved = order.copy(), order.copy()
            swapped[taken], swapped[put] = order[put], order[taken]
            moved.insert(put, moved.pop(taken))
            for tried in (swapped, moved):
                if (length := (weights[np.ix_(tried, tried)] * steps).sum()) < best:
                    best, order = length, tried
    first = order.index(0)
    return order[first:] + order[:first]


def _by_ties(people: Sequence[Bar], strengths: Strengths, shape: Points, room: Box, size: float) -> Placing | None:
    radius = _radius(len(people))
    names = [wrapped(each.name, size, size * 10, each.is_ringed) for each in people]
    extents = _extents(people, names, size)
    inner = _inset(room, extents[:, 0].mean() * 0.6, extents[:, 1].mean() + radius + 4)
    if min(inner.width, inner.height) < 100:
        return None
    found = []
    for across, down in product((0.55, 0.8, 1.05), (1, 1.5)):
        points = _spread(shape, inner, (extents + np.array([2 * radius, 2 * radius + 8])) * (across, down))
        # Ties are sampled, since a name only has to avoid them as well as it can.
        along = np.linspace(0, 1, 30)[:, None]
        samples = np.array([points[one] * along + points[other] * (1 - along) for one, other in strengths])
        members = zip(names, extents, points, strict=True)
        choices = [[_label(*member, radius, side) for side in _SIDES] for member in members]
        labels, cost = _freest(choices, points, samples.reshape(-1, 2), radius, room)
        if _is_clear(labels, points, radius, room, OWN_SPACE):
            found.append((cost, Placing(_pairs(points), radius, labels, size)))
    return min(found, key=lambda each: each[0])[1] if found else None


def _spread(shape: Points, box: Box, extents: Points) -> Points:
    """Stretch a layout over `box`, and push members apart until each has about its extent to itself."""
    low, high = np.array([box.left, box.top]), np.array([box.right, box.bottom])
    spans = np.maximum(np.ptp(shape, axis=0), np.ptp(shape) / 4)
    points = (shape - (shape.min(axis=0) + shape.max(axis=0)) / 2) / spans * (high - low) + _centre(box)
    wanted = (extents[:, None] + extents) / 2
    for _ in range(150):
        apart = (points[:, None] - points) / wanted
        lengths = np.maximum(np.linalg.norm(apart, axis=2, keepdims=True), 1e-6)
        pushes = apart / lengths * np.maximum(1.15 - lengths, 0) * wanted
        points = np.clip(points + 0.25 * pushes.sum(axis=1), low, high)
    return np.asarray(points.round())


def _freest(
    choices: list[list[Label]], points: Points, samples: Points, radius: float, room: Box
) -> tuple[list[Label], float]:
    """Give each member, in turn and several times over, the side on which its name is least in the way.

    Also return how much all are in the way of members and ties.
    """
    boxes = np.array([[label.box for label in each] for each in choices])
    fixed = np.zeros(boxes.shape[:2])
    for at, own in enumerate(boxes):
        others = np.delete(points, at, axis=0)
        fixed[at] = (
            1000 * _overlaps(own, _squares(others, radius + OWN_SPACE)).sum(axis=1)
            + 1000 * np.array([not _is_inside(each.box, room) for each in choices[at]])
            + 30 * _overlaps(own, _squares(others, radius + 1.6 * OWN_SPACE)).sum(axis=1)
            + 4 * _overlaps(own, _squares(samples, 2)).sum(axis=1)
            + np.arange(len(own)) / 2
        )
    chosen = fixed.argmin(axis=1)
    for _ in range(6):
        for at, own in enumerate(boxes):
            taken = np.delete(boxes[np.arange(len(boxes)), chosen], at, axis=0) + np.array([-4, -1, 8, 2])
            chosen[at] = (fixed[at] + 900 * _overlaps(own, taken).sum(axis=1)).argmin()
    labels = [each[side] for each, side in zip(choices, chosen.tolist(), strict=True)]
    return labels, float(fixed[np.arange(len(boxes)), chosen].sum())


def _label(lines: list[str], extent: Points, point: Points, radius: float, side: tuple[int, int]) -> Label:
    gap = (radius + (7 if side[0] else 5)) * (0.72 if all(side) else 1)
    left, top = (point + np.array(side) * (gap + extent / 2) - extent / 2).tolist()
    return Label(lines, Box(left, top, *extent.tolist()), _ANCHORS[side[0]])


def _is_clear(labels: Sequence[Label], points: Points, radius: float, room: Box, space: float = 1) -> bool:
    boxes, dots = np.array([each.box for each in labels]), _squares(points, radius + 1)
    collides = _overlaps(boxes, boxes) | _overlaps(boxes, _squares(points, radius + space)) | _overlaps(dots, dots)
    np.fill_diagonal(collides, False)
    return not collides.any() and all(_is_inside(each.box, room) for each in labels)


def _overlaps(these: Points, those: Points) -> NDArray[np.bool_]:
    """For each box of `these` and each of `those`, whether they overlap. A box is a row, ordered as `Box` is."""
    starts, ends = these[:, None, :2], these[:, None, :2] + these[:, None, 2:]
    return np.asarray(((starts < those[:, :2] + those[:, 2:]) & (those[:, :2] < ends)).all(axis=2))


def _squares(points: Points, radius: float) -> Points:
    return np.column_stack([points - radius, np.full(points.shape, 2 * radius)])


def _extents(people: Sequence[Bar], names: Sequence[Sequence[str]], size: float) -> Points:
    widths = [widest_line(lines, size, each.is_ringed) for each, lines in zip(people, names, strict=True)]
    return np.column_stack([widths, [len(lines) * size * LINE for lines in names]])


def _pairs(points: Points) -> list[Point]:
    return [(x, y) for x, y in points.tolist()]


def _radius(count: int) -> float:
    return 11 if count <= 12 else 8 if count <= 24 else 6


def _is_inside(box: Box, room: Box) -> bool:
    return min(box.left - room.left, box.top - room.top, room.right - box.right, room.bottom - box.bottom) >= -1


def _inset(box: Box, across: float, down: float) -> Box:
    return Box(box.left + across, box.top + down, box.width - 2 * across, box.height - 2 * down)


def _centre(box: Box) -> Point:
    return box.left + box.width / 2, box.top + box.height / 2
