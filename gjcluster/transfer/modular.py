"""T/S of an automaton: guessed from its counts modulo primes, then proved over the integers."""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

import gmpy2
import numpy as np
from flint import fmpz_mod_poly_ctx, nmod_poly

from gjcluster.arithmetic.polynomials import Polynomial, Quotient, lowest_terms, to_flint
from gjcluster.base.lazy_imports import Array, Table
from gjcluster.base.limits import Job
from gjcluster.transfer.contraction import equations_of
from gjcluster.transfer.delays import Equations, Past, times_rows
from gjcluster.transfer.opening import without_opening

MOST_ROW_SUM = 2**30  # of the matrix's absolute values; more would leave no room for the primes

_SPARE_TERMS = 8
_SPARE_BITS = 8
_PRIMES_ALONE, _PRIMES_AT_ONCE = 2, 4  # four cost as much as two alone, which are often enough
_STEPS_BETWEEN_TRIMS = 32


def _room(growth: int, depth: int, wanted: int) -> tuple[int, int]:
    """The bits that a reduced number may have, and the steps after which to reduce it again.

    A step multiplies it by `growth` at most, and growth^steps < 2^(63 - bits). Leaving it the
    `wanted` bits to grow in saves reductions, unless later steps read the vectors in between.
    """
    spare = growth.bit_length()
    if depth > 1:
        return 63 - spare, 1
    spare = max(spare, wanted)
    return 63 - spare, next(k for k in range(1, spare + 1) if max(growth, 2) ** (k + 1) >> spare)


def _room_for_residues(equations: Equations) -> tuple[int, int]:
    return _room(equations.row_sum, equations.depth, 9)


def _primes(equations: Equations) -> Iterator[int]:
    prime = 1 << _room_for_residues(equations)[0]
    while True:
        prime = int(gmpy2.prev_prime(prime))
        yield prime


def _series(equations: Equations, prime: int, terms: int) -> list[int]:
    """The first counts modulo a prime."""
    matrix, start, depth = equations.matrix, equations.start, equations.depth
    _, every = _room_for_residues(equations)
    past = Past(np.zeros(matrix.shape[1], np.int64), depth)
    series = np.empty(terms, np.int64)
    for length in range(terms):
        vector = matrix @ past.window
        if length < depth:
            vector += equations.constants[equations.kinds, length]
        if length % every == 0:
            vector -= vector // prime * prime  # NumPy divides by a scalar much faster than %
        series[length] = vector[start]
        past.push(vector)
    result: list[int] = (series % prime).tolist()
    return result


def _several_series(equations: Equations, primes: list[int], terms: int) -> list[list[int]]:
    """The same for primes side by side, on equations that have diagonals.

    NumPy is slow to divide by several numbers. But each prime has a multiple just below 2^bits, so
    a shift gives nearly the quotient, and that keeps the numbers small enough.
    """
    depth, (bits, every) = equations.depth, _room_for_residues(equations)
    multiples = np.tile([(1 << bits) // p * p for p in primes], (len(equations.kinds), 1))
    past = Past(np.zeros((equations.matrix.shape[1], len(primes)), np.int64), depth)
    series = np.empty((terms, len(primes)), np.int64)
    for length in range(terms):
        rows = times_rows(equations, past.window)
        if length < depth:
            rows += equations.constants[equations.kinds, length, None]
        if length % every == 0:
            rows -= (rows >> bits) * multiples
        series[length] = rows[equations.start]
        past.push(rows)
    result: list[list[int]] = (series % primes).T.tolist()
    return result


def _next_series(
    equations: Equations, primes: Iterator[int], together: bool, terms: int
) -> list[tuple[int, list[int]]]:
    if not together:
        prime = next(primes)
        return [(prime, _series(equations, prime, terms))]
    several = list(islice(primes, _PRIMES_AT_ONCE))
    return list(zip(several, _several_series(equations, several, terms), strict=True))


def _recurrence(series: list[int], prime: int) -> list[int]:
    """The shortest c with c[0] = 1 and sum c[i] N(n - i) = 0 for all n >= len(c) - 1."""
    return [int(c) for c in fmpz_mod_poly_ctx(prime).minpoly(series).coeffs()][::-1]


class Degrees(NamedTuple):
    order: int  # of the recurrence: the degree of S, or one more than that of T
    denominator: int
    distinct_roots: int


def least_degrees(table: Table, most: int) -> Degrees:
    """Lower bounds from one prime, unless the order is past `most`: then all three are guesses."""
    equations, terms = equations_of(table), 2 * min(len(table), most) + _SPARE_TERMS
    prime = next(_primes(equations))
    recurrence = _recurrence(_series(equations, prime, terms), prime)
    bottom = nmod_poly(recurrence, prime)
    repeated = bottom.gcd(bottom.derivative()).degree()
    return Degrees(len(recurrence) - 1, bottom.degree(), bottom.degree() - repeated)


def _as_limbs(numbers: list[int], width: int) -> Array:
    """A row for each integer: its digits in base 2^width, lowest first, each with its sign."""
    sizes, mask = np.array([abs(number) for number in numbers], object), (1 << width) - 1
    places = range(0, sizes.max().bit_length(), width)
    rows = np.array([sizes >> place & mask for place in places], np.int64).T.copy()
    rows[[number < 0 for number in numbers]] *= -1
    return rows


def _widened(limbs: Array, length: int) -> Array:
    wider = np.zeros((len(limbs), length), np.int64)
    wider[:, : limbs.shape[1]] = limbs
    return wider


def _carry(limbs: Array, width: int) -> Array:
    """Leave at most 2^(width - 1) in each limb, and add the rest to the next, which may be new."""
    carries = limbs + (1 << width - 1)
    carries >>= width
    limbs -= carries << width
    if np.count_nonzero(carries[:, -1]):
        limbs, carries = (_widened(rows, rows.shape[1] + 1) for rows in (limbs, carries))
    # No row carries out of its last limb, so all rows can be shifted as one, which is quicker.
    flat = limbs.ravel()
    flat[1:] += carries.ravel()[:-1]
    return flat.reshape(limbs.shape)


def _constants_times(equations: Equations, factor: list[int], width: int) -> Iterator[Array]:
    """The limbs of each distinct constant times `factor`, for one power of x after another."""
    depth, backwards = equations.depth, equations.constants[:, ::-1].copy()
    padded = [0] * (depth - 1) + factor + [0] * (depth - 1)
    limbs, lengths = _as_limbs(padded, width), [-(-c.bit_length() // width) for c in padded]
    for k in range(len(factor) + depth - 1):
        yield backwards.dot(limbs[k : k + depth, : max(lengths[k : k + depth])])


def _start_of_product(equations: Equations, factor: list[int]) -> Iterator[int]:
    """The coefficients of `factor` times the start's series. They end only if all the rest are 0.

    The series times the factor obey the same equations, with each constant times the factor. Each
    integer is a row of signed limbs, so that the loop runs in NumPy. No limb overflows: by `_room`
    a carry is below 2^(63 - width), and as the width is at least 32, it leaves none above 2^width.
    """
    depth = equations.depth
    growth = equations.row_sum + int(np.abs(equations.constants).sum(axis=1).max())
    width, every = _room(growth, depth, 15)
    constants = _constants_times(equations, factor, width)
    past, zero_vectors = Past(np.zeros((equations.matrix.shape[1], 1), np.int64), depth), 0
    for k in count():
        limbs, added = times_rows(equations, past.window), next(constants, None)
        if added is None:
            zero_vectors = 0 if limbs.any() else zero_vectors + 1
            if zero_vectors == depth:
                return
        elif added.size:
            if added.shape[1] > limbs.shape[1]:
                limbs = _widened(limbs, added.shape[1])
            elif added.shape[1] < limbs.shape[1]:
                added = _widened(added, limbs.shape[1])
            limbs += added.take(equations.kinds, axis=0)
        if k % every == 0:
            limbs = _carry(limbs, width)
        yield sum(limb << i * width for i, limb in enumerate(limbs[equations.start].tolist()))
        if limbs.shape[1] > past.window.shape[1]:
            past = Past(_widened(past.window, limbs.shape[1]), depth)
        past.push(limbs)
        if k % _STEPS_BETWEEN_TRIMS == 0 and limbs.shape[1] > 1 and not past.window[:, -1].any():
            past = Past(past.window[:, :-1].copy(), depth)


def proved_numerator(equations: Equations, recurrence: list[int], job: Job) -> Polynomial | None:
    """Return T if S f = T is a polynomial of degree below len(recurrence), with proof.

    The vectors W_k = A W_(k-1) + S_k 1 have the coefficient of x^k in S f at the start state.
    Past the end of S they are A^j W, so that entry stays zero for ever once it has been zero as
    many times as the automaton has states (Cayley-Hamilton). Most often W is zero long before.
    """
    steps = job.track(range(len(recurrence) + equations.states), "proving T/S")
    numerator = []
    for k, value in zip(steps, _start_of_product(equations, recurrence), strict=False):
        if k < len(recurrence):
            numerator.append(value)
        elif value:
            return None
    return tuple(numerator)


def _combined(known: list[int], modulus: int, residues: list[int], prime: int) -> list[int]:
    """The integers nearest to 0 that are `known` by the modulus and `residues` by the prime."""
    inverse, half = pow(modulus, -1, prime), prime // 2
    return [
        old + modulus * (((new - old) * inverse + half) % prime - half)
        for old, new in zip(known, residues, strict=True)
    ]


def _guesses(equations: Equations, primes: Iterator[int] | None, job: Job) -> Iterator[list[int]]:
    """Ever better guesses at the recurrence. An unlucky prime shortens it, and is passed over."""
    primes, all_terms = primes or _primes(equations), 2 * equations.states + _SPARE_TERMS
    lifted: list[int] = []
    waiting: list[tuple[int, list[int]]] = []
    modulus, terms, frugal = 1, all_terms, True
    for tried in job.track(count(), "solving modulo primes"):
        if not waiting:
            together = tried >= _PRIMES_ALONE and bool(equations.diagonals)
            waiting = _next_series(equations, primes, together, terms)
        prime, series = waiting.pop(0)
        residues = _recurrence(series, prime)
        if len(residues) < len(lifted):
            continue
        if len(residues) > len(lifted):
            lifted, modulus = [0] * len(residues), 1
            if len(series) < all_terms:  # the earlier primes were unlucky, and this too short
                lifted, waiting, terms, frugal = [], [], all_terms, False
                continue
        lifted, modulus = _combined(lifted, modulus, residues, prime), modulus * prime
        if max(map(abs, lifted)) << _SPARE_BITS < modulus:
            yield lifted
            frugal = False
        terms = min(all_terms, 2 * len(lifted) + _SPARE_TERMS) if frugal else all_terms


def _quick_guess(table: Table, job: Job) -> list[int] | None:
    """A guess from a smaller automaton that is likely to have the same S."""
    if smaller := without_opening(table):
        return next(_guesses(equations_of(smaller.table), None, job)) + [0] * smaller.spare_degree
    return None


def solve(
    table: Table,
    job: Job,
    primes: Iterator[int] | None = None,
    weights: Array | None = None,
    ends: Array | None = None,
) -> Quotient:
    """Return T/S, proved.

    An edge counts as often as its entry in `weights` says, up to `MOST_ROW_SUM` in a row.
    A walk counts if it stops at one of `ends`, which by default are all the states.
    """
    equations = equations_of(table, weights, ends)
    guesses = _guesses(equations, primes, job)
    guess = (weights is None and ends is None and _quick_guess(table, job)) or next(guesses)
    while (numerator := proved_numerator(equations, guess, job)) is None:
        guess = next(guesses)
    return lowest_terms(to_flint(numerator), to_flint(guess))
