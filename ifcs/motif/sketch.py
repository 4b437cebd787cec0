"""A motif as it is drawn: with positions, and perhaps not yet fit to search for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from ifcs.model.errors import InputError
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.motif.text import format_pattern

MOST_SKETCH_VERTICES = 60
FARTHEST = 1e6

Positions = Mapping[str, Sequence[float]]


class SketchVertex(BaseModel):
    model_config = ConfigDict(frozen=True)

    name: str = Field(min_length=1)
    type: str = Field(min_length=1)
    x: float = Field(ge=-FARTHEST, le=FARTHEST)
    y: float = Field(ge=-FARTHEST, le=FARTHEST)


class Sketch(BaseModel):
    model_config = ConfigDict(frozen=True)

    vertices: tuple[SketchVertex, ...] = Field(max_length=MOST_SKETCH_VERTICES)
    edges: tuple[MotifEdge, ...] = Field(max_length=2000)
    target: str | None = None

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        names = self.types
        if len(names) < len(self.vertices):
            raise ValueError("two vertices have one name")
        for name in (self.target, *(end for edge in self.edges for end in (edge.source, edge.target))):
            if name is not None and name not in names:
                raise ValueError(f"'{name}' is not one of the vertices")
        if any(edge.source == edge.target for edge in self.edges):
            raise ValueError("an edge joins a vertex to itself")
        return self

    @classmethod
    def of(cls, types: Mapping[str, str], edges: Sequence[MotifEdge], target: str | None, at: Positions) -> Sketch:
        vertices = [SketchVertex(name=name, type=kind, x=at[name][0], y=at[name][1]) for name, kind in types.items()]
        return cls(vertices=tuple(vertices), edges=tuple(edges), target=target)

    @property
    def types(self) -> dict[str, str]:
        return {vertex.name: vertex.type for vertex in self.vertices}

    @property
    def positions(self) -> Positions:
        return {vertex.name: (vertex.x, vertex.y) for vertex in self.vertices}

    @property
    def text(self) -> str:
        return format_pattern(self.types, self.edges)

    def motif(self) -> Motif:
        """Raises `InputError`, saying what the drawing still lacks."""
        if not self.vertices:
            raise InputError("The motif is empty. Add a vertex from the palette, or pick a preset.")
        if len(self.vertices) == 1:
            raise InputError("A motif needs at least two vertices. Add another and connect them.")
        motif = Motif(self.types, self.edges, self.target)
        if self.target is None:
            raise InputError("The motif has no target. Click the ring beside a vertex to mark it.")
        return motif
