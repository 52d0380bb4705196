"""Proved bounds on the spectral radius of a large automaton, without T/S.

On a strong component, any positive vector v gives min (Av)_i/v_i <= radius <= max (Av)_i/v_i.
`eigenvectors/` only finds v. The ratios are exact, or are doubles with a proved error.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

import numpy as np

from gjcluster.arithmetic.ratios import Bounds, Ratio
from gjcluster.automata.components import Components
from gjcluster.automata.table import adjacency, advance
from gjcluster.base.lazy_imports import Array, Table
from gjcluster.base.limits import Job
from gjcluster.transfer.boosts import Boost, Layers, layers
from gjcluster.transfer.eigenvectors.finding import perron_vector
from gjcluster.transfer.eigenvectors.guesses import Budget, Goal, Guess, OutOfReach
from gjcluster.transfer.eigenvectors.lifting import lifted
from gjcluster.transfer.products import split_matrix

Vector = Guess | Array  # in doubles, or in integers

_ROWS = 1024  # whose long integers are held at once


class Enclosure(NamedTuple):
    """Bounds on the radius, and the vectors from which narrower ones can start."""

    bounds: Bounds
    guesses: dict[int, Guess]  # for each component that its degrees did not settle
    vectors: dict[int, Vector]  # those that gave the bounds
    leading: int | None  # the component whose vector gave the lower bound, if its degrees did not


def as_integers(vector: Vector) -> Array:
    """An exact multiple of a vector, in Python's integers."""
    if not isinstance(vector, Guess):
        return vector
    mantissas, exponents = vector.normalised()
    whole: Array = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
    whole <<= exponents - exponents.min()
    return whole


def unevenness(vector: Vector) -> Fraction:
    """The greatest entry over the least."""
    if isinstance(vector, Guess) and vector.exponents is None:
        return Fraction(vector.values.max()) / Fraction(vector.values.min())
    whole = as_integers(vector)
    return Fraction(int(whole.max()), int(whole.min()))


def _ratios(matrix: Layers, vector: Array, bits: int, near: int = 0) -> Iterator[Array]:
    """Yield floor(2^bits (Av)_i / v_i) - near, some rows at a time. `vector` ends in the extra 0.

    With a good `near` the quotient is short, and a state costs few long multiplications.
    """
    for at in range(0, len(vector) - 1, _ROWS):
        own, images = vector[:-1][at : at + _ROWS], []
        for weight, table in matrix.parts:
            image = reduce(np.add, (vector[column] for column in table[at : at + _ROWS].T))
            images.append(image if weight == 1 else image * weight)
        excess = reduce(np.add, images) << bits
        if near:
            excess -= own * (near << matrix.shift)
        yield excess // (own << matrix.shift if matrix.shift else own)


def exact_bounds(components: Components, vector: Array, bits: int) -> tuple[Bounds, int]:
    """What positive integers show of the radius, and the component that gives the lower end."""
    table, padded = components.table, np.append(vector, 0)
    ratios = np.concatenate(list(_ratios(layers(table, None), padded, bits)))
    lows = np.minimum.reduceat(ratios, components.starts[:-1])
    high = ratios.max()
    is_exact = (advance(table, padded) << bits <= high * padded).all()
    return Bounds.scaled(lows.max(), high if is_exact else high + 1, 1 << bits), int(lows.argmax())


def _bounds_from_doubles(guess: Guess, roundings: int) -> Bounds:
    """Each ratio comes from sums, products and a quotient of positive doubles.

    So its relative error is below (roundings + 1) 2^-53, in whatever order it is summed. What
    underflow adds to that matters only for a ratio far below 1, and the radius is at least 1.
    """
    if not guess.high < math.inf:
        raise OutOfReach
    error = Fraction(roundings + 1, 2**53)
    return Bounds.between(Fraction(guess.low) * (1 - error), Fraction(guess.high) * (1 + error))


def _is_enough(found: Bounds, bits: int, rival: Ratio) -> bool:
    scale = 1 << bits + 8
    return found.high.ceiling(scale) - found.low.floor(scale) <= 256 or found.high.is_below(rival)


class _Task(NamedTuple):
    """To bound a component's radius to within 2^-bits, or to show that it is below a rival's."""

    bits: int
    boost: Boost | None
    budget: Budget
    job: Job

    def _by_lifting(self, table: Table, guess: Guess, rival: Ratio) -> tuple[Bounds, Array]:
        bits, boost, budget, job = self
        matrix = boost.matrix(table) if boost else adjacency(table, np.float64)
        exact = layers(table, boost)
        for vector, near, shift in lifted(matrix, exact, guess, bits, budget, job):
            if vector.min() > 0:
                parts = job.track(_ratios(exact, np.append(vector, 0), shift, near), "proving")
                ends = [end for part in parts for end in (part.min(), part.max())]
                found = Bounds.scaled(near + min(ends), near + max(ends) + 1, 1 << shift)
                if _is_enough(found, bits, rival):
                    return found, vector
        raise OutOfReach

    def _guess(self, table: Table, start: Guess | None, rival: Ratio) -> Guess:
        bits, boost, budget, job = self
        goal = Goal(2.0 ** -(bits + 1), int(rival.floor(1 << 50)) / (1 << 50) * (1 - 1e-13))
        if boost:
            return perron_vector(boost.matrix(table), start, goal, budget, job)
        with split_matrix(table, np.float64) as matrix:
            return perron_vector(matrix, start, goal, budget, job)

    def run(self, table: Table, start: Guess | None, rival: Ratio) -> tuple[Bounds, Guess, Vector]:
        guess = self._guess(table, start, rival)
        found = _bounds_from_doubles(guess, table.shape[1] + (2 if self.boost else 1))
        if _is_enough(found, self.bits, rival):
            return found, guess, guess
        found, vector = self._by_lifting(table, guess, rival)
        return found, guess, vector


def _greatest(
    components: Components, ceilings: Array, sure: int, starts: dict[int, Guess], task: _Task
) -> Enclosure:
    """Some radius is known to reach `sure`, and none to pass its component's ceiling."""
    sizes: list[int] = np.diff(components.starts).tolist()
    (low, high), guesses, leading = Bounds.point(sure), dict(starts), None
    vectors: dict[int, Vector] = {}
    for index in sorted(np.flatnonzero(ceilings > sure).tolist(), key=lambda each: -sizes[each]):
        table = components.part(index)
        found, guesses[index], vectors[index] = task.run(table, guesses.get(index), low)
        found = found.within(Bounds.between(0, int(ceilings[index])))
        if low.is_below(found.low):
            low, leading = found.low, index
        high = found.high if high.is_below(found.high) else high
    return Enclosure(Bounds(low, high), guesses, vectors, leading)


def radius_bounds(
    components: Components, bits: int, earlier: Enclosure | None, budget: float, job: Job
) -> Enclosure | None:
    """Bound the radius to within 2^-bits, or return None if the budget does not reach that."""
    (least, most), task = components.degree_ranges(), _Task(bits, None, Budget(budget), job)
    try:
        return _greatest(
            components, most, int(least.max()), earlier.guesses if earlier else {}, task
        )
    except OutOfReach:
        return None


def boosted_bounds(
    components: Components,
    boost: Boost,
    bits: int,
    near: Enclosure | None,
    budget: Budget,
    job: Job,
) -> Enclosure:
    """The same with a weight, or `OutOfReach`. `near` is for a like weight, if one is known."""
    guesses = near.guesses if near else {}
    starts = {index: Guess(guess.values, guess.exponents) for index, guess in guesses.items()}
    ceilings = components.degree_ranges()[1].astype(object) * (int(boost.top >> boost.shift) + 1)
    return _greatest(components, ceilings, 0, starts, _Task(bits, boost, budget, job))
