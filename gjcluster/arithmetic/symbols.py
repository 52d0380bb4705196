"""What the conversions to SymEngine and SymPy share."""

from types import ModuleType
from typing import Any

from gjcluster.base.arguments import plain
from gjcluster.base.errors import import_extra

Native = Any  # an object of SymEngine or of SymPy, which ship no types


def load_sympy() -> ModuleType:
    return import_extra("sympy", "sympy", "to_sympy")


def to_symbol(library: ModuleType, given: object) -> Native:
    """A name becomes a symbol, and is never parsed; the caller's own object is kept."""
    return library.Symbol(given) if isinstance(given, str) else library.sympify(plain(given))
