"""The plotly figures of a workload that is split."""

from datetime import date
from math import ceil

import plotly.graph_objects as go

from ifcs.drawing.charts import MOST_NAMED_BARS, ROW_HEIGHT, chart_text, row_chart, styled
from ifcs.drawing.figure.content import HeatMap
from ifcs.drawing.palette import ACCENT, GOOD, MUTED, WARM
from ifcs.wording import counted, percent
from ifcs.workloads.trend import Trend, TrendPart
from ifcs.workloads.within import Figures

LONGEST_NAME, MOST_PERIODS_WITH_TEXT = 26, 26
CLEAR = "rgba(0,0,0,0)"
TREND_LINES = (("gini", ACCENT, "circle"), ("top_share", WARM, "diamond"))


def trend_chart(trend: Trend, height: int) -> go.Figure:
    """The Gini and the top share above the headcount. A marked period is hollow, and no line passes through it."""
    scored = [each for each in trend.scored() if each[0].key is not None]
    places = [
        chart_text(part.title) if trend.is_named else part.key if isinstance(part.key, date) else float(part.key)
        for part, _ in scored
    ]
    shared = {"x": places, "hovertext": [_told(trend, *each) for each in scored], "hoverinfo": "text"}
    figure, size = go.Figure(), 7 if len(scored) < 60 else 4
    names = ("Mean Gini", "Mean top share") if trend.is_within else ("Gini", "Top share")
    for name, (field, colour, symbol) in zip(names, TREND_LINES, strict=True):
        sound = [None if part.mark else getattr(figures, field) for part, figures in scored]
        marked = [getattr(figures, field) if part.mark else None for part, figures in scored]
        filled = {"color": colour, "symbol": symbol, "size": size}
        hollow = {"color": colour, "symbol": f"{symbol}-open", "size": size + 2}
        figure.add_scatter(y=sound, name=name, mode="lines+markers", marker=filled, **shared)
        figure.add_scatter(y=marked, name=name, mode="markers", marker=hollow, showlegend=False, **shared)
    counts = [figures.headcount for _, figures in scored]
    texts = {"text": [f"{each:,.0f}" for each in counts] if len(counts) <= 20 else None, "textposition": "outside"}
    marker = {"color": [CLEAR if part.mark else GOOD for part, _ in scored], "line": {"color": GOOD, "width": 1}}
    figure.add_bar(y=counts, yaxis="y2", showlegend=False, cliponaxis=False, marker=marker, **texts, **shared)
    return styled(figure, height, chart_text(trend.by), legend=True).update_layout(
        dragmode=False,
        xaxis={"anchor": "y2", "type": "category" if trend.is_named else "-"},
        yaxis={"domain": [0.3, 1], "range": [-0.03, 1.03]},
        yaxis2={"domain": [0, 0.2], "nticks": 3, "showticklabels": len(scored) > 20, "showgrid": False},
        yaxis2_title={"text": "Headcount", "font": {"size": 12}},
    )


def heat_chart(heat: HeatMap) -> go.Figure:
    """People by periods. A marked cell has a frame, so that it shows without colour too."""
    rows, columns = list(range(len(heat.people))), list(range(len(heat.periods)))
    told = []
    for name, row in zip(heat.people, heat.cells, strict=True):
        texts = zip(heat.periods, (cell.text if cell else "none" for cell in row), strict=True)
        told.append([chart_text(f"{name}, {period}: {text}") for period, text in texts])
    cells = go.Heatmap(
        z=[[cell and cell.amount for cell in row] for row in heat.cells],
        text=[[cell.text if cell else "" for cell in row] for row in heat.cells],
        texttemplate="%{text}" if len(columns) <= MOST_PERIODS_WITH_TEXT else None,
        textfont={"size": 12},
        hovertext=told,
        hoverinfo="text",
        colorscale=["#dedbf6", "#5141c9"],
        showscale=len(columns) > MOST_PERIODS_WITH_TEXT,
        xgap=2 if len(columns) <= 60 else 0,
        ygap=2,
    )
    frame = {"type": "rect", "line": {"color": WARM, "width": 3}}
    frames = [
        frame | {"x0": x - 0.46, "x1": x + 0.46, "y0": y - 0.44, "y1": y + 0.44}
        for y, row in enumerate(heat.cells)
        for x, cell in enumerate(row)
        if cell and cell.is_marked
    ]
    figure, ticks = styled(go.Figure(cells), 50 + (ROW_HEIGHT + 4) * len(rows)), columns[:: ceil(len(columns) / 16)]
    figure.update_layout(shapes=frames, dragmode=False)
    periods, names = [chart_text(heat.periods[at]) for at in ticks], [*map(chart_text, heat.people)]
    figure.update_xaxes(tickvals=ticks, ticktext=periods, side="top", showgrid=False)
    return figure.update_yaxes(tickvals=rows, ticktext=names, autorange="reversed", showgrid=False, zeroline=False)


def parts_chart(trend: Trend) -> go.Figure:
    """The Gini of each part, with its headcount and top share. Of many parts, the largest are shown."""
    scored = trend.scored()
    kept = sorted(sorted(range(len(scored)), key=lambda at: -scored[at][1].headcount)[:MOST_NAMED_BARS])
    scored = [scored[at] for at in kept]
    texts = [
        " · ".join(filter(None, [f"{each.gini:.2f}", f"{each.headcount:,.0f}", percent(each.top_share), part.mark]))
        for part, each in scored
    ]
    colours = [MUTED if part.mark else ACCENT for part, _ in scored]
    ginis, names = [each.gini for _, each in scored], [part.title for part, _ in scored]
    title = f"{'Mean ' if trend.is_within else ''}Gini · headcount · top share"
    figure = row_chart(names, ginis, texts, 0, title, marker_color=colours, textposition="outside")
    cut = (name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…" for name in names)
    figure.update_layout(dragmode=False, yaxis_ticktext=[*map(chart_text, cut)])
    return figure.update_xaxes(range=[0, 2.2 * max(ginis, default=0) or 1])  # which leaves room for the figures


def _told(trend: Trend, part: TrendPart, figures: Figures) -> str:
    busiest = "" if trend.is_within else "".join(f" ({label})" for _, label, _ in part.workload.busiest(1))
    lines = [
        f"{part.title}{part.mark and f' ({part.mark})'}: {counted(round(figures.headcount), trend.who)}",
        f"Gini {figures.gini:.2f}, top share {percent(figures.top_share)}{busiest}",
    ]
    return "<br>".join(map(chart_text, lines))
