"""Every choice between methods, made from the question and the constraint's size alone."""

import math
from typing import Literal

from gjcluster import costs
from gjcluster.arithmetic.bounds import bits_for
from gjcluster.clusters import bareiss
from gjcluster.clusters.equations import merge_unknowns
from gjcluster.limits import Job
from gjcluster.planning.workspace import SHORT_LIST, Workspace
from gjcluster.transfer.modular import MOST_ROW_SUM
from gjcluster.transfer.walks import count_bits
from gjcluster.transfer.weighted import WeightedAutomaton, as_integers
from gjcluster.words.rules import ListSize

# `scripts/benchmark crossover` measures where the modular method overtakes Bareiss.
BAREISS_WORDS = 30
# Up to these sizes a reduced set is found just to see whether it comes under BAREISS_WORDS.
_TRIAL_LETTERS, _TRIAL_STATES = 200_000, 500
# For T/S, an automaton this many times the limit on the degree is not even built and merged.
MOST_MERGED = 100
# Past this work on isolating the root, a capacity tries the bounds first.
QUICK_ISOLATION = 10**10
# Up to this many states a characteristic polynomial takes a fraction of a second.
_DETERMINANT_STATES, _FEW_STEPS = 250, 2000


def _list_to_try(work: Workspace, job: Job) -> ListSize | None:
    if work.has_direct_list(job):
        return work.list_size(job)
    if any(rule.depends_on_place for rule in work.rules) or len(work.lumped(job)) > _TRIAL_STATES:
        return None
    derived = work.derived_list(job)
    return derived and derived.size


def suits_bareiss(work: Workspace, job: Job) -> bool:
    """Whether the reduced set is small, however it was typed."""
    limits, size = job.limits, _list_to_try(work, job) if work.has_equations else None
    if size is None or size.words > min(SHORT_LIST, limits.words):
        return False
    if size.letters > min(_TRIAL_LETTERS, limits.letters):
        return False
    degrees = work.degrees(job)
    if len(degrees) > min(BAREISS_WORDS, limits.equations):
        return False
    if sum(degrees) < limits.degree // 2:
        return True
    return max(degrees, default=0) < limits.degree and (
        bareiss.degree_bound(merge_unknowns(work.equations(job))) <= limits.degree
    )


def exact_method(work: Workspace, job: Job) -> Literal["bareiss", "modular"]:
    """What ``method="auto"`` means."""
    return "bareiss" if suits_bareiss(work, job) else "modular"


def exact_work(work: Workspace, job: Job) -> float:
    """The work for T/S: none to speak of, an estimate, or infinite if it is past the limits."""
    if suits_bareiss(work, job):
        return 0
    states = len(work.lumped(job))
    return costs.modular_work(states) if states <= job.limits.degree else math.inf


def walking_work(work: Workspace, stop: int, modulus: int | None, job: Job) -> int:
    table = work.lumped(job)
    bits = count_bits(table, stop // 2) if modulus is None else modulus.bit_length()
    return costs.walk_work(table.size, stop, bits)


def count_method(
    work: Workspace, stop: int, modulus: int | None, job: Job
) -> Literal["series", "walks"]:
    exact = exact_work(work, job)
    return "walks" if exact and walking_work(work, stop, modulus, job) < exact else "series"


def cyclic_method(states: int, stop: int, job: Job) -> Literal["determinant", "walks"]:
    most_states = _DETERMINANT_STATES if stop < _FEW_STEPS else job.limits.vertices
    return "determinant" if states <= most_states else "walks"


def bounding_work(work: Workspace, digits: int, job: Job) -> int:
    table = work.lumped(job)
    return costs.bounds_work(len(table), table.size, bits_for(digits))


def capacity_method(work: Workspace, digits: int, job: Job) -> Literal["root", "bounds"]:
    """The route to try first. Each leaves to the other what it cannot settle."""
    exact = exact_work(work, job)
    return "bounds" if exact and bounding_work(work, digits, job) < exact else "root"


def weighted_method(
    work: Workspace, automaton: WeightedAutomaton, job: Job
) -> Literal["clusters", "elimination", "modular"]:
    """For weights on a constraint whose reduced set is not small."""
    states, scaled = len(automaton.table), as_integers(automaton.weights)
    is_numeric = scaled is not None and max(map(abs, scaled[0])) * work.letters <= MOST_ROW_SUM
    if is_numeric and states <= job.limits.degree:
        return "modular"
    size = work.list_size(job) if work.has_direct_list(job) else None
    if size is None or size.words > job.limits.words:
        return "modular" if is_numeric else "elimination"
    return "elimination" if states <= min(size.words, job.limits.equations) else "clusters"
