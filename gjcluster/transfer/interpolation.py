"""The weighted series of an automaton in a few symbols: guessed from values, and then proved.

Elimination multiplies long polynomials by each other. Here det(I - xA) is interpolated from
characteristic polynomials modulo primes, and the proof multiplies only by the entries of A.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

import gmpy2
from flint import fmpq, nmod_mat

from gjcluster.automata.table import DEAD
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.clusters.elimination import Element
from gjcluster.clusters.equations import X
from gjcluster.clusters.symbolic import Ring, Solution
from gjcluster.transfer.weighted import WeightedAutomaton

MOST_SYMBOLS = 6
_SPARE_BITS = 8


class Grid(NamedTuple):
    """Where the determinant is evaluated. Symbols are numbered from 1, as x is 0."""

    sizes: list[int]  # for each symbol, one more than a bound on its degree
    # Symbols in which every weight has the degree 1. The first is set to 1, and x tells its power.
    homogeneous: tuple[int, ...]

    @property
    def points(self) -> int:
        return math.prod(self.sizes)


def choose_grid(automaton: WeightedAutomaton, ring: Ring) -> Grid:
    table, labels, weights = automaton
    polynomials = list(map(ring.convert, weights))
    symbols = range(1, len(ring.variables))
    monomials = [powers for weight in polynomials for powers in weight.monoms()]
    subsets = (
        subset for size in range(1, len(symbols) + 1) for subset in combinations(symbols, size)
    )
    homogeneous = next(
        (s for s in subsets if all(sum(m[i] for i in s) == 1 for m in monomials)), ()
    )
    sizes = []
    for symbol in symbols:
        degrees = np.array([max(int(weight.degrees()[symbol]), 0) for weight in polynomials])[
            labels
        ]
        degrees[table == DEAD] = 0
        by_column = np.zeros(len(table), np.int64)
        np.maximum.at(by_column, table, degrees)
        degree = min(int(degrees.max(axis=1).sum()), int(by_column.sum()))
        sizes.append(1 if symbol in homogeneous[:1] else degree + 1)
    return Grid(sizes, homogeneous)


def _primes() -> Iterator[int]:
    prime = 1 << 62
    while True:
        yield (prime := int(gmpy2.prev_prime(prime)))


def _residues(
    automaton: WeightedAutomaton, weights: Sequence[Element], grid: Grid, prime: int, job: Job
) -> Array:
    """The determinant's coefficients modulo a prime, with an axis for each symbol and for x."""
    table, labels, _ = automaton
    states, parts = len(table), []
    for label in range(len(weights)):
        counts = np.zeros((states, states), np.int64)
        sources, letters = np.nonzero((labels == label) & (table != DEAD))
        np.add.at(counts, (sources, table[sources, letters]), 1)
        parts.append(nmod_mat(counts.tolist(), prime))
    rows = []
    points = product(*(range(1, size + 1) for size in grid.sizes))
    for point in job.track(points, "evaluating the determinant", grid.points):
        terms = [
            part * (int(weight(0, *point)) % prime)
            for part, weight in zip(parts, weights, strict=True)
        ]
        rows.append(list(map(int, sum(terms[1:], terms[0]).charpoly().coeffs()))[::-1])
    values = np.array(rows, np.int64).reshape(*grid.sizes, states + 1)
    for axis, size in enumerate(grid.sizes):
        powers = nmod_mat(
            [[pow(point, k, prime) for k in range(size)] for point in range(1, size + 1)], prime
        )
        moved = np.moveaxis(values, axis, 0)
        solved = powers.inv() * nmod_mat(moved.reshape(size, -1).tolist(), prime)
        entries = np.fromiter(map(int, solved.entries()), np.int64)
        values = np.moveaxis(entries.reshape(moved.shape), 0, axis)
    return values


def _by_degree(values: Array, grid: Grid, ring: Ring) -> list[Element] | None:
    """The determinant's coefficient of each power of x."""
    parts: list[dict[tuple[int, ...], int]] = [{} for _ in range(values.shape[-1])]
    for *powers, degree in np.argwhere(values != 0).tolist():
        exponents = [0, *powers]
        if grid.homogeneous:
            exponents[grid.homogeneous[0]] = degree - sum(exponents[i] for i in grid.homogeneous)
        if min(exponents) < 0:
            return None
        parts[degree][tuple(exponents)] = values[*powers, degree]
    return list(map(ring.one.context().from_dict, parts))


def _proved_numerator(
    automaton: WeightedAutomaton, weights: Sequence[Element], denominator: list[Element], job: Job
) -> list[Element] | None:
    """W_k = A W_(k-1) + S_k 1 has T_k at the start, and if the last W is zero, so are all later."""
    rows = [
        [(target, weights[label]) for target, label in zip(*row, strict=True) if target != DEAD]
        for row in zip(automaton.table.tolist(), automaton.labels.tolist(), strict=True)
    ]
    vector, numerator = [0 * denominator[0]] * len(rows), []
    for coefficient in job.track(denominator, "proving the series"):
        vector = [
            sum((weight * vector[target] for target, weight in row), coefficient) for row in rows
        ]
        numerator.append(vector[0])
    return numerator if all(entry.is_zero() for entry in vector) else None


def solve_by_interpolation(
    automaton: WeightedAutomaton, ring: Ring, grid: Grid, job: Job
) -> Solution:
    weights = list(map(ring.convert, automaton.weights))
    scale = math.lcm(*(int(c.q) for weight in weights for c in weight.coeffs()))
    weights = [weight * scale for weight in weights]
    lifted: Array = np.zeros((), object)
    modulus = 1
    for prime in _primes():
        residues = _residues(automaton, weights, grid, prime, job).astype(object)
        lifted = lifted + modulus * ((residues - lifted) * pow(modulus, -1, prime) % prime)
        modulus *= prime
        lifted = np.where(lifted > modulus // 2, lifted - modulus, lifted)
        is_settled = np.abs(lifted).max() << _SPARE_BITS < modulus
        bottom = _by_degree(lifted, grid, ring) if is_settled else None
        if bottom and (top := _proved_numerator(automaton, weights, bottom, job)):
            x = ring.convert(X) * fmpq(1, scale)
            numerator, denominator = (
                sum(part * x**k for k, part in enumerate(parts)) for parts in (top, bottom)
            )
            return ring.quotient(numerator, denominator)
    raise AssertionError("the supply of primes ended")
