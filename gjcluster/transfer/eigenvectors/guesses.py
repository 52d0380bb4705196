"""A guess at the Perron vector, what it should reach, and the work that it may take."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from gjcluster.automata.table import SparseMatrix
from gjcluster.base.lazy_imports import Array, np


class OutOfReach(Exception):
    """The budget is used up, or doubles are too coarse. That costs an answer, never its truth."""


@dataclass
class Budget:
    left: float

    def spend(self, work: float) -> None:
        self.left -= work
        if self.left < 0:
            raise OutOfReach


class Guess(NamedTuple):
    """The positive vector v = values 2^exponents, whose entries may be too small for doubles."""

    values: Array
    exponents: Array | None  # None if all are 0
    low: float = 0.0  # the least and the greatest (Av)_i / v_i
    high: float = math.inf
    is_stalled: bool = False  # whether doubles can do no better

    @property
    def spread(self) -> float:
        return self.high - self.low

    def normalised(self) -> tuple[Array, Array]:
        """Values from 1/2 up to 1, and their exponents."""
        mantissas, exponents = np.frexp(self.values)
        return mantissas, exponents if self.exponents is None else exponents + self.exponents


class Goal(NamedTuple):
    tolerance: float  # for the spread of the ratios
    rival: float = 0.0  # a radius that is known to be reached elsewhere

    def is_met(self, guess: Guess) -> bool:
        return guess.spread <= self.tolerance or guess.high < self.rival or guess.is_stalled


def for_edges(matrix: SparseMatrix, of_rows: Array) -> Array:
    """For each stored entry, the value of its row."""
    return np.repeat(of_rows, np.diff(matrix.indptr))


def with_entries(matrix: SparseMatrix, entries: Array) -> SparseMatrix:
    return type(matrix)((entries, matrix.indices, matrix.indptr), matrix.shape)


def balanced(matrix: SparseMatrix, exponents: Array) -> SparseMatrix:
    """D^-1 A D for D = diag(2^exponents). It is exact, but for underflow and overflow."""
    shifts = exponents[matrix.indices] - for_edges(matrix, exponents)
    with np.errstate(over="ignore", under="ignore"):
        return with_entries(matrix, np.ldexp(matrix.data, shifts))


def measured(matrix: SparseMatrix, values: Array, exponents: Array | None) -> Guess:
    ratios = (matrix if exponents is None else balanced(matrix, exponents)) @ values / values
    return Guess(values, exponents, float(ratios.min()), float(ratios.max()))


def steps_to_go(before: float, now: float, goal: float, steps: int) -> float:
    """How long an error needs to reach `goal`, if it keeps the pace of the last `steps`."""
    return steps * math.log(now / goal) / math.log(before / now) if now < before else math.inf
