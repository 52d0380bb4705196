"""Bounds for a window that is too long for an automaton, beside any other automaton.

Cut the word into blocks whose sizes repeat with the window's length, and remember only the weight
of each of the last blocks. While a new block is read, the oldest leaves the window, and what is
left of its weight is known only within a range. The *stricter* language allows a letter if the
window is surely right, and the *looser* one unless it is surely wrong. The true language lies
between them.

A distribution has a number for each tuple of weights and each state of the other automaton. All the
arithmetic is sums of products of non-negative doubles, so its relative error has a simple bound.
Every letter is scaled by 1/q, so no step enlarges what an underflow may have lost.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from gjcluster.automata.table import DEAD, adjacency
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.transfer.magnitudes import Magnitude

# Entries and growth are kept above this, so that underflows stay below one rounding error.
_TINY = 2.0**-330
_MOST_ROUNDS = 12
_SETTLED_BITS = 2e-5  # a letter; closer bounds on a stand-in would not narrow the bracket


class Window(NamedTuple):
    length: int
    least: int
    most: int


def block_sizes(length: int, blocks: int) -> list[int]:
    return [(length + index) // blocks for index in range(blocks)]


class BlockLanguage:
    def __init__(
        self, window: Window, blocks: int, others: Table, marks: Array, is_stricter: bool
    ) -> None:
        """`marks` says which letters, or edges, of `others` count toward the window."""
        self.window, self.is_stricter = window, is_stricter
        self.sizes, self.states = block_sizes(window.length, blocks), len(others)
        self.scale = 1 / others.shape[1]
        self._letters = [
            adjacency(np.where(marks == mark, others, DEAD), np.float64).T.tocsr() * self.scale
            for mark in (0, 1)
        ]
        self._kernels: dict[tuple[int, int, int], Array] = {}
        # A letter sums over the edges into a state, and a block over weights and states.
        fan_in = max(int(np.diff(matrix.indptr).max()) for matrix in self._letters)
        self.roundings = window.length * (fan_in + 3) + blocks * (self.sizes[-1] + 1) * self.states

    def _read(self, values: Array) -> Array:
        """One letter. The first axis is the other state, and the second the new block's weight."""
        flat, longer = values.reshape(self.states, -1), np.zeros_like(values)
        longer[:] = (self._letters[0] @ flat).reshape(values.shape)
        longer[:, 1:] += (self._letters[1] @ flat).reshape(values.shape)[:, :-1]
        return longer

    def _fitting(self, size: int, between: int) -> slice:
        """The weights that a block can have, beside blocks that weigh `between` together."""
        return slice(max(self.window.least - between, 0), min(self.window.most - between, size) + 1)

    def _kernel(self, size: int, between: int, letters: int) -> Array:
        """The ways from (oldest weight, state) to (new weight, state), in so many letters."""
        if (key := (size, between, letters)) not in self._kernels:
            oldest = np.arange(size + 1)[self._fitting(size, between)]
            values = np.zeros((self.states, size + 1, len(oldest), self.states))
            values[:, 0] = np.eye(self.states)[:, None]
            known = between + np.arange(size + 1)[:, None]
            for read in range(1, letters + 1):
                lightest = known + np.maximum(oldest - read, 0)
                heaviest = known + np.minimum(oldest, size - read)
                low, high = (lightest, heaviest) if self.is_stricter else (heaviest, lightest)
                is_allowed = (low >= self.window.least) & (high <= self.window.most)
                values = self._read(values) * is_allowed[:, :, None]
            if letters == size:
                values = values[:, self._fitting(size, between)]
            self._kernels[key] = values.transpose(2, 3, 1, 0).reshape(len(oldest) * self.states, -1)
        return self._kernels[key]

    def _block(self, values: Array, phase: int, letters: int) -> Array:
        """Read so many letters of a block, as the oldest one leaves."""
        size, kept = self.sizes[phase], self.sizes[phase + 1 :] + self.sizes[:phase]
        totals = np.ravel(reduce(np.add.outer, (np.arange(n + 1) for n in kept), np.array(0)))
        values = values.reshape(size + 1, len(totals), self.states)
        result = np.zeros((len(totals), size + 1, self.states))
        for between in range(
            max(self.window.least - size, 0), min(self.window.most, sum(kept)) + 1
        ):
            rows, fitting = np.flatnonzero(totals == between), self._fitting(size, between)
            before = values[fitting].take(rows, axis=1).transpose(1, 0, 2).reshape(len(rows), -1)
            after = before @ self._kernel(size, between, letters)
            columns = fitting if letters == size else slice(None)
            result[rows, columns] = after.reshape(len(rows), -1, self.states)
        return result.reshape(-1, self.states)

    def _windows(self, values: Array, windows: int) -> Array:
        for _ in range(windows):
            for phase, size in enumerate(self.sizes):
                values = self._block(values, phase, size)
        return values

    def first_window(self) -> Array:
        """The distribution after the first l letters."""
        values, totals = np.eye(1, self.states), np.zeros(1, np.int64)
        for size in self.sizes:
            ways = np.zeros((self.states, size + 1, self.states))
            ways[:, 0] = np.eye(self.states)
            for _ in range(size):
                ways = self._read(ways)
            values = (values @ ways.transpose(2, 1, 0).reshape(self.states, -1)).reshape(
                -1, self.states
            )
            totals = np.add.outer(totals, np.arange(size + 1)).ravel()
        values[(totals < self.window.least) | (totals > self.window.most)] = 0
        return values

    def magnitude(self, length: int, job: Job) -> Magnitude | None:
        """The number of words of a length of at least l. None if it is too small for doubles."""
        values, (windows, rest) = self.first_window(), divmod(length, self.window.length)
        for _ in job.track(range(windows - 1), "counting by blocks"):
            values = self._windows(values, 1)
        for phase, size in enumerate(self.sizes):
            if rest > 0:
                values, rest = self._block(values, phase, min(size, rest)), rest - size
        if (total := float(values.sum())) < _TINY**2:
            return None
        count = Fraction(total) / Fraction(self.scale) ** length
        exponent = count.numerator.bit_length() - count.denominator.bit_length()
        roundings = (windows + 1) * self.roundings + values.size + 2
        return Magnitude(float(count / Fraction(2) ** exponent), exponent, roundings)

    def _ratios(self, windows: int, job: Job) -> Iterator[tuple[float, float]]:
        """Yield the mean of (u T)_i / u_i for ever better vectors u, and the end of it that counts.

        The greatest ratio bounds the growth from above if u is positive. The least, where u is not
        zero, bounds it from below if those states can be reached, as they are from the first
        window.
        """
        values = self.first_window()
        for turn in job.track(range(_MOST_ROUNDS), "bounding by blocks"):
            if (largest := values.max()) < _TINY:
                return
            values /= largest
            values[values < _TINY] = 0 if self.is_stricter else _TINY
            image = self._windows(values, windows)
            mean = float(image.sum() / values.sum())
            ratios = np.divide(image, values, out=np.full_like(image, np.inf), where=values > 0)
            yield mean, float(ratios.min() if self.is_stricter else ratios.max())
            if self.is_stricter and turn >= 2:  # states that only the first letters reach die out
                image[ratios < 0.9 * mean] = 0
            values = image

    def growth_factor(self, windows: int, job: Job) -> Fraction | None:
        """A proved bound on the growth rate to the power `windows` times l."""
        letters, ends = windows * self.window.length, []
        for mean, end in self._ratios(windows, job):
            if end > _TINY:
                ends.append(end)
                if abs(math.log2(end / mean)) < _SETTLED_BITS * letters:
                    break
        if not ends:
            return None
        error = Fraction(windows * self.roundings + 2, 2**52)
        best = (
            Fraction(max(ends)) * (1 - error)
            if self.is_stricter
            else Fraction(min(ends)) * (1 + error)
        )
        return best / Fraction(self.scale) ** letters
