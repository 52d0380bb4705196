"""Removing states from a Markov chain, until only a small or well-connected core is left.

A chain is given by its chances W of moving to another state. The equations to be solved are
exits y - W y = r, where `exits` has the sums of W's rows. A pivot is such a sum, and never a
difference, so that nothing cancels (Grassmann, Taksar and Heyman).
"""

from typing import NamedTuple

from gjcluster.automata.table import SparseMatrix
from gjcluster.base.estimates import elimination_work
from gjcluster.base.lazy_imports import Array, np
from gjcluster.transfer.eigenvectors.guesses import Budget, for_edges, with_entries

SMALL_CORE = 400  # states, which are quick to factor however they are linked
LEAST_PIVOT = 1e-8  # a state that is left more rarely stays in the core
_MOST_FILL = 1.2  # times the fewest edges that a large core has had
_CHEAP_SHARE = 0.4  # of the states, which compete for a place in a round


class Round(NamedTuple):
    """States that go together, since no edge joins two of them."""

    gone: Array
    kept: Array
    pivots: Array
    entering: SparseMatrix  # from the kept to the gone
    leaving: SparseMatrix  # from the gone to the kept, over the pivots

    def down(self, right: Array) -> tuple[Array, Array]:
        """The right sides of the gone, over their pivots, and those of the smaller chain."""
        own = right.take(self.gone) / self.pivots
        return own, right.take(self.kept) + self.entering @ own

    def up(self, own: Array, solution: Array) -> Array:
        """The whole solution, from that of the smaller chain."""
        whole = np.empty(len(own) + len(solution))
        whole[self.kept], whole[self.gone] = solution, own + self.leaving @ solution
        return whole


def _tails(moves: SparseMatrix) -> Array:
    return for_edges(moves, np.arange(moves.shape[0], dtype=np.int32))


def _without_loops(moves: SparseMatrix) -> SparseMatrix:
    moves.data[_tails(moves) == moves.indices] = 0
    moves.eliminate_zeros()
    return moves


def _cheap_states(moves: SparseMatrix, exits: Array) -> Array:
    """Marks states that add few edges when they go (Markowitz). Of neighbours, the cheaper wins."""
    size, outs = moves.shape[0], np.diff(moves.indptr)
    ins = np.bincount(moves.indices, minlength=size)
    added = ins * outs - ins - outs
    is_open = (added <= max(0, np.quantile(added, _CHEAP_SHARE))) & (exits > LEAST_PIVOT)
    cost = added + np.random.default_rng(size).random(size)
    tails, heads, chosen = _tails(moves), moves.indices, np.zeros(size, bool)
    for _ in range(2):  # a second pass fills most of the gaps that the first has left
        contested = np.flatnonzero(is_open[tails] & is_open[heads])
        tails, heads, wins = tails[contested], heads[contested], is_open.copy()
        wins[np.where(cost[tails] > cost[heads], tails, heads)] = False
        chosen |= wins
        is_open[heads[wins[tails]]] = is_open[tails[wins[heads]]] = is_open[wins] = False
    return chosen


def eliminate(chain: SparseMatrix, budget: Budget) -> tuple[list[Round], SparseMatrix]:
    """The rounds, and the chances in the core."""
    moves, rounds = _without_loops(chain.copy()), []
    fewest = moves.nnz
    while (size := moves.shape[0]) > SMALL_CORE:
        fewest = min(fewest, moves.nnz)
        if size > 4 * SMALL_CORE and moves.nnz > _MOST_FILL * fewest:
            break
        budget.spend(elimination_work(moves.nnz))
        exits = moves.sum(axis=1)
        chosen = _cheap_states(moves, exits)
        gone, kept = np.flatnonzero(chosen), np.flatnonzero(~chosen)
        if 100 * len(gone) < size or not len(kept):
            break
        staying, leaving = moves[kept], moves[gone][:, kept]
        leaving = with_entries(leaving, leaving.data / for_edges(leaving, exits[gone]))
        rounds.append(Round(gone, kept, exits[gone], staying[:, gone], leaving))
        moves = _without_loops(staying[:, kept] + rounds[-1].entering @ leaving)
    return rounds, moves
