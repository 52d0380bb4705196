"""Checks on the plain values that callers pass. NumPy's scalars mean what Python's do."""

import math
import operator
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from gjcluster.base.errors import InputError, quoted

_INTEGER = re.compile(
    r"(?:(?P<factor>\d{1,40}(?:\.\d{1,40})?)[eE]\+?(?P<zeros>\d+)"
    r"|(?P<base>\d{1,40})(?:\^|\*\*)(?P<power>\d+))(?P<rest>[+-]\d{1,40})?",
    re.ASCII,
)
_MOST_DIGITS, _MOST_BITS = 4300, 13_000  # Python prints no integer of more digits
_RANGE_DIGITS = 40


def plain(value: Any) -> Any:
    """Turn a NumPy scalar into Python's own, and leave anything else as it is."""
    if type(value).__module__ != "numpy" or getattr(value, "ndim", None) != 0:
        return value
    # Through its text, a float32 of 0.1 becomes 0.1 and not 0.10000000149.
    return float(str(value)) if value.dtype.kind == "f" else value.item()


def as_rational(value: Any) -> Fraction | None:
    """An integer or a fraction of Python, NumPy, gmpy2, FLINT, SymPy or SymEngine."""
    if isinstance(value, bool):
        return None
    if getattr(value, "is_Rational", False):
        return Fraction(int(value.p), int(value.q))
    parts = getattr(value, "numerator", value), getattr(value, "denominator", 1)
    try:
        return Fraction(*map(operator.index, parts))
    except TypeError:
        return None


def _is_whole_decimal(value: Any) -> bool:
    """`Decimal` and mpmath have no type for integers. Digits that were rounded away make none."""
    if isinstance(value, Decimal):
        return value.is_finite() and value.adjusted() < _MOST_BITS // 4 and value == int(value)
    is_mpmath = type(value).__module__.startswith("mpmath.") and hasattr(value, "man_exp")
    return is_mpmath and abs(value) < 2**value.context.prec and value == int(value)


def as_integer(given: object) -> int | None:
    """The int that a number of any library stands for. Truth values and floats stand for none."""
    if type(given) is int:
        return given
    value = plain(given)
    if _is_whole_decimal(value):
        return int(value)
    number = as_rational(value)
    return int(number) if number is not None and number.denominator == 1 else None


def _too_large(text: str, bound: str) -> InputError:
    return InputError(f"{quoted(text)} is too large: it is past {bound}")


def integer_in(text: str) -> int | None:
    """The integer that is written as 1000, 1e6, 10^12 or 10^9+7; None for other text."""
    if re.fullmatch("-?[0-9]+", text):
        if len(text.lstrip("-")) > _MOST_DIGITS:
            raise _too_large(text, f"10^{_MOST_DIGITS}")
        return int(text)
    if not (match := _INTEGER.fullmatch(text)):
        return None
    base, exponent = int(match["base"] or 10), match["power"] or match["zeros"]
    if len(exponent) > 40 or (power := int(exponent)) * math.log2(max(base, 1)) > _MOST_BITS:
        raise _too_large(text, f"2^{_MOST_BITS}")
    value = Fraction(match["factor"] or 1) * base**power + int(match["rest"] or 0)
    return int(value) if value.denominator == 1 else None


def checked_integer(value: object, name: str, least: int) -> int:
    number = as_integer(value)
    if number is None or number < least:
        raise InputError(f"{name} must be an integer of at least {least}, not {quoted(value)}")
    return number


def checked_flag(value: object, name: str) -> bool:
    """None and 0 are false. Text is refused, since "no" would count as true."""
    value = plain(value)
    if value is None or isinstance(value, bool) or as_integer(value) is not None:
        return bool(value)
    raise InputError(f"{name} must be True or False, not {quoted(value)}")


def parse_range(text: str) -> range:
    """Read a, a..b or a..b..step; b is included."""
    parts = [integer_in(part) for part in text.split("..")]
    numbers = [n for n in parts if n is not None and n >= 0]
    if max(numbers, default=0) >= 10**_RANGE_DIGITS:
        raise _too_large(text, f"10^{_RANGE_DIGITS}")
    if len(numbers) == len(parts) <= 3:
        first, last, step = numbers[0], numbers[:2][-1], [*numbers[2:], 1][0]
        if first <= last and step:
            return range(first, last + 1, step)
    raise InputError(
        f"{quoted(text)} is not a range; write 9, 9..16 or 9..16..2, rising from 0 or more"
    )


def parse_ranges(text: str) -> list[range]:
    """Read ranges that are parted by commas."""
    if re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+", text) and re.search(",0", text):
        raise InputError(
            f"commas part the numbers of a list; for one, write {text.replace(',', '')[:60]}"
        )
    return [parse_range(part.strip()) for part in text.split(",")]


def range_size(values: range) -> int:
    """`len` fails past 2^63."""
    return (values[-1] - values.start) // values.step + 1


class Percentage(NamedTuple):
    share: Fraction  # of the whole, so 1 is 100%


Amount = int | Percentage


def as_percentage(given: object) -> Percentage | None:
    if isinstance(given, str) and re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,18})?%", given):
        return Percentage(Fraction(given[:-1]) / 100)
    return None


def as_share(given: object) -> Percentage | None:
    """A percentage, or a part of the whole such as 1/5 or 0.2. A float means what it prints as."""
    value = plain(given)
    if isinstance(value, float | Decimal) and math.isfinite(value) and 1e-99 < value <= 1:
        return Percentage(Fraction(str(value)))
    if isinstance(value, str):
        pattern = r"[0-9]{0,3}\.[0-9]{1,99}|[0-9]{1,99}/0{0,9}[1-9][0-9]{0,99}"
        return Percentage(Fraction(value)) if re.fullmatch(pattern, value) else as_percentage(value)
    if isinstance(value, float) and value == 0:
        return Percentage(Fraction(0))
    number = as_rational(value)
    return Percentage(number) if number and number > 0 and number.denominator > 1 else None


def rounded_inward(least: Amount, most: Amount, whole: int) -> tuple[int, int]:
    """The numbers of letters that two bounds allow, out of `whole`."""
    return (
        math.ceil(least.share * whole) if isinstance(least, Percentage) else least,
        math.floor(most.share * whole) if isinstance(most, Percentage) else most,
    )
