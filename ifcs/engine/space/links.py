"""A graph's edges between two types, as matrices that later searches of it use again."""

from weakref import WeakKeyDictionary

from ifcs.engine.space.sparse import Sparse
from ifcs.model.control import Control
from ifcs.model.graph import Graph
from ifcs.motif.edge import Link
from ifcs.motif.matching import link_matrix

# The type of the rows, the link, and the type of the columns.
MatrixKey = tuple[str, Link, str]

# The most entries and rows cached for one graph. An entry takes about 24 bytes, with its transpose and row or value.
MOST_KEPT = 4_000_000
KEPT_OF_EDGE_OR_VERTEX = 4

_kept: WeakKeyDictionary[Graph, dict[MatrixKey, Sparse]] = WeakKeyDictionary()


def matrix_of(graph: Graph, key: MatrixKey, control: Control) -> Sparse:
    """Return the matrix for `key`, and cache it if it fits. One with edge conditions is seldom reused, so is not."""
    kept, (_, link, column_type) = _kept.get(graph, {}), key
    if key in kept:
        return kept[key]
    found = link_matrix(graph, *key, control)
    matrix = Sparse(found.offsets, found.neighbours, graph.types[column_type])
    room = min(MOST_KEPT, KEPT_OF_EDGE_OR_VERTEX * (graph.edge_count + graph.vertex_count))
    needed = sum(each.size + each.height + each.width for each in (matrix, *kept.values()))
    if needed <= room and not any(kind.conditions for _, kind in link):
        _kept[graph] = kept | {key: matrix}  # a new dictionary, as another thread may be reading the old
    return matrix
