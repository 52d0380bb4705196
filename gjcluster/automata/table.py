"""The one representation of an automaton, and the simplest operations on it.

A table has a row for each state and a column for each letter. An entry is the next state, or
DEAD. State 0 is the start, it leads to every state, and every state accepts. A vector over the
states carries one more entry at its end, which is 0, so that indexing it by a column needs no test
for DEAD.
"""

from typing import Any

from gjcluster.base.estimates import state_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import ASTRONOMICAL, Job

SparseMatrix = Any  # a `scipy.sparse.csr_array`
DEAD = -1
MACHINE_BITS = 63  # a code of more bits is a Python integer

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
    return renamed.take(table.take(kept, axis=0))


def reachable(table: Table) -> Table:
    """Drop the states that the start does not lead to. Their cycles would pass for growth."""
    from scipy.sparse.csgraph import breadth_first_order

    found = breadth_first_order(adjacency(table, np.float64), 0, return_predecessors=False)
    return restrict(table, np.sort(found))


def depth(table: Table) -> int:
    """The letters that it takes to reach the furthest state."""
    from scipy.sparse.csgraph import breadth_first_order

    order, parents = breadth_first_order(adjacency(table, np.float64), 0)
    state, steps = order[-1], 0
    while state:
        state, steps = parents[state], steps + 1
    return steps


def spread(table: Table, columns: list[int], job: Job) -> Table:
    """An automaton over more letters, of which the i-th acts as the letter columns[i] did."""
    if columns == list(range(table.shape[1])):
        return table
    require_states(len(table), len(columns), job)
    wider = np.ascontiguousarray(table[:, columns])
    return wider if len(set(columns)) == table.shape[1] else reachable(wider)


def advance(table: Table, vector: Array) -> Array:
    """Multiply by the adjacency matrix. Both vectors end in the extra 0."""
    total = np.zeros_like(vector)
    total[:-1] = vector[table[:, 0]]
    for column in table.T[1:]:
        total[:-1] += vector[column]
    return total


def letter_kinds(table: Table) -> Array:
    """A number for each letter, which the letters with equal columns share."""
    kinds: dict[bytes, int] = {}
    return np.array([kinds.setdefault(column.tobytes(), len(kinds)) for column in table.T])


def out_degrees(table: Table) -> Array:
    degrees = np.zeros(len(table), np.int32)
    for column in table.T:  # several times as fast as a sum along short rows
        degrees += column != DEAD
    return degrees


def adjacency(
    table: Table, dtype: type, weights: Array | None = None, columns: int | None = None
) -> SparseMatrix:
    """The adjacency matrix, with parallel edges added up. `weights` has a value for each edge.

    For some rows of a table, `columns` is the number of all its states.
    """
    from scipy.sparse import csr_array

    alive = table != DEAD
    starts = np.zeros(len(table) + 1, np.int32 if table.size < 2**31 else np.int64)
    np.cumsum(out_degrees(table), out=starts[1:])
    targets = table[alive]
    values = np.ones(len(targets), dtype) if weights is None else weights[alive].astype(dtype)
    matrix = csr_array(
        (values, targets, starts), shape=(len(table), len(table) if columns is None else columns)
    )
    matrix.sum_duplicates()
    return matrix
