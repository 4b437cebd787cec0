"""The plotly figures of a workload."""

from collections.abc import Sequence
from datetime import date
from math import ceil

import plotly.graph_objects as go

from ifcs.drawing import charts
from ifcs.drawing.charts import MOST_NAMED_BARS, NEVER_DIMMED, ROW_HEIGHT, chart_text, styled, tooltips
from ifcs.drawing.figure.content import HeatMap
from ifcs.drawing.palette import ACCENT, GOOD, MUTED, WARM
from ifcs.wording import amount_text, counted, percent, plural_of
from ifcs.workloads.result import Workload
from ifcs.workloads.trend import Trend, TrendPart
from ifcs.workloads.within import Figures
from ifcs.workloads.words import unit_of

MOST_BARS, LONGEST_NAME, MOST_PERIODS_WITH_TEXT = 100, 26, 26
CLEAR = "rgba(0,0,0,0)"
TREND_LINES = (("gini", ACCENT, "circle"), ("top_share", WARM, "diamond"))


def people_chart(found: Workload, chosen: str | None) -> go.Figure:
    """Ranked bars, with those who carry half above a line. A click anywhere in a row picks its place in the ranking."""
    people = found.busiest(MOST_BARS)
    half = found.carry_half if found._request.measure.function != "avg" and found.gini else len(people)
    colours = [WARM if each[0] == chosen else ACCENT if at < half else MUTED for at, each in enumerate(people)]
    amounts = [amount for *_, amount in people]
    figure = _bars([label for _, label, _ in people], [*map(float, amounts)], [*map(amount_text, amounts)], colours)
    if half < len(people):
        figure.add_hline(half - 0.5, line={"color": MUTED, "dash": "dot", "width": 1})
    return figure.update_layout(clickmode="event+select")


def workload_lorenz(found: Workload, height: int) -> go.Figure:
    figure = charts.lorenz_chart({"": found._falling.tolist()}, height)
    figure.update_xaxes(title_text=chart_text(f"Lorenz curve: share of {plural_of(found._request.who_type)}"))
    return figure.update_yaxes(title_text=chart_text(f"Share of {unit_of(found._request)}"))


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
    figure = _bars([part.title for part, _ in scored], [each.gini for _, each in scored], texts, colours, room=2.2)
    figure.update_layout(height=figure.layout.height + 24)
    return figure.update_xaxes(title_text=f"{'Mean ' if trend.is_within else ''}Gini · headcount · top share")


def _told(trend: Trend, part: TrendPart, figures: Figures) -> str:
    busiest = "" if trend.is_within else "".join(f" ({label})" for _, label, _ in part.workload.busiest(1))
    lines = [
        f"{part.title}{part.mark and f' ({part.mark})'}: {counted(round(figures.headcount), trend.who)}",
        f"Gini {figures.gini:.2f}, top share {percent(figures.top_share)}{busiest}",
    ]
    return "<br>".join(map(chart_text, lines))


def _bars(
    names: Sequence[str], values: Sequence[float], texts: Sequence[str], colours: Sequence[str], room: float = 1.18
) -> go.Figure:
    bars = charts.row_bars(values, texts, colours, textposition="outside", **NEVER_DIMMED)
    # A short bar is hard to hit, so a clear one spans each row.
    reach = room * max(values, default=0) or 1
    told = tooltips(f"{name}: {text}" for name, text in zip(names, texts, strict=True))
    rows = go.Bar(x=[reach] * len(names), y=bars.y, orientation="h", marker_color=CLEAR, **told, **NEVER_DIMMED)
    figure = styled(go.Figure([bars, rows]), 20 + ROW_HEIGHT * len(names))
    figure.update_layout(barmode="overlay", dragmode=False).update_xaxes(range=[0, reach])
    short = [name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…" for name in names]
    return charts.named_rows(figure, short)
