"""The weight of the texts of n letters that have 0, 1, 2, ... occurrences, up to some number."""

import math
from collections.abc import Sequence

from flint import fmpz, fmpz_poly

from gjcluster.base import estimates
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.clusters.elimination import Element
from gjcluster.clusters.symbolic import Solution

Rows = list[fmpz_poly]  # for each power of x, a polynomial in the marker


def by_walking(
    table: Table, hits: Array, weights: Array, n: int, totals: int, job: Job
) -> Sequence[Element]:
    """Each edge has its occurrences in `hits`, and its weight, an integer or a polynomial.

    A state's row has the weights of the walks from it that have each total. No edge is dead.
    """
    zeros = np.zeros((len(table), totals), object) * weights[:1, :1]  # of the weights' type
    rows = zeros.copy()
    rows[:, 0] += 1
    groups = [
        (np.flatnonzero(hits[:, letter] == gain), letter, gain)
        for letter in range(table.shape[1])
        for gain in np.unique(hits[:, letter]).tolist()
        if gain < totals
    ]
    has_symbols, spent = hasattr(rows[0, 0], "terms"), 0
    for length in job.track(range(n), "following the text", cost=lambda k: 1000 + k):
        longer = zeros.copy()
        for states, letter, gain in groups:
            reached = rows[table[states, letter], : totals - gain]
            longer[states, gain:] += reached * weights[states, letter, None]
        rows = longer
        if has_symbols:  # nothing foretells the number of terms, but no later step has fewer
            terms = sum(map(len, rows.flat))
            step = estimates.symbolic_step_work(terms, sum(map(len, weights[0])), length)
            spent += step
            what, ahead = "this probability needs about {} operations", step * (n - length - 1)
            job.require("work", spent + ahead, what, "lower n", at_most=math.inf)
    return list(rows[0])


def _rows(polynomial: Element, totals: int) -> Rows:
    rows = [fmpz_poly() for _ in range(polynomial.degrees()[0] + 1)]
    for (power, *marks), c in polynomial.terms():
        if sum(marks) < totals:
            rows[power][int(sum(marks))] = c.p
    return rows


def _packed(rows: Rows, width: int) -> fmpz_poly:
    """One polynomial in the marker, whose power `width` stands for x."""
    return fmpz_poly([c for row in rows for c in row.coeffs() + [0] * (width - row.length())])


def _half_product(first: Rows, second: Rows, parity: int, totals: int) -> Rows:
    """The even or the odd rows of a product, with only so many powers of the marker."""
    width = max(sum(max(row.length() for row in rows) for rows in (first, second)) - 1, 1)
    product = (_packed(first, width) * _packed(second, width)).coeffs()
    starts = range(parity * width, len(product), 2 * width)
    return [fmpz_poly(product[at : at + min(width, totals)]) for at in starts] or [fmpz_poly()]


def by_halving(series: Solution, n: int, totals: int) -> list[fmpz]:
    """For a series in x and a marker, with integer coefficients.

    It is the method of `arithmetic/series.py`, where each coefficient is a polynomial.
    """
    top, bottom = _rows(series.top, totals), _rows(series.bottom, totals)
    while n:
        top, bottom = top[: n + 1], bottom[: n + 1]
        mirror = [-row if power % 2 else row for power, row in enumerate(bottom)]
        top = _half_product(top, mirror, n % 2, totals)
        n //= 2
        if n:
            bottom = _half_product(bottom, mirror, 0, totals)
    return list(top[0].coeffs())
