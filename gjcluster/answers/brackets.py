"""A value as narrowly as the limits allow: exactly within them, and between two ends past them."""

import math
from bisect import bisect_left
from typing import NamedTuple

import gmpy2

from gjcluster.alphabets.alphabet import Word
from gjcluster.answers import counting
from gjcluster.answers.counting import Selection
from gjcluster.arithmetic.ranges import Range
from gjcluster.arithmetic.rates import Question
from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError, LimitError, counted
from gjcluster.base.limits import Job
from gjcluster.planning import bracket_ends, planner
from gjcluster.planning.bits import Bits
from gjcluster.planning.bracket_ends import PLACES, Ends, Value
from gjcluster.planning.capacity import capacity
from gjcluster.planning.stand_ins import rules_for_length
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.compounds import Extendable
from gjcluster.terms.forbidden import Forbidden

_WITHIN_REACH = "the constraint itself, which is within reach"


class Bracketed(NamedTuple):
    """The fields of a `Bracket`, which explains them."""

    lower: Value
    upper: Value
    lower_proof: str = _WITHIN_REACH
    upper_proof: str = _WITHIN_REACH
    oversize: tuple[str, ...] = ()
    stricter_terms: tuple[Word, ...] | None = None
    stricter_lower: Value | None = None
    digits: int = 0


def _stricter_terms(forbidden: Forbidden, ends: Ends) -> tuple[Word, ...] | None:
    if ends.stricter is None or forbidden.compounds:
        return None
    # A window that is longer than the word was left out, and must not come back.
    kept = set(map(str, ends.fitting))
    families = [str(family) for family in forbidden.sorted_families() if str(family) in kept]
    return (*dict.fromkeys([*ends.stricter[0], *families]), *forbidden.listed())


def _bracket(forbidden: Forbidden, ends: Ends, places: int) -> Bracketed:
    def rounded(value: Value, is_lower: bool) -> Value:
        if value == -math.inf:
            return value
        units = math.floor(value * 10**places) if is_lower else math.ceil(value * 10**places)
        return gmpy2.mpq(units, 10**places) if places else units

    return Bracketed(
        rounded(ends.lower.value, True),
        rounded(ends.upper.value, False),
        ends.lower.proof,
        ends.upper.proof,
        tuple(map(str, ends.oversize)),
        _stricter_terms(forbidden, ends),
        rounded(ends.stricter[1], True) if ends.stricter else None,
        places,
    )


def _to_digits(work: Workspace, question: Question, job: Job) -> Bracketed:
    bounds = capacity(work, question, job).rates.capacity
    lower, upper = Range.of(bounds)
    return Bracketed(lower, upper, digits=question.digits + 1)


def _to_fewer_digits(work: Workspace, question: Question, job: Job) -> Bracketed | None:
    """To the most digits that are within reach, so that asking for more never gives less."""

    def is_refused(digits: int) -> bool:
        plan = planner.capacity_plan(work, digits, job)
        return plan is not None and plan.work > job.limits.work

    try:
        too_many = bisect_left(range(question.digits), True, key=is_refused)
    except LimitError:
        return None
    # The estimate is mostly right. Bounds that do not settle are found out only by trying.
    best, reached, digits = None, -1, too_many - 1
    while reached < digits:
        try:
            best, reached = _to_digits(work, question._replace(digits=digits), job), digits
        except LimitError:
            too_many = digits
        digits = (reached + too_many) // 2
    proof = f"the constraint itself, which is within reach to {counted(reached, 'digit')}"
    return best and best._replace(lower_proof=proof, upper_proof=proof)


def _narrowed(bracket: Bracketed, other: Bracketed) -> Bracketed:
    if other.lower > bracket.lower:
        bracket = bracket._replace(lower=other.lower, lower_proof=other.lower_proof)
    if other.upper < bracket.upper:
        bracket = bracket._replace(upper=other.upper, upper_proof=other.upper_proof)
    return bracket


def capacity_bracket(
    work: Workspace, forbidden: Forbidden, question: Question, job: Job
) -> Bracketed:
    job.require_digits(question.digits)
    try:
        return _to_digits(work, question, job)
    except LimitError as error:
        depends_on_digits = error.limit in ("work", "degree")
    rough = _to_fewer_digits(work, question, job) if depends_on_digits else None
    if rough and rough.digits > PLACES:
        return rough
    measure = bracket_ends.CapacityMeasure(question.base)
    rules = work.rules
    if len(rules) == 1 and isinstance(rules[0], Extendable):
        rules = rules[0].rules  # which have the same capacity
    ends = bracket_ends.ends(rules, forbidden.alphabet, measure, job)
    bracket = _bracket(forbidden, ends, PLACES)
    return _narrowed(bracket, rough) if rough else bracket


def bits_bracket(
    work: Workspace, forbidden: Forbidden, n: int, selection: Selection, job: Job
) -> Bracketed:
    if selection.kind not in (None, "letters") or selection.wanted:
        raise InputError(
            (
                "a bracket can be made with one ",
                Option("letters"),
                ", and with no other kind of count",
            )
        )

    def bits(some: Workspace, job: Job) -> Bits:
        return counting.bits(some, forbidden, n, selection, job)

    work = rules_for_length(work, n)  # a shorter window would not be looser than those it drops
    try:
        value = bits(work, job)
    except LimitError:
        measure = bracket_ends.BitsMeasure(n, bits, counts_all_free_words=selection.kind is None)
        return _bracket(
            forbidden, bracket_ends.ends(work.rules, forbidden.alphabet, measure, job), 0
        )
    exact = -math.inf if value is None else value
    return Bracketed(exact, exact)
