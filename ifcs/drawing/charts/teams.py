"""The plotly figure of the teams between the fairest and the most active."""

from collections.abc import Sequence

import plotly.graph_objects as go

from ifcs.drawing.charts import NEVER_DIMMED, scatter, styled
from ifcs.drawing.palette import ACCENT, MUTED, WARM


def trade_off_chart(points: Sequence[tuple[float, int, str]], shown: int | None, height: int) -> go.Figure:
    """Each point is a team's Gini, its activity and its tooltip, the fairest first."""
    marker = {
        "color": [WARM if at == shown else ACCENT for at in range(len(points))],
        "size": [15 if at == shown else 10 for at in range(len(points))],
        "opacity": 1,
    }
    look = {"line": {"color": MUTED, "width": 1}, "cliponaxis": False, **NEVER_DIMMED}
    figure = go.Figure(scatter(points, mode="lines+markers", marker=marker, **look))
    styled(figure, height, "Gini (lower is fairer)", "Activity").update_layout(clickmode="event+select")
    return figure.update_xaxes(fixedrange=True, nticks=4).update_yaxes(fixedrange=True, nticks=4)
