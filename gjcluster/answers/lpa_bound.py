"""The earlier upper bound on the capacity of ``lpa:l,p``."""

from itertools import product

from gmpy2 import mpq

from gjcluster.arithmetic.logarithms import logarithm, natural_logarithm, rational_logarithm
from gjcluster.arithmetic.precision import Base
from gjcluster.arithmetic.ratios import Bounds, bits_for, decimal_grid
from gjcluster.base.limits import Job


def enclosed_bound(exponent: int, q: int, radix: Base, places: int) -> Bounds:
    """log(q) - (q-1)^2 log(e) / (2 q^exponent), to the base `radix`."""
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
            return bounds
        bits *= 2
