"""What a worker can be asked to do, and the graphs that it has been sent."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ifcs.model.graph import Graph

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

graphs: dict[str, Graph] = {}  # by the name of their batch


@dataclass(frozen=True)
class Work(Generic[Task, Outcome]):
    run: Callable[[Graph, Task], Outcome]
    lost: Callable[[Task, str], Outcome]  # stands in when the worker could not run it, with the reason


def run_task(run: Callable[[Graph, Task], Outcome], graph_name: str, task: Task) -> Outcome:
    return run(graphs[graph_name], task)
