"""The Perron vector in doubles, by the cheapest method that gets there."""

from contextlib import suppress

from gjcluster.automata.components import cyclic_classes
from gjcluster.automata.table import SparseMatrix
from gjcluster.base import estimates
from gjcluster.base.lazy_imports import np
from gjcluster.base.limits import Job
from gjcluster.transfer.eigenvectors.guesses import Budget, Goal, Guess, OutOfReach
from gjcluster.transfer.eigenvectors.iteration import iterate, iterate_by_classes
from gjcluster.transfer.eigenvectors.newton import below_rival, by_newton
from gjcluster.transfer.products import SplitMatrix

_SMALL = 2000  # states
# Newton's method costs about so many products, on a small graph and on a large one.
_LITTLE_PATIENCE, _PATIENCE = 1000, 5000


def _by_any_method(
    matrix: SplitMatrix | SparseMatrix, start: Guess | None, goal: Goal, budget: Budget, job: Job
) -> Guess:
    size = matrix.shape[0]
    patience = _LITTLE_PATIENCE if size <= _SMALL else _PATIENCE
    guess = iterated = start or Guess(np.ones(size), None)
    if not goal.is_met(guess) and guess.exponents is None:
        guess = iterated = iterate(matrix, guess, goal, patience, budget, job)
    if goal.is_met(guess):
        return guess
    whole = matrix.joined() if isinstance(matrix, SplitMatrix) else matrix
    if guess.low < goal.rival and size <= _SMALL:
        lower = below_rival(whole, goal.rival, budget)
        if lower and goal.is_met(lower):
            return lower
    if guess.exponents is None and (classes := cyclic_classes(whole)).max() > 1:
        guess = iterate_by_classes(whole, classes, patience, budget) or guess
    if size * estimates.SOLVER_STATE_WEIGHT <= job.limits.states:
        with suppress(OutOfReach):
            return by_newton(whole, guess, goal, budget, job)
    if not goal.is_met(guess) and iterated.exponents is None:
        affordable = budget.left / estimates.product_work(matrix.nnz)
        guess = iterate(matrix, iterated, goal, affordable, budget, job)
    if not goal.is_met(guess):
        raise OutOfReach
    return guess


def perron_vector(
    matrix: SplitMatrix | SparseMatrix, start: Guess | None, goal: Goal, budget: Budget, job: Job
) -> Guess:
    """A guess that meets the goal, for an irreducible matrix."""
    with np.errstate(all="ignore"):  # each method sees for itself when doubles have run out
        return _by_any_method(matrix, start, goal, budget, job)
