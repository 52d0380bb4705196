"""The capacity: from the root of S, or by bounds on the automaton."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from gjcluster.arithmetic.bounds import Bounds, bits_for, may_hold_radical
from gjcluster.arithmetic.rates import Question, finite_rates, rates_of_root, rates_within
from gjcluster.automata.components import periods
from gjcluster.errors import LimitError
from gjcluster.limits import Job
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
    work: Workspace, digits: int, budget: float, job: Job
) -> Iterator[Bounds]:
    components, enclosure = work.components(job), None
    for kept, spare in zip(work.kept.enclosures, _SPARE_BITS, strict=True):
        bits = bits_for(digits) + spare
        narrow = partial(perron.radius_bounds, components, bits, enclosure, budget, job)
        if (enclosure := kept.get(narrow, (bits, budget))) is None:
            return
        yield enclosure.bounds


def _may_be_rational(work: Workspace, growth: Bounds, question: Question, job: Job) -> bool:
    """Whether the growth rate may be an integer, or the capacity a fraction.

    The latter needs a growth rate c^(u/v), where the base is a power of c. Its conjugates all have
    its modulus, so by Perron-Frobenius v divides the period of a component.
    """
    if growth.is_point:
        return False  # and it has been reported as the point that it is
    if growth.low.top % growth.low.bottom == 0:
        return True
    if isinstance(question.base, str) or planner.exact_work(work, job) == math.inf:
        return False
    indices = set(periods(work.components(job))) - {1}
    return any(may_hold_radical(growth, question.base, index) for index in indices)


def _by_bounds(work: Workspace, question: Question, budget: float, job: Job) -> _Bounded | None:
    """None for a graph that mixes too slowly for the budget."""
    if not len(work.components(job).table):
        longest = longest_walk(work.lumped(job), job)
        return _Bounded(Answer(finite_rates(), "bounds", longest), is_final=True)
    narrow = None
    for growth in _ever_narrower_growth(work, question.digits, budget, job):
        rates = rates_within(growth, question, bits_for(question.digits) + _SPARE_BITS[-1])
        if rates.are_cells() and not _may_be_rational(work, growth, question, job):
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
            bounded = _by_bounds(work, question, job.limits.work, job)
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
    if planner.capacity_method(work, question.digits, job) == "root":
        return _by_root(work, question, job)
    estimate = planner.bounding_work(work, question.digits, job)
    what = "so many digits of so large an automaton need about {} operations"
    job.require("work", estimate, what, "ask for fewer digits")
    exact_work = planner.exact_work(work, job)
    bounded = _by_bounds(work, question, min(exact_work, job.limits.work), job)
    if bounded and (bounded.is_final or exact_work == math.inf):
        return bounded.answer
    if exact_work < math.inf:
        return _by_root(work, question, job)
    raise LimitError(
        f"the bounds on an automaton of {len(work.lumped(job)):,} states did not settle; ask "
        "for other digits, or raise --limit work=N, or --limit degree=N for the exact route"
    )


def capacity(work: Workspace, question: Question, job: Job) -> Answer:
    return work.kept.capacity.get(lambda: _capacity(work, question, job), question)
