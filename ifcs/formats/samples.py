"""The graphs that come with the product, as sample_data/samples.toml lists them."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ifcs.locations import SAMPLE_FOLDER
from ifcs.motif import Motif


@dataclass(frozen=True)
class Sample:
    name: str
    title: str
    about: str
    question: str  # what its motif asks
    motif: Motif
    positions: dict[str, list[float]]  # where the motif's vertices are drawn

    @property
    def folder(self) -> Path:
        return SAMPLE_FOLDER / self.name


@cache
def samples() -> dict[str, Sample]:
    catalogue = tomllib.loads((SAMPLE_FOLDER / "samples.toml").read_text(encoding="utf-8"))
    return {
        name: Sample(
            name,
            entry["title"],
            entry["about"],
            entry["question"],
            Motif.parse(entry["motif"], entry["target"]),
            entry["positions"],
        )
        for name, entry in catalogue.items()
    }
