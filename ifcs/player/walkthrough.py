"""Run a search under observation, and put together all that the player needs."""

import hashlib
import json
from dataclasses import dataclass, replace

from ifcs import events
from ifcs.analysis.duplicates import duplicates_under
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.layout import layout
from ifcs.drawing.scene import Scene, edges_among, scene, whole_scene
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.motif.motif import Motif, motif_for
from ifcs.options import SearchOptions
from ifcs.paper.memo import Memo
from ifcs.player.beats import Beat, SearchEnded
from ifcs.player.excerpt import Excerpt, following
from ifcs.player.extent import large_enough, part_to_trace
from ifcs.player.following import folded, reasons_of, with_what_is_named
from ifcs.player.narration import Narrator
from ifcs.player.overview import mark_overview, mark_overview_of_followed
from ifcs.player.pseudocode import pseudocode
from ifcs.player.recorder import Recorder
from ifcs.player.scoreboard import Scoreboard
from ifcs.player.storyboard import Storyboard
from ifcs.player.trace import Trace
from ifcs.query import Query
from ifcs.result import SearchResult
from ifcs.search import run_search
from ifcs.system.machine import IS_IN_BROWSER

COUNTERS = ("existence_checks", "vertices_counted", "instances_listed")
LINK_STRETCH = 1.3  # leaves room for an arrow each way


@dataclass(frozen=True)
class Recording:
    trace: Trace
    events: list[events.Event]  # of each step
    result: SearchResult


def record_query(dataset: Dataset, query: Query, control: Control) -> Recording:
    motif = motif_for(dataset.graph, query.sketch.motif(), control)
    everything = run_search(dataset.graph, motif, query.options.played().only("members", "run"), control)
    return record_walkthrough(dataset, query, everything, control.afresh())


def record_walkthrough(
    dataset: Dataset, query: Query, everything: SearchResult, control: Control, memo: Memo | None = None
) -> Recording:
    """`everything` is the engine's answer to the query, with communities of every size."""
    graph, sketch, options = dataset.graph, query.sketch, query.options.played()
    excerpt = _excerpt(dataset, query, everything, control.quiet())
    recorder = Recorder(excerpt)
    # A link and a lesson hold the motif as text. Its order, and not the order of drawing, must decide the steps.
    motif = motif_for(graph, Motif.parse(sketch.text, sketch.target))
    part = part_to_trace(everything, options, excerpt, control)
    if part or motif.order != everything.motif.order:
        memo = None  # it holds the work of whole runs only, in one order
    result = run_search(graph, motif, options, control, recorder, frozenset(excerpt.watched), memo, part=part)
    if part:
        result = replace(result, communities=large_enough(everything, options), remarks=everything.remarks)
        traced = f"{len(part.targets):,} of {graph.types[motif.target_type]:,} targets"
        recorder.caps[f"The steps and counts are those of {traced}. The engine settled the others."] = None
    if excerpt.heading:
        reasons = reasons_of(excerpt.subject, everything, options.min_size, control.quiet())
        excerpt = with_what_is_named(excerpt, recorder.events, reasons)
        beats = [*folded(recorder.events, recorder.tallies, excerpt, everything), *map(Beat, reasons)]
    else:
        beats = [*map(Beat, recorder.events), Beat(SearchEnded())]
    narrator = Narrator(result, excerpt)
    scoreboard = Scoreboard(narrator, everything, recorder)
    board = Storyboard(narrator, scoreboard, excerpt, control)
    board.tell(beats)
    if excerpt.heading:
        mark_overview_of_followed(board.steps, board.events)
    else:
        mark_overview(board.steps, board.events, board.stages)
    caps = [*excerpt.caps(graph), *recorder.caps]
    trace: Trace = {
        "key": "",
        "title": f"{options.title_of('algorithm')} on {dataset.title}",
        "followed": list(excerpt.watched) if excerpt.heading else [],
        "isWhole": len(excerpt.ranked) == graph.vertex_count,
        "scene": _graph_scene(dataset, excerpt),
        "linkScene": _link_scene(dataset, excerpt, board),
        "motif": sketch.model_dump(mode="json") | {"order": result.motif.order},
        "motifTypes": [dataset.styles[name] for name in dict.fromkeys(sketch.types.values())],
        "bound": options.bound,
        "code": pseudocode(result.motif, options),
        "stages": board.stages,
        "steps": board.steps,
        "regions": board.regions,
        "states": board.states,
        "levels": board.levels,
        "links": list(board.links.values()),
        "groups": scoreboard.groups,
        "work": [(name.replace("_", " "), f"{getattr(result.stats, name):,}") for name in COUNTERS],
        "caps": [*caps, "The answer is not affected."] if caps else [],
        "warnings": listed_twice(everything, options, control.quiet()),
    }
    if excerpt.heading:  # names that the steps use get their places before those of strangers
        named = {vertex for step in board.steps for vertex in step["named"]}
        for node in trace["scene"]["nodes"]:
            node["prominence"] = int(node["id"] in named)
    trace["key"] = hashlib.sha256(json.dumps(trace).encode()).hexdigest()[:16]
    return Recording(trace, board.events, result)


def listed_twice(everything: SearchResult, options: SearchOptions, control: Control) -> list[str]:
    """Warn if the fairest rests on vertices that seem to be there twice. They may be undrawn, so none is named."""
    listed = large_enough(everything, options)
    if IS_IN_BROWSER or not listed:
        return []
    return duplicates_under(everything.graph, everything.motif, listed[0].members, control, are_named=False)


def _excerpt(dataset: Dataset, query: Query, everything: SearchResult, control: Control) -> Excerpt:
    """If the query follows nobody, a small graph is told whole, and of a large one the fairest community."""
    graph, follow = dataset.graph, query.steps.follow
    if not follow and dataset.is_small:
        return Excerpt(tuple(graph.vertices_of(everything.motif.target_type)), tuple(range(graph.vertex_count)))
    if not follow:
        if not (listed := large_enough(everything, query.options)):
            raise InputError(
                "The graph is too large to draw whole, and has no community to follow. Name a vertex to follow."
            )
        follow = f"community:{listed[0].members[0]}"
    return following(everything, follow, query.steps.most_drawn, control)


def _graph_scene(dataset: Dataset, excerpt: Excerpt) -> Scene:
    if len(excerpt.drawn) == dataset.graph.vertex_count:
        return whole_scene(dataset)
    vertices = sorted(excerpt.drawn)
    edges = edges_among(dataset.graph, vertices)
    return scene(dataset, layout(vertices, edges, aspect=1.1), edges)


def _link_scene(dataset: Dataset, excerpt: Excerpt, board: Storyboard) -> Scene:
    """The CM-graph's vertices: every candidate, and those that their edges reach."""
    edges = [*board.links, *(step["tie"] for step in board.steps if "tie" in step)]
    positions = layout(sorted({*excerpt.watched, *(end for edge in edges for end in edge)}), edges, aspect=2.6)
    return scene(dataset, {vertex: (x * LINK_STRETCH, y * LINK_STRETCH) for vertex, (x, y) in positions.items()}, ())
