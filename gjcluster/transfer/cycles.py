"""Cyclic words, where a state may depend on letters any distance back.

A word's endless repetition is then no closed walk of its own length. What decides is the map from
states to states that the word performs, so those maps are the states of a second automaton.
"""

from gjcluster.automata.search import search
from gjcluster.automata.table import DEAD
from gjcluster.base.estimates import map_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job


def _survives_repetition(moves: Array) -> bool:
    """Whether the start is alive after as many repetitions as there are states, and so for ever."""
    for _ in range(len(moves).bit_length()):
        moves = moves[moves]
    return bool(moves[0] != DEAD)


def repetition_automaton(table: Table, job: Job) -> tuple[Table, Array]:
    """Return that automaton, and for each state whether its words can be repeated endlessly."""
    states, letters = table.shape
    columns = np.vstack([table, np.full(letters, DEAD, np.int32)]).T

    def step(moves: bytes, letter: int) -> bytes | None:
        longer = columns[letter][np.frombuffer(moves, np.int32)]
        return None if longer[0] == DEAD else bytes(longer.tobytes())

    identity = np.append(np.arange(states), DEAD).astype(np.int32).tobytes()
    maps, found = search(identity, step, letters, lambda _: map_weight(states, letters), job)
    ends = [_survives_repetition(np.frombuffer(moves, np.int32)) for moves in found]
    return maps, np.array(ends, np.int64)
