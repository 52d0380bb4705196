"""The coefficient of x^n in a rational series, as a formula in n."""

import math
from typing import NamedTuple

import symengine

from gjcluster.clusters.elimination import Element
from gjcluster.clusters.equations import Expression
from gjcluster.clusters.symbolic import Solution, by_power_of_x


class Coefficient:
    """A quotient of FLINT polynomials, kept in lowest terms."""

    def __init__(self, top: Element, bottom: Element) -> None:
        common = top.gcd(bottom)
        common *= (bottom / common).leading_coefficient()
        self.top, self.bottom = top / common, bottom / common

    def __add__(self, other: "Coefficient") -> "Coefficient":
        return Coefficient(
            self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom
        )

    def __mul__(self, other: "Coefficient") -> "Coefficient":
        return Coefficient(self.top * other.top, self.bottom * other.bottom)

    def scaled(self, top: Element | int, bottom: int = 1) -> "Coefficient":
        return Coefficient(self.top * top, self.bottom * bottom)


class Term(NamedTuple):
    """coefficient n^power base^n"""

    coefficient: Coefficient
    power: int
    base: Element


class Formula(NamedTuple):
    terms: list[Term]
    # The factors of the denominator that are not linear in x, whose shares are not among the terms.
    other_factors: list[tuple[Element, int]]
    holds_from: int


def _near_pole(polynomial: Element, base: Element, count: int) -> list[Coefficient]:
    """Its first coefficients in powers of u, where x = (1 - u)/base."""
    parts, degree = by_power_of_x(polynomial), max(int(polynomial.degrees()[0]), 0)
    tops = [0 * base] * count
    for power in range(degree + 1):  # Horner's rule, over the denominator base^degree
        for j in range(count):
            binomial = (-1) ** j * math.comb(power, j)  # of u^j in (1 - u)^power
            tops[j] = tops[j] * base + binomial * parts.get(power, 0)
    return [Coefficient(top, base**degree) for top in tops]


def _pole_terms(series: Solution, factor: Element, order: int) -> list[Term]:
    """The share of (1 - base x)^order.

    With u = 1 - base x, the series is u^-order times a quotient of two power series in u, and
    u^-k has the coefficients C(n+k-1, k-1).
    """
    base = -by_power_of_x(factor)[1]
    top = _near_pole(series.top, base, order)
    first, *later = _near_pole(series.bottom / factor**order, base, order)
    shares: list[Coefficient] = []
    terms: list[Term] = []
    for k, rest in zip(range(order, 0, -1), top, strict=True):
        for coefficient, earlier in zip(later, reversed(shares), strict=False):
            rest += (coefficient * earlier).scaled(-1)
        shares.append(rest * Coefficient(first.bottom, first.top))
        binomial = [1]  # times (k - 1)!, from n^0 up
        for shift in range(1, k):
            binomial = [shift * a + b for a, b in zip([*binomial, 0], [0, *binomial], strict=True)]
        terms += (
            Term(shares[-1].scaled(c, math.factorial(k - 1)), power, base)
            for power, c in enumerate(binomial)
        )
    return terms


def formula_of(series: Solution) -> Formula:
    terms, others = [], []
    origin = [0] * len(series.variables)
    for factor, order in series.bottom.factor()[1]:
        factor /= factor(*origin)
        if factor.degrees()[0] == 1:
            terms += _pole_terms(series, factor, int(order))
        else:
            others.append((factor, int(order)))
    excess = int(series.top.degrees()[0] - series.bottom.degrees()[0])
    return Formula(terms, others, max(excess + 1, 0))


def scaled_terms(terms: list[Term], factor: int) -> list[Term]:
    return [term._replace(coefficient=term.coefficient.scaled(factor)) for term in terms]


def squared_terms(terms: list[Term]) -> list[Term]:
    return [
        Term(a.coefficient * b.coefficient, a.power + b.power, a.base * b.base)
        for a in terms
        for b in terms
    ]


def terms_expression(terms: list[Term], n: Expression, series: Solution) -> Expression:
    """Like terms are collected. `series` names the variables."""
    collected: dict[tuple[str, int], Term] = {}
    for term in terms:
        key = str(term.base), term.power
        if key in collected:
            term = term._replace(coefficient=term.coefficient + collected[key].coefficient)
        collected[key] = term
    restore = series.restore
    return symengine.Add(
        *(
            restore(c.top) / restore(c.bottom) * n**power * restore(base) ** n
            for c, power, base in collected.values()
        )
    )
