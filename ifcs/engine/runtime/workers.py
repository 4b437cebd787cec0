"""Blocks of work, shared between the caller and a few more threads."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from contextvars import copy_context
from threading import Event
from typing import TypeVar

from ifcs.model.control import Control
from ifcs.system.machine import usable_cores

Block = TypeVar("Block")
Outcome = TypeVar("Outcome")

THREADS = min(usable_cores(), 8)


def map_blocks(
    work: Callable[[Block, Event], Outcome],
    blocks: Sequence[Block],
    control: Control,
    share_done: Callable[[], tuple[int, int]] | None = None,
) -> list[Outcome]:
    """Run `work` on every block, on several threads, and return the outcomes in order.

    `work` gets a block and an event that is set when it should give up. Long work must call `control.checkpoint`.
    The first block runs on the caller's thread, and the others on whichever is free.
    """
    stop, waiting = Event(), deque(range(1, len(blocks)))
    outcomes: dict[int, Outcome] = {}

    def report() -> None:
        if share_done:
            control.advance(*share_done())
        else:
            control.checkpoint()

    def help_out() -> None:
        try:
            for at in taken(waiting, stop):
                outcomes[at] = work(blocks[at], stop)
        except BaseException:
            stop.set()
            raise

    report()
    if len(blocks) <= 1:
        return [work(block, stop) for block in blocks]
    pool = ThreadPoolExecutor(THREADS, thread_name_prefix="ifcs-count")
    try:
        helpers = [pool.submit(copy_context().run, help_out) for _ in range(min(len(blocks), THREADS) - 1)]
        outcomes[0] = work(blocks[0], stop)
        for at in taken(waiting, stop):
            report()
            outcomes[at] = work(blocks[at], stop)
        while wait(helpers, timeout=0.05).not_done:
            report()
        for helper in helpers:
            helper.result()
        return [outcomes[at] for at in range(len(blocks))]
    finally:
        stop.set()
        pool.shutdown(wait=False)


def taken(waiting: deque[Block], stop: Event) -> Iterator[Block]:
    """Take blocks from a queue that threads share, until it is empty or `stop` is set."""
    with suppress(IndexError):
        while not stop.is_set():
            yield waiting.popleft()
