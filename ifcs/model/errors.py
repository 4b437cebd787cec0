"""The ways a load or a search can end without an answer."""

from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral

MOST_NAMES_LISTED = 12


class InputError(ValueError):
    """A graph, motif or option cannot be used. The message names the cause."""


class SearchTooLarge(InputError):
    """The search was stopped because it would have used up the memory."""


class SearchTimeout(Exception):
    """The search reached its time limit. There is no partial answer."""


class SearchCancelled(Exception):
    """The caller stopped the search. There is no partial answer."""


def listing(names: Iterable[str]) -> str:
    """Join names for a message, cutting a long list short."""
    every = list(names)
    hidden = len(every) - MOST_NAMES_LISTED
    return ", ".join(every[:MOST_NAMES_LISTED]) + (f" and {hidden:,} more" if hidden > 0 else "")


def unknown_name(problem: str, name: str, known: Iterable[str]) -> InputError:
    """Follow `problem` with the nearest known name, and the names to choose from."""
    choices = list(known)
    by_folded = {choice.casefold(): choice for choice in choices}
    nearest = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.5)
    hint = f" Did you mean '{by_folded[nearest[0]]}'?" if nearest else ""
    return InputError(f"{problem}{hint}" + (f" Choose from: {listing(choices)}." if choices else ""))


def require_count(noun: str, value: object, least: int = 1) -> None:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"The {noun} must be a whole number of at least {least:,}, not {value!r}.")
