"""What a reader is handed."""

from collections.abc import Mapping
from dataclasses import dataclass

from ifcs.formats.files import File
from ifcs.formats.options import ImportOptions
from ifcs.formats.text import decode
from ifcs.system.caching import cached_property


@dataclass(frozen=True)
class Source:
    """One file, decoded once however many readers look at it. A reader adds what it guessed to `notes`."""

    file: File
    beside: Mapping[str, File]  # all the files that came with it, by plain name
    options: ImportOptions
    notes: list[str]
    header: File | None = None  # a separate file with the header line, as Neo4j allows

    @property
    def name(self) -> str:
        return self.file.name

    @cached_property
    def text(self) -> str:
        return self.text_of(self.file)

    def text_of(self, file: File) -> str:
        return decode(file.read(), file.name, self.notes, self.options)
