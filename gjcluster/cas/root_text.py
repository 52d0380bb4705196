"""A growth rate, given by its minimal polynomial, and its logarithm, as text for other systems."""

import math
from fractions import Fraction
from typing import NamedTuple

from flint import fmpz

from gjcluster.arithmetic.decimals import fraction_text, integer_text
from gjcluster.arithmetic.exports import loadable
from gjcluster.arithmetic.notation import NOTATIONS, polynomial_text, sum_text
from gjcluster.arithmetic.polynomials import Polynomial
from gjcluster.arithmetic.precision import Base
from gjcluster.arithmetic.roots import IsolatedRoot


class _Notation(NamedTuple):
    square_root: str
    largest_root: str  # of the polynomial {0}, which has one root from {1} to {2}
    natural_logarithm: str
    logarithm: str  # of {0} to the base {1}
    minus_infinity: str


_BY_DIVISION = "log({})", "log({})/log({})"
_NOTATIONS = {
    "text": _Notation("sqrt({})", "largest root of {0}", "ln({})", "log_{1}({0})", "-inf"),
    "latex": _Notation(
        r"\sqrt{{{}}}", r"\max\{{y : {0} = 0\}}", r"\ln {}", r"\log_{{{1}}} {0}", r"-\infty"
    ),
    "sympy": _Notation("sqrt({})", "real_roots({0})[-1]", *_BY_DIVISION, "-oo"),
    "maple": _Notation(
        "sqrt({})", "RootOf({0}, y, {1}..{2})", "ln({})", "ln({})/ln({})", "-infinity"
    ),
    "mathematica": _Notation(
        "Sqrt[{}]", "(Root[#, y, CountRoots[#, y]] &)[{0}]", "Log[{}]", "Log[{1}, {0}]", "-Infinity"
    ),
    "pari": _Notation("sqrt({})", "polrootsreal({0}, [{1}, {2}])[1]", *_BY_DIVISION, "-oo"),
    # Maxima has no exact roots. Its own Sturm sequences give all the digits that fpprec asks for.
    "maxima": _Notation(
        "sqrt({})",
        "bfloat(lmax(map(rhs, realroots({0}, 10^(-2*fpprec)))))",
        *_BY_DIVISION,
        "minf",
    ),
}


class Radical(NamedTuple):
    """(whole + factor sqrt(radicand)) / divisor."""

    whole: int
    factor: int
    radicand: int
    divisor: int


def larger_quadratic_root(polynomial: Polynomial) -> Radical:
    constant, linear, _ = polynomial
    discriminant = linear**2 - 4 * constant
    factor = math.prod(int(p) ** (k // 2) for p, k in fmpz(discriminant).factor_smooth(20))
    common = math.gcd(linear, factor, 2)
    return Radical(-linear // common, factor // common, discriminant // factor**2, 2 // common)


def _over(top: str, bottom: int, notation: str) -> str:
    if bottom == 1:
        return top
    if notation == "latex":
        return rf"\frac{{{top}}}{{{bottom}}}"
    return f"({top})/{bottom}" if " " in top else f"{top}/{bottom}"


def growth_text(
    polynomial: Polynomial, notation: str, root: IsolatedRoot | None = None, most: int | None = None
) -> str:
    """`root` isolates it, for the systems that need that. `most` abridges the polynomial."""
    forms = _NOTATIONS[notation]
    if len(polynomial) == 2:
        return integer_text(-polynomial[0])
    if len(polynomial) == 3:
        whole, factor, radicand, divisor = larger_quadratic_root(polynomial)
        terms = [(whole, ""), (factor, forms.square_root.format(integer_text(radicand)))]
        return _over(sum_text(terms, NOTATIONS[notation][0] or " "), divisor, notation)
    text = polynomial_text(polynomial, notation, variable="y", descending=True, most=most)
    ends = map(fraction_text, (root.floor, root.ceiling)) if root else ()
    return forms.largest_root.format(loadable(text, notation), *ends)


def capacity_text(growth: str, base: Base, value: Fraction | float | None, notation: str) -> str:
    """`value` is the capacity, if that is rational or -inf."""
    forms = _NOTATIONS[notation]
    if isinstance(value, float):
        return forms.minus_infinity
    if value is not None:
        return _over(str(value.numerator), value.denominator, notation)
    if notation == "latex" and not growth.startswith((r"\frac", r"\max")):
        growth = rf"\left({growth}\right)"
    if isinstance(base, str):
        return forms.natural_logarithm.format(growth)
    return forms.logarithm.format(growth, integer_text(base))
