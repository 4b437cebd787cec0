"""What the site's page asks of Python. The worker calls it, and so does the build, for the first example."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from ifcs.analysis.motifs.question import question_in_words
from ifcs.drawing.dataset import Dataset, size_of
from ifcs.drawing.layout import preset_sketch, sketch_from_text
from ifcs.drawing.scene import Json, editor_data, gallery_data
from ifcs.formats.samples import samples
from ifcs.model.control import Control
from ifcs.model.errors import InputError, SearchTooLarge, unknown_name
from ifcs.motif.motif import MOST_VERTICES
from ifcs.motif.sketch import Sketch
from ifcs.player.walkthrough import record_query
from ifcs.query import Query
from ifcs.teaching.graph_rows import GraphRows
from ifcs.teaching.site.edge_list import read_edge_list

OWN = "own"  # the key of a visitor's file
OPTIONS = ("algorithm", "bound", "min_size", "min_level")
NOTHING_DRAWN = Sketch(vertices=(), edges=())


@dataclass
class Explorer:
    graphs: dict[str, Json]  # each one's rows, by key
    _datasets: dict[str, Dataset] = field(default_factory=dict)

    def open_file(self, name: str, data: bytes) -> None:
        notes: list[str] = []
        graph = read_edge_list(data, name, notes)
        self._datasets[OWN] = Dataset(OWN, name, " ".join([size_of(graph), *notes]), graph)

    def replies(self, request: Json, tell_stage: Callable[[str], None] = lambda _: None) -> Iterator[Json]:
        """Give what the controls show, which is quick, and then the trace. A problem takes the place of either.

        `request` has the address's parameters as `asked`, and the editor's `sketch` and `lookup`. With `isDrawn`, the
        sketch is the motif. Otherwise the text is, and the sketch only lends its positions.
        """
        asked = request["asked"]
        try:
            dataset = self._dataset(asked["graph"])
            sketch = Sketch.model_validate(request.get("sketch") or NOTHING_DRAWN)
            try:
                sketch = sketch if request.get("isDrawn") else _written(dataset, asked, sketch)
            except InputError:
                # The text stays on screen, so that it can be mended.
                yield {"view": _view(dataset, sketch, None) | {"motif": asked.get("motif", "")}}
                raise
            yield {"view": _view(dataset, sketch, request.get("lookup"))}
            query = Query.from_texts(sketch, {key: [asked[key]] for key in (*OPTIONS, "follow") if key in asked})
            control = Control(progress=lambda stage, done, _: None if done else tell_stage(stage.heading))
            recording = record_query(dataset, query, control)
            question = question_in_words(recording.result.motif, query.options)
            answer = next(step["text"] for step in recording.trace["steps"] if step["line"] == "answer")
            yield {"trace": recording.trace, "question": question, "answer": answer}
        except (InputError, SearchTooLarge) as error:
            yield {"problem": str(error)}

    def _dataset(self, key: str) -> Dataset:
        if key not in self._datasets:
            if key == OWN:
                raise InputError("A file of your own lasts only as long as the page. Open it again, or pick a graph.")
            if key not in self.graphs:
                raise unknown_name(f"There is no graph '{key}' on this site.", key, self.graphs)
            rows, sample = GraphRows.model_validate(self.graphs[key]), samples().get(key)
            made = Dataset(key, rows.title, size_of(graph := rows.built()), graph)
            self._datasets[key] = replace(made, about=sample.about, own_presets=sample.presets) if sample else made
        return self._datasets[key]


def serve(explorer: Explorer, request: str, file: Iterable[int] | None, send: Callable[[str], None]) -> None:
    """The worker's side: JSON in and out. A `file` is read first."""
    asked = json.loads(request)
    try:
        if file is not None:
            explorer.open_file(asked["fileName"], bytes(file))
    except InputError as error:
        send(json.dumps({"problem": str(error), "isOfFile": True}))
        return
    for reply in explorer.replies(asked, lambda stage: send(json.dumps({"stage": stage}))):
        send(json.dumps(reply))


def _written(dataset: Dataset, asked: Json, before: Sketch) -> Sketch:
    if "motif" in asked:
        preset = next((each for each in map(preset_sketch, dataset.own_presets) if each.text == asked["motif"]), None)
        sketch = sketch_from_text(asked["motif"], dataset.graph, preset or before)
    else:
        sketch = preset_sketch(dataset.presets[0]) if dataset.presets else NOTHING_DRAWN
    if (target := asked.get("target")) and target not in sketch.types:
        raise unknown_name(f"The target '{target}' is not a vertex of the motif.", target, sketch.types)
    return sketch.model_copy(update={"target": target}) if target else sketch


def _view(dataset: Dataset, sketch: Sketch, lookup: Json | None) -> Json:
    graph, kind = dataset.graph, sketch.types.get(sketch.target or "", "")
    settings = {"prefix": "u", "hasTarget": True, "most": MOST_VERTICES, "height": "300px"}
    targets = sorted(graph.vertices_of(kind) if kind in graph.types else (), key=graph.labels.__getitem__)
    return {
        "about": dataset.about,
        "motif": sketch.text,
        "editor": editor_data(dataset, sketch, 0) | settings | {"offers": dataset.catalogue.for_editor(sketch, lookup)},
        "gallery": gallery_data(dataset, dataset.presets, sketch),
        "follows": [
            ("", "Everyone" if dataset.is_small else "The fairest community"),
            *((f"vertex:{graph.ids[vertex]}", graph.labels[vertex]) for vertex in targets),
        ],
    }
