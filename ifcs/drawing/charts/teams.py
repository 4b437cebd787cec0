"""The plotly figure of the teams between the fairest and the most active."""

from collections.abc import Sequence

import plotly.graph_objects as go

from ifcs.drawing.charts import chart_text, styled
from ifcs.drawing.palette import ACCENT, MUTED, WARM


def trade_off_chart(points: Sequence[tuple[float, int, str]], shown: int | None, height: int) -> go.Figure:
    """Each point is a team's Gini, its activity and its tooltip, the fairest first."""
    ginis, activities, told = zip(*points, strict=True)
    marker = {
        "color": [WARM if at == shown else ACCENT for at in range(len(points))],
        "size": [15 if at == shown else 10 for at in range(len(points))],
        "opacity": 1,
    }
    look = {"line": {"color": MUTED, "width": 1}, "unselected": {"marker": {"opacity": 1}}, "cliponaxis": False}
    texts = {"hovertext": [*map(chart_text, told)], "hoverinfo": "text"}
    figure = go.Figure(go.Scatter(x=ginis, y=activities, mode="lines+markers", marker=marker, **texts, **look))
    styled(figure, height, "Gini (lower is fairer)", "Activity").update_layout(clickmode="event+select")
    return figure.update_xaxes(fixedrange=True, nticks=4).update_yaxes(fixedrange=True, nticks=4)
