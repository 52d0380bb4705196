"""What the conversions to SymEngine and SymPy share."""

from typing import Any

from gjcluster.errors import import_extra


def load_sympy() -> Any:
    return import_extra("sympy", "sympy", "to_sympy")


def to_symbol(library: Any, given: Any) -> Any:
    """A name becomes a symbol, and is never parsed; the caller's own object is kept."""
    return library.Symbol(given) if isinstance(given, str) else library.sympify(given)
