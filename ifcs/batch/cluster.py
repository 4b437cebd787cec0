"""Tasks on a Dask cluster, whose scheduler and workers have this package installed."""

import secrets
import time
from collections.abc import Callable, Generator, Iterable, Sized
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from queue import Empty, SimpleQueue

from distributed import Client, Future, KilledWorker, WorkerPlugin

from ifcs.batch.tasks import Outcome, Task, Work, graphs, run_task
from ifcs.model.errors import InputError, listing
from ifcs.model.graph import Graph

SECONDS_TO_CONNECT = 10
SECONDS_BETWEEN_LOOKS = 1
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
    graph: Graph, work: Work[Task, Outcome], tasks: Iterable[Task], scheduler: str, warn: Callable[[str], None]
) -> Generator[Outcome, None, None]:
    """Outcomes as they finish. Dask runs a stopped worker's tasks again on the others."""
    try:
        client = Client(scheduler, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach the Dask scheduler at {scheduler}: {error}") from None
    plugin = _GraphPlugin(graph)
    cluster = _Cluster(client, scheduler, warn, plugin.name)
    with client:
        cluster.wait_for_workers()
        cluster.require_the_package()
        client.register_plugin(plugin)
        try:
            # Dask blames every task that was on a dying worker. Only one that also dies alone is to blame.
            for suspect in (yield from cluster.outcomes(work, tasks)):
                if (yield from cluster.outcomes(work, [suspect])):
                    yield work.lost(suspect, "Its workers died, perhaps for lack of memory.")
        finally:
            if client.status == "running":
                with suppress(Exception):  # a worker that never got it would hide the real fault
                    client.unregister_worker_plugin(plugin.name)


@dataclass
class _Cluster:
    client: Client
    address: str
    warn: Callable[[str], None]
    graph_name: str

    def wait_for_workers(self) -> None:
        """A cluster may take long to start them, so it is worth waiting, but not in silence."""
        if not self.client.nthreads():
            self.warn(f"The scheduler at {self.address} has no workers. Waiting for one; Ctrl-C stops.")
            while not self.client.nthreads():
                time.sleep(SECONDS_BETWEEN_LOOKS)

    def require_the_package(self) -> None:
        def has_it() -> bool:  # defined here, so that it travels as code and not by its name in this package
            from importlib.util import find_spec

            return find_spec("ifcs") is not None

        places = {f"the worker {address}": found for address, found in self.client.run(has_it).items()}
        places["the scheduler"] = self.client.run_on_scheduler(has_it)
        if lacking := [place for place, found in places.items() if not found]:
            raise InputError(f"ifcs is not installed on {listing(lacking)}. Install it there, and run again.")

    def failure(self, error: Exception) -> InputError:
        if self.client.status != "running":
            return InputError(f"The scheduler at {self.address} went away. Run again to resume.")
        self.require_the_package()
        return InputError(f"The cluster could not run a query: {error!r}. Mend that, and run again to resume.")

    def outcomes(self, work: Work[Task, Outcome], tasks: Iterable[Task]) -> Generator[Outcome, None, list[Task]]:
        """Give outcomes as they finish. Return the tasks that Dask gave up because their workers died."""
        waiting, running, finished = iter(tasks), dict[Future, Task](), SimpleQueue[Future]()
        killed: list[Task] = []
        # A stream of tasks may depend on earlier outcomes, so only enough of it is sent to keep the workers busy.
        threads = sum(self.client.nthreads().values())
        window = max(TASKS_FOR_EACH_THREAD * threads, len(tasks) if isinstance(tasks, Sized) else 1)
        while True:
            for task in islice(waiting, window - len(running)):
                future = self.client.submit(run_task, work.run, self.graph_name, task, pure=False)
                running[future] = task
                future.add_done_callback(finished.put)
            if not running:
                return killed
            try:
                future = finished.get(timeout=SECONDS_BETWEEN_LOOKS)
                task = running.pop(future)
                yield future.result()
            except Empty:
                if self.client.status != "running":
                    raise self.failure(Empty()) from None
                self.wait_for_workers()
            except KilledWorker:
                killed.append(task)
            except Exception as error:
                raise self.failure(error) from None
