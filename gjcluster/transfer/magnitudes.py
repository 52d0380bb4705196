"""Proved bounds on a count, from walks in doubles.

A sum of at most k products of non-negative doubles has a relative error below k 2^-52, in any
order, unless something underflows. Scaling by a power of 2 is exact.
"""

from collections.abc import Iterator
from contextlib import ExitStack
from fractions import Fraction
from typing import NamedTuple

from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.table import DEAD
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.transfer.products import split_matrix

_LARGE, _SMALL = 2.0**900, 2.0**-400
_SHIFT = 500
_BATCH = 5  # steps between two trimmings of the totals


class Magnitude(NamedTuple):
    """A count is value 2^exponent, up to the error of so many roundings."""

    value: float
    exponent: int
    roundings: int

    def bit_bounds(self) -> tuple[int, int] | None:
        """Bounds on floor(log2 count), or None if the count is 0."""
        if not self.value:
            return None
        error = Fraction(self.roundings, 2**52)
        low, high = (_floor_log2(Fraction(self.value) * (1 + e)) for e in (-error, error))
        return low + self.exponent, high + self.exponent


def _floor_log2(value: Fraction) -> int:
    """The denominator is a power of 2."""
    return value.numerator.bit_length() - value.denominator.bit_length()


class Underflow(Exception):
    """Some states have so few walks beside the others that doubles cannot hold both."""


def _rescaled(values: Array) -> int:
    """Scale down in place if that is due, and return the exponent taken out."""
    if values.max(initial=0) < _LARGE:
        return 0
    if values[values > 0].min() < _SMALL:
        raise Underflow
    values *= 2.0**-_SHIFT
    return _SHIFT


def walk_magnitudes(words: Acceptor, stop: int, job: Job) -> Iterator[Magnitude]:
    """For the walks from the start with 0, 1, ..., stop - 1 steps."""
    table, vector, exponent = words.table, words.ones().astype(float), 0
    with split_matrix(table, np.float64) as matrix:
        for length in job.track(range(stop), "counting"):
            if length:
                vector = matrix @ vector
            if length % 4 == 0:  # four letters add at most 81 bits
                exponent += _rescaled(vector)
            yield Magnitude(float(vector[0]), exponent, length * table.shape[1])


def scored_magnitude(
    words: Acceptor, scores: Array, length: int, least: int, most: int, job: Job
) -> Magnitude:
    """For the walks that have `least` to `most` edges with the score 1.

    Column j is for the walks with first + j of them. Totals that cannot end in range are dropped.
    """
    table, values, first, exponent = words.table, words.ones().astype(float)[:, None], 0, 0
    with ExitStack() as stack:
        plain, scoring = (
            stack.enter_context(
                split_matrix(np.where(scores == score, table, DEAD), np.float64, 50)
            )
            for score in (0, 1)
        )

        def width(step: int) -> int:
            return max(min(step, most) - max(least - (length - step), 0), 0) + 1

        for step in job.track(range(1, length + 1), "counting", cost=width):
            if (step - 1) % _BATCH == 0:
                lowest = max(least - (length - step + 1), first)
                kept = values[:, lowest - first : max(min(most, step - 1) + 1 - first, 0)]
                values, first = np.pad(kept, ((0, 0), (0, _BATCH))), lowest
            scored, values = scoring @ values, plain @ values
            values.ravel()[1:] += scored.ravel()[:-1]  # the last column is still zero
            if step % 4 == 0:
                exponent += _rescaled(values)
    total = float(values[0, max(least - first, 0) : max(most + 1 - first, 0)].sum())
    return Magnitude(total, exponent, length * (table.shape[1] + 2))
