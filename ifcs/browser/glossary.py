"""Every term, with its definition and a small picture. The pages, the player and the course all read it from here."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from ifcs.drawing.palette import ACCENT, COLOURS, DARK_INK, MUTED, WARM

PAPER_URL = "https://arxiv.org/abs/2404.12107"
PURPOSE = "It finds the community whose members are most equally active in a pattern that you choose, called a motif."
WELCOME = {"purpose": PURPOSE, "paper": PAPER_URL}  # the data of browser/page/welcome.js
WIDTH, HEIGHT, RADIUS = 220, 96, 11


@dataclass(frozen=True)
class Term:
    title: str
    definition: str
    picture: str  # SVG


def _svg(parts: Sequence[str]) -> str:
    return (
        f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}" aria-hidden="true" font-size="12"'
        f' text-anchor="middle" fill="currentColor">{"".join(parts)}</svg>'
    )


def _text(x: float, y: float, text: str, more: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {more}>{escape(text)}</text>'


def _drawing(vertices: str, edges: str, *, target: str = "", lit: str = "", out: str = "", dashed: str = "") -> str:
    """A vertex is `name:x,y`, with `:note` if any. p, q and r are papers. An edge is two names."""
    entries = [f"{each}:".split(":") for each in vertices.split()]
    found = {name: (float(at.split(",")[0]), float(at.split(",")[1]), note) for name, at, note, *_ in entries}
    parts = []
    for edge in (*edges.split(), *dashed.split()):
        (x, y), (far_x, far_y) = found[edge[0]][:2], found[edge[1]][:2]
        colour, width = (ACCENT, 3) if set(edge) <= set(lit) else (MUTED, 1.5)
        style = f'stroke="{colour}" stroke-width="{width}" stroke-dasharray="{4 if edge in dashed.split() else 0}"'
        parts.append(f'<path d="M{x} {y}L{far_x} {far_y}" {style}/>')
    for name, (x, y, note) in found.items():
        parts += _vertex(name, x, y, name in target, name in out)
        parts.append(_text(x + RADIUS + 8, y - RADIUS + 2, note, 'font-weight="700"'))
    return _svg(parts)


def _vertex(name: str, x: float, y: float, is_target: bool, is_out: bool) -> Iterator[str]:
    colour, rounding = (COLOURS[1][0], 0) if name in "pqr" else (COLOURS[0][0], RADIUS)
    shape = f'x="{x - RADIUS}" y="{y - RADIUS}" width="{2 * RADIUS}" height="{2 * RADIUS}" rx="{rounding}"'
    yield f'<rect {shape} fill="{colour}" stroke="currentColor" stroke-width="{3 if is_target else 0}"/>'
    yield _text(x, y + 4, name, f'fill="{DARK_INK}" font-weight="600"')
    if is_out:
        yield f'<path d="M{x - 13} {y - 13}l26 26m0 -26l-26 26" stroke="{WARM}" stroke-width="2.5"/>'


def _bars(*groups: tuple[str, Sequence[int]]) -> str:
    """A level of 0 stands for one that is not known."""
    parts, room, highest = [], WIDTH / len(groups), max(max(levels) for _, levels in groups)
    for at, (caption, levels) in enumerate(groups):
        for place, level in enumerate(levels):
            x, height = room * (at + 0.5) + 22 * (place - len(levels) / 2), 56 * level / highest
            parts.append(f'<rect x="{x + 2}" y="{74 - height}" width="18" height="{height}" fill="{ACCENT}"/>')
            parts.append(_text(x + 11, 70 - height, str(level or "?")))
        parts.append(_text(room * (at + 0.5), 90, caption))
    return _svg(parts)


_PAIR = "a:55,26 p:110,70 b:165,26"
_CHAIN = "a:110,24{} p:65,72 b:20,24 q:155,72 c:200,24"
_RING = "a:25,72 b:60,24 c:95,72 d:140,48 e:195,48"

TERMS = {
    "motif": Term(
        "Motif",
        "A small pattern of typed vertices and edges. It says what counts as taking part: here, two authors who"
        " wrote one paper.",
        _drawing(_PAIR, "ap bp", target="a"),
    ),
    "target": Term(
        "Target",
        "The motif's marked vertex, drawn with a wide border. Members of a community have its type, and their"
        " activity is counted where they stand in its place.",
        _drawing(_PAIR, "ap bp", target="a"),
    ),
    "instance": Term(
        "Instance",
        "One way to lay the motif on the graph, with a different vertex in each place. It is around the vertex"
        " that stands in the target's place.",
        _drawing(_CHAIN.format(""), "ap bp aq cq", target="a", lit="apb"),
    ),
    "active level": Term(
        "Active level",
        "The number of instances around a vertex. Here a shares a paper with b and one with c, so its level is 2.",
        _drawing(_CHAIN.format(":2"), "ap bp aq cq", target="a", lit="apbqc"),
    ),
    "gini": Term(
        "Gini",
        "How unequal a community's levels are: 0 if all are the same, and nearer to 1 the more one member does"
        " everything. The fairest community has the lowest.",
        _bars(("Gini 0", (2, 2, 2, 2)), ("Gini 0.375", (5, 1, 1, 1))),
    ),
    "community": Term(
        "Community",
        "All the vertices of the target's type that instances tie together, directly or through each other. Here"
        " there are two.",
        _drawing(_RING, "ab bc ca de"),
    ),
    "nlf": Term(
        "NLF: neighbourhood label frequency",
        "A cheap first test that only counts neighbours by type. If the motif asks for two papers, an author with"
        " one is out.",
        _drawing("a:60,24 p:25,72 q:95,72 b:175,24 r:175,72", "ap aq br", out="b"),
    ),
    "region": Term(
        "Candidate region",
        "The vertices near one target that might fill each place of the motif. A forward pass gathers them, and a"
        " backward pass drops those that lead nowhere.",
        _drawing(_CHAIN.format(""), "ap bp aq cq", target="a", lit="apb", out="qc"),
    ),
    "cm-graph": Term(
        "CM-graph: candidate M-graph",
        "A guess at the M-graph, made from the regions before any instance is listed. It has every real edge, and"
        " perhaps some false ones.",
        _drawing(_RING, "", dashed="ab bc ca de cd"),
    ),
    "m-graph": Term(
        "M-graph: motif graph",
        "It joins each member to the others of its type in the instances around it. Its connected parts are the"
        " communities.",
        _drawing(_RING, "ab bc ca de"),
    ),
    "lower bound": Term(
        "Lower bound",
        "A score that a community cannot get below, worked out from only some of its levels. If it is worse than"
        " the best score so far, the rest need no counting.",
        _bars(("Gini 0.16 or more", (12, 2, 0, 0, 0))),
    ),
    "baseline": Term(
        "Baseline",
        "The plain algorithm. It looks for an instance around every candidate, round after round, and then lists"
        " every instance.",
        _drawing(_CHAIN.format(""), "ap bp aq cq", target="abc", lit="apbqc"),
    ),
    "fva-m": Term(
        "FVA-M: with message passing",
        "FVA, but a deleted vertex tells only those whose regions held it to check again.",
        _drawing("a:30,48 b:85,48:! c:140,48 d:195,48", "", dashed="ab bc cd", out="a"),
    ),
    "fva-l": Term(
        "FVA-L: with the lower bound",
        "FVA-M, but it stops counting a community as soon as its lower bound shows that it cannot be the fairest.",
        _bars(("best: 0", (2, 2, 2)), ("pruned", (12, 2, 0, 0))),
    ),
    "fva": Term(
        "FVA: filter-verify algorithm",
        "It filters with NLF and the candidate regions first, and then verifies what is left as Baseline does.",
        _drawing(_CHAIN.format(""), "ap bp aq cq", target="a", lit="apb", out="qc"),
    ),
    "engine": Term(
        "The engine",
        "Our own method. It gives the same answer as the paper's four algorithms, but counts instances without"
        " listing them.",
        _drawing("a:110,24:5 p:65,72:3 q:155,72:4", "ap aq", target="a"),
    ),
    "r-degree": Term(
        "r-degree",
        "The number of members that one member is joined to in the M-graph.",
        _drawing("a:110,26:3 b:50,72:1 c:110,76:1 d:170,72:1", "ab ac ad", target="a"),
    ),
}

# A group for each term, or its plural. It means the same in Python and in JavaScript.
ANY_TERM = "|".join(rf"(?<![\w-])({re.sub('y$', '(?:y|ies)', name)}s?)(?![\w-])" for name in TERMS)


def with_terms(text: str) -> str:
    """Text as HTML, with the first use of each term marked for browser/core/terms.js."""
    parts, seen, done = [], set(), 0
    for found in re.finditer(ANY_TERM, text, re.IGNORECASE):
        if (name := list(TERMS)[(found.lastindex or 1) - 1]) not in seen:
            marked = f'<span class="term" tabindex="0" role="term" data-term="{name}">{escape(found[0])}</span>'
            parts += [escape(text[done : found.start()]), marked]
            seen.add(name)
            done = found.end()
    return "".join([*parts, escape(text[done:])])
