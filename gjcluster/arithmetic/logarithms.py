"""Proved bounds on logarithms, and the logarithms that are rational."""

from fractions import Fraction
from typing import Any

import gmpy2
from gmpy2 import mpz

from gjcluster.arithmetic.ratios import Bounds, Ratio
from gjcluster.base.errors import GJClusterError

Float = Any  # of MPFR


_MEANS_BITS = 50_000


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


def power_of_two(exponent: Fraction, bits: int) -> Bounds:
    """Bounds on 2^exponent, for an exponent >= 0, in units of 2^-bits."""
    top, bottom = (mpz(part) for part in (exponent.numerator, exponent.denominator))
    down = gmpy2.context(precision=bits + 2 * int(top // bottom) + 16, round=gmpy2.RoundDown)
    exact = (gmpy2.mpfr(n, max(2, n.bit_length()), down) for n in (top, bottom))
    # The spare bits keep the two roundings together below one unit.
    floor = _scaled_floor(down.exp2(_divided(next(exact), next(exact), down)), bits)
    return Bounds.scaled(floor, floor + 2, mpz(1) << bits)
