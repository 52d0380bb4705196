"""An adjacency matrix in which the edges of some letters weigh more than 1."""

from typing import NamedTuple

from gjcluster.automata.table import DEAD, SparseMatrix, adjacency
from gjcluster.base.lazy_imports import Array, Table, np


class Boost(NamedTuple):
    """The marked letters weigh top / 2^shift, which is from 1 to 2^800, and the others 1."""

    marks: Array  # a truth value for each letter
    top: int
    shift: int

    def matrix(self, table: Table) -> SparseMatrix:
        """In doubles, with the weight rounded once."""
        weights = np.where(self.marks, int(self.top) / (1 << self.shift), 1.0)
        return adjacency(table, np.float64, np.broadcast_to(weights, table.shape))


class Layers(NamedTuple):
    """The exact matrix: the sum of each weight times the edges of its table, over 2^shift."""

    parts: list[tuple[int, Table]]
    shift: int


def layers(table: Table, boost: Boost | None) -> Layers:
    if boost is None:
        return Layers([(1, table)], 0)
    plain, marked = np.where(boost.marks, DEAD, table), np.where(boost.marks, table, DEAD)
    return Layers([(1 << boost.shift, plain), (boost.top, marked)], boost.shift)
