"""Every option of a search, once.

A field of `SearchOptions` becomes a keyword of `ifcs.search`, a flag of the commands, a widget, a
parameter of links, an entry of workspaces, a column of batches and a part of the repeat-snippets.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from typing import Any, Literal, TypeVar, get_args

from ifcs.model.errors import InputError, require_count, unknown_name
from ifcs.model.fairness import gini_limit

Algorithm = Literal["auto", "baseline", "fva", "fva-m", "fva-l"]
Bound = Literal["paper", "tight"]
Matcher = Literal["grandiso", "compiled"]

# What an option bears on: who is a member, which communities are listed, how they are found, or only this one run.
Scope = Literal["members", "listing", "method", "run"]

ALGORITHMS: tuple[Algorithm, ...] = get_args(Algorithm)
LARGEST_SAVED = 10**15  # of a number in a link, a workspace or a widget, which a browser must hold exactly

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Option:
    """With `choices`, which give each value a title, it is a name; otherwise a count, or a number of seconds."""

    title: str
    help: str
    scope: Scope
    choices: Mapping[str, str] = field(default_factory=dict)
    in_seconds: bool = False

    def check(self, value: object) -> None:
        noun = self.title.lower()
        if self.choices:
            if not isinstance(value, str) or value not in self.choices:
                raise unknown_name(f"There is no {noun} '{value}'.", str(value), self.choices)
        elif self.in_seconds:
            if value is not None and not (isinstance(value, Real) and float(value) >= 0):
                raise InputError(f"The {noun} must be a number of seconds, 0 or more, not {value!r}.")
        else:
            require_count(noun, value)


def _option(default: object, *about: Any, **more: Any) -> Any:
    return field(default=default, metadata={"option": Option(*about, **more)})


@dataclass(frozen=True)
class SearchOptions:
    """Checked when made, so a bad value never travels."""

    min_size: int = _option(1, "Minimum size", "The fewest members that a community may have.", "listing")
    algorithm: Algorithm = _option(
        "auto",
        "Algorithm",
        "One of the paper's four, or auto for the engine. All give the same answer.",
        "method",
        {"auto": "Fastest (engine)", "baseline": "Baseline", "fva": "FVA", "fva-m": "FVA-M", "fva-l": "FVA-L"},
    )
    time_limit: float | None = _option(
        None, "Time limit", "Give a search up after this many seconds.", "run", in_seconds=True
    )
    bound: Bound = _option(
        "paper",
        "Bound",
        "The lower bound that FVA-L prunes with.",
        "method",
        {"paper": "The paper's", "tight": "The tight one"},
    )
    matcher: Matcher = _option(
        "grandiso",
        "Matcher",
        "What lists instances for the paper's algorithms.",
        "method",
        {"grandiso": "grandiso, as in the paper", "compiled": "Compiled: the same steps, far faster"},
    )

    min_level: int = _option(
        1, "Minimum level", "The fewest instances that a member must have among members.", "members"
    )

    def __post_init__(self) -> None:
        for name, option in OPTIONS.items():
            option.check(getattr(self, name))

    @classmethod
    def from_saved(cls, values: Mapping[str, object]) -> SearchOptions:
        """From a link, whose numbers are text, or from a workspace. Other entries are passed over."""
        chosen: dict[str, Any] = {name: values[name] for name in SAVED if name in values}
        for name, value in chosen.items():
            if isinstance(value, str) and value.isdecimal() and len(value) < 30 and not OPTIONS[name].choices:
                chosen[name] = value = int(value)
            if isinstance(value, int) and value > LARGEST_SAVED:
                raise InputError(f"The {OPTIONS[name].title.lower()} can be at most {LARGEST_SAVED:,}.")
        return cls(**chosen)

    def saved(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in SAVED}

    def changed(self) -> dict[str, Any]:
        """The saved options that differ from their defaults."""
        return {name: value for name, value in self.saved().items() if value != getattr(DEFAULTS, name)}

    def keywords(self, *scopes: Scope) -> dict[str, Any]:
        """For `ifcs.search`: those of some scopes, or else all."""
        return {name: getattr(self, name) for name in (in_scope(*scopes) if scopes else OPTIONS)}

    def title_of(self, name: str) -> str:
        """Of the choice that was made for an option."""
        return OPTIONS[name].choices[getattr(self, name)]

    def played(self) -> SearchOptions:
        """The engine has no steps to show, so the paper's fullest algorithm stands in for it."""
        return replace(self, algorithm="fva-l") if self.algorithm == "auto" else self

    def only(self, *scopes: Scope) -> SearchOptions:
        """With the options of every other scope at their defaults."""
        return replace(DEFAULTS, **self.keywords(*scopes))


OPTIONS: Mapping[str, Option] = {each.name: each.metadata["option"] for each in fields(SearchOptions)}
DEFAULTS = SearchOptions()


def in_scope(*scopes: Scope) -> list[str]:
    return [name for name, option in OPTIONS.items() if option.scope in scopes]


SAVED = in_scope("members", "listing", "method")


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def takes_options(*scopes: Scope) -> Callable[[Function], Function]:
    """For a function with `**more_options`: list them in its signature, and at `{options}` in its docstring."""

    def describe(function: Function) -> Function:
        signature, names = inspect.signature(function), in_scope(*scopes)
        *own, _ = signature.parameters.values()
        declared = inspect.signature(SearchOptions, eval_str=True).parameters
        more = [declared[name] for name in names if name not in signature.parameters]
        keywords = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in more]
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *keywords])
        lines = "\n    ".join(f"{name}: {OPTIONS[name].help}" for name in names)
        function.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("{options}", lines)
        return function

    return describe


@dataclass(frozen=True)
class GroupOptions:
    """What a question about fair groups adds to `SearchOptions`. The names are keywords of `ifcs.fair_groups`."""

    max_gini: float = 0.2
    max_size: int | None = None
    around: str | None = None

    @classmethod
    def from_saved(cls, values: Mapping[str, object]) -> GroupOptions:
        size: Any = values.get("max_size")
        size = int(size) if isinstance(size, str) and size.isdecimal() and len(size) < 16 else size
        if size is not None:
            require_count("maximum size", size)
        limit, around = gini_limit(values.get("max_gini", cls.max_gini)), values.get("around")
        return cls(float(limit), size and min(size, LARGEST_SAVED), str(around) if around else None)

    def changed(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value != getattr(GroupOptions, name)}
