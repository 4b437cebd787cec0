"""The plotly figures of a workload."""

from collections.abc import Sequence
from datetime import date
from math import ceil

import plotly.graph_objects as go

from ifcs.drawing.charts import MOST_NAMED_BARS, ROW_HEIGHT, chart_text, lorenz_chart, styled
from ifcs.drawing.figure.content import HeatMap
from ifcs.drawing.palette import ACCENT, GOOD, MUTED, WARM
from ifcs.wording import amount_text, counted, percent, plural_of
from ifcs.workloads.result import Workload
from ifcs.workloads.trend import Part, Trend
from ifcs.workloads.within import Figures
from ifcs.workloads.words import unit_of

MOST_BARS, LONGEST_NAME, MOST_PERIODS_WITH_TEXT = 100, 26, 26
CLEAR = "rgba(0,0,0,0)"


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
    figure = lorenz_chart({"": found._spread.falling.tolist()}, height)
    figure.update_xaxes(title_text=chart_text(f"Lorenz curve: share of {plural_of(found._request.who_type)}"))
    return figure.update_yaxes(title_text=chart_text(f"Share of {unit_of(found._request)}"))


def trend_chart(trend: Trend, height: int) -> go.Figure:
    """The Gini and the top share above the headcount. A marked period is hollow, and no line passes through it."""
    scored = [each for each in _scored(trend) if each[0].key is not None]
    places = [
        chart_text(part.title) if trend.is_named else part.key if isinstance(part.key, date) else float(part.key)
        for part, _ in scored
    ]
    told = [_told(trend, *each) for each in scored]
    figure, mean = go.Figure(), "Mean " * trend.is_within
    for name, field, colour, symbol in (
        ("Gini", "gini", ACCENT, "circle"),
        ("Top share", "top_share", WARM, "diamond"),
    ):
        values = [getattr(figures, field) for _, figures in scored]
        sound = [None if part.mark else value for (part, _), value in zip(scored, values, strict=True)]
        marked = [value if part.mark else None for (part, _), value in zip(scored, values, strict=True)]
        look = {"x": places, "hovertext": told, "hoverinfo": "text", "name": f"{mean}{name}".replace(" T", " t")}
        size = 7 if len(scored) < 60 else 4
        figure.add_scatter(
            y=sound, mode="lines+markers", marker={"color": colour, "symbol": symbol, "size": size}, **look
        )
        hollow = {"color": colour, "symbol": f"{symbol}-open", "size": size + 2}
        figure.add_scatter(y=marked, mode="markers", marker=hollow, showlegend=False, **look)
    figure.add_bar(
        x=places,
        y=[figures.headcount for _, figures in scored],
        yaxis="y2",
        showlegend=False,
        text=[f"{figures.headcount:,.0f}" for _, figures in scored] if len(scored) <= 20 else None,
        textposition="outside",
        cliponaxis=False,
        hovertext=told,
        hoverinfo="text",
        marker={"color": [CLEAR if part.mark else GOOD for part, _ in scored], "line": {"color": GOOD, "width": 1}},
    )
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
    told = [
        [
            chart_text(f"{name}, {period}: {cell.text if cell else 'none'}")
            for period, cell in zip(heat.periods, row, strict=True)
        ]
        for name, row in zip(heat.people, heat.cells, strict=True)
    ]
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
    frames = [
        {
            "type": "rect",
            "x0": x - 0.46,
            "x1": x + 0.46,
            "y0": y - 0.44,
            "y1": y + 0.44,
            "line": {"color": WARM, "width": 3},
        }
        for y, row in enumerate(heat.cells)
        for x, cell in enumerate(row)
        if cell and cell.is_marked
    ]
    figure, ticks = styled(go.Figure(cells), 50 + (ROW_HEIGHT + 4) * len(rows)), columns[:: ceil(len(columns) / 16)]
    figure.update_layout(shapes=frames, dragmode=False)
    figure.update_xaxes(
        tickvals=ticks, ticktext=[chart_text(heat.periods[at]) for at in ticks], side="top", showgrid=False
    )
    names = [*map(chart_text, heat.people)]
    return figure.update_yaxes(tickvals=rows, ticktext=names, autorange="reversed", showgrid=False, zeroline=False)


def parts_chart(trend: Trend) -> go.Figure:
    """The Gini of each part, with its headcount and top share. Of many parts, the largest are shown."""
    scored = _scored(trend)
    kept = sorted(sorted(range(len(scored)), key=lambda at: -scored[at][1].headcount)[:MOST_NAMED_BARS])
    scored = [scored[at] for at in kept]
    texts = [
        " · ".join(filter(None, [f"{each.gini:.2f}", f"{each.headcount:,.0f}", percent(each.top_share), part.mark]))
        for part, each in scored
    ]
    colours = [MUTED if part.mark else ACCENT for part, _ in scored]
    figure = _bars([part.title for part, _ in scored], [each.gini for _, each in scored], texts, colours, room=2.2)
    figure.update_layout(height=figure.layout.height + 24)
    return figure.update_xaxes(title_text=f"{'Mean ' * trend.is_within}Gini · headcount · top share")


def _scored(trend: Trend) -> list[tuple[Part, Figures]]:
    return [(part, figures) for part in trend.parts if (figures := part.figures(trend.is_within))]


def _told(trend: Trend, part: Part, figures: Figures) -> str:
    busiest = "" if trend.is_within else "".join(f" ({label})" for _, label, _ in part.workload.busiest(1))
    lines = [
        f"{part.title}{part.mark and f' ({part.mark})'}: {counted(round(figures.headcount), trend.who)}",
        f"Gini {figures.gini:.2f}, top share {percent(figures.top_share)}{busiest}",
    ]
    return "<br>".join(map(chart_text, lines))


def _bars(
    names: Sequence[str], values: Sequence[float], texts: Sequence[str], colours: Sequence[str], room: float = 1.18
) -> go.Figure:
    places, reach = list(range(len(names))), room * max(values, default=0) or 1
    shared = {"y": places, "orientation": "h", "unselected": {"marker": {"opacity": 1}}}
    bars = go.Bar(
        x=values,
        text=texts,
        marker_color=colours,
        textposition="outside",
        constraintext="none",
        hoverinfo="skip",
        **shared,
    )
    # A short bar is hard to hit, so a clear one spans each row.
    told = [chart_text(f"{name}: {text}") for name, text in zip(names, texts, strict=True)]
    rows = go.Bar(x=[reach] * len(names), marker_color=CLEAR, hovertext=told, hoverinfo="text", **shared)
    figure = styled(go.Figure([bars, rows]), 20 + ROW_HEIGHT * len(names)).update_layout(
        barmode="overlay", dragmode=False
    )
    short = [name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…" for name in names]
    figure.update_xaxes(showticklabels=False, showgrid=False, range=[0, reach])
    return figure.update_yaxes(tickvals=places, ticktext=[*map(chart_text, short)], range=[len(names) - 0.5, -0.5])
