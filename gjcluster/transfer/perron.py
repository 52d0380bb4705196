"""Proved bounds on the spectral radius of a large automaton, without T/S.

On a strong component, any positive vector v gives min (Av)_i/v_i <= radius <= max (Av)_i/v_i.
Iteration only finds v. The ratios are computed in integers, or in doubles with a proved error.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import NamedTuple

import numpy as np

from gjcluster.arithmetic.ratios import Bounds, Ratio
from gjcluster.automata.components import Components
from gjcluster.automata.table import CHUNK, advance
from gjcluster.base.estimates import BITS_PER_CORRECTION
from gjcluster.base.lazy_imports import Array, Table
from gjcluster.base.limits import Job
from gjcluster.transfer.iteration import Guess, OutOfReach
from gjcluster.transfer.products import split_matrix


class Enclosure(NamedTuple):
    """Bounds on the radius, and the vectors from which narrower ones can start."""

    bounds: Bounds
    guesses: dict[int, Array]  # in doubles, for each component that its degrees did not settle
    vectors: dict[int, Array]  # those that gave the bounds
    leading: int | None  # the component whose vector gave the lower bound, if its degrees did not


def as_integers(vector: Array) -> Array:
    """An exact multiple of a vector of doubles or integers, in Python integers."""
    if vector.dtype == object:
        return vector
    mantissas, exponents = np.frexp(vector)
    whole: Array = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
    whole <<= exponents - exponents.min()
    return whole


def _ratios(table: Table, vector: Array, bits: int) -> Iterator[Array]:
    """Yield floor(2^bits (Av)_i / v_i), a chunk at a time. `vector` ends in the extra 0."""
    for at in range(0, len(table), CHUNK):
        rows = table[at : at + CHUNK]
        image = vector[rows[:, 0]]
        for column in rows.T[1:]:
            image += vector[column]
        yield (image << bits) // vector[at : at + len(rows)]


def exact_bounds(components: Components, vector: Array, bits: int) -> tuple[Bounds, int]:
    """What positive integers show of the radius, and the component that gives the lower end."""
    table, padded = components.table, np.append(vector, 0)
    ratios = np.concatenate(list(_ratios(table, padded, bits)))
    lows = np.minimum.reduceat(ratios, components.starts[:-1])
    high = ratios.max()
    is_exact = (advance(table, padded) << bits <= high * padded).all()
    return Bounds.scaled(lows.max(), high if is_exact else high + 1, 1 << bits), int(lows.argmax())


def _bounds_from_doubles(guess: Guess) -> Bounds:
    """Each ratio is a sum of at most q products of positive doubles, and then a quotient.

    Nothing underflows, so its relative error is below (q + 2) 2^-53, in whatever order it is
    summed.
    """
    error = Fraction(guess.table.shape[1] + 2, 2**53)
    least, most = map(Fraction, guess.ratios)
    return Bounds.between(least * (1 - error), most * (1 + error))


def _is_enough(found: Bounds, bits: int, rival: Ratio) -> bool:
    scale = 1 << bits + 8
    return found.high.ceiling(scale) - found.low.floor(scale) <= 256 or found.high.is_below(rival)


def _corrected(guess: Guess, bits: int, rival: Ratio, job: Job) -> tuple[Bounds, Array]:
    """Go on in integers. Doubles find each correction, from the errors of the exact ratios."""
    vector, scale = np.append(as_integers(guess.vector), 0), min(bits, 64) + 48
    rounds = bits // BITS_PER_CORRECTION + 1
    for _ in job.track(count(), "adding digits", rounds, lambda done: rounds + 4 * done):
        if not vector[:-1].min() > 0:
            raise OutOfReach
        ranges = [(part.min(), part.max()) for part in _ratios(guess.table, vector, scale)]
        low, high = min(low for low, _ in ranges), max(high for _, high in ranges) + 1
        found = Bounds.scaled(low, high, 1 << scale)
        missing = (high - low).bit_length() - (scale - bits)
        if missing <= 0 or found.high.is_below(rival):
            break
        errors = [(part - low) / (high - low) for part in _ratios(guess.table, vector, scale)]
        gain = min(BITS_PER_CORRECTION, missing + 2)
        relative = guess.correction(np.concatenate(errors).astype(float), 2.0**-gain)
        shift = 52 - max(0, math.frexp(float(np.abs(relative).max()))[1])
        steps = np.ldexp(relative, shift).astype(np.int64).astype(object) * (high - low)
        vector <<= BITS_PER_CORRECTION + 4
        vector[:-1] += vector[:-1] * steps >> (scale + shift)
        scale += 112 - min(112, (high - low).bit_length())
    return found, vector[:-1]


def _component_bounds(guess: Guess, bits: int, rival: Ratio, job: Job) -> tuple[Bounds, Array]:
    """Bound the radius to within 2^-bits, or show that it is below `rival`."""
    guess.improve(2.0 ** -(bits + 1), rival.floor(1 << 40) / (1 << 40))
    found = _bounds_from_doubles(guess)
    if _is_enough(found, bits, rival):
        return found, guess.vector
    return _corrected(guess, bits, rival, job)


def radius_bounds(
    components: Components, bits: int, earlier: Enclosure | None, budget: float, job: Job
) -> Enclosure | None:
    """Bound the radius to within 2^-bits, or return None if the budget does not reach that."""
    least, most = components.degree_ranges()
    sure = int(least.max())
    sizes: list[int] = np.diff(components.starts).tolist()
    contenders = sorted(np.flatnonzero(most > sure).tolist(), key=lambda index: -sizes[index])
    total = sum(sizes[index] for index in contenders)
    low, high = Bounds.point(sure)
    guesses = dict(earlier.guesses) if earlier else {}
    vectors, leading = {}, None
    for index in contenders:
        share = budget * (sizes[index] / total)
        table = components.part(index)
        with split_matrix(table, np.float64) as matrix:
            guess = Guess(table, matrix, guesses.get(index), share, job)
            try:
                found, vectors[index] = _component_bounds(guess, bits, low, job)
            except OutOfReach:
                return None
        guesses[index] = guess.vector
        found = found.within(Bounds.between(0, int(most[index])))
        if low.is_below(found.low):
            low, leading = found.low, index
        high = found.high if high.is_below(found.high) else high
    return Enclosure(Bounds(low, high), guesses, vectors, leading)
