"""The least value of a convex function, proved from enclosures of its values.

Outside two of its points, a convex function lies above the line through them. So three points bound
it from below, and two more fence in its minimum. The search for good points needs no proof.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq

_CLEAR = 16  # a difference is clear if it is so many times the error in it
_MOST_ROUNDS = 400
_MOST_BITS = 4  # times those that are asked for
_ZERO: Fraction = mpq(0)
_ONE: Fraction = mpq(1)


class Sample(NamedTuple):
    place: Fraction
    low: Fraction
    high: Fraction
    witness: int  # whatever proved `low`

    @property
    def value(self) -> Fraction:
        return (self.low + self.high) / 2


# From a place and a number of bits to an enclosure that is about 2^-bits wide.
Function = Callable[[Fraction, int], Sample]


class Stencil(NamedTuple):
    """Three samples, equally spaced."""

    left: Sample
    middle: Sample
    right: Sample

    @property
    def step(self) -> Fraction:
        return self.right.place - self.middle.place

    @property
    def error(self) -> Fraction:
        return max(sample.high - sample.low for sample in self)

    @property
    def rises(self) -> tuple[Fraction, Fraction]:
        return self.left.value - self.middle.value, self.right.value - self.middle.value

    @property
    def lowest(self) -> Sample:
        return min(self, key=lambda sample: sample.value)

    @property
    def holds_minimum(self) -> bool:
        return min(self.rises) >= -self.error


class Minimum(NamedTuple):
    low: Fraction
    high: Fraction
    witnesses: set[int]  # of the samples that `low` rests on


class Unsettled(Exception):
    """The search did not close in."""


def _bits_below(size: Fraction) -> int:
    """A number b with 2^-b <= size."""
    return size.denominator.bit_length() - size.numerator.bit_length() + 1


def _power_below(size: Fraction) -> Fraction:
    return mpq(2) ** -_bits_below(size)


class _Search:
    def __init__(self, function: Function, bits: int, fence_bits: int) -> None:
        self.function, self.goal, self.finest = function, mpq(1, 1 << bits), bits + 10
        self.bits = fence_bits
        self.stencil = self._downhill()
        self.first, self.last = self.stencil.left, self.stencil.right  # the minimum lies between
        self.caution, self.is_smooth = _ONE / 2, True

    def _around(self, place: Fraction, step: Fraction, bits: int) -> Stencil:
        return Stencil(*(self.function(place + side * step, bits) for side in (-1, 0, 1)))

    def _downhill(self) -> Stencil:
        """Ever longer steps, until both neighbours are surely no lower."""
        place, step = _ZERO, _ONE
        while True:
            left, middle, right = stencil = self._around(place, step, self.bits)
            if min(left.low, right.low) >= middle.high:
                return stencil
            place, step = stencil.lowest.place, 2 * step

    def proved(self) -> Minimum:
        left, middle, right = self.stencil
        if left.low >= middle.high and left.place >= self.first.place:
            self.first = left
        if right.low >= middle.high and right.place <= self.last.place:
            self.last = right
        # Up to a neighbour, use the chord on the other side. From there to the fence, use its own.
        floors = [middle.low - max(_ZERO, side.high - middle.low) for side in (left, right)]
        for side, reach in (
            (left, left.place - self.first.place),
            (right, self.last.place - right.place),
        ):
            fall = max(_ZERO, middle.high - side.low) / self.stencil.step
            floors.append(side.low - fall * max(_ZERO, reach))
        witnesses = {sample.witness for sample in (self.first, *self.stencil, self.last)}
        return Minimum(min(floors), middle.high, witnesses)

    def _vertex(self) -> Fraction:
        """Of the parabola through the stencil."""
        left, right = self.stencil.rises
        return self.stencil.middle.place + self.stencil.step * (left - right) / (left + right) / 2

    def _corner(self) -> Fraction:
        """Where the lines through the two points on each side meet."""
        (left, middle, right), step = self.stencil, self.stencil.step
        before, _, after = self._around(middle.place, 2 * step, self.bits)
        falling, rising = before.value - left.value, after.value - right.value
        offset = (left.value - falling - right.value + rising) / max(falling + rising, self.goal)
        return middle.place + step * max(-_ONE, min(offset, _ONE))

    def _leap(self, is_smooth: bool) -> bool:
        """Either guess errs by about the square of the step, which is then the next step."""
        step, rise, power = self.stencil.step, max(self.stencil.rises), 2 if is_smooth else 1
        enough = mpq(2) ** -(_bits_below(self.goal / rise / 4) // power + 1)
        shrink = _power_below(min(_ONE / 2, max(self.caution * step, enough)))
        step, place = step * shrink, self._vertex() if is_smooth else self._corner()
        bits = min(_bits_below(rise * shrink**power * min(step, _ONE)) + 6, self.finest)
        bits, grid = max(bits, self.bits), step / 64
        stencil = self._around(place // grid * grid, step, bits)
        if not stencil.holds_minimum:
            stencil = self._around(stencil.lowest.place, step, bits)
        if stencil.holds_minimum:
            self.stencil, self.bits, self.is_smooth = stencil, bits, is_smooth
        return stencil.holds_minimum

    def narrow(self) -> None:
        place, step = self.stencil.middle.place, self.stencil.step
        if max(self.stencil.rises) < max(_CLEAR * self.stencil.error, self.goal / 2):  # it is flat
            self.bits = self.bits + max(16, self.bits // 2)
            self.stencil = self._around(place, step, self.bits)
            if self.bits > _MOST_BITS * self.finest + 200:
                raise Unsettled
        elif not self.stencil.holds_minimum:
            self.stencil = self._around(self.stencil.lowest.place, 2 * step, self.bits)
        elif not (self._leap(self.is_smooth) or self._leap(not self.is_smooth)):
            self.caution *= 4
            lowest = self._around(place, step / 2, self.bits).lowest
            self.stencil = self._around(lowest.place, step / 2, self.bits)


def minimum(function: Function, bits: int, fence_bits: int) -> Minimum:
    """Within 2^-bits, for a function that rises without bound on both sides.

    `fence_bits` are enough to see that rise. The function may have corners and flat stretches.
    """
    search = _Search(function, bits, fence_bits)
    for _ in range(_MOST_ROUNDS):
        if (found := search.proved()).high - found.low <= search.goal:
            return found
        search.narrow()
    raise Unsettled
