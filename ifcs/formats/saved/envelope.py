"""What every file that the product saves has in common: JSON that names its format and version."""

import json
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from ifcs.model.errors import InputError

if TYPE_CHECKING:
    from pydantic import BaseModel

Model = TypeVar("Model", bound="BaseModel")

_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")


def dump_saved(kind: str, version: int, content: Mapping[str, Any], indent: int | None = None) -> bytes:
    document = {"format": f"ifcs-{kind}", "version": version, **content}
    return json.dumps(document, indent=indent, default=str).encode() + b"\n"


def parse_json(text: str, name: str, line: int | None = None) -> Any:
    """`line` says where the text is, in a file that has a document on each line."""
    place = f"{name}, line {line}" if line else name
    try:
        document = json.loads(text)
        if _SURROGATE_ESCAPE.search(text):  # a pair of these is one character, but one alone is no text
            json.dumps(document, ensure_ascii=False).encode()
        return document
    except UnicodeEncodeError as error:
        half = f"\\u{ord(error.object[error.start]):04x}"
        raise InputError(f"{place} holds {half}, which is half of a character. Complete it or remove it.") from None
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {line or error.lineno}: this is not valid JSON ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise InputError(f"{place} is nested too deeply, or holds too long a number, to be read.") from None


def validated(document: object, name: str, kind: str, version: int, model: type[Model]) -> Model:
    """Check a saved document's format, version and fields. `version` is the newest that this release can read."""
    from pydantic import ValidationError  # slow to import, and other JSON does without it

    if not isinstance(document, dict) or document.get("format") != f"ifcs-{kind}":
        raise InputError(f"{name} is not a {kind} saved by IFCS Explorer.")
    if document.get("version") not in range(1, version + 1):
        found = document.get("version")
        raise InputError(f"{name} has format version {found!r}, and this release reads up to version {version}.")
    try:
        return model.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        place, reason = ".".join(map(str, first["loc"])), first["msg"].removeprefix("Value error, ").rstrip(".")
        raise InputError(f"{name} is damaged{place and f' at {place}'}: {reason}.") from None
