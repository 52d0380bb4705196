"""The claimed interval holds the logarithm of the growth rate."""

from __future__ import annotations

import decimal
import math
from contextlib import AbstractContextManager
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from itertools import accumulate

from .claims import Claim, Enclosure, Radical, require


def rounding(digits: int, direction: str) -> AbstractContextManager[object]:
    """Inside this context, every + * / of Decimals is rounded in that direction.

    Nothing overflows: numbers have at most 7 digits before the point, so exponents stay below 1e15.
    """
    limit = decimal.MAX_EMAX
    return decimal.localcontext(decimal.Context(digits, direction, -limit, limit, traps=[]))


def taylor_sum(t: Decimal, block: int, tail: int) -> Decimal:
    """Bound exp(t) for 0 <= t <= 1/2, from block^2 terms and a bound on what follows them.

    Let E_k = 1 + t/(k+1) + t^2/((k+1)(k+2)) + ..., so that E_0 = exp(t) and
    E_k = 1 + t E_(k+1) / (k+1). Each E_k is at least 1, and at most 1 + t + t^2 + ... <= 2. So the
    recurrence gives a lower bound if it starts from a `tail` of 1, and an upper bound from 2.

    `total` is E_k t^(k mod block), which leaves only one long product in each block.
    """
    powers = list(accumulate([t] * block, lambda a, b: a * b, initial=Decimal(1)))
    total = Decimal(tail)
    for k in reversed(range(block * block)):
        if (k + 1) % block == 0:
            total *= powers[block]
        total = powers[k % block] + total / (k + 1)
    return total


def exponential(x: Decimal, y: Decimal | int, digits: int, direction: str) -> Decimal:
    """Bound exp(xy) from below or above, for x, y >= 0: halve, sum, and square again.

    Every step is monotone. The two sizes decide only how narrow the bound is.
    """
    extra_halvings = 2 * int(digits ** (1 / 3)) + 2
    block = math.isqrt(4 * digits // extra_halvings + 40) + 1
    with rounding(digits + extra_halvings + 40, direction):
        halvings = extra_halvings + int(x * y).bit_length()
        total = taylor_sum(x * y / 2**halvings, block, 1 if direction == ROUND_FLOOR else 2)
        for _ in range(halvings):
            total *= total
    return total


def check_base(base: int | None, place: Enclosure) -> None:
    (low, high), digits = place.log_base, place.digits
    require(0 < low <= high, "base", "the interval must be positive")
    if base is None:
        encloses = low <= 1 <= high
    else:
        least = exponential(low, 1, digits, ROUND_CEILING)
        encloses = least <= base <= exponential(high, 1, digits, ROUND_FLOOR)
    require(encloses, "base", "the interval does not enclose ln(base)")


def is_exact_power(base: int | None, exponent: Decimal, value: Decimal) -> bool:
    """Whether base^exponent is the integer `value`, which rounded bounds could never show."""
    with rounding(20, ROUND_FLOOR):
        short, whole = +exponent, int(value.to_integral_value())
    if base is None or short != exponent or not 0 < whole == value or not 2**-12 <= short <= 32:
        return False
    top, bottom = short.as_integer_ratio()
    return bottom <= 2**12 and top * base.bit_length() <= 10**6 and base**top == whole**bottom


def check_logarithm(claim: Claim, place: Enclosure) -> None:
    """base^lower <= the growth rate <= base^upper. A negative `lower` is checked as 0."""
    (least, most), (log_low, log_high), digits = place
    lower, upper = max(claim.lower, Decimal(0)), claim.upper
    require(upper >= 0, "logarithm", "an infinite language has a capacity of at least 0")
    is_exact = is_exact_power(claim.base, lower, least)
    fits = is_exact or exponential(lower, log_high, digits, ROUND_CEILING) <= least
    require(fits, "logarithm", "`lower` is not shown to be at most the capacity")
    is_exact = is_exact_power(claim.base, upper, most)
    fits = is_exact or most <= exponential(upper, log_low, digits, ROUND_FLOOR)
    require(fits, "logarithm", "`upper` is not shown to be at least the capacity")


def check_rational(claim: Claim, radical: Radical) -> None:
    """The capacity is log(power) / index, which is p/r when power^r = base^(p index).

    To base e it is rational only for a growth rate of 1.
    """
    power, index, value = radical
    if claim.base is None:
        fits = power == 1 and value == 0
    else:
        fits = power**value.denominator == claim.base ** (value.numerator * index)
    require(fits, "rational", "the capacity is not the stated fraction")
    require(claim.lower <= value <= claim.upper, "rational", "the interval misses the capacity")


def check_finite(claim: Claim, is_finite: bool) -> None:
    require(is_finite, "finite", "the language is not shown to be finite")
    require(claim.lower == claim.upper == Decimal("-inf"), "finite", "the capacity is -inf")
