"""What a certificate would cost its checker, told before it is made.

The prices are the checker's own. The sizes err on the low side, so that nothing is given up that
could have been had. What passes here is measured again once it is made.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from gjcluster.arithmetic.polynomials import square_free_factors
from gjcluster.arithmetic.rates import Question
from gjcluster.automata.merging import minimise
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import np
from gjcluster.base.limits import Job
from gjcluster.certificates.checker import budget
from gjcluster.certificates.checker.budget import EFFORT, MOST_MEMORY, SECOND, Budget
from gjcluster.certificates.checker.claims import Enclosure
from gjcluster.certificates.remembering import Remembered, remembered
from gjcluster.planning import functions, planner
from gjcluster.planning.capacity import capacity
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.rule import ListSize
from gjcluster.terms.forbidden import Forbidden
from gjcluster.transfer import modular
from gjcluster.transfer.modular import Degrees

_QUICK_SOLUTION = 10**8  # work within which T/S is found, and not foretold
_LONG_LIST = 10**6  # letters, past which a list is sized before it is written out
_FEW_DIGITS = 12


class Price(NamedTuple):
    nanoseconds: int = 0
    memory: int = 0

    def plus(self, times: int, pay: Callable[[Budget], None], terms: int = 1) -> "Price":
        """With so many more of one payment."""
        paid = Budget(10**100, lambda phase, seconds: None)
        paid.terms = terms
        pay(paid)
        return Price(self.nanoseconds + times * paid.spent, self.memory + times * paid.held)

    def exceeds(self, effort: int) -> bool:
        return self.nanoseconds > effort * SECOND or self.memory * EFFORT > effort * MOST_MEMORY

    @property
    def effort(self) -> int:
        return max(self.nanoseconds // SECOND, self.memory * EFFORT // MOST_MEMORY) + 1


def _degrees(work: Workspace, step: int, job: Job) -> Degrees:
    """Of T/S, as far as the default effort would pay for steps of that cost."""
    if planner.exact_work(work, job) > _QUICK_SOLUTION:
        return modular.least_degrees(work.lumped(job), EFFORT * SECOND // step + 1)
    top, bottom = functions.planned_quotient(work, job)
    roots = sum(len(factor) - 1 for factor, _ in square_free_factors(bottom))
    return Degrees(max(len(top), len(bottom) - 1), len(bottom) - 1, roots)


def _digits_cost(roots: int, digits: int) -> int:
    """Of placing the root and taking its logarithm, which a rational capacity is spared."""
    signs = 2 * budget.sign_cost(roots, digits)
    return signs + budget.logarithm_cost(Enclosure([], [], digits))


def _list_price(work: Workspace, job: Job) -> Price:
    """The trie has a leaf for each word of the reduced set."""
    size, listed = ListSize(0, 0), work.list_size(job)
    if listed and listed.letters > _LONG_LIST and not planner.suits_bareiss(work, job):
        with suppress(LimitError):
            size = derived.size if (derived := work.derived_list(job)) else size
    price = Price().plus(size.letters, lambda paid: paid.pay_for_letters(1))
    return Price(price.nanoseconds + 1500 * size.words + 100 * size.letters)


def version_1_may_serve(work: Workspace, question: Question, job: Job) -> bool:
    """False if the default effort would surely not check it."""
    step = 0
    if not planner.suits_bareiss(work, job):
        work.require_modest_automaton(planner.MOST_MERGED * job.limits.degree, job)
        if len(table := work.lumped(job)) > job.limits.degree:
            return False
        step = budget.series_step_cost(len(table), int(np.count_nonzero(table >= 0)))
    order, degree, roots = _degrees(work, step, job)
    cost = order * max(step, budget.series_step_cost(order, 0))
    cost += budget.coprime_cost(degree, order if order > degree else 1, 30) + budget.isolation_cost(
        degree, 1, 1
    )
    if Price(cost).exceeds(EFFORT):
        return False
    cost += _list_price(work, job).nanoseconds
    if roots and Price(cost + _digits_cost(roots, question.digits)).exceeds(EFFORT):
        rough = capacity(work, question._replace(digits=_FEW_DIGITS), job).rates.capacity
        return rough.is_point and not Price(cost).exceeds(EFFORT)
    return not Price(cost).exceeds(EFFORT)


def _walk_price(met: Remembered, letters: int, terms: int) -> Price:
    price = Price().plus(met.states, lambda paid: paid.pay_for_state(letters), terms)
    return price.plus(met.rows, lambda paid: paid.pay_for_row(letters, met.size // (met.rows or 1)))


def automaton_price(work: Workspace, forbidden: Forbidden, most: int, job: Job) -> Price:
    """Of version 2, up to its arithmetic. The quick steps come first, and past `most` it stops."""
    letters, terms = work.letters, max(1, len(forbidden.families))
    enough = most * MOST_MEMORY // EFFORT // _walk_price(Remembered(1), letters, terms).memory
    met = remembered(forbidden, enough + 1)
    if (price := _walk_price(met, letters, terms)).exceeds(most):
        return price
    states = len(work.automaton(job))
    price = _walk_price(met._replace(states=max(met.states, states)), letters, terms)
    table, is_nearly_lumped, _ = work.compact(job)
    if is_nearly_lumped and len(table) > 4 * job.limits.degree:  # so the witness is a vector
        return price.plus(states * (letters + 2), lambda paid: paid.pay_for_numbers("000000"))
    return price


def vector_bytes(work: Workspace, digits: int, job: Job) -> int:
    """The entries are long only in those components that their degrees do not settle."""
    components = work.components(job)
    if not len(components.table):
        return 0
    least, most = components.degree_ranges()
    long = int(np.diff(components.starts)[most > least.max()].sum())
    return digits * long * len(minimise(work.automaton(job), job)) // len(work.lumped(job))


def version_2_seconds(work: Workspace, forbidden: Forbidden, digits: int, job: Job) -> float:
    """Roughly, with a vector for its witness."""
    cost = automaton_price(work, forbidden, EFFORT, job).nanoseconds
    cost += budget.vector_cost(work.automaton(job).size, digits) + _digits_cost(0, digits)
    return cost / SECOND
