"""Communities, bonds and instances as rows, for tables and files alike."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from ifcs.analysis.community.bonds import Bonds, active_names, named_members, naming_hub
from ifcs.formats.writers.results import spreadsheet_csv
from ifcs.model.community import Community
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.result import SearchResult, result_summary
from ifcs.wording import percent, score_text

BOND_COLUMNS = ("bond", "attribute_or_type", "value_or_name", "id", "count", "out_of", "all_count", "all_out_of")


def community_json(community: Community) -> dict[str, Any]:
    score = {"gini": float(community.gini), "gini_exact": str(community.gini)}
    return {"size": community.size, **score, "levels": dict(community.levels)}


def bonds_json(bonds: Bonds) -> dict[str, Any]:
    return asdict(bonds) | {"hubs": [asdict(hub) | {"share": float(hub.share)} for hub in bonds.hubs]}


def bonds_csv(bonds: Bonds, community: Community) -> str:
    total = sum(community.levels.values())
    hubs = (("instances through", hub.type, hub.label, hub.id, hub.instances, total, None, None) for hub in bonds.hubs)
    traits = (
        ("members with", each.attribute, each.value, None, each.count, each.size, each.all_count, each.all_size)
        for each in bonds.traits
    )
    return spreadsheet_csv(BOND_COLUMNS, [*hubs, *traits])


def score_in_words(result: SearchResult, community: Community) -> str:
    """'Gini 0, tied with 1 more · 3 communities, the largest of 5 authors.'"""
    ties = len(result.fairest) if community.gini == result.communities[0].gini else 1
    tie = f", tied with {ties - 1:,} more" if ties > 1 else ""
    return f"Gini {score_text(community.gini)}{tie} · {result_summary(result)}"


def bonds_in_words(bonds: Bonds, most: int = 2) -> str:
    """'Instances pass through Yale (80%). Unusually common: bats L (9 of 12, against 27% of all).'"""
    hubs = ", ".join(f"{hub.label} ({percent(hub.share)})" for hub in bonds.hubs[:most])
    traits = "; ".join(
        f"{each.attribute} {each.value} ({each.count:,} of {each.size:,},"
        f" against {percent(each.all_count / each.all_size)} of all)"
        for each in bonds.traits[:most]
    )
    return " ".join(
        filter(None, [hubs and f"Instances pass through {hubs}.", traits and f"Unusually common: {traits}."])
    )


def instances_csv(graph: Graph, motif: Motif, instances: Iterable[Mapping[str, int]]) -> str:
    header = [title for role in motif.types for title in (role, f"{role}.id")]
    rows = (
        [cell for role in motif.types for cell in (graph.labels[each[role]], graph.ids[each[role]])]
        for each in instances
    )
    return spreadsheet_csv(header, rows)


@dataclass(frozen=True)
class Heading:
    """The words above the picture of a community, and the ids of the vertices that they name."""

    title: str
    bonds: str
    named: tuple[str, ...]

    @classmethod
    def of(cls, graph: Graph, community: Community, bonds: Bonds | None, around: str | None = None) -> "Heading":
        """`around` is the id of the member that a group was asked to hold."""
        hub = bonds and naming_hub(community, bonds.hubs)
        most = 1 if bonds and bonds.traits else 2
        named = [*([around] if around else []), *([] if hub else named_members(graph, community))]
        named += [each.id for each in bonds.hubs[:most]] if bonds else []
        title = bonds.title if bonds else active_names(graph, community)
        return cls(title, bonds_in_words(bonds, most) if bonds else "", tuple(dict.fromkeys(named)))
