"""What the conversions to SymEngine and SymPy share."""

from decimal import Decimal
from fractions import Fraction
from types import ModuleType
from typing import Any

from gjcluster.base.arguments import as_rational, plain
from gjcluster.base.errors import import_extra

Native = Any  # an object of SymEngine or of SymPy, which ship no types


def load_sympy() -> ModuleType:
    return import_extra("sympy", "sympy", "this conversion")


def to_symbol(library: ModuleType, given: object) -> Native:
    """A name becomes a symbol, and is never parsed; the caller's own object is kept."""
    if isinstance(given, str):
        return library.Symbol(given)
    if isinstance(given, Decimal) and given.is_finite():
        given = Fraction(given)
    if (number := as_rational(given)) is not None:  # which `sympify` may turn into a float
        return library.Rational(number.numerator, number.denominator)
    return library.sympify(plain(given))
