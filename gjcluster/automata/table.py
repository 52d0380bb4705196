"""The one representation of an automaton, and the ways to make one from others.

A table has a row for each state and a column for each letter. An entry is the next state, or
DEAD. State 0 is the start, it leads to every state, and every state accepts. A vector over the
states carries one more entry at its end, which is 0, so that indexing it by a column needs no test
for DEAD.
"""

from collections.abc import Callable
from itertools import count
from typing import Any

from gjcluster.costs import state_weight
from gjcluster.lazy import Array, Table, np
from gjcluster.limits import ASTRONOMICAL, Job

SparseMatrix = Any  # a `scipy.sparse.csr_array`
DEAD = -1
MACHINE_BITS = 62  # a code of more bits is a Python integer

# Rows handled at once, where a whole automaton's temporaries would dwarf the automaton.
CHUNK = 1 << 17

TOO_MANY_STATES = "shorten the longest window, gap or word"


def require_states(states: int, letters: int, job: Job) -> None:
    size = min(states * state_weight(letters), ASTRONOMICAL)
    job.require("states", size, "the automaton needs about {} states", TOO_MANY_STATES)


def free_automaton(letters: int) -> Table:
    return np.zeros((1, letters), np.int32)


def sorted_distinct(values: Array, nearly_sorted: bool = False) -> Array:
    """Like `np.unique`, whose hash table is several times slower than sorting integers."""
    values = np.sort(values, kind="stable" if nearly_sorted else None)
    keep = np.ones(len(values), bool)
    keep[1:] = values[1:] != values[:-1]
    return values[keep]


def restrict(table: Table, kept: Array) -> Table:
    """Keep the listed states, in that order. Edges to the others die."""
    renamed = np.full(len(table) + 1, DEAD, np.int32)
    renamed[kept] = np.arange(len(kept))
    return renamed[table[kept]]


def reachable(table: Table) -> Table:
    """Drop the states that the start does not lead to. Their cycles would pass for growth."""
    from scipy.sparse.csgraph import breadth_first_order

    found = breadth_first_order(adjacency(table, np.float64), 0, return_predecessors=False)
    return restrict(table, np.sort(found))


def spread(table: Table, columns: list[int], job: Job) -> Table:
    """An automaton over more letters, of which the i-th acts as the letter columns[i] did."""
    if columns == list(range(table.shape[1])):
        return table
    require_states(len(table), len(columns), job)
    wider = np.ascontiguousarray(table[:, columns])
    return wider if len(set(columns)) == table.shape[1] else reachable(wider)


def explore(start: Array, step: Callable[[Array], Array], weight: int, job: Job) -> Table:
    """Build the automaton of all the integer codes that `step` reaches from `start`.

    `step` maps codes to a row of codes each, with DEAD for none. `start` holds the one start
    code, which must be the least. Each state counts `weight` times toward the limit.
    """
    seen = frontier = start
    for _ in job.track(count(), "building the automaton"):
        found = [np.empty(0, start.dtype)]
        for at in range(0, len(frontier), CHUNK):
            codes = step(frontier[at : at + CHUNK]).T
            codes = sorted_distinct(codes[codes != DEAD], nearly_sorted=True)
            found.append(codes[seen.take(np.searchsorted(seen, codes), mode="clip") != codes])
        frontier = sorted_distinct(np.concatenate(found), nearly_sorted=True)
        if not len(frontier):
            break
        size = (len(seen) + len(frontier)) * weight
        job.require("states", size, "the automaton counts as {} states or more", TOO_MANY_STATES)
        seen = np.concatenate([seen, frontier])
        seen.sort(kind="stable")  # merges the two sorted runs
    rows = []
    for at in range(0, len(seen), CHUNK):
        codes = step(seen[at : at + CHUNK])
        targets = np.searchsorted(seen, codes.T).T  # by column the codes are nearly sorted
        rows.append(np.where(codes == DEAD, DEAD, targets).astype(np.int32, order="C"))
    return np.concatenate(rows)


def intersect(first: Table, second: Table, job: Job) -> Table:
    """The automaton of the words that both accept."""
    if len(first) < len(second):
        first, second = second, first
    size = len(second)

    def step(codes: Array) -> Array:
        left, right = first[codes // size], second[codes % size]
        return np.where((left == DEAD) | (right == DEAD), DEAD, left * np.int64(size) + right)

    return explore(np.zeros(1, np.int64), step, state_weight(first.shape[1]), job)


def advance(table: Table, vector: Array) -> Array:
    """Multiply by the adjacency matrix. Both vectors end in the extra 0."""
    total = np.zeros_like(vector)
    total[:-1] = vector[table[:, 0]]
    for column in table.T[1:]:
        total[:-1] += vector[column]
    return total


def adjacency(table: Table, dtype: type, weights: Array | None = None) -> SparseMatrix:
    """The adjacency matrix, with parallel edges added up. `weights` has a value for each edge."""
    from scipy.sparse import csr_array

    alive = table != DEAD
    starts = np.zeros(len(table) + 1, np.int32 if table.size < 2**31 else np.int64)
    starts[1:] = np.cumsum(alive, axis=None, dtype=starts.dtype)[
        table.shape[1] - 1 :: table.shape[1]
    ]
    targets = table[alive]
    values = np.ones(len(targets), dtype) if weights is None else weights[alive].astype(dtype)
    matrix = csr_array((values, targets, starts), shape=(len(table),) * 2)
    matrix.sum_duplicates()
    return matrix
