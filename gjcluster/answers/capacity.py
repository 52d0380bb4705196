"""The capacity per letter or per unit of cost."""

from gjcluster.alphabets.letter_costs import LetterCosts
from gjcluster.arithmetic.rates import Question
from gjcluster.base.advice import Ask
from gjcluster.base.errors import LimitError
from gjcluster.base.limits import Job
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
