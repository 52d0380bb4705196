"""The series in which letters, pairs of letters or occurrences have weights."""

from collections.abc import Callable, Sequence
from functools import partial

import symengine

from gjcluster.automata.delays import with_last_letter
from gjcluster.automata.trie import build_trie, spell
from gjcluster.base import estimates
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import np
from gjcluster.base.limits import Job
from gjcluster.chance import races
from gjcluster.chance.sources import Source
from gjcluster.clusters import weighted as by_clusters
from gjcluster.clusters.equations import Expression
from gjcluster.clusters.symbolic import Ring, Solution
from gjcluster.planning import planner
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer import interpolation
from gjcluster.transfer import weighted as by_automaton
from gjcluster.transfer.weighted import WeightedAutomaton

_SYMBOLIC, _FEWER = "this symbolic solution needs about {} operations", "use fewer symbols or words"


def _solve(
    automaton: WeightedAutomaton, words: int | None, clusters: Callable[[Job], Solution], job: Job
) -> Solution:
    """`words` is the length of the list that `clusters` would work on, if there is one."""
    ring = Ring(automaton.weights, job)
    grid = None
    if len(ring.variables) <= 1 + interpolation.MOST_SYMBOLS:
        grid = interpolation.choose_grid(automaton, ring)
    method, interpolating = planner.weighted_method(automaton, words, grid, job)
    if method == "modular":
        return by_automaton.solve_by_modular(automaton, job)
    if method == "interpolation":
        assert grid is not None
        job.require("work", interpolating, _SYMBOLIC, _FEWER)
        return interpolation.solve_by_interpolation(automaton, ring, grid, job)
    try:
        return (
            clusters(job)
            if method == "clusters"
            else by_automaton.solve_by_elimination(automaton, job)
        )
    except LimitError:
        if grid is None:
            raise
    job.require("work", interpolating, _SYMBOLIC, _FEWER)  # which, unlike that refusal, is foreseen
    return interpolation.solve_by_interpolation(automaton, ring, grid, job)


def automaton_series(automaton: WeightedAutomaton, job: Job) -> Solution:
    """The total weight of the walks from the start, where there is no list of words."""
    return _solve(automaton, None, partial(by_automaton.solve_by_elimination, automaton), job)


def free_series(work: Workspace, weights: Sequence[Expression], job: Job) -> Solution:
    """The total weight of the free words, with x marking their length."""

    def clusters(job: Job) -> Solution:
        words = work.words(job)
        forbidding = [symengine.Integer(0)] * len(words)
        return by_clusters.solve(words, weights, forbidding, symengine.Add(*weights), job)

    if planner.weights_suit_clusters(work, weights, job):
        return clusters(job)
    automaton = by_automaton.weigh(work.automaton(job), np.arange(work.letters), weights, job)
    return _solve(automaton, planner.listed_words(work, job), clusters, job)


def marked_series(
    words: list[str], weights: Sequence[Expression], markers: Sequence[Expression], job: Job
) -> Solution:
    """The same for all words, where each occurrence of a listed word also weighs its marker."""

    def clusters(job: Job) -> Solution:
        return by_clusters.solve(words, weights, markers, symengine.Add(*weights), job)

    if len(words) <= planner.FEW_SYMBOLIC_WORDS or len(set(markers)) > 1:
        return clusters(job)
    trie, letters = build_trie(spell(words), len(weights), job), len(weights)
    products = [
        markers[0] ** k * weight for k in range(int(trie.hits.max()) + 1) for weight in weights
    ]
    labels = trie.hits[trie.table] * letters + np.arange(letters)
    return _solve(by_automaton.weigh(trie.table, labels, products, job), len(words), clusters, job)


def text_series(work: Workspace, source: Source, job: Job) -> Solution:
    """The series whose n-th coefficient is the probability that n random letters are free."""
    if source.transitions is None:
        return free_series(work, source.first, job)

    def clusters(job: Job) -> Solution:
        equations = races.race_equations(work.words(job), source)
        return races.solve_in_x(equations, [-1], source, job)[0]

    if planner.weights_suit_clusters(work, source.values(), job):
        return clusters(job)
    table, last = with_last_letter(work.automaton(job), job)
    labels = (last[:, None] + 1) % (work.letters + 1) * work.letters + np.arange(work.letters)
    automaton = by_automaton.weigh(table, labels, source.values(), job)
    return _solve(automaton, planner.listed_words(work, job), clusters, job)


def first_chances(work: Workspace, source: Source, job: Job) -> list[Expression]:
    """For each word of the reduced set, the probability that it ends first."""
    words = work.words(job)
    what = "which word comes first needs about {} operations"
    job.require("work", estimates.race_work(sum(map(len, words)), 0), what, "give fewer words")
    equations, unknowns = races.race_equations(words, source), range(len(words))
    if source.scale() is not None:
        job.require("work", estimates.race_work(0, len(equations.sizes)), what, "give fewer words")
        if (chances := races.solve_at_one(equations, unknowns)) is not None:
            return chances
    return [solution.total() for solution in races.solve_in_x(equations, unknowns, source, job)]
