"""T/S from the cluster equations, by Bareiss elimination on single integers at x = 2^b."""

from functools import cache, lru_cache, partial

import gmpy2
from gmpy2 import mpz

from gjcluster.arithmetic.polynomials import Quotient, lowest_terms, to_flint
from gjcluster.base.advice import Option
from gjcluster.base.limits import Job
from gjcluster.clusters.elimination import Row, back_substitute, bordered_matrix, eliminate
from gjcluster.clusters.equations import (
    Equations,
    Expression,
    MergedEquations,
    merge_unknowns,
    monomials,
)

# A run of k letters has k overlaps, and to keep all their terms would take k^2 digits.
_MOST_PACKED = 256


def _pack(polynomial: Expression, bits: int) -> int:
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


def _signed_digits(value: int, bits: int) -> list[int]:
    """The digits of `value` to the base 2^bits, each raised by 2^(bits-1) to make it unsigned."""
    length = value.bit_length() // bits + 2
    # The extra top bit keeps `unpack` from dropping leading zero digits.
    raised = gmpy2.bit_set(value + _halves(bits, bits, length), bits * length)
    return gmpy2.unpack(raised, bits)[:-1]


def _halves(bits: int, width: int, length: int) -> int:
    """2^(bits-1) in each of `length` digits to the base 2^width."""
    return ((mpz(1) << width * length) - 1) // ((mpz(1) << width) - 1) << bits - 1


def _matrix_at(equations: MergedEquations, bits: int, job: Job) -> list[Row]:
    pack = lru_cache(_MOST_PACKED)(partial(_pack, bits=bits))
    return bordered_matrix(equations, pack, mpz(1), job)


def _solves(equations: MergedEquations, digits: list[list[int]], bits: int, job: Job) -> bool:
    """Whether M y = (0, ..., 0, d) in Z[x], where `digits` has the polynomials of y and then d.

    Each coefficient of M y - (0, ..., 0, d) is below 2^width in size. A polynomial with such
    coefficients that vanishes at 2^width is zero.
    """
    width = bits + (_row_norm(equations) + 1).bit_length()
    *values, last = (gmpy2.pack(row, width) - _halves(bits, width, len(row)) for row in digits)
    matrix = _matrix_at(equations, width, job)
    sums = [sum(entry * values[column] for column, entry in row.items()) for row in matrix]
    return not any(sums[:-1]) and bool(sums[-1] == last)


def degree_bound(equations: MergedEquations) -> int:
    """No entry of a row has a higher degree than its right side."""
    sides = [*equations.right_side, equations.free]
    return sum(max(power for _, power in monomials(side)) for side in sides)


def solve(equations: Equations, job: Job, first_bits: int | None = None) -> Quotient:
    """Return T/S, proved.

    A proved bound on the coefficients would make b several times larger than it need be. So b
    is guessed, the digits of the solution are read as polynomials, and those are put back into
    the equations. Then f = y_last / d.
    """
    merged = merge_unknowns(equations)
    job.require(
        "degree", degree_bound(merged), "S may have degree {}", ("use ", Option("method", "auto"))
    )
    bits = first_bits or 11 + len(merged.sizes) // 3
    while True:
        triangular = eliminate(_matrix_at(merged, bits, job), mpz(1), gmpy2.divexact, job)
        values = [*back_substitute(triangular, gmpy2.divexact), triangular.determinant]
        digits = [_signed_digits(value, bits) for value in values]
        if _solves(merged, digits, bits, job):
            half = 1 << bits - 1
            return lowest_terms(*(to_flint(d - half for d in row) for row in digits[-2:]))
        bits *= 2
