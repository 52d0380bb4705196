"""The capacity of the free words in which some letters have a given share."""

from fractions import Fraction
from functools import partial

from gjcluster.arithmetic.rates import Question, finite_rates, rates_within
from gjcluster.arithmetic.ratios import bits_for
from gjcluster.automata.components import strong_components
from gjcluster.automata.merging import merge
from gjcluster.base import estimates
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import np
from gjcluster.base.limits import Job
from gjcluster.planning import planner
from gjcluster.planning.capacity import capacity
from gjcluster.planning.workspace import Answer, Workspace
from gjcluster.transfer.eigenvectors.guesses import Budget, OutOfReach
from gjcluster.transfer.frequencies import Marked, Shares, costs_nothing, growth_at, marked

_SPARE_BITS = (7, 30)  # a value near an edge of its cell needs the second
_SAMPLES = 8  # of the radius, which have nearly all the digits


def _marked(work: Workspace, letters: str, job: Job) -> Marked | None:
    """None for a finite language."""

    def build() -> Marked | None:
        marks = np.array([chr(letter) in letters for letter in range(work.letters)])
        table = work.automaton(job)
        if planner.is_shallow(table):
            table = merge(table, marks.astype(int), job).table
        components = strong_components(table)
        return marked(table, marks, components, job) if len(components.table) else None

    return work.kept.marked.get(build, letters)


def possible_shares(work: Workspace, letters: str, job: Job) -> tuple[Fraction, Fraction] | None:
    graph = _marked(work, letters, job)
    return None if graph is None else (graph.possible.least, graph.possible.most)


def _require_room(graph: Marked, digits: int, job: Job) -> None:
    (states, letters), bits = graph.components.table.shape, bits_for(digits) + 20
    what, instead = (
        "the capacity at a share counts as {} operations",
        "ask for fewer digits" * (digits > 12),
    )
    work = _SAMPLES * estimates.boosted_work(states, states * letters, bits)
    job.require("work", max(work, estimates.lifting_memory_work(states, bits)), what, instead)


def _answer(
    work: Workspace, graph: Marked, shares: Shares, question: Question, job: Job
) -> tuple[Answer, Question]:
    budget = Budget(job.limits.work)
    if costs_nothing(graph, shares, budget, job):
        return capacity(work, question, job), question
    _require_room(graph, question.digits, job)
    for spare, kept in zip(_SPARE_BITS, work.kept.growth_at_share, strict=True):
        bits = bits_for(question.digits) + spare + question.letters.bit_length()
        find = partial(growth_at, graph, shares, bits, budget, job)
        if (growth := kept.get(find, (graph.marks.tobytes(), shares, bits))) is None:
            return Answer(finite_rates(), "bounds", None), question
        if (rates := rates_within(growth, question, bits)).are_cells():
            break
        if spare == _SPARE_BITS[-1] and not rates.are_narrow():
            # It may be a tie, such as 0.25 to one place. Then it is none to the next.
            question = question._replace(digits=question.digits + 1)
            rates = rates_within(growth, question, bits)
    return Answer(rates, "bounds", None), question


def capacity_at(
    work: Workspace, letters: str, shares: Shares, question: Question, job: Job
) -> tuple[Answer, Question]:
    """Also return the question that was answered, which may have one more digit."""
    job.require_digits(question.digits)
    if (graph := _marked(work, letters, job)) is None:
        return capacity(work, question, job), question
    try:
        return _answer(work, graph, shares, question, job)
    except OutOfReach:
        raise LimitError(
            "the capacity at this share cannot be proved within the limits: the automaton mixes "
            "too slowly or has too many parts, or the share is too near an end of its range",
            ways=("ask for fewer digits" * (question.digits > 12),),
        ) from None
