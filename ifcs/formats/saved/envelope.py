"""What every file that the product saves has in common: JSON that names its format and version."""

import json
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from ifcs.model.errors import InputError

Model = TypeVar("Model", bound=BaseModel)


def dump_saved(kind: str, version: int, content: Mapping[str, Any], indent: int | None = None) -> bytes:
    return (
        json.dumps({"format": f"ifcs-{kind}", "version": version, **content}, indent=indent, default=str).encode()
        + b"\n"
    )


def parse_json(text: str, name: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: this is not valid JSON ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} is nested too deeply, or holds too long a number, to be read.") from None


def validated(document: object, name: str, kind: str, version: int, model: type[Model]) -> Model:
    """Check a saved document's format, version and fields. `version` is the newest that this release can read."""
    if not isinstance(document, dict) or document.get("format") != f"ifcs-{kind}":
        raise InputError(f"{name} is not a {kind} saved by IFCS Explorer.")
    if document.get("version") not in range(1, version + 1):
        found = document.get("version")
        raise InputError(f"{name} has format version {found!r}, and this release reads up to version {version}.")
    try:
        return model.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(
            f"{name} is damaged{place and f' at {place}'}: {first['msg'].removeprefix('Value error, ').rstrip('.')}."
        ) from None
