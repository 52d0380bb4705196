"""Exact arithmetic on closed ranges of real numbers, whose ends may be infinite."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from gmpy2 import mpq, mpz

from gjcluster.arithmetic.ratios import Bounds, Ratio
from gjcluster.base.errors import InputError

End = Fraction | float  # a `gmpy2.mpq`, or an infinity

_HIGHEST_POWER = 10_000


class Range(NamedTuple):
    low: End
    high: End

    @staticmethod
    def of(bounds: Bounds) -> "Range":
        return Range(*map(to_end, bounds))

    def bounds(self) -> Bounds:
        return Bounds(*map(_to_ratio, self))

    @property
    def is_point(self) -> bool:
        return self.low == self.high

    @property
    def is_finite(self) -> bool:
        return not any(isinstance(end, float) for end in self)


def to_end(end: Ratio) -> End:
    return mpq(*end) if end.bottom else math.copysign(math.inf, end.top)


def _to_ratio(end: End) -> Ratio:
    if isinstance(end, float):
        return Ratio(mpz(1 if end > 0 else -1), mpz(0))
    return Ratio(mpz(end.numerator), mpz(end.denominator))


def _sign(end: End) -> float:
    """Beside an infinity nothing else matters, and gmpy2 would answer with its own floats."""
    return end if isinstance(end, float) else float((end > 0) - (end < 0))


def _over_corners(operation: Callable[[End, End], End], first: Range, second: Range) -> Range:
    """A sum or a product is least and greatest where both operands are at an end."""
    values = []
    for a, b in product(first, second):
        is_finite = not isinstance(a, float) and not isinstance(b, float)
        values.append(operation(a, b) if is_finite else operation(_sign(a), _sign(b)))
    if any(isinstance(value, float) and math.isnan(value) for value in values):
        raise InputError("this may be inf - inf or 0 * inf, which have no value")
    return Range(min(values), max(values))


def total(first: Range, second: Range) -> Range:
    return _over_corners(operator.add, first, second)


def negated(values: Range) -> Range:
    return Range(-values.high, -values.low)


def difference(first: Range, second: Range) -> Range:
    return total(first, negated(second))


def times(first: Range, second: Range) -> Range:
    return _over_corners(operator.mul, first, second)


def quotient(first: Range, second: Range) -> Range:
    if second.low <= 0 <= second.high:
        raise InputError("the divisor may be 0")
    high, low = (mpq(0) if isinstance(end, float) else 1 / end for end in second)
    return times(first, Range(low, high))


def magnitude(values: Range) -> Range:
    return Range(max(values.low, -values.high, mpq(0)), max(-values.low, values.high))


def power(values: Range, exponent: int) -> Range:
    if abs(exponent) > _HIGHEST_POWER:
        raise InputError(f"an interval's exponent can be at most {_HIGHEST_POWER:,}")
    one = Range(mpq(1), mpq(1))
    if exponent <= 0:
        return quotient(one, power(values, -exponent)) if exponent else one
    return Range(*(end**exponent for end in (values if exponent % 2 else magnitude(values))))
