"""Run a search under observation, and put together all that the player needs."""

import hashlib
import json
from dataclasses import dataclass
from threading import Event

import ifcs
from ifcs.control import Progress
from ifcs.sketch import Sketch
from ifcs.ui.layout import layout
from ifcs.ui.library import Dataset
from ifcs.ui.playback.excerpt import Excerpt
from ifcs.ui.playback.narration import Narrator
from ifcs.ui.playback.pseudocode import pseudocode
from ifcs.ui.playback.recorder import Recorder
from ifcs.ui.playback.scoreboard import Scoreboard
from ifcs.ui.playback.storyboard import Storyboard
from ifcs.ui.scene import Json, edges_among, scene, whole_scene

LINK_STRETCH = 1.3  # leaves room for an arrow each way
ALGORITHM_TITLES = {
    "auto": "Fastest (engine)",
    "baseline": "Baseline",
    "fva": "FVA",
    "fva-m": "FVA-M",
    "fva-l": "FVA-L",
}


@dataclass(frozen=True)
class Options:
    algorithm: str = "fva-l"
    min_size: int = 1
    bound: str = "paper"
    matcher: str = "grandiso"


@dataclass(frozen=True)
class Walkthrough:
    trace: Json
    events: list[ifcs.events.Event | None]  # of each step; the last is the answer
    result: ifcs.SearchResult


def record_walkthrough(
    dataset: Dataset,
    sketch: Sketch,
    options: Options,
    excerpt: Excerpt,
    everything: ifcs.SearchResult,
    progress: Progress | None = None,
    cancel: Event | None = None,
) -> Walkthrough:
    graph, recorder = dataset.graph, Recorder(excerpt)
    result = ifcs.search(
        graph,
        sketch.motif(),
        options.min_size,
        options.algorithm,
        bound=options.bound,
        matcher=options.matcher,
        observer=recorder,
        watch=[graph.ids[vertex] for vertex in excerpt.watched],
        progress=progress,
        cancel=cancel,
    )
    narrator = Narrator(graph, result, options.bound)
    scoreboard = Scoreboard(graph, narrator, everything, recorder.counted)
    board = Storyboard(graph, narrator, scoreboard, excerpt)
    board.tell(recorder.events, result)
    trace = {
        "title": f"{ALGORITHM_TITLES[options.algorithm]} on {dataset.title}",
        "scene": _graph_scene(dataset, excerpt),
        "linkScene": _link_scene(dataset, excerpt, board),
        "motif": sketch.model_dump(mode="json") | {"order": result.motif.order},
        "motifTypes": [dataset.styles[name] for name in dict.fromkeys(sketch.types.values())],
        "bound": options.bound,
        "code": pseudocode(options.algorithm),
        "stages": board.stages,
        "steps": board.steps,
        "regions": board.regions,
        "states": board.states,
        "levels": board.levels,
        "links": list(board.links.values()),
        "groups": scoreboard.groups,
        "work": _work(result),
        "caps": [*recorder.caps, "The answer is not affected."] if recorder.caps else [],
    }
    trace["key"] = hashlib.sha256(json.dumps(trace).encode()).hexdigest()[:16]
    return Walkthrough(trace, board.events, result)


def _graph_scene(dataset: Dataset, excerpt: Excerpt) -> Json:
    if len(excerpt.drawn) == dataset.graph.vertex_count:
        return whole_scene(dataset)
    vertices = sorted(excerpt.drawn)
    edges = edges_among(dataset.graph, vertices)
    return scene(dataset, layout(vertices, edges, aspect=1.1), edges)


def _link_scene(dataset: Dataset, excerpt: Excerpt, board: Storyboard) -> Json:
    """The CM-graph's vertices. Those deleted before they had an edge would only take up room."""
    deleted = {vertex for vertex, states in board.states.items() if states[-1][1] == "deleted"}
    linked = {*(excerpt.watched - deleted), *(end for link in board.links for end in link)} or excerpt.watched
    positions = layout(sorted(linked), board.links, aspect=2.6)
    return scene(dataset, {vertex: (x * LINK_STRETCH, y * LINK_STRETCH) for vertex, (x, y) in positions.items()}, ())


def _work(result: ifcs.SearchResult) -> list[tuple[str, str]]:
    stats = result.stats
    return [
        ("existence checks", f"{stats.existence_checks:,}"),
        ("vertices counted", f"{stats.vertices_counted:,}"),
        ("instances listed", f"{stats.instances_listed:,}"),
    ]
