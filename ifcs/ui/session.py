"""One visitor's choices, which hold across pages."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from ifcs.formats.saved.workspace import Workspace
from ifcs.model.errors import InputError
from ifcs.motif.fitting import check_conditions, with_types
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern
from ifcs.motif.sketch import MOST_SKETCH_VERTICES, Sketch
from ifcs.motif.text.parsing import parse_pattern
from ifcs.options import DEFAULTS, GroupOptions, SearchOptions
from ifcs.pictures.dataset import Dataset
from ifcs.pictures.layout import preset_sketch, sketch_of
from ifcs.ui.library import shared_dataset, shared_titles
from ifcs.ui.visitors import MOST_OWN_GRAPHS, Belongings

GROUPS_LISTED = 5


@dataclass
class Session:
    graph_key: str = field(default_factory=lambda: next(iter(shared_titles())))
    options: SearchOptions = DEFAULTS
    finds_groups: bool = False  # in place of the paper's answer
    groups: GroupOptions = field(default_factory=GroupOptions)
    follow: str = ""  # on a large graph: "vertex:ID" or "community:ID"
    lesson: str = ""
    seed: int = 1  # of the exercise
    kept: Belongings = field(default_factory=Belongings)  # which outlives this tab
    sketches: dict[str, Sketch] = field(default_factory=dict)  # this tab's, by graph
    lost: Mapping[str, str] = field(default_factory=dict)  # the address of a query whose upload is gone
    revision: int = 0  # rises when the sketch changes anywhere but in the editor
    typed: str | None = None  # the motif text as it was typed, until the sketch changes
    typing_error: InputError | None = None
    address_problem: str = ""
    memory: dict[str, Any] = field(default_factory=dict)  # small things that views keep across pages

    def __post_init__(self) -> None:
        self._open_workspace()

    @property
    def own(self) -> Mapping[str, Dataset]:
        """Uploads, which nobody else sees."""
        return self.kept.graphs

    @property
    def is_on_offer_to_all(self) -> bool:
        return self.graph_key in shared_titles()

    @property
    def titles(self) -> dict[str, str]:
        return {key: dataset.title for key, dataset in self.own.items()} | shared_titles()

    @property
    def dataset(self) -> Dataset:
        return self.own.get(self.graph_key) or shared_dataset(self.graph_key)

    @property
    def sketch(self) -> Sketch:
        if self.graph_key not in self.sketches:
            self.sketches[self.graph_key] = self.kept.sketches.get(self.graph_key) or self.first_sketch
        return self.sketches[self.graph_key]

    @property
    def first_sketch(self) -> Sketch:
        presets = self.dataset.presets
        return preset_sketch(presets[0]) if presets else Sketch(vertices=(), edges=())

    def query_key(self, motif: Motif) -> int:
        return hash((self.graph_key, motif, self.options, self.finds_groups and self.groups))

    def motif(self) -> Motif:
        """Raises `InputError` while the sketch cannot be searched for."""
        motif = self.sketch.motif()
        motif.check_against(self.dataset.graph)
        return motif

    def set_option(self, name: str, value: Any) -> None:
        self.options = replace(self.options, **{name: value})

    def group_keywords(self) -> dict[str, Any]:
        """For `ifcs.fair_groups`."""
        chosen = self.options.only("members", "listing").changed() | self.groups.changed()
        return chosen if self.groups.around else chosen | {"top": GROUPS_LISTED}

    def set_group_option(self, name: str, value: Any) -> None:
        self.groups = replace(self.groups, **{name: value})

    def choose_graph(self, key: str) -> None:
        self.graph_key = key
        self.set_group_option("around", None)
        self.replace_sketch(self.sketch)

    def add_graph(self, dataset: Dataset) -> None:
        """The oldest uploads make way, so that one visitor cannot fill the memory."""
        self.kept.graphs, lost = dict([(dataset.key, dataset), *self.own.items()][:MOST_OWN_GRAPHS]), self.lost
        self.choose_graph(dataset.key)
        self._open_workspace()
        with suppress(InputError):  # a motif that was kept for a lost graph may not fit this one
            if "motif" in lost and not dataset.workspace:
                sketch = self._sketch_from(lost["motif"]).model_copy(update={"target": lost.get("target")})
                sketch.motif().check_against(dataset.graph)
                self.replace_sketch(sketch)

    def workspace(self) -> Workspace:
        return Workspace(
            self.dataset.title,
            self.dataset.graph,
            self.sketch,
            self.options,
            self.groups if self.finds_groups else None,
        )

    def _open_workspace(self) -> None:
        if workspace := self.dataset.workspace:
            self.options = workspace.options
            self.finds_groups, self.groups = workspace.groups is not None, workspace.groups or GroupOptions()
            self.replace_sketch(workspace.sketch)

    def keep_drawing(self, sketch: Sketch) -> None:
        """Take what the editor already shows."""
        self.sketches[self.graph_key] = self.kept.sketches[self.graph_key] = sketch
        self.lost = {}
        self.typed, self.typing_error, self.follow, self.address_problem = None, None, "", ""

    def replace_sketch(self, sketch: Sketch) -> None:
        self.keep_drawing(sketch)
        self.revision += 1

    def mark_target(self, name: str | None) -> None:
        self.replace_sketch(self.sketch.model_copy(update={"target": name}))

    def type_motif(self, text: str) -> None:
        """Text that is no pattern is kept for mending, and leaves the sketch as it was."""
        try:
            self.replace_sketch(self._sketch_from(text))
            self.typed = text
        except InputError as error:
            self.typed, self.typing_error = text, error

    def _sketch_from(self, text: str) -> Sketch:
        pattern = with_types(parse_pattern(text), self.dataset.graph) if text.strip() else Pattern({}, [])
        if len(pattern.types) > MOST_SKETCH_VERTICES:
            Motif.of(pattern)  # which says how many it may have
        if set(pattern.types.values()) <= set(self.dataset.graph.types):
            check_conditions(pattern, self.dataset.graph)  # here, where the fault's column is still known
        before, types = self.sketch, pattern.types
        # The marked target stays only if it is still the same vertex, and not just the same name.
        same = before.target is not None and types.get(before.target) == before.types[before.target]
        return sketch_of(
            pattern, pattern.returned or (before.target if same else next(iter(types), None)), before.positions
        )
