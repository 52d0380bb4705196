"""Any symbolic result as text for another system."""

import symengine

from gjcluster.arithmetic.expressions import expression_text
from gjcluster.arithmetic.notation import checked_notation
from gjcluster.arithmetic.symbols import Native
from gjcluster.base.errors import InputError, quoted
from gjcluster.results.formula import Formula
from gjcluster.results.generating_function import GeneratingFunction


def _in_symengine(given: Native) -> Native:
    """Text is refused, since either library would parse it."""
    if not hasattr(given, "free_symbols") or not hasattr(given, "is_Add"):
        raise InputError(f"export takes an expression of SymEngine or SymPy, not {quoted(given)}")
    if len({symbol.name for symbol in given.free_symbols}) < len(given.free_symbols):
        raise InputError("two different symbols of this expression have one name; rename one")
    try:
        return symengine.sympify(given)
    except symengine.SympifyError:
        raise InputError(f"{quoted(given)} is not made of sums, products and powers") from None


def export(expression: Native, notation: str) -> str:
    """An expression of SymEngine or SymPy as text for latex, sympy, maple, mathematica, pari or
    maxima, in rising powers of x. It may hold symbols, fractions, sums, products and powers."""
    if isinstance(expression, Formula | GeneratingFunction):
        return expression.export(notation)
    return expression_text(_in_symengine(expression), checked_notation(notation))
