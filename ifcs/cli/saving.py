"""--format, --output, --title and --anonymous, for the commands whose answer can be saved."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, TypeVar

import click

from ifcs.cli import printing
from ifcs.cli.options import Command, GraphSource, any_format
from ifcs.cli.paths import in_home
from ifcs.drawing.dataset import Dataset
from ifcs.formats.files import write_atomically
from ifcs.formats.writers.results import spreadsheet_csv
from ifcs.model.errors import SearchTimeout
from ifcs.reports.answers.export import Export, dataset_of
from ifcs.reports.files import FORMATS, checked_title, exported, suffix_of

Made = TypeVar("Made", bound=Export)


@dataclass(frozen=True)
class Saving:
    form: str = "table"
    output: Path | None = None
    title: str | None = None
    anonymous: bool = False
    attributes: tuple[str, ...] = ()

    def load(self, source: GraphSource) -> Dataset:
        """Read the graph, once it is sure that `output` can be written."""
        if self.output:
            suffix_of(self.output, "--output")
        return dataset_of(source.load(output=self.output))

    def save(self, export: Export, time_limit: float | None) -> None:
        """Give it the further columns, which are printed too, and write `output` if there is one."""
        export.with_columns(self.attributes)
        if self.output is None:
            return
        suffix = suffix_of(self.output)
        try:
            with export.control.interrupting():
                data, warnings = exported(export, suffix, self.title), export.warnings(suffix)
        except SearchTimeout:
            raise SearchTimeout(
                f"The answer was found, but making '{self.output}' reached the time limit of {time_limit:g} s, so"
                " nothing was written. Raise --time-limit, list fewer, or save a .csv."
            ) from None
        write_atomically(self.output, data)
        printing.warn(*(f"Note: {each}" for each in warnings))

    def show(self, export: Made, print_tables: Callable[[Made], None]) -> None:
        """Print its tables; or else CSV or JSON, with the notes on standard error."""
        if self.form == "table":
            print_tables(export)
            return
        printing.warn(*(f"Note: {note}" for note in export.notes()))
        if self.form == "json":
            printing.print_json(export.document())
        else:
            printing.print_csv(spreadsheet_csv(*export.rows()))


def saves(command: Command) -> Command:
    """Give a command a flag for each field of `Saving`, as its argument `saving`."""

    @any_format
    @click.option("--output", type=in_home, metavar="FILE", help=f"Also save it, as {', '.join(FORMATS)}.")
    @click.option("--title", help="Of the figure or the report. Default: the finding.")
    @click.option("--anonymous", is_flag=True, help="Replace every name and id, saved or printed.")
    @click.option("--attribute", "attributes", multiple=True, metavar="NAME", help="Also save this attribute.")
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        saving = Saving(**{each.name: arguments.pop(each.name) for each in fields(Saving)})
        checked_title(saving.title)
        command(saving=saving, **arguments)

    return run
