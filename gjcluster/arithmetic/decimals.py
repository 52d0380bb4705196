"""Exact numbers to and from decimal text, at any length."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import SupportsInt

from gjcluster.base.arguments import as_rational, plain
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.lazy_imports import gmpy2

_NUMBER = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)", re.ASCII)


def integer_text(value: SupportsInt) -> str:
    """Write an integer in full; `str` refuses one of more than 4,300 digits."""
    return str(gmpy2.mpz(int(value)))


def integer_texts(values: Iterable[SupportsInt]) -> list[str]:
    return list(map(integer_text, values))


def fixed_text(units: int, places: int) -> str:
    """Write units / 10^places with exactly that many places."""
    digits = str(abs(gmpy2.mpz(units))).rjust(places + 1, "0")
    text = f"{digits[:-places]}.{digits[-places:]}" if places else digits
    return "-" + text if units < 0 else text


def fraction_text(value: Fraction) -> str:
    """Write a fraction in full, as an integer when it is one."""
    top = integer_text(value.numerator)
    return top if value.denominator == 1 else f"{top}/{integer_text(value.denominator)}"


def to_fraction(given: object, name: str) -> Fraction:
    """Read a short number exactly. A float is the simple fraction or decimal that it is nearest.

    Otherwise the exponent 7 / 3 would be a little more than 7/3, which forbids other words.
    """
    value = plain(given)
    if hasattr(value, "_mpf_") and math.isfinite(value) and not value - float(value):
        value = float(value)  # mpmath's or SymPy's, with no more bits than Python's
    if isinstance(value, float) and math.isfinite(value):
        simple = Fraction(value).limit_denominator(10_000)
        if float(simple) == value:
            return simple
    if (rational := as_rational(value)) is not None:
        return rational
    is_decimal = isinstance(value, str | float | Decimal) or hasattr(value, "_mpf_")
    text = str(value).strip() if is_decimal else ""
    if len(text) > 1000 or not _NUMBER.fullmatch(text):
        raise InputError(f"{name} must be a number such as 2, 0.5 or 7/3, not {quoted(value)}")
    return Fraction(text)
