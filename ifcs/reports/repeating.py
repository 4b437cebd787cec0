"""The command and the Python that repeat a query: the community or group of one rank, or a workload."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ifcs.drawing.dataset import Dataset
from ifcs.formats.origins import origin_of
from ifcs.motif.motif import Motif
from ifcs.motif.text.printing import format_pattern
from ifcs.options import WorkloadOptions
from ifcs.system.shell import command_text

if TYPE_CHECKING:
    from ifcs.query import Query

_MEMBERS = """print(f"{{{0}.size}} members, Gini {{{0}.gini}}")
for member, level in {0}.levels.items():
    print(graph.label(member), level)"""


def command_line(dataset: Dataset, query: Query, rank: int = 1, for_windows: bool = False) -> str:
    """With the first rank it lists the whole answer, which begins with that one."""
    flags = [*motif_flags(query.sketch.motif()), *query.flags(), *(["--rank", str(rank)] if rank > 1 else [])]
    return command_of("groups" if query.groups else "search", dataset, flags, for_windows)


def motif_flags(motif: Motif) -> list[str]:
    return ["--motif", str(motif), "--target", motif.target]


def command_of(command: str, dataset: Dataset, flags: Sequence[str], for_windows: bool = False) -> str:
    sources = [f"./{name}" if name.startswith("-") else name for name in dataset.sources]  # or it would be a flag
    reading = [*dataset.options.flags(), *(word for text in _parts(dataset) for word in ("--only", text))]
    return command_text(["ifcs", command, *(sources or ["GRAPH"]), *reading, *flags], for_windows)


def python_snippet(dataset: Dataset, query: Query, rank: int = 1) -> str:
    arguments = f"graph, motif{_keywords(query.keywords())}"
    if query.groups:
        found = f"group = ifcs.fair_groups({arguments})[{rank - 1}]\n{_MEMBERS.format('group')}"
    else:
        found = f"result = ifcs.search({arguments})\ncommunity = result.communities[{rank - 1}]\n"
        found += _MEMBERS.format("community")
    return f"{_loading(dataset)}\nmotif = ifcs.{query.sketch.motif()!r}\n{found}"


def workload_command(
    dataset: Dataset, work: WorkloadOptions, among: Sequence[str] | None = None, for_windows: bool = False
) -> str:
    people = [f"--among={each}" for each in among or ()]
    return command_of("workload", dataset, [*replace(work, among_open=False).flags(), *people], for_windows)


def workload_snippet(dataset: Dataset, work: WorkloadOptions, among: Sequence[str] | None = None) -> str:
    keywords = _keywords(({"zeros": True} if work.zeros else {}) | ({"among": list(among)} if among else {}))
    lines = [_loading(dataset), f"work = ifcs.workload(graph, {work.workload!r}{keywords})", "print(work, work.gini)"]
    lines += [f"print(work.within({work.within!r}))"] if work.within else []
    if work.by:
        every = f", every={int(work.every) if work.every.isdecimal() else work.every!r}" if work.every else ""
        every += f", ranges={work.named_ranges!r}" if work.ranges else ""
        lines += [f"for key, part in work.split({work.by!r}{every}).items():"]
        lines += ["    print(key, part.headcount, float(part.gini), float(part.top_share))"]
    return "\n".join(lines)


def _loading(dataset: Dataset) -> str:
    arguments = f"{', '.join(map(repr, dataset.sources))}{_keywords(dataset.options.changed())}"
    return f"import ifcs\n\ngraph = ifcs.load({arguments})" + "".join(f".only({text!r})" for text in _parts(dataset))


def _parts(dataset: Dataset) -> list[str]:
    return [format_pattern(each) for each in origin_of(dataset.graph).only]


def _keywords(values: Mapping[str, object]) -> str:
    return "".join(f", {name}={value!r}" for name, value in values.items())
