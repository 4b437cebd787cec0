"""--output, --title and --anonymous, for the commands whose answer can be saved."""

from pathlib import Path
from typing import Annotated

import typer

from ifcs.cli import printing
from ifcs.cli.options import GraphSource
from ifcs.cli.paths import in_home
from ifcs.drawing.dataset import Dataset
from ifcs.formats.files import write_atomically
from ifcs.formats.writers.results import spreadsheet_csv
from ifcs.model.errors import SearchTimeout
from ifcs.reports.answers.export import Export, dataset_of
from ifcs.reports.files import FORMATS, checked_title, exported, suffix_of

Output = Annotated[Path | None, typer.Option(callback=in_home, help=f"Also save it, as {', '.join(FORMATS)}.")]
Title = Annotated[
    str | None, typer.Option(callback=checked_title, help="Of the figure or the report. Default: the finding.")
]
Anonymous = Annotated[bool, typer.Option("--anonymous", help="Replace every name and id, saved or printed.")]
Attributes = Annotated[
    list[str] | None,
    typer.Option("--attribute", metavar="NAME", help="Also save this attribute, which the question does not use."),
]


def loaded(source: GraphSource, output: Path | None) -> Dataset:
    """Read the graph, once it is sure that `output` can be written."""
    if output:
        suffix_of(output, "--output")
    return dataset_of(source.load(output=output))


def save(export: Export, output: Path | None, title: str | None, time_limit: float | None) -> None:
    if output is None:
        return
    suffix = suffix_of(output)
    try:
        with export.control.interrupting():
            data, warnings = exported(export, suffix, title), export.warnings(suffix)
    except SearchTimeout:
        raise SearchTimeout(
            f"The answer was found, but making '{output}' reached the time limit of {time_limit:g} s, so nothing was"
            " written. Raise --time-limit, list fewer, or save a .csv."
        ) from None
    write_atomically(output, data)
    printing.warn(*(f"Note: {each}" for each in warnings))


def print_data(export: Export, form: str) -> None:
    """Print CSV or JSON, with the notes on standard error."""
    printing.warn(*(f"Note: {note}" for note in export.notes()))
    if form == "json":
        printing.print_json(export.document())
    else:
        printing.print_csv(spreadsheet_csv(*export.rows()))
