"""The generating function T/S, and the exact algebra that follows from it."""

from dataclasses import dataclass, field
from itertools import starmap
from types import ModuleType

import symengine

from gjcluster.answers import root_sums
from gjcluster.arithmetic.exports import loadable
from gjcluster.arithmetic.notation import checked_notation, quotient_text, recurrence_text
from gjcluster.arithmetic.polynomials import Polynomial, Quotient, irreducible_factors
from gjcluster.arithmetic.precision import to_digits
from gjcluster.arithmetic.rates import Question, finite_rates, rates_of_root
from gjcluster.arithmetic.roots import (
    IsolatedRoot,
    growth_ceiling,
    isolate,
    minimal_polynomial,
)
from gjcluster.arithmetic.symbols import Native, load_sympy, to_symbol
from gjcluster.base.limits import Job, Limits
from gjcluster.base.pickling import Storable
from gjcluster.clusters.equations import to_symengine
from gjcluster.results.closed_form import ClosedForm, RootSum
from gjcluster.results.intervals import Interval

_SHOWN = 8  # terms of a polynomial in a repr
_TYPESET = 16


@dataclass(frozen=True, repr=False)
class Recurrence(Storable):
    """sum of coefficients[i] N(n - i) = right_side[n] for every n >= 0.

    N(n) is 0 for n < 0, and so is the right side from `holds_from` on.
    """

    coefficients: Polynomial
    right_side: Polynomial

    @property
    def holds_from(self) -> int:
        """The least n from which the recurrence is homogeneous."""
        return len(self.right_side)

    def __str__(self) -> str:
        return f"{recurrence_text(self.coefficients)} for n >= {self.holds_from}"

    def __repr__(self) -> str:
        return (
            f"Recurrence({recurrence_text(self.coefficients, _SHOWN)} for n >= {self.holds_from})"
        )

    def _repr_latex_(self) -> str:
        text = recurrence_text(self.coefficients, _TYPESET, r"\cdots")
        return rf"${text} \quad (n \ge {self.holds_from})$"


@dataclass(frozen=True, repr=False)
class GeneratingFunction(Storable):
    """sum of N(n) x^n = T/S, with T and S coprime in Z[x] and S(0) = 1."""

    numerator: Polynomial
    """The coefficients of T, from x^0 up."""
    denominator: Polynomial
    """The coefficients of S, from x^0 up."""
    method: str = field(compare=False)
    """The method that ran."""
    _limits: Limits = field(compare=False)

    @property
    def _quotient(self) -> Quotient:
        return Quotient(self.numerator, self.denominator)

    @property
    def recurrence(self) -> Recurrence:
        return Recurrence(self.denominator, self.numerator)

    def factors(self) -> tuple[tuple[Polynomial, int], ...]:
        """The irreducible factors of S, each 1 at x = 0, with their multiplicities."""
        return tuple(irreducible_factors(self.denominator))

    def _root(self) -> IsolatedRoot:
        return isolate(self.denominator, growth_ceiling(self.denominator), Job(self._limits))

    def growth_rate(self, digits: int | None = None) -> Interval:
        """The reciprocal of the smallest positive root of S; 0 for a finite language."""
        places, job = to_digits(digits), Job(self._limits)
        job.require_digits(places)
        if len(self.denominator) == 1:
            return Interval(finite_rates().growth, places)
        question = Question(growth_ceiling(self.denominator), "e", places)
        return Interval(
            rates_of_root(self._root(), question, job).growth, places, _narrower=self.growth_rate
        )

    def minimal_polynomial(self) -> Polynomial:
        """The growth rate's minimal polynomial, from y^0 up. It is y for a finite language."""
        if len(self.denominator) == 1:
            return (0, 1)
        return minimal_polynomial(self._root())

    def closed_form(self) -> ClosedForm:
        """N(n) as a sum over the roots of S."""
        sums = starmap(RootSum, root_sums.closed_form(self._quotient, Job(self._limits)))
        return ClosedForm(tuple(sums), max(0, len(self.numerator) - len(self.denominator) + 1))

    def _expression(self, library: ModuleType, symbol: object) -> Native:
        x = to_symbol(library, symbol)
        integer = to_symengine if library is symengine else library.Integer
        top, bottom = (
            library.Add(*(integer(c) * x**power for power, c in enumerate(polynomial) if c))
            for polynomial in self._quotient
        )
        return top / bottom

    def to_symengine(self, symbol: object = "x") -> Native:
        """T/S as a SymEngine expression in `symbol`, a name or the caller's own symbol."""
        return self._expression(symengine, symbol)

    def to_sympy(self, symbol: object = "x") -> Native:
        """T/S as a SymPy expression in `symbol`, a name or the caller's own symbol."""
        return self._expression(load_sympy(), symbol)

    def _symengine_(self) -> Native:
        return self.to_symengine()

    def _sympy_(self) -> Native:
        return self.to_sympy()

    def export(self, notation: str) -> str:
        """T/S as text for latex, sympy, maple, mathematica, pari or maxima."""
        return loadable(quotient_text(*self._quotient, checked_notation(notation)), notation)

    def __str__(self) -> str:
        return self.export("text")

    def __repr__(self) -> str:
        return f"GeneratingFunction({quotient_text(*self._quotient, 'text', _SHOWN)})"

    def _latex(self, printer: object) -> str:
        """For `sympy.latex`."""
        return self.export("latex")

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {quotient_text(*self._quotient, 'latex', _TYPESET)}$"
