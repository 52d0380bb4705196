"""The cluster equations with letter weights, occurrence markers or a symbolic alphabet size."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import symengine
from flint import fmpq, fmpq_mpoly_ctx

from gjcluster import costs
from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.clusters.elimination import Element, Row, Triangular, bordered_matrix, eliminate
from gjcluster.clusters.equations import (
    Equations,
    Expression,
    X,
    assemble,
    merge_unknowns,
    to_symengine,
)
from gjcluster.errors import InputError, quoted
from gjcluster.limits import Job


def weighted_equations(
    words: Sequence[str],
    weights: Sequence[Expression],
    markers: Sequence[Expression],
    total_weight: Expression,
) -> Equations:
    """Weigh a text by x^length, its letters' weights, and a marker for each occurrence.

    Write each marker t as 1 + (t - 1), and chain the marked occurrences that lie in no other
    marked one. An occurrence inside a word of the chain may be marked or not, and so weighs t.
    It is charged to the first word of the chain that reaches its end. A marker 0 forbids.
    """
    marker_of = dict(zip(words, markers, strict=True))
    lengths = sorted(set(map(len, words)))

    @cache
    def terms(index: int) -> list[Expression]:
        word = words[index]
        backward = [markers[index] - 1]
        for end in range(len(word), 0, -1):
            inner = [word[end - size : end] for size in lengths if size <= min(end, len(word) - 1)]
            factors = [marker_of[part] for part in inner if part in marker_of]
            backward.append(symengine.Mul(backward[-1], X, weights[ord(word[end - 1])], *factors))
        return backward[::-1]

    return assemble(words, lambda index, size: terms(index)[size], 1 - total_weight * X)


def is_polynomial(expression: Expression) -> bool:
    if expression.is_Pow:
        base, exponent = expression.args
        return bool(exponent.is_Integer and exponent >= 0 and is_polynomial(base))
    if expression.is_Add or expression.is_Mul:
        return all(map(is_polynomial, expression.args))
    return bool(expression.is_Symbol or expression.is_Rational)


def check_polynomial(expression: Expression, name: str) -> None:
    if not is_polynomial(expression):
        raise InputError(
            f"{name} must be a symbol, a fraction or a polynomial in symbols, not "
            f"{quoted(expression)}"
        )
    if any(symbol.name == X.name for symbol in expression.free_symbols):
        raise InputError(f"{name} cannot use x, which marks the length; choose another symbol")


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

    def _restore(self, polynomial: Element) -> Expression:
        terms = [
            symengine.Mul(
                to_symengine(c.p) / to_symengine(c.q),
                *(symbol ** int(k) for symbol, k in zip(self.variables, powers, strict=True)),
            )
            for powers, c in polynomial.terms()
        ]
        return symengine.Add(*terms)

    def expression(self) -> Expression:
        return self._restore(self.top) / self._restore(self.bottom)

    def total(self) -> Expression:
        """The value at x = 1, which is the sum of the coefficients."""
        top, bottom = self.top.subs({0: 1}), self.bottom.subs({0: 1})
        if bottom.is_zero():
            return symengine.oo
        common = top.gcd(bottom)
        common *= (bottom / common).leading_coefficient()
        return self._restore(top / common) / self._restore(bottom / common)

    def coefficient(self, n: int, job: Job) -> Expression:
        """The coefficient of x^n, by the recurrence. The denominator is 1 at x = 0."""
        ring = self.top.context()
        top, bottom = (_by_power_of_x(polynomial) for polynomial in (self.top, self.bottom))
        what, instead = "this probability needs about {} operations", "lower n"
        job.require("work", min(n, 10**100) ** 2 * len(self.bottom), what, instead)
        recent: deque[Element] = deque(maxlen=max(bottom) + 1)
        work = 0
        for length in range(n + 1):
            earlier = (c * recent[-power] for power, c in bottom.items() if 0 < power <= length)
            recent.append(top.get(length, ring.constant(0)) - sum(earlier))
            work += costs.symbolic_step_work(len(recent[-1]), len(self.bottom), length)
            job.require("work", work, what, instead)
        return self._restore(recent[-1])


def _by_power_of_x(polynomial: Element) -> dict[int, Element]:
    parts: defaultdict[int, dict[tuple[int, ...], Element]] = defaultdict(dict)
    for (power, *others), c in polynomial.terms():
        parts[int(power)][0, *others] = c
    return {power: polynomial.context().from_dict(part) for power, part in parts.items()}


class Ring:
    """The polynomials in x and the symbols of some expressions, with a meter on their division."""

    def __init__(self, expressions: Iterable[Expression], job: Job) -> None:
        symbols = {symbol for part in set(expressions) for symbol in part.free_symbols}
        self.variables = [X, *sorted(symbols, key=str)]
        self._context = fmpq_mpoly_ctx.get(("v", len(self.variables)))
        self._converted = dict(zip(self.variables, self._context.gens(), strict=True))
        self._job, self._work = job, 0
        self.one = self._context.constant(1)

    def convert(self, expression: Expression) -> Element:
        if expression not in self._converted:
            self._converted[expression] = self._evaluate(expression)
        return self._converted[expression]

    def _evaluate(self, expression: Expression) -> Element:
        if expression.is_Rational:
            return self._context.constant(fmpq(*map(int, expression.get_num_den())))
        if expression.is_Pow:
            return self.convert(expression.args[0]) ** int(expression.args[1])
        parts = map(self.convert, expression.args)
        return sum(parts) if expression.is_Add else math.prod(parts)

    def _divide(self, dividend: Element, divisor: Element) -> Element:
        # With many symbols the number of terms can double at each step, and nothing foretells it.
        self._work += costs.symbolic_division_work(len(dividend), len(divisor), len(self.variables))
        what = "this symbolic solution needs at least {} operations"
        self._job.require("work", self._work, what, "use fewer symbols or words", at_most=math.inf)
        return dividend / divisor

    def eliminate(self, matrix: list[Row]) -> Triangular:
        return eliminate(matrix, self.one, self._divide, self._job)

    def quotient(self, top: Element, bottom: Element) -> Solution:
        common = top.gcd(bottom)
        common /= common(*[0] * len(self.variables))
        return Solution(top / common, bottom / common, self.variables)


def solve(
    words: Sequence[str],
    weights: Sequence[Expression],
    markers: Sequence[Expression],
    total_weight: Expression,
    job: Job,
) -> Solution:
    """Run the same elimination as for plain counting, on polynomials in several variables."""
    job.require("degree", max(map(len, words), default=0), "a word has {} letters")
    equations = merge_unknowns(weighted_equations(words, weights, markers, total_weight))
    ring = Ring([*weights, *markers, total_weight], job)
    triangular = ring.eliminate(bordered_matrix(equations, ring.convert, ring.one, job))
    return ring.quotient(triangular.minor, triangular.determinant)
