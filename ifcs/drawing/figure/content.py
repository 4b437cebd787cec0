"""What a figure shows, as plain values."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

MOST_NAMED = 40  # a figure of more people is a summary
NAMED_IN_SUMMARY = 15


class Bar(NamedTuple):
    """One row of a bar chart. `text` is its amount as it is printed."""

    name: str
    amount: int | Fraction | float
    text: str
    is_ringed: bool = False  # the question asked for this one by name
    is_faint: bool = False


class Bars(NamedTuple):
    """A bar chart. `mean` is drawn as a line, and the legend explains it and the two shades."""

    heading: str
    rows: Sequence[Bar]
    mean: int | Fraction | None = None
    mean_means: str = ""
    strong_means: str = ""
    faint_means: str = ""
    full: float | None = None  # the amount that fills a row. Default: the largest


class Ties(NamedTuple):
    """Who is tied to whom. `strengths` goes by the places of the two among the figure's bars."""

    heading: str
    strengths: Mapping[tuple[int, int], int]
    unit: str


class Profile(NamedTuple):
    """The amounts of too many people to name, the largest first. The first `strong` of them are drawn darker."""

    heading: str
    amounts: Sequence[int | Fraction]
    strong: int


class Period(NamedTuple):
    title: str
    place: float  # on the axis of time
    gini: float
    second_gini: float | None
    top_share: float
    headcount: float
    is_marked: bool


class Timeline(NamedTuple):
    heading: str
    periods: Sequence[Period]
    second_gini_means: str


class Envelope(NamedTuple):
    """The real graph's curve among those of shuffled graphs. A curve has a Gini for each of `sizes`, or 1 for none."""

    heading: str
    sizes: Sequence[int]
    real: Sequence[float]
    shuffled: Sequence[Sequence[float]]
    community: tuple[int, float]  # its size and Gini


class Cell(NamedTuple):
    amount: float
    text: str
    is_marked: bool


class HeatMap(NamedTuple):
    """People by periods. A cell is None where that person has no match."""

    heading: str
    people: Sequence[str]
    periods: Sequence[str]
    cells: Sequence[Sequence[Cell | None]]
    shades_mean: str
    marked_means: str


class TeamLists(NamedTuple):
    """Teams side by side, each a heading and its names."""

    heading: str
    lists: Sequence[tuple[str, Sequence[str]]]


Panels = tuple[Ties | Profile | Envelope, Bars] | tuple[Bars | Timeline | Envelope | HeatMap | TeamLists]


class Content(NamedTuple):
    """A figure: the finding and its `figures` on top, then its panels side by side, and small print."""

    title: str
    figures: str
    panels: Panels
    small_print: Sequence[str]
    second_row: tuple[str, Panels] | None = None  # under its own words
