"""Tasks on a Dask cluster, whose workers have this package installed."""

import secrets
from collections.abc import Generator, Iterable, Sized
from itertools import islice

from distributed import Client, Future, WorkerPlugin, as_completed

from ifcs.batch.tasks import Outcome, Task, Work, graphs, run_task
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph

SECONDS_TO_CONNECT = 10
TASKS_FOR_EACH_THREAD = 2


class _GraphPlugin(WorkerPlugin):  # type: ignore[misc]
    """The scheduler sends a plugin once to each worker, also to one that joins or restarts later."""

    def __init__(self, graph: Graph) -> None:
        self.name = f"ifcs-graph-{secrets.token_hex(8)}"
        self.graph = graph

    def setup(self, worker: object) -> None:
        graphs[self.name] = self.graph

    def teardown(self, worker: object) -> None:
        graphs.pop(self.name, None)


def run_on_cluster(
    graph: Graph, work: Work[Task, Outcome], tasks: Iterable[Task], scheduler: str
) -> Generator[Outcome, None, None]:
    """Outcomes as they finish. Dask runs a stopped worker's tasks again on the others."""
    try:
        client = Client(scheduler, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach the Dask scheduler at {scheduler}: {error}") from None
    plugin = _GraphPlugin(graph)
    with client:
        client.register_plugin(plugin)
        try:
            waiting, finishing = iter(tasks), as_completed(loop=client.loop)
            running: dict[Future, Task] = {}
            # A stream of tasks may depend on earlier outcomes, so only enough of it is sent to keep the workers busy.
            window = max(
                TASKS_FOR_EACH_THREAD * sum(client.nthreads().values()), len(tasks) if isinstance(tasks, Sized) else 1
            )
            while True:
                for task in islice(waiting, window - len(running)):
                    future = client.submit(run_task, work.run, plugin.name, task, pure=False)
                    running[future] = task
                    finishing.add(future)
                if not running:
                    return
                future = next(finishing)
                task = running.pop(future)
                try:
                    outcome = future.result()
                except Exception as error:
                    if client.status != "running":
                        raise InputError(f"The scheduler at {scheduler} went away. Run again to resume.") from None
                    outcome = work.lost(task, f"The cluster could not run it: {error!r}")
                yield outcome
        finally:
            if client.status == "running":
                client.unregister_worker_plugin(plugin.name)
