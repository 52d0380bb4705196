"""Two ways to solve exits y - W y + mean times = r, on the core that elimination leaves.

There y is fixed up to a constant, and the number `mean` is the other unknown.
"""

import math
from itertools import count, pairwise

from gjcluster.automata.table import SparseMatrix
from gjcluster.base.estimates import product_work
from gjcluster.base.lazy_imports import Array, np
from gjcluster.transfer.eigenvectors.guesses import Budget, OutOfReach, for_edges, steps_to_go

GROUPS = 8  # of states, which a sweep updates in turn
_SWEEPS_PER_LOOK = 4
_SETTLED = 1e-14


def factoring_size(moves: SparseMatrix) -> tuple[float, float]:
    """About the entries of the factors and the work for them, from the matrix's narrowest band."""
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    place = np.argsort(reverse_cuthill_mckee(moves))
    tails, heads, widths = for_edges(moves, place), place[moves.indices], np.zeros(len(place))
    np.maximum.at(widths, np.maximum(tails, heads), np.abs(tails - heads).astype(float))
    changes = np.bincount((np.arange(len(place)) - widths).astype(int), minlength=len(place)) - 1
    fronts = np.cumsum(changes).astype(float)  # the rows that are begun and not yet finished
    return float(widths.sum()), float(fronts @ fronts) / 4 + 1000 * len(place)


class FactoredCore:
    """SuperLU's factors. With y = 0 at the last state, its column is free for the mean."""

    def __init__(self, moves: SparseMatrix, times: Array) -> None:
        from scipy.sparse import csc_array, diags_array, hstack
        from scipy.sparse.linalg import splu

        square = (diags_array(moves.sum(axis=1)) - moves).tocsc()
        try:
            self._factors = splu(hstack([square[:, :-1], csc_array(times[:, None])], "csc"))
        except RuntimeError as singular:
            raise OutOfReach from singular

    def solve(self, right: Array, tolerance: float, budget: Budget) -> tuple[Array, float]:
        budget.spend(product_work(self._factors.nnz))
        solution = self._factors.solve(right)
        mean, solution[-1] = solution[-1], 0
        return solution, mean


class SweptCore:
    """Gauss-Seidel sweeps. They take the `groups` of states from the highest down."""

    def __init__(
        self, moves: SparseMatrix, times: Array, groups: Array, patience: float, budget: Budget
    ) -> None:
        from scipy.sparse import diags_array

        # Within a group, rows of one length are neighbours, which the processor predicts better.
        self._order = np.lexsort((np.diff(moves.indptr), -groups))
        cuts = np.flatnonzero(np.diff(groups[self._order], prepend=-1, append=-1))
        spans = [slice(*pair) for pair in pairwise(cuts.tolist())]
        moves = moves[self._order][:, self._order]
        self._exits, self._times = moves.sum(axis=1), times[self._order]
        self._work = product_work(2 * moves.nnz) + len(spans) * product_work(0)
        shares = diags_array(1 / self._exits)
        forward, backward = (shares @ moves).tocsr(), (shares @ moves.T).tocsr()
        self._steps = [(span, forward[span]) for span in spans]
        steps_back = [(span, backward[span]) for span in reversed(spans)]
        stationary, self._sweeps = self._stationary(steps_back, patience, budget)
        self._weights = stationary / (stationary * self._times).sum()

    def _stationary(
        self, steps: list[tuple[slice, SparseMatrix]], patience: float, budget: Budget
    ) -> tuple[Array, int]:
        """The vector that gives the mean, and the sweeps that it took."""
        vector, at_checkpoint = np.ones(len(self._exits)), math.inf
        for look in count(1):
            budget.spend(_SWEEPS_PER_LOOK * self._work)
            for _ in range(_SWEEPS_PER_LOOK):
                before = vector.copy()
                for span, step in steps:
                    vector[span] = step @ vector
            change = float(np.abs(vector - before).sum() / vector.sum())
            if change < _SETTLED:
                break
            if look.bit_count() == 1:
                to_go = steps_to_go(at_checkpoint, change, _SETTLED, look // 2 * _SWEEPS_PER_LOOK)
                if look >= 8 and not to_go <= patience:
                    raise OutOfReach
                at_checkpoint = change
        return vector, look * _SWEEPS_PER_LOOK

    def solve(self, right: Array, tolerance: float, budget: Budget) -> tuple[Array, float]:
        right = right.take(self._order)
        mean = float((self._weights * right).sum())
        right = (right - mean * self._times) / self._exits
        solution = right.copy()
        # The slower the sweeps, the further the solution still is from one that changes little.
        least_change = tolerance * min(4, 100 / self._sweeps)
        for _ in range(2 + self._sweeps // 2):
            budget.spend(_SWEEPS_PER_LOOK * self._work)
            before = solution.copy()
            for span, step in self._steps * _SWEEPS_PER_LOOK:
                np.add(step @ solution, right[span], out=solution[span])
            if np.ptp(solution - before) < least_change:
                break
        in_order = np.empty_like(solution)
        in_order[self._order] = solution - solution[-1]
        return in_order, mean
