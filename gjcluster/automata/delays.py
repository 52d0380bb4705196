"""An automaton in which a letter that costs c takes c steps."""

from gjcluster.automata.exploring import explore
from gjcluster.automata.table import DEAD, require_states
from gjcluster.base.estimates import state_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job


def with_last_letter(table: Table, job: Job) -> tuple[Table, Array]:
    """Split the states by the letter that led to them. Return that letter too: q at the start."""
    letters = table.shape[1]

    def step(codes: Array) -> Array:
        targets = table[codes // (letters + 1)].astype(np.int64)
        return np.where(targets == DEAD, DEAD, targets * (letters + 1) + 1 + np.arange(letters))

    split = explore(step, len(table) * (letters + 1), state_weight(letters), job)
    last = np.full(len(split) + 1, letters)
    last[split] = np.arange(letters)
    return split, last[:-1]


def delayed(table: Table, costs: Array, job: Job) -> Table:
    """Put a queue before each state, which an edge of cost c joins c - 1 steps from its front.

    `costs` has a value for each letter or for each edge. In a queue only the first letter leads on.
    """
    states, letters = table.shape
    alive = table != DEAD
    waits = np.broadcast_to(costs, table.shape) - 1
    lengths = np.zeros(states, np.int64)
    np.maximum.at(lengths, table[alive], waits[alive])
    require_states(states + int(lengths.sum()), letters, job)
    fronts = states + np.cumsum(lengths) - lengths
    result = np.full((states + int(lengths.sum()), letters), DEAD, np.int32)
    result[:states] = np.where(alive & (waits > 0), fronts[table] + waits - 1, table)
    result[states:, 0] = np.arange(states - 1, len(result) - 1)
    result[fronts[lengths > 0], 0] = np.flatnonzero(lengths)
    return result
