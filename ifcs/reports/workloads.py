"""A workload as tables and JSON, for the page, the command and a notebook alike."""

from datetime import date
from fractions import Fraction
from typing import Any

from ifcs.formats.writers.names import Names
from ifcs.formats.writers.table import OutputTable, plain_amount
from ifcs.wording import amount_text, percent
from ifcs.workloads.grid import Grid
from ifcs.workloads.result import Workload
from ifcs.workloads.trend import Trend
from ifcs.workloads.within import Figures

FIGURES = ("headcount", "total", "gini", "top_share", "top_tenth_share", "carry_half")


def part_cells(trend: Trend, names: Names) -> tuple[list[str], list[list[str]]]:
    """The header and the rows of a table to read."""
    pooled = "Pooled Gini" if trend.is_within else "Gini"
    header = [trend.by, "Headcount", "Total", pooled, "Top share", "Carry half", "Busiest"]
    rows = []
    for part in trend.parts:
        each = part.workload
        busiest = names.label(each.busiest(1)[0][0]) if each.headcount else ""
        within = [f"{part.within.gini:.2f}" if part.within else ""] if trend.is_within else []
        row = [part.title, f"{each.headcount:,}", amount_text(each.total), f"{float(each.gini):.2f}"]
        rows.append([*row, percent(each.top_share), f"{each.carry_half:,}", busiest, *within, part.mark])
    return [*header, *([f"Mean Gini within a {trend.team}"] if trend.is_within else []), "Mark"], rows


def parts_table(trend: Trend) -> OutputTable:
    within, rows = [f"{name}_within" for name in Figures._fields if trend.is_within], []
    for part in trend.parts:
        figures = [_plain(getattr(part.workload, name)) for name in FIGURES]
        means = part.within if trend.is_within and part.within else [None] * len(within)
        rows.append([_plain(part.key), part.title, *figures, *means, part.mark])
    return OutputTable(["key", "part", *FIGURES, *within, "mark"], rows)


def grid_table(grid: Grid, names: Names) -> OutputTable:
    """A row for each person and a column for each period. With a limit, the last column names the marked periods."""
    titles, rows = [part.title for part in grid.periods], []
    for person, row in grid.rows.items():
        amounts = [plain_amount(row[at]) if at in row else None for at in range(len(titles))]
        marked = [] if grid.above is None else ["; ".join(titles[at] for at in grid.marked(person))]
        rows.append([names.id(person), names.label(person), *amounts, *marked])
    return OutputTable(
        ["id", "label", *titles, *([] if grid.above is None else [f"above {amount_text(grid.above)}"])], rows
    )


def workload_figures(found: Workload, trend: Trend | None, within: Figures | None, names: Names) -> dict[str, Any]:
    document = _json(found, names) | ({"within": within._asdict()} if within else {})
    if trend:
        document["trend"] = trend.sentence
        document["parts"] = [
            {"key": _plain(part.key), "part": part.title, "mark": part.mark or None, **_json(part.workload, names)}
            | ({"within": part.within and part.within._asdict()} if trend.is_within else {})
            for part in trend.parts
        ]
    return document


def _json(found: Workload, names: Names) -> dict[str, Any]:
    """A float rounds, so each amount and the Gini are also given exactly, as text."""
    people = [
        {"id": names.id(person), "label": names.label(person), "amount": _plain(amount), "amount_exact": str(amount)}
        for person, amount in found.values.items()
    ]
    figures = {name: _plain(getattr(found, name)) for name in FIGURES}
    return figures | {"gini_exact": str(found.gini), "left_out": found.left_out, "people": people}


def _plain(value: object) -> object:
    return float(value) if isinstance(value, Fraction) else value.isoformat() if isinstance(value, date) else value
