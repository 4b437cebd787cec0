"""Values that are computed once, in a process whose threads serve different visitors."""

import functools
import threading
from collections.abc import Callable, Hashable
from typing import Any, Self, TypeVar, overload

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class cached_property(functools.cached_property[Value]):  # noqa: TID251
    """Before Python 3.12, the standard one takes a lock that all instances share, so every visitor waits for one.

    Threads that race here compute equal values, and all keep the first.
    """

    @overload
    def __get__(self, instance: None, owner: type[Any] | None = None) -> Self: ...

    @overload
    def __get__(self, instance: object, owner: type[Any] | None = None) -> Value: ...

    def __get__(self, instance: object, owner: type[Any] | None = None) -> Any:
        return self if instance is None else vars(instance).setdefault(str(self.attrname), self.func(instance))


def computed_once(compute: Callable[[Key], Value]) -> Callable[[Key], Value]:
    """As `functools.cache`, but threads that ask for one key at once wait for the first of them."""
    cached, locks = functools.cache(compute), dict[Key, threading.Lock]()

    @functools.wraps(compute)
    def once(key: Key) -> Value:
        with locks.setdefault(key, threading.Lock()):
            return cached(key)

    return once
