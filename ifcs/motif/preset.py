"""A ready-made motif, and the question that it asks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ifcs.motif.motif import Motif


@dataclass(frozen=True, eq=False)
class Preset:
    title: str
    question: str
    motif: Motif
    positions: Mapping[str, Sequence[float]] = field(default_factory=dict)
