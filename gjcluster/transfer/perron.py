"""Proved bounds on the spectral radius of a large automaton, without T/S.

On a strong component, any positive vector v gives min (Av)_i/v_i <= radius <= max (Av)_i/v_i.
Floating point only finds v. The ratios that are reported are computed in integers.
"""

import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from gjcluster.arithmetic.bounds import Bounds, Ratio
from gjcluster.automata.components import Components, periods
from gjcluster.automata.table import CHUNK, adjacency, advance
from gjcluster.costs import BITS_PER_CORRECTION, product_work
from gjcluster.lazy import Array, Table
from gjcluster.limits import Job

_BLOCK = 12  # products between two looks at the ratios
_BEFORE_PERIOD = 24  # blocks before a long period is suspected
_PATIENCE = 128  # blocks before the pace is first looked at


class Enclosure(NamedTuple):
    """Bounds on the radius, and the vectors from which narrower ones can start."""

    bounds: Bounds
    guesses: dict[int, Array]  # in doubles, for each component that its degrees did not settle
    vectors: dict[int, Array]  # those that gave the bounds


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


class _OutOfReach(Exception):
    """The iteration has used up its budget, or the vector does not fit in doubles."""


class _Component:
    """One strong component, with a positive vector that improves on demand."""

    def __init__(self, table: Table, guess: Array | None, budget: float, job: Job) -> None:
        self.table, self.job = table, job
        self.matrix = adjacency(table, np.float64)
        self.blocks_left = budget / (_BLOCK * product_work(table.size))
        self.floats: Array = np.ones(len(table)) if guess is None else guess
        self.radius = 1.0
        self.period = 1  # until slow progress makes it worth finding

    def _note_period(self) -> None:
        whole = Components(self.table, np.array([0, len(self.table)]), np.empty(0))
        [self.period] = periods(whole)

    def _without_cycling(self, vector: Array) -> Array:
        """The sum of (A / radius)^k v over one period cancels the eigenvalues that cycle."""
        growth = 0.0
        for _ in self._steps(self.period):
            image = self.matrix @ vector
            growth += math.log(image.sum() / vector.sum())
            vector = image / image.max()
        self.radius, total = math.exp(growth / self.period), np.zeros(len(vector))
        for _ in self._steps(self.period):
            vector = self.matrix @ vector / self.radius
            total += vector
        return total

    def _steps(self, products: int) -> range:
        self.blocks_left -= products / _BLOCK
        return range(products)

    def _blocks(self) -> Iterator[int]:
        for block in self.job.track(count(1), "bounding the growth rate"):
            self.blocks_left -= 1
            if self.blocks_left < 0:
                raise _OutOfReach
            yield block

    def _require_pace(self, before: float, now: float, goal: float, blocks: int) -> None:
        """Give up early if, at the pace of the last `blocks`, the budget will not reach `goal`."""
        if self.blocks_left * math.log(before / now) < blocks * math.log(now / goal):
            raise _OutOfReach

    def _iterate(self, tolerance: float, rival: float) -> None:
        """Power iteration, until the ratios are close, below `rival`, or as good as they get."""
        vector, spread, at_checkpoint = self.floats, math.inf, math.inf
        for block in self._blocks():
            for _ in range(_BLOCK - 1):
                vector = self.matrix @ vector
            image = self.matrix @ vector
            if not vector.min() > 1e-280:
                raise _OutOfReach
            ratios = image / vector
            low, high = float(ratios.min()), float(ratios.max())
            stalled = spread <= high - low < 1e-12 * high
            spread, self.radius = high - low, (low + high) / 2
            if spread <= tolerance or high < rival or stalled:
                break
            if block >= _PATIENCE and block.bit_count() == 1:
                self._require_pace(at_checkpoint, spread, max(tolerance, 1e-15), block // 2)
                at_checkpoint = spread
            # A step with A + radius I damps the eigenvalues that make a periodic graph cycle.
            if block == _BEFORE_PERIOD:
                self._note_period()
            vector = (
                self._without_cycling(image) if self.period > 2 else image + self.radius * vector
            )
            vector /= vector.max()
        self.floats = vector / vector.max()

    def _correction(self, errors: Array, tolerance: float) -> Array:
        """Return t so that scaling v by 1 + st cancels the errors s * `errors` of its ratios."""
        residual, change, spread = errors * self.floats, np.zeros(len(errors)), math.inf
        for _ in self._blocks():
            for _ in range(_BLOCK - 2):
                change = (self.matrix @ change + residual) / self.radius
            window, total = max(self.period, 2), np.zeros(len(errors))
            for _ in self._steps(window):  # the mean over a period does not cycle
                before, change = change, (self.matrix @ change + residual) / self.radius
                total += change
            earlier, spread = spread, float(np.ptp((change - before) / self.floats))
            change = total / window
            change -= self.floats * np.mean(change / self.floats)  # a multiple of v does nothing
            if spread * self.radius < tolerance or earlier <= spread < 1e-8:
                break
        return change / self.floats

    def bounds(self, bits: int, rival: Ratio) -> tuple[Bounds, Array]:
        """Bound the radius to within 2^-bits, or show that it is below `rival`."""
        self._iterate(2.0 ** -(bits + 1), rival.floor(1 << 40) / (1 << 40))
        vector = np.append(as_integers(self.floats), 0)
        scale = min(bits, 64) + 48
        while True:
            if not vector[:-1].min() > 0:
                raise _OutOfReach
            ranges = [(part.min(), part.max()) for part in _ratios(self.table, vector, scale)]
            low, high = min(low for low, _ in ranges), max(high for _, high in ranges) + 1
            found = Bounds.scaled(low, high, 1 << scale)
            missing = (high - low).bit_length() - (scale - bits)
            if missing <= 0 or found.high.is_below(rival):
                return found, vector[:-1]
            errors = [((part - low) / (high - low)) for part in _ratios(self.table, vector, scale)]
            gain = min(BITS_PER_CORRECTION, missing + 2)
            relative = self._correction(np.concatenate(errors).astype(float), 2.0**-gain)
            shift = 52 - max(0, math.frexp(float(np.abs(relative).max()))[1])
            steps = np.ldexp(relative, shift).astype(np.int64).astype(object) * (high - low)
            vector <<= BITS_PER_CORRECTION + 4
            vector[:-1] += vector[:-1] * steps >> (scale + shift)
            scale += 112 - min(112, (high - low).bit_length())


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
    vectors = {}
    for index in contenders:
        share = budget * (sizes[index] / total)
        part = _Component(components.part(index), guesses.get(index), share, job)
        try:
            found, vectors[index] = part.bounds(bits, low)
        except _OutOfReach:
            return None
        guesses[index] = part.floats
        found = found.within(Bounds.between(0, int(most[index])))
        low = found.low if low.is_below(found.low) else low
        high = found.high if high.is_below(found.high) else high
    return Enclosure(Bounds(low, high), guesses, vectors)
