"""Checks on the plain values that callers pass. NumPy's scalars mean what Python's do."""

import operator
import re
from typing import Any

from gjcluster.errors import InputError, quoted

_RANGE = re.compile(r"(\d{1,40})(?:\.\.(\d{1,40})(?:\.\.(\d{1,40}))?)?", re.ASCII)


def plain(value: Any) -> Any:
    """Turn a NumPy scalar into Python's own, and leave anything else as it is."""
    if type(value).__module__ != "numpy" or getattr(value, "ndim", None) != 0:
        return value
    # Through its text, a float32 of 0.1 becomes 0.1 and not 0.10000000149.
    return float(str(value)) if value.dtype.kind == "f" else value.item()


def as_integer(given: object) -> int | None:
    """The int that `value` stands for. A truth value stands for none."""
    value = plain(given)
    if isinstance(value, bool):
        return None
    try:
        return operator.index(value)
    except TypeError:
        return None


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
    match = _RANGE.fullmatch(text)
    if not match or int(match[3] or 1) == 0 or int(match[2] or match[1]) < int(match[1]):
        raise InputError(
            f"{quoted(text)} is not a range; write 9, 9..16 or 9..16..2, rising from 0 or more"
        )
    return range(int(match[1]), int(match[2] or match[1]) + 1, int(match[3] or 1))


def range_size(values: range) -> int:
    """`len` fails past 2^63."""
    return (values[-1] - values.start) // values.step + 1
