"""The plotly figures of the Data and Compare pages."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import log10

import numpy as np
import plotly.graph_objects as go

from ifcs.batch.measuring import COUNTERS, STAGES, Row
from ifcs.batch.queries import CONTENDERS
from ifcs.drawing.charts import chart_text, styled
from ifcs.drawing.palette import ACCENT, COLOURS, GOOD, WARM, TypeStyle
from ifcs.model.adjacency import IntArray

SYMBOLS = {
    "dot": "circle",
    "square": "square",
    "diamond": "diamond",
    "hexagon": "hexagon",
    "triangle": "triangle-up",
    "triangleDown": "triangle-down",
    "star": "star",
}
LINE_COLOURS = ("#8a91a0", "#E69F00", "#56B4E9", "#009E73", "#CC79A7", ACCENT)
MOST_R_DEGREE_BARS = 20


def degree_chart(degrees: Sequence[tuple[TypeStyle, IntArray]], height: int) -> go.Figure:
    figure = go.Figure()
    for style, values in degrees:
        found, counts = np.unique(values[values > 0], return_counts=True)
        marker = {"color": style["colour"], "symbol": SYMBOLS[style["shape"]], "size": 7}
        figure.add_scatter(x=found, y=counts, mode="markers", name=chart_text(style["name"]), marker=marker)
    styled(figure, height, "Neighbours", "Vertices", legend=True)
    figure.update_xaxes(_count_axis(max((max(each.x, default=0) for each in figure.data), default=0)))
    return figure.update_yaxes(_count_axis(max((max(each.y, default=0) for each in figure.data), default=0)))


def _count_axis(highest: int) -> dict[str, object]:
    """A short logarithmic axis would have 1 as its only tick."""
    if highest > 50:
        return {"type": "log", "dtick": 1}
    return {"type": "linear", "range": [0, highest * 1.1 + 0.2], "dtick": 1 if highest <= 6 else None}


def stage_time_chart(rows: Sequence[Row], height: int) -> go.Figure:
    """A run that did not finish has no bar, only the word for what happened."""
    names, figure = [CONTENDERS[row["algorithm"]] for row in rows], go.Figure()
    for stage, (colour, _) in zip(STAGES[1:], [*COLOURS, (ACCENT, "")], strict=True):
        seconds = [row[f"{stage}_seconds"] for row in rows]
        if any(each is not None for each in seconds):
            figure.add_bar(y=names, x=seconds, name=stage.heading, orientation="h", marker_color=colour)
    words = [f"{row['seconds']:.3g} s" if row["status"] == "ok" else row["status"] for row in rows]
    ends, texts = [row["seconds"] or 0 for row in rows], [f"  {each.replace('timeout', 'time-out')}" for each in words]
    look = {"mode": "text", "textposition": "middle right", "showlegend": False, "hoverinfo": "skip"}
    figure.add_scatter(y=names, x=ends, text=texts, **look)
    styled(figure, height, "Seconds", legend=True).update_layout(barmode="stack", legend_traceorder="normal")
    return figure.update_yaxes(autorange="reversed").update_xaxes(range=[0, 1.25 * max(ends) or 1])


def counters_chart(rows: Sequence[Row], height: int) -> go.Figure:
    names, figure = [CONTENDERS[row["algorithm"]] for row in rows], go.Figure()
    for counter, (colour, _) in zip(COUNTERS[:3], COLOURS, strict=False):
        counts, title = [row[counter] for row in rows], counter.replace("_", " ").capitalize()
        look = {"textposition": "outside", "orientation": "h", "marker_color": colour}
        figure.add_bar(y=names, x=counts, text=counts, name=title, **look)
    return styled(figure, height, "Work done", legend=True).update_yaxes(autorange="reversed")


def sweep_chart(summary: Sequence[Row], x: str, x_title: str, y: str, y_title: str, height: int) -> go.Figure:
    """A point whose queries did not all finish is a cross: its mean leaves the slowest out."""
    figure = go.Figure()
    for (algorithm, title), colour, symbol in zip(CONTENDERS.items(), LINE_COLOURS, SYMBOLS.values(), strict=False):
        if points := [row for row in summary if row["algorithm"] == algorithm]:
            figure.add_scatter(
                x=[row[x] for row in points],
                y=[row[y] for row in points],
                name=title,
                hovertext=[f"{row['finished']} finished, {row['timeouts']} timed out" for row in points],
                mode="lines+markers",
                line={"color": colour},
                marker={"symbol": ["x" if row["timeouts"] else symbol for row in points], "size": 10},
            )
    styled(figure, height, x_title, y_title, legend=True).update_xaxes(tickvals=sorted({row[x] for row in summary}))
    if y == "seconds":
        return figure.update_yaxes(type="log", dtick="D2", tickformat=".3~g")
    return figure.update_yaxes(rangemode="tozero")


def r_degree_chart(shares_by_name: Mapping[str, Mapping[int, float]], height: int) -> go.Figure:
    """Up to 20 one by one, as in the paper, and the higher ones in ranges."""

    def bar(degree: int) -> tuple[int, str]:
        if degree <= MOST_R_DEGREE_BARS:
            return degree, str(degree)
        low = MOST_R_DEGREE_BARS << (((degree - 1) // MOST_R_DEGREE_BARS).bit_length() - 1)
        return low + 1, f"{low + 1:,}–{2 * low:,}"

    bars, figure = sorted({bar(degree) for shares in shares_by_name.values() for degree in shares}), go.Figure()
    looks = ((ACCENT, ""), (GOOD, "/"), (WARM, "."))
    for (name, shares), (colour, pattern) in zip(shares_by_name.items(), looks, strict=False):
        heights = [sum(share for degree, share in shares.items() if bar(degree) == each) for each in bars]
        marker = {"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}}
        figure.add_bar(x=[text for _, text in bars], y=heights, name=name, marker=marker)
    styled(figure, height, "r-degree", "Share of members", legend=len(shares_by_name) > 1)
    return figure.update_xaxes(type="category").update_yaxes(tickformat=".0%")


def pathsim_chart(points: Sequence[tuple[float, float, int, bool]], height: int) -> go.Figure:
    tally = Counter((round(gini, 4), round(pathsim, 4), size, estimated) for gini, pathsim, size, estimated in points)
    told = [f"{times:,} of size {size:,}{', estimated' if guess else ''}" for (*_, size, guess), times in tally.items()]
    symbols = ["circle-open" if estimated else "circle" for *_, estimated in tally]
    marker = {"color": ACCENT, "symbol": symbols, "size": [8 + 4 * log10(times) for times in tally.values()]}
    ginis, pathsims = [gini for gini, *_ in tally], [pathsim for _, pathsim, *_ in tally]
    dots = go.Scatter(x=ginis, y=pathsims, hovertext=told, mode="markers", marker=marker)
    return styled(go.Figure(dots), height, "Gini of each community", "Mean PathSim")
