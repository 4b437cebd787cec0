"""How a graph, a motif and an answer show in a notebook: as plain HTML and SVG, which every viewer keeps."""

from collections.abc import Iterable, Sequence
from functools import singledispatch
from html import escape
from math import dist

from ifcs.analysis.community.bonds import active_names
from ifcs.dividing import Division
from ifcs.drawing.dataset import size_of
from ifcs.drawing.layout import sketch_of
from ifcs.drawing.palette import DARK_INK, MUTED, type_styles
from ifcs.model.graph import Graph
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.reports.answers.members import MembersExport
from ifcs.reports.files import figure_svg
from ifcs.reports.saving import export_of
from ifcs.result import SearchResult
from ifcs.teams import Groups
from ifcs.teams.group import Group
from ifcs.wording import score_text
from ifcs.workloads.result import Workload

MOST_ROWS = 10
NO_MATHS = 'class="tex2jax_ignore mathjax_ignore"'  # or a name with two dollar signs would be set as a formula
RADIUS, MARGIN, SCALE = 16, 48, 0.8

Point = tuple[float, float]


@singledispatch
def as_html(shown: object) -> str | None:
    raise TypeError(f"A {type(shown).__name__} has no picture.")


@as_html.register
def _graph_html(graph: Graph) -> str:
    kinds = sorted(graph.schema.items(), key=lambda entry: -entry[1])
    edges = [(tail, relation or "", head, f"{count:,}") for (tail, head, relation), count in kinds]
    types = [(name, f"{count:,}") for name, count in graph.types.items()]
    tables = _table(("Type", "Vertices"), types) + _table(("From", "Relation", "To", "Edges"), edges)
    beside = f'<div style="display:flex;gap:2em;align-items:start">{tables}</div>'
    return _text([size_of(graph)]) + beside + _text(graph.notes)


@as_html.register
def _answer_html(answer: SearchResult | Groups | Group | Workload | Division) -> str | None:
    """A search's is text, since its figure would wait for the compiler."""
    if isinstance(answer, Group) and answer.found_in is None:
        return None
    export, is_search = export_of(answer, amounts=True), isinstance(answer, SearchResult)
    summary, table = export.summary(is_quick=is_search), ""
    ranked = answer.communities if isinstance(answer, SearchResult) else answer if isinstance(answer, Groups) else ()
    if isinstance(export, MembersExport) and len(ranked) > (0 if is_search else 1):
        rows = [
            (str(rank), f"{each.size:,}", score_text(export.gini(each)), active_names(export.graph, each, 70))
            for rank, each in enumerate(ranked[:MOST_ROWS], start=1)
        ]
        table = _table(("Rank", "Size", "Gini", "Most active members"), rows, len(ranked))
    if is_search or not export.can_be_drawn:
        return _text(summary.opening) + table + _text(summary.closing)
    fitting = figure_svg(export).replace("<svg ", '<svg style="max-width:100%;width:60em;height:auto" ', 1)
    return f"<div {NO_MATHS}>{fitting}</div>{table}{_text(summary.closing)}"


@as_html.register
def _motif_html(motif: Motif) -> str:
    places = sketch_of(motif.pattern, motif.target).positions
    left, top = (min(place[axis] for place in places.values()) for axis in (0, 1))
    points = {name: ((x - left) * SCALE + MARGIN, (y - top) * SCALE + MARGIN) for name, (x, y) in places.items()}
    width, height = (max(point[axis] for point in points.values()) + MARGIN for axis in (0, 1))
    styles = type_styles(dict.fromkeys(motif.types.values()))
    parts = [_edge(edge, points, edge in motif.forbidden) for edge in (*motif.edges, *motif.forbidden)]
    for name, (x, y) in points.items():
        style, is_target = styles[motif.types[name]], name == motif.target
        border = f'stroke="{DARK_INK}" stroke-width="3"' if is_target else ""
        caption = f"{style['name']} · target" if is_target else style["name"]
        parts += [
            f'<circle cx="{x}" cy="{y}" r="{RADIUS}" fill="{style["colour"]}" {border}/>',
            _label((x, y + 4), name, style["ink"]),
            _label((x, y + RADIUS + 15 if 2 * y >= height else y - RADIUS - 7), caption, MUTED),
        ]
    opening = f'<svg width="{width:.0f}" height="{height:.0f}" font-size="13" text-anchor="middle">'
    return f"<div {NO_MATHS}>{opening}{''.join(parts)}</svg><pre>{escape(str(motif))}</pre></div>"


def _edge(edge: MotifEdge, points: dict[str, Point], is_forbidden: bool) -> str:
    (x, y), (far_x, far_y) = points[edge.source], points[edge.target]
    length = dist((x, y), (far_x, far_y)) or 1
    along, down = (far_x - x) / length, (far_y - y) / length
    tip_x, tip_y = far_x - along * (RADIUS + 3), far_y - down * (RADIUS + 3)
    barbs = [(tip_x - 9 * along + side * down, tip_y - 9 * down - side * along) for side in (5, -5) if edge.directed]
    head = "".join(f"M{barb_x} {barb_y}L{tip_x} {tip_y}" for barb_x, barb_y in barbs)
    stroke = f'stroke="{MUTED}" stroke-width="2" stroke-dasharray="{4 if is_forbidden else 0}"'
    path, words = f'<path d="M{x} {y}L{tip_x} {tip_y}{head}" {stroke}/>', "|".join(edge.relations)
    return path + _label(((x + far_x) / 2, (y + far_y) / 2 - 6), f"no {words}" if is_forbidden else words, MUTED)


def _label(point: Point, text: str, colour: str) -> str:
    return f'<text x="{point[0]}" y="{point[1]}" fill="{colour}">{escape(text)}</text>'


def _text(sentences: Iterable[str]) -> str:
    return "".join(f"<p {NO_MATHS}>{escape(each)}</p>" for each in sentences)


def _table(titles: Sequence[str], rows: Sequence[Sequence[str]], total: int = 0) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells) + "</tr>"

    more = max(total, len(rows)) - MOST_ROWS
    rest = f'<tr><td colspan="{len(titles)}" style="text-align:left">and {more:,} more</td></tr>' if more > 0 else ""
    body = "".join(line("td", row) for row in rows[:MOST_ROWS])
    heading = f"<thead>{line('th', titles)}</thead>"
    return f'<table {NO_MATHS} style="margin:0">{heading}<tbody>{body}{rest}</tbody></table>'
