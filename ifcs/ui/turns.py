"""How many jobs run at once, over all visitors, and whose turn is next."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ifcs.system.machine import usable_cores

MOST_NEW = max(usable_cores(), 6)
# A job that has run for long leaves its place to the quick ones, which are most. Only so many may, though.
LONG_SECONDS, MOST_LONG = 5.0, 4
SECONDS_BETWEEN_LOOKS = 0.2

_changed = threading.Condition()
_waiting: list[object] = []
_running: dict[object, float] = {}  # since when


@contextmanager
def turn(while_waiting: Callable[[int], None]) -> Iterator[None]:
    """`while_waiting` is told the place in the queue, from 1, and may raise to leave it."""
    ticket = object()
    with _changed:
        _waiting.append(ticket)
        try:
            while (place := _waiting.index(ticket) + 1) > _room():
                while_waiting(place)
                _changed.wait(SECONDS_BETWEEN_LOOKS)
            _running[ticket] = time.monotonic()
        finally:
            _waiting.remove(ticket)
    try:
        yield
    finally:
        with _changed:
            del _running[ticket]
            _changed.notify_all()


def _room() -> int:
    long = sum(time.monotonic() - since > LONG_SECONDS for since in _running.values())
    return MOST_NEW + min(long, MOST_LONG) - len(_running)
