"""What a set of rows adds up to."""

from collections.abc import Sequence
from statistics import fmean

from ifcs.batch.measuring import COUNTERS, STAGES, Row
from ifcs.batch.queries import CONTENDERS
from ifcs.options import SearchOptions

QUESTION = ("name", "motif", "target", "sample", "seed", *SearchOptions.table("members", "listing"))
SECONDS_WORTH_COMPARING = 0.1
AVERAGED = ("seconds", "vertices_counted", "instances_listed", "existence_checks")


def means(rows: Sequence[Row], *by: str) -> list[Row]:
    """Means over each group's finished queries, and how many did not finish. Cells may be text from a CSV."""
    groups: dict[tuple[object, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault((*(int(row[name] or 0) for name in by), row["algorithm"]), []).append(row)
    summary = []
    for key, group in sorted(groups.items(), key=lambda entry: entry[0][:-1]):
        finished = [row for row in group if row["status"] == "ok"]
        entry: Row = dict(zip((*by, "algorithm"), key, strict=True)) | {"finished": len(finished)}
        entry |= {f"{status}s": sum(row["status"] == status for row in group) for status in ("timeout", "error")}
        entry |= {name: fmean(float(row[name]) for row in finished) if finished else None for name in AVERAGED}
        summary.append(entry)
    return summary


def disagreements(rows: Sequence[Row]) -> list[str]:
    """The queries on which two algorithms that finished gave different answers."""
    answers: dict[tuple[str, ...], set[str]] = {}
    for row in rows:
        if row["status"] == "ok":
            query = tuple(str(row.get(name, "")) for name in QUESTION)
            answers.setdefault(query, set()).add(row["answer"])
    return [query[0] for query, found in answers.items() if len(found) > 1]


def agreement(rows: Sequence[Row]) -> str:
    if differing := disagreements(rows):
        return f"THE ANSWERS DIFFER on: {', '.join(differing)}."
    finished = sum(row["status"] == "ok" for row in rows)
    if finished < 2:
        return f"{finished} of {len(rows):,} runs finished, so there are no answers to compare."
    return f"{finished:,} of {len(rows):,} runs finished, and no two answers to one query differ."


def are_too_quick(rows: Sequence[Row]) -> bool:
    """Such times are mostly the cost of setting a search up."""
    return all(row["status"] == "ok" and row["seconds"] < SECONDS_WORTH_COMPARING for row in rows)


def race_table(rows: Sequence[Row]) -> list[Row]:
    """One query by several algorithms: a row for each measure, and a column for each algorithm."""
    baseline = next((row["seconds"] for row in rows if row["algorithm"] == "baseline"), None)

    def seconds(row: Row) -> object:
        if row["status"] == "timeout":
            return f"time-out at {row['time_limit'] or 0:g} s"
        return row["error"] if row["status"] == "error" else row["seconds"]

    times: dict[str, list[object]] = {"Seconds": [seconds(row) for row in rows]}
    counts = {name.replace("_", " ").capitalize(): [row[name] for row in rows] for name in COUNTERS}
    counts |= {f"Left after: {stage.heading}": [row[f"{stage}_left"] for row in rows] for stage in STAGES}
    speeds = [baseline and row["seconds"] and baseline / row["seconds"] for row in rows]
    costs = {"Times faster than Baseline": speeds, "Peak memory, MB": [row["peak_mb"] for row in rows]}
    stages = {f"Seconds in: {stage.heading}": [row[f"{stage}_seconds"] for row in rows] for stage in STAGES[1:]}
    measures = counts | times if are_too_quick(rows) else times | costs | counts | stages
    titles = [CONTENDERS[row["algorithm"]] for row in rows]
    return [
        {"Measure": name, **dict(zip(titles, cells, strict=True))}
        for name, cells in measures.items()
        if any(cell is not None for cell in cells)
    ]
