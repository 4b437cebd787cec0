"""Blocks of work on a few threads, with the caller free to notice a time limit or Ctrl-C."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from itertools import pairwise
from threading import Event
from typing import TypeVar

import numpy as np

from ifcs.engine.kernel import Array
from ifcs.model.control import Control
from ifcs.model.machine import usable_cores

Block = TypeVar("Block")
Outcome = TypeVar("Outcome")

THREADS = min(usable_cores(), 8)


def runs_of_work(row_work: Array, work_of_run: float) -> list[range]:
    """Cut the rows into runs of about equal work."""
    done = np.cumsum(row_work)
    cuts = np.searchsorted(done, np.arange(work_of_run, done[-1], work_of_run)).tolist()
    return [range(start, stop) for start, stop in pairwise(sorted({0, *cuts, len(row_work)}))]


def map_blocks(
    work: Callable[[Block, Event], Outcome],
    blocks: Sequence[Block],
    control: Control,
    share_done: Callable[[], tuple[int, int]] | None = None,
) -> list[Outcome]:
    """`work` gets a block and an event that is set when it should give up."""
    stop = Event()
    if len(blocks) == 1:
        control.checkpoint()
        return [work(blocks[0], stop)]
    pool = ThreadPoolExecutor(THREADS, thread_name_prefix="ifcs-count")
    try:
        futures = [pool.submit(work, block, stop) for block in blocks]
        waiting = set(futures)
        while waiting:
            done, waiting = wait(waiting, timeout=0.05, return_when=FIRST_EXCEPTION)
            for future in done:
                future.result()
            control.checkpoint()
            if share_done:
                control.advance(*share_done())
        return [future.result() for future in futures]
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)
