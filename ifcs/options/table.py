"""A frozen dataclass of options, and every form that is made from its fields."""

import inspect
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar, Self, TypeVar

from ifcs.model.errors import InputError
from ifcs.options.kinds import Amount, Option, Scope, Texts

LARGEST_SAVED = 10**15  # of a count in a link, a workspace or a widget, which a browser must hold exactly
SAVED_SCOPES: tuple[Scope, ...] = ("members", "listing", "method")
EVERY_SCOPE: tuple[Scope, ...] = (*SAVED_SCOPES, "run")

Function = TypeVar("Function", bound=Callable[..., Any])


def option(default: object, kind: Option) -> Any:
    """Declare a field of `Options`."""
    return field(default=default, metadata={"option": replace(kind, default=default)})


def flag_of(key: str) -> str:
    return f"--{key.replace('_', '-')}"


@dataclass(frozen=True)
class Options:
    """Each value is checked when the options are made, so a bad one never travels."""

    prefix: ClassVar[str] = ""  # of each key

    def __post_init__(self) -> None:
        for name, kind in self.table().items():
            object.__setattr__(self, name, kind.checked(getattr(self, name)))

    @classmethod
    @cache
    def table(cls, *scopes: Scope) -> Mapping[str, Option]:
        """The options of some scopes, or else all, by name."""
        every = {each.name: each.metadata["option"] for each in fields(cls) if "option" in each.metadata}
        chosen = (name for name, kind in every.items() if kind.scope in scopes or not scopes)
        return {name: replace(every[name], key=cls.prefix + (every[name].key or name)) for name in chosen}

    @classmethod
    def from_texts(cls, texts: Texts, *scopes: Scope) -> Self:
        """Parse an address or a command's flags. Keys that are not of these scopes are passed over."""
        given = (name for name, kind in cls.table(*scopes).items() if any(flag.key in texts for flag in kind.flags()))
        return cls(**{name: cls.table()[name].parsed(texts) for name in given})

    @classmethod
    def from_saved(cls, values: Mapping[str, object]) -> Self:
        """Undo `saved`. Other entries are passed over."""
        return cls(**{name: values[name] for name in cls.table(*SAVED_SCOPES) if name in values}).fit_for_browser()

    def fit_for_browser(self) -> Self:
        """Give the same options, or refuse a number that its field in a browser cannot hold."""
        for name, kind in self.table().items():
            most = sys.float_info.max if isinstance(kind, Amount) else LARGEST_SAVED
            if isinstance(value := getattr(self, name), int | Fraction) and value > most:
                raise InputError(f"The {kind.title.lower()} can be at most {most:,}.")
        return self

    def keywords(self, *scopes: Scope) -> dict[str, Any]:
        """The values of some scopes, or else all, as a function takes them."""
        return {name: getattr(self, name) for name in self.table(*scopes)}

    def saved(self) -> dict[str, Any]:
        """The values that a workspace holds: all but those that bear on one run only."""
        return {name: kind.plain(getattr(self, name)) for name, kind in self.table(*SAVED_SCOPES).items()}

    def changed(self, *scopes: Scope) -> dict[str, Any]:
        """The values that differ from their defaults, among those of some scopes or else those that are saved."""
        table = self.table(*scopes or SAVED_SCOPES)
        differing = (name for name, kind in table.items() if getattr(self, name) != kind.checked(kind.default))
        return {name: table[name].plain(getattr(self, name)) for name in differing}

    def texts(self, *scopes: Scope) -> Texts:
        """The same values as `changed`, as an address or a command line holds them."""
        printed = (self.table()[name].printed(getattr(self, name)) for name in self.changed(*scopes))
        return {key: values for each in printed for key, values in each.items()}

    def flags(self, *scopes: Scope) -> list[str]:
        """The same values again, as the words of a command."""
        return [word for name in self.changed(*scopes) for word in self.words_for(name, getattr(self, name))]

    @classmethod
    def words_for(cls, name: str, value: Any) -> list[str]:
        """The words of a command that set one option."""
        kind = cls.table()[name]
        if isinstance(value, bool):
            return [flag_of(kind.key if value else f"no_{kind.key}")]
        if (width := len((kind.metavar or "").split())) > 1:
            texts, flag = kind.printed(value)[kind.key], flag_of(kind.key)
            return [word for at in range(0, len(texts), width) for word in (flag, *texts[at : at + width])]
        return [word for key, texts in kind.printed(value).items() for text in texts for word in cls._words(key, text)]

    def only(self, *scopes: Scope) -> Self:
        """The same options, with those of every other scope at their defaults."""
        return type(self)(**self.keywords(*scopes))

    @staticmethod
    def _words(key: str, text: str) -> list[str]:
        return [flag_of(key), text]


def describes_options(options: type[Options], *scopes: Scope) -> Callable[[Function], Function]:
    """List the options at `{options}` in a function's docstring."""

    def describe(function: Function) -> Function:
        table = options.table(*scopes)
        lines = "\n    ".join(f"{name}: {kind.help} {kind.in_python}".rstrip() for name, kind in table.items())
        function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("{options}", lines)
        return function

    return describe


def takes_options(options: type[Options], *scopes: Scope) -> Callable[[Function], Function]:
    """For a function with `**more_options`: list them in its signature too."""

    def describe(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        declared = inspect.signature(options, eval_str=True).parameters
        more = [declared[name] for name in options.table(*scopes) if name not in signature.parameters]
        keywords = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in more]
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *keywords])
        return describes_options(options, *scopes)(function)

    return describe
