"""Writing a certificate: its version, its witness, and the effort that it needs."""

import json
import math
from contextlib import suppress
from typing import Literal, NamedTuple

from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.base.advice import Ask, Message, Option
from gjcluster.base.errors import InputError, LimitError
from gjcluster.base.estimates import modular_work
from gjcluster.base.limits import Job
from gjcluster.certificates import statements, vectors
from gjcluster.certificates.checker import budget
from gjcluster.certificates.series import series_witness
from gjcluster.certificates.statements import Fields
from gjcluster.certificates.verifying import needed_effort
from gjcluster.planning import functions, planner
from gjcluster.planning.capacity import capacity as find_capacity
from gjcluster.planning.derived import AutomatonWorkspace, CostWorkspace
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.rule import require_list_size
from gjcluster.terms.forbidden import Forbidden
from gjcluster.terms.given import FIRST_FAMILIES

Witness = Literal["series", "vector"]

_WORK_PER_SECOND = 4 * 10**8  # turns the limit on work into a limit on the checker's search
_NEGLIGIBLE = 5 * 10**6  # nanoseconds of checking; within them T/S is preferred, as it says more
# Below all of these sizes, version 1 is sure to be checked within the default effort.
_SMALL_FILE, _SMALL_LIST, _SMALL_DEGREE, _FEW_DIGITS = 10**6, 100_000, 1000, 150_000
_VERSION_2 = "give ", Option("version", 2)


class Written(NamedTuple):
    text: str
    effort: int | None  # if the default is not enough

    @property
    def advice(self) -> Message | None:
        """What its reader must be told."""
        if self.effort is None:
            return None
        check = Ask("verify", Option("effort", self.effort))
        return Message(("checking this certificate needs ", check))


def _text(version: int, *parts: Fields) -> str:
    fields: Fields = {"format": "gjcluster-certificate", "version": version}
    for part in parts:
        fields |= part
    lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in fields.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _claim(capacity: Bounds, question: Question) -> Fields:
    lower, upper = capacity.decimals(question.digits + 1)
    return {"base": str(question.base), "lower": lower, "upper": upper}


def _most_effort(job: Job) -> int:
    return max(budget.EFFORT, job.limits.work // _WORK_PER_SECOND)


def _require_size(size: int, most: int) -> None:
    if size > most:
        raise LimitError(
            f"it would have about {size:,} bytes, and the checker reads {most:,}; ask for fewer "
            "digits, or for the capacity alone"
        )


def _version_1(work: Workspace, forbidden: Forbidden, question: Question, job: Job) -> Written:
    if isinstance(work, CostWorkspace):
        raise InputError("version 1 of the certificate has no costs", _VERSION_2)
    _require_size(6 * question.digits, budget.MOST_BYTES)
    listed = work.list_size(job)
    if listed and work.has_direct_list(job):
        require_list_size(listed, job, _VERSION_2)
    quotient = functions.requested_quotient(work, planner.exact_method(work, job), job)
    try:
        statement = statements.version_1(forbidden, work.words(job))
    except InputError as error:
        raise InputError(
            ("version 1 lists the words, but ", error.message.problem), _VERSION_2
        ) from None
    capacity = find_capacity(work, question, job).rates.capacity
    text = _text(
        1, statement, _claim(capacity, question), series_witness(work, capacity, question, job)
    )
    _require_size(len(text), budget.MOST_BYTES)
    is_small = (
        len(text) < _SMALL_FILE
        and listed is not None
        and listed.letters < _SMALL_LIST
        and max(work.degrees(job), default=0) + max(map(len, quotient)) < _SMALL_DEGREE
        and question.digits * math.sqrt(len(quotient.denominator)) < 4 * _FEW_DIGITS
        and question.digits < _FEW_DIGITS
    )
    effort = 1 if is_small else needed_effort(text.encode(), _most_effort(job), job)
    return Written(text, effort if effort > budget.EFFORT else None)


def _witnesses_by_cost(work: Workspace, question: Question, job: Job) -> list[Witness]:
    """Those that are within the limits, with the cheaper to check first."""
    table = work.lumped(job)
    states, costs = len(table), dict[Witness, int]()
    if planner.exact_work(work, job) < math.inf:
        series = states * budget.series_step_cost(states, table.size)
        series += budget.isolation_cost(states, states, 8)
        series += 2 * budget.sign_cost(states, question.digits)
        costs["series"] = 0 if series < _NEGLIGIBLE else series
    can_bound = planner.bounding_work(table, question.digits) <= job.limits.work
    if can_bound and question.digits <= vectors.MOST_DIGITS:
        costs["vector"] = budget.vector_cost(work.automaton(job).size, question.digits)
    return sorted(costs, key=costs.__getitem__)


def _witness(work: Workspace, capacity: Bounds, question: Question, job: Job) -> Fields:
    # With costs, the checker counts the walks of the automaton and not the words of each cost.
    walks = AutomatonWorkspace(work.automaton(job)) if isinstance(work, CostWorkspace) else work
    kinds, patience = _witnesses_by_cost(walks, question, job), job.limits.work
    if "series" in kinds:  # a graph that mixes slowly need not be waited for
        patience = min(patience, 20 * modular_work(len(walks.lumped(job))))
    for kind in kinds:
        if kind == "series":
            with suppress(LimitError):  # two roots that nearly meet
                return series_witness(walks, capacity, question, job)
        elif fields := vectors.vector_witness(walks, capacity, question, patience, job):
            return fields
    raise LimitError("neither T/S nor a vector is within the limits; ask for the capacity alone")


def _version_2(work: Workspace, forbidden: Forbidden, question: Question, job: Job) -> Written:
    most = _most_effort(job)
    _require_size(6 * question.digits, budget.most_bytes(most))
    statement = statements.version_2(
        forbidden, work.costs if isinstance(work, CostWorkspace) else None
    )
    capacity = find_capacity(work, question, job).rates.capacity
    parts = statement, _claim(capacity, question), _witness(work, capacity, question, job)
    draft = _text(2, *parts).encode() + b" " * 30  # room for the effort
    _require_size(len(draft), budget.most_bytes(most))
    effort = needed_effort(draft, most, job)
    return Written(
        _text(2, {"effort": str(effort)}, *parts), effort if effort > budget.EFFORT else None
    )


def _was_in_release_1_0(work: Workspace, forbidden: Forbidden) -> bool:
    names = {family.name for family in forbidden.families}
    if isinstance(work, CostWorkspace) or forbidden.graphs or not names <= set(FIRST_FAMILIES):
        return False
    return "rll" not in names or len(forbidden.alphabet) == 2


def write_certificate(
    work: Workspace, forbidden: Forbidden, question: Question, version: int | None, job: Job
) -> Written:
    """With no `version`, it is 1 wherever release 1.0 wrote a certificate, and 2 elsewhere."""
    statements.letter_names(forbidden)
    job.require_digits(question.digits)
    if version is None and _was_in_release_1_0(work, forbidden):
        with suppress(LimitError):
            return _version_1(work, forbidden, question, job)
    try:
        return (_version_1 if version == 1 else _version_2)(work, forbidden, question, job)
    except LimitError as error:
        raise error.at("no certificate can be made: ") from None
