"""What to run: a file of motifs, or the paper's random workload, by each of some algorithms."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

from ifcs.analysis.motifs.random_motif import random_motif
from ifcs.model.graph import Graph
from ifcs.motif.text.printing import format_pattern
from ifcs.options import DEFAULTS, TITLES, Algorithm, Bound, SearchOptions

# What can be compared: each algorithm, and FVA-L once more with the tight bound.
_TIGHT = "fva-l-tight"
CONTENDERS = {name: TITLES[name] for name in TITLES if name != "auto"}
CONTENDERS |= {_TIGHT: "FVA-L, tight bound", "auto": "Engine"}
SET_BY_CONTENDER = ("algorithm", "bound")
# Every batch has a column for these. Another option has one only where it is used, so older files keep their shape.
_ALWAYS_STATED = ("matcher", "min_size", "time_limit")


@dataclass(frozen=True)
class BatchQuery:
    name: str
    motif: str
    target: str | None = None
    algorithm: str = DEFAULTS.algorithm  # one of CONTENDERS
    options: SearchOptions = DEFAULTS
    sample: int = 100  # the percentage of the vertices to search
    seed: int = 0  # of that sample

    @property
    def search_options(self) -> SearchOptions:
        algorithm, bound = ("fva-l", "tight") if self.algorithm == _TIGHT else (self.algorithm, DEFAULTS.bound)
        return replace(self.options, algorithm=cast(Algorithm, algorithm), bound=cast(Bound, bound))

    @property
    def cells(self) -> dict[str, Any]:
        """What its row says of it, with the key by which a batch resumes. That key must never change."""
        own = {"name": self.name, "motif": self.motif, "target": self.target, "algorithm": self.algorithm}
        options = {name: getattr(self.options, name) for name in _ALWAYS_STATED}
        usual = own | options | {"sample": self.sample, "seed": self.seed}
        stated = (*SET_BY_CONTENDER, *_ALWAYS_STATED)
        further = {name: value for name, value in self.options.changed().items() if name not in stated}
        digest = hashlib.sha256(repr((*usual.values(), *further.items())).encode()).hexdigest()
        return usual | further | {"key": f"q{digest[:15]}"}  # the letter keeps a spreadsheet from seeing a number

    @property
    def key(self) -> str:
        return str(self.cells["key"])


def queries_in(text: str) -> list[BatchQuery]:
    """One motif a line, then optionally a tab and its target. Blank lines and lines that start with # are skipped."""
    queries = []
    for number, line in enumerate(text.split("\n"), start=1):
        if line.strip() and not line.lstrip().startswith("#"):
            motif, tab, target = line.strip().rpartition("\t")
            if tab and not target.endswith(")"):
                queries.append(BatchQuery(f"line {number}", motif, target))
            else:
                queries.append(BatchQuery(f"line {number}", line.strip()))
    return queries


def random_queries(graph: Graph, sizes: Sequence[int], count: int, seed: int) -> list[BatchQuery]:
    """The nth motif of a size is the same whatever else is asked for."""
    motifs = {
        f"size {size} no. {number + 1}": random_motif(graph, size, (seed << 32) + (size << 24) + number)
        for size in sizes
        for number in range(count)
    }
    # The text is part of a query's key, and has never held the target.
    return [BatchQuery(name, format_pattern(motif.pattern), motif.target) for name, motif in motifs.items()]


def crossed(
    queries: Sequence[BatchQuery], algorithms: Sequence[str], samples: Sequence[int], settings: BatchQuery
) -> list[BatchQuery]:
    """Each query on each sample by each algorithm, with the other options of `settings`."""
    return [
        replace(settings, name=query.name, motif=query.motif, target=query.target, algorithm=algorithm, sample=sample)
        for sample in dict.fromkeys(samples)
        for query in queries
        for algorithm in dict.fromkeys(algorithms)
    ]
