"""The capacity: from the root of S, or by bounds on the automaton."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from gjcluster.arithmetic.logarithms import logarithm_to_radix
from gjcluster.arithmetic.rates import Question, finite_rates, rates_of_root, rates_within
from gjcluster.arithmetic.ratios import Bounds, bits_for, least_denominator
from gjcluster.automata.components import Components, periods
from gjcluster.base.errors import LimitError
from gjcluster.base.limits import Job
from gjcluster.planning import functions, planner
from gjcluster.planning.workspace import Answer, Workspace
from gjcluster.transfer import perron
from gjcluster.transfer.walks import longest_walk

# A value near an edge of its cell needs more bits than the digits do. These are tried in turn.
_SPARE_BITS = (6, 16, 50)


class _Bounded(NamedTuple):
    answer: Answer
    is_final: bool  # whether the root of S would give the very same intervals


def _ever_narrower_growth(
    work: Workspace, digits: int, is_lumped: bool, budget: float, job: Job
) -> Iterator[Bounds]:
    components, enclosure = work.components(job, is_lumped), None
    for kept, spare in zip(work.kept.enclosures, _SPARE_BITS, strict=True):
        bits = bits_for(digits) + spare
        narrow = partial(perron.radius_bounds, components, bits, enclosure, budget, job)
        if (enclosure := kept.get(narrow, (bits, is_lumped, budget))) is None:
            return
        yield enclosure.bounds


def _may_be_rational(components: Components, growth: Bounds, question: Question) -> bool:
    """Whether the growth rate may be an integer, or the capacity a fraction.

    The latter needs a growth rate c^(u/v), where the base is a power of c. Its conjugates all have
    its modulus, so by Perron-Frobenius v divides the period of a component.
    """
    if growth.is_point:
        return False  # and it has been reported as the point that it is
    if growth.low.top % growth.low.bottom == 0:
        return True
    if isinstance(question.base, str):
        return False
    low, high = logarithm_to_radix(growth, question.base)
    # For a large graph it is quicker to see that each v is too large than to find the periods.
    if least_denominator(low, high) > len(components.table):
        return False
    indices = set(periods(components)) - {1}
    return any(math.ceil(low * index) <= high * index for index in indices)


def _by_bounds(
    work: Workspace, question: Question, is_lumped: bool, budget: float, job: Job
) -> _Bounded | None:
    """None for a graph that mixes too slowly for the budget."""
    components = work.components(job, is_lumped)
    if not len(components.table):
        longest = longest_walk(work.walks(is_lumped, job), job)
        return _Bounded(Answer(finite_rates(), "bounds", longest), is_final=True)
    narrow = None
    for growth in _ever_narrower_growth(work, question.digits, is_lumped, budget, job):
        rates = rates_within(growth, question, bits_for(question.digits) + _SPARE_BITS[-1])
        if rates.are_cells() and not _may_be_rational(components, growth, question):
            return _Bounded(Answer(rates, "bounds", None), is_final=True)
        if rates.are_narrow():
            narrow = _Bounded(Answer(rates, "bounds", None), is_final=False)
    return narrow


def _by_root(work: Workspace, question: Question, job: Job) -> Answer:
    method = planner.exact_method(work, job)
    numerator, denominator = functions.solve_by(work, method, job)
    if len(denominator) == 1:
        return Answer(finite_rates(), method, len(numerator) - 1)
    bounded = None
    if functions.quick_root(work, job) is None:  # roots that nearly meet do not hinder the bounds
        with suppress(LimitError):
            bounded = _by_bounds(work, question, True, job.limits.work, job)
    if bounded and bounded.is_final:
        return bounded.answer
    try:
        return Answer(rates_of_root(functions.root(work, job), question, job), method, None)
    except LimitError:
        if bounded is None:
            raise
        return bounded.answer


def _capacity(work: Workspace, question: Question, job: Job) -> Answer:
    job.require_digits(question.digits)
    plan = planner.capacity_plan(work, question.digits, job)
    if plan is None:
        return _by_root(work, question, job)
    what = "so many digits of so large an automaton count as {} operations"
    job.require("work", plan.work, what, "ask for fewer digits" if question.digits > 14 else "")
    budget = min(planner.exact_work(work, job) if plan.is_lumped else math.inf, job.limits.work)
    bounded = _by_bounds(work, question, plan.is_lumped, budget, job)
    if bounded and bounded.is_final:
        return bounded.answer
    if planner.exact_work(work, job) < math.inf:
        return _by_root(work, question, job)
    if bounded is None:  # T/S is past the limit on the degree, so this refuses
        what = "the bounds did not settle, and for the exact route S may have degree {}"
        job.require("degree", len(work.lumped(job)), what)
    assert bounded is not None
    return bounded.answer


def capacity(work: Workspace, question: Question, job: Job) -> Answer:
    return work.kept.capacity.get(lambda: _capacity(work, question, job), question)
