"""What a user can say about how to read a graph."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ifcs.model.errors import InputError, unknown_name

NODE_PURPOSES = ("id", "type", "label")
EDGE_PURPOSES = ("source", "target", "relation", "source_type", "target_type")


@dataclass(frozen=True)
class ImportOptions:
    """As `ifcs.load` describes them. In `columns`, an empty name means that no column has the purpose."""

    undirected: bool = False
    directed: bool = False
    columns: Mapping[str, str] = field(default_factory=dict)
    records: tuple[str, ...] = ()
    split: str | None = None
    type_names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.undirected and self.directed:
            raise InputError("A graph cannot be read as both directed and undirected.")
        for purpose in self.columns:
            if purpose not in NODE_PURPOSES + EDGE_PURPOSES:
                raise unknown_name(
                    f"A column cannot have the purpose '{purpose}'.", purpose, NODE_PURPOSES + EDGE_PURPOSES
                )
        if len(set(self.type_names)) < len(self.type_names) or "" in self.type_names:
            raise InputError("Each type needs a name of its own.")

    def keywords(self) -> dict[str, object]:
        """The arguments of `ifcs.load` that differ from its defaults."""
        defaults = vars(ImportOptions())
        return {name: value for name, value in vars(self).items() if value != defaults[name]}

    def flags(self) -> list[str]:
        """The same, for the command line."""
        flags = [f"--{name}" for name in ("undirected", "directed") if getattr(self, name)]
        flags += [f"--column={purpose}={name}" for purpose, name in self.columns.items()]
        flags += [f"--records={name}" for name in self.records]
        flags += [] if self.split is None else [f"--split={self.split}"]
        return flags + ([f"--type-names={','.join(self.type_names)}"] if self.type_names else [])
