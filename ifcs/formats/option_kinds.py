"""The kinds of option that only reading a graph has, each with its parser and printer."""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

from ifcs.formats.mapping import GraphMapping
from ifcs.model.errors import InputError, unknown_name
from ifcs.options.kinds import Flag, NameList, Option, Texts

Shape = Literal["nodes", "edges", "matrix", "skip"]

NODE_PURPOSES = ("id", "type", "label")
EDGE_PURPOSES = ("source", "target", "relation", "source_type", "target_type")
PURPOSES = NODE_PURPOSES + EDGE_PURPOSES
TABLE_SETTINGS = ("read_as", "header", "name", *PURPOSES)


@dataclass(frozen=True)
class _Dictionary(Option):
    """A dictionary, written as one flag for each entry."""

    def flags(self) -> list[Flag]:
        return [Flag(self.key, self.help, self.metavar, "repeated")]

    def printed(self, value: Mapping[str, Any]) -> Texts:
        return {self.key: [f"{name}={each}" for name, each in value.items()]}


@dataclass(frozen=True)
class Columns(_Dictionary):
    """The column of each purpose, written `--column type=kind`."""

    metavar: str | None = "PURPOSE=NAME"
    key: str = "column"

    def checked(self, value: Any) -> dict[str, str]:
        for purpose in value or ():
            if purpose not in PURPOSES:
                raise unknown_name(f"A column cannot have the purpose '{purpose}'.", purpose, PURPOSES)
        return dict(value or {})

    def parsed(self, texts: Texts) -> dict[str, str]:
        return _pairs("--column takes PURPOSE=NAME, as in type=kind,", texts[self.key])


@dataclass(frozen=True)
class Answers(_Dictionary):
    """The choice for each doubt, written `--answer Hours:decimal=comma`."""

    metavar: str | None = "DOUBT=CHOICE"
    key: str = "answer"

    def checked(self, value: Any) -> dict[str, str]:
        answers = value or {}
        if not (isinstance(answers, Mapping) and all(isinstance(each, str) for each in (*answers, *answers.values()))):
            raise InputError(f"Answers are a dictionary, such as {{'Hours:decimal': 'comma'}}, not {value!r}.")
        return dict(answers)

    def parsed(self, texts: Texts) -> dict[str, str]:
        return _pairs("--answer takes DOUBT=CHOICE, as in Hours:decimal=comma,", texts[self.key], str.rpartition)


@dataclass(frozen=True)
class Separators(Option):
    """One sign for all columns, written `--split ;`, or a sign by column, written `--split-column cast=;`."""

    def checked(self, value: Any) -> Any:
        return value

    def flags(self) -> list[Flag]:
        by_column = Flag("split_column", "The same, for one column. No sign for none.", "COLUMN=SIGN", "repeated")
        return [*super().flags(), by_column]

    def printed(self, value: str | Mapping[str, str]) -> Texts:
        if isinstance(value, str):
            return super().printed(value)
        return {"split_column": [f"{column}={sign}" for column, sign in value.items()]}

    def parsed(self, texts: Texts) -> Any:
        signs = _pairs("--split-column takes COLUMN=SIGN, as in cast=,", texts.get("split_column", []))
        if self.key not in texts:
            return signs
        columns = (name.partition("=")[0] for name in texts.get("records", [])[1:])
        return dict.fromkeys(columns, super().parsed(texts)) | signs if signs else super().parsed(texts)


@dataclass(frozen=True)
class TypeNames(NameList):
    """Distinct names, written in one flag with commas between."""

    def checked(self, value: Any) -> tuple[str, ...]:
        names = super().checked(value)
        if len(set(names)) < len(names) or "" in names:
            raise InputError("Each type needs a name of its own.")
        return names

    def flags(self) -> list[Flag]:
        return [Flag(self.key, self.help, "A,B,...")]

    def printed(self, value: tuple[str, ...]) -> Texts:
        return {self.key: [",".join(value)]}

    def parsed(self, texts: Texts) -> Any:
        return texts[self.key][-1] or ()


@dataclass(frozen=True)
class Encoding(Option):
    def checked(self, value: Any) -> Any:
        try:
            if value is not None:
                "a".encode(value)  # which also refuses the codecs that are not for text
        except (LookupError, TypeError, ValueError):
            raise InputError(f"There is no encoding '{value}'. Give one such as utf-8, cp1251 or shift_jis.") from None
        return value


@dataclass(frozen=True)
class TableSettings(_Dictionary):
    """The settings of each table, written `--table people.csv:read_as=nodes`."""

    metavar: str | None = "TABLE:SETTING=VALUE"
    key: str = "table"

    def checked(self, value: Any) -> dict[str, Mapping[str, Any]]:
        tables = dict(value or {})
        for settings in tables.values():
            _check_settings(settings)
        return tables

    def printed(self, value: Mapping[str, Any]) -> Texts:
        said = {f"{table}:{name}": to for table, settings in value.items() for name, to in settings.items()}
        return super().printed({key: str(to).lower() if isinstance(to, bool) else to for key, to in said.items()})

    def parsed(self, texts: Texts) -> dict[str, dict[str, object]]:
        tables: dict[str, dict[str, object]] = {}
        for entry in texts[self.key]:
            found = re.fullmatch(r"(.+?):(\w+)=(.*)", entry, re.DOTALL)
            if found is None:
                raise InputError(f"--table takes TABLE:SETTING=VALUE, as in people.csv:read_as=nodes, not '{entry}'.")
            table, name, value = found.groups()
            truths = {"true": True, "false": False} if name == "header" else {}
            tables.setdefault(table, {})[name] = truths.get(value.lower(), value)
        return tables


@dataclass(frozen=True)
class MappingFile(Option):
    """A path, or the contents of the file. A mapping that was edited on the page has no path, so it prints as JSON."""

    def checked(self, value: Any) -> str | dict[str, Any] | None:
        if isinstance(value, GraphMapping):
            return value.document()
        if value is not None and not isinstance(value, str | os.PathLike | Mapping):
            raise InputError(f"A mapping is the path of a file, or a graph's mapping, not {value!r}.")
        return dict(value) if isinstance(value, Mapping) else None if value is None else os.path.expanduser(value)  # noqa: PTH111

    def printed(self, value: Any) -> Texts:
        return {self.key: [value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)]}

    def parsed(self, texts: Texts) -> Any:
        text = super().parsed(texts)
        try:
            return json.loads(text) if text.startswith('{"') else text
        except (ValueError, RecursionError) as error:
            raise InputError(f"--mapping takes a file, or its JSON, and this is neither: {error}.") from None


def _check_settings(settings: Mapping[str, Any]) -> None:
    if not isinstance(settings, Mapping):
        raise InputError(f"A table's settings are a dictionary, such as {{'read_as': 'nodes'}}, not {settings!r}.")
    for name, value in settings.items():
        if name not in TABLE_SETTINGS:
            raise unknown_name(f"A table has no setting '{name}'.", str(name), TABLE_SETTINGS)
        if name == "read_as" and value not in get_args(Shape):
            raise unknown_name(f"A table cannot be read as '{value}'.", str(value), get_args(Shape))
        if not isinstance(value, bool if name == "header" else str):
            raise InputError(f"A table's {name} must be {'true or false' if name == 'header' else 'text'}: {value!r}.")


def _pairs(
    usage: str, entries: list[str], split: Callable[[str, str], Sequence[str]] = str.partition
) -> dict[str, str]:
    if unpaired := [each for each in entries if "=" not in each]:
        raise InputError(f"{usage} not '{unpaired[0]}'.")
    return {name: value for name, _, value in (split(each, "=") for each in entries)}
