"""Numbers that SymPy lacks. Each is a function, since SymEngine can wrap those and nothing else.

This file needs SymPy, and is imported only where that is.
"""

from functools import cached_property
from operator import methodcaller
from typing import Any, ClassVar

import sympy

from gjcluster.arithmetic.polynomials import Polynomial
from gjcluster.arithmetic.ranges import Range
from gjcluster.arithmetic.roots import IsolatedRoot, growth_bounds, isolate_largest
from gjcluster.arithmetic.symbols import Native
from gjcluster.base.errors import InputError, warn
from gjcluster.base.limits import Job
from gjcluster.base.pickling import VERSION, restore
from gjcluster.cas.root_text import growth_text
from gjcluster.planning.counts import root_power_sums

_SPARE_BITS = 8


def _rational(value: Any) -> Native:
    return sympy.Rational(int(value.numerator), int(value.denominator))


def _float(values: Range, bits: int) -> Native:
    return sympy.Float(_rational((values.low + values.high) / 2), precision=bits + _SPARE_BITS)


class _Real(sympy.Function):  # type: ignore[misc]
    """In `lambdify`, it is a double."""

    is_real = True

    def _pythoncode(self, printer: Any) -> str:
        return repr(float(self))

    _numpycode = _lambdacode = _pythoncode


class LargestRoot(_Real):
    """Of the irreducible polynomial with these coefficients from y^0 up, which is a growth rate.

    `CRootOf` would first isolate all the other roots.
    """

    is_positive = is_algebraic = is_irrational = True

    @cached_property
    def _polynomial(self) -> Polynomial:
        return tuple(map(int, self.args))

    @cached_property
    def _root(self) -> IsolatedRoot:
        return isolate_largest(self._polynomial, Job())

    def _range_at(self, bits: int) -> Range:
        return Range.of(growth_bounds(self._root, bits, Job()))

    def _eval_evalf(self, bits: int) -> Native:
        return _float(self._range_at(bits + _SPARE_BITS), bits)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = growth_text(self._polynomial, "latex")
        return text if exp is None else rf"\left({text}\right)^{{{exp}}}"

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        data = {"polynomial": self._polynomial, "_limits": Job().limits}
        return methodcaller("to_sympy"), (restore("GrowthRate", VERSION, data),)


class Accurate(_Real):
    """Its argument, evaluated by SymPy, which adds the bits that SymEngine would lose."""

    def _eval_evalf(self, bits: int) -> Native:
        return self.args[0].evalf(bits // 3 + _SPARE_BITS, strict=True)

    def doit(self, **hints: object) -> Native:
        return self.args[0]


class Enclosed(_Real):
    """A number between its two arguments.

    Each has a class of its own, as two numbers in one interval need not be equal.
    """

    number: ClassVar[Any]  # an `Interval` or a `Bracket`

    def _range_at(self, bits: int) -> Range:
        found: Range = self.number._range_at(bits)
        return found

    def _eval_evalf(self, bits: int) -> Native:
        return _float(self.number._with_bits(bits)._range, bits)

    def n(self, *digits: Any, **options: Any) -> Native:
        """SymEngine calls this, and replaces any error by one of its own that says nothing."""
        try:
            return self.evalf(*digits, **options)
        except InputError as error:
            warn(error.message)
            raise

    def _eval_is_extended_positive(self) -> bool | None:
        return True if self.args[0] > 0 else False if self.args[1] <= 0 else None

    def _eval_is_extended_negative(self) -> bool | None:
        return True if self.args[1] < 0 else False if self.args[0] >= 0 else None

    def __float__(self) -> float:
        return float(self.number)

    def _sympystr(self, printer: Any) -> str:
        return f"Enclosed({self.number._ends('...')})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return f"{{{self.number._latex()}}}" + ("" if exp is None else f"^{{{exp}}}")

    def _pretty(self, printer: Any) -> Native:
        return printer._print(sympy.Symbol(f"[{self.number._ends('...')}]"))

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        return sympy.sympify, (self.number,)


def enclosed(number: Any, values: Range) -> Native:
    if values.is_point:
        return _rational(values.low) if values.is_finite else sympy.sympify(values.low)
    if not values.is_finite:
        raise InputError(
            f"nothing is known to be finite in {number}, so it is no number to compute with"
        )
    own = type("Enclosed", (Enclosed,), {"number": number})
    return own(*map(_rational, values))


class ExactRootSum(sympy.RootSum):  # type: ignore[misc]
    """At a whole n it sums powers of roots by their recurrence. SymPy's own way can take hours."""

    def __new__(cls, polynomial: Native, function: Native, *more: Any, **options: Any) -> Native:
        [y], body = function.variables, function.expr
        body = body.replace(lambda part: part.is_Float and part == int(part) * 1.0, sympy.Integer)
        terms = [term.as_coeff_exponent(y) for term in sympy.Add.make_args(sympy.expand_mul(body))]
        if not all(power.is_Integer and power >= 0 and not c.has(y) for c, power in terms):
            return super().__new__(cls, polynomial, function, *more, **options)
        coefficients = tuple(map(int, sympy.Poly(polynomial).all_coeffs()[::-1]))
        total = sympy.S.Zero
        for factor, power in terms:
            [power_sum] = root_power_sums(coefficients, range(int(power), int(power) + 1))
            total += factor * power_sum
        return total

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        return sympy.RootSum, (self.poly, self.fun)
