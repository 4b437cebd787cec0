"""What to run: a file of motifs, or the paper's random workload, by each of some algorithms."""

import hashlib
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace

from ifcs.analysis.random_motif import random_motif
from ifcs.graph import Graph

# What can be compared: each algorithm, and FVA-L once more with the tight bound.
CONTENDERS = {
    "baseline": "Baseline",
    "fva": "FVA",
    "fva-m": "FVA-M",
    "fva-l": "FVA-L",
    "fva-l-tight": "FVA-L, tight bound",
    "auto": "Engine",
}


@dataclass(frozen=True)
class Query:
    name: str
    motif: str
    target: str | None = None
    algorithm: str = "auto"  # one of CONTENDERS
    matcher: str = "grandiso"
    min_size: int = 1
    time_limit: float | None = None
    sample: int = 100  # the percentage of the vertices to search
    seed: int = 0  # of that sample

    @property
    def key(self) -> str:
        # The letter keeps a spreadsheet from reading it as a number.
        return "q" + hashlib.sha256(repr(astuple(self)).encode()).hexdigest()[:15]


def queries_in(text: str) -> list[Query]:
    """One motif a line, then optionally a tab and its target. Blank lines and lines that start with # are skipped."""
    queries = []
    for number, line in enumerate(text.split("\n"), start=1):
        if line.strip() and not line.lstrip().startswith("#"):
            motif, tab, target = line.strip().rpartition("\t")
            has_target = tab and not target.endswith(")")
            queries.append(
                Query(f"line {number}", motif if has_target else line.strip(), target if has_target else None)
            )
    return queries


def random_queries(graph: Graph, sizes: Sequence[int], count: int, seed: int) -> list[Query]:
    """The nth motif of a size is the same whatever else is asked for."""
    motifs = {
        f"size {size} no. {number + 1}": random_motif(graph, size, (seed << 32) + (size << 24) + number)
        for size in sizes
        for number in range(count)
    }
    return [Query(name, str(motif), motif.target) for name, motif in motifs.items()]


def crossed(
    queries: Sequence[Query], algorithms: Sequence[str], samples: Sequence[int], settings: Query
) -> list[Query]:
    """Each query on each sample by each algorithm, with the other options of `settings`."""
    return [
        replace(settings, name=query.name, motif=query.motif, target=query.target, algorithm=algorithm, sample=sample)
        for sample in dict.fromkeys(samples)
        for query in queries
        for algorithm in dict.fromkeys(algorithms)
    ]
