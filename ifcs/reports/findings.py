"""Communities, bonds and instances as rows, for tables and files alike."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from ifcs.analysis.community.bonds import Bonds
from ifcs.formats.writers.results import spreadsheet_csv
from ifcs.model.community import Community
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.wording import percent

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


def bonds_in_words(bonds: Bonds, most: int = 2) -> str:
    """'Instances pass through Yale (80%). Unusually common: bats L (9 of 12, against 27% of all).'"""
    hubs = ", ".join(f"{hub.label} ({percent(hub.share)})" for hub in bonds.hubs[:most])
    traits = "; ".join(
        f"{each.attribute} {each.value} ({each.count:,} of {each.size:,},"
        f" against {percent(each.all_count / each.all_size)} of all)"
        for each in bonds.traits[:most]
    )
    sentences = [hubs and f"Instances pass through {hubs}.", traits and f"Unusually common: {traits}."]
    return " ".join(filter(None, sentences))


def instances_csv(graph: Graph, motif: Motif, instances: Iterable[Mapping[str, int]]) -> str:
    header = [title for role in motif.types for title in (role, f"{role}.id")]
    vertices = ([each[role] for role in motif.types] for each in instances)
    rows = ([cell for vertex in row for cell in (graph.labels[vertex], graph.ids[vertex])] for row in vertices)
    return spreadsheet_csv(header, rows)
