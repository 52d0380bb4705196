"""The coefficients of T/S in terms of the roots of S: all of them, or the dominant ones."""

import math
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpz

from gjcluster.arithmetic.evaluation import error_bound, fixed_point_value
from gjcluster.arithmetic.polynomials import (
    Polynomial,
    Quotient,
    derivative,
    from_flint,
    lowest_terms,
    power_sums,
    square_free_factors,
    to_flint,
)
from gjcluster.arithmetic.ratios import Bounds, bits_for, decimal_grid
from gjcluster.arithmetic.roots import IsolatedRoot, growth_bounds, is_root_of
from gjcluster.arithmetic.series import coefficients
from gjcluster.base.limits import Job


def root_weights(
    quotient: Quotient, factor: Polynomial, multiplicity: int
) -> list[tuple[Fraction, ...]]:
    """Return c_0, c_1, ... so that each root 1/y of `factor` adds y^n sum c_k(y) n^k to N(n).

    That share is the residue at s = 0 of f(e^-s / y) y^n e^(ns), so k! c_k is the coefficient of
    s^(-k-1) in f(e^-s / y). It is computed in the field Q(y).
    """
    modulus = fmpq_poly(list(factor[::-1]))
    size = max(map(len, quotient))

    def expansion(polynomial: Polynomial, orders: range) -> list[fmpq_poly]:
        flipped = [0] * (size - len(polynomial)) + list(polynomial[::-1])
        return [
            fmpq_poly([c * i**j for i, c in enumerate(flipped)]) % modulus / math.factorial(j)
            for j in orders
        ]

    top = expansion(quotient.numerator, range(multiplicity))
    bottom = expansion(quotient.denominator, range(multiplicity, 2 * multiplicity))
    _, inverse, _ = bottom[0].xgcd(modulus)
    laurent: list[fmpq_poly] = []
    for j in range(multiplicity):
        rest = top[j] - sum(laurent[i] * bottom[j - i] for i in range(j))
        laurent.append(rest * inverse % modulus)
    return [
        tuple(Fraction(int(c.p), int(c.q) * math.factorial(k)) for c in weight.coeffs())
        for k, weight in enumerate(reversed(laurent))
    ]


class RootRatio(NamedTuple):
    """The positive number top(x0) / bottom(x0)."""

    top: fmpz_poly
    bottom: fmpz_poly


def multiplicity_of(root: IsolatedRoot, denominator: Polynomial) -> int:
    factors = square_free_factors(denominator)
    return next(power for factor, power in factors if is_root_of(root, to_flint(factor)))


def _with_powered_roots(denominator: Polynomial, period: int) -> fmpz_poly:
    """The polynomial whose roots are those of S to the power `period`, by Newton's identities."""
    if period == 1:
        return to_flint(denominator)
    degree = len(denominator) - 1
    sums = coefficients(power_sums(denominator), 0, period * degree + 1)[::period]
    result = [1]
    for k in range(1, degree + 1):
        result.append(-sum(sums[k - i] * result[i] for i in range(k)) // k)
    return to_flint(result)


def leading_constants(
    quotient: Quotient, root: IsolatedRoot, multiplicity: int, period: int
) -> list[RootRatio]:
    """Return the C_r with N(n) ~ C_r n^(multiplicity-1) x0^-n along n = r modulo their number.

    Every root of S on the circle of x0 must be x0 times a `period`-th root of unity. Then the
    series of N(period j + r) has one dominant pole, at x0^period. Its order is `multiplicity`
    for every r, because N(n + 1) <= q N(n) keeps the residue classes in proportion.
    """
    common = _with_powered_roots(quotient.denominator, period)
    length = common.length() + len(quotient.numerator) // period + 1
    series = coefficients(quotient, 0, period * length)
    constants = []
    for residue in range(period):
        section = to_flint(series[residue::period]).mul_low(common, length)
        top, bottom = lowest_terms(section, common)
        for _ in range(multiplicity):
            bottom = derivative(bottom)
        scale = (-1) ** multiplicity * period ** (multiplicity - 1)
        constants.append(
            RootRatio(
                to_flint(top).inflate(period).left_shift(residue) * multiplicity,
                to_flint(bottom).inflate(period).left_shift(period * multiplicity) * scale,
            )
        )

    def repeats_after(step: int) -> bool:
        pairs = zip(constants, constants[step:], strict=False)
        return all(is_root_of(root, a.top * b.bottom - b.top * a.bottom) for a, b in pairs)

    divisors = (step for step in range(1, period + 1) if period % step == 0)
    return constants[: next(filter(repeats_after, divisors))]


def _magnitude(polynomial: fmpz_poly, x: int, bits: int) -> Bounds:
    """Bound |P(x0)|, given x / 2^bits within 2 units of x0 <= 1."""
    values = from_flint(polynomial)
    error = error_bound(values) + 2 * sum(map(abs, derivative(values)))
    size = abs(fixed_point_value(values, x, bits))
    return Bounds.scaled(max(size - error, 0), size + error, mpz(1) << bits)


def constant_bounds(constant: RootRatio, root: IsolatedRoot, digits: int, job: Job) -> Bounds:
    """Place a constant in one cell of the decimal grid, or exactly on it."""
    if root.integer is not None:
        size = max(constant.top.length(), constant.bottom.length())
        top, bottom = (
            int(fmpz_poly([p[i] for i in reversed(range(size))])(root.integer)) for p in constant
        )
        return Bounds.point(Fraction(top, bottom))
    grid, bits = decimal_grid(digits), bits_for(digits) + 64
    while True:
        x = growth_bounds(root, bits, job).reciprocal().low.floor(mpz(1) << bits)
        divisor = _magnitude(constant.bottom, x, bits)
        if divisor.low.top:
            bounds = _magnitude(constant.top, x, bits).over(divisor).outward(grid)
            if bounds.is_cell:
                return bounds
            inner = int(bounds.low.top) + 1
            if is_root_of(root, constant.top * int(grid) - constant.bottom * inner):
                return Bounds.scaled(inner, inner, grid)
        bits *= 2
