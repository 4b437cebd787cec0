"""A community's layers as an icicle. It is made of bars, since those report a click."""

from collections.abc import Sequence

import plotly.graph_objects as go

from ifcs.analysis.community.bonds import active_names
from ifcs.analysis.community.layers import Layer
from ifcs.drawing.charts import NEVER_DIMMED, chart_text, styled
from ifcs.drawing.palette import ACCENT, DARK_INK
from ifcs.model.graph import Graph
from ifcs.wording import score_text

ROW_HEIGHT = 34
FLATTENING = 0.25  # a part's share of its parent's width is its share of the members to this power
FAIR_TO_UNFAIR = ((0, "#8fdcc2"), (0.4, "#e9ebf1"), (1, "#f2b184"))
HIGHEST_GINI_COLOURED = 0.7


def layer_chart(graph: Graph, layers: Sequence[Layer], current: int | None) -> go.Figure:
    """Each bar's `customdata` is its place in `layers`, and the one at `current` is outlined."""
    starts, widths = _spans(layers)
    rows = {level: row for row, level in enumerate(dict.fromkeys(layer.min_level for layer in layers))}
    sizes, scores = [layer.community.size for layer in layers], [float(layer.community.gini) for layer in layers]
    bars = go.Bar(
        orientation="h",
        y=[rows[layer.min_level] for layer in layers],
        base=starts,
        x=widths,
        customdata=list(range(len(layers))),
        text=[_label(*entry) for entry in zip(sizes, scores, widths, strict=True)],
        hovertext=[
            f"{chart_text(active_names(graph, layer.community))}<br>Gini {score_text(layer.community.gini)}"
            for layer in layers
        ],
        hoverinfo="text",
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": DARK_INK},
        marker={"color": scores, "colorscale": FAIR_TO_UNFAIR, "cmin": 0, "cmax": HIGHEST_GINI_COLOURED},
        marker_line={"color": ACCENT, "width": [3 if at == current else 0 for at in range(len(layers))]},
        **NEVER_DIMMED,
    )
    figure = styled(go.Figure(bars), 20 + ROW_HEIGHT * max(len(rows), 3), y_title="Minimum level")
    figure.update_layout(barmode="overlay", bargap=0.08, clickmode="event+select", dragmode=False)
    levels = [f"{level:,}" for level in rows]
    figure.update_yaxes(autorange="reversed", tickvals=list(rows.values()), ticktext=levels, showgrid=False)
    return figure.update_xaxes(visible=False, range=[-0.005, 1.005])


def _label(size: int, gini: float, width: float) -> str:
    return f"{size:,} · Gini {gini:.2f}" if width > 0.17 else f"{size:,} · {gini:.2f}" if width > 0.075 else f"{size:,}"


def _spans(layers: Sequence[Layer]) -> tuple[list[float], list[float]]:
    starts, widths = [0.0] * len(layers), [1.0] * len(layers)
    for parent, layer in enumerate(layers):
        parts = [at for at, each in enumerate(layers) if each.parent == parent]
        shares = [
            (layers[at].community.size / layer.community.size) ** (FLATTENING if rank == 0 else 0.5)
            for rank, at in enumerate(parts)
        ]
        unit, start = widths[parent] / max(sum(shares), 1), starts[parent]
        for at, share in zip(parts, shares, strict=True):
            starts[at], widths[at] = start, unit * share - min(0.003, unit * share / 5)
            start += unit * share
    return starts, widths
