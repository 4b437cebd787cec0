"""What every way of counting gives back."""

from typing import NamedTuple

from ifcs.engine.runtime.kernel import Array
from ifcs.model.adjacency import IntArray


class Counted(NamedTuple):
    """The level and the community label of every vertex of the target's type. One community has one label."""

    levels: Array
    labels: IntArray
