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
from ifcs.formats.writers.names import Aliases, Names
from ifcs.formats.writers.shown import attributes_used, without_folders
from ifcs.formats.writers.table import OutputTable, attribute_columns, plain_amount, with_attributes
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
from ifcs.workloads.request import Request
from ifcs.workloads.words import measure_in_words

Ranked = TypeVar("Ranked")
Columns = Mapping[str, Sequence[Any]]

MOST_IN_ROSTER, MOST_ATTRIBUTES_IN_ROSTER = 50, 5


@dataclass(frozen=True)
class Section:
    """A part of a report. `page` is a whole HTML page to show in a frame, on screen only."""

    heading: str
    sentences: Sequence[str] = ()
    table: OutputTable | None = None
    code: str = ""
    page: str = ""


class Export(ABC):
    """The part of an answer that is to be saved. A figure and a report are about the first of several."""

    noun: str  # what it is of, as in a file's name
    can_be_drawn: bool  # false if the answer is empty

    def __init__(self, dataset: Dataset, who: str, numbered: Iterable[str], anonymous: bool, control: Control) -> None:
        """`who` is the people's type. If names are replaced, they get their numbers in the order of `numbered`."""
        names = Aliases(dataset.graph, numbered) if anonymous else Names(dataset.graph)
        sources, options, _ = without_folders(Origin(dataset.sources, dataset.options))
        if anonymous and not _is_sample(dataset.sources):  # the name of a file may say anything
            dataset, sources = replace(dataset, title="", about=""), ()
        self.dataset = replace(dataset, sources=sources, options=options)
        self.graph, self.who_type, self.names, self.control = dataset.graph, who, names, control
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
    def people(self) -> Iterable[str]:
        """The id of whoever each row of a table of people is about."""

    @abstractmethod
    def repeating(self) -> str:
        """The command that asks the question, or nothing if the question would give away a hidden name."""

    @abstractmethod
    def rows(self) -> OutputTable:
        """What the command prints as CSV."""

    @abstractmethod
    def sheets(self) -> dict[str, OutputTable]: ...

    @abstractmethod
    def document(self) -> dict[str, Any]:
        """What the command prints as JSON."""

    @abstractmethod
    def network(self) -> Network: ...

    @abstractmethod
    def notes(self) -> list[str]: ...

    def titled(self, title: str | None) -> Content:
        """The figure's content, with any title in place of the finding."""
        content = self.content()
        return content._replace(title=self.names.title(title)) if title else content

    def sections(self) -> list[Section]:
        """What a report says under the figure."""
        return []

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

    def saved_rows(self) -> OutputTable:
        """What a CSV file holds."""
        return self.rows()

    def ties_table(self) -> OutputTable:
        raise InputError(f"A {self.noun} has no ties. Save a plain .csv.")

    def periods_table(self) -> OutputTable:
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

    def measure_of(self, request: Request) -> str:
        """What a workload counts, without the values that could name someone."""
        return measure_in_words(replace(request, pattern=self.names.pattern(request.pattern)))

    def with_attributes(self, table: OutputTable) -> OutputTable:
        return with_attributes(table, self.names, self.who_type, list(self.people()))

    def details(self) -> dict[str, Any]:
        """What a JSON file has beyond the document."""
        people = list(dict.fromkeys(self.people()))
        columns = attribute_columns(self.names, self.who_type, people)
        members = [
            {"id": self.names.id(person), "label": self.names.label(person)}
            | {"attributes": {name: values[at] for name, values in columns.items() if values[at] is not None}}
            for at, person in enumerate(people)
        ]
        return {"members": members}

    def network_of(self, people: Iterable[str], own: Columns, edges: Iterable[tuple[str, str, int | None]]) -> Network:
        """People with the columns in `own` and their attributes. The edges go by the graph's ids."""
        names, ids = self.names, list(people)
        columns = {**own, **attribute_columns(names, self.who_type, ids, ("id", "label", *own))}
        shown = ((names.id(one), names.id(other), weight) for one, other, weight in edges)
        return Network([*map(names.id, ids)], [*map(names.label, ids)], columns, shown)

    def roster(self, shown: Sequence[str], own: Columns, total: int) -> Section:
        """A report's table of people: their names, the columns in `own`, and as many attributes as a page holds."""
        found = attribute_columns(self.names, self.who_type, shown, ("Name", *own))
        # As text, so that a year has no comma.
        texts = {name: ["" if each is None else str(each) for each in values] for name, values in found.items()}
        filled = [(name, values) for name, values in texts.items() if any(values)]
        columns = {"Name": told_apart(self.names, shown), **own}
        columns |= filled[:MOST_ATTRIBUTES_IN_ROSTER]
        lacks = [f"the {len(shown):,} busiest of {total:,}"] if total > len(shown) else []
        if len(filled) > MOST_ATTRIBUTES_IN_ROSTER:
            lacks.append(f"{MOST_ATTRIBUTES_IN_ROSTER} of {len(filled):,} attributes")
        told = [f"These are {', with '.join(lacks)}. A workbook (.xlsx) has all."] if lacks else []
        return Section("The roster", told, OutputTable(list(columns), list(zip(*columns.values(), strict=True))))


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
