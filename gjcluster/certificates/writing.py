"""Writing a certificate: its version, its witness, and the effort that it needs."""

import json
import math
from contextlib import suppress
from typing import Literal, NamedTuple

from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.base.advice import Option
from gjcluster.base.drafts import write_atomically
from gjcluster.base.errors import InputError, LimitError, warn
from gjcluster.base.estimates import modular_work
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job
from gjcluster.certificates import forecasts, statements, vectors
from gjcluster.certificates.checker import budget
from gjcluster.certificates.notices import Notice
from gjcluster.certificates.series import series_witness
from gjcluster.certificates.statements import Fields
from gjcluster.certificates.verifying import default_effort, needed_effort, too_large_to_check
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
# Version 2 is pointed out from so many seconds of checking, if it is so many times as quick.
_SLOW_SECONDS, _FAR_QUICKER = 5, 5
_VERSION_2 = "give ", Option("version", 2)


class Written(NamedTuple):
    text: str
    notice: Notice

    def deliver(self, path: PathLike | None) -> None:
        """Write it, if there is a path, and give its warning."""
        if path is not None:
            write_atomically(path, self.text.encode())
        if message := self.notice.message(path):
            warn(message)


def json_text(fields: Fields) -> str:
    lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in fields.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _text(version: int, *parts: Fields) -> str:
    fields: Fields = {"format": "gjcluster-certificate", "version": version}
    for part in parts:
        fields |= part
    return json_text(fields)


def _claim(capacity: Bounds, question: Question) -> Fields:
    lower, upper = capacity.decimals(question.digits + 1)
    return {"base": str(question.base), "lower": lower, "upper": upper}


def most_effort(job: Job) -> int:
    return max(budget.EFFORT, job.limits.work // _WORK_PER_SECOND)


def _require_size(size: int, most: int) -> None:
    if size > most:
        raise LimitError(
            f"it would have about {size:,} bytes, and the checker reads {most:,}; ask for fewer "
            "digits, or for the capacity alone"
        )


def notice_of(effort: int) -> Notice:
    return Notice(effort if effort > budget.EFFORT else None)


def _require_list(work: Workspace, question: Question, job: Job) -> None:
    _require_size(6 * question.digits, budget.MOST_BYTES)
    listed = work.list_size(job)
    if listed and work.has_direct_list(job):
        require_list_size(listed, job, _VERSION_2)


def _version_1_text(work: Workspace, forbidden: Forbidden, question: Question, job: Job) -> str:
    functions.requested_quotient(work, planner.exact_method(work, job), job)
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
    return text


def _version_1(work: Workspace, forbidden: Forbidden, question: Question, job: Job) -> Written:
    if isinstance(work, CostWorkspace):
        raise InputError("version 1 of the certificate has no costs", _VERSION_2)
    _require_list(work, question, job)
    text = _version_1_text(work, forbidden, question, job)
    return Written(text, notice_of(needed_effort(text.encode(), most_effort(job), job)))


def _version_1_by_default(
    work: Workspace, forbidden: Forbidden, question: Question, job: Job
) -> Written | None:
    """None unless the checker accepts it with its default effort."""
    _require_list(work, question, job)
    if not forecasts.version_1_may_serve(work, question, job):
        return None
    text = _version_1_text(work, forbidden, question, job)
    if (seconds := default_effort(text.encode(), job)) is None:
        return None
    if seconds >= _SLOW_SECONDS and question.digits <= vectors.MOST_DIGITS:
        with suppress(LimitError):
            quick = forecasts.version_2_seconds(work, forbidden, question.digits, job)
            if _FAR_QUICKER * quick < seconds:
                return Written(text, Notice(slow_seconds=seconds))
    return Written(text, Notice())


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


def _possible_witnesses(walks: Workspace, question: Question, job: Job) -> list[Witness]:
    """The same, without a vector that is too long for the file. Refuse if none is left."""
    kinds, room = _witnesses_by_cost(walks, question, job), budget.most_bytes(most_effort(job))
    if "vector" in kinds and len(walks.automaton(job)) * question.digits > room:
        size = forecasts.vector_bytes(walks, question.digits, job)
        if "series" not in kinds:
            _require_size(size, room)
        elif size > room:
            return ["series"]
    if not kinds:
        raise _no_witness(question)
    return kinds


def _no_witness(question: Question) -> LimitError:
    fewer = "ask for fewer digits" if question.digits > 24 else ""
    ways = fewer, "ask for the capacity alone"
    return LimitError("neither T/S nor a vector is within the limits", ways=ways)


def _witness(
    walks: Workspace, kinds: list[Witness], capacity: Bounds, question: Question, job: Job
) -> Fields:
    patience = job.limits.work
    if "series" in kinds:  # a graph that mixes slowly need not be waited for
        patience = min(patience, 20 * modular_work(len(walks.lumped(job))))
    for kind in kinds:
        if kind == "series":
            with suppress(LimitError):  # two roots that nearly meet
                return series_witness(walks, capacity, question, job)
        elif fields := vectors.vector_witness(walks, capacity, question, patience, job):
            return fields
    raise _no_witness(question)


def _version_2(work: Workspace, forbidden: Forbidden, question: Question, job: Job) -> Written:
    most = most_effort(job)
    _require_size(6 * question.digits, budget.most_bytes(most))
    if (price := forecasts.automaton_price(work, forbidden, most, job)).exceeds(most):
        raise too_large_to_check(most, price.effort, job)
    # With costs, the checker counts the walks of the automaton and not the words of each cost.
    costs = work.costs if isinstance(work, CostWorkspace) else None
    walks = AutomatonWorkspace(work.automaton(job)) if costs else work
    kinds = _possible_witnesses(walks, question, job)
    capacity = find_capacity(work, question, job).rates.capacity
    witness = _witness(walks, kinds, capacity, question, job)
    parts = statements.version_2(forbidden, costs), _claim(capacity, question), witness
    draft = _text(2, *parts).encode() + b" " * 30  # room for the effort
    _require_size(len(draft), budget.most_bytes(most))
    effort = needed_effort(draft, most, job)
    return Written(_text(2, {"effort": str(effort)}, *parts), notice_of(effort))


def _was_in_release_1_0(work: Workspace, forbidden: Forbidden) -> bool:
    names = {family.name for family in forbidden.families}
    if isinstance(work, CostWorkspace) or forbidden.graphs or not names <= set(FIRST_FAMILIES):
        return False
    return "rll" not in names or len(forbidden.alphabet) == 2


def write_certificate(
    work: Workspace, forbidden: Forbidden, question: Question, version: int | None, job: Job
) -> Written:
    """With no `version`, it is 1 where release 1.0 wrote that and the default effort checks it."""
    statements.letter_names(forbidden)
    job.require_digits(question.digits)
    forbidden = statements.with_graphs_for_compounds(forbidden, job)
    if version is None and _was_in_release_1_0(work, forbidden):
        with suppress(LimitError):
            if written := _version_1_by_default(work, forbidden, question, job):
                return written
    try:
        return (_version_1 if version == 1 else _version_2)(work, forbidden, question, job)
    except LimitError as error:
        raise error.at("no certificate can be made: ") from None
