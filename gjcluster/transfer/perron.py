"""Proved bounds on the spectral radius of a large automaton, without T/S.

On a strong component, any positive vector v gives min (Av)_i/v_i <= radius <= max (Av)_i/v_i.
`eigenvectors/` only finds v. The ratios are exact, or are doubles with a proved error.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from gjcluster.arithmetic.ratios import Bounds, Ratio
from gjcluster.automata.components import Components
from gjcluster.automata.table import adjacency, advance
from gjcluster.base.lazy_imports import Array, Table
from gjcluster.base.limits import Job
from gjcluster.transfer.eigenvectors.finding import perron_vector
from gjcluster.transfer.eigenvectors.guesses import Budget, Goal, Guess, OutOfReach
from gjcluster.transfer.eigenvectors.lifting import lifted
from gjcluster.transfer.products import split_matrix

_ROWS = 1024  # whose long integers are held at once


class Enclosure(NamedTuple):
    """Bounds on the radius, and the vectors from which narrower ones can start."""

    bounds: Bounds
    guesses: dict[int, Guess]  # for each component that its degrees did not settle
    vectors: dict[int, Guess | Array]  # those that gave the bounds
    leading: int | None  # the component whose vector gave the lower bound, if its degrees did not


def as_integers(vector: Guess | Array) -> Array:
    """An exact multiple of a vector, in Python's integers."""
    if not isinstance(vector, Guess):
        return vector
    mantissas, exponents = vector.normalised()
    whole: Array = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
    whole <<= exponents - exponents.min()
    return whole


def unevenness(vector: Guess | Array) -> Fraction:
    """The greatest entry over the least."""
    if isinstance(vector, Guess) and vector.exponents is None:
        return Fraction(vector.values.max()) / Fraction(vector.values.min())
    whole = as_integers(vector)
    return Fraction(int(whole.max()), int(whole.min()))


def _ratios(table: Table, vector: Array, bits: int, near: int = 0) -> Iterator[Array]:
    """Yield floor(2^bits (Av)_i / v_i) - near, some rows at a time. `vector` ends in the extra 0.

    With a good `near` the quotient is short, and a state costs just one long multiplication.
    """
    for at in range(0, len(table), _ROWS):
        rows = table[at : at + _ROWS]
        own, image = vector[at : at + len(rows)], vector[rows[:, 0]]
        for column in rows.T[1:]:
            image += vector[column]
        image <<= bits
        yield (image - own * near if near else image) // own


def exact_bounds(components: Components, vector: Array, bits: int) -> tuple[Bounds, int]:
    """What positive integers show of the radius, and the component that gives the lower end."""
    table, padded = components.table, np.append(vector, 0)
    ratios = np.concatenate(list(_ratios(table, padded, bits)))
    lows = np.minimum.reduceat(ratios, components.starts[:-1])
    high = ratios.max()
    is_exact = (advance(table, padded) << bits <= high * padded).all()
    return Bounds.scaled(lows.max(), high if is_exact else high + 1, 1 << bits), int(lows.argmax())


def _bounds_from_doubles(guess: Guess, letters: int) -> Bounds:
    """Each ratio is a sum of at most q products of positive doubles, and then a quotient.

    So its relative error is below (q + 2) 2^-53, in whatever order it is summed. What underflow
    adds to that matters only for a ratio far below 1, and the radius is at least 1.
    """
    if not guess.high < math.inf:
        raise OutOfReach
    error = Fraction(letters + 2, 2**53)
    return Bounds.between(Fraction(guess.low) * (1 - error), Fraction(guess.high) * (1 + error))


def _is_enough(found: Bounds, bits: int, rival: Ratio) -> bool:
    scale = 1 << bits + 8
    return found.high.ceiling(scale) - found.low.floor(scale) <= 256 or found.high.is_below(rival)


def _by_lifting(
    table: Table, guess: Guess, bits: int, rival: Ratio, budget: Budget, job: Job
) -> tuple[Bounds, Array]:
    for vector, near, shift in lifted(adjacency(table, np.float64), guess, bits, budget, job):
        if vector.min() > 0:
            parts = job.track(
                _ratios(table, np.append(vector, 0), shift, near), "proving the bounds"
            )
            ends = [end for part in parts for end in (part.min(), part.max())]
            found = Bounds.scaled(near + min(ends), near + max(ends) + 1, 1 << shift)
            if _is_enough(found, bits, rival):
                return found, vector
    raise OutOfReach


def _component_bounds(
    table: Table, start: Guess | None, bits: int, rival: Ratio, budget: Budget, job: Job
) -> tuple[Bounds, Guess, Guess | Array]:
    """Bound the radius to within 2^-bits, or show that it is below `rival`."""
    goal = Goal(2.0 ** -(bits + 1), int(rival.floor(1 << 50)) / (1 << 50) * (1 - 1e-13))
    with split_matrix(table, np.float64) as matrix:
        guess = perron_vector(matrix, start, goal, budget, job)
    del matrix
    found = _bounds_from_doubles(guess, table.shape[1])
    if _is_enough(found, bits, rival):
        return found, guess, guess
    found, vector = _by_lifting(table, guess, bits, rival, budget, job)
    return found, guess, vector


def radius_bounds(
    components: Components, bits: int, earlier: Enclosure | None, budget: float, job: Job
) -> Enclosure | None:
    """Bound the radius to within 2^-bits, or return None if the budget does not reach that."""
    least, most = components.degree_ranges()
    sure = int(least.max())
    sizes: list[int] = np.diff(components.starts).tolist()
    contenders = sorted(np.flatnonzero(most > sure).tolist(), key=lambda index: -sizes[index])
    (low, high), allowed = Bounds.point(sure), Budget(budget)
    guesses = dict(earlier.guesses) if earlier else {}
    vectors: dict[int, Guess | Array] = {}
    leading = None
    for index in contenders:
        try:
            found, guesses[index], vectors[index] = _component_bounds(
                components.part(index), guesses.get(index), bits, low, allowed, job
            )
        except OutOfReach:
            return None
        found = found.within(Bounds.between(0, int(most[index])))
        if low.is_below(found.low):
            low, leading = found.low, index
        high = found.high if high.is_below(found.high) else high
    return Enclosure(Bounds(low, high), guesses, vectors, leading)
