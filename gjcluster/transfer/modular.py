"""T/S of an automaton: guessed from its counts modulo primes, then proved over the integers."""

from collections.abc import Iterator
from typing import NamedTuple

import gmpy2
import numpy as np
from flint import fmpz_mod_poly_ctx, nmod_poly

from gjcluster.arithmetic.polynomials import Polynomial, Quotient, lowest_terms, to_flint
from gjcluster.automata.table import SparseMatrix, adjacency
from gjcluster.base.lazy_imports import Array, Table
from gjcluster.base.limits import Job

MOST_ROW_SUM = 2**30  # of the matrix's absolute values; more would leave no room for the primes

_SPARE_TERMS = 8
_SPARE_BITS = 16


def _primes(row_sum: int) -> Iterator[int]:
    """Primes that leave room in 63 bits for several steps between reductions."""
    prime = 1 << min(54, 62 - row_sum.bit_length())
    while True:
        prime = int(gmpy2.prev_prime(prime))
        yield prime


def _steps_that_fit(value: int, row_sum: int) -> int:
    """How often `value` can grow by the factor `row_sum` and stay below 2^63."""
    return (63 - value.bit_length()) // max(1, (row_sum - 1).bit_length())


def _series(matrix: SparseMatrix, row_sum: int, prime: int, terms: int) -> list[int]:
    """The first counts modulo a prime."""
    vector = np.ones(matrix.shape[0], np.int64)
    series = np.empty(terms, np.int64)
    every = _steps_that_fit(prime, row_sum)
    for length in range(terms):
        if length % every == 0:
            vector -= vector // prime * prime  # NumPy divides by a scalar much faster than %
        series[length] = vector[0]
        vector = matrix @ vector
    result: list[int] = (series % prime).tolist()
    return result


def _recurrence(series: list[int], prime: int) -> list[int]:
    """The shortest c with c[0] = 1 and sum c[i] N(n - i) = 0 for all n >= len(c) - 1."""
    return [int(c) for c in fmpz_mod_poly_ctx(prime).minpoly(series).coeffs()][::-1]


class Degrees(NamedTuple):
    order: int  # of the recurrence: the degree of S, or one more than that of T
    denominator: int
    distinct_roots: int


def least_degrees(table: Table, most: int) -> Degrees:
    """Lower bounds from one prime, unless the order is past `most`: then all three are guesses."""
    letters, terms = table.shape[1], 2 * min(len(table), most) + _SPARE_TERMS
    prime = next(_primes(letters))
    recurrence = _recurrence(_series(adjacency(table, np.int64), letters, prime, terms), prime)
    bottom = nmod_poly(recurrence, prime)
    repeated = bottom.gcd(bottom.derivative()).degree()
    return Degrees(len(recurrence) - 1, bottom.degree(), bottom.degree() - repeated)


def _carry(limbs: Array, width: int) -> Array:
    """Bring the limbs of each row's integer back to about `width` bits, with signs."""
    carries = (limbs + (1 << width - 1)) >> width
    limbs -= carries << width
    limbs[:, 1:] += carries[:, :-1]
    return np.column_stack([limbs, carries[:, -1]]) if carries[:, -1].any() else limbs


def proved_numerator(
    matrix: SparseMatrix, row_sum: int, recurrence: list[int], job: Job
) -> Polynomial | None:
    """Return T if S f = T is a polynomial of degree below len(recurrence), with proof.

    The vectors W_k = A W_(k-1) + S_k 1 have the coefficient of x^k in S f at the start state.
    Past the end of S they are A^j W, so that entry stays zero for ever once W is zero, or once
    it has been zero as many times as there are states (Cayley-Hamilton). Each integer is a row
    of signed limbs, so that the loop runs in NumPy.
    """
    states, order = matrix.shape[0], len(recurrence)
    width = min(48, 59 - row_sum.bit_length())
    every = _steps_that_fit(4 << width, max(row_sum, 2))
    limbs = np.zeros((states, 1), np.int64)
    numerator = []
    for k in job.track(range(order + states), "proving T/S"):
        limbs = matrix @ limbs
        if k < order and recurrence[k]:
            digits = np.array(gmpy2.unpack(gmpy2.mpz(abs(recurrence[k])), width), np.int64)
            if len(digits) > limbs.shape[1]:
                limbs = np.pad(limbs, ((0, 0), (0, len(digits) - limbs.shape[1])))
            digits.resize(limbs.shape[1], refcheck=False)
            limbs += digits if recurrence[k] > 0 else -digits
        if k % every == 0:
            limbs = _carry(limbs, width)
            while limbs.shape[1] > 1 and not limbs[:, -1].any():
                limbs = limbs[:, :-1]
        value = sum(limb << place * width for place, limb in enumerate(limbs[0].tolist()))
        if k < order:
            numerator.append(value)
        elif value:
            return None
        elif not limbs.any():
            break
    return tuple(numerator)


def solve(
    table: Table, job: Job, primes: Iterator[int] | None = None, weights: Array | None = None
) -> Quotient:
    """Return T/S, proved. A prime that shortens the recurrence is unlucky, and is passed over.

    An edge counts as often as its entry in `weights` says, up to `MOST_ROW_SUM` in a row.
    """
    states, matrix = len(table), adjacency(table, np.int64, weights)
    row_sum = table.shape[1] if weights is None else max(1, int(np.abs(weights).sum(axis=1).max()))
    all_terms = 2 * states + _SPARE_TERMS
    lifted: list[int] = []
    modulus, terms, frugal = 1, all_terms, True
    for prime in job.track(primes or _primes(row_sum), "solving modulo primes"):
        residues = _recurrence(_series(matrix, row_sum, prime, terms), prime)
        if len(residues) < len(lifted):
            continue
        if len(residues) > len(lifted):
            lifted, modulus = [0] * len(residues), 1
            if terms < all_terms:  # the earlier primes were unlucky, and this series too short
                lifted, terms, frugal = [], all_terms, False
                continue
        inverse, product = pow(modulus, -1, prime), modulus * prime
        lifted = [
            (old + modulus * ((new - old) * inverse % prime) + product // 2) % product
            - product // 2
            for old, new in zip(lifted, residues, strict=True)
        ]
        modulus = product
        if max(map(abs, lifted)) << _SPARE_BITS < modulus:
            numerator = proved_numerator(matrix, row_sum, lifted, job)
            if numerator is not None:
                return lowest_terms(to_flint(numerator), to_flint(lifted))
            frugal = False
        terms = min(all_terms, 2 * len(lifted) + _SPARE_TERMS) if frugal else all_terms
    raise AssertionError("the supply of primes ended")
