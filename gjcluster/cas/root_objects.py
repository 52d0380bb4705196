"""A growth rate, given by its minimal polynomial, and its logarithm, in SymPy and SymEngine."""

from fractions import Fraction
from types import ModuleType

import symengine

from gjcluster.arithmetic.polynomials import Polynomial
from gjcluster.arithmetic.precision import Base
from gjcluster.arithmetic.symbols import Native, load_sympy
from gjcluster.cas.root_text import larger_quadratic_root
from gjcluster.clusters.equations import to_symengine

_HIGHEST_CROOTOF = 8  # SymPy can do algebra with those, but is slow to refine larger ones


def _integer(library: ModuleType, value: int) -> Native:
    return to_symengine(value) if library is symengine else library.Integer(int(value))


def _largest_root(polynomial: Polynomial) -> Native:
    load_sympy()
    from gjcluster.cas.sympy_objects import LargestRoot

    return LargestRoot(*polynomial)


def growth_object(polynomial: Polynomial, library: ModuleType) -> Native:
    if len(polynomial) == 2:
        return _integer(library, -polynomial[0])
    if len(polynomial) == 3:
        parts = (_integer(library, part) for part in larger_quadratic_root(polynomial))
        whole, factor, radicand, divisor = parts
        return (whole + factor * library.sqrt(radicand)) / divisor
    if library is not symengine and len(polynomial) <= _HIGHEST_CROOTOF + 1:
        return library.Poly(polynomial[::-1], library.Symbol("y")).real_roots(radicals=False)[-1]
    return library.sympify(_largest_root(polynomial))


def capacity_object(
    polynomial: Polynomial, base: Base, value: Fraction | float | None, library: ModuleType
) -> Native:
    """`value` is the capacity, if that is rational or -inf."""
    if isinstance(value, float):
        return -library.oo
    if value is not None:
        return _integer(library, value.numerator) / value.denominator
    unit = 1 if isinstance(base, str) else library.log(_integer(library, base))
    logarithm = library.log(growth_object(polynomial, library)) / unit
    if library is not symengine or len(polynomial) <= 3:
        return logarithm
    from gjcluster.cas.sympy_objects import Accurate

    return symengine.sympify(Accurate(logarithm))  # near 1, the logarithm cancels leading bits
