"""Tasks on a Dask cluster, whose scheduler and workers have this package installed."""

import secrets
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sized
from contextlib import suppress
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
    plugin, watch = _GraphPlugin(graph), _Watch(client, scheduler, warn)
    with client:
        watch.until_there_are_workers()
        watch.require_the_package()
        client.register_plugin(plugin)
        try:
            # Dask blames every task that was on a dying worker. Only one that also dies alone is to blame.
            suspects: list[Task] = []
            yield from _outcomes(client, watch, work, tasks, plugin.name, suspects)
            for suspect in suspects:
                guilty: list[Task] = []
                yield from _outcomes(client, watch, work, [suspect], plugin.name, guilty)
                yield from (work.lost(task, "Its workers died, perhaps for lack of memory.") for task in guilty)
        finally:
            if client.status == "running":
                with suppress(Exception):  # a worker that never got it would hide the real fault
                    client.unregister_worker_plugin(plugin.name)


class _Watch:
    def __init__(self, client: Client, scheduler: str, warn: Callable[[str], None]) -> None:
        self._client, self._scheduler, self._warn = client, scheduler, warn

    def until_there_are_workers(self) -> None:
        """A cluster may take long to start them, so it is worth waiting, but not in silence."""
        if not self._client.nthreads():
            self._warn(f"The scheduler at {self._scheduler} has no workers. Waiting for one; Ctrl-C stops.")
            while not self._client.nthreads():
                time.sleep(SECONDS_BETWEEN_LOOKS)

    def require_the_package(self) -> None:
        def has_it() -> bool:  # defined here, so that it travels as code and not by its name in this package
            from importlib.util import find_spec

            return find_spec("ifcs") is not None

        places = {f"the worker {address}": found for address, found in self._client.run(has_it).items()}
        places["the scheduler"] = self._client.run_on_scheduler(has_it)
        if lacking := [place for place, found in places.items() if not found]:
            raise InputError(f"ifcs is not installed on {listing(lacking)}. Install it there, and run again.")

    def failure(self, error: Exception) -> InputError:
        if self._client.status != "running":
            return InputError(f"The scheduler at {self._scheduler} went away. Run again to resume.")
        self.require_the_package()
        return InputError(f"The cluster could not run a query: {error!r}. Mend that, and run again to resume.")


def _outcomes(
    client: Client, watch: _Watch, work: Work[Task, Outcome], tasks: Iterable[Task], graph_name: str, killed: list[Task]
) -> Iterator[Outcome]:
    """Give outcomes as they finish. A task that Dask gives up because its workers died is added to `killed`."""
    waiting, running, finished = iter(tasks), dict[Future, Task](), SimpleQueue[Future]()
    # A stream of tasks may depend on earlier outcomes, so only enough of it is sent to keep the workers busy.
    window = max(TASKS_FOR_EACH_THREAD * sum(client.nthreads().values()), len(tasks) if isinstance(tasks, Sized) else 1)
    while True:
        for task in islice(waiting, window - len(running)):
            future = client.submit(run_task, work.run, graph_name, task, pure=False)
            running[future] = task
            future.add_done_callback(finished.put)
        if not running:
            return
        try:
            future = finished.get(timeout=SECONDS_BETWEEN_LOOKS)
            task = running.pop(future)
            yield future.result()
        except Empty:
            if client.status != "running":
                raise watch.failure(Empty()) from None
            watch.until_there_are_workers()
        except KilledWorker:
            killed.append(task)
        except Exception as error:
            raise watch.failure(error) from None
