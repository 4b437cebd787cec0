"""The graphs that come with the product, as sample_data/samples.toml lists them."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from ifcs.formats.locations import SAMPLE_FOLDER
from ifcs.motif.motif import Motif
from ifcs.motif.preset import Preset
from ifcs.system.caching import cached_property


@dataclass(frozen=True)
class Sample:
    name: str
    title: str
    about: str
    preset_entries: list[dict[str, Any]] = field(repr=False, compare=False)
    workload: str = ""  # the text that the Teams page opens with

    @cached_property
    def presets(self) -> tuple[Preset, ...]:
        return tuple(
            Preset(each["title"], each["question"], Motif.parse(each["motif"], each["target"]), each["positions"])
            for each in self.preset_entries
        )

    @property
    def motif(self) -> Motif:
        return self.presets[0].motif

    @property
    def folder(self) -> Path:
        return SAMPLE_FOLDER / self.name


@cache
def samples() -> dict[str, Sample]:
    catalogue = tomllib.loads((SAMPLE_FOLDER / "samples.toml").read_text(encoding="utf-8"))
    return {
        name: Sample(name, entry["title"], entry["about"], entry["presets"], entry.get("workload", ""))
        for name, entry in catalogue.items()
    }
