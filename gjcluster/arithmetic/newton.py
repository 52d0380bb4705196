"""Newton's method in mpmath, for a root in (0, 1]. It finds points, and proves nothing.

Every call names its precision, or is exact, so `mp.prec` is neither read nor changed.
"""

import math
from fractions import Fraction
from typing import Any

from gmpy2 import mpz
from mpmath import fdiv, fsub, ldexp

from gjcluster.arithmetic.evaluation import error_bound, fixed_point_value
from gjcluster.arithmetic.polynomials import Polynomial, derivative
from gjcluster.base.limits import Job

Float = Any  # of mpmath, which ships no types


def _scaled(x: Float, bits: int) -> int:
    return mpz(int(ldexp(x, bits)))


def _value(polynomial: Polynomial, x: Float, bits: int) -> Float:
    inside = min(max(_scaled(x, bits), 0), mpz(1) << bits)
    return ldexp(fixed_point_value(polynomial, inside, bits), -bits)


def just_below(polynomial: Polynomial, above: Fraction, bits: int) -> Fraction:
    """Guess a point about 2^-bits below the reciprocal of the root, starting from `above`.

    Each step gains only a bit or so while nearby roots look like one, but it is cheap.
    """
    slope, size_bits = derivative(polynomial), 2 * math.ceil(above).bit_length()
    precision = 4 * bits + error_bound(slope).bit_length() + size_bits
    x = fdiv(above.denominator, above.numerator, prec=precision)
    for _ in range(4 * bits):
        if not (divisor := _value(slope, x, precision)):
            break
        step = fdiv(_value(polynomial, x, precision), divisor, prec=precision)
        x = fsub(x, step, prec=precision)
        if abs(_scaled(step, bits + 8 + size_bits)) <= 1:
            break
    return Fraction((1 << bits + precision) // max(1, int(_scaled(x, precision))) - 1, 1 << bits)


def refined(polynomial: Polynomial, x: int, known: int, bits: int, job: Job) -> int:
    """Take x / 2^known, good to about `known` bits, to about `bits` bits."""
    ladder = [bits + 4]
    while ladder[-1] > known + 2:
        ladder.append(ladder[-1] // 2 + known // 2)
    slope = derivative(polynomial)
    guard = error_bound(slope).bit_length() + known
    point = ldexp(x, -known)
    for precision in job.track(ladder[::-1], "refining the root"):
        half = precision // 2 + guard
        if not (divisor := _value(slope, point, half)):
            break
        step = fdiv(_value(polynomial, point, precision + guard), divisor, prec=half)
        point = fsub(point, step, prec=precision + 8)
    return _scaled(point, bits)
