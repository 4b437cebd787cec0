"""PyTorch Geometric's raw adjacency matrix."""

import io
from typing import Any

import numpy as np

from ifcs.formats.files import File, unzipped
from ifcs.formats.readers.source import Source
from ifcs.model.column import Column
from ifcs.model.errors import InputError
from ifcs.model.graph import Graph


def read_adjacency(source: Source) -> Graph:
    """adjM.npz is a SciPy sparse matrix, and node_types.npy has an integer for each vertex."""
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
    ids, attributes = list(map(str, range(len(codes)))), {} if (weights == 1).all() else {"weight": _column(weights)}
    del weights  # building the graph is the peak of memory
    return Graph(ids, types, sources, targets, undirected=options.undirected, notes=notes, edge_attributes=attributes)


def _column(weights: Any) -> Column:
    cells, codes = np.unique(weights, return_inverse=True)
    return Column.of(cells.tolist()).take(codes)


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
