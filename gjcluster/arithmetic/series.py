"""Taylor coefficients of T/S, by halving: S(x) S(-x) is a polynomial in x^2."""

from collections.abc import Callable
from typing import Any

from flint import arb_poly, ctx, fmpz_mod_poly_ctx, fmpz_poly

from gjcluster.arithmetic.polynomials import Quotient

FlintPolynomial = Any  # over the integers, or modulo one of them
Ring = Callable[..., FlintPolynomial]


def _ring(modulus: int | None) -> Ring:
    return fmpz_poly if modulus is None else fmpz_mod_poly_ctx(modulus)


def _mirrored(polynomial: FlintPolynomial, ring: Ring) -> FlintPolynomial:
    """P(-x)."""
    return ring([-c if power % 2 else c for power, c in enumerate(polynomial.coeffs())])


def _half(polynomial: FlintPolynomial, parity: int, ring: Ring) -> FlintPolynomial:
    return ring(polynomial.coeffs()[parity::2])


def _far_coefficient(top: FlintPolynomial, bottom: FlintPolynomial, n: int, ring: Ring) -> int:
    """The coefficient of x^n, by the method of Bostan and Mori."""
    while n:
        mirror = _mirrored(bottom, ring)
        top = _half(top.mul_low(mirror, min(n, top.length() + mirror.length()) + 1), n % 2, ring)
        bottom = _half(bottom.mul_low(mirror, min(n, 2 * mirror.length()) + 1), 0, ring)
        n //= 2
    return int(top[0])


def coefficient_bits(quotient: Quotient, n: int, precision: int) -> int | None:
    """floor(log2) of the coefficient of x^n, or None if balls of that precision do not settle it.

    The halving is the same. A ball holds the true value throughout, and does not grow with n.
    """
    with ctx.workprec(precision):
        top, bottom = (arb_poly(list(map(int, polynomial))) for polynomial in quotient)
        while n:
            top, bottom = (
                top.truncate(min(n + 1, top.length())),
                bottom.truncate(min(n + 1, bottom.length())),
            )
            mirror = _mirrored(bottom, arb_poly)
            top, bottom = _half(top * mirror, n % 2, arb_poly), _half(bottom * mirror, 0, arb_poly)
            n //= 2
        if not top[0] > 0:
            return None
        ends = top[0].lower().man_exp(), top[0].upper().man_exp()
    low, high = (mantissa.bit_length() - 1 + int(exponent) for mantissa, exponent in ends)
    return low if low == high else None


def _slice(polynomial: FlintPolynomial, start: int, stop: int) -> FlintPolynomial:
    return polynomial.truncate(stop).right_shift(start)


def _reciprocal_window(
    bottom: FlintPolynomial, start: int, stop: int, ring: Ring
) -> FlintPolynomial:
    """The coefficients of x^start .. x^(stop-1) in 1/bottom, as a polynomial."""
    levels = []
    while stop > 1:
        mirror = _mirrored(bottom, ring)
        inner_start = max(0, start - mirror.degree()) // 2
        levels.append((mirror, start - 2 * inner_start, stop - 2 * inner_start))
        bottom = _half(bottom.mul_low(mirror, min(stop, 2 * mirror.length())), 0, ring)
        start, stop = inner_start, (stop + 1) // 2
    window = ring([1])
    for mirror, low, high in reversed(levels):
        window = _slice(window.inflate(2).mul_low(mirror, high), low, high)
    return window


def coefficients(
    quotient: Quotient, start: int, stop: int, modulus: int | None = None
) -> list[int]:
    """Return the coefficients of x^start .. x^(stop-1) in T/S, reduced if a modulus is given."""
    if stop <= start or modulus == 1:
        return [0] * (stop - start)
    ring = _ring(modulus)
    top, bottom = (ring(list(polynomial[:stop])) for polynomial in quotient)
    if stop - start == 1:
        return [_far_coefficient(top, bottom, start, ring)]
    offset = max(0, start - len(quotient.numerator))
    series = top.mul_low(_reciprocal_window(bottom, offset, stop, ring), stop - offset)
    return [int(series[n - offset]) for n in range(start, stop)]
