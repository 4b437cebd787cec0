"""Results as tables on screen."""

from collections.abc import Mapping, Sequence

import pandas as pd

import ifcs
from ifcs.analysis.bonds import Bonds, active_names
from ifcs.model.wording import number_text
from ifcs.pictures.findings import percent

LARGEST_EXACT_IN_BROWSER = 2**53
LETTERS_OF_MEMBERS = 70


def exact(numbers: Sequence[int]) -> Sequence[int | str]:
    """A browser rounds large numbers, so a column with one becomes text, padded to sort in order."""
    if max(numbers, default=0) <= LARGEST_EXACT_IN_BROWSER:
        return numbers
    width = len(f"{max(numbers):,}")
    return [f"{number:>{width},}" for number in numbers]


def ranking(graph: ifcs.Graph, communities: Sequence[ifcs.Community]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "#": range(1, len(communities) + 1),
            "Size": [community.size for community in communities],
            "Gini": [float(community.gini) for community in communities],
            "Most active members": [active_names(graph, community, LETTERS_OF_MEMBERS) for community in communities],
        }
    )


def hubs(bonds: Bonds) -> pd.DataFrame:
    columns = {"Vertex": [hub.label for hub in bonds.hubs], "Type": [hub.type for hub in bonds.hubs]}
    counts = {
        "Instances": exact([hub.instances for hub in bonds.hubs]),
        "Share": [float(hub.share) for hub in bonds.hubs],
    }
    return pd.DataFrame({**columns, **counts})


def traits(bonds: Bonds) -> pd.DataFrame:
    def share(count: int, size: int) -> str:
        return f"{count:,} of {size:,} ({percent(count / size)})"

    rows = [
        (each.attribute, each.value, share(each.count, each.size), share(each.all_count, each.all_size))
        for each in bonds.traits
    ]
    return pd.DataFrame(rows, columns=["Attribute", "Value", "Here", "Among all members"])


def instances(graph: ifcs.Graph, motif: ifcs.Motif, rows: Sequence[Mapping[str, int]]) -> pd.DataFrame:
    return pd.DataFrame(
        {f"{role} ({kind})": [graph.labels[row[role]] for row in rows] for role, kind in motif.types.items()}
    )


def members(graph: ifcs.Graph, community: ifcs.Community) -> pd.DataFrame:
    """Most active first."""
    ids = sorted(community.levels, key=lambda member: -community.levels[member])
    levels = exact([community.levels[member] for member in ids])
    return pd.DataFrame({"Member": [graph.label(member) for member in ids], "Active level": levels, "Id": ids})


def measurements(rows: Sequence[Mapping[str, object]]) -> pd.DataFrame:
    """A column may mix counts, times and words, so every cell is text."""
    return pd.DataFrame([{name.replace("_", " "): number_text(cell) for name, cell in row.items()} for row in rows])
