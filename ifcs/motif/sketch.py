"""A motif as it is drawn: with positions, and perhaps not yet fit to search for.

Conditions are held as text with no subject, such as `year >= 1990`, which the browser can show and write.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, FiniteFloat, model_validator

from ifcs.model.errors import InputError
from ifcs.motif.conditions import Comparison, Condition, Difference
from ifcs.motif.edge import MotifEdge
from ifcs.motif.motif import Motif
from ifcs.motif.pattern import Pattern
from ifcs.motif.text.printing import format_condition, format_pattern
from ifcs.motif.text.where import parse_condition

MOST_SKETCH_VERTICES = 60
MOST_SKETCH_EDGES = 2000
FARTHEST = 1e6

Positions = Mapping[str, Sequence[float]]


def _parsed(texts: Iterable[str], is_of_edge: bool = False) -> tuple[Condition, ...]:
    return tuple(condition for text in texts for condition in parse_condition(text, is_of_edge))


def _tidied(texts: tuple[str, ...], is_of_edge: bool = False) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(format_condition, _parsed(texts, is_of_edge))))


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True)


class SketchVertex(_Part):
    name: str = Field(min_length=1)
    type: str = Field(min_length=1)
    x: float = Field(ge=-FARTHEST, le=FARTHEST)
    y: float = Field(ge=-FARTHEST, le=FARTHEST)
    conditions: Annotated[tuple[str, ...], AfterValidator(_tidied)] = ()


class SketchEdge(_Part):
    source: str
    target: str
    directed: bool = True
    relation: str | None = None
    alternatives: tuple[str, ...] = ()
    conditions: Annotated[tuple[str, ...], AfterValidator(lambda texts: _tidied(texts, is_of_edge=True))] = ()
    forbidden: bool = False
    name: str = ""

    @classmethod
    def of(cls, edge: MotifEdge, forbidden: bool) -> SketchEdge:
        texts = tuple(map(format_condition, edge.conditions))
        return cls.model_validate(vars(edge) | {"conditions": texts, "forbidden": forbidden})

    def made(self) -> MotifEdge:
        ends, conditions = (self.source, self.target), _parsed(self.conditions, is_of_edge=True)
        return MotifEdge(*ends, self.directed, self.relation, self.alternatives, conditions, self.name)


class SketchDifference(_Part):
    limit: int | FiniteFloat
    is_absolute: bool = False


class SketchComparison(_Part):
    role: str
    attribute: str = Field(min_length=1)
    operator: Literal["=", "<>", "<", "<=", ">", ">="]
    other_role: str
    other_attribute: str = Field(min_length=1)
    difference: SketchDifference | None = None

    def made(self) -> Comparison:
        difference = Difference(**self.difference.model_dump()) if self.difference else None
        return Comparison(**self.model_dump(exclude={"difference"}), difference=difference)


class Sketch(_Part):
    vertices: tuple[SketchVertex, ...] = Field(max_length=MOST_SKETCH_VERTICES)
    edges: tuple[SketchEdge, ...] = Field(max_length=MOST_SKETCH_EDGES)
    target: str | None = None
    comparisons: tuple[SketchComparison, ...] = ()

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        names = self.types
        if len(names) < len(self.vertices):
            raise ValueError("two vertices have one name")
        pairs = [(edge.source, edge.target) for edge in self.edges]
        pairs += [(each.role, each.other_role) for each in self.comparisons]
        for name in (self.target, *(end for pair in pairs for end in pair)):
            if name is not None and name not in names:
                raise ValueError(f"'{name}' is not one of the vertices")
        if any(one == other for one, other in pairs):
            raise ValueError("an edge or a comparison joins a vertex to itself")
        if any(edge.forbidden and edge.conditions for edge in self.edges):
            raise ValueError("a forbidden edge has conditions")
        return self

    @classmethod
    def of(cls, pattern: Pattern, target: str | None, at: Positions) -> Sketch:
        if len(pattern.edges) + len(pattern.forbidden) > MOST_SKETCH_EDGES:
            raise InputError(f"A drawing has at most {MOST_SKETCH_EDGES:,} edges.")
        asked = {name: tuple(map(format_condition, pattern.conditions.get(name, ()))) for name in pattern.types}
        vertices = tuple(
            SketchVertex(name=name, type=kind, x=at[name][0], y=at[name][1], conditions=asked[name])
            for name, kind in pattern.types.items()
        )
        edges = [SketchEdge.of(edge, forbidden=False) for edge in pattern.edges]
        edges += [SketchEdge.of(edge, forbidden=True) for edge in pattern.forbidden]
        comparisons = tuple(SketchComparison.model_validate(each, from_attributes=True) for each in pattern.comparisons)
        return cls(vertices=vertices, edges=tuple(dict.fromkeys(edges)), target=target, comparisons=comparisons)

    @property
    def types(self) -> dict[str, str]:
        return {vertex.name: vertex.type for vertex in self.vertices}

    @property
    def positions(self) -> Positions:
        return {vertex.name: (vertex.x, vertex.y) for vertex in self.vertices}

    @property
    def pattern(self) -> Pattern:
        return Pattern(
            self.types,
            [edge.made() for edge in self.edges if not edge.forbidden],
            {vertex.name: _parsed(vertex.conditions) for vertex in self.vertices},
            [each.made() for each in self.comparisons],
            [edge.made() for edge in self.edges if edge.forbidden],
        )

    @property
    def text(self) -> str:
        return format_pattern(self.pattern)

    def motif(self) -> Motif:
        """Raises `InputError`, saying what the drawing still lacks."""
        if not self.vertices:
            raise InputError("The motif is empty. Add a vertex from the palette, or pick a preset.")
        if len(self.vertices) == 1:
            raise InputError("A motif needs at least two vertices. Add another and connect them.")
        motif = Motif.of(self.pattern, self.target)
        if self.target is None:
            raise InputError("The motif has no target. Click the ring beside a vertex to mark it.")
        return motif
