"""What the checker in Coq is given: an automaton, and a vector for each end of the interval.

Nothing here is trusted. It must only be good enough for `library/checker.v` to accept it.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise
from typing import NamedTuple

from flint import fmpq_mat, fmpz_mat

from gjcluster.arithmetic.logarithms import logarithm
from gjcluster.arithmetic.ranges import Range
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import Bounds, bits_for
from gjcluster.automata.components import Components, component_levels, strong_components
from gjcluster.automata.merging import merge
from gjcluster.automata.table import DEAD, adjacency, advance
from gjcluster.base.advice import Ask
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.certificates.vectors import whole_vector
from gjcluster.transfer import perron

# A capacity near an end of its interval needs more bits than the digits do.
_SPARE_BITS, _MANY_SPARE_BITS = (8, 20, 56), (250, 1000, 4000)
_ROUNDING_BITS = 32  # that Coq's squarings have beyond the margin
_LONGEST_PERIOD, _MOST_SOLVED = 1000, 2000


class Bound(NamedTuple):
    """The rate x with x^period = scaled / 2^bits, and a vector of polynomials in x."""

    entries: Array  # a row for each class of states, and `period` columns
    bits: int
    scaled: int
    leading: int  # the component that gives a lower bound


class Witness(NamedTuple):
    table: Table
    classes: Array  # for each state
    levels: Array  # for each class
    leading_level: int
    path: list[int]
    low: Bound
    high: Bound


def _approximate(
    components: Components, classes: int, ends: list[Fraction], question: Question, job: Job
) -> Iterator[list[Bound | None]]:
    """Ever closer vectors, and for each end the bound that they give, if it is close enough."""
    enclosure = None
    for spare in _SPARE_BITS + _MANY_SPARE_BITS:
        bits = bits_for(question.digits) + spare
        enclosure = perron.radius_bounds(components, bits, enclosure, job.limits.work, job)
        if enclosure is None:
            return
        values = whole_vector(
            components, enclosure, classes, bits + 8 + question.letters.bit_length()
        )
        precision, margin = bits + 8 + _ROUNDING_BITS, Fraction(1, 2 ** (bits + 8))
        growth, leading = perron.exact_bounds(components, values[components.states], precision)
        inside = Range.of(
            logarithm(
                growth.within(Bounds.between(1, question.letters + 1)), question.base, precision
            )
        )
        fits = (inside.low - margin > ends[0] or not ends[0]), inside.high + margin < ends[1]
        entries = values[:, None]
        yield [
            Bound(entries, precision, end.top, leading) if is_close else None
            for end, is_close in zip(growth, fits, strict=True)
        ]


def _exact_vector(table: Table, period: int, power: int) -> Array:
    """A positive u with A^period u <= power u, where that bounds the radius of A^period.

    If the radius is `power`, the kernel has a vector of one sign on each cyclic class.
    """
    size = len(table)
    matrix = fmpz_mat(adjacency(table, np.int64).toarray().tolist()) ** period
    gap = fmpz_mat([[power * (i == j) for j in range(size)] for i in range(size)]) - matrix
    kernel, dimension = gap.nullspace()
    if dimension:
        return np.array([sum(abs(int(c)) for c in row) for row in kernel.tolist()], object)
    solution, _ = fmpq_mat(gap).solve(fmpq_mat([[1]] * size)).numer_denom()
    return np.array(list(map(int, solution.entries())), object)


def _images(table: Table, vector: Array, steps: int) -> list[Array]:
    images = [vector]
    for _ in range(steps):
        images.append(advance(table, np.append(images[-1], 0))[:-1])
    return images


def _exact(
    components: Components, classes: int, end: Fraction, base: int, is_upper: bool, solves: bool
) -> Bound | None:
    """For an end m/p, which the capacity may equal: a vector u with A^p u = base^m u, or beyond it.

    The sum of x^k A^(p-1-k) u is then such a vector for A itself. Unless `solves`, u is all ones.
    """
    period, table, firsts = end.denominator, components.table, components.starts[:-1]
    if period > _LONGEST_PERIOD:
        return None
    power, vector = base**end.numerator, np.ones(len(table), object)
    is_above = np.logical_or.reduceat(_images(table, vector, period)[-1] > power, firsts)
    for index in np.flatnonzero(is_above).tolist() if solves else ():
        if len(part := components.part(index)) <= _MOST_SOLVED:
            vector[firsts[index] : firsts[index] + len(part)] = _exact_vector(part, period, power)
    *images, last = _images(table, vector, period)
    reaches = np.logical_and.reduceat(last >= power * vector, firsts)
    if not ((last <= power * vector).all() if is_upper else reaches.any()):
        return None
    entries = np.ones((classes, period), object)
    entries[components.states] = np.column_stack(images[::-1])
    return Bound(entries, 0, power, int(reaches.argmax()))


def _bounds(
    components: Components, classes: int, ends: list[Fraction], question: Question, job: Job
) -> list[Bound]:
    base, is_point = int(question.base), ends[0] == ends[1]

    def attempts() -> Iterator[list[Bound | None]]:
        closer = _approximate(components, classes, ends, question, job)
        yield from () if is_point else islice(closer, len(_SPARE_BITS))
        yield [
            _exact(components, classes, end, base, is_upper, solves=is_point)
            for end, is_upper in zip(ends, (False, True), strict=True)
        ]
        yield from () if is_point else closer

    low = high = None
    for new_low, new_high in attempts():
        low, high = new_low or low, new_high or high
        if low and high:
            return [low, high]
    raise LimitError(
        "no vector within the limits shows this interval: the automaton mixes too slowly, or is "
        "too large for a capacity so near an end",
        ways=(("ask for ", Ask("certificate")),),
    )


def _path(table: Table, is_goal: Array) -> list[int]:
    """From state 0 to the nearest goal: for each step, the place of its edge among the state's."""
    from scipy.sparse.csgraph import breadth_first_order

    order, parents = breadth_first_order(adjacency(table, np.float64), 0)
    states = [int(order[is_goal[order].argmax()])]
    while states[-1]:
        states.append(int(parents[states[-1]]))
    steps = pairwise(reversed(states))
    return [table[state][table[state] != DEAD].tolist().index(target) for state, target in steps]


def find_witness(table: Table, ends: list[Fraction], question: Question, job: Job) -> Witness:
    lumped = merge(table, None, job)
    components, levels = strong_components(lumped.table), component_levels(lumped.table)
    low, high = _bounds(components, len(levels), ends, question, job)
    leading = int(levels[components.states[components.starts[low.leading]]])
    path = _path(table, levels[lumped.classes] == leading)
    return Witness(table, lumped.classes, levels, leading, path, low, high)
