"""Every choice between methods, made from the question and the constraint's size alone."""

import math
from typing import Literal

from gjcluster import costs
from gjcluster.arithmetic.bounds import bits_for
from gjcluster.clusters import bareiss
from gjcluster.clusters.equations import merge_unknowns
from gjcluster.limits import Job
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer.walks import count_bits

# `scripts/benchmark crossover` measures where the modular method overtakes Bareiss.
BAREISS_WORDS = 30
# Lists up to these sizes are reduced just to see whether they come under BAREISS_WORDS.
_TRIAL_WORDS, _TRIAL_LETTERS = 500, 200_000
# For T/S, an automaton this many times the limit on the degree is not even built and merged.
MOST_MERGED = 100
# Past this work on isolating the root, a capacity tries the bounds first.
QUICK_ISOLATION = 10**10
# Up to this many states a characteristic polynomial takes a fraction of a second.
_DETERMINANT_STATES, _FEW_STEPS = 250, 2000


def _suits_bareiss(work: Workspace, job: Job) -> bool:
    limits, size = job.limits, work.list_size(job)
    if size is None or size.words > min(_TRIAL_WORDS, limits.words):
        return False
    if size.letters > min(_TRIAL_LETTERS, limits.letters):
        return False
    lengths = list(map(len, work.words(job)))
    if len(lengths) > min(BAREISS_WORDS, limits.equations):
        return False
    if sum(lengths) < limits.degree:
        return True
    return max(lengths) < limits.degree and (
        bareiss.degree_bound(merge_unknowns(work.equations(job))) <= limits.degree
    )


def exact_method(work: Workspace, job: Job) -> Literal["bareiss", "modular"]:
    """What ``method="auto"`` means."""
    return "bareiss" if _suits_bareiss(work, job) else "modular"


def exact_work(work: Workspace, job: Job) -> float:
    """The work for T/S: none to speak of, an estimate, or infinite if it is past the limits."""
    if _suits_bareiss(work, job):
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
