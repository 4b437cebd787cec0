"""Queries on a Dask cluster, whose workers have this package installed."""

import secrets
from collections.abc import Generator, Sequence

from distributed import Client, WorkerPlugin, as_completed

from ifcs.batch import measuring
from ifcs.batch.measuring import Row, blank_row, run_query
from ifcs.batch.queries import Query
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph

SECONDS_TO_CONNECT = 10


class _GraphPlugin(WorkerPlugin):  # type: ignore[misc]
    """The scheduler sends a plugin once to each worker, also to one that joins or restarts later."""

    def __init__(self, graph: Graph) -> None:
        self.name = f"ifcs-graph-{secrets.token_hex(8)}"
        self.graph = graph

    def setup(self, worker: object) -> None:
        measuring.receive_graph(self.name, self.graph)

    def teardown(self, worker: object) -> None:
        measuring.graphs.pop(self.name, None)


def run_on_cluster(graph: Graph, queries: Sequence[Query], scheduler: str) -> Generator[Row, None, None]:
    """Rows as they finish. Dask runs a stopped worker's queries again on the others."""
    try:
        client = Client(scheduler, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach the Dask scheduler at {scheduler}: {error}") from None
    plugin = _GraphPlugin(graph)
    with client:
        client.register_plugin(plugin)
        try:
            futures = {client.submit(run_query, plugin.name, query, pure=False): query for query in queries}
            for future in as_completed(futures, loop=client.loop):
                try:
                    row = future.result()
                except Exception as error:
                    if client.status != "running":
                        raise InputError(f"The scheduler at {scheduler} went away. Run again to resume.") from None
                    row = blank_row(futures[future], f"The cluster could not run it: {error!r}")
                yield row
        finally:
            if client.status == "running":
                client.unregister_worker_plugin(plugin.name)
