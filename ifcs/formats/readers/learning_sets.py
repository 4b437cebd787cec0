"""The folders of graph learning: PyTorch Geometric, DGL, and the Heterogeneous and Open Graph Benchmarks."""

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np

from ifcs.formats.files import File, unzipped
from ifcs.formats.mapping import ONLY_TYPE
from ifcs.formats.readers.delimited import read_delimited
from ifcs.formats.readers.source import Source
from ifcs.formats.saved.envelope import parse_json
from ifcs.formats.tables.table import Rows, Table, table_of_lines
from ifcs.model.column import Column
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph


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
            if any(cells) and len(cells) < 3:
                raise InputError(f"{file_name}, line {number}: expected {', '.join(titles[:3])}, with tabs between.")
            if any(cells):
                rows[number] = [*cells[:2], names.get(cells[2], cells[2]), "".join(cells[3:])]
        # Most of these files give every link the weight 1, which says nothing.
        has_weights = any(row[3] not in ("", "1", "1.0") for row in rows.values())
        tables.append(table_of_lines(file_name, titles if has_weights else titles[:3], rows))
    return tables


def _hgb_names(name: str, text: str) -> tuple[dict[str, str], dict[str, str]]:
    """Return the names of vertex types and of link types, by number. A list with a repeated name is dropped."""
    if text.lstrip().startswith("{"):
        document = parse_json(text, name)
        try:
            types = document.get("node.dat", {}).get("node type", {})
            links = {code: link["meaning"] for code, link in document.get("link.dat", {}).get("link type", {}).items()}
            found = [{code: str(title) for code, title in names.items()} for names in (types, links)]
        except (AttributeError, KeyError, TypeError):
            raise InputError(f"{name} does not list the types as HGB's info.dat does.") from None
    else:
        text = text.split("label.dat")[0]
        types = dict(re.findall(r"(?m)^(\d+)[ \t]+([^\d\s]\S*)[ \t]*$", text))
        types = types or {code: title for title, code in re.findall(r"(?m)^([^\d\s]\S*)[ \t]+(\d+)[ \t]*$", text)}
        found = [types, dict(re.findall(r"(?m)^(\d+)[ \t]+\d+[ \t]+\d+[ \t]+([^\d\s]\S*)[ \t]*$", text))]
    type_names, link_names = (names if len(set(names.values())) == len(names) else {} for names in found)
    return type_names, link_names


def read_dgl(source: Source) -> list[Table]:
    """meta.yaml gives each file's type or relation. Each type numbers its vertices from 0."""
    import yaml

    try:
        about = yaml.load(source.text, yaml.BaseLoader)  # which builds only text, lists and dictionaries
        entries = [dict(each) for part in ("node_data", "edge_data") for each in about.get(part) or ()]
    except (yaml.YAMLError, AttributeError, TypeError, ValueError, RecursionError):
        raise InputError(f"{source.name} is not YAML that lists files as DGL does.") from None
    tables = []
    for fields in entries:
        kinds = fields.pop("etype", None)
        fields = {name: value for name, value in fields.items() if isinstance(value, str)}
        file = source.beside.get(fields.get("file_name", "").lower())
        if file is None:
            raise InputError(f"DGL's {source.name} names '{fields.get('file_name', '')}', which is not beside it.")
        [table] = read_delimited(replace(source, file=file))
        if "graph_id" in table.columns and len(table.columns["graph_id"].unique()) > 1:
            raise InputError(f"{file.name} holds several of DGL's graphs. Keep the rows of one graph_id.")
        defaults = {"source": "src_id", "target": "dst_id"}
        defaults = defaults if kinds or table.column_named("src_id") else {"id": "node_id"}
        fixed = {purpose: fields.get(f"{name}_field", name) for purpose, name in defaults.items()}
        if lacking := [name for name in fixed.values() if name not in table.columns]:
            raise InputError(f"{file.name} has no column '{lacking[0]}', which DGL's {source.name} asks for.")
        kinds = kinds or [ONLY_TYPE, "", ONLY_TYPE]
        if not isinstance(kinds, list) or [*map(type, kinds)] != [str] * 3:
            raise InputError(f"{source.name}: an etype of DGL is a type, a relation and a type.")
        given = dict(zip(("source_type", "relation", "target_type"), kinds, strict=True))
        given = {"type": fields.get("ntype", ONLY_TYPE)} if "id" in fixed else given
        tables.append(replace(table, fixed=fixed, given=given, heading={}))
    if not tables:
        raise InputError(f"DGL's {source.name} lists no file under node_data or edge_data.")
    return tables


def read_ogb(source: Source) -> list[Table]:
    """edge.csv has pairs of vertex numbers. node-label.csv and node_year.csv have a line for each vertex."""
    sizes, files = source.text.split(), source.beside
    if len(sizes) != 1 or not re.fullmatch(r"\d{1,7}", sizes[0]) or "edge.csv" not in files:
        raise InputError(
            "Of the Open Graph Benchmark's folders, only one that holds a single graph in edge.csv is read, of fewer"
            " than ten million vertices. Save this one as tables of vertices and edges."
        )
    columns = {"id": [*map(str, range(int(sizes[0])))]}
    for title, name in (("class", "node-label.csv"), ("year", "node_year.csv")):
        if name in files:
            columns[title] = source.text_of(files[name]).split()
            if len(columns[title]) != len(columns["id"]):
                raise InputError(f"{files[name].name} needs a line for each of the {sizes[0]} vertices.")
    nodes = Rows(dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    [pairs] = read_delimited(replace(source, file=files["edge.csv"]))
    pairs = pairs.without_header()
    if len(pairs.names) != 2:
        raise InputError(f"{pairs.name} needs two vertex numbers on each line.")
    source.notes.append("These are the Open Graph Benchmark's files, which do not say whether edges have a direction.")
    edges = replace(pairs, fixed=dict(zip(("source", "target"), pairs.names, strict=True)), heading={})
    return [replace(nodes.table(source.name, "vertex", ("id",)), given={"type": ONLY_TYPE}), edges]


def read_adjacency(source: Source) -> Graph:
    """PyTorch Geometric's adjM.npz is a SciPy sparse matrix, and node_types.npy has an integer for each vertex."""
    files, options, notes = source.beside, source.options, source.notes
    for name in ("adjm.npz", "node_types.npy"):
        if name not in files:
            raise InputError(f"This format needs adjM.npz and node_types.npy together, and {name} is missing.")
    codes = _array(files["node_types.npy"]).ravel()
    sources, targets, weights = _entries(files["adjm.npz"], len(codes))
    if codes.dtype.kind not in "iuf" or not len(codes):
        raise InputError("node_types.npy must hold one whole number for each vertex.")
    names = dict(enumerate(options.type_names))
    types = [names.get(code, str(code)) for code in codes.astype(np.int64).tolist()]
    if not names:
        mend = options.mend("type_names", ["A", "B"])
        notes.append(f"The files do not name their types, which are therefore numbers. Name them with {mend}.")
    ids, attributes = list(map(str, range(len(codes)))), {}
    if not (weights == 1).all():
        cells, weights = np.unique(weights, return_inverse=True)
        attributes["weight"] = Column.of(cells.tolist()).take(weights)
    del weights  # building the graph is the peak of memory
    return Graph(ids, types, sources, targets, undirected=options.undirected, notes=notes, edge_attributes=attributes)


def _entries(file: File, size: int) -> tuple[Any, Any, Any]:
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
        weights = _array(parts["data"])
        present = weights != 0
        if any(end.dtype.kind not in "iu" or end.shape != present.shape for end in ends):
            raise ValueError("its arrays do not agree")
        if len(present) and not all(end.min() >= 0 and end.max() < size for end in ends):
            raise ValueError("an entry lies outside it")
    except InputError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{file.name} is not a SciPy sparse matrix: {error}.") from None
    return (ends[0], ends[1], weights) if present.all() else (ends[0][present], ends[1][present], weights[present])


def _array(file: File) -> Any:
    """Read a .npy file of plain numbers or strings. A pickle is never loaded."""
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
