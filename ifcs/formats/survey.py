"""Files read as far as their tables and a first mapping, so that a preview need not read them for each edit."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ifcs.formats import readers
from ifcs.formats.editing import Edits
from ifcs.formats.files import File
from ifcs.formats.mapping import GraphMapping, TableRules
from ifcs.formats.options import ImportOptions
from ifcs.formats.reading import read_tables, unpacked, with_options
from ifcs.formats.tables.applying.fitting import fitted
from ifcs.formats.tables.checking import applied
from ifcs.formats.tables.proposing import NoEdges, proposed
from ifcs.formats.tables.table import Table
from ifcs.formats.text import CODE_PAGES, encoding_of, sample_name
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph


@dataclass(frozen=True, eq=False)
class Survey:
    options: ImportOptions  # with records proposed, if no table holds edges
    samples: dict[str, str]  # one name from the files, decoded with each code page; empty if all are Unicode
    tables: Sequence[Table] = ()  # those of `mapping.tables`
    mapping: GraphMapping = field(default_factory=lambda: GraphMapping(()))
    is_saved: bool = False  # whether the mapping came in a file
    notes: Sequence[str] = ()
    guesses: Sequence[str] = ()  # the notes of the proposal, which an edit outdates
    outcome: Graph | InputError | None = None  # set if the files gave a whole graph, or an error

    def edited(self, edits: Edits) -> GraphMapping:
        tables = tuple(
            own if (own := edits.tables.get(rules.name)) and {*own.columns} == {*table.names} else rules
            for rules, table in zip(self.mapping.tables, self.tables, strict=True)
        )
        people = {name: own for name in ("same", "omit") if (own := getattr(edits, name)) is not None}
        return with_options(replace(self.mapping, tables=tables, **people), self.options)

    def graph(self, edits: Edits) -> tuple[Graph, ImportOptions]:
        """Give the graph, and the options by which `ifcs.load` would give it too."""
        mapping, first = self.edited(edits), self.edited(Edits())
        if isinstance(self.outcome, Graph):
            return self.outcome, self.options
        if self.outcome and mapping == first:
            raise self.outcome
        changed = [rules.name for rules in mapping.tables if rules not in first.tables]
        kept = [table.name for table in self.tables if table.title not in changed]
        guesses = [note for note in self.guesses if not changed or note.startswith(tuple(kept))]
        options = replace(self.options, answers=edits.answers)
        graph = applied(mapping, self.tables, options, [*self.notes, *guesses])
        return graph, options if mapping == first else ImportOptions(mapping=graph.mapping, voice=options.voice)


def surveyed(files: Sequence[File], options: ImportOptions) -> Survey:
    """Read the files for a preview. An error waits for `Survey.graph`, so that the controls that fix it can show."""
    survey, notes, guesses, found = Survey(options, _samples(files)), list[str](), list[str](), None
    try:
        found, mapping = read_tables(files, options, notes)
        if isinstance(found, Graph):
            return replace(survey, outcome=found)
        survey = replace(survey, is_saved=mapping is not None)
        if mapping is None:
            mapping, options, guesses = _proposal(found, options)
        mapping, tables = fitted(mapping, found, notes, is_edited=True)
        return replace(survey, options=options, tables=tables, mapping=mapping, notes=notes, guesses=guesses)
    except InputError as error:
        tables = found if isinstance(found, list) else []
        unread = tuple(TableRules(each.title, header=each.has_header, unused=tuple(each.names)) for each in tables)
        return replace(survey, tables=tables, mapping=GraphMapping(unread, "typed"), notes=notes, outcome=error)


def _proposal(tables: Sequence[Table], options: ImportOptions) -> tuple[GraphMapping, ImportOptions, list[str]]:
    """Where `ifcs.load` would refuse and propose records, a preview shows those."""
    notes: list[str] = []
    try:
        return proposed(tables, options, notes), options, notes
    except NoEdges as error:
        with suppress(InputError):
            if error.records:
                options, notes = replace(options, records=error.records), []
                return proposed(tables, options, notes), options, notes
        raise


def _samples(files: Sequence[File]) -> dict[str, str]:
    suffixes = {*readers.suffixes(tabular=False), *readers.PLAIN_TEXT, ".csv", ".tsv", ".dat"}
    texts = (file.read() for file in unpacked(files) if file.suffix in suffixes)
    data = next((data for data in texts if not encoding_of(data).startswith("utf")), None)
    return {} if data is None else {encoding: sample_name(data, encoding) for encoding in CODE_PAGES}
