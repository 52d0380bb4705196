"""The capacity per letter or per unit of cost."""

from typing import NamedTuple

from gjcluster.alphabets.letter_costs import LetterCosts
from gjcluster.arithmetic.polynomials import Polynomial
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.roots import minimal_polynomial
from gjcluster.base.advice import Ask
from gjcluster.base.errors import LimitError
from gjcluster.base.limits import Job
from gjcluster.planning import functions, planner
from gjcluster.planning.capacity import capacity
from gjcluster.planning.derived import CostWorkspace
from gjcluster.planning.workspace import Answer, Workspace


def with_costs(work: Workspace, costs: LetterCosts | None) -> Workspace:
    if costs is None:
        return work
    return work.kept.with_costs.get(lambda: CostWorkspace(work, costs), costs)


def costed_capacity(
    work: Workspace, costs: LetterCosts | None, question: Question, job: Job
) -> Answer:
    try:
        answer = capacity(with_costs(work, costs), question, job)
    except LimitError as error:
        if costs is None and error.limit != "digits":
            raise error.offering(("ask for ", Ask("capacity_bracket"))) from None
        raise
    # The longest word of a finite language is in letters, whatever they cost.
    return answer if answer.longest_word is None else capacity(work, question, job)


class Algebraic(NamedTuple):
    polynomial: Polynomial  # the minimal one of the growth rate
    method: str
    longest_word: int | None


def exact_growth(plain: Workspace, costs: LetterCosts | None, job: Job) -> Algebraic:
    work = with_costs(plain, costs)
    try:
        method = planner.exact_method(work, job)
        is_finite = len(functions.requested_quotient(work, method, job).denominator) == 1
    except LimitError as error:
        raise error.at("the exact capacity needs T/S, but ") from None
    if is_finite:
        longest = capacity(plain, Question(plain.letters, "e", 0), job).longest_word
        return Algebraic((0, 1), method, longest)
    return Algebraic(minimal_polynomial(functions.root(work, job)), method, None)
