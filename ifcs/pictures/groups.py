"""Fair groups and teams as rows and in words."""

from collections.abc import Sequence
from typing import Any

from ifcs.analysis.community.ties import Closeness
from ifcs.analysis.groups import Groups
from ifcs.analysis.groups.group import Group
from ifcs.analysis.groups.words import met_in_words, team_in_words
from ifcs.formats.writers.results import spreadsheet_csv
from ifcs.model.community import Community
from ifcs.model.control import Control
from ifcs.model.errors import SearchTooLarge
from ifcs.model.graph import Graph
from ifcs.pictures.findings import community_json

GROUP_COLUMNS = ("group", "size", "gini", "gini_numerator", "gini_denominator", "id", "label", "level")
WORK_COLUMNS = ("workload", "workload_gini")


def group_json(group: Group, closeness: Closeness | None) -> dict[str, Any]:
    """`closeness` is None where there were too many ties to go through."""
    facts = {"pairs_met": closeness and closeness.pairs_met, "diameter": closeness and closeness.diameter}
    if group.workloads is None or group.workload_gini is None:
        return community_json(group) | facts
    amounts = {
        member: amount if isinstance(amount, int) else float(amount) for member, amount in group.workloads.items()
    }
    score = {"workload_gini": float(group.workload_gini), "workload_gini_exact": str(group.workload_gini)}
    return community_json(group) | facts | {"workloads": amounts} | score


def group_in_words(groups: Groups, group: Group) -> str:
    """'8 players who have all worked together, with 120 to 152 games each (Gini 0.04).'"""
    return team_in_words(groups.brief, group)


def closeness_in_words(group: Group, control: Control | None = None) -> str:
    """'29 of 253 pairs have met, and the longest way across is 9 ties.'"""
    try:
        return met_in_words(group.closeness(control))
    except SearchTooLarge as error:
        return str(error)


def groups_csv(graph: Graph, groups: Sequence[Community], first_rank: int = 1) -> str:
    """One row for each member. Where the groups were scored by workloads, two more columns hold those."""

    def work(group: Community, member: str) -> tuple[float, ...]:
        if not isinstance(group, Group) or group.workloads is None:
            return ()
        amount = group.workloads[member]
        return amount if isinstance(amount, int) else float(amount), float(group.workload_gini or 0)

    rows = [
        (
            rank,
            group.size,
            float(group.gini),
            *group.gini.as_integer_ratio(),
            member,
            graph.label(member),
            level,
            *work(group, member),
        )
        for rank, group in enumerate(groups, first_rank)
        for member, level in group.levels.items()
    ]
    return spreadsheet_csv((*GROUP_COLUMNS, *WORK_COLUMNS)[: len(rows[0] if rows else GROUP_COLUMNS)], rows)
