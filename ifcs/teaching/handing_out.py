"""A lesson as students get it: with only what its run shows or needs, and no name of anyone who is not drawn."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import count

from ifcs.drawing.dataset import Dataset
from ifcs.formats.writers.shown import attributes_used
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.motif.conditions import Test, leaves
from ifcs.motif.motif import Motif
from ifcs.player.beats import Reason
from ifcs.player.walkthrough import Recording, record_query
from ifcs.teaching.graph_rows import EdgeRow, GraphRows, VertexRow, rows_of
from ifcs.teaching.lesson import Lesson, Stop
from ifcs.teaching.moments import Moment


def for_students(lesson: Lesson, dataset: Dataset, recording: Recording) -> tuple[Lesson, GraphRows]:
    """Every vertex keeps its place in the graph's order, since that decides the order of the steps.

    Raises:
        InputError: The run would be another without the names that are taken out.
    """
    graph, motif, trace = dataset.graph, recording.result.motif, recording.trace
    drawn, quoted = {graph.ids[node["id"]] for node in trace["scene"]["nodes"]}, _quoted_in(motif)
    shown_types = {*motif.types.values(), *(style["name"] for style in trace["scene"]["types"])}
    types = {name: name if name in shown_types else f"unnamed {at}" for at, name in enumerate(graph.types, start=1)}
    rows, ids = rows_of(dataset, attributes_used(motif), trace["isWhole"]), _ids_without_names(graph, drawn | quoted)
    asked = [*motif.edges, *motif.forbidden]
    joined = {frozenset((motif.types[edge.source], motif.types[edge.target])) for edge in asked}
    relations = {name for edge in asked for name in edge.relations}
    type_of = {row.id: row.type for row in rows.vertices}

    def vertex(row: VertexRow) -> VertexRow:
        label = row.label if row.id in drawn or row.label in quoted else ""
        return row.model_copy(update={"id": ids[row.id], "type": types[row.type], "label": label})

    edges: dict[str, EdgeRow] = {}  # rows that no longer differ are one
    for row in rows.edges:
        is_searched = {type_of[row.source], type_of[row.target]} in joined
        if is_searched or {row.source, row.target} <= drawn:
            ends = {"source": ids[row.source], "target": ids[row.target]}
            relation = row.relation if row.relation in relations else None
            attributes = row.attributes if is_searched else {}
            row = row.model_copy(update=ends | {"relation": relation, "attributes": attributes})
            edges[repr(row)] = row
    vertices = [*map(vertex, rows.vertices)]
    rows, lesson = rows.model_copy(update={"vertices": vertices, "edges": [*edges.values()]}), _renamed(lesson, ids)
    with suppress(InputError):
        reduced = replace(dataset, graph=rows.built())
        if _decisions(record_query(reduced, lesson.query(reduced), Control())) == _decisions(recording):
            return lesson, rows
    raise InputError(
        "This run depends on the names or ids of vertices that it never draws, and a lesson's file leaves those out."
        " Let the motif's conditions use another attribute, or name whole values with = or IN."
    )


def _quoted_in(motif: Motif) -> set[str]:
    """The values in its conditions. The motif is on screen, so a name among them is shown anyway."""
    tests = (leaf for conditions in motif.conditions.values() for each in conditions for leaf in leaves(each))
    return {str(value) for test in tests if isinstance(test, Test) for value in test.values}


def _ids_without_names(graph: Graph, kept: Collection[str]) -> dict[str, str]:
    unused = (name for number in count(1) if (name := f"unnamed {number}") not in kept)
    return {vertex: vertex if vertex in kept else next(unused) for vertex in graph.ids}


def _decisions(recording: Recording) -> list[object]:
    """A closing reason is left aside, since it gives a rank, and tied communities are ranked by their ids."""
    drawn = [node["id"] for node in recording.trace["scene"]["nodes"]]
    return [drawn, *(event for event in recording.events if not isinstance(event, Reason))]


def _renamed(lesson: Lesson, ids: Mapping[str, str]) -> Lesson:
    def moment(at: Moment | None) -> Moment | None:
        # An instance and a candidate are always drawn, and so keep their ids.
        return at.model_copy(update={"of": ids[at.of]}) if at and at.of else at

    def stop(each: Stop) -> Stop:
        question = each.question and each.question.model_copy(update={"about": moment(each.question.about)})
        return each.model_copy(update={"at": moment(each.at), "question": question})

    kind, _, followed = lesson.options.get("follow", "").partition(":")
    options = lesson.options | ({"follow": f"{kind}:{ids[followed]}"} if followed else {})
    return lesson.model_copy(update={"stops": tuple(map(stop, lesson.stops)), "options": options})
