"""What an answer gives, from which every format is made."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, Self, TypeVar

from ifcs.drawing.dataset import Dataset, size_of
from ifcs.drawing.figure.content import Content
from ifcs.formats.origins import Origin, origin_of
from ifcs.formats.samples import samples
from ifcs.formats.writers.names import Names
from ifcs.formats.writers.shown import attributes_used, without_folders
from ifcs.formats.writers.table import Table, attribute_columns, plain_amount
from ifcs.formats.writers.workbook import Shading
from ifcs.formats.writers.xml_graphs import Network
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph
from ifcs.reports.answers.loads import told_apart
from ifcs.reports.answers.words import part_in_words
from ifcs.reports.summary import Summary
from ifcs.system.shell import command_text
from ifcs.wording import counted, joined

Ranked = TypeVar("Ranked")

MOST_IN_ROSTER, MOST_ATTRIBUTES_IN_ROSTER = 50, 5


@dataclass(frozen=True)
class Section:
    """A part of a report. `page` is a whole HTML page to show in a frame, on screen only."""

    heading: str
    sentences: Sequence[str] = ()
    table: Table | None = None
    code: str = ""
    page: str = ""


class Export(ABC):
    """The part of an answer that is to be saved. A figure and a report are about the first of several."""

    noun: str  # what it is of, as in a file's name
    can_be_drawn: bool  # false if the answer is empty

    def __init__(self, dataset: Dataset, names: Names, control: Control) -> None:
        sources, options, _ = without_folders(Origin(dataset.sources, dataset.options))
        if names.are_hidden and not _is_sample(dataset.sources):  # the name of a file may say anything
            dataset, sources = replace(dataset, title="", about=""), ()
        self.dataset = replace(dataset, sources=sources, options=options)
        self.graph, self.names, self.control = dataset.graph, names, control
        self.bounds = origin_of(self.graph).only
        names.allow(used for each in self.bounds for used in attributes_used(each))

    def with_columns(self, attributes: Iterable[str]) -> Self:
        """Also give these attributes of each person, which the question does not use."""
        self.names.allow(asked=[attributes] if isinstance(attributes, str) else attributes)
        return self

    @abstractmethod
    def summary(self, is_quick: bool = False) -> Summary:
        """With `is_quick` it leaves out what needs the compiled engine, for which a small search should not wait."""

    @abstractmethod
    def content(self) -> Content: ...

    @abstractmethod
    def question(self) -> Section: ...

    @abstractmethod
    def sections(self) -> list[Section]:
        """What a report says under the figure."""

    @abstractmethod
    def repeating(self) -> str:
        """The command that asks the question, or nothing if the question would give away a hidden name."""

    @abstractmethod
    def rows(self) -> Table:
        """What the command prints as CSV."""

    @abstractmethod
    def sheets(self) -> dict[str, Table]: ...

    @abstractmethod
    def document(self) -> dict[str, Any]:
        """What the command prints as JSON."""

    @abstractmethod
    def details(self) -> dict[str, Any]:
        """What a JSON file has beyond that."""

    @abstractmethod
    def network(self) -> Network: ...

    @abstractmethod
    def notes(self) -> list[str]: ...

    def command(self) -> str:
        """The command that repeats it, or nothing if that would give away a hidden name."""
        if not self.names.are_hidden:
            further = command_text([f"--attribute={name}" for name in self.names.asked], for_windows=False)
            return (command := self.repeating()) and f"{command} {further}".rstrip()
        # An import option that takes a value may take a name or a cell.
        may_name = any(not isinstance(value, bool) for value in self.dataset.options.changed().values())
        may_name = may_name or any(self.names.pattern(each) != each for each in self.bounds)
        command = "" if may_name else self.repeating()
        return command and f"{command} --anonymous"

    def why_no_command(self) -> str:
        return "The command is left out, since it may name someone."

    def saved_rows(self) -> Table:
        """What a CSV file holds."""
        return self.rows()

    def ties_table(self) -> Table:
        raise InputError(f"A {self.noun} has no ties. Save a plain .csv.")

    def periods_table(self) -> Table:
        raise InputError("Only a workload that is split by a date or a year has periods. Save a plain .csv.")

    def plain_page(self, title: str | None) -> str:
        """What stands in place of a report, if anything does."""
        return ""

    def shading(self) -> dict[str, Shading]:
        """The heat maps among the sheets."""
        return {}

    def warnings(self, suffix: str) -> list[str]:
        """What a file of this kind leaves out."""
        return []

    def data_in_words(self) -> str:
        title, about = self.dataset.title, self.dataset.about or size_of(self.graph)
        hidden = " Names are replaced." if self.names.are_hidden else ""
        about += "".join(f" {part_in_words(self.names.pattern(each))}" for each in self.bounds)
        return f"Data: {title}. {about}{hidden}" if title else f"Data: {about}{hidden}"

    def data_line(self) -> str:
        """The last line of a figure."""
        return f"A Gini of 0 means equal loads. {self.data_in_words()}"

    def described(self, type_name: str, people: Sequence[str]) -> list[dict[str, Any]]:
        """The id, the name and the attributes of each, for JSON."""
        columns = attribute_columns(self.names, type_name, people)
        return [
            {"id": self.names.id(person), "label": self.names.label(person)}
            | {"attributes": {name: values[at] for name, values in columns.items() if values[at] is not None}}
            for at, person in enumerate(people)
        ]

    def roster(self, type_name: str, shown: Sequence[str], own: Mapping[str, Sequence[Any]], total: int) -> Section:
        """A report's table of people: their names, the columns in `own`, and as many attributes as a page holds."""
        found = attribute_columns(self.names, type_name, shown, ("Name", *own))
        # As text, so that a year has no comma.
        texts = {name: ["" if each is None else str(each) for each in values] for name, values in found.items()}
        filled = [(name, values) for name, values in texts.items() if any(values)]
        columns = {"Name": told_apart(self.names, shown), **own}
        columns |= filled[:MOST_ATTRIBUTES_IN_ROSTER]
        lacks = [f"the {len(shown):,} busiest of {total:,}"] * (total > len(shown))
        lacks += [f"{MOST_ATTRIBUTES_IN_ROSTER} of {len(filled):,} attributes"] * (
            len(filled) > MOST_ATTRIBUTES_IN_ROSTER
        )
        told = [f"These are {', with '.join(lacks)}. A workbook (.xlsx) has all."] * bool(lacks)
        return Section("The roster", told, Table(list(columns), list(zip(*columns.values(), strict=True))))


def dataset_of(graph: Graph) -> Dataset:
    """Describe a graph by where it was loaded from. Its title has the names of the files, without their folders."""
    sources, options, _ = origin_of(graph)
    if _is_sample(sources):
        title, about = samples()[sources[0]].title, samples()[sources[0]].about
    else:
        title, about = joined(without_folders(origin_of(graph)).sources, most=4), size_of(graph)
    return Dataset("", title, about, graph, sources=sources, options=options)


def _is_sample(sources: Sequence[str]) -> bool:
    return len(sources) == 1 and sources[0] in samples() and not Path(sources[0]).exists()


def of_rank(ranked: Sequence[Ranked], rank: int, noun: str) -> list[Ranked]:
    if rank > len(ranked):
        raise InputError(f"There is no rank {rank:,}: the answer has {counted(len(ranked), noun)}.")
    return [ranked[rank - 1]]


def workload_columns(amounts: Sequence[int | Fraction]) -> dict[str, list[Any]]:
    """For a graph file. A float rounds, so where any amount is not whole, all are also given exactly, as text."""
    exact = {"workload_exact": [*map(str, amounts)]} if any(each.denominator > 1 for each in amounts) else {}
    return {"workload": [*map(plain_amount, amounts)]} | exact


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
