"""Queries on processes of this machine."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress

import psutil
from loky import BrokenProcessPool, ProcessPoolExecutor

from ifcs.batch.measuring import Row, blank_row, receive_graph, run_query
from ifcs.batch.queries import Query
from ifcs.model.graph import Graph

_NAME = "local"


def run_locally(
    graph: Graph, queries: Sequence[Query], workers: int, pause: Callable[[], None], fresh: bool = False
) -> Generator[Row, None, None]:
    """Rows as they finish. `pause` is called while waiting, and may raise to stop every worker.

    With `fresh`, each query has a new process, which makes its peak memory its own. Each worker is
    a pool of one, so that a process that dies takes only its own query with it.
    """
    waiting = deque(queries)
    running: dict[Future[Row], tuple[ProcessPoolExecutor, Query]] = {}
    idle: list[ProcessPoolExecutor] = []
    try:
        while waiting or running:
            while waiting and len(running) < workers:
                pool = idle.pop() if idle else ProcessPoolExecutor(1, initializer=_start_worker, initargs=(graph,))
                query = waiting.popleft()
                running[pool.submit(run_query, _NAME, query)] = (pool, query)
            for future in wait(running, timeout=0.1, return_when=FIRST_COMPLETED).done:
                pool, query = running.pop(future)
                died = isinstance(future.exception(), BrokenProcessPool)
                if died or fresh:
                    pool.shutdown(kill_workers=True)
                else:
                    idle.append(pool)
                yield (
                    blank_row(query, "The worker process died, perhaps for lack of memory.")
                    if died
                    else future.result()
                )
            pause()
    finally:
        for pool in [*idle, *(pool for pool, _ in running.values())]:
            pool.shutdown(kill_workers=True)


def _start_worker(graph: Graph) -> None:
    receive_graph(_NAME, graph)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent takes Ctrl-C, and stops its workers
    threading.Thread(target=_end_with, args=[psutil.Process(os.getppid())], daemon=True).start()


def _end_with(parent: psutil.Process) -> None:
    """A parent that is killed outright would otherwise leave an endless query running."""
    with suppress(psutil.NoSuchProcess):
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(1)
