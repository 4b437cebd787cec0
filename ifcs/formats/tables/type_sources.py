"""Where types and relations come from when no column is named for them: other columns, and the names of tables."""

from collections.abc import Sequence
from dataclasses import replace

import pyarrow.compute as pc

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables import evidence
from ifcs.formats.tables.assignment import ENDS, ONLY_TYPE, Assignment
from ifcs.formats.tables.ends import shared_noun
from ifcs.formats.tables.names import declared_label, id_space, simplified, stem_of, without_id
from ifcs.model.errors import listing
from ifcs.wording import singular_of

LOOSE_TYPE_NAMES = ("labels", "kind", "category", "class", "group", "bipartite", "value")
MOST_GUESSED_TYPES = 50


def with_types(assignments: list[Assignment], options: ImportOptions, notes: list[str]) -> list[Assignment]:
    nodes = [each for each in assignments if each.shape == "nodes"]
    are_apart = len({stem_of(each.table.name) for each in nodes}) > 1
    typed = {each.table: _typed(each, are_apart, options, notes) for each in nodes}
    edges = [each for each in assignments if each.shape == "edges" and all(map(each.has, ENDS))]
    related = _related(edges, options, notes)
    typed |= {each.table: _with_end_types(each, [*typed.values()], options, notes) for each in related}
    return [typed.get(each.table, each) for each in assignments]


def _typed(nodes: Assignment, are_apart: bool, options: ImportOptions, notes: list[str]) -> Assignment:
    """Give a node table its types. `are_apart` says that node tables differ in name, so each is likely one type."""
    table, said, key = nodes.table, options.settings_of(nodes.table.name), nodes.columns.get("id", "")
    if name := said.get("name"):
        return replace(nodes, columns=_without(nodes, "type"), constants={"type": name})
    if nodes.has("type") or not key:
        return nodes
    if name := table.given.get("type") or declared_label(key):
        return replace(nodes, constants={"type": name})
    stem, mend = singular_of(stem_of(table.name)), options.mend_table(table.name, type="COLUMN")
    if "type" not in said and not (are_apart and stem) and (guess := _guess_type(nodes)):
        notes.append(f"{table.name}: the types are taken from the attribute '{guess}'. Choose another with {mend}.")
        return replace(nodes, columns={**nodes.columns, "type": guess})
    if table.fixed:
        return nodes
    name = id_space(key) or (stem if are_apart else "") or without_id(key).removeprefix("node") or ONLY_TYPE
    notes.append(f"{table.name} has no type column, so its vertices have the type '{name}'. Choose one with {mend}.")
    return replace(nodes, constants={"type": name})


def _without(assignment: Assignment, purpose: str) -> dict[str, str]:
    return {each: name for each, name in assignment.columns.items() if each != purpose}


def _guess_type(nodes: Assignment) -> str | None:
    """Guess the type column by its name.

    Failing that, in a graph file or a table with no header, take the column with no blanks and the fewest values.
    """
    table = nodes.table
    counts = {name: len(pc.unique(table.columns[name])) for name in table.names if name != nodes.columns["id"]}
    ending_so = (name for name in counts if simplified(name).endswith("type"))
    loose = LOOSE_TYPE_NAMES if table.fixed else LOOSE_TYPE_NAMES[:-1]
    for name in (*map(table.column_named, loose), *ending_so):
        if name and counts.get(name, 0) <= MOST_GUESSED_TYPES:
            return name
    if not table.fixed and table.has_header:
        return None
    most = min(MOST_GUESSED_TYPES, table.row_count // 2 if table.fixed else table.row_count - 1)
    complete = [name for name in counts if 2 <= counts[name] <= most and pc.index(table.columns[name], "").as_py() < 0]
    return min(complete, key=counts.__getitem__, default=None)


def _related(edges: Sequence[Assignment], options: ImportOptions, notes: list[str]) -> list[Assignment]:
    """Give edge tables their relations. If the tables differ in name, one with no relation column uses its name."""
    are_apart, found, named = len({stem_of(each.table.name) for each in edges}) > 1, [], []
    for each in edges:
        said, stem = options.settings_of(each.table.name), stem_of(each.table.name)
        if said.get("name") and not each.table.fixed:
            each = replace(
                each, columns=_without(each, "relation"), constants={**each.constants, "relation": said["name"]}
            )
        elif (
            are_apart
            and stem
            and not each.table.fixed
            and not each.has("relation")
            and not {"relation", "name"} & said.keys()
        ):
            each = replace(each, constants={**each.constants, "relation": stem})
            named.append(each)
        found.append(each)
    if named:
        notes.append(
            f"These relations are the names of their tables: {listing(each.constants['relation'] for each in named)}."
            f" Change one with {options.mend_table(named[0].table.name, name='NAME')}."
        )
    return found


def _with_end_types(
    edges: Assignment, nodes: Sequence[Assignment], options: ImportOptions, notes: list[str]
) -> Assignment:
    if any(edges.has(f"{end}_type") for end in ENDS) and not (options.two_types and options.type_names):
        return edges
    names = [edges.columns[end] for end in ENDS]
    if nodes and not options.two_types:
        types = _types_by_key(edges, names, nodes)
        for name, type_name in zip(names, types, strict=False):
            if all(each.constants.get("type") != type_name for each in nodes):
                notes.append(f"{edges.table.name}: no table lists '{name}', so its values have the type '{type_name}'.")
    elif options.two_types and not nodes:
        own = [without_id(name) or name for name in names] if edges.table.has_header else ENDS
        types = list(options.type_names[:2] if len(options.type_names) > 1 else own)
    else:
        types = [] if nodes else [(shared_noun(*names) if edges.table.has_header else "") or ONLY_TYPE] * 2
    return replace(
        edges, constants={**edges.constants, **{f"{end}_type": name for end, name in zip(ENDS, types, strict=False)}}
    )


def _types_by_key(edges: Assignment, names: Sequence[str], nodes: Sequence[Assignment]) -> list[str]:
    """Infer the ends' types from their names: user_id points to a user, even if other types have the same ids."""
    by_type = {simplified(singular_of(each.constants["type"])): each for each in nodes if "type" in each.constants}
    owners = [by_type.get(simplified(without_id(name) or name)) for name in names]
    known = next(filter(None, owners), None)
    if known is None:
        return []

    def type_of(name: str, owner: Assignment | None) -> str:
        # friend_id beside user_id names no table, so take the type of the table that holds its values.
        holders = (
            each
            for each in (known, *by_type.values())
            if evidence.share_in(edges.table.columns[name], [each.values("id")]) > 0.99
        )
        owner = owner or next(holders, None)
        return owner.constants["type"] if owner else without_id(name) or name

    return (
        [type_of(name, owner) for name, owner in zip(names, owners, strict=True)]
        if len(by_type) == len(nodes) or all(owners)
        else []
    )
