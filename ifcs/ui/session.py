"""One tab's query and what is open in its answer, which hold across pages."""

import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from copy import deepcopy
from dataclasses import replace
from functools import lru_cache, reduce
from typing import Any, Literal, TypeVar
from weakref import WeakKeyDictionary

from ifcs import parts
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.layout import preset_sketch, sketch_from_text
from ifcs.formats.samples import samples
from ifcs.model.community import Community
from ifcs.model.errors import InputError
from ifcs.motif.motif import Motif
from ifcs.motif.sketch import Sketch
from ifcs.options import SearchOptions
from ifcs.options.kinds import Texts
from ifcs.query import Query, Selection
from ifcs.ui.library import shared_dataset, shared_titles
from ifcs.ui.tab import GraphGone, Tab
from ifcs.ui.visitors import Belongings
from ifcs.wording import distinct

State = TypeVar("State")

NO_SKETCH = Sketch(vertices=(), edges=())
MOST_PARTS_KEPT = 3  # of one graph
_parts: WeakKeyDictionary[Dataset, Callable[[tuple[str, ...]], Dataset]] = WeakKeyDictionary()


def part_of(whole: Dataset, only: tuple[str, ...]) -> Dataset:
    """The same object each time, since jobs know their graph by it. It goes when the whole does."""
    if only and whole not in _parts:
        twin = replace(whole)  # the cache must not hold its own key

        def part(only: tuple[str, ...]) -> Dataset:
            return replace(twin, graph=reduce(parts.only, only, twin.graph))

        _parts[whole] = lru_cache(MOST_PARTS_KEPT)(part)
    return _parts[whole](only) if only else whole


class Lasting:
    """The base of a view's state that also survives a reload. It must not refer to a graph."""


class Session:
    def __init__(self, kept: Belongings | None = None, tab: Tab | None = None) -> None:
        self.kept, self.tab = kept or Belongings(), tab or Tab()
        self.graph_key = next(iter(shared_titles()))
        self.query, self.selection = Query(NO_SKETCH), Selection()
        self.lesson, self.seed = "", 1  # the seed is that of the exercise
        self.sketches: dict[str, Sketch] = {}  # this tab's, by graph
        # It rises when the sketch changes anywhere but in the editor, which may still hold an earlier session's.
        self.revision = secrets.randbits(48)
        self.typed: str | None = None  # the motif text as it was typed, until the sketch changes
        self.typing_error: InputError | None = None
        self.lost: Texts = {}  # the address of a query whose upload is gone
        self.address_problem = ""
        self.lesson_address: Texts | None = None  # until the part of the Lessons page that it names has taken it
        self.next_page = ""  # where the next run sends the browser
        self.is_for_team = False  # whether the Teams page is to scroll down to its form
        self.has_chosen = False  # whether the Teams page has had its one chance to pick a graph
        self.choose_graph(self.graph_key)
        self._open_workspace()

    def state(self, kind: type[State]) -> State:
        """Give this tab's one value of a dataclass, in which a view keeps what it needs across pages.

        A `Lasting` one starts as a copy of the last that this browser used.
        """
        states = self.tab.states
        if kind not in states:
            states[kind] = deepcopy(self.kept.states.get(kind)) or kind()
        if issubclass(kind, Lasting):
            self.kept.states[kind] = states[kind]
        found: State = states[kind]
        return found

    def latest(self, name: str, key: object, make: Callable[[], State]) -> State:
        """Give what `make` gives, which is made again only when `key` changes."""
        values = self.tab.values
        if name not in values or values[name][0] != key:
            values[name] = (key, make())
        found: State = values[name][1]
        return found

    @contextmanager
    def trying(self, name: str) -> Iterator[None]:
        """A callback cannot draw, so the message of an `InputError` waits under `name` in the tab's `refusals`."""
        try:
            yield
        except InputError as error:
            self.tab.refusals[name] = str(error)

    def reset(self, kind: type) -> None:
        self.tab.states.pop(kind, None)

    @property
    def is_on_offer_to_all(self) -> bool:
        return self.graph_key in shared_titles()

    @property
    def titles(self) -> Mapping[str, str]:
        """Each graph's title, by key, with the newest upload first. Of equal titles, the later ones are numbered."""
        own, shared = self.kept.graphs, shared_titles()
        titles = distinct(shared | {key: own[key].title for key in reversed(own)})
        return {key: titles[key] for key in (*own, *shared)}

    @property
    def dataset(self) -> Dataset:
        """The part of the graph that the query is put to."""
        return part_of(self.whole, self.query.only)

    @property
    def whole(self) -> Dataset:
        if self.is_on_offer_to_all:
            return shared_dataset(self.graph_key)
        if (upload := self.kept.graphs.get(self.graph_key)) is None:
            raise GraphGone
        return upload

    @property
    def sketch(self) -> Sketch:
        return self.query.sketch

    @property
    def options(self) -> SearchOptions:
        return self.query.options

    @property
    def first_sketch(self) -> Sketch:
        presets = self.dataset.presets
        return preset_sketch(presets[0]) if presets else NO_SKETCH

    def motif(self) -> Motif:
        """Raises `InputError` while the sketch cannot be searched for."""
        motif = self.sketch.motif()
        motif.check_against(self.dataset.graph)
        return motif

    def ask(self, query: Query) -> None:
        """Every change of the query comes through here. A new question closes what was open in the old answer."""
        if query.only:
            try:
                part_of(self.whole, query.only)
            except InputError as error:
                self.address_problem, query = f"That part cannot be used. {error}", replace(query, only=self.query.only)
        old, self.query = self.query, query
        if query.question != old.question:
            self.select(open=None, vertex=None)
        if (query.team, query.work.workload, query.only) != (old.team, old.work.workload, old.only):
            self.select(team=1)

    def amend(self, **parts: Any) -> None:
        """Replace whole parts of the query."""
        self.ask(replace(self.query, **parts))

    def change(self, part: Literal["options", "steps", "work", "team", "division"], **values: Any) -> None:
        """Set some options of one part of the query."""
        self.amend(**{part: replace(getattr(self.query, part), **values)})

    def select(self, **changes: Any) -> None:
        self.selection = replace(self.selection, **changes)

    def set_only(self, only: Iterable[str]) -> None:
        self.address_problem = ""
        self.amend(only=tuple(only), team=replace(self.query.team, roster=()))

    def take_lesson_address(self) -> Texts | None:
        unread, self.lesson_address = self.lesson_address, None
        return unread

    def leave_the_examples(self) -> None:
        """Go to a sample that has work to measure, if the visitor has not yet chosen or asked anything."""
        is_untouched = self.graph_key == next(iter(samples())) and not (self.query.work.workload or self.lost)
        if is_untouched and not self.has_chosen and self.sketch.text == self.first_sketch.text:
            self.choose_graph(next(name for name, sample in samples().items() if sample.workload))
        self.has_chosen = True

    def open_community(self, community: Community, vertex: str | None = None) -> None:
        """Open one of the current motif, in the paper's answer. One below the minimum size lowers that."""
        self.amend(groups=None)
        self.change("options", min_size=min(self.options.min_size, community.size))
        self.select(open=community.members[0], vertex=vertex)

    def choose_graph(self, key: str) -> None:
        if key != self.graph_key:
            self.ask(Query(self.sketch, self.options, steps=self.query.steps))
        self.graph_key = key
        self.select(open=None, vertex=None, person=None)
        self.replace_sketch(self.sketches.get(key) or self.kept.sketches.get(key) or self.first_sketch)

    def add_graph(self, dataset: Dataset) -> None:
        lost = {name: values[-1] for name, values in self.lost.items()}
        self.kept.add_graph(dataset)
        self.choose_graph(dataset.key)
        self._open_workspace()
        with suppress(InputError):  # a motif that was kept for a lost graph may not fit this one
            if "motif" in lost and not dataset.workspace:
                sketch = self._sketch_from(lost["motif"]).model_copy(update={"target": lost.get("target")})
                sketch.motif().check_against(dataset.graph)
                self.replace_sketch(sketch)

    def _open_workspace(self) -> None:
        if workspace := self.whole.workspace:
            self.replace_sketch(workspace.query.sketch)
            self.ask(workspace.query)
            self.selection = replace(workspace.selection, tab="")  # it was saved from the tab Export

    def keep_drawing(self, sketch: Sketch) -> None:
        """Take what the editor already shows."""
        self.sketches[self.graph_key] = self.kept.sketches[self.graph_key] = sketch
        self.amend(sketch=sketch, steps=replace(self.query.steps, follow=""))
        self.lost, self.typed, self.typing_error, self.address_problem = {}, None, None, ""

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
        return sketch_from_text(text, self.dataset.graph, self.sketch)
