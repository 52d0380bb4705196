"""Rational bounds on a real number, and their outward rounding to decimals."""

import math
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpz

from gjcluster.arithmetic.decimals import fixed_text


class Ratio(NamedTuple):
    """A fraction that is left unreduced: at a million digits a gcd costs more than the root.

    A bottom of 0 stands for an infinity.
    """

    top: int
    bottom: int

    def floor(self, scale: int) -> int:
        if abs(scale.bit_length() - self.bottom.bit_length()) < 8 and scale % self.bottom == 0:
            return self.top * (scale // self.bottom)  # from one decimal grid to the next
        return self.top * scale // self.bottom

    def ceiling(self, scale: int) -> int:
        return -Ratio(-self.top, self.bottom).floor(scale)

    def is_below(self, other: "Ratio") -> bool:
        return self.top * other.bottom < other.top * self.bottom


class Bounds(NamedTuple):
    """low <= the number <= high."""

    low: Ratio
    high: Ratio

    @staticmethod
    def between(low: int | Fraction, high: int | Fraction) -> "Bounds":
        return Bounds(*(Ratio(mpz(end.numerator), mpz(end.denominator)) for end in (low, high)))

    @staticmethod
    def point(value: int | Fraction) -> "Bounds":
        return Bounds.between(value, value)

    @staticmethod
    def scaled(low: int, high: int, scale: int) -> "Bounds":
        return Bounds(Ratio(mpz(low), mpz(scale)), Ratio(mpz(high), mpz(scale)))

    @property
    def is_point(self) -> bool:
        return self.low == self.high

    @property
    def is_cell(self) -> bool:
        """After `outward`: whether the ends are at most one step of the grid apart."""
        return self.high.top - self.low.top <= 1

    def reciprocal(self) -> "Bounds":
        """Bounds on 1/x, for positive bounds on x."""
        return Bounds(Ratio(*self.high[::-1]), Ratio(*self.low[::-1]))

    def within(self, other: "Bounds") -> "Bounds":
        """The intersection of two bounds on the same number."""
        low = other.low if self.low.is_below(other.low) else self.low
        high = other.high if other.high.is_below(self.high) else self.high
        return Bounds(low, high) if low.is_below(high) else Bounds(low, low)

    def over(self, other: "Bounds") -> "Bounds":
        """Bounds on x/y, for x >= 0 and y > 0."""

        def divided(x: Ratio, y: Ratio) -> Ratio:
            if x.bottom == y.bottom:
                return Ratio(x.top, y.top)
            return Ratio(x.top * y.bottom, x.bottom * y.top)

        return Bounds(divided(self.low, other.high), divided(self.high, other.low))

    def outward(self, scale: int) -> "Bounds":
        """Round outward to multiples of 1/scale. A point stays a point."""
        if self.is_point:
            return self
        return Bounds.scaled(self.low.floor(scale), self.high.ceiling(scale), scale)

    def decimals(self, places: int) -> tuple[str, str]:
        """The two ends as text, rounded outward. A point that is a short decimal stays short."""
        (low, high), scale = self, power_of_ten(places)
        lower = fixed_text(low.floor(scale), places) if low.bottom else _infinity(low)
        upper = fixed_text(high.ceiling(scale), places) if high.bottom else _infinity(high)
        if lower == upper and "." in lower:
            lower = upper = lower.rstrip("0").rstrip(".")
        return lower, upper


def _infinity(end: Ratio) -> str:
    return "-inf" if end.top < 0 else "inf"


def power_of_ten(exponent: int) -> int:
    """GMP's power, which at a million digits is far quicker than Python's."""
    return mpz(mpz(10) ** exponent)


def decimal_grid(digits: int) -> int:
    """The scale of the multiples of 10^-digits / 2. All of one cell rounds alike to `digits`."""
    return 2 * power_of_ten(digits)


def bits_for(digits: int) -> int:
    """A number of bits b with 2^-b <= 10^-digits."""
    return digits * 3321929 // 1000000 + 1


def least_denominator(low: Fraction, high: Fraction) -> int:
    """Of any fraction from `low` to `high`, by the continued fraction that the two share."""
    earlier, denominator = 1, 0
    while math.ceil(low) > high:
        whole = math.floor(low)
        earlier, denominator = denominator, whole * denominator + earlier
        low, high = 1 / (high - whole), 1 / (low - whole)
    return math.ceil(low) * denominator + earlier
