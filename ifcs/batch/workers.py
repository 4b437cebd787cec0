"""Choose between this machine's processes and a cluster."""

from collections.abc import Callable, Generator, Iterable

from ifcs.batch.tasks import Outcome, Task, Work
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.system.machine import usable_cores


def run_on_workers(
    graph: Graph,
    work: Work[Task, Outcome],
    tasks: Iterable[Task],
    workers: int | None,
    scheduler: str | None,
    warn: Callable[[str], None],
) -> Generator[Outcome, None, None]:
    if scheduler is None:
        from ifcs.batch.local import run_locally

        return run_locally(graph, work, tasks, workers or usable_cores(), lambda: None)
    try:
        from ifcs.batch.cluster import run_on_cluster
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "dask[distributed]"') from None
    return run_on_cluster(graph, work, tasks, scheduler, warn)
