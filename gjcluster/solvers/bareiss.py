"""T/S from the cluster equations, by Bareiss elimination on single integers at x = 2^b."""

from functools import cache, partial
from typing import Any

import gmpy2
from flint import fmpz_poly
from gmpy2 import mpz

from gjcluster.arithmetic.polynomials import Quotient, lowest_terms, to_flint
from gjcluster.limits import Job
from gjcluster.solvers.clusters import (
    Equations,
    Expression,
    MergedEquations,
    merge_unknowns,
    monomials,
)
from gjcluster.solvers.elimination import back_substitute, bordered_matrix, eliminate


def _pack(polynomial: Expression, bits: int) -> Any:
    return sum(mpz(c) << power * bits for c, power in monomials(polynomial))


def _row_norm(equations: MergedEquations) -> int:
    """Bound the sum of the absolute coefficients in any row of the bordered matrix."""
    norm = cache(lambda polynomial: sum(abs(c) for c, _ in monomials(polynomial)))
    totals = [sum(ends.values()) for ends in equations.enders]
    rows = [
        1 + norm(side) + sum(norm(term) * totals[overlap] for term, overlap in links)
        for side, links in zip(equations.right_side, equations.links, strict=True)
    ]
    return max([*rows, sum(equations.sizes) + norm(equations.free)])


def _read_back(values: list[Any], bits: int, small: int) -> list[fmpz_poly] | None:
    """If all values have digits in [-2^small, 2^small), return the last two as polynomials."""
    length = max(value.bit_length() for value in values) // bits + 2
    ones = ((mpz(1) << bits * length) - 1) // ((mpz(1) << bits) - 1)
    offset, forbidden = ones << small, ~(ones * ((2 << small) - 1))
    if any((value + offset) & forbidden for value in values):
        return None
    # The extra top bit keeps `unpack` from dropping leading zero digits.
    digits = (gmpy2.unpack((v + offset).bit_set(bits * length), bits)[:-1] for v in values[-2:])
    return [to_flint(digit - (1 << small) for digit in row) for row in digits]


def solve(equations: Equations, job: Job, first_width: int | None = None) -> Quotient:
    """Return T/S, proved.

    A proved bound on the coefficients would make b several times larger than it need be, so b
    is guessed and the result proved. Read the integers with M y = (0, ..., 0, d) as polynomials
    in x = 2^b. Then M y - (0, ..., 0, d) is a vector of polynomials that vanish at 2^b. If the
    digits are so small that its coefficients are below 2^b, it is zero, and f = y_last / d.
    """
    merged = merge_unknowns(equations)
    headroom = (_row_norm(merged) + 1).bit_length()
    small = first_width or 6 + len(merged.sizes) // 4
    while True:
        bits = small + headroom
        matrix = bordered_matrix(merged, cache(partial(_pack, bits=bits)), mpz(1), job)
        triangular = eliminate(matrix, mpz(1), gmpy2.divexact, job)
        values = [*back_substitute(triangular, gmpy2.divexact), triangular.determinant]
        if polynomials := _read_back(values, bits, small):
            return lowest_terms(*polynomials)
        small *= 2
