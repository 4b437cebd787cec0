"""An answer as one HTML page that needs no network, and prints."""

import re
from collections.abc import Sequence
from fractions import Fraction
from html import escape
from importlib.resources import files

from ifcs.drawing.figure.composing import SECOND_ROW, page_svg
from ifcs.formats.samples import samples
from ifcs.formats.writers.table import OutputTable
from ifcs.model.fingerprint import fingerprint
from ifcs.reports.answers.export import Export, Section
from ifcs.version import VERSION
from ifcs.wording import amount_text

FIGURE_WIDTH, FIGURE_HEIGHT = 1040, 460
MOST_ROWS_UNBROKEN = 20  # a longer table may run on to the next sheet of paper
LONGEST_UNBROKEN = 24  # letters of a cell. Unless a longer one may break anywhere, it can widen the page
_FLAG = re.compile(r"(?<= )--[a-z-]+")  # a line must not end after its dashes


def report_html(export: Export, title: str | None = None) -> str:
    content, summary = export.titled(title), export.summary()
    small_print = " ".join(filter(None, content.small_print))
    sure = Section("How sure this is", [*dict.fromkeys([*summary.certainty, *summary.warnings])])
    sections = [
        *export.sections(),
        Section("Notes", [each for each in summary.closing if each not in summary.certainty]),
        Section("The data", [export.data_in_words().removeprefix("Data: "), *export.names.import_notes()]),
    ]
    parts = [
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n<link rel="icon" href="data:,">',
        f"<title>{escape(content.title)}</title>",
        f"<style>\n{files(__package__).joinpath('report.css').read_text(encoding='utf-8')}</style>",
        "</head>\n<body>\n<main>",
        f'<h1>{escape(content.title)}</h1>\n<p class="figures">{escape(content.figures)}</p>',
        f"<figure>{page_svg(content.panels, FIGURE_WIDTH, FIGURE_HEIGHT)}",
        f"<figcaption>{escape(small_print)}</figcaption></figure>",
        *map(_section, [export.question(), sure]),
        f"<figure>{page_svg(content.second_row[1], FIGURE_WIDTH, SECOND_ROW)}</figure>" if content.second_row else "",
        *map(_section, [*sections, repeating(export)]),
        f"</main>\n<footer>Made with IFCS Explorer {VERSION}, from data with the checksum {fingerprint(export.graph)}.",
        "</footer>\n</body>\n</html>\n",
    ]
    return "\n".join(filter(None, parts))


def repeating(export: Export) -> Section:
    if not (command := export.command()):
        return Section("To repeat it", [export.why_no_command()])
    where = "Run it in the folder that holds the data." if export.dataset.sources else "Put the data's file for GRAPH."
    is_sample = export.dataset.sources in [(name,) for name in samples()]
    return Section("To repeat it", [] if is_sample else [where], code=command)


def _section(section: Section) -> str:
    parts = [f"<p>{escape(each)}</p>" for each in section.sentences if each]
    if section.table:
        parts.append(_table(section.table))
    if section.code:
        parts.append("<pre>" + _FLAG.sub(r"<span>\g<0></span>", escape(section.code)) + "</pre>")
    if section.page:
        inside = section.page.replace("&", "&amp;").replace("'", "&#39;")
        frame = f'title="{escape(section.heading)}" sandbox="allow-scripts" allowfullscreen'
        parts.append(f"<iframe {frame} srcdoc='{inside}'></iframe>")
    is_long = section.table and len(list(section.table.rows)) > MOST_ROWS_UNBROKEN
    opening = '<section class="on-screen">' if section.page else '<section class="long">' if is_long else "<section>"
    return "\n".join([opening, f"<h2>{escape(section.heading)}</h2>", *parts, "</section>"]) if parts else ""


def _table(table: OutputTable) -> str:
    rows = list(table.rows)
    are_numbers = [all(_is_number(row[at]) for row in rows) for at in range(len(table.header))]

    def line(tag: str, cells: Sequence[object]) -> str:
        texts = []
        for text, is_number in zip(map(_text, cells), are_numbers, strict=True):
            look = ' class="number"' if is_number else ' class="long"' if len(text) > LONGEST_UNBROKEN else ""
            texts.append(f"<{tag}{look}>{escape(text)}</{tag}>")
        return f"<tr>{''.join(texts)}</tr>\n"

    head, body = line("th", table.header), "".join(line("td", row) for row in rows)
    return f'<div class="table"><table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody></table></div>'


def _is_number(cell: object) -> bool:
    return not _text(cell).strip("0123456789,.%<>≈ ")


def _text(cell: object) -> str:
    return "" if cell is None else amount_text(cell) if isinstance(cell, int | Fraction) else str(cell)
