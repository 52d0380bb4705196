"""The linear equations of a small change to a Perron vector.

If v is multiplied by 1 + y, the logarithms of the ratios (Av)_i / v_i fall by (I - P) y, to first
order. Here P is the Markov chain A_ij v_j / (Av)_i.
"""

from contextlib import suppress

from gjcluster.automata.components import cyclic_classes
from gjcluster.automata.table import SparseMatrix
from gjcluster.base.estimates import elimination_work, product_work
from gjcluster.base.lazy_imports import Array, np
from gjcluster.transfer.eigenvectors.cores import GROUPS, FactoredCore, SweptCore, factoring_size
from gjcluster.transfer.eigenvectors.elimination import LEAST_PIVOT, SMALL_CORE, eliminate
from gjcluster.transfer.eigenvectors.guesses import Budget, OutOfReach, for_edges, with_entries

_MOST_FACTOR_ENTRIES = 5 * 10**7
_USUAL_SWEEPS, _FEW_SWEEPS = 20, 400  # for a solution; for the stationary vector


def markov_chain(matrix: SparseMatrix, vector: Array) -> SparseMatrix:
    flows = matrix.data * vector[matrix.indices]
    return with_entries(matrix, flows / for_edges(matrix, matrix @ vector))


def with_restarts(chain: SparseMatrix, chance: float) -> SparseMatrix:
    """A jump to state 0 hides the parts of the chain that are left more rarely than that."""
    size = chain.shape[0]
    jumps = np.full(size, chance), np.zeros(size, np.int32), np.arange(size + 1, dtype=np.int32)
    return chain + type(chain)(jumps, chain.shape)


class ChainSolver:
    """Solves (I - P) y + mean = r, about `solves` times, for y up to a constant and for `mean`."""

    def __init__(self, chain: SparseMatrix, solves: int, budget: Budget) -> None:
        self._budget = budget
        self._rounds, moves = eliminate(chain, budget)
        *self._times, times = self._down(np.ones(chain.shape[0]))
        self._core = self._prepare(chain, moves, times, solves)

    def _down(self, right: Array) -> list[Array]:
        """The right sides for each round, and then for the core."""
        parts = []
        for each in self._rounds:
            own, right = each.down(right)
            parts.append(own)
        return [*parts, right]

    def _groups(self, chain: SparseMatrix) -> Array:
        """A sweep that follows a long period goes all the way round it. Else chance decides."""
        groups = cyclic_classes(chain)
        if groups.max() < GROUPS:
            groups = np.random.default_rng(0).integers(GROUPS, size=len(groups))
        for each in self._rounds:
            groups = groups[each.kept]
        return groups

    def _prepare(
        self, chain: SparseMatrix, moves: SparseMatrix, times: Array, solves: int
    ) -> FactoredCore | SweptCore:
        budget, sweep = self._budget, product_work(2 * moves.nnz)
        budget.spend(elimination_work(moves.nnz))
        if len(times) <= SMALL_CORE:
            return FactoredCore(moves, times)
        entries, work = factoring_size(moves)
        can_factor = entries <= _MOST_FACTOR_ENTRIES and work < budget.left
        is_thin = can_factor and work + solves * entries < (solves + 2) * _USUAL_SWEEPS * sweep
        if not is_thin and moves.sum(axis=1).min() > LEAST_PIVOT:
            affordable = (work if can_factor else budget.left) / ((solves / 2 + 1) * sweep)
            with suppress(OutOfReach):
                patience = max(affordable, _FEW_SWEEPS)
                return SweptCore(moves, times, self._groups(chain), patience, budget)
        if not can_factor:
            raise OutOfReach
        budget.spend(work)
        return FactoredCore(moves, times)

    def solve(self, right: Array, tolerance: float) -> tuple[Array, float]:
        *parts, rest = self._down(right)
        solution, mean = self._core.solve(rest, tolerance, self._budget)
        for each, own, times in reversed(list(zip(self._rounds, parts, self._times, strict=True))):
            solution = each.up(own - mean * times, solution)
        return solution, mean
