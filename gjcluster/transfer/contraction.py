"""The equations of an automaton's series, with most states eliminated where that is cheap.

The series f_i of the walks from state i obeys f_i = 1 + x (the sum of f_j over its edges). Putting
one such equation into the others changes no solution. It leaves edges that take several steps,
which is their delay, and a polynomial in place of the 1, which is the state's constant.
"""

from typing import NamedTuple

import numpy as np

from gjcluster.automata.table import SparseMatrix, adjacency
from gjcluster.base.lazy_imports import Array, Table
from gjcluster.transfer.delays import Equations, jagged_diagonals

_FEWEST_STATES = 2000  # below this, a step costs little more than the calls into NumPy
_DELAYS = 16  # every delay is less, so that the past which a step reads stays in the cache
_MOST_WEIGHT = 127  # of an equation that elimination makes, since its bits are lost to each word


class _Terms(NamedTuple):
    """The terms weight x^delay f_head in the equation of each tail. The last f is the number 1."""

    tails: Array
    heads: Array
    delays: Array
    weights: Array

    def where(self, mask: Array) -> "_Terms":
        return _Terms(*(column[mask] for column in self))


def _greatest(places: Array, values: Array, size: int) -> Array:
    greatest = np.zeros(size, np.int64)
    np.maximum.at(greatest, places, values)
    return greatest


def _cheap_states(terms: _Terms, one: int) -> Array:
    """A mask of states that have only one edge in or out, and no edge among them."""
    tails, heads, delays, weights = terms
    size = one + 1
    ins, outs = np.bincount(heads, minlength=size), np.bincount(tails[heads != one], minlength=size)
    longest = _greatest(heads, delays, size) + _greatest(tails, delays, size)
    cheap: Array = (ins > 0) & ((ins == 1) | (outs <= 1)) & (longest < _DELAYS)
    cheap[[0, one]] = False
    # Of two neighbours the first must wait, and so must a state with a loop.
    cheap[np.minimum(tails, heads)[cheap[tails] & cheap[heads]]] = False

    sums = np.bincount(tails, np.abs(weights), size)
    new_sums = np.bincount(tails, np.abs(weights) * np.where(cheap, sums, 1)[heads], size)
    cheap[heads[new_sums[tails] > _MOST_WEIGHT]] = False
    return cheap


def _eliminate(terms: _Terms, gone: Array) -> _Terms:
    """Put the equations of the states in the mask into all the others."""
    from scipy.sparse import csr_array

    def collected(terms: _Terms) -> SparseMatrix:
        places = terms.tails, terms.heads * _DELAYS + terms.delays
        return csr_array((terms.weights, places), shape=(len(gone), len(gone) * _DELAYS))

    def listed(matrix: SparseMatrix) -> _Terms:
        entries = matrix.tocoo()
        heads, delays = np.divmod(entries.col.astype(np.int64), _DELAYS)
        return _Terms(entries.row.astype(np.int64), heads, delays, entries.data)

    first = terms.where(gone[terms.heads])
    second = listed(collected(terms.where(gone[terms.tails]))[first.heads])
    first = first.where(second.tails)
    joined = first.tails, second.heads, first.delays + second.delays, first.weights * second.weights
    others = terms.where(~gone[terms.tails] & ~gone[terms.heads])
    return listed(collected(_Terms(*map(np.concatenate, zip(others, joined, strict=True)))))


def _arranged(terms: _Terms, states: int) -> Equations:
    """Number the states that remain, from the heaviest equation down."""
    from scipy.sparse import csr_array

    edges, constant = terms.where(terms.heads != states), terms.where(terms.heads == states)
    depth = max(int(edges.delays.max(initial=1)), int(constant.delays.max()) + 1)
    sums = np.bincount(edges.tails, np.abs(edges.weights), states)
    kept = np.unique(constant.tails)  # each equation still has its own, even if that is 0
    kept = kept[np.argsort(-sums[kept], kind="stable")]
    size, place = len(kept), np.zeros(states, np.int32)
    place[kept] = np.arange(size)

    columns = ((depth - edges.delays) * size + place[edges.heads]).astype(np.int32)
    matrix = csr_array((edges.weights, (place[edges.tails], columns)), shape=(size, depth * size))
    constants = np.zeros((size, depth), np.int64)
    constants[place[constant.tails], constant.delays] = constant.weights
    constants, kinds = np.unique(constants, axis=0, return_inverse=True)
    diagonals, row_sum = jagged_diagonals(matrix), max(1, int(sums.max()))
    return Equations(matrix, diagonals, constants, kinds.ravel(), int(place[0]), row_sum, states)


def contracted(matrix: SparseMatrix, ends: Array | None = None) -> Equations:
    """The equations of an adjacency matrix, after rounds of elimination if those halve them."""
    states, entries = matrix.shape[0], matrix.tocoo()
    ones = np.ones(states, np.int64)
    edges = entries.row, entries.col, np.ones(entries.nnz, np.int64), entries.data
    constant = np.arange(states), states * ones, 0 * ones, ones if ends is None else ones * ends
    plain = terms = _Terms(*map(np.concatenate, zip(edges, constant, strict=True)))
    remaining = states
    while 50 * (gone := _cheap_states(terms, states)).sum() > remaining:
        terms, remaining = _eliminate(terms, gone), remaining - gone.sum()
    return _arranged(terms if 2 * remaining < states else plain, states)


def equations_of(
    table: Table, weights: Array | None = None, ends: Array | None = None
) -> Equations:
    """The equations that are quickest to step. `weights` has an integer for each edge."""
    states, matrix = len(table), adjacency(table, np.int64, weights)
    if states >= _FEWEST_STATES:
        return contracted(matrix, ends)
    row_sum = table.shape[1] if weights is None else max(1, int(np.abs(weights).sum(axis=1).max()))
    constants, kinds = np.ones((1, 1), np.int64), np.zeros(states, np.intp)
    if ends is not None:
        constants, kinds = np.array([[0], [1]]), ends.astype(np.intp)
    return Equations(matrix, [], constants, kinds, 0, row_sum, states)
