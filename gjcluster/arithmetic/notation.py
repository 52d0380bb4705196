"""Polynomials and sums as text."""

import re
from collections.abc import Iterable, Sequence

from gjcluster.arithmetic.decimals import integer_text
from gjcluster.base.errors import InputError, quoted

_LINE = 120
# How each notation writes a product and a power.
NOTATIONS = {
    "text": ("", "{}^{}"),
    "latex": (" ", "{}^{{{}}}"),
    "sympy": ("*", "{}**{}"),
    "maple": ("*", "{}^{}"),
    "mathematica": ("*", "{}^{}"),
    "pari": ("*", "{}^{}"),
    "maxima": ("*", "{}^{}"),
}


def checked_notation(notation: object) -> str:
    if not isinstance(notation, str) or notation not in NOTATIONS:
        raise InputError(f"unknown notation {quoted(notation)}; choose from {', '.join(NOTATIONS)}")
    return str(notation)


def _fits_a_line(terms: list[tuple[int, str]]) -> bool:
    """Counts what is seen of each term: its sign, its digits and its name."""
    widths = (
        1 + (abs(c) > 1) * (abs(c).bit_length() // 3 + 1) + len(re.sub("[{}^]", "", name))
        for c, name in terms
    )
    return len(terms) < _LINE and sum(widths) <= _LINE


def sum_text(
    terms: Iterable[tuple[int, str]], times: str, most: int | None = None, dots: str = "..."
) -> str:
    """Write a sum of multiples. Past `most` terms and a line, the middle gives way to `dots`."""
    kept = [(c, name) for c, name in terms if c]
    if most is not None and len(kept) > most and not _fits_a_line(kept):
        kept[most - 3 : -2] = [(1, dots)]
    pieces = []
    for c, name in kept:
        size = integer_text(abs(c))
        body = size if not name else name if size == "1" else size + times + name
        pieces.append(f"{'-' if c < 0 else '+'} {body}")
    text = " ".join(pieces) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]


def polynomial_text(
    polynomial: Sequence[int],
    notation: str = "text",
    *,
    variable: str = "x",
    descending: bool = False,
    most: int | None = None,
) -> str:
    times, raised = NOTATIONS[notation]
    terms = [
        (c, {0: "", 1: variable}.get(power, raised.format(variable, power)))
        for power, c in enumerate(polynomial)
        if c
    ]
    dots = r"\cdots" if notation == "latex" else "..."
    return sum_text(terms[::-1] if descending else terms, times, most, dots)


def quotient_text(
    numerator: Sequence[int], denominator: Sequence[int], notation: str, most: int | None = None
) -> str:
    top, bottom = (polynomial_text(p, notation, most=most) for p in (numerator, denominator))
    if bottom == "1":
        return top
    return rf"\frac{{{top}}}{{{bottom}}}" if notation == "latex" else f"({top})/({bottom})"


def recurrence_text(denominator: Sequence[int], most: int | None = None, dots: str = "...") -> str:
    terms = [(-c, f"N(n-{i})") for i, c in enumerate(denominator)][1:]
    return f"N(n) = {sum_text(terms, '', most, dots)}"
