"""The Perron vector of a graph that mixes slowly, or whose entries are far apart."""

import math

from gjcluster.automata.table import SparseMatrix
from gjcluster.base.estimates import elimination_work
from gjcluster.base.lazy_imports import np
from gjcluster.base.limits import Job
from gjcluster.transfer.eigenvectors.chains import ChainSolver, markov_chain
from gjcluster.transfer.eigenvectors.guesses import (
    Budget,
    Goal,
    Guess,
    OutOfReach,
    balanced,
    measured,
)

_MOST_STEPS, _MOST_EXPONENT = 100, 1e8


def below_rival(matrix: SparseMatrix, rival: float, budget: Budget) -> Guess | None:
    """If the radius is below `rival`, the v with (rival - A) v = 1 is positive, and shows it."""
    from scipy.sparse import eye_array
    from scipy.sparse.linalg import splu

    budget.spend(elimination_work(matrix.nnz))
    size = matrix.shape[0]
    try:
        vector = splu((eye_array(size) * (rival * (1 - 1e-13)) - matrix).tocsc()).solve(
            np.ones(size)
        )
    except RuntimeError:  # singular
        return None
    return measured(matrix, vector, None) if 0 < vector.min() <= vector.max() < 1e280 else None


def by_newton(matrix: SparseMatrix, guess: Guess, goal: Goal, budget: Budget, job: Job) -> Guess:
    """Newton's method on the logarithms of the ratios, as functions of those of the entries.

    That is policy iteration, since each function is convex. So it converges from any start.
    """
    (values, exponents), before = guess.normalised(), math.inf
    for _ in job.track(iter(range(_MOST_STEPS)), "bounding the growth rate"):
        scaled = balanced(matrix, exponents)
        ratios = scaled @ values / values
        low, high = float(ratios.min()), float(ratios.max())
        if not 0 < low <= high < math.inf:
            break
        spread = 1 - low / high
        guess = Guess(values, exponents, low, high, spread < 1e-15 or before < 2 * spread < 1e-12)
        if goal.is_met(guess):
            return guess
        solver = ChainSolver(markov_chain(scaled, values), 1, budget)
        change = solver.solve(np.log(ratios / high), max(1e-17, 1e-3 * spread**2))[0] / math.log(2)
        if not np.abs(change).max() < _MOST_EXPONENT:
            break
        whole = np.rint(change)
        changed = Guess(values * np.exp2(change - whole), exponents + whole.astype(np.int32))
        (values, exponents), before = changed.normalised(), spread
    raise OutOfReach
