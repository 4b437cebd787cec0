"""What the visitor waits for is drawn first, and the rest of the page after it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_put_off: ContextVar[Callable[[], None] | None] = ContextVar("put_off", default=None)


@contextmanager
def ahead_of(draw: Callable[[], None]) -> Iterator[None]:
    """`draw` runs once: after the block, or at a `catch_up` within it. It must name its own containers."""
    token = _put_off.set(draw)
    try:
        yield
        catch_up()
    except Exception:  # not a rerun. The controls are the visitor's way out of a fault
        catch_up()
        raise
    finally:
        _put_off.reset(token)


def catch_up() -> None:
    """Call it before a long wait."""
    if draw := _put_off.get():
        _put_off.set(None)
        draw()
