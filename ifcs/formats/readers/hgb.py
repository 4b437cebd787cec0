"""The layout of the Heterogeneous Graph Benchmark (HGB)."""

import re

from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import Table, table_of_lines
from ifcs.model.errors import InputError


def read_hgb(source: Source) -> list[Table]:
    """node.dat has id, name and type; link.dat has source, target, type and weight. info.dat may name the types."""
    files = source.beside
    about = files.get("info.dat") or files.get("meta.dat")
    type_names, link_names = _hgb_names(about.name, source.text_of(about)) if about else ({}, {})
    tables = []
    for file_name, titles, names in (
        ("node.dat", ("id", "label", "type"), type_names),
        ("link.dat", ("source", "target", "relation", "weight"), link_names),
    ):
        if file_name not in files:
            raise InputError(f"An HGB graph needs node.dat and link.dat, and {file_name} is missing.")
        rows = {}
        for number, line in enumerate(source.text_of(files[file_name]).split("\n"), start=1):
            cells = [cell.strip() for cell in line.split("\t", 4)[: len(titles)]]
            if any(cells):
                if len(cells) < 3:
                    raise InputError(
                        f"{file_name}, line {number}: expected {', '.join(titles[:3])}, with tabs between."
                    )
                rows[number] = [*cells[:2], names.get(cells[2], cells[2]), "".join(cells[3:])]
        # Most of these files give every link the weight 1, which says nothing.
        has_weights = any(row[3] not in ("", "1", "1.0") for row in rows.values())
        tables.append(table_of_lines(file_name, titles if has_weights else titles[:3], rows))
    return tables


def _hgb_names(name: str, text: str) -> tuple[dict[str, str], dict[str, str]]:
    """Return the names of vertex types and of link types, by number. A list with a repeated name is dropped."""
    if text.lstrip().startswith("{"):
        from ifcs.formats.saved.envelope import parse_json  # pydantic is slow to import

        document = parse_json(text, name)
        try:
            types = document.get("node.dat", {}).get("node type", {})
            links = {code: link["meaning"] for code, link in document.get("link.dat", {}).get("link type", {}).items()}
            found = [{code: str(title) for code, title in names.items()} for names in (types, links)]
        except (AttributeError, KeyError, TypeError):
            raise InputError(f"{name} does not list the types as HGB's info.dat does.") from None
    else:
        text = text.split("label.dat")[0]
        types = dict(re.findall(r"^(\d+)[ \t]+([^\d\s]\S*)[ \t]*$", text, re.MULTILINE))
        types = types or {
            code: title for title, code in re.findall(r"^([^\d\s]\S*)[ \t]+(\d+)[ \t]*$", text, re.MULTILINE)
        }
        found = [types, dict(re.findall(r"^(\d+)[ \t]+\d+[ \t]+\d+[ \t]+([^\d\s]\S*)[ \t]*$", text, re.MULTILINE))]
    type_names, link_names = (names if len(set(names.values())) == len(names) else {} for names in found)
    return type_names, link_names
