"""The power method, which is all that a graph needs if it mixes well."""

import math
from fractions import Fraction
from itertools import accumulate, count, pairwise

from gjcluster.automata.table import SparseMatrix
from gjcluster.base.estimates import product_work
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.transfer.eigenvectors.guesses import Budget, Goal, Guess, measured, steps_to_go
from gjcluster.transfer.products import SplitMatrix

_BLOCK = 12  # products between two looks at the ratios
_FIRST_LOOK = 8  # blocks, or rounds of a period, before the pace is judged
_LEAST_ENTRY = 1e-280
_ROUNDING = 1e-15  # of a ratio, relative to it


def iterate(
    matrix: SplitMatrix | SparseMatrix,
    guess: Guess,
    goal: Goal,
    patience: float,
    budget: Budget,
    job: Job,
) -> Guess:
    """Stop early if the goal seems over `patience` products away, or doubles near their range."""
    vector, at_checkpoint = guess.values, math.inf
    for block in job.track(count(1), "bounding the growth rate"):
        budget.spend(_BLOCK * product_work(matrix.nnz))
        vector = vector / vector.max()
        for _ in range(_BLOCK - 1):
            vector = matrix @ vector
        image = matrix @ vector
        if not vector.min() > _LEAST_ENTRY * image.max():
            break
        ratios = image / vector
        low, high = float(ratios.min()), float(ratios.max())
        is_stalled = block > 1 and guess.spread <= high - low < 1e-12 * high
        guess = Guess(vector, None, low, high, is_stalled)
        if goal.is_met(guess):
            break
        if block.bit_count() == 1:
            close = max(goal.tolerance, _ROUNDING * high)
            to_go = steps_to_go(at_checkpoint, guess.spread, close, block // 2 * _BLOCK)
            if block >= _FIRST_LOOK and to_go > patience:
                break
            at_checkpoint = guess.spread
        vector = image + (low + high) / 2 * vector  # damps the eigenvalue -radius
    return guess


def _round_of(steps: list[SparseMatrix], first: Array) -> tuple[list[Array], list[int]]:
    """From the vector on class 0, that on each class from the last down, over a power of two."""
    parts: list[Array] = []
    shifts = []
    for step in reversed(steps):
        image = step @ (parts[-1] if parts else first)
        shifts.append(math.frexp(image.max())[1])
        parts.append(np.ldexp(image, -shifts[-1]))
    return parts, shifts


def iterate_by_classes(
    matrix: SparseMatrix, classes: Array, patience: float, budget: Budget
) -> Guess | None:
    """The same for a periodic graph, whose edges all lead from one class to the next.

    Going round the classes once multiplies by A^period, for the work of one product.
    """
    order = np.argsort(classes, kind="stable")
    cuts = np.concatenate([[0], np.cumsum(np.bincount(classes))]).tolist()
    spans, ordered = [slice(*pair) for pair in pairwise(cuts)], matrix[order][:, order]
    steps = [ordered[rows, columns] for rows, columns in pairwise([*spans, spans[0]])]
    first, at_checkpoint, spread = np.ones(cuts[1]), math.inf, math.inf
    for done in count(1):
        budget.spend(product_work(matrix.nnz) + 3 * len(steps) * product_work(0))
        parts, shifts = _round_of(steps, first)
        if not min(part.min() for part in parts) > _LEAST_ENTRY:
            return None
        ratios, first = parts[-1] / first, parts[-1]
        before, spread = spread, float(np.ptp(ratios) / ratios.max())
        if spread < _ROUNDING or before <= spread < 1e-12:
            break
        if done.bit_count() == 1:
            to_go = steps_to_go(at_checkpoint, spread, _ROUNDING, done // 2)
            if done >= _FIRST_LOOK and to_go > patience:
                break
            at_checkpoint = spread
    # Each step must gain the radius. Fractions keep the errors from adding up along the period.
    log_radius = (sum(shifts) + Fraction(math.log2(ratios.mean()))) / len(steps)
    scales = [divmod(scale, 1) for scale in accumulate(shift - log_radius for shift in shifts)]
    values, exponents = np.empty(len(order)), np.empty(len(order), np.int32)
    for span, part, (whole, rest) in zip(reversed(spans), parts, scales, strict=True):
        values[order[span]], own = np.frexp(part * 2.0 ** float(rest))
        exponents[order[span]] = own + whole
    return measured(matrix, values, exponents)
