"""SymPy's numbers in ball arithmetic. Its own `evalf` estimates its error, and proves nothing."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from typing import Any

from flint import acb, arb, ctx, fmpq
from gmpy2 import mpq

from gjcluster.arithmetic.ranges import Range
from gjcluster.arithmetic.symbols import load_sympy
from gjcluster.base.arguments import as_rational
from gjcluster.base.errors import InputError, quoted

_CONSTANTS: dict[str, Callable[[], Any]] = {
    "Pi": arb.pi,
    "Exp1": arb.const_e,
    "EulerGamma": arb.const_euler,
    "Catalan": arb.const_catalan,
    "ImaginaryUnit": lambda: acb(0, 1),
}
# SymPy and Arb give these the same names, and the same branches.
_FUNCTIONS = (
    "exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "asin",
    "acos", "atan", "asinh", "acosh", "atanh", "gamma", "zeta", "erf", "erfc",
)  # fmt: skip
_OTHERS: dict[str, Callable[..., Any]] = {
    "Add": lambda *parts: sum(parts),
    "Mul": lambda *parts: math.prod(parts),
    "Pow": pow,
    "Abs": abs,
    "re": lambda z: z.real,
    "im": lambda z: z.imag,
    "Max": lambda *parts: reduce(arb.max, (part.real for part in parts)),
    "Min": lambda *parts: reduce(arb.min, (part.real for part in parts)),
    "LambertW": acb.lambertw,
}


class _Unknown(Exception):
    """A part of the expression has no ball."""


def range_of(ball: arb) -> Range:
    if not ball.is_finite():
        end = float(ball.mid()) if ball.rad() == 0 else None
        return Range(-math.inf, math.inf) if end is None else Range(end, end)
    middle, radius = (
        mpq(int(mantissa)) * mpq(2) ** int(exponent)
        for mantissa, exponent in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    return Range(middle - radius, middle + radius)


def _rational(number: Any) -> arb:
    return arb(fmpq(int(number.numerator), int(number.denominator)))


def _ball(expression: Any, bits: int) -> acb:
    sympy, kind = load_sympy(), type(expression).__name__
    if expression.is_Rational or expression.is_Float:
        return acb(_rational(sympy.Rational(expression)))
    if hasattr(expression, "_range_at"):
        found = expression._range_at(bits)
        return acb(_rational(found.low).union(_rational(found.high)) if found.is_finite else "nan")
    if kind in _CONSTANTS:
        return acb(_CONSTANTS[kind]())
    if isinstance(expression, sympy.CRootOf):
        error = sympy.Rational(1, 2**bits)
        parts = expression.eval_rational(error, error).as_real_imag()
        real, imaginary = (_rational(part) + arb(0, (1, -bits)) for part in parts)
        return acb(real, 0 if expression.is_real else imaginary)
    is_plain_call = len(expression.args) == 1 and isinstance(expression, sympy.Function)
    if kind in _FUNCTIONS and is_plain_call:
        return acb(getattr(_ball(expression.args[0], bits), kind)())
    if kind in _OTHERS and (kind != "LambertW" or is_plain_call):
        return acb(_OTHERS[kind](*(_ball(part, bits) for part in expression.args)))
    if kind == "AlgebraicNumber":
        return _ball(expression.as_expr(), bits)
    if (plainer := sympy.expand_func(expression.doit())) != expression:
        return _ball(plainer, bits)
    raise _Unknown


def narrowing(expression: Any) -> Callable[[int], Range]:
    def narrow(bits: int) -> Range:
        if expression.is_infinite and expression.is_extended_real:
            return Range(float(expression), float(expression))
        if expression.is_Float:
            value = mpq(*map(int, load_sympy().Rational(expression).as_numer_denom()))
            return Range(value, value)
        try:
            with ctx.workprec(bits + 16):
                ball = _ball(expression, bits)
        except _Unknown:
            raise InputError(f"no proved digits can be had of {quoted(expression)}") from None
        if ball.is_finite() and not (ball.imag == 0 or expression.is_real):
            raise InputError(f"{quoted(expression)} is not known to be a real number")
        return range_of(ball.real)

    return narrow


def simplified(given: object) -> Range | None:
    """Balls never show that two numbers are equal, but algebra may."""
    if not hasattr(given, "free_symbols"):
        return None
    value = as_rational(load_sympy().simplify(given))
    return None if value is None else Range(mpq(value), mpq(value))


def are_equal(ours: Any, given: object) -> bool:
    """Whether algebra shows that an expression, which is very near our number, is that number."""
    if not hasattr(given, "free_symbols"):
        return False
    sympy = load_sympy()
    mine, theirs = ours.to_sympy(), sympy.sympify(given).doit()
    if mine == theirs:
        return True
    y = sympy.Dummy("y")
    if hasattr(ours, "polynomial") and theirs.is_algebraic:
        with suppress(sympy.polys.polyerrors.BasePolynomialError):
            return bool(sympy.minimal_polynomial(mine - theirs, y) == y)
    return bool(sympy.simplify(sympy.expand_func(mine - theirs)) == 0)
