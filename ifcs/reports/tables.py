"""Results as tables on screen."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ifcs.analysis.community.bonds import Bonds
from ifcs.model.community import Community
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.wording import amount_text, distinct, number_text, percent
from ifcs.workloads.behind import Behind

if TYPE_CHECKING:
    import pandas as pd

LARGEST_EXACT_IN_BROWSER = 2**53


def exact(numbers: Sequence[int]) -> Sequence[int | str]:
    """A browser rounds large numbers, so a column with one becomes text, padded to sort in order."""
    if max(numbers, default=0) <= LARGEST_EXACT_IN_BROWSER:
        return numbers
    width = len(f"{max(numbers):,}")
    return [f"{number:>{width},}" for number in numbers]


def hubs(bonds: Bonds) -> "pd.DataFrame":
    counts = exact([hub.instances for hub in bonds.hubs])
    rows = [(hub.label, hub.type, count, float(hub.share)) for hub, count in zip(bonds.hubs, counts, strict=True)]
    return _frame(rows, ["Vertex", "Type", "Instances", "Share"])


def traits(bonds: Bonds) -> "pd.DataFrame":
    def share(count: int, size: int) -> str:
        return f"{count:,} of {size:,} ({percent(count / size)})"

    rows = [
        (each.attribute, each.value, share(each.count, each.size), share(each.all_count, each.all_size))
        for each in bonds.traits
    ]
    return _frame(rows, columns=["Attribute", "Value", "Here", "Among all members"])


def instances(graph: Graph, motif: Motif, rows: Sequence[Mapping[str, int]]) -> "pd.DataFrame":
    return _frame({f"{role} ({kind})": [graph.labels[row[role]] for row in rows] for role, kind in motif.types.items()})


def members(graph: Graph, community: Community) -> "pd.DataFrame":
    """Most active first."""
    ids = sorted(community.levels, key=lambda member: -community.levels[member])
    levels = exact([community.levels[member] for member in ids])
    return _frame({"Member": [graph.label(member) for member in ids], "Active level": levels, "Id": ids})


def behind(rows: Behind) -> "pd.DataFrame":
    """The amount is left out where it only repeats a column, or is 1 throughout."""
    texts = [[None if cell is None else str(cell) for cell in cells] for _, cells in rows.columns]
    titles, amounts = [title for title, _ in rows.columns], [each and amount_text(each) for each in rows.amounts]
    shown = [None if each is None else str(each) for each in amounts]
    if shown not in texts and (rows.title != "Matches" or set(shown) != {"1"}):
        titles, texts = [*titles, rows.title], [*texts, shown]
    return _frame(list(zip(*texts, strict=True)), list(distinct(dict(enumerate(titles))).values()))


def measurements(rows: Sequence[Mapping[str, object]]) -> "pd.DataFrame":
    """A column may mix counts, times and words, so every cell is text."""
    return _frame([{name.replace("_", " "): number_text(cell) for name, cell in row.items()} for row in rows])


def _frame(cells: Any, columns: list[str] | None = None) -> "pd.DataFrame":
    import pandas as pd  # slow to import, and the first page has no such table

    return pd.DataFrame(cells, columns=columns)
