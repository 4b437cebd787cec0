"""The kinds of option. Each checks a Python value, prints it as text, and parses that text back.

An address and a command line both come down to `Texts`. A list repeats its key, as `--missing NA --missing -` and
`missing=NA&missing=-` do, so no sign in a name ever needs escaping.
"""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from itertools import zip_longest
from numbers import Real
from typing import Any, ClassVar, Literal

from ifcs.model.errors import InputError, require_count, unknown_name
from ifcs.model.fairness import as_written, gini_limit

Texts = dict[str, list[str]]
MOST_QUOTAS = 31  # of each kind, so that one word has a bit for all

# An option bears on who is a member, which communities are listed, how they are found, or only on this one run.
Scope = Literal["members", "listing", "method", "run"]
FlagShape = Literal["one", "repeated", "switch", "either way"]


@dataclass(frozen=True)
class Flag:
    """One key of `Texts` on the command line. A switch takes no value, and an either-way one also has `--no-`.

    A repeated one takes a value for each word of its metavar.
    """

    key: str
    help: str
    metavar: str | None = None
    shape: FlagShape = "one"


@dataclass(frozen=True)
class Option:
    """An option whose value is one text, or None. The other kinds derive from it."""

    shape: ClassVar[FlagShape] = "one"

    title: str  # of its widget, and in messages
    help: str
    _: KW_ONLY
    scope: Scope = "listing"
    metavar: str | None = None
    in_python: str = ""  # what a docstring adds to the help
    key: str = ""  # in `Texts`; the table fills in the option's name
    default: Any = None

    def checked(self, value: Any) -> Any:
        """Give the value in the form that is kept, or raise an `InputError` that names the option."""
        return self.default if value is None else str(value)

    def flags(self) -> list[Flag]:
        return [Flag(self.key, self.help, self.metavar, self.shape)]

    def printed(self, value: Any) -> Texts:
        return {self.key: [str(value)]}

    def parsed(self, texts: Texts) -> Any:
        """Undo `printed`. Text that is no such value is passed on as it is, for `checked` to refuse."""
        return texts[self.key][-1]

    def plain(self, value: Any) -> Any:
        """Give the value in a form that both JSON and a Python literal can hold."""
        return value


@dataclass(frozen=True)
class Choice(Option):
    choices: Mapping[str, str] = field(default_factory=dict)  # each value's title

    def checked(self, value: Any) -> str:
        if not isinstance(value, str) or value not in self.choices:
            raise unknown_name(f"There is no {self.title.lower()} '{value}'.", str(value), self.choices)
        return value

    def flags(self) -> list[Flag]:
        return [Flag(self.key, self.help, "|".join(self.choices))]


@dataclass(frozen=True)
class Count(Option):
    """A whole number. It may be None only if that is its default."""

    least: int = 1
    metavar: str | None = "N"

    def checked(self, value: Any) -> Any:
        if value is not None or self.default is not None:
            require_count(self.title.lower(), value, self.least)
        return value

    def parsed(self, texts: Texts) -> Any:
        return _converted(int, super().parsed(texts))


@dataclass(frozen=True)
class Seconds(Option):
    metavar: str | None = "SECONDS"

    def checked(self, value: Any) -> Any:
        if value is not None and not (isinstance(value, Real) and float(value) >= 0):
            raise InputError(f"The {self.title.lower()} must be a number of seconds, 0 or more, not {value!r}.")
        return value

    def parsed(self, texts: Texts) -> Any:
        return _converted(float, super().parsed(texts))


@dataclass(frozen=True)
class Amount(Option):
    """A number of 0 or more, as it is written. It is kept as a float where that prints as the same, as 0.2 does."""

    metavar: str | None = "DECIMAL"

    def checked(self, value: Any) -> float | Fraction | None:
        if value is None and self.default is None:
            return None
        exact = self.exact(value)
        if exact.denominator == 1 and not isinstance(self.default, float):
            return int(exact)
        return float(exact) if exact < 1e300 and as_written(float(exact)) == exact else exact

    def exact(self, value: Any) -> Fraction:
        if isinstance(value, bool) or (exact := as_written(value)) is None or exact < 0:
            raise InputError(f"The {self.title.lower()} must be a number, 0 or more, not {value!r}.")
        return exact

    def plain(self, value: float | Fraction) -> float | str:
        return str(value) if isinstance(value, Fraction) else value


class Share(Amount):
    """An amount from 0 to 1."""

    def exact(self, value: Any) -> Fraction:
        return gini_limit(value, self.title[0].lower() + self.title[1:])


class Switch(Option):
    """True or false. With a default of None, it can also be left undecided."""

    def checked(self, value: Any) -> bool | None:
        return None if value is None and self.default is None else bool(value)

    def flags(self) -> list[Flag]:
        return [Flag(self.key, self.help, shape="either way" if self.default is None else "switch")]

    def parsed(self, texts: Texts) -> bool:
        return texts[self.key][-1].lower() in ("true", "1")


@dataclass(frozen=True)
class NameList(Option):
    """Several texts in order. From Python one text is one name, or with `splits_text` names between commas."""

    shape = "repeated"
    splits_text: bool = False

    def checked(self, value: Any) -> tuple[str, ...]:
        if isinstance(value, str):
            return tuple(name.strip() for name in value.split(",")) if self.splits_text else (value,)
        return () if value is None else tuple(map(str, value if isinstance(value, Iterable) else [value]))

    def printed(self, value: tuple[str, ...]) -> Texts:
        return {self.key: list(value)}

    def parsed(self, texts: Texts) -> Any:
        return texts[self.key]


@dataclass(frozen=True)
class Quotas(Option):
    """A number for each of some conditions. From Python it is a dictionary, and as texts they take turns."""

    shape = "repeated"
    metavar: str | None = "N CONDITION"
    in_python: str = "A dictionary from each condition to its number."

    def checked(self, value: Any) -> tuple[tuple[str, int], ...]:
        try:
            given = value.items() if isinstance(value, Mapping) else value or ()
            pairs = [(text.strip(), count) for text, count in given]
        except (TypeError, ValueError, AttributeError):
            raise InputError(f"""Give quotas as a dictionary such as {{"a.age < 30": 2}}, not {value!r}.""") from None
        for text, count in pairs:
            require_count(f"number in the quota {text!r}", count, least=0)
        if len(dict(pairs)) < len(set(pairs)):
            raise InputError("One condition has two different numbers in its quotas. Keep one.")
        if len(pairs) > MOST_QUOTAS:
            raise InputError(f"There can be at most {MOST_QUOTAS} quotas of each kind.")
        return tuple({text: min(int(count), 10**9) for text, count in pairs}.items())

    def printed(self, value: tuple[tuple[str, int], ...]) -> Texts:
        return {self.key: [word for text, count in value for word in (str(count), text)]}

    def parsed(self, texts: Texts) -> Any:
        words = texts[self.key]
        return [(text, _converted(int, count)) for count, text in zip_longest(words[::2], words[1::2], fillvalue="")]

    def plain(self, value: tuple[tuple[str, int], ...]) -> dict[str, int]:
        return dict(value)


def _converted(convert: type[int] | type[float], text: str) -> object:
    try:
        return convert(text)
    except ValueError:
        return text
