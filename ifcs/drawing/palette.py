"""One colour and one shape for each type. The colours are Okabe and Ito's colour-blind-safe set."""

from collections.abc import Iterable
from typing import TypedDict

DARK_INK, LIGHT_INK = "#10141c", "#ffffff"
COLOURS = (
    ("#56B4E9", DARK_INK),
    ("#E69F00", DARK_INK),
    ("#CC79A7", DARK_INK),
    ("#F0E442", DARK_INK),
    ("#009E73", DARK_INK),
    ("#0072B2", LIGHT_INK),
    ("#D55E00", DARK_INK),
    ("#999999", DARK_INK),
)
# Names that vis-network knows too. Seven shapes against eight colours give 56 different pairs.
SHAPES = ("dot", "square", "diamond", "hexagon", "triangle", "triangleDown", "star")

# For charts, on light and dark backgrounds alike.
ACCENT, GOOD, MUTED, WARM = "#7668e6", "#009E73", "#8a91a0", "#D55E00"


class TypeStyle(TypedDict):
    name: str
    colour: str
    ink: str
    shape: str


def type_styles(types: Iterable[str]) -> dict[str, TypeStyle]:
    return {
        name: TypeStyle(name=name, colour=colour, ink=ink, shape=SHAPES[at % len(SHAPES)])
        for at, name in enumerate(types)
        for colour, ink in [COLOURS[at % len(COLOURS)]]
    }
