"""The formats of research benchmarks: HGB, t/v/e, and PyTorch Geometric's raw adjacency matrix."""

import io
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ifcs.errors import InputError
from ifcs.formats.files import File, unzipped
from ifcs.formats.options import ImportOptions
from ifcs.formats.table import DIRECTION, Table, text_column
from ifcs.formats.text import decode
from ifcs.graph import Graph


def _table(name: str, titles: tuple[str, ...], rows: Mapping[int, list[str]]) -> Table:
    """`rows` are by line number."""
    lines = list(rows)
    columns = {title: text_column(row[at] for row in rows.values()) for at, title in enumerate(titles)}
    fixed = {title: title for title in titles if title in ("id", "source", "target")}
    return Table(name, columns, "each line", lambda row: f"{name}, line {lines[row]}", fixed)


def read_tve(name: str, text: str, notes: list[str]) -> list[Table]:
    """`t vertices edges`, then `v id label degree` and `e one other [label]`. Its edges are undirected."""
    nodes, edges = {}, {}
    headers: list[list[str]] = []
    for number, line in enumerate(text.split("\n"), start=1):
        match line.split():
            case ["v", vertex, kind, *_]:
                nodes[number] = [vertex, kind]
            case ["e", source, target, *rest]:
                edges[number] = [source, target, "".join(rest[:1]), "undirected"]
            case ["t", *counts] if not headers:
                headers.append(counts)
            case ["t", *_]:
                raise InputError(f"{name}, line {number}: a second graph begins here. A file may hold one.")
            case [first, *_] if not first.startswith("#"):
                raise InputError(f"{name}, line {number}: expected 'v id label' or 'e source target'.")
    if headers and all(map(str.isdecimal, headers[0])) and headers[0][1:] not in ([], [str(len(edges))]):
        notes.append(f"{name}: its first line says '{' '.join(headers[0])}', but it has {len(edges):,} edges.")
    return [_table(name, ("id", "type"), nodes), _table(name, ("source", "target", "relation", DIRECTION), edges)]


def read_hgb(files: Mapping[str, File], notes: list[str]) -> list[Table]:
    """node.dat has id, name and type; link.dat has source, target and link type. info.dat may name the types."""
    about = files.get("info.dat") or files.get("meta.dat")
    type_names, link_names = _hgb_names(about.name, decode(about.read(), about.name, notes)) if about else ({}, {})
    tables = []
    for file_name, titles, names in (
        ("node.dat", ("id", "label", "type"), type_names),
        ("link.dat", ("source", "target", "relation"), link_names),
    ):
        if file_name not in files:
            raise InputError(f"An HGB graph needs node.dat and link.dat, and {file_name} is missing.")
        rows = {}
        for number, line in enumerate(decode(files[file_name].read(), file_name, notes).split("\n"), start=1):
            cells = [cell.strip() for cell in line.split("\t", 3)[:3]]
            if any(cells):
                if len(cells) < 3:
                    raise InputError(f"{file_name}, line {number}: expected {', '.join(titles)}, with tabs between.")
                rows[number] = [*cells[:2], names.get(cells[2], cells[2])]
        tables.append(_table(file_name, titles, rows))
    return tables


def _hgb_names(name: str, text: str) -> tuple[dict[str, str], dict[str, str]]:
    """The names of vertex types and link types, by number. Names that repeat are of no use, and are left out."""
    if text.lstrip().startswith("{"):
        from ifcs.formats.saved import parse_json  # pydantic is slow to import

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


def read_adjacency(files: Mapping[str, File], options: ImportOptions, notes: list[str]) -> Graph:
    """adjM.npz is a SciPy sparse matrix, and node_types.npy has an integer for each vertex."""
    for name in ("adjm.npz", "node_types.npy"):
        if name not in files:
            raise InputError(f"This format needs adjM.npz and node_types.npy together, and {name} is missing.")
    codes = _array(files["node_types.npy"]).ravel()
    sources, targets = _entries(files["adjm.npz"], len(codes))
    if codes.dtype.kind not in "iuf" or not len(codes):
        raise InputError("node_types.npy must hold one whole number for each vertex.")
    names = dict(enumerate(options.type_names))
    types = [names.get(code, str(code)) for code in codes.astype(np.int64).tolist()]
    if not names:
        notes.append("The files do not name their types, which are therefore numbers. Give type names to change that.")
    return Graph(list(map(str, range(len(codes)))), types, sources, targets, undirected=options.undirected, notes=notes)


def _entries(file: File, size: int) -> tuple[Any, Any]:
    parts = {part.name.removesuffix(".npy"): part for part in unzipped(file)}
    try:
        layout, shape = _array(parts["format"]).item(), _array(parts["shape"]).tolist()
        layout = layout.decode() if isinstance(layout, bytes) else layout
        if shape != [size, size]:
            raise InputError(f"{file.name} has the shape {shape}, but node_types.npy has {size:,} vertices.")
        if layout == "coo":
            ends = tuple(_array(parts["coords"])) if "coords" in parts else (_array(parts["row"]), _array(parts["col"]))
        else:
            lengths, others = np.diff(_array(parts["indptr"])), _array(parts["indices"])
            if layout not in ("csr", "csc") or lengths.sum() != len(others):
                raise ValueError("only whole CSR, CSC and COO matrices are read")
            ends = (np.repeat(np.arange(size, dtype=np.int32), lengths), others)[:: 1 if layout == "csr" else -1]
        present = _array(parts["data"]) != 0
        if any(end.dtype.kind not in "iu" or end.shape != present.shape for end in ends):
            raise ValueError("its arrays do not agree")
        if len(present) and not all(end.min() >= 0 and end.max() < size for end in ends):
            raise ValueError("an entry lies outside it")
    except InputError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{file.name} is not a SciPy sparse matrix: {error}.") from None
    return (ends[0], ends[1]) if present.all() else (ends[0][present], ends[1][present])


def _array(file: File) -> Any:
    """Only plain numbers and strings: a pickle is never loaded."""
    data = file.read()
    stream = io.BytesIO(data)
    try:
        is_first_version = np.lib.format.read_magic(stream) == (1, 0)
        read_header = np.lib.format.read_array_header_1_0 if is_first_version else np.lib.format.read_array_header_2_0
        shape, by_column, kind = read_header(stream)
        if kind.hasobject:
            raise ValueError("it holds pickled objects, which are never loaded")
        return np.frombuffer(data, kind, offset=stream.tell()).reshape(shape, order="F" if by_column else "C")
    except (ValueError, EOFError) as error:
        raise InputError(f"{file.name} cannot be read as a NumPy array: {error}.") from None
