"""The two community models that the paper compares with, on a symmetric matrix of P-neighbour pairs."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from ifcs.analysis.evaluation.meta_path import blocks_of
from ifcs.model.adjacency import IntArray
from ifcs.model.control import Control


def core_communities(pairs: csr_array, k: int, control: Control) -> list[IntArray]:
    """The (k,P)-core: the maximal set in which each vertex has at least k distinct P-neighbours inside it."""
    degrees = np.diff(pairs.indptr)
    kept = np.ones(len(degrees), dtype=np.bool_)
    while len(leaving := np.flatnonzero(kept & (degrees < k))):
        control.checkpoint()
        kept[leaving] = False
        degrees = degrees - np.bincount(pairs[leaving].indices, minlength=len(degrees))
    return _components(pairs, np.flatnonzero(kept))


def truss_communities(pairs: csr_array, k: int, control: Control) -> list[IntArray]:
    """The (k,P)-truss: the maximal set of pairs, each in at least k - 2 triangles of such pairs."""
    pairs = pairs.astype(np.int32)
    due = np.arange(pairs.shape[0])
    while k > 2 and len(due):
        blocks = blocks_of(due, (pairs @ np.diff(pairs.indptr))[due])
        rows, columns = np.concatenate([_weak_pairs(pairs, block, k) for block in control.each(blocks)], axis=1)
        both_ways = (np.concatenate([rows, columns]), np.concatenate([columns, rows]))
        pairs = pairs - (csr_array((np.ones(2 * len(rows), dtype=np.int32), both_ways), shape=pairs.shape) > 0)
        pairs.eliminate_zeros()
        due = np.unique(both_ways[0])  # a pair that lost a triangle has an end in a pair that went
    return _components(pairs, np.flatnonzero(np.diff(pairs.indptr)))


def _weak_pairs(pairs: csr_array, rows: IntArray, k: int) -> IntArray:
    block = pairs[rows]
    counts = ((block @ pairs) * block + block).tocoo()  # one more than the triangles, so that none is zero
    weak = counts.data <= k - 2
    return np.stack([rows[counts.row[weak]], counts.col[weak]])


def _components(pairs: csr_array, members: IntArray) -> list[IntArray]:
    """Largest first."""
    if not len(members):
        return []
    _, labels = connected_components(pairs[members][:, members], directed=False)
    order = np.argsort(labels, kind="stable")
    return sorted(np.split(members[order], np.flatnonzero(np.diff(labels[order])) + 1), key=len, reverse=True)
