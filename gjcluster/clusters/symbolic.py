"""Rational functions of x and other symbols, on FLINT's polynomials."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import gmpy2
import symengine
from flint import fmpq, fmpq_mpoly_ctx

from gjcluster.arithmetic import series
from gjcluster.arithmetic.polynomials import Polynomial, Quotient
from gjcluster.base import estimates
from gjcluster.base.limits import Job
from gjcluster.clusters.elimination import Element, Row, Triangular, eliminate
from gjcluster.clusters.equations import Expression, MergedEquations, X, to_symengine

_FEW_TERMS, _FEW_OVERLAPS, _FEW_TO_TELESCOPE = 1000, 100, 16
_FEWER = "use fewer symbols or words"


def rational(number: Element) -> Expression:
    return (
        to_symengine(number.p) if number.q == 1 else to_symengine(number.p) / to_symengine(number.q)
    )


def by_power_of_x(polynomial: Element) -> dict[int, Element]:
    parts: defaultdict[int, dict[tuple[int, ...], Element]] = defaultdict(dict)
    for (power, *others), c in polynomial.terms():
        parts[int(power)][0, *others] = c
    return {power: polynomial.context().from_dict(part) for power, part in parts.items()}


def integer_polynomial(polynomial: Element, scale: int) -> Polynomial:
    """A polynomial in x alone, at scale times x, where that has integer coefficients."""
    found = {int(powers[0]): c * scale ** int(powers[0]) for powers, c in polynomial.terms()}
    assert all(c.q == 1 for c in found.values())
    return tuple(int(found[k].p) if k in found else 0 for k in range(max(found, default=0) + 1))


def _bits(polynomial: Element) -> int:
    """Of a large coefficient: powers of 1/2 are longest at the top, and binomials in the middle."""
    places = (0, len(polynomial) // 2) if polynomial else ()
    return max((int(polynomial.coefficient(at).height_bits()) for at in places), default=0)


class Solution(NamedTuple):
    """A quotient of coprime FLINT polynomials in `variables`, of which x is the first."""

    top: Element
    bottom: Element
    variables: list[Expression]

    @staticmethod
    def of_quotient(quotient: Quotient, scale: int) -> "Solution":
        """T/S at x / scale."""
        context = fmpq_mpoly_ctx.get(("v", 1))
        top, bottom = (
            context.from_dict({(k,): fmpq(c, scale**k) for k, c in enumerate(polynomial) if c})
            for polynomial in quotient
        )
        return Solution(top, bottom, [X])

    def restore(self, polynomial: Element) -> Expression:
        powers = [
            [symbol**k for k in range(int(degree) + 1)]
            for symbol, degree in zip(self.variables, polynomial.degrees(), strict=True)
        ]
        terms = [
            symengine.Mul(
                rational(c), *(row[k] for row, k in zip(powers, exponents, strict=True) if k)
            )
            for exponents, c in polynomial.terms()
        ]
        return symengine.Add(*terms)

    def expression(self, job: Job) -> Expression:
        weight = estimates.WRITTEN_TERM_WEIGHT * (len(self.top) + len(self.bottom))
        job.require("states", weight, "written out, T/S weighs as much as {} states", _FEWER)
        return self.restore(self.top) / self.restore(self.bottom)

    def _at_one(self, top: Element, bottom: Element) -> Expression:
        top, bottom = top.subs({0: 1}), bottom.subs({0: 1})
        if bottom.is_zero():
            return symengine.oo
        common = top.gcd(bottom)
        common *= (bottom / common).leading_coefficient()
        return self.restore(top / common) / self.restore(bottom / common)

    def total(self) -> Expression:
        """The value at x = 1, which is the sum of the coefficients."""
        return self._at_one(self.top, self.bottom)

    def limit(self) -> Expression:
        """Of coefficients that never rise: the value of (1 - x) f at 1."""
        if not self.bottom.subs({0: 1}).is_zero():
            return symengine.Integer(0)
        return self._at_one(self.top, -self.bottom.derivative(0))

    def variance(self) -> Expression:
        """Of a wait whose chance to last past n is the n-th coefficient: 2 f' + f - f^2 at 1."""
        top, bottom, top_slope, bottom_slope = (
            part.subs({0: 1})
            for part in (self.top, self.bottom, self.top.derivative(0), self.bottom.derivative(0))
        )
        return self._at_one(
            2 * (top_slope * bottom - top * bottom_slope) + top * (bottom - top), bottom**2
        )

    def integer_quotient(self, scale: int) -> Quotient:
        """At scale times x. That has integer coefficients if its series does (Fatou)."""
        return Quotient(integer_polynomial(self.top, scale), integer_polynomial(self.bottom, scale))

    def coefficient(self, n: int, scale: int | None, job: Job) -> Expression:
        """Of x^n. `scale`^n makes it an integer, or is None where there are symbols."""
        what, instead = "this probability needs about {} operations", "lower n"
        if scale is not None:
            bits, degree = min(n, 10**100) * scale.bit_length(), int(self.bottom.degrees()[0])
            job.require("work", estimates.fraction_work(bits, min(degree, n)), what, instead)
            quotient = self.integer_quotient(scale)
            height = max(map(abs, quotient.denominator[: n + 1])).bit_length()
            work = estimates.series_work(n, n + 1, degree, height, scale.bit_length())
            job.require("work", work, what, instead, memory=estimates.series_memory(work))
            [count] = series.coefficients(quotient, n, n + 1)
            return to_symengine(count) / to_symengine(gmpy2.mpz(scale) ** n)
        top, bottom = by_power_of_x(self.top), by_power_of_x(self.bottom)
        zero, spent = 0 * self.bottom, 0
        recent: deque[Element] = deque(maxlen=max(bottom) + 1)
        for length in job.track(range(n + 1), "following the recurrence", cost=lambda k: 1 + k * k):
            earlier = (c * recent[-power] for power, c in bottom.items() if 0 < power <= length)
            recent.append(top.get(length, zero) - sum(earlier))
            step = estimates.symbolic_step_work(len(recent[-1]), len(self.bottom), length)
            spent += step
            # No later step is cheaper, so the refusal need not wait for them.
            job.require("work", spent + step * (n - length), what, instead, at_most=math.inf)
        return self.restore(recent[-1])


class Scaling(NamedTuple):
    """What an equation was multiplied by, and about how many times shorter that made it."""

    factor: Element
    shortening: int


class Ring:
    """The polynomials in x and the symbols of some expressions, with meters on their arithmetic."""

    def __init__(self, expressions: Iterable[Expression], job: Job) -> None:
        symbols = {symbol for part in set(expressions) for symbol in part.free_symbols}
        self.variables = [X, *sorted(symbols, key=str)]
        self._context = fmpq_mpoly_ctx.get(("v", len(self.variables)))
        self._converted = dict(zip(self.variables, self._context.gens(), strict=True))
        self._job, self._work = job, 0
        self.one = self._context.constant(1)

    def convert(self, expression: Expression) -> Element:
        if expression.is_Rational:  # not kept: the powers of 1/2 all have one hash
            return self._context.constant(fmpq(*map(int, expression.get_num_den())))
        if expression not in self._converted:
            self._converted[expression] = self._evaluate(expression)
        return self._converted[expression]

    def _evaluate(self, expression: Expression) -> Element:
        if expression.is_Pow:
            return self.convert(expression.args[0]) ** int(expression.args[1])
        parts = map(self.convert, expression.args)
        return sum(parts) if expression.is_Add else math.prod(parts)

    def _spend(self, work: int) -> None:
        """With many symbols the terms can double at each step, and nothing foretells that."""
        self._work += work
        what = "this symbolic solution needs at least {} operations"
        self._job.require("work", self._work, what, _FEWER, at_most=math.inf)

    def _require_room(self, weight: int) -> None:
        what = "this symbolic solution weighs as much as {} states or more"
        self._job.require("states", weight, what, _FEWER, at_most=math.inf)

    def times(self, first: Element, second: Element) -> Element:
        """FLINT ends the process if memory runs out, so what may be huge is made in pieces."""
        pairs = len(first) * len(second)
        if pairs <= _FEW_TERMS:
            return first * second
        degrees = zip(first.degrees(), second.degrees(), strict=True)
        dense = math.prod(int(a + b) + 1 for a, b in degrees)
        bits = _bits(first) + _bits(second)
        self._spend(estimates.symbolic_product_work(pairs, dense, bits))
        room = max(self._job.limits.states // estimates.polynomial_weight(1, bits), _FEW_TERMS)
        if min(pairs, dense) <= room:
            return first * second
        terms, size, product = list(first.terms()), room // len(second) + 1, 0 * first
        for at in range(0, len(terms), size):
            product += self._context.from_dict(dict(terms[at : at + size])) * second
            self._require_room(estimates.polynomial_weight(len(product), _bits(product)))
        return product

    def divide(self, dividend: Element, divisor: Element) -> Element:
        work = estimates.symbolic_division_work(
            len(dividend), len(divisor), len(self.variables), _bits(dividend), _bits(divisor)
        )
        self._spend(work)
        return dividend / divisor

    def require_overlaps(self, overlaps: int, largest: Element) -> None:
        """Refuse to add up so many weights, if the largest shows that it would take too long."""
        work = estimates.overlap_sum_work(overlaps, len(largest), _bits(largest))
        what = "the overlaps of a long word need about {} operations"
        self._job.require("work", work, what, "use shorter words")

    def require_rows(self, equations: MergedEquations) -> None:
        """The same for each long equation, whose first term has the most letters."""
        for links in equations.links:
            if len(links) > _FEW_OVERLAPS:
                self.require_overlaps(len(links), self.convert(links[0][0]))

    def telescoped(self, matrix: list[Row]) -> tuple[list[Row], list[Scaling]]:
        """The same equations, with those of long runs made short, and how they were scaled.

        A run has 1 + m + ... + m^k on the diagonal, which times 1 - m is just 1 - m^(k+1).
        That factor is 1 at x = 0, so it makes no pivot zero. The border is left as it is.
        """
        rows, scalings = list(matrix), []
        for index, row in enumerate(matrix[:-1]):
            if len(diagonal := row[index]) <= _FEW_TO_TELESCOPE:
                continue
            least_power = diagonal.monomial(len(diagonal) - 2)[0]  # the last term is the 1
            step = diagonal % self.convert(X) ** (least_power + 1) - 1
            scaled = {column: self.times(value, 1 - step) for column, value in row.items()}
            if 2 * sum(map(len, scaled.values())) < sum(map(len, row.values())):
                rows[index] = scaled
                scalings.append(Scaling(1 - step, len(diagonal) // len(scaled[index]) + 1))
        return rows, scalings

    def _unscaled(self, minor: Element, scalings: Iterable[Scaling]) -> Element:
        for factor, shortening in scalings:
            dense = math.prod(int(degree) + 1 for degree in minor.degrees())
            terms = min(len(minor) * shortening, dense)
            self._require_room(estimates.polynomial_weight(terms, _bits(minor)))
            minor = self.divide(minor, factor)
        return minor

    def eliminate(self, matrix: list[Row]) -> Triangular:
        return eliminate(matrix, self.one, self.divide, self._job, self.times)

    def quotient(self, top: Element, bottom: Element, scalings: Sequence[Scaling] = ()) -> Solution:
        """Each of `scalings` divides both parts. With symbols, a gcd is slow to find that out."""
        if len(self.variables) > 1:
            top, bottom = self._unscaled(top, scalings), self._unscaled(bottom, scalings)
        common = top.gcd(bottom)
        common /= common(*[0] * len(self.variables))
        return Solution(top / common, bottom / common, self.variables)
