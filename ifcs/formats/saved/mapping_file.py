"""Read a saved mapping, and refuse one whose rules do not fit together."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, model_validator

from ifcs.formats.files import File
from ifcs.formats.mapping import FORMAT, VERSION, GraphMapping, TableRules
from ifcs.formats.saved.envelope import parse_json, validated
from ifcs.formats.text import decode
from ifcs.model.errors import InputError


class _SavedMapping(BaseModel):
    mapping: GraphMapping

    @model_validator(mode="after")
    def _rules_agree(self) -> Self:
        for rules in self.mapping.tables:
            _check(rules)
        if len({rules.name for rules in self.mapping.tables}) < len(self.mapping.tables):
            raise ValueError("two tables have one name")
        if any(len(each.values) < 2 for each in self.mapping.same):
            raise ValueError("an entry of 'same' has fewer than two values")
        return self


def _check(rules: TableRules) -> None:
    keys = [each.column for each in rules.vertices]
    if "" in keys:
        raise ValueError(f"a rule for vertices of {rules.name} names no column")
    if strays := [each.column for each in rules.cells if each.column not in rules.columns]:
        raise ValueError(f"{rules.name} has a rule for the cells of '{strays[0]}', which no other rule names")
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise ValueError(f"'{twice[0]}' of {rules.name} has two rules for vertices")
    if lacking := [end for each in rules.edges for end in (each.source, each.target) if end not in keys]:
        raise ValueError(f"an edge of {rules.name} ends in '{lacking[0]}', which has no rule for vertices")
    if any(each.type and each.type_column for each in rules.vertices):
        raise ValueError(f"a rule of {rules.name} has both 'type' and 'type_column'")
    if any(each.relation and each.relation_column for each in rules.edges):
        raise ValueError(f"a rule of {rules.name} has both 'relation' and 'relation_column'")


def load_mapping(given: str | Mapping[str, Any] | File) -> GraphMapping:
    """Read a mapping from a path, a file, or the contents of one."""
    if isinstance(given, str):
        if not (path := Path(given)).is_file():
            raise InputError(f"There is no mapping file '{given}'.")
        given = File.on_disk(path)
    name = given.name if isinstance(given, File) else "The mapping"
    document = parse_json(decode(given.read(), name, []), name) if isinstance(given, File) else dict(given)
    if isinstance(document, dict) and document.get("format") == FORMAT:
        envelope = {key: document.pop(key, None) for key in ("format", "version")}
        document = envelope | {"mapping": document}
    return validated(document, name, "mapping", VERSION, _SavedMapping).mapping
