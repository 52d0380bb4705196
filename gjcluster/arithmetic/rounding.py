"""The digits that all the numbers of a range share."""

import math
import re
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, localcontext
from fractions import Fraction

from gmpy2 import mpq

from gjcluster.arithmetic.decimals import integer_text
from gjcluster.arithmetic.ranges import End, Range

_SPARE_PLACES = 20
_SPECIFICATION = re.compile(r"(?P<layout>.*?)(?:\.(?P<places>[0-9]+))?(?P<kind>[eEfFgG%]?)", re.S)


def _units(value: End, places: int) -> int:
    """A tie goes to even."""
    return round(value * mpq(10) ** places)


def _decimal(units: int, places: int) -> Decimal:
    return Decimal(f"{integer_text(units)}e{-places}")


def shared_rounding(values: Range, places: int) -> Decimal | None:
    """None unless both ends, and so all between them, round alike to so many places."""
    if not values.is_finite:
        return Decimal(str(values.low)) if values.is_point else None
    units = _units(values.low, places)
    return _decimal(units, places) if units == _units(values.high, places) else None


def settled_places(values: Range) -> int:
    """The most places to which a finite range rounds alike, and is well within one unit."""
    width = mpq(values.high - values.low) * 5 / 4  # leaves room to round its ends outward
    places = len(integer_text(width.denominator)) - len(integer_text(width.numerator)) + 1
    while width * mpq(10) ** places > 1 or shared_rounding(values, places) is None:
        places -= 1
    return places


def shortened(values: Range) -> Range:
    """Rounded outward, far below its width, so that a long calculation keeps short numbers."""
    if values.is_point or not values.is_finite:
        return values
    scale = mpq(10) ** (settled_places(values) + _SPARE_PLACES)
    return Range(math.floor(values.low * scale) / scale, math.ceil(values.high * scale) / scale)


def asks_for_digits(specification: str) -> bool:
    """Whether a format is one for numbers. A mere width is one for text."""
    match = _SPECIFICATION.fullmatch(specification)
    return bool(match and (match["places"] or match["kind"]))


def places_asked(specification: str) -> int:
    match = _SPECIFICATION.fullmatch(specification)
    return int(match["places"] or 6) if match else 6


def _formatted(value: Fraction, is_upper: bool, specification: str, places: int) -> str:
    """`value` is first cut to many more places than are shown, in the direction that is safe."""
    cut = places + _SPARE_PLACES + value.denominator.bit_length()
    scaled = value * mpq(10) ** cut
    number = _decimal(math.ceil(scaled) if is_upper else math.floor(scaled), cut)
    with localcontext(Context(MAX_PREC, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX)):
        text = format(number if number else Decimal(0), specification)
    return re.sub(r"(?<=[eE][+-])(?=[0-9]\b)", "0", text)  # two digits, as in a float's exponent


def shared_format(values: Range, specification: str) -> str | None:
    """As `format` writes a float. None unless both ends come out alike."""
    match, places = _SPECIFICATION.fullmatch(specification), places_asked(specification)
    assert match
    whole = f"{match['layout']}.{places}{match['kind'] or 'g'}"
    texts = {
        format(end, whole) if isinstance(end, float) else _formatted(end, is_upper, whole, places)
        for end, is_upper in zip(values, (False, True), strict=True)
    }
    return texts.pop() if len(texts) == 1 else None
