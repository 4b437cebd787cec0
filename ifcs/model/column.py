"""One attribute over some vertices or edges, with the kind of its values."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from ifcs.model.adjacency import IntArray, Mask
from ifcs.model.control import Control
from ifcs.model.values import READERS, Kind, Reading, read_moments
from ifcs.system.caching import cached_property
from ifcs.wording import counted

MISSING = -1
CELLS_BETWEEN_CHECKS = 10_000
KIND_TITLES: dict[Kind, str] = {"number": "number", "date": "date", "boolean": "true or false", "text": "text"}
_PADDED = re.compile(r"0\d+")  # 007 is a code


class Ranking(NamedTuple):
    """A column read as one kind. Comparing ranks is exact, whatever the size of the numbers."""

    values: list[Any]  # distinct, rising
    ranks: IntArray  # each row's place in `values`, or MISSING


class _Watched(list[Any]):
    """Cells that look at the clock as a reader goes through them."""

    def __init__(self, cells: Sequence[Any], control: Control) -> None:
        super().__init__(cells)
        self._control = control

    def __iter__(self) -> Iterator[Any]:
        for start in range(0, len(self), CELLS_BETWEEN_CHECKS):
            if start:
                self._control.checkpoint()
            yield from self[start : start + CELLS_BETWEEN_CHECKS]


class Column:
    """Each distinct cell is held once. Cells are read as numbers or dates only when that is first asked for."""

    def __init__(self, cells: Sequence[Any], codes: IntArray, kind: Kind | None = None) -> None:
        """`codes` gives each row's place in `cells`, or MISSING. Every cell is in some row."""
        self.cells = cells
        self.codes = codes
        self.given_kind = kind
        self._readings: dict[Kind, Reading] = {}
        self._rankings: dict[Kind, Ranking] = {}

    @classmethod
    def of(cls, values: Iterable[Any], kind: Kind | None = None) -> Column:
        given = list(values)
        if set(map(type, given)) <= {str, type(None)}:  # the usual case, which this way takes half the time
            texts = {text: at for at, text in enumerate(filter(None, dict.fromkeys(given)))}
            return cls(list(texts), np.array([texts.get(each, MISSING) for each in given], dtype=np.int32), kind)
        places: dict[tuple[type, Any], int] = {}
        cells: list[Any] = []
        codes = []
        for value in given:
            try:  # by type too, since True is not 1
                codes.append(MISSING if is_missing(value) else places.setdefault((type(value), value), len(cells)))
            except TypeError:  # a list, which cannot be hashed
                codes.append(len(cells))
            if codes[-1] == len(cells):
                cells.append(value)
        return cls(cells, np.array(codes, dtype=np.int32), kind)

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, rows: IntArray | Mask) -> Column:
        codes = self.codes[rows]
        is_used = np.bincount(codes + 1, minlength=len(self.cells) + 1)[1:] > 0
        cells = self.cells if is_used.all() else [self.cells[at] for at in np.flatnonzero(is_used).tolist()]
        return Column(cells, _looked_up(np.cumsum(is_used) - 1, codes), self.given_kind)

    def tolist(self) -> list[Any]:
        """With None where a value is missing."""
        return list(map([*self.cells, None].__getitem__, self.codes.tolist()))

    @property
    def present(self) -> Mask:
        return np.asarray(self.codes != MISSING)

    @cached_property
    def kind(self) -> Kind:
        """What most of its values read as."""
        return self._kind(None)

    def read_ahead(self, kind: Kind | None, control: Control | None) -> None:
        """Read now, within a time limit, what comparing it as `kind` will need. Parsing many cells takes seconds."""
        if control is not None and len(self.cells) > CELLS_BETWEEN_CHECKS and (kind or "text") not in self._readings:
            self.reading(kind if kind and kind != "text" else self._kind(control), control)
            self.reading(kind or "text", control)

    def _kind(self, control: Control | None) -> Kind:
        if self.given_kind:
            return self.given_kind
        kinds: tuple[Kind, ...] = ("number", "boolean", "date")
        for kind in kinds:
            is_code = kind == "number" and any(isinstance(cell, str) and _PADDED.fullmatch(cell) for cell in self.cells)
            if not is_code:
                self.reading(kind, control)
                if 2 * self.count_of(kind) > self.count_of("text"):
                    return kind
        return "text"

    def count_of(self, kind: Kind) -> int:
        """The rows whose value reads as this kind."""
        return int(np.count_nonzero(self.present if kind == "text" else self.ranking(kind).ranks != MISSING))

    def reading(self, kind: Kind, control: Control | None = None) -> Reading:
        if kind not in self._readings:
            self._readings[kind] = READERS[kind](self.cells if control is None else _Watched(self.cells, control))
        return self._readings[kind]

    def ranking(self, kind: Kind) -> Ranking:
        if kind not in self._rankings:
            self._rankings[kind] = self._ranked(self.reading(kind).values)
        return self._rankings[kind]

    @cached_property
    def moments(self) -> Ranking | None:
        """Its dates with their times of day, if it gives any."""
        read = read_moments(self.cells, self.reading("date").values)
        return None if read is None else self._ranked(read)

    def _ranked(self, read: Sequence[Any]) -> Ranking:
        values = sorted({value for value in read if value is not None})
        rank = {value: at for at, value in enumerate(values)}
        of_cells = np.array([rank.get(value, MISSING) for value in read], dtype=np.int32)
        return Ranking(values, _looked_up(of_cells, self.codes))

    def remarks(self, kind: Kind) -> list[str]:
        """What is guessed or lost in reading it as this kind."""
        if kind == "text":
            return []
        reading = self.reading(kind)
        remarks = [reading.remark] if reading.remark else []
        if lost := self.count_of("text") - self.count_of(kind):
            example = self.cells[reading.values.index(None)]
            verb, noun = "counts" if lost == 1 else "count", "true or false" if kind == "boolean" else f"a {kind}"
            remarks.append(f"{counted(lost, 'value')}, such as '{example}', {verb} as missing, not being {noun}.")
        return remarks


@dataclass(frozen=True, eq=False)
class Scattered(Sequence[Any]):
    """An attribute that few of a graph's vertices have. It reads like a tuple, and takes room only for those few."""

    size: int
    places: IntArray  # rising
    values: NDArray[np.object_]
    blank: str | None

    def __len__(self) -> int:
        return self.size

    @overload
    def __getitem__(self, at: int) -> Any: ...
    @overload
    def __getitem__(self, at: slice) -> tuple[Any, ...]: ...
    def __getitem__(self, at: int | slice) -> Any:
        run = range(self.size)[at]
        if isinstance(run, int):
            return self[run : run + 1][0]
        if run.step != 1:
            return self[:][at]
        inside, cells = self._within(run), np.full(len(run), self.blank, dtype=object)
        cells[self.places[inside] - run.start] = self.values[inside]
        return tuple(cells.tolist())

    def __iter__(self) -> Iterator[Any]:
        return iter(self[:])

    def __repr__(self) -> str:
        return repr(self[:])

    def is_blank_in(self, run: range) -> bool:
        return not len(self.places[self._within(run)])

    def renumbered(self, numbers: IntArray) -> Scattered:
        order = np.argsort(places := numbers[self.places], kind="stable")
        return Scattered(self.size, places[order], self.values[order], self.blank)

    def _within(self, run: range) -> slice:
        return slice(*self.places.searchsorted([run.start, run.stop]))


def is_missing(value: Any) -> bool:
    if isinstance(value, str):
        return not value
    # NaN and NaT differ from themselves, and pandas's NA does not know.
    is_scalar = isinstance(value, float | date | Decimal | np.generic)
    return value is None or type(value).__name__ == "NAType" or (is_scalar and bool(value != value))


def _looked_up(table: IntArray, codes: IntArray) -> IntArray:
    return np.append(table, MISSING).astype(np.int32)[codes]
