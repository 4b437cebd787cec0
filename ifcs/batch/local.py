"""Tasks on processes of this machine."""

import os
import signal
import threading
import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from itertools import islice

import psutil
from loky import BrokenProcessPool, ProcessPoolExecutor

from ifcs.batch.tasks import Outcome, Task, Work, graphs, run_task
from ifcs.model.graph import Graph

_NAME = "local"
_DIED = "The worker process died, perhaps for lack of memory."


def run_locally(
    graph: Graph,
    work: Work[Task, Outcome],
    tasks: Iterable[Task],
    workers: int,
    pause: Callable[[], None],
    fresh: bool = False,
) -> Generator[Outcome, None, None]:
    """Outcomes as they finish. `pause` is called while waiting, and may raise to stop every worker.

    With `fresh`, each task has a new process, which makes its peak memory its own. Each worker is
    a pool of one, so that a process that dies takes only its own task with it.
    """
    waiting = iter(tasks)
    running: dict[Future[Outcome], tuple[ProcessPoolExecutor, Task]] = {}
    idle: list[ProcessPoolExecutor] = []
    try:
        while True:
            for task in islice(waiting, workers - len(running)):
                pool = idle.pop() if idle else ProcessPoolExecutor(1, initializer=_start_worker, initargs=(graph,))
                running[pool.submit(run_task, work.run, _NAME, task)] = (pool, task)
            if not running:
                return
            for future in wait(running, timeout=0.1, return_when=FIRST_COMPLETED).done:
                pool, task = running.pop(future)
                died = isinstance(future.exception(), BrokenProcessPool)
                if died or fresh:
                    pool.shutdown(kill_workers=True)
                else:
                    idle.append(pool)
                yield work.lost(task, _DIED) if died else future.result()
            pause()
    finally:
        for pool in [*idle, *(pool for pool, _ in running.values())]:
            pool.shutdown(kill_workers=True)


def _start_worker(graph: Graph) -> None:
    graphs[_NAME] = graph
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent takes Ctrl-C, and stops its workers
    threading.Thread(target=_end_with, args=[psutil.Process(os.getppid())], daemon=True).start()


def _end_with(parent: psutil.Process) -> None:
    """A parent that is killed outright would otherwise leave an endless query running."""
    with suppress(psutil.NoSuchProcess):
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(1)
