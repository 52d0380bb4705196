"""From bounds on the growth rate to the three intervals that are reported.

Each is a cell of the grid of multiples of 10^-d / 2, or a point. That makes it independent of
the route and the machine that found it, and settles how the value rounds to d places. Only where
bounds cannot place a value and the exact route is out of reach are two cells reported.
"""

from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpz

from gjcluster.arithmetic.logarithms import logarithm, rational_logarithm
from gjcluster.arithmetic.precision import Base
from gjcluster.arithmetic.ratios import Bounds, Ratio, bits_for, decimal_grid
from gjcluster.arithmetic.roots import IsolatedRoot, as_radical, growth_bounds
from gjcluster.base.limits import Job


class Question(NamedTuple):
    letters: int
    base: Base
    digits: int


class Rates(NamedTuple):
    capacity: Bounds
    growth: Bounds
    root: Bounds

    def are_cells(self) -> bool:
        return all(bounds.is_cell for bounds in self)

    def are_narrow(self) -> bool:
        """Whether each is within 10^-d, and has no rounding tie inside it."""
        return all(
            high.top - low.top <= 1 or (high.top - low.top == 2 and low.top % 2 == 1)
            for low, high in self
        )


def finite_rates() -> Rates:
    below, above = Ratio(mpz(-1), mpz(0)), Ratio(mpz(1), mpz(0))
    return Rates(Bounds(below, below), Bounds.point(0), Bounds(above, above))


def rates_within(
    growth: Bounds, question: Question, bits: int, exact: Fraction | None = None
) -> Rates:
    """Round outward. `exact` is the capacity, if that is known to be rational."""
    letters, base, digits = question
    grid = decimal_grid(digits)
    growth = growth.within(Bounds.between(1, letters))
    if growth.is_point:
        exact = rational_logarithm(int(growth.low.floor(1)), base)
    if exact is not None:
        capacity = Bounds.point(exact)
    else:
        capacity = logarithm(growth, base, bits + 8)
        # Without this ceiling, a capacity just under 1 could only be placed by resolving it.
        if ceiling := rational_logarithm(letters, base):
            capacity = capacity.within(Bounds.between(0, ceiling))
    return Rates(*(bounds.outward(grid) for bounds in (capacity, growth, growth.reciprocal())))


def rational_capacity(root: IsolatedRoot, base: Base) -> Fraction | None:
    if root.integer is not None:
        return rational_logarithm(root.integer, base)
    radical = as_radical(root, base) if isinstance(base, int) else None
    ratio = radical and rational_logarithm(radical[0], base)
    return ratio / radical[1] if ratio and radical else None


def rates_of_root(root: IsolatedRoot, question: Question, job: Job) -> Rates:
    """Refine until each value is in one cell. A value on the grid is rational, and found so."""
    exact, extra = rational_capacity(root, question.base), 16
    while True:
        bits = bits_for(question.digits) + extra
        rates = rates_within(growth_bounds(root, bits, job), question, bits, exact)
        if rates.are_cells():
            return rates
        extra *= 4
