"""Ends of the capacity that come from strips and cylinders. The manual has the arguments.

The capacity is the logarithm of the *growth rate*: the limit of N(n, n)^(1/n^2).
"""

import math
from fractions import Fraction
from typing import NamedTuple

from gjcluster.arrays.markov import MarkovVector
from gjcluster.arrays.strips import Strip
from gjcluster.arrays.weights import StripVector, perron_weights, strip_vector
from gjcluster.arrays.widths import Widths
from gjcluster.automata.table import DEAD
from gjcluster.base.lazy_imports import Array, np


class ByStrip(NamedTuple):
    """Above: an array is made of strips. Below, of width 1: columns that are independent."""

    vector: StripVector


class ByCylinder(NamedTuple):
    """Above, for a mirrored machine and an even width (Calkin and Wilf)."""

    vector: StripVector


class ByQuotient(NamedTuple):
    """Below, for a mirrored machine: a strip over a narrower one of odd width (Engel)."""

    wide: StripVector
    narrow: StripVector


class ByTile(NamedTuple):
    """Below: these letters lead a front back to itself, so arrays of every size exist."""

    front: list[int]
    rows: list[list[int]]


Witness = ByStrip | ByCylinder | ByQuotient | ByTile | MarkovVector


class End(NamedTuple):
    """The growth rate is at least, or at most, rate^(1/power)."""

    rate: Fraction
    power: int
    witness: Witness
    is_turned: bool = False  # whether the witness is for the array with rows and columns exchanged

    @property
    def bits(self) -> float:
        return math.log2(self.rate) / self.power if self.rate else -math.inf


def _vector(strip: Strip, bits: int, is_upper: bool) -> StripVector:
    return strip_vector(strip, perron_weights(strip, 2.0**-bits), bits, is_upper)


def by_strip(strip: Strip, bits: int, is_upper: bool = True) -> End:
    vector = _vector(strip, bits, is_upper)
    return End(vector.rate, strip.width, ByStrip(vector))


def by_cylinder(cylinder: Strip, bits: int) -> End:
    vector = _vector(cylinder, bits, is_upper=True)
    return End(vector.rate, cylinder.width, ByCylinder(vector))


def by_quotient(widths: Widths, width: int, bits: int) -> End | None:
    """Which parity of the wider strip is better depends on the signs of the eigenvalues."""
    vectors = {}
    for each in range(max(width - 3 + width % 2, 1), width + 1):
        strip = widths.strip(each)
        weights = perron_weights(strip, 2.0**-bits)
        vectors[each] = [strip_vector(strip, weights, bits, is_upper) for is_upper in (False, True)]
    pairs = [(vectors[a][0], vectors[b][1]) for b in vectors for a in vectors if b % 2 and a > b]
    ends = [
        End(wide.rate / narrow.rate, wide.width - narrow.width, ByQuotient(wide, narrow))
        for wide, narrow in pairs
        if wide.rate and narrow.rate
    ]
    return max(ends, key=lambda end: end.bits, default=None)


def _ways_on(cylinder: Strip) -> list[Array]:
    """For each cell and state, a letter from which the row can end at a lasting front."""
    is_good, letters = cylinder.lasting, []
    for step in reversed(cylinder.steps):
        leads_well = (step != DEAD) & np.append(is_good, False)[step]
        is_good = leads_well.any(axis=1)
        letters.append(leads_well.argmax(axis=1))
    return letters[::-1]


def by_tile(cylinder: Strip, column_states: int) -> End | None:
    """Go from one lasting front to another until one comes again."""
    if not cylinder.lasting.any():
        return None
    ways, state = _ways_on(cylinder), int(cylinder.lasting.argmax())
    seen: dict[int, int] = {}
    rows: list[list[int]] = []
    while state not in seen:
        seen[state] = len(rows)
        rows.append([])
        for step, letters in zip(cylinder.steps, ways, strict=True):
            rows[-1].append(int(letters[state]))
            state = int(step[state, letters[state]])
    code, powers = int(cylinder.fronts[state]), reversed(range(cylinder.width))
    front = [code // column_states**power % column_states for power in powers]
    return End(Fraction(1), 1, ByTile(front, rows[seen[state] :]))
