"""Figures of invented teams, for the tests of their layout."""

import random
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

from ifcs.drawing.figure.composing import slide_svg
from ifcs.drawing.figure.content import Bar, Bars, Content, Ties

ODD_NAMES = [
    "Pablo Diego José Francisco de Paula Juan Nepomuceno Ruiz y Picasso",
    "李小龍",
    "محمد عبد الرحمن",
    "=1+1 <b>&amp;'\"",
    "Фёдор Михайлович Достоевский",
    "src/very/long/path/without/any/spaces/WWWWWWWWWWWWWWWWWWWWWWWWWWWW.py",
    "अमिताभ बच्चन",
    "Nguyễn Thị Minh Khai",
]


def drawn_team(size, density, first_names=()):
    """Give the names and the SVG of a connected team in which about `density` of the pairs have met."""
    chance = random.Random(size)
    names = [*first_names, *(f"Member Numbe{'r' * chance.randrange(1, 6)} {at}" for at in range(size))][:size]
    loads = sorted((chance.randrange(100, 1600) for _ in names), reverse=True)
    ties = {(chance.randrange(at), at): 1 for at in range(1, size)}
    ties |= {pair: chance.randrange(20, 60) for pair in combinations(range(size), 2) if chance.random() < density}
    rows = [Bar(name, load, f"{load:,}", at == 1) for at, (name, load) in enumerate(zip(names, loads, strict=True))]
    bars = Bars("Hours", rows, Fraction(sum(loads), size), "mean")
    panels = (Ties("Who is tied to whom", {pair: 20 * each for pair, each in ties.items()}, "shared file"), bars)
    return names, slide_svg(Content(f"A team of {size}", "Gini 0.1", panels, ["What was counted.", "Data: invented."]))


def texts_of(svg):
    return [each.text for each in ElementTree.fromstring(svg).findall(".//{*}text")]
