"""The fairest communities beside the (k,P)-core and the (k,P)-truss, by the paper's measures."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import TypeVar

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from ifcs.analysis.evaluation.meta_path import MetaPath, Walks, blocks_of
from ifcs.analysis.evaluation.quality import Quality, measure, measure_communities, with_pathsim
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.result import SearchResult

Item = TypeVar("Item")

MOST_MEASURED = 400  # communities of one model; of more, a seeded sample is measured
MEASURES = {"density": max, "diameter": min, "pathsim": max}  # and how to pick the best


@dataclass(frozen=True)
class Model:
    title: str
    communities: list[list[int]]
    measured: list[Quality]

    def summary(self) -> dict[str, object]:
        """Each measure's mean over the communities, and its best, which is what the paper reports."""
        row: dict[str, object] = {"model": self.title, "communities": len(self.communities)}
        row |= {"members": sum(map(len, self.communities)), "largest": max(map(len, self.communities), default=0)}
        for name, best in MEASURES.items():
            values = [value for quality in self.measured if (value := getattr(quality, name)) is not None]
            row |= {f"mean_{name}": fmean(values) if values else None, f"best_{name}": best(values, default=None)}
        estimated = {name for quality in self.measured for name in quality.estimated}
        is_sample = len(self.measured) < len(self.communities)
        told = "all, from a sample of the communities" if is_sample else ", ".join(sorted(estimated))
        return row | {"estimated": told}

    def r_degrees(self) -> dict[int, float]:
        """Each r-degree's share of a community, averaged over the communities, as the paper reports it."""
        shares: Counter[int] = Counter()
        for quality in self.measured:
            shares.update(quality.r_degrees)
        return {degree: share / len(self.measured) for degree, share in sorted(shares.items())}

    def r_degrees_of_members(self) -> dict[int, float]:
        """Each r-degree's share of all the members of the measured communities."""
        members: Counter[int] = Counter()
        for quality in self.measured:
            members.update({degree: share * quality.size for degree, share in quality.r_degrees.items()})
        return {degree: count / sum(each.size for each in self.measured) for degree, count in sorted(members.items())}


@dataclass(frozen=True)
class ModelComparison:
    models: tuple[Model, Model, Model]
    pathsim_by_gini: list[tuple[float, float, int, bool]]  # Gini, mean PathSim, size, and whether it is an estimate
    pairs: csr_array
    first: int  # the vertex of the first row of `pairs`

    def table(self) -> list[dict[str, object]]:
        """A row for each measure, and a column for each model."""
        summaries = {model.title: model.summary() for model in self.models}
        return [
            {"Measure": name.replace("_", " ").capitalize().replace("pathsim", "PathSim")}
            | {title: summary[name] for title, summary in summaries.items()}
            for name in list(summaries[self.models[0].title])[1:]
        ]

    def r_degree_rows(self) -> list[dict[str, object]]:
        header = ("model", "r_degree", "share_of_members", "mean_share_of_a_community")
        return [
            dict(zip(header, (model.title, degree, share, means[degree]), strict=True))
            for model, means in ((model, model.r_degrees()) for model in self.models)
            for degree, share in model.r_degrees_of_members().items()
        ]

    def pathsim_rows(self) -> list[dict[str, object]]:
        return [dict(zip(("gini", "pathsim", "size", "estimated"), each, strict=True)) for each in self.pathsim_by_gini]


def compare_models(graph: Graph, result: SearchResult, core_k: int, truss_k: int, control: Control) -> ModelComparison:
    """The result's motif is the meta-path."""
    if core_k < 1 or truss_k < 2:
        raise InputError("k must be at least 1 for the core, and at least 2 for the truss.")
    path = MetaPath.of(result.motif)
    control.begin(Stage.SCORE)
    walks = Walks(graph, path, control)
    pairs = walks.neighbours()
    groups = [[graph.index(member) for member in community.levels] for community in result.communities]
    fairest = result.fairest
    measured = measure_communities(result, _sample(fairest), path, control) if fairest else []

    def rival(title: str, found: list[IntArray]) -> Model:
        large = [(members + walks.first).tolist() for members in found if len(members) >= result.min_size]
        chosen = _sample(large)
        qualities = [_measure_pairs(pairs, walks.first, members, control) for members in chosen]
        return Model(title, large, with_pathsim(qualities, chosen, walks))

    models = (
        Model("Fairest", groups[: len(fairest)], measured),
        rival(f"({core_k},P)-core", core_communities(pairs, core_k, control)),
        rival(f"({truss_k},P)-truss", truss_communities(pairs, truss_k, control)),
    )
    similarities = walks.mean_pathsim(groups)
    points = [
        (float(community.gini), value, community.size, is_estimate)
        for community, (value, is_estimate) in zip(result.communities, similarities, strict=True)
        if value is not None
    ]
    return ModelComparison(models, points, pairs, walks.first)


def core_communities(pairs: csr_array, k: int, control: Control) -> list[IntArray]:
    """The (k,P)-core: the maximal set in which each vertex has at least k distinct P-neighbours inside it."""
    degrees = np.diff(pairs.indptr)
    kept = np.ones(len(degrees), dtype=np.bool_)
    while len(leaving := np.flatnonzero(kept & (degrees < k))):
        control.checkpoint()
        kept[leaving] = False
        degrees = degrees - np.bincount(pairs[leaving].indices, minlength=len(degrees))
    return _components(pairs, np.flatnonzero(kept))


def truss_communities(pairs: csr_array, k: int, control: Control) -> list[IntArray]:
    """The (k,P)-truss: the maximal set of pairs, each in at least k - 2 triangles of such pairs."""
    pairs = pairs.astype(np.int32)
    due = np.arange(pairs.shape[0])
    while k > 2 and len(due):
        blocks = blocks_of(due, (pairs @ np.diff(pairs.indptr))[due])
        rows, columns = np.concatenate([_weak_pairs(pairs, block, k) for block in control.each(blocks)], axis=1)
        both_ways = (np.concatenate([rows, columns]), np.concatenate([columns, rows]))
        pairs = pairs - (csr_array((np.ones(2 * len(rows), dtype=np.int32), both_ways), shape=pairs.shape) > 0)
        pairs.eliminate_zeros()
        due = np.unique(both_ways[0])  # a pair that lost a triangle has an end in a pair that went
    return _components(pairs, np.flatnonzero(np.diff(pairs.indptr)))


def _weak_pairs(pairs: csr_array, rows: IntArray, k: int) -> IntArray:
    block = pairs[rows]
    counts = ((block @ pairs) * block + block).tocoo()  # one more than the triangles, so that none is zero
    weak = counts.data <= k - 2
    return np.stack([rows[counts.row[weak]], counts.col[weak]])


def _components(pairs: csr_array, members: IntArray) -> list[IntArray]:
    """Largest first."""
    if not len(members):
        return []
    _, labels = connected_components(pairs[members][:, members], directed=False)
    order = np.argsort(labels, kind="stable")
    return sorted(np.split(members[order], np.flatnonzero(np.diff(labels[order])) + 1), key=len, reverse=True)


def _sample(items: Sequence[Item]) -> list[Item]:
    return [items[at] for at in sorted(random.Random(0).sample(range(len(items)), min(len(items), MOST_MEASURED)))]


def _measure_pairs(pairs: csr_array, first: int, members: Sequence[int], control: Control) -> Quality:
    rows = np.array(members) - first
    inside = pairs[rows][:, rows]
    starts, others = inside.indptr, inside.indices
    return measure(range(len(members)), lambda at: others[starts[at] : starts[at + 1]].tolist(), control)
