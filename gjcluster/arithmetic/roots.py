"""The smallest positive root x0 of S: isolated by Descartes' rule, refined by Newton's method.

S is the denominator of a series with non-negative integer coefficients, in lowest terms, so no
complex root is smaller than x0 <= 1. Let R be its reversed square-free part. R is monic, and the
growth rate 1/x0 is its largest root, in value and in modulus. Hence R(y + a) has no sign change
when a is at least the growth rate, and exactly one when a is just below it.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, pairwise

from flint import fmpz, fmpz_poly
from gmpy2 import mpz

from gjcluster.arithmetic import newton
from gjcluster.arithmetic.evaluation import proved_sign
from gjcluster.arithmetic.logarithms import natural_logarithm, simplest_power
from gjcluster.arithmetic.polynomials import (
    Polynomial,
    from_flint,
    irreducible_factors,
    square_free_factors,
    to_flint,
)
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.base import estimates
from gjcluster.base.limits import Job


@dataclass(frozen=True)
class IsolatedRoot:
    """The growth rate as the only root of R above `floor`; it is at most `ceiling`."""

    square_free: Polynomial
    floor: Fraction
    ceiling: Fraction
    integer: int | None  # a rational root of a monic polynomial is an integer


def _shifted(polynomial: Polynomial, point: Fraction) -> list[fmpz]:
    """The coefficients of R(y + point), up to positive factors."""
    scale_bits = point.denominator.bit_length() - 1
    scaled = fmpz_poly([c << (scale_bits * i) for i, c in enumerate(polynomial)][::-1])
    return (scaled(fmpz_poly([point.numerator, 1])) if point else scaled).coeffs()


def _sign_changes(values: list[fmpz]) -> int:
    return sum(a != b for a, b in pairwise(value > 0 for value in values if value))


def _reversed_value(polynomial: Polynomial, y: Fraction) -> int:
    """R(y), up to a positive factor, for a dyadic y."""
    value, top, scale_bits = 0, y.numerator, y.denominator.bit_length() - 1
    for power, c in enumerate(polynomial):
        value = value * top + (mpz(c) << (scale_bits * power))
    return value


def growth_ceiling(denominator: Polynomial) -> int:
    """A bound on the growth rate: at least twice the greatest |S_i|^(1/i) (Fujiwara)."""
    exponents = (-(-abs(c).bit_length() // i) for i, c in enumerate(denominator) if i)
    return 2 << max(exponents, default=0)


def isolate(denominator: Polynomial, ceiling: int, job: Job) -> IsolatedRoot:
    """Isolate the growth rate by bisection, given an integer that it does not exceed."""
    factors = (to_flint(factor) for factor, _ in square_free_factors(denominator))
    square_free = from_flint(math.prod(factors, start=fmpz_poly([1])))
    low, high = Fraction(0), Fraction(1 << (ceiling - 1).bit_length())
    probe, bits = low, 0
    for _ in job.track(count(), "isolating the root"):
        what = "telling the smallest root of S from the next needs about {} operations"
        job.require("work", estimates.isolation_work(len(square_free) - 1, bits), what)
        shifted = _shifted(square_free, probe)
        changes = _sign_changes(shifted)
        if changes == 1 and shifted[0]:
            break
        low, high = (probe, high) if changes else (low, probe)
        probe = (low + high) / 2
        bits = max(bits, probe.denominator.bit_length())
        if bits > 8 + 2 * len(square_free).bit_length():  # two roots are close: take long strides
            bits += bits // 3
            guess = newton.just_below(square_free, high, bits)
            probe = guess if low < guess < high else probe
    # Above the probe, R is negative up to the root and positive after it.
    below, above = math.floor(probe), math.ceil(high)
    while above - below > 1:
        middle = (below + above) // 2
        if _reversed_value(square_free, Fraction(middle)) < 0:
            below = middle
        else:
            above = middle
    integer = None if _reversed_value(square_free, Fraction(above)) else above
    return IsolatedRoot(square_free, probe, min(high, Fraction(above)), integer)


def is_root_of(root: IsolatedRoot, polynomial: fmpz_poly) -> bool:
    """Whether a polynomial in x vanishes at x0."""
    common = polynomial.gcd(to_flint(root.square_free))
    return bool(_reversed_value(from_flint(common * common[0]), root.floor) < 0)


def _is_below_root(root: IsolatedRoot, x: int, bits: int) -> bool:
    """Whether x / 2^bits < x0, with proof."""
    one = mpz(1) << bits
    if x <= 0:
        return True
    if x >= one or x * root.floor.numerator >= one * root.floor.denominator:
        return False
    return proved_sign(root.square_free, x, bits) > 0


def growth_bounds(root: IsolatedRoot, bits: int, job: Job) -> Bounds:
    """Bound the growth rate to within 2^-bits."""
    if root.integer is not None:
        return Bounds.point(root.integer)
    size_bits = math.ceil(root.ceiling).bit_length()
    bits += 2 * size_bits + 3
    # Bisection keeps x / 2^known < x0 < (x + 1) / 2^known. It runs until Newton's method,
    # started there, gives a point that two proved signs confirm.
    x, known = 0, 0
    enough = 2 * (len(root.square_free).bit_length() + size_bits + 3)
    while True:
        while known < min(enough, bits):
            known += 1
            x = 2 * x + 1 if _is_below_root(root, 2 * x + 1, known) else 2 * x
        if known == bits:
            low, high = x, x + 1
            break
        guess = newton.refined(root.square_free, x, known, bits, job)
        low, high = guess - 1, guess + 2
        if _is_below_root(root, low, bits) and not _is_below_root(root, high, bits):
            break
        enough *= 2
    one = mpz(1) << bits
    return Bounds.scaled(low, min(high, one), one).reciprocal()


def as_radical(root: IsolatedRoot, base: int) -> tuple[int, int] | None:
    """Return (m, v) if the growth rate is m^(1/v) for a power m of the radix of `base`.

    These are the irrational growth rates whose logarithm to that base is rational. With
    c not a perfect power and u/v in lowest terms, y^v - c^u is irreducible, so v <= deg R.
    """
    radix, _ = simplest_power(base)
    degree = len(root.square_free) - 1
    if root.square_free[-1] % radix:  # the norm c^u of the growth rate divides R(0)
        return None
    bits = 2 * degree.bit_length() + 16
    logs = natural_logarithm(growth_bounds(root, bits, Job()), bits)
    low = logs.over(natural_logarithm(Bounds.point(radix), bits)).low
    exponent = Fraction(int(low.top), int(low.bottom)).limit_denominator(degree)
    power, index = radix**exponent.numerator, exponent.denominator
    binomial = fmpz_poly([1, *[0] * (index - 1), -power])
    return (power, index) if is_root_of(root, binomial) else None


def isolate_largest(polynomial: Polynomial, job: Job) -> IsolatedRoot:
    """The same, for a growth rate that is given by a monic polynomial in y."""
    return isolate(polynomial[::-1], growth_ceiling(polynomial[::-1]), job)


def minimal_polynomial(root: IsolatedRoot) -> Polynomial:
    """Of the growth rate, from y^0 up."""
    factors = (factor for factor, _ in irreducible_factors(root.square_free))
    return next(factor[::-1] for factor in factors if is_root_of(root, to_flint(factor)))
