"""What was chosen and measured on the Compare page. A run can take minutes, so all of it survives a reload."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from ifcs.batch.measuring import Row
from ifcs.batch.queries import CONTENDERS
from ifcs.ui.session import Lasting

PARTS = ("Algorithms", "Sweeps", "Community models")
MOST_RUNS_KEPT = 12


@dataclass(eq=False)
class Series:
    """The rows of a race or a sweep, which grow as its queries end."""

    rows: list[Row] = field(default_factory=list)
    total: int | None = None  # known once its queries are made


@dataclass
class Settings(Lasting):
    part: str = PARTS[0]
    race_seconds: int = 30
    axis: str = "motif_size"
    motifs: int = 3
    seed: int = 0
    sweep_seconds: int = 10
    algorithms: dict[str, bool] = field(default_factory=lambda: {name: name != "fva-l-tight" for name in CONTENDERS})
    meta_path: str = ""  # as motif text
    core_k: int = 3
    truss_k: int = 4


@dataclass
class Runs(Lasting):
    """Shared by a browser's tabs, so that none loses what another has measured."""

    by_settings: dict[Hashable, Series] = field(default_factory=dict)  # the oldest first

    def __deepcopy__(self, _memo: object) -> "Runs":
        return self

    def start(self, settings: Hashable, run: Series) -> Series:
        others = [entry for entry in self.by_settings.items() if entry[0] != settings]
        self.by_settings = dict([*others, (settings, run)][-MOST_RUNS_KEPT:])
        return run
