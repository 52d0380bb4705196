"""How fast the walks grow in which the marked letters have a share in a given range.

Let each marked letter weigh 2^t, and let f(t) be the logarithm of the spectral radius, in bits. It
is convex. The walks with the share p grow by no more than f(t) - pt for any t. Where the components
lie on one path, they do grow by the least such value. For a range, pt is that of its worse end.
"""

from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from gmpy2 import mpq

from gjcluster.arithmetic.convex import Minimum, Sample, Unsettled, minimum
from gjcluster.arithmetic.logarithms import logarithm, power_of_two
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.automata.components import Components, strong_components
from gjcluster.automata.cycle_means import Extreme, least_share
from gjcluster.automata.table import adjacency
from gjcluster.base.estimates import bounds_work
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.transfer import perron
from gjcluster.transfer.boosts import Boost
from gjcluster.transfer.eigenvectors.guesses import Budget, OutOfReach

_MOST_TILT = 800  # bits of a weight
_MOST_CASES = 64  # sets of components
_SLOPE_STEP, _SLOPE_BITS = mpq(1, 1 << 16), 40


class Shares(NamedTuple):
    least: Fraction
    most: Fraction


class Marked(NamedTuple):
    """An automaton, with the least share of its marked letters and that of its others."""

    table: Table
    marks: Array
    components: Components
    fewest: Extreme
    fewest_others: Extreme

    @property
    def possible(self) -> Shares:
        return Shares(self.fewest.share, 1 - self.fewest_others.share)


def marked(table: Table, marks: Array, components: Components, job: Job) -> Marked:
    extremes = (least_share(components.table, each, job) for each in (marks, ~marks))
    return Marked(table, marks, components, next(extremes), next(extremes))


class _Tilted:
    """Enclosures of f(t) - pt. The witness of each is a state of the component that leads there."""

    def __init__(self, graph: Marked, shares: Shares, budget: Budget, job: Job) -> None:
        self.graph, self.budget, self.job = graph, budget, job
        self.shares = [mpq(*share.as_integer_ratio()) for share in shares]
        self.samples: dict[tuple[Fraction, int], Sample] = {}
        self.latest: tuple[Fraction, perron.Enclosure | None] = mpq(0), None

    def __call__(self, tilt: Fraction, bits: int) -> Sample:
        if (tilt, bits) not in self.samples:
            self.samples[tilt, bits] = self._sample(tilt, bits)
        return self.samples[tilt, bits]

    def _sample(self, tilt: Fraction, bits: int) -> Sample:
        if abs(tilt) > _MOST_TILT:
            raise OutOfReach
        components, shift = self.graph.components, bits + 4
        self.budget.spend(bounds_work(len(components.table), components.table.size, bits) // 2)
        # To weigh some letters less is to weigh the others more, and to divide all by that.
        marks = self.graph.marks if tilt >= 0 else ~self.graph.marks
        boost = Boost(marks, power_of_two(abs(tilt), shift).low.top, shift)
        near = self.latest[1] if abs(tilt - self.latest[0]) <= 2 else None
        # The logarithm needs only the radius's leading bits. Some cycle shows it to have so many.
        possible = self.graph.possible
        whole_bits = int(abs(tilt) * (possible.most if tilt >= 0 else 1 - possible.least))
        wanted = max(bits + 2 - whole_bits, 1)
        found = perron.boosted_bounds(components, boost, wanted, near, self.budget, self.job)
        self.latest = tilt, found
        radius = found.bounds.within(Bounds(Bounds.point(1).low, found.bounds.high))
        low, high = logarithm(radius, 2, shift + 12)
        offset, scale = min(tilt, mpq(0)) - min(share * tilt for share in self.shares), 1 << shift
        assert found.leading is not None
        witness = int(components.states[components.starts[found.leading]])
        # The weight is up to 2 units too small, which lowers f by less than 3.
        ends = mpq(low.floor(scale), scale), mpq(high.ceiling(scale) + 3, scale)
        return Sample(tilt, ends[0] + offset, ends[1] + offset, witness)


def costs_nothing(graph: Marked, shares: Shares, budget: Budget, job: Job) -> bool:
    """Whether the fastest components are shown to have their natural share inside the range.

    That share is the slope of f at 0, which lies between those of the chords on either side.
    """
    is_low_enough, is_high_enough = (
        shares.least <= graph.possible.least,
        shares.most >= graph.possible.most,
    )
    if shares.least == shares.most or (is_low_enough and is_high_enough):
        return is_low_enough and is_high_enough
    function = _Tilted(graph, shares, budget, job)
    left, middle, right = (function(side * _SLOPE_STEP, _SLOPE_BITS) for side in (-1, 0, 1))
    least, most = function.shares
    margin = (most - least) * _SLOPE_STEP  # each chord is to be held against the other end
    return (is_low_enough or left.high - middle.low <= margin) and (
        is_high_enough or right.high - middle.low <= margin
    )


def _at_end(extreme: Extreme, bits: int, budget: Budget, job: Job) -> Bounds:
    """A walk with that share has only few other edges, which add nothing to its growth."""
    found = perron.radius_bounds(strong_components(extreme.table), bits, None, budget.left, job)
    if found is None:
        raise OutOfReach
    return found.bounds


def _inside(graph: Marked, shares: Shares, bits: int, budget: Budget, job: Job) -> Minimum:
    slope = min(shares.most - graph.possible.least, graph.possible.most - shares.least)
    fence_bits = 20 + (slope.denominator // slope.numerator).bit_length()
    try:
        return minimum(_Tilted(graph, shares, budget, job), bits, fence_bits)
    except Unsettled:
        raise OutOfReach from None


def _apart(table: Table, states: set[int]) -> tuple[int, int] | None:
    """Two of the states that lie on no common path."""
    from scipy.sparse.csgraph import breadth_first_order

    def leads(source: int, target: int) -> bool:
        return target in breadth_first_order(adjacency(table, np.float64), source, True, False)

    pairs = combinations(sorted(states), 2)
    return next(((a, b) for a, b in pairs if not leads(a, b) and not leads(b, a)), None)


def growth_at(whole: Marked, shares: Shares, bits: int, budget: Budget, job: Job) -> Bounds | None:
    """The growth rate to about `bits` bits, or None if no long walk has such a share.

    If the lower bound rests on two components that no walk joins, each is left out in turn.
    """
    firsts = whole.components.states[whole.components.starts[:-1]].tolist()
    cases, found = [frozenset[int]()], []
    for dropped in cases:
        if len(cases) > _MOST_CASES:
            raise OutOfReach
        graph = whole
        if dropped:
            graph = marked(whole.table, whole.marks, whole.components.without(dropped), job)
        least, most = graph.possible
        if shares.most == least or shares.least == most:
            extreme = graph.fewest if shares.most == least else graph.fewest_others
            found.append(_at_end(extreme, bits, budget, job))
        elif shares.most > least and shares.least < most:
            low, high, witnesses = _inside(graph, shares, bits, budget, job)
            if pair := _apart(whole.table, witnesses):
                smaller = (dropped | {firsts.index(state)} for state in pair)
                cases += [case for case in smaller if case not in cases]
            else:
                below, above = (power_of_two(max(end, mpq(0)), bits + 4) for end in (low, high))
                found.append(Bounds(below.low, above.high))
    ends = (max(side, key=lambda end: mpq(*end)) for side in zip(*found, strict=True))
    return Bounds(*ends) if found else None
