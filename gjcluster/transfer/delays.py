"""Equations for an automaton's series, in which an edge may take several steps."""

from typing import NamedTuple

import numpy as np

from gjcluster.automata.table import SparseMatrix
from gjcluster.base.lazy_imports import Array

_EDGES_PER_DIAGONAL = 200  # with fewer, the calls into NumPy cost more than the diagonals save
_SPARE_STEPS = 12


class Equations(NamedTuple):
    """f(t) = matrix @ (f(t - depth), ..., f(t - 1)) + the coefficient of x^t in each constant."""

    matrix: SparseMatrix
    diagonals: list[Array]  # the same matrix, as `jagged_diagonals` gives it, or none
    constants: Array  # the distinct ones, each a row of `depth` coefficients from x^0 up
    kinds: Array  # for each state that remains, its row of `constants`
    start: int
    row_sum: int  # no row of the matrix has a greater sum of absolute values
    states: int  # of the automaton

    @property
    def depth(self) -> int:
        return int(self.constants.shape[1])


def jagged_diagonals(matrix: SparseMatrix) -> list[Array]:
    """For each k, the column of the k-th edge of each row that has one.

    The rows must be in order of falling sums, and an entry w is w edges. The list is empty where
    the matrix itself is quicker.
    """
    sums = matrix.sum(axis=1)
    if (matrix.data < 0).any() or not _EDGES_PER_DIAGONAL * sums[0] < sums.sum() < 2 * matrix.nnz:
        return []
    columns, starts = np.repeat(matrix.indices.astype(np.intp), matrix.data), sums.cumsum() - sums
    return [columns[starts[sums > k] + k] for k in range(sums[0])]


def times_rows(equations: Equations, rows: Array) -> Array:
    """The matrix times a narrow array. On integers, NumPy's additions outrun SciPy's products."""
    if not equations.diagonals or rows.shape[1] == 1:
        product: Array = equations.matrix @ rows
        return product
    first, *others = equations.diagonals
    product = np.empty((len(equations.kinds), rows.shape[1]), np.int64)
    rows.take(first, axis=0, out=product[: len(first)], mode="clip")  # "raise" would copy `out`
    product[len(first) :] = 0
    for diagonal in others:
        product[: len(diagonal)] += rows.take(diagonal, axis=0, mode="clip")
    return product


class Past:
    """The last `depth` vectors, end to end in `window`, as the matrix of `Equations` reads them."""

    def __init__(self, window: Array, depth: int) -> None:
        self.window, self._depth = window, depth
        if depth > 1:
            self._end = len(window)
            rows = len(window) // depth * (depth + _SPARE_STEPS)
            self._buffer = np.empty((rows, *window.shape[1:]), np.int64)
            self._buffer[: self._end] = window

    def push(self, vector: Array) -> None:
        if self._depth == 1:
            self.window = vector
            return
        length = len(self.window)
        if self._end == len(self._buffer):  # the window slides along, and is seldom copied
            self._buffer[:length], self._end = self.window, length
        self._buffer[self._end : self._end + len(vector)] = vector
        self._end += len(vector)
        self.window = self._buffer[self._end - length : self._end]
