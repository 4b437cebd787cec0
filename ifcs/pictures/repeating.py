"""The command and the Python that repeat a query, and list the community or group of one rank."""

from collections.abc import Mapping

from ifcs.pictures.dataset import Dataset
from ifcs.query import Query
from ifcs.system.shell import command_text

_MEMBERS = """print(f"{{{0}.size}} members, Gini {{{0}.gini}}")
for member, level in {0}.levels.items():
    print(graph.label(member), level)"""


def command_line(dataset: Dataset, query: Query, rank: int = 1, for_windows: bool = False) -> str:
    """With the first rank it lists the whole answer, which begins with that one."""
    motif = query.sketch.motif()
    sources = [f"./{name}" if name.startswith("-") else name for name in dataset.sources]  # or it would be a flag
    words = ["ifcs", "groups" if query.groups else "search", *sources, *dataset.options.flags()]
    words += ["--motif", str(motif), "--target", motif.target, *query.flags()]
    return command_text(words + (["--rank", str(rank)] if rank > 1 else []), for_windows)


def python_snippet(dataset: Dataset, query: Query, rank: int = 1) -> str:
    arguments = f"graph, motif{_keywords(query.keywords())}"
    if query.groups:
        found = f"group = ifcs.fair_groups({arguments})[{rank - 1}]\n{_MEMBERS.format('group')}"
    else:
        found = f"result = ifcs.search({arguments})\ncommunity = result.communities[{rank - 1}]\n"
        found += _MEMBERS.format("community")
    return (
        "import ifcs\n\n"
        f"graph = ifcs.load({', '.join(map(repr, dataset.sources))}{_keywords(dataset.options.changed())})\n"
        f"motif = ifcs.{query.sketch.motif()!r}\n{found}"
    )


def _keywords(values: Mapping[str, object]) -> str:
    return "".join(f", {name}={value!r}" for name, value in values.items())
