"""The intervals around the growth rate and ln(base), which both witnesses end in."""

from gjcluster.arithmetic.decimals import fixed_text
from gjcluster.arithmetic.logarithms import logarithm, natural_logarithm, rational_logarithm
from gjcluster.arithmetic.precision import Base
from gjcluster.arithmetic.ratios import Bounds, Ratio, bits_for, power_of_ten
from gjcluster.certificates.statements import Fields


def padded(bounds: Bounds, scale: int, units: int) -> Bounds:
    """Widen, so that the checker's own rounding cannot reach the true value."""
    return Bounds.scaled(bounds.low.floor(scale) - units, bounds.high.ceiling(scale) + units, scale)


def _is_logarithm_of(end: Ratio, growth: Ratio, base: Base) -> bool:
    """The checker sees this without rounding."""
    whole, rest = divmod(growth.top, growth.bottom)
    exact = None if rest else rational_logarithm(int(whole), base)
    return exact is not None and end.top * exact.denominator == exact.numerator * end.bottom


def log_base_field(base: Base, places: int) -> list[str]:
    if not isinstance(base, int):
        return ["1", "1"]
    logs = padded(natural_logarithm(Bounds.point(base), bits_for(places)), power_of_ten(places), 1)
    return [fixed_text(end.top, places) for end in logs]


def enclosure_fields(growth: Bounds, capacity: Bounds, base: Base, places: int) -> Fields | None:
    """None unless the logarithm of `growth`, written to so many places, is within `capacity`."""
    scale, bits = power_of_ten(places), bits_for(places)
    growth = padded(growth, scale, 0)
    if growth.low.top < scale:
        return None
    inner = padded(logarithm(growth, base, bits + 8), scale, 1000)
    if not (capacity.low.is_below(inner.low) or _is_logarithm_of(capacity.low, growth.low, base)):
        return None
    if not (
        inner.high.is_below(capacity.high) or _is_logarithm_of(capacity.high, growth.high, base)
    ):
        return None
    log_base = log_base_field(base, places)
    return {"growth": [fixed_text(end.top, places) for end in growth], "log_base": log_base}
