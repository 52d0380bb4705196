"""The earlier upper bound on the capacity of ``lpa:l,p``, which the paper compares with."""

from itertools import product

from gmpy2 import mpq

from gjcluster.api.intervals import Interval
from gjcluster.arguments import checked_integer
from gjcluster.arithmetic.bounds import (
    Bounds,
    bits_for,
    decimal_grid,
    logarithm,
    natural_logarithm,
    rational_logarithm,
)
from gjcluster.arithmetic.precision import Base, to_base, to_digits
from gjcluster.limits import Job


def lpa_bound(
    l: int, p: int, *, q: int = 2, digits: int | None = None, base: Base | None = None
) -> Interval:
    """1 - (q-1)^2 log_q(e) / (2 q^(l-p+3)), of Kobovich, Leitersdorf, Bar-Lev and Yaakobi.

    In another base than q, the bound is scaled as the capacity is.
    """
    q, places = checked_integer(q, "q", 2), to_digits(digits)
    exponent = checked_integer(l, "l", 1) - checked_integer(p, "p", 1) + 3
    radix = to_base(base, q)
    size = places + abs(exponent) * q.bit_length() // 3
    Job().require("digits", size, "the bound needs numbers of {} digits")
    loss, grid = mpq((q - 1) ** 2, 2) / mpq(q) ** exponent, decimal_grid(places)
    exact = rational_logarithm(q, radix)
    bits = bits_for(places) + 16
    while True:
        whole = Bounds.point(exact) if exact else logarithm(Bounds.point(q), radix, bits)
        unit = (
            Bounds.point(1) if radix == "e" else natural_logarithm(Bounds.point(int(radix)), bits)
        )
        corners = [mpq(*a) - loss / mpq(*b) for a, b in product(whole, unit)]
        bounds = Bounds.between(min(corners), max(corners)).outward(grid)
        if bounds.is_cell:
            return Interval(bounds, places)
        bits *= 2
