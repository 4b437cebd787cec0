"""The plotly figures of a search. Names pass through `chart_text`, and exact numbers go in as text."""

from collections.abc import Mapping, Sequence
from html import escape
from math import log10

import plotly.graph_objects as go

from ifcs.drawing.palette import ACCENT, GOOD, MUTED, WARM
from ifcs.model.community import Community
from ifcs.model.fairness import lorenz_curve
from ifcs.result import SearchResult
from ifcs.wording import counted, score_text

MOST_NAMED_BARS, ROW_HEIGHT = 24, 19
MOST_CURVE_POINTS = 400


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


def members_chart(names: Sequence[str], levels: Sequence[int], colour: str, height: int) -> go.Figure:
    """A row for each member, with its name in full; or, for many members, a curve of the levels in the order given."""
    if len(levels) > MOST_NAMED_BARS:
        ranks = sorted(
            {round((len(levels) - 1) * (at / MOST_CURVE_POINTS) ** 2) for at in range(MOST_CURVE_POINTS + 1)}
        )
        curve = go.Scatter(
            x=[rank + 1 for rank in ranks],
            y=[float(levels[rank]) for rank in ranks],
            hovertext=[f"{chart_text(names[rank])}: {levels[rank]:,}" for rank in ranks],
            hoverinfo="text",
            line={"color": colour, "shape": "hv"},
            fill="tozeroy",
        )
        figure = styled(go.Figure(curve), height, "Members, most active first", "Active level")
        return figure.update_yaxes(type="log", dtick=1) if max(levels) > 30 * min(levels) else figure
    places = list(range(len(names)))
    bars = go.Bar(
        x=[float(level) for level in levels],
        y=places,
        orientation="h",
        text=[f"{level:,}" for level in levels],
        hoverinfo="skip",
        marker_color=colour,
        textposition="auto",
        textangle=0,
        constraintext="none",
        cliponaxis=False,
    )
    figure = styled(go.Figure(bars), max(height, 40 + ROW_HEIGHT * len(names)), "Active level")
    figure.update_xaxes(showticklabels=False, showgrid=False)
    return figure.update_yaxes(tickvals=places, ticktext=[*map(chart_text, names)], range=[len(names) - 0.5, -0.5])


def levels_chart(names: Sequence[str], levels: Sequence[int], colour: str | Sequence[str], height: int) -> go.Figure:
    """A few upright bars, with short names."""
    bars = go.Bar(
        y=[float(level) for level in levels],
        text=[f"{level:,}" for level in levels],
        hovertext=[f"{chart_text(name)}: {level:,}" for name, level in zip(names, levels, strict=True)],
        hoverinfo="text",
        marker_color=colour,
        textposition="auto",
    )
    figure = styled(go.Figure(bars), height, y_title="Active level")
    figure.update_yaxes(showticklabels=False, showgrid=False)
    return figure.update_xaxes(tickvals=list(range(len(names))), ticktext=[*map(chart_text, names)])


def lorenz_chart(levels_by_name: Mapping[str, Sequence[int]], height: int) -> go.Figure:
    figure = go.Figure(go.Scatter(x=[0, 1], y=[0, 1], mode="lines", name="Equal", line={"color": MUTED, "dash": "dot"}))
    for (name, levels), colour, dash in zip(levels_by_name.items(), (ACCENT, WARM), ("solid", "dash"), strict=False):
        x, y = zip(*lorenz_curve(levels), strict=True)
        fill = "toself" if len(levels_by_name) == 1 else None
        figure.add_scatter(
            x=x, y=y, mode="lines", name=chart_text(name), fill=fill, line={"color": colour, "dash": dash}
        )
    styled(figure, height, "Lorenz curve: share of members", "Share of instances", legend=len(levels_by_name) > 1)
    return figure.update_xaxes(tickformat=".0%").update_yaxes(tickformat=".0%")


def size_chart(everything: SearchResult, groups: Sequence[Community], min_size: int, height: int) -> go.Figure:
    """Each point's `customdata` is the place in `everything.communities` of its first community.

    That of a group is its rank, negated.
    """
    places: dict[tuple[int, float], list[int]] = {}
    for place, community in enumerate(everything.communities):
        places.setdefault((community.size, float(community.gini)), []).append(place)
    frontier = [(community.size, float(community.gini)) for community in everything.frontier]

    def points(spots: Sequence[tuple[int, float]], name: str, symbol: str, colour: str) -> go.Scatter:
        tied = [places[spot] for spot in spots]
        return go.Scatter(
            x=[size for size, _ in spots],
            y=[score for _, score in spots],
            customdata=[each[0] for each in tied],
            hovertext=[
                f"{counted(len(each), 'community')} of {size:,}, "
                f"Gini {score_text(everything.communities[each[0]].gini)}"
                for (size, _), each in zip(spots, tied, strict=True)
            ],
            hoverinfo="text",
            mode="markers",
            unselected={"marker": {"opacity": 1}},
            name=name,
            marker={"symbol": symbol, "color": colour, "size": [10 + 4 * log10(len(each)) for each in tied]},
        )

    sizes, scores = [1, *(size for size, _ in frontier)], [frontier[0][1], *(score for _, score in frontier)]
    steps = go.Scatter(
        x=sizes, y=scores, mode="lines", line={"shape": "vh", "color": GOOD}, hoverinfo="skip", showlegend=False
    )
    others = points([spot for spot in places if spot not in frontier], "Other communities", "circle-open", ACCENT)
    figure = go.Figure([steps, others, points(frontier, "Fairest for some minimum size", "diamond", GOOD)])
    if groups:
        figure.add_scatter(
            x=[group.size for group in groups],
            y=[float(group.gini) for group in groups],
            customdata=[-rank for rank in range(1, len(groups) + 1)],
            hovertext=[f"A group of {group.size:,}, Gini {score_text(group.gini)}" for group in groups],
            hoverinfo="text",
            mode="markers",
            unselected={"marker": {"opacity": 1}},
            name="Fair groups found",
            marker={"symbol": "star", "color": WARM, "size": 14},
        )
    if min_size > 1:
        figure.add_vline(min_size, line={"color": MUTED, "dash": "dash"})
    styled(figure, height, "Members", "Gini", legend=True).update_layout(clickmode="event+select", dragmode=False)
    return (
        figure.update_xaxes(type="log", dtick=1)
        if sizes[-1] > 50
        else figure.update_xaxes(tickformat="d", rangemode="tozero")
    )


def score_bars(scores: Mapping[str, float], height: int) -> go.Figure:
    bars = go.Bar(
        y=list(scores),
        x=list(scores.values()),
        orientation="h",
        text=[f"{score:.3f}" for score in scores.values()],
        textposition="outside",
        marker_color=[ACCENT, WARM, GOOD],
        hoverinfo="skip",
    )
    return styled(go.Figure(bars), height).update_xaxes(range=[0, 1]).update_yaxes(autorange="reversed")
