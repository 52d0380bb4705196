"""Proved bounds on the spectral radius of a large automaton, without T/S.

On a strong component, any positive vector v gives min (Av)_i/v_i <= radius <= max (Av)_i/v_i.
Floating point only finds v. The ratios that are reported are computed in integers.
"""

import math
from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

from gjcluster.arithmetic.bounds import Bounds, Ratio
from gjcluster.automata.components import Components
from gjcluster.automata.table import CHUNK, Array, Table, adjacency, advance
from gjcluster.limits import Job

_BLOCK = 12  # products between two looks at the ratios
_PATIENCE = 128  # blocks before the pace is first looked at
_GAIN = 40  # bits that one correction in doubles is asked to add


class _OutOfReach(Exception):
    """The iteration has used up its budget, or the vector does not fit in doubles."""


def estimated_work(table: Table, bits: int) -> int:
    """The work of `radius_bounds` on a graph that mixes well, in the units of `Limits.work`."""
    rounds = max(1, bits // _GAIN)
    return rounds * (500 * (table.size + 5000) + len(table) * (300 + (bits // 30) ** 2))


class _Component:
    """One strong component, with a positive vector that improves on demand."""

    def __init__(self, table: Table, budget: float, job: Job) -> None:
        self.table, self.job = table, job
        self.matrix = adjacency(table, np.float64)
        self.blocks_left = budget / (_BLOCK * (table.size + 5000))
        self.floats: Array = np.ones(len(table))
        self.radius = 1.0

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
            vector = image + self.radius * vector
            vector /= vector.max()
        self.floats = vector / vector.max()

    def _correction(self, errors: Array, tolerance: float) -> Array:
        """Return t so that scaling v by 1 + st cancels the errors s * `errors` of its ratios."""
        residual, change, spread = errors * self.floats, np.zeros(len(errors)), math.inf
        for _ in self._blocks():
            for _ in range(_BLOCK):
                before, change = change, (self.matrix @ change + residual) / self.radius
            earlier, spread = spread, float(np.ptp((change - before) / self.floats))
            change = (change + before) / 2
            change -= self.floats * np.mean(change / self.floats)  # a multiple of v does nothing
            if spread * self.radius < tolerance or earlier <= spread < 1e-8:
                break
        return change / self.floats

    def _ratios(self, vector: Array, bits: int) -> Iterator[Array]:
        """Yield floor(2^bits (Av)_i / v_i), exactly, a chunk of the states at a time."""
        for at in range(0, len(self.table), CHUNK):
            rows = self.table[at : at + CHUNK]
            image = vector[rows[:, 0]]
            for column in rows.T[1:]:
                image += vector[column]
            yield (image << bits) // vector[at : at + len(rows)]

    def bounds(self, bits: int, rival: Ratio) -> Bounds:
        """Bound the radius to within 2^-bits, or show that it is below `rival`."""
        self._iterate(2.0 ** -(bits + 1), rival.floor(1 << 40) / (1 << 40))
        mantissas, exponents = np.frexp(np.append(self.floats, 0))
        vector = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
        vector[:-1] <<= exponents[:-1] - exponents.min()
        scale = min(bits, 64) + 48
        while True:
            if not vector[:-1].min() > 0:
                raise _OutOfReach
            ranges = [(part.min(), part.max()) for part in self._ratios(vector, scale)]
            low, high = min(low for low, _ in ranges), max(high for _, high in ranges) + 1
            found = Bounds.scaled(low, high, 1 << scale)
            missing = (high - low).bit_length() - (scale - bits)
            if missing <= 0 or found.high.is_below(rival):
                return found
            errors = [((part - low) / (high - low)) for part in self._ratios(vector, scale)]
            gain = min(_GAIN, missing + 2)
            relative = self._correction(np.concatenate(errors).astype(float), 2.0**-gain)
            shift = 52 - max(0, math.frexp(float(np.abs(relative).max()))[1])
            steps = np.ldexp(relative, shift).astype(np.int64).astype(object) * (high - low)
            vector <<= _GAIN + 4
            vector[:-1] += vector[:-1] * steps >> (scale + shift)
            scale += 112 - min(112, (high - low).bit_length())


def radius_bounds(
    components: Components, targets: list[int], budget: float, job: Job
) -> Iterator[Bounds]:
    """Yield bounds no wider than 2^-bits for each of `targets`, while the budget lasts."""
    least, most = components.degree_ranges()
    sure = int(least.max())
    sizes = np.diff(components.starts)
    contenders = sorted(np.flatnonzero(most > sure).tolist(), key=lambda index: -sizes[index])
    total = max(1, int(sizes[contenders].sum()))
    parts = [_Component(components.part(i), budget * sizes[i] / total, job) for i in contenders]
    for bits in targets:
        low, high = Bounds.point(sure)
        for part in parts:
            try:
                found = part.bounds(bits, low)
            except _OutOfReach:
                return
            low = found.low if low.is_below(found.low) else low
            high = found.high if high.is_below(found.high) else high
        yield Bounds(low, high)


def longest_walk(table: Table, job: Job) -> int:
    """The length of the longest walk from the start, in an automaton with no cycle."""
    reach: Any = np.append(np.ones(len(table), bool), False)
    for length in job.track(count(), "finding the longest word"):
        reach = advance(table, reach)
        if not reach[0]:
            return length
    raise AssertionError
