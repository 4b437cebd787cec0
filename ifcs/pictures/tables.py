"""Results as tables on screen."""

from collections.abc import Mapping, Sequence
from itertools import islice

import pandas as pd

import ifcs
from ifcs.model.wording import number_text

LARGEST_EXACT_IN_BROWSER = 2**53


def exact(numbers: Sequence[int]) -> Sequence[int | str]:
    """A browser rounds large numbers, so a column with one becomes text, padded to sort in order."""
    if max(numbers, default=0) <= LARGEST_EXACT_IN_BROWSER:
        return numbers
    width = len(f"{max(numbers):,}")
    return [f"{number:>{width},}" for number in numbers]


def ranking(graph: ifcs.Graph, result: ifcs.SearchResult) -> pd.DataFrame:
    communities = result.communities
    return pd.DataFrame(
        {
            "#": range(1, len(communities) + 1),
            "Size": [community.size for community in communities],
            "Gini": [float(community.gini) for community in communities],
            "Members": [
                "; ".join(map(graph.label, islice(community.levels, 3))) + ("; …" if community.size > 3 else "")
                for community in communities
            ],
            "Exact Gini": [str(community.gini) for community in communities],
        }
    )


def members(graph: ifcs.Graph, community: ifcs.Community) -> pd.DataFrame:
    """Most active first."""
    ids = sorted(community.levels, key=lambda member: -community.levels[member])
    levels = exact([community.levels[member] for member in ids])
    return pd.DataFrame({"Member": [graph.label(member) for member in ids], "Active level": levels, "Id": ids})


def measurements(rows: Sequence[Mapping[str, object]]) -> pd.DataFrame:
    """A column may mix counts, times and words, so every cell is text."""
    return pd.DataFrame([{name.replace("_", " "): number_text(cell) for name, cell in row.items()} for row in rows])
