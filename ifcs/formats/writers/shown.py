"""The rule for whatever is written for other people.

It holds what the answer shows, and the attributes that the question uses or that were asked for by name. It names no
folder, and quotes no other cell of the data. A workspace is the one exception.
"""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ifcs.formats.origins import Origin
from ifcs.model.graph import Graph
from ifcs.model.stats import Stage
from ifcs.motif.conditions import Condition, Versus, leaves
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern

HIDDEN = "…"
MAPPING_FILE = "mapping.json"
_QUOTED = re.compile(r"""(?<!\w)['"‘“](.*?)['"’”](?!\w)""", re.DOTALL)

Used = tuple[str | None, str]  # a type, or None for the edges, and an attribute as the question spells it


def attributes_used(question: Pattern | Motif) -> set[Used]:
    pattern = question.pattern if isinstance(question, Motif) else question
    asked: list[tuple[str | None, Condition]] = [(None, each) for edge in pattern.edges for each in edge.conditions]
    asked += [(pattern.types[role], each) for role, conditions in pattern.conditions.items() for each in conditions]
    used = {(owner, name) for owner, condition in asked for name in _attributes_in(condition)}
    for each in pattern.comparisons:
        used |= {(pattern.types[each.role], each.attribute), (pattern.types[each.other_role], each.other_attribute)}
    return used


def without_folders(origin: Origin) -> Origin:
    """Give each file by its name alone. A mapping that has no file lists people and columns, so a name stands in."""
    sources = tuple(Path(os.path.abspath(each)).name for each in origin.sources)  # noqa: PTH100 - a link keeps its name
    options = origin.options
    if options.mapping is not None:
        name = Path(options.mapping).name if isinstance(options.mapping, str) else MAPPING_FILE
        options = replace(options, mapping=name)
    return Origin(sources, options, origin.only)


def without_cells(sentence: str, graph: Graph) -> str:
    """Blank what a message quotes, unless that names a type, a relation, a table or a column."""
    harmless = {HIDDEN, *(stage.heading for stage in Stage), *_schema_words(graph)}
    cells = [each for each in _QUOTED.finditer(sentence) if each[1] not in harmless]
    if not cells:
        return sentence
    # A cell may hold quotes of its own, so all goes up to the last one.
    last = max(map(sentence.rfind, "'\"’”"))
    return f"{sentence[: cells[0].start()]}'{HIDDEN}'{sentence[last + 1 :]}"


def _schema_words(graph: Graph) -> Iterator[str]:
    yield from (*graph.types, *graph.relations, *graph.attribute_names, *graph.edge_table.columns)
    for account in graph.accounts:
        yield from (account.table, *account.columns)


def _attributes_in(condition: Condition) -> Iterator[str]:
    for leaf in leaves(condition):
        yield from (leaf.attribute, leaf.other) if isinstance(leaf, Versus) else (leaf.attribute,)
