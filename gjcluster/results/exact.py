"""The growth rate and the capacity with no rounding: an algebraic number, and its logarithm."""

import math
import operator
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from types import ModuleType
from typing import Any, overload

import symengine

from gjcluster.arithmetic import rounding
from gjcluster.arithmetic.notation import checked_notation
from gjcluster.arithmetic.polynomials import Polynomial
from gjcluster.arithmetic.precision import Base, to_digits
from gjcluster.arithmetic.ranges import Range
from gjcluster.arithmetic.rates import (
    Question,
    Rates,
    finite_rates,
    rates_of_root,
    rational_capacity,
)
from gjcluster.arithmetic.roots import IsolatedRoot, isolate_largest
from gjcluster.arithmetic.symbols import Native, load_sympy
from gjcluster.base.arguments import as_rational
from gjcluster.base.limits import Job, Limits
from gjcluster.base.pickling import Storable
from gjcluster.cas import reals
from gjcluster.cas.root_objects import capacity_object, growth_object
from gjcluster.cas.root_text import capacity_text, growth_text
from gjcluster.planning.workspace import Answer
from gjcluster.results.bounded_real import BoundedReal, MpmathNumber, to_array, to_places
from gjcluster.results.intervals import Capacity, Interval, to_capacity
from gjcluster.results.ordering import Ordered

_SHOWN, _TYPESET = 8, 16  # terms of a polynomial
_DOUBLE_BITS = 53


class ExactReal(Storable, Ordered):
    """A real number that gives any number of its digits, and is compared exactly."""

    @abstractmethod
    def interval(self, digits: int | None = None) -> Interval: ...
    @abstractmethod
    def _object(self, library: ModuleType) -> Native: ...
    @abstractmethod
    def _text(self, notation: str, most: int | None = None) -> str: ...
    @abstractmethod
    def _is_like(self, other: object) -> bool:
        """Whether the two are equal just when their keys are."""

    @abstractmethod
    def _key(self) -> object:
        """What tells it from all that are like it. For a rational or -inf, that value."""

    def _range_at(self, bits: int) -> Range:
        return self.interval(bits // 3)._range

    def _sign_against(self, other: object) -> int:
        if self._is_like(other) and isinstance(other, ExactReal):
            return 0 if self._key() == other._key() else reals.order(self, other, differ=True)
        return reals.order(self, other, differ=as_rational(other) is not None)

    def _compared(self, holds: Callable[[int, int], bool], other: object) -> bool:
        if isinstance(other, BoundedReal) or not reals.is_number(other):
            return NotImplemented  # type: ignore[no-any-return]
        return holds(self._sign_against(other), 0)

    def __eq__(self, other: object) -> bool:
        if self._is_like(other) and isinstance(other, ExactReal):
            return self._key() == other._key()
        is_nan = isinstance(other, float) and math.isnan(other)
        return not is_nan and self._compared(operator.eq, other)

    def __hash__(self) -> int:
        return hash(self._key())

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: int) -> Decimal: ...
    def __round__(self, places: int | None = None) -> int | Decimal:
        return round(self.interval(max(to_places(places), 0)), places)

    def __format__(self, specification: str) -> str:
        if not rounding.asks_for_digits(specification):
            return format(str(self), specification)
        digits = rounding.places_asked(specification) + 4
        while not (text := rounding.shared_format(self.interval(digits)._range, specification)):
            digits *= 2
        return text

    def __float__(self) -> float:
        return float(self.interval()._with_bits(2 * _DOUBLE_BITS))

    def _mpmath_(self, precision: int, rounding: str) -> MpmathNumber:
        return self.interval()._mpmath_(precision, rounding)

    def __array__(self, dtype: Any = None, copy: object = None) -> Any:
        return to_array(self, dtype)

    def to_sympy(self) -> Native:
        """An exact SymPy number, which evaluates to any digits."""
        return self._object(load_sympy())

    def to_symengine(self) -> Native:
        """The same in SymEngine. Past degree 2, it needs SymPy too."""
        return self._object(symengine)

    _sympy_, _symengine_ = to_sympy, to_symengine

    def export(self, notation: str) -> str:
        """As text for latex, sympy, maple, mathematica, pari or maxima."""
        return self._text(checked_notation(notation))

    def __str__(self) -> str:
        return self._text("text")

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._text('text', _SHOWN)})"

    def _latex(self, printer: object) -> str:
        return self._text("latex")

    def _pretty(self, printer: Any) -> Native:
        return printer._print(self.to_sympy())

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._text('latex', _TYPESET)}$"


@dataclass(frozen=True, eq=False, repr=False)
class GrowthRate(ExactReal):
    """The limit of N(n)^(1/n): the largest real root of `polynomial`."""

    polynomial: Polynomial
    """The minimal polynomial, from y^0 up. It is y for a finite language."""
    _limits: Limits

    @cached_property
    def _root(self) -> IsolatedRoot | None:
        return isolate_largest(self.polynomial, Job(self._limits)) if self.polynomial[0] else None

    def _rates(self, base: Base, digits: int) -> Rates:
        job = Job(self._limits)
        job.require_digits(digits)
        if self._root is None:
            return finite_rates()
        return rates_of_root(self._root, Question(math.ceil(self._root.ceiling), base, digits), job)

    def interval(self, digits: int | None = None) -> Interval:
        """A proved interval no wider than ``10**-digits``."""
        places = to_digits(digits)
        return Interval(self._rates("e", places).growth, places, _narrower=self.interval)

    def _is_like(self, other: object) -> bool:
        return isinstance(other, GrowthRate)

    def _key(self) -> object:
        return -self.polynomial[0] if len(self.polynomial) == 2 else self.polynomial

    def _object(self, library: ModuleType) -> Native:
        return growth_object(self.polynomial, library)

    def _text(self, notation: str, most: int | None = None) -> str:
        return growth_text(self.polynomial, notation, self._root, most)


@dataclass(frozen=True, eq=False, repr=False)
class ExactCapacity(ExactReal):
    """log(growth_rate) / log(base). For a finite language it is -inf."""

    growth_rate: GrowthRate
    base: Base
    _method: str
    _longest_word: int | None

    @cached_property
    def _value(self) -> Fraction | float | None:
        root = self.growth_rate._root
        return -math.inf if root is None else rational_capacity(root, self.base)

    def interval(self, digits: int | None = None) -> Capacity:
        """What `Constraint.capacity` gives for these digits."""
        question = Question(0, self.base, to_digits(digits))
        rates = self.growth_rate._rates(self.base, question.digits)
        return to_capacity(Answer(rates, self._method, self._longest_word), question, self.interval)

    def _sign_against(self, other: object) -> int:
        if isinstance(other, ExactCapacity) and self._is_like(other):
            return self.growth_rate._sign_against(other.growth_rate)
        return super()._sign_against(other)

    def _is_like(self, other: object) -> bool:
        return isinstance(other, ExactCapacity) and other.base == self.base

    def _key(self) -> object:
        return (self.growth_rate, self.base) if self._value is None else self._value

    def _object(self, library: ModuleType) -> Native:
        return capacity_object(self.growth_rate.polynomial, self.base, self._value, library)

    def _text(self, notation: str, most: int | None = None) -> str:
        growth = self.growth_rate._text(notation, most)
        return capacity_text(growth, self.base, self._value, notation)
