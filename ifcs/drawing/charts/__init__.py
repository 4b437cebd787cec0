"""The plotly figures of a search. Names pass through `chart_text`, and exact numbers go in as text."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from math import log10
from typing import Any

import plotly.graph_objects as go

from ifcs.drawing.palette import ACCENT, GOOD, MUTED, WARM
from ifcs.model.community import Community
from ifcs.model.fairness import lorenz_curve
from ifcs.result import SearchResult
from ifcs.wording import counted, score_text

MOST_NAMED_BARS, ROW_HEIGHT = 24, 19
MOST_CURVE_POINTS = 400
NEVER_DIMMED = {"unselected": {"marker": {"opacity": 1}}}  # plotly would dim all but what was clicked


def styled(figure: go.Figure, height: int, x_title: str = "", y_title: str = "", legend: bool = False) -> go.Figure:
    figure.update_layout(
        height=height,
        margin={"l": 4, "r": 8, "t": 30 if legend else 8, "b": 4},
        showlegend=legend,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        font={"size": 13},
    )
    figure.update_xaxes(title={"text": x_title, "standoff": 4}, automargin=True)
    return figure.update_yaxes(title={"text": y_title, "standoff": 10}, automargin=True)


def chart_text(text: str) -> str:
    """Plotly reads a little HTML in labels and tooltips, and fills in `%{...}`."""
    return escape(text, quote=False).replace("%{", "%&#123;")


def tooltips(texts: Iterable[str]) -> dict[str, Any]:
    return {"hovertext": [*map(chart_text, texts)], "hoverinfo": "text"}


def scatter(points: Sequence[tuple[float, float, str]], **look: Any) -> go.Scatter:
    """Each point is its x, its y and its tooltip."""
    x, y, told = ([point[at] for point in points] for at in range(3))
    return go.Scatter(x=x, y=y, **tooltips(map(str, told)), **look)


def row_chart(
    names: Sequence[str], values: Sequence[float], texts: Sequence[str], height: int, x_title: str, **look: Any
) -> go.Figure:
    """A level bar for each name, with its figure written out."""
    places, told = list(range(len(names))), tooltips(map(": ".join, zip(names, texts, strict=True)))
    bars = go.Bar(x=[*map(float, values)], y=places, text=texts, orientation="h", constraintext="none", **told, **look)
    figure = styled(go.Figure(bars), max(height, 44 + ROW_HEIGHT * len(names)), x_title)
    figure.update_xaxes(showticklabels=False, showgrid=False)
    return figure.update_yaxes(tickvals=places, ticktext=[*map(chart_text, names)], range=[len(names) - 0.5, -0.5])


def members_chart(names: Sequence[str], levels: Sequence[int], colour: str | Sequence[str], height: int) -> go.Figure:
    """A row for each member, with its name in full; or, for many members, a curve of the levels in the order given."""
    if len(levels) > MOST_NAMED_BARS:
        ranks = {round((len(levels) - 1) * (at / MOST_CURVE_POINTS) ** 2) for at in range(MOST_CURVE_POINTS + 1)}
        points = [(rank + 1, float(levels[rank]), f"{names[rank]}: {levels[rank]:,}") for rank in sorted(ranks)]
        curve = scatter(points, line={"color": colour, "shape": "hv"}, fill="tozeroy")
        figure = styled(go.Figure(curve), height, "Members, most active first", "Active level")
        return figure.update_yaxes(type="log", dtick=1) if max(levels) > 30 * min(levels) else figure
    look = {"marker_color": colour, "textposition": "auto", "textangle": 0, "cliponaxis": False}
    return row_chart(names, levels, [f"{level:,}" for level in levels], height, "Active level", **look)


def lorenz_chart(levels_by_name: Mapping[str, Sequence[int]], height: int) -> go.Figure:
    figure = go.Figure(go.Scatter(x=[0, 1], y=[0, 1], mode="lines", name="Equal", line={"color": MUTED, "dash": "dot"}))
    for (name, levels), colour, dash in zip(levels_by_name.items(), (ACCENT, WARM), ("solid", "dash"), strict=False):
        x, y = zip(*lorenz_curve(levels), strict=True)
        fill, line = "toself" if len(levels_by_name) == 1 else None, {"color": colour, "dash": dash}
        figure.add_scatter(x=x, y=y, mode="lines", name=chart_text(name), fill=fill, line=line)
    styled(figure, height, "Lorenz curve: share of members", "Share of instances", legend=len(levels_by_name) > 1)
    return figure.update_xaxes(tickformat=".0%").update_yaxes(tickformat=".0%")


def size_chart(everything: SearchResult, groups: Sequence[Community], min_size: int, height: int) -> go.Figure:
    """Each point's `customdata` is the place in `everything.communities` of its first community.

    That of a group is its rank, negated.
    """
    communities, places = everything.communities, dict[tuple[int, float], list[int]]()
    for place, community in enumerate(communities):
        places.setdefault((community.size, float(community.gini)), []).append(place)
    frontier = [(community.size, float(community.gini)) for community in everything.frontier]

    def points(spots: Sequence[tuple[int, float]], name: str, symbol: str, colour: str) -> go.Scatter:
        firsts, counts = [places[spot][0] for spot in spots], [len(places[spot]) for spot in spots]
        told = [
            (size, score, f"{counted(count, 'community')} of {size:,}, Gini {score_text(communities[first].gini)}")
            for (size, score), first, count in zip(spots, firsts, counts, strict=True)
        ]
        marker = {"symbol": symbol, "color": colour, "size": [10 + 4 * log10(count) for count in counts]}
        return scatter(told, customdata=firsts, name=name, marker=marker, mode="markers", **NEVER_DIMMED)

    sizes, scores = zip((1, frontier[0][1]), *frontier, strict=True)
    line = {"shape": "vh", "color": GOOD}
    steps = go.Scatter(x=sizes, y=scores, mode="lines", line=line, hoverinfo="skip", showlegend=False)
    others = points([spot for spot in places if spot not in frontier], "Other communities", "circle-open", ACCENT)
    figure = go.Figure([steps, others, points(frontier, "Fairest for some minimum size", "diamond", GOOD)])
    if groups:
        told = [(one.size, float(one.gini), f"A group of {one.size:,}, Gini {score_text(one.gini)}") for one in groups]
        ranks, star = [-rank for rank in range(1, len(groups) + 1)], {"symbol": "star", "color": WARM, "size": 14}
        stars = scatter(told, customdata=ranks, name="Fair groups found", marker=star, mode="markers", **NEVER_DIMMED)
        figure.add_trace(stars)
    if min_size > 1:
        figure.add_vline(min_size, line={"color": MUTED, "dash": "dash"})
    styled(figure, height, "Members", "Gini", legend=True).update_layout(clickmode="event+select", dragmode=False)
    axis = {"type": "log", "dtick": 1} if sizes[-1] > 50 else {"tickformat": "d", "rangemode": "tozero"}
    return figure.update_xaxes(axis)


def score_bars(scores: Mapping[str, float], height: int) -> go.Figure:
    look = {"orientation": "h", "textposition": "outside", "marker_color": [ACCENT, WARM, GOOD], "hoverinfo": "skip"}
    bars = go.Bar(y=list(scores), x=list(scores.values()), text=[f"{each:.3f}" for each in scores.values()], **look)
    return styled(go.Figure(bars), height).update_xaxes(range=[0, 1]).update_yaxes(autorange="reversed")
