"""Files read as far as their tables, with every guess laid out so that a preview can show it and change it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ifcs.formats import readers
from ifcs.formats.files import File
from ifcs.formats.options import ImportOptions
from ifcs.formats.reading import read_files, unpacked
from ifcs.formats.tables.assembly import assemble
from ifcs.formats.tables.assignment import Assignment
from ifcs.formats.tables.cells import placeholders, separator_of, values_in
from ifcs.formats.tables.proposal import proposed_records
from ifcs.formats.tables.purposes import assign_columns
from ifcs.formats.tables.records import chosen_types
from ifcs.formats.text import CODE_PAGES, is_unicode, sample_name
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph


@dataclass(frozen=True, eq=False)
class Survey:
    options: ImportOptions  # with records proposed, if no table holds edges
    samples: dict[str, str]  # one name from the files, decoded with each code page; empty if all are Unicode
    tables: list[Assignment] = field(default_factory=list)
    types: dict[str, str] = field(default_factory=dict)  # the type of each column chosen in `options.records`
    separators: dict[str, str] = field(default_factory=dict)  # the guessed list separator, by column
    placeholders: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    outcome: Graph | InputError | None = None  # set if reading the files already gave a graph or an error

    def graph(self) -> Graph:
        if isinstance(self.outcome, InputError):
            raise self.outcome
        return self.outcome or assemble(self.tables, self.options, list(self.notes))


def surveyed(files: Sequence[File], options: ImportOptions) -> Survey:
    """Read the files for a preview. An error waits for `Survey.graph`, so the options that fix it can be offered."""
    survey, notes = Survey(options, _samples(files)), list[str]()
    try:
        found = read_files(files, options, notes)
        if isinstance(found, Graph):
            return replace(survey, outcome=found)
        own_notes: list[str] = []
        tables = assign_columns(found, options, own_notes)
        read = [each for each in tables if each.shape != "skip"]
        if read and not (options.records or options.tables) and _seem_records(read):
            proposal = proposed_records(max((each.table for each in read), key=lambda table: table.row_count))
            options, own_notes = replace(options, records=tuple(proposal)), []
            tables = assign_columns(found, options, own_notes)
        survey = replace(survey, options=options, tables=tables, notes=notes + own_notes)
        return _with_cells(survey)
    except InputError as error:
        return replace(survey, outcome=error)


def _seem_records(tables: Sequence[Assignment]) -> bool:
    shapes = {each.shape for each in tables}
    return shapes <= {"other", "nodes"} and not any("type" in each.columns and len(tables) > 1 for each in tables)


def _with_cells(survey: Survey) -> Survey:
    tables = [each for each in survey.tables if each.shape != "skip"]
    types = chosen_types([each.table for each in tables], survey.options.records) if survey.options.records else {}
    separators, values = {}, set[str]()
    for each in tables:
        for name in (*types, *(each.columns.get(end, "") for end in ("source", "target"))):
            if column := name and each.table.column_named(name):
                cells = each.table.columns[column]
                sign = separators[name] = separator_of(cells.to_pylist()) if name in list(types)[1:] else ""
                values.update(value for cell in cells.unique().to_pylist() for value in values_in(cell, sign))
    return replace(survey, types=types, separators=separators, placeholders=sorted(placeholders(values)))


def _samples(files: Sequence[File]) -> dict[str, str]:
    suffixes = {*readers.suffixes(tabular=False), *readers.PLAIN_TEXT, ".csv", ".tsv", ".dat"}
    texts = (file.read() for file in unpacked(files) if file.suffix in suffixes)
    data = next((data for data in texts if not is_unicode(data)), None)
    return {} if data is None else {encoding: sample_name(data, encoding) for encoding in CODE_PAGES}
