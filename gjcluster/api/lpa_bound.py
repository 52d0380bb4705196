"""The earlier upper bound on the capacity of ``lpa:l,p``, which the paper compares with."""

from gjcluster.answers.lpa_bound import enclosed_bound
from gjcluster.arithmetic.precision import Base, to_base, to_digits
from gjcluster.base.arguments import checked_integer
from gjcluster.results.intervals import Interval


def lpa_bound(
    l: int, p: int, *, q: int = 2, digits: int | None = None, base: Base | None = None
) -> Interval:
    """1 - (q-1)^2 log_q(e) / (2 q^(l-p+3)), of Kobovich, Leitersdorf, Bar-Lev and Yaakobi.

    In another base than q, the bound is scaled as the capacity is.
    """
    q, places = checked_integer(q, "q", 2), to_digits(digits)
    exponent = checked_integer(l, "l", 1) - checked_integer(p, "p", 1) + 3
    bounds = enclosed_bound(exponent, q, to_base(base, q), places)
    return Interval(
        bounds, places, _narrower=lambda more: lpa_bound(l, p, q=q, digits=more, base=base)
    )
