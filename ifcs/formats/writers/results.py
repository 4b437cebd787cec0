"""Communities as JSON and CSV. Levels and scores stay exact."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from itertools import chain, islice
from typing import Any

from ifcs.formats.writers.names import Names
from ifcs.formats.writers.table import OutputTable, csv_text
from ifcs.model.community import Community
from ifcs.result import COMMUNITY_COLUMNS, MEMBER_COLUMNS, SearchResult

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def result_document(
    result: SearchResult, communities: Sequence[Community], first_rank: int, names: Names
) -> dict[str, Any]:
    """`communities` are those of the result from `first_rank` on."""
    fairest_count = len(result.fairest)
    return {
        "motif": str(names.motif(result.motif)),
        "target": result.motif.target,
        **result.options.keywords("members", "listing"),
        "algorithm": result.algorithm,
        "communities": [
            {
                "fairest": at < fairest_count,
                "size": community.size,
                "gini": float(community.gini),
                "gini_exact": str(community.gini),
                "levels": names.keyed(community.levels),
            }
            for at, community in enumerate(communities, first_rank - 1)
        ],
        "emptied_by": result.emptied_by,
        "notes": names.sentences(result.notes),
        "stats": asdict(result.stats),
    }


def members_table(result: SearchResult, communities: Sequence[Community], first_rank: int, names: Names) -> OutputTable:
    rows = (
        (*row, names.id(member), names.label(member), community.levels[member])
        for community, row in zip(communities, islice(result._community_rows(), first_rank - 1, None), strict=False)
        for member in names.ordered(community.levels)
    )
    return OutputTable(MEMBER_COLUMNS, rows)


def communities_csv(result: SearchResult) -> str:
    return spreadsheet_csv(COMMUNITY_COLUMNS, result._community_rows())


def spreadsheet_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """CSV in which no text can run as a formula: such a cell gains a leading apostrophe."""
    return csv_text(
        (f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell for cell in row)
        for row in chain([header], rows)
    )


def marked_for_excel(text: str) -> str:
    """Without a byte order mark, Excel reads CSV in the machine's own code page. ASCII reads alike in all of them."""
    return text if text.isascii() else f"\ufeff{text}"


def table_csv(rows: Sequence[Mapping[str, object]]) -> str:
    """The same for rows that all have the same keys."""
    return spreadsheet_csv(list(rows[0]) if rows else [], [list(row.values()) for row in rows])
