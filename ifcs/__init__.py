"""Individual fairest community search over typed graphs.

>>> import ifcs
>>> graph = ifcs.load("running-example")
>>> motif = ifcs.Motif.parse("(b:author)-->(:paper)<--(a:author)-->(:paper)<--(c:author)", target="a")
>>> ifcs.search(graph, motif).fairest[0].members
('v8', 'v9', 'v10')

Everything not exported here is private.
"""

from ifcs.system import start_up as _start_up  # noqa: F401 - it must come before the slow imports

# isort: split
from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from ifcs.engine import prepare
from ifcs.formats import load
from ifcs.model.community import Community
from ifcs.model.errors import InputError, SearchCancelled, SearchTimeout, SearchTooLarge
from ifcs.model.fairness import gini, paper_bound, tight_bound
from ifcs.model.graph import Graph
from ifcs.model.stats import Route, SearchStats, Stage, StageStats
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.options import ALGORITHMS, SearchOptions
from ifcs.result import SearchResult
from ifcs.search import search
from ifcs.workloads.result import Workload, workload

# A search needs none of these, so each is imported at its first use.
_LATE = {
    "analysis.community.bonds": ("Bonds", "Hub", "Trait", "bonds"),
    "analysis.motifs.discovery": ("Finding", "Findings", "discover"),
    "analysis.community.explanation": ("Explanation", "explain"),
    "teams": ("Group", "Groups", "Relaxation", "fair_groups"),
    "analysis.community.instances": ("instances",),
    "analysis.community.layers": ("Layer", "layers"),
    "analysis.community.m_graph": ("m_graph",),
    "analysis.motifs.random_motif": ("random_motif",),
    "reports.saving": ("Figure", "figure", "save"),
    "player.playable": ("Walkthrough", "walkthrough"),
}

if TYPE_CHECKING:
    from ifcs import events
    from ifcs.analysis.community.bonds import Bonds, Hub, Trait, bonds
    from ifcs.analysis.community.explanation import Explanation, explain
    from ifcs.analysis.community.instances import instances
    from ifcs.analysis.community.layers import Layer, layers
    from ifcs.analysis.community.m_graph import m_graph
    from ifcs.analysis.motifs.discovery import Finding, Findings, discover
    from ifcs.analysis.motifs.random_motif import random_motif
    from ifcs.player.playable import Walkthrough, walkthrough
    from ifcs.reports.saving import Figure, figure, save
    from ifcs.teams import Groups, fair_groups
    from ifcs.teams.group import Group
    from ifcs.teams.relaxing import Relaxation
else:

    def __getattr__(name: str) -> object:
        if name == "events":
            return _import_module("ifcs.events")
        for module, names in _LATE.items():
            if name in names:
                found = _import_module(f"ifcs.{module}")
                if module == "teams":
                    _show_in_notebooks(found.Groups, found.Group)
                return globals().setdefault(name, getattr(found, name))
        raise AttributeError(f"module 'ifcs' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


def _repr_html_(self: object) -> str | None:
    from ifcs.reports.notebook import as_html

    return as_html(self)


def _show_in_notebooks(*classes: type) -> None:
    """A notebook asks an object for its own picture. It is attached here, so that the model imports nothing above."""
    for each in classes:
        setattr(each, "_repr_html_", _repr_html_)  # noqa: B010 - the classes do not declare it


_show_in_notebooks(Graph, Motif, SearchResult, Workload)

__version__ = "0.2.0"

__all__ = [
    "ALGORITHMS",
    "Bonds",
    "Community",
    "Explanation",
    "Figure",
    "Finding",
    "Findings",
    "Graph",
    "Group",
    "Groups",
    "Hub",
    "InputError",
    "Layer",
    "Motif",
    "MotifEdge",
    "Relaxation",
    "Route",
    "SearchCancelled",
    "SearchOptions",
    "SearchResult",
    "SearchStats",
    "SearchTimeout",
    "SearchTooLarge",
    "Stage",
    "StageStats",
    "Trait",
    "Walkthrough",
    "Workload",
    "bonds",
    "discover",
    "events",
    "explain",
    "fair_groups",
    "figure",
    "gini",
    "instances",
    "layers",
    "load",
    "m_graph",
    "paper_bound",
    "prepare",
    "random_motif",
    "save",
    "search",
    "tight_bound",
    "walkthrough",
    "workload",
]
