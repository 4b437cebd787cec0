"""The formats that an answer can be saved in."""

import json
from pathlib import PurePath

from ifcs.formats.writers.results import marked_for_excel, spreadsheet_csv
from ifcs.formats.writers.table import OutputTable
from ifcs.formats.writers.workbook import workbook_file
from ifcs.formats.writers.xml_graphs import xml_file
from ifcs.model.errors import InputError
from ifcs.reports.answers.export import Export

LONGEST_TITLE = 300
FORMATS = {
    ".svg": "Figure (SVG)",
    ".png": "Figure (PNG)",
    ".html": "Report (HTML)",
    ".xlsx": "Workbook (XLSX)",
    ".csv": "Table (CSV)",
    ".ties.csv": "Ties (CSV)",
    ".periods.csv": "People by period (CSV)",
    ".json": "All (JSON)",
    ".graphml": "Graph (GraphML)",
    ".gexf": "Graph (GEXF)",
}


def suffix_of(path: PurePath, what: str = "the file") -> str:
    """The key of `FORMATS` that a file's name ends in."""
    if not (fitting := [suffix for suffix in FORMATS if path.name.lower().endswith(suffix)]):
        raise InputError(f"The name of {what} must end in one of: {', '.join(FORMATS)}.")
    return max(fitting, key=len)


def checked_title(title: str | None) -> str | None:
    if title and len(title) > LONGEST_TITLE:
        raise InputError(f"A title has at most {LONGEST_TITLE} letters, and this one has {len(title):,}. Shorten it.")
    return title


def exported(export: Export, suffix: str, title: str | None = None) -> bytes:
    """`title` stands in place of the finding, in a figure or a report."""
    checked_title(title)
    match suffix:
        case ".svg":
            return figure_svg(export, title).encode()
        case ".png":
            from ifcs.drawing.figure.raster import png_of

            return png_of(figure_svg(export, title))
        case ".html":
            from ifcs.reports.report import report_html

            return (export.plain_page(title) or report_html(export, title)).encode(errors="replace")
        case ".xlsx":
            return workbook_file(export.sheets() | {"About": _about(export)}, export.control, export.shading())
        case ".csv" | ".ties.csv" | ".periods.csv":
            table = {".csv": export.saved_rows, ".ties.csv": export.ties_table}.get(suffix, export.periods_table)()
            return marked_for_excel(spreadsheet_csv(*table)).encode(errors="replace")
        case ".json":
            return f"{json.dumps(export.document() | export.details())}\n".encode()
    return xml_file(export.network(), suffix[1:], export.control)


def figure_svg(export: Export, title: str | None = None) -> str:
    from ifcs.drawing.figure.composing import slide_svg  # networkx is slow to import

    return slide_svg(export.titled(checked_title(title)))


def _about(export: Export) -> OutputTable:
    asked = export.question()
    told = {
        "Question": [*asked.sentences, asked.code],
        "Note": [*export.notes(), *export.warnings(".xlsx")],
        "Data": [export.data_in_words(), *export.names.import_notes()],
        "Command": [export.command()],
    }
    return OutputTable(("about", "text"), [(topic, each) for topic, texts in told.items() for each in texts if each])
