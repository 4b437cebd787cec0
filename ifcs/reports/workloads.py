"""A workload as sentences, tables and JSON, for the page, the command and a notebook alike."""

from datetime import date
from fractions import Fraction
from typing import Any

from ifcs.formats.writers.names import Names
from ifcs.formats.writers.table import Table, plain_amount
from ifcs.wording import amount_text, counted, percent, plural_of
from ifcs.workloads.grid import Grid
from ifcs.workloads.result import COLUMNS, Workload
from ifcs.workloads.trend import Trend
from ifcs.workloads.within import Figures

FIGURES = ("headcount", "total", "gini", "top_share", "top_tenth_share", "carry_half")


def figures_in_words(found: Workload) -> str:
    """'Gini 0.48 · top share 6% · the top tenth (4) carry 26% · from 1 to 152 each'."""
    if not found.headcount:
        return ""
    spread, parts = found._spread, [f"Gini {float(found.gini):.2f}"]
    if found._request.measure.function != "avg":
        parts.append(f"top share {percent(found.top_share)}")
        if spread.top_tenth > 1:
            parts.append(f"the top tenth ({spread.top_tenth:,}) carry {percent(found.top_tenth_share)}")
    least, most = (amount_text(spread.amount(at)) for at in (-1, 0))
    return " · ".join([*parts, f"from {least} to {most} each"] if least != most else parts)


def within_in_words(found: Workload, team: str, within: Figures | None) -> str:
    people = plural_of(found._request.who_type)
    if within is None:
        return f"No {team} has two or more {people}, so there is no Gini within one."
    return (
        f"Within each {team}: mean Gini {within.gini:.2f} and mean top share {percent(within.top_share)}, over the"
        f" {counted(within.teams, team)} with two or more {people} ({within.headcount:,.1f} on average)."
    )


def part_cells(trend: Trend, names: Names) -> tuple[list[str], list[list[str]]]:
    """The header and the rows of a table to read."""
    pooled = "Pooled Gini" if trend.is_within else "Gini"
    header = [trend.by, "Headcount", "Total", pooled, "Top share", "Carry half", "Busiest"]
    rows = []
    for part in trend.parts:
        each = part.workload
        row = [part.title, f"{each.headcount:,}", amount_text(each.total), f"{float(each.gini):.2f}"]
        row += [
            percent(each.top_share),
            f"{each.carry_half:,}",
            names.label(each.busiest(1)[0][0]) if each.headcount else "",
        ]
        rows.append([*row, *([f"{part.within.gini:.2f}" if part.within else ""] * trend.is_within), part.mark])
    return [*header, *([f"Mean Gini within a {trend.team}"] * trend.is_within), "Mark"], rows


def people_table(found: Workload, names: Names) -> Table:
    shown = ((names.id(person), names.label(person)) for person in found.values)
    return Table(COLUMNS, ((row[0], *name, *row[3:]) for row, name in zip(found._rows(), shown, strict=True)))


def parts_table(trend: Trend) -> Table:
    within = [f"{name}_within" for name in Figures._fields] * trend.is_within
    rows = (
        [
            _plain(part.key),
            part.title,
            *(_plain(getattr(part.workload, name)) for name in FIGURES),
            *(part.within or [None] * len(within))[: len(within)],
            part.mark,
        ]
        for part in trend.parts
    )
    return Table(["key", "part", *FIGURES, *within, "mark"], rows)


def grid_table(grid: Grid, names: Names) -> Table:
    """A row for each person and a column for each period. With a limit, the last column names the marked periods."""
    titles, rows = [part.title for part in grid.periods], []
    for person, row in grid.rows.items():
        amounts = [plain_amount(row[at]) if at in row else None for at in range(len(titles))]
        marked = [] if grid.above is None else ["; ".join(titles[at] for at in grid.marked(person))]
        rows.append([names.id(person), names.label(person), *amounts, *marked])
    return Table(["id", "label", *titles, *([] if grid.above is None else [f"above {amount_text(grid.above)}"])], rows)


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
