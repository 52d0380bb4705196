"""Rational bounds on a real number, their logarithm, and outward rounding to decimals."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpz

from gjcluster.arithmetic.decimals import fixed_text
from gjcluster.errors import GJClusterError

Float = Any  # of MPFR

_MEANS_BITS = 50_000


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
        if not self.low.bottom:
            return ("-inf", "-inf") if self.low.top < 0 else ("inf", "inf")
        scale = power_of_ten(places)
        lower = fixed_text(self.low.floor(scale), places)
        upper = fixed_text(self.high.ceiling(scale), places)
        if lower == upper:
            lower = upper = lower.rstrip("0").rstrip(".")
        return lower, upper


def power_of_ten(exponent: int) -> int:
    """GMP's power, which at a million digits is far quicker than Python's."""
    return mpz(mpz(10) ** exponent)


def decimal_grid(digits: int) -> int:
    """The scale of the multiples of 10^-digits / 2. All of one cell rounds alike to `digits`."""
    return 2 * power_of_ten(digits)


def bits_for(digits: int) -> int:
    """A number of bits b with 2^-b <= 10^-digits."""
    return digits * 3321929 // 1000000 + 1


def _divided(top: Float, bottom: Float, context: Any) -> Float:
    quotient = context.div(top, bottom)
    if quotient.precision != context.precision:  # gmpy2 2.2 divides in the global context
        raise GJClusterError("this gmpy2 cannot round as told; install gmpy2 2.3 or later")
    return quotient


def _scaled_floor(value: Float, bits: int) -> int:
    mantissa, exponent = value.as_mantissa_exp()
    shift = int(exponent) + bits
    return mpz(mantissa << shift if shift >= 0 else mantissa >> -shift)


def _gap(low: Ratio, high: Ratio, bits: int) -> int:
    """(high - low) / low in units of 2^-bits, rounded up. It bounds ln high - ln low."""
    common = low.top * high.bottom
    return Ratio(high.top * low.bottom - common, common).ceiling(mpz(1) << bits)


def natural_logarithm(bounds: Bounds, bits: int) -> Bounds:
    """Bounds on ln x in units of 2^-bits, for bounds on x that are at least 1.

    One logarithm, rounded down by MPFR, serves both ends: ln high <= ln low + (high - low)/low.
    """
    low, high = bounds
    # The spare bits keep each of the two roundings below half a unit.
    spare = int(low.top.bit_length()).bit_length() + 3
    down = gmpy2.context(precision=bits + spare, round=gmpy2.RoundDown)
    top, bottom = (gmpy2.mpfr(n, max(2, n.bit_length()), down) for n in low)
    if low.bottom == 1 and low.top.bit_count() == 1:  # MPFR has a far quicker series for ln 2
        value = down.mul(down.const_log2(), low.top.bit_length() - 1)
    else:
        value = down.log(_divided(top, bottom, down))
    floor = _scaled_floor(value, bits)
    return Bounds.scaled(floor, floor + 2 + _gap(low, high, bits), mpz(1) << bits)


def _mean_with_four(a: Float, context: Any) -> Float:
    """AGM(a, 4). MPFR has it too, but would hold Python's lock, and so a bar, for all that time."""
    b = gmpy2.mpfr(4, context.precision, context)
    # The limit lies between the two means of the next step, which differ by under (a - b)^2 / 8b.
    while context.abs(context.sub(a, b)) > context.div_2exp(b, context.precision // 2 + 1):
        a, b = context.div_2exp(context.add(a, b), 1), context.sqrt(context.mul(a, b))
    return context.div_2exp(context.add(a, b), 1)


def _logarithm_by_means(bounds: Bounds, base: int | str, bits: int) -> Bounds:
    """For many digits. MPFR would spend half of its time on ln 2 and pi.

    For s >= 2^(p/2 + 4), ln s is pi s / (2 AGM(s, 4)) with a relative error below 2^-p (Borwein and
    Borwein, Pi and the AGM, Theorem 7.2). Take s = b^m and s = x b^m: their quotient is
    1 + log_b(x) / m. The mean is homogeneous and rising, so it does not enlarge a relative error.
    """
    (low, high), radix = bounds, base if isinstance(base, int) else 2
    precision = bits + 64
    near = gmpy2.context(precision=precision)
    top, bottom = (gmpy2.mpfr(n, max(2, n.bit_length()), near) for n in low)
    power = (precision // 2 + 5) // (radix.bit_length() - 1) + 1
    scale = gmpy2.mpfr(mpz(radix) ** power, precision, near)
    scaled = near.mul(_divided(top, bottom, near), scale)
    unit, whole = (near.div(s, _mean_with_four(s, near)) for s in (scale, scaled))
    factor = near.div(power, unit) if isinstance(base, int) else near.div_2exp(near.const_pi(), 1)
    # Fewer than 2^10 relative errors of 2^-p, on terms below 2^40, stay below one unit.
    floor = _scaled_floor(near.mul(near.sub(whole, unit), factor), bits)
    return Bounds.scaled(max(floor - 1, 0), floor + 2 + 2 * _gap(low, high, bits), mpz(1) << bits)


def logarithm(bounds: Bounds, base: int | str, bits: int) -> Bounds:
    """Bounds on the logarithm of x >= 1 to an integer base or to ``"e"``."""
    if bits > _MEANS_BITS:
        return _logarithm_by_means(bounds, base, bits)
    value = natural_logarithm(bounds, bits)
    if isinstance(base, str):
        return value
    return value.over(natural_logarithm(Bounds.point(base), bits))


def simplest_power(value: int) -> tuple[int, int]:
    """Return (c, k) with c^k = value >= 2 and k as large as possible."""
    power, prime = 1, 2
    while gmpy2.is_power(value):
        root, exact = gmpy2.iroot(value, prime)
        if exact:
            value, power = int(root), power * prime
        else:
            prime = int(gmpy2.next_prime(prime))
    return value, power


def rational_logarithm(value: int, base: int | str) -> Fraction | None:
    """Return the logarithm of an integer >= 1 if it is rational."""
    if value == 1:
        return Fraction(0)
    if isinstance(base, str):
        return None
    (radix, power), (base_radix, base_power) = simplest_power(value), simplest_power(base)
    return Fraction(power, base_power) if radix == base_radix else None


def logarithm_to_radix(bounds: Bounds, base: int) -> tuple[Fraction, Fraction]:
    """Rough bounds on the logarithm of x >= 1 to the least c of which `base` is a power."""
    within = bounds.within(Bounds(Ratio(1, 1), bounds.high))
    low, high = logarithm(within, simplest_power(base)[0], 100)
    return Fraction(int(low.top), int(low.bottom)), Fraction(int(high.top), int(high.bottom))


def least_denominator(low: Fraction, high: Fraction) -> int:
    """Of any fraction from `low` to `high`, by the continued fraction that the two share."""
    earlier, denominator = 1, 0
    while math.ceil(low) > high:
        whole = math.floor(low)
        earlier, denominator = denominator, whole * denominator + earlier
        low, high = 1 / (high - whole), 1 / (low - whole)
    return math.ceil(low) * denominator + earlier
