"""Integer polynomials, as tuples of coefficients from x^0 up. FLINT does the heavy work."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, SupportsInt

from flint import fmpz_mat, fmpz_poly

Polynomial = tuple[int, ...]


class Quotient(NamedTuple):
    """A rational function T/S with T and S coprime and S(0) = 1."""

    numerator: Polynomial
    denominator: Polynomial


def to_flint(coefficients: Iterable[SupportsInt]) -> fmpz_poly:
    return fmpz_poly([int(c) for c in coefficients])


def from_flint(polynomial: fmpz_poly) -> Polynomial:
    return tuple(int(c) for c in polynomial.coeffs())


def lowest_terms(numerator: fmpz_poly, denominator: fmpz_poly) -> Quotient:
    """Cancel the gcd from a fraction whose denominator has the constant term 1 or -1."""
    common = numerator.gcd(denominator)
    common *= common[0] * denominator[0]
    return Quotient(from_flint(numerator // common), from_flint(denominator // common))


def _normalised(factors: Iterable[tuple[fmpz_poly, int]]) -> list[tuple[Polynomial, int]]:
    signed = [(from_flint(factor * factor[0]), power) for factor, power in factors]
    return sorted(signed, key=lambda pair: (len(pair[0]), pair))


def square_free_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Split a polynomial that is 1 at 0 into square-free factors that are, with multiplicities."""
    return _normalised(to_flint(polynomial).factor_squarefree()[1])


def irreducible_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Split a polynomial that is 1 at 0 into irreducible factors that are, with multiplicities."""
    return _normalised(to_flint(polynomial).factor()[1])


def derivative(polynomial: Sequence[int]) -> Polynomial:
    return tuple(power * c for power, c in enumerate(polynomial))[1:]


def power_sums(polynomial: Polynomial) -> Quotient:
    """-x P'/P, perhaps not in lowest terms: for n > 0, x^n has the sum of P's roots to the -n."""
    return Quotient((0, *(-c for c in derivative(polynomial))), polynomial)


def characteristic_series(rows: Sequence[Sequence[int]]) -> fmpz_poly:
    """Return det(I - xA) for a square integer matrix A."""
    if not rows:
        return fmpz_poly([1])
    return fmpz_poly(fmpz_mat([list(row) for row in rows]).charpoly().coeffs()[::-1])
