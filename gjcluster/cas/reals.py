"""The range that a real number of any library is proved to lie in."""

import math
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import mpmath
from flint import arb
from gmpy2 import mpq

from gjcluster.arithmetic.ranges import End, Range
from gjcluster.arithmetic.symbols import load_sympy
from gjcluster.base.arguments import as_rational, plain
from gjcluster.base.errors import GJClusterError, InputError, quoted
from gjcluster.cas import balls

# Gives a range for each number of bits. Where it can be narrowed, its width is about 2^-bits.
Narrowing = Callable[[int], Range]

_FIRST_BITS, _SPARE_BITS = 64, 4096
_LARGEST_EXPONENT = 10**8  # past it, a number's digits would not fit in memory


def _not_real(number: object) -> InputError:
    return InputError(f"{quoted(number)} is not a real number that can be compared exactly")


def _scaled(mantissa: int, radix: int, exponent: int, number: object) -> End:
    if abs(exponent) > _LARGEST_EXPONENT:
        raise _not_real(number)
    value: End = mpq(mantissa) * mpq(radix) ** int(exponent)
    return value


def _of_mpmath(number: Any) -> End:
    if not mpmath.isfinite(number):
        return float(number)
    mantissa, exponent = number.man_exp
    return _scaled(abs(mantissa) if number >= 0 else -abs(mantissa), 2, exponent, number)


def _written_value(number: Any) -> End | None:
    """The value of a number that is given in full: a rational, a float or decimal text."""
    if isinstance(number, str):
        number = Fraction(number) if "/" in number else Decimal(number)
    if (rational := as_rational(int(number) if isinstance(number, bool) else number)) is not None:
        return mpq(rational)
    if isinstance(number, Decimal):
        if not number.is_finite():
            return float(number)
        _scaled(0, 1, number.adjusted(), number)
        return mpq(*number.as_integer_ratio())
    if isinstance(number, mpmath.mpf):
        return _of_mpmath(number)
    if hasattr(number, "as_integer_ratio"):  # the floats of Python, NumPy and gmpy2
        is_finite = abs(number) < math.inf
        return mpq(*map(int, number.as_integer_ratio())) if is_finite else float(number)
    return None


def _of_constant(constant: Any, bits: int) -> Range:
    """mpmath rounds its constants as it is told."""
    return Range(*(_of_mpmath(constant(prec=bits, rounding=way)) for way in "fc"))


def _narrowing(number: Any) -> Narrowing | Range:
    if hasattr(number, "_range_at"):  # our own
        return number._range_at  # type: ignore[no-any-return]
    if isinstance(number, type(mpmath.pi)):
        return lambda bits: _of_constant(number, bits)
    if isinstance(number, arb):
        return balls.range_of(number)
    if isinstance(number, mpmath.iv.mpf):
        return Range(*(_of_mpmath(mpmath.mp.make_mpf(end)) for end in number._mpi_))
    if (value := _written_value(number)) is not None:
        return Range(value, value)
    if hasattr(number, "free_symbols") and not number.free_symbols:
        return balls.narrowing(load_sympy().sympify(number))
    raise _not_real(number)


def to_real(given: object) -> Narrowing:
    is_long = type(given).__name__ == "longdouble"  # which `plain` would round
    try:
        found = _narrowing(given if is_long else plain(given))
    except (ArithmeticError, ValueError) as error:
        raise error if isinstance(error, GJClusterError) else _not_real(given) from None
    if not isinstance(found, Range):
        return found
    if not found.low <= found.high:
        raise _not_real(given)
    return lambda bits: found


def is_number(given: object) -> bool:
    """Whether it is of a type that `to_real` is meant for. Text is not."""
    if hasattr(given, "free_symbols"):
        return not given.free_symbols and hasattr(given, "is_number")
    return hasattr(given, "__float__") and not getattr(given, "ndim", 0)


def bits_in(marks: Iterable[End]) -> int:
    return max(
        (end.denominator.bit_length() for end in marks if not isinstance(end, float)), default=0
    )


def beside(given: object, marks: Range) -> Range:
    """The number's range: a point, or so narrow that neither mark is in it, if that can be had."""
    narrow, bits, most = to_real(given), _FIRST_BITS, 2 * bits_in(marks) + _SPARE_BITS
    while True:
        found = narrow(bits)
        if found.is_point or not any(found.low <= mark <= found.high for mark in marks):
            return found
        if bits > most:
            return balls.simplified(given) or found
        bits *= 2


def order(ours: Any, given: object, differ: bool) -> int:
    """The sign of `ours` - `given`. `differ` says that they are equal only if both are points."""
    first, second, bits = to_real(ours), to_real(given), _FIRST_BITS
    while True:
        mine, theirs = first(bits), second(bits)
        if mine.high < theirs.low or theirs.high < mine.low:
            return -1 if mine.high < theirs.low else 1
        if mine.is_point and theirs.is_point:
            return 0
        if bits > _SPARE_BITS and not (differ or theirs.is_point):
            if balls.are_equal(ours, given):
                return 0
            raise InputError(
                f"{quoted(ours, 80)} and {quoted(given, 80)} agree to {bits // 4:,} digits or as "
                "far as they are known, and are not proved equal",
                "give capacities the same base",
            )
        bits *= 2
