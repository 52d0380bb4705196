"""Every choice between methods, made from the question and the constraint's size alone."""

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from gjcluster.arithmetic.ratios import bits_for
from gjcluster.automata.table import depth
from gjcluster.base import estimates
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job, capped_power
from gjcluster.clusters import bareiss
from gjcluster.clusters.equations import Expression, merge_unknowns
from gjcluster.planning.workspace import SHORT_LIST, Workspace
from gjcluster.rules.rule import ListSize
from gjcluster.transfer.blocks import Window, block_sizes
from gjcluster.transfer.interpolation import Grid
from gjcluster.transfer.modular import MOST_ROW_SUM
from gjcluster.transfer.walks import counting_work
from gjcluster.transfer.weighted import WeightedAutomaton, as_integers

# `scripts/benchmark crossover` measures where the modular method overtakes Bareiss.
BAREISS_WORDS = 30
FEW_SYMBOLIC_WORDS = 8
# Up to these sizes a reduced set is found just to see whether it comes under BAREISS_WORDS.
_TRIAL_LETTERS, _TRIAL_STATES = 200_000, 500
# For T/S, an automaton this many times the limit on the degree is not even built and merged.
MOST_MERGED = 100
_ALWAYS_MERGED = 60_000  # states
_FEW_ROUNDS = 200
_NEVER_ENUMERATED = 5000  # states
_MOST_BLOCKS = 24
# Past this work on isolating the root, a capacity tries the bounds first.
QUICK_ISOLATION = 10**10
# Up to this many states a characteristic polynomial takes a fraction of a second.
_DETERMINANT_STATES, _FEW_STEPS = 250, 2000


def _list_to_try(work: Workspace, job: Job) -> ListSize | None:
    if work.has_direct_list(job):
        return work.list_size(job)
    if any(rule.depends_on_place for rule in work.rules):
        return None
    if not merging_pays(work, lambda table: 0, job) or len(work.lumped(job)) > _TRIAL_STATES:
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
    return estimates.modular_work(states) if states <= job.limits.degree else math.inf


def is_shallow(table: Table) -> bool:
    """Whether merging its states is quick."""
    return len(table) <= _ALWAYS_MERGED or depth(table) <= _FEW_ROUNDS


def merging_pays(work: Workspace, steps: Callable[[Table], int], job: Job) -> bool:
    """Whether to merge states before some work on the automaton, which `steps` estimates."""
    table, is_nearly_lumped, _ = work.compact(job)
    if len(table) <= _ALWAYS_MERGED:
        return True
    if is_nearly_lumped:
        return steps(table) > 8 * estimates.merging_work(table.size)
    rounds = work.kept.compact_depth.get(lambda: depth(table))  # about as many as merging takes
    return rounds <= _FEW_ROUNDS or steps(table) > estimates.merging_work(table.size, rounds)


class Plan(NamedTuple):
    """Where T/S is not the way, the automaton to work on and the estimate for that."""

    is_lumped: bool
    work: int


def _plan(work: Workspace, steps: Callable[[Table], int], job: Job) -> Plan | None:
    if suits_bareiss(work, job):
        return None
    is_lumped = merging_pays(work, steps, job)
    estimate = steps(work.walks(is_lumped, job))
    return None if is_lumped and exact_work(work, job) <= estimate else Plan(is_lumped, estimate)


def count_plan(work: Workspace, stop: int, modulus: int | None, job: Job) -> Plan | None:
    """None means the series of T/S, and a plan means one step at a time."""
    return _plan(work, lambda table: counting_work(table, stop, modulus), job)


def bits_plan(work: Workspace, stop: int, job: Job) -> Plan | None:
    """None means the series of T/S, and a plan means a walk in doubles."""
    return _plan(work, lambda table: estimates.scored_walk_work(table.size, stop, 0), job)


def cyclic_method(states: int, stop: int, job: Job) -> Literal["determinant", "walks"]:
    most_states = _DETERMINANT_STATES if stop < _FEW_STEPS else job.limits.vertices
    return "determinant" if states <= most_states else "walks"


def enumeration_budget(job: Job) -> int:
    """The most work on testing words one by one: a few seconds, as it may end in a refusal."""
    return max(job.limits.work // 25, 1)


def enumeration_pays(work: Workspace, length: int, job: Job, is_cyclic: bool = False) -> bool:
    """Whether testing all the words of that length is quicker than the automaton."""
    words = capped_power(work.letters, length) // (max(length // 4, 1) if is_cyclic else 1)
    estimate = estimates.direct_test_work(words, length, [length] * len(work.rules))
    if estimate > enumeration_budget(job):
        return False
    # Closed walks are followed from each state, so they take the square of the states.
    states = math.isqrt(estimate) if is_cyclic else estimate // 1000
    try:
        if is_cyclic or not work.has_direct_list(job):  # a list of short words is the lesser work
            work.require_modest_automaton(max(states, _NEVER_ENUMERATED), job)
    except LimitError:
        return True
    return False


def bounding_work(table: Table, digits: int) -> int:
    return estimates.bounds_work(len(table), table.size, bits_for(digits))


def capacity_plan(work: Workspace, digits: int, job: Job) -> Plan | None:
    """None means the root of S, and a plan the bounds. Each leaves to the other what it must."""
    plan = _plan(work, lambda table: bounding_work(table, digits), job)
    if plan is None:
        return None
    memory = estimates.lifting_memory_work(len(work.walks(plan.is_lumped, job)), bits_for(digits))
    plan = plan._replace(work=max(plan.work, memory))
    is_refused = plan.work > job.limits.work
    return None if is_refused and plan.is_lumped and exact_work(work, job) < math.inf else plan


def block_count(window: Window, states: int, windows: int, job: Job) -> int | None:
    """The most blocks into which a window can be cut, if any number is within the limits."""

    def fits(blocks: int) -> bool:
        sizes = block_sizes(window.length, blocks)
        has_room = estimates.block_cells(sizes, states) <= 2 * job.limits.states
        return has_room and estimates.block_work(sizes, states, windows) <= job.limits.work // 25

    return max(filter(fits, range(1, min(window.length, _MOST_BLOCKS) + 1)), default=None)


def weights_suit_clusters(work: Workspace, weights: Sequence[Expression], job: Job) -> bool:
    """With symbols, elimination pays only for very few words."""
    is_numeric = as_integers(weights) is not None
    return suits_bareiss(work, job) and (is_numeric or len(work.words(job)) <= FEW_SYMBOLIC_WORDS)


def listed_words(work: Workspace, job: Job) -> int | None:
    """How many words the cluster equations would be made from, if they can be."""
    if suits_bareiss(work, job):
        return len(work.words(job))
    size = work.list_size(job) if work.has_direct_list(job) else None
    return size.words if size and size.words <= job.limits.words else None


def weighted_method(
    automaton: WeightedAutomaton, words: int | None, grid: Grid | None, job: Job
) -> tuple[Literal["clusters", "elimination", "interpolation", "modular"], int]:
    """The method, and the work that interpolation would be."""
    (states, letters), scaled = automaton.table.shape, as_integers(automaton.weights)
    is_numeric = scaled is not None and max(map(abs, scaled[0])) * letters <= MOST_ROW_SUM
    interpolating = estimates.interpolation_work(states, letters, grid.points) if grid else 0
    if is_numeric and (states <= job.limits.degree or words is None):
        return "modular", interpolating
    unknowns = min(states, words or states)
    if grid and interpolating < estimates.symbolic_elimination_work(unknowns, states, grid.points):
        return "interpolation", interpolating
    is_smaller = words is None or states <= min(words, job.limits.equations)
    return "elimination" if is_smaller else "clusters", interpolating
