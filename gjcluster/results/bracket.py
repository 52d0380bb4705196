"""Proved bounds for a constraint whose automaton is out of reach."""

import math
from dataclasses import dataclass
from fractions import Fraction

from gjcluster.alphabets.alphabet import Word
from gjcluster.arithmetic.decimals import fixed_text
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.base.pickling import Storable
from gjcluster.planning.bracket_ends import Value


@dataclass(frozen=True)
class Bracket(Storable):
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

    def decimals(self) -> tuple[str, str]:
        """The two ends as decimal strings, rounded outward."""
        lower, upper = (
            decimal_text(self.lower, self.digits, 0),
            decimal_text(self.upper, self.digits, 1),
        )
        if self.lower == self.upper != -math.inf and self.digits:
            return Bounds.point(Fraction(self.lower)).decimals(self.digits)
        return lower, upper

    def stricter_decimal(self) -> str | None:
        return (
            None
            if self.stricter_lower is None
            else decimal_text(self.stricter_lower, self.digits, 0)
        )

    def __str__(self) -> str:
        return "[{}, {}]".format(*self.decimals())


def decimal_text(value: Value, places: int, side: int) -> str:
    """Rounded down for the side 0, and up for the side 1."""
    if isinstance(value, float):
        return "-inf"
    point = Bounds.point(value)
    return fixed_text(
        point.high.ceiling(10**places) if side else point.low.floor(10**places), places
    )
