"""Proved bounds for a constraint whose automaton is out of reach."""

import math
from dataclasses import dataclass

from gjcluster.alphabets.alphabet import Word
from gjcluster.arithmetic.ranges import Range
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.planning.bracket_ends import Value
from gjcluster.results.intervals import Operand


@dataclass(frozen=True)
class Bracket(Operand):
    """``lower <= value <= upper``, with proof."""

    lower: Value
    """A `gmpy2.mpq` for a capacity and an int for bits, or -inf where there may be no words."""
    upper: Value
    lower_proof: str
    """How that end was proved."""
    upper_proof: str
    oversize: tuple[str, ...] = ()
    """The terms that cost the width."""
    stricter_terms: tuple[Word, ...] | None = None
    """Terms within reach that allow only free words, to certify or to encode with.

    The alphabet and any graphs stay as they were, and must be given with them.
    """
    stricter_lower: Value | None = None
    """A lower bound on their own value."""
    digits: int = 0

    _ways = ("higher limits may narrow it", "take an end from fractions()")

    @property
    def _bounds(self) -> Bounds:
        return Range(self.lower, self.upper).bounds()

    def rounded(self) -> str:
        """The value, correctly rounded to as many places as the bracket settles."""
        return (self + 0).rounded()

    def decimals(self) -> tuple[str, str]:
        """The two ends as decimal strings, rounded outward."""
        return self._bounds.decimals(self.digits)

    def stricter_decimal(self) -> str | None:
        if (value := self.stricter_lower) is None:
            return None
        return Range(value, math.inf).bounds().decimals(self.digits)[0]
