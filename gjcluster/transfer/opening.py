"""An automaton without its opening: the states at which only short walks end.

Nearly half of a window's states serve only until the window is full. They lie on no cycle, so they
add to T and not to S. What is made here serves to guess S, and is no part of any proof.
"""

from typing import NamedTuple

import numpy as np

from gjcluster.automata.table import DEAD, reachable, restrict
from gjcluster.base.lazy_imports import Array, Table

_FEWEST_STATES = 200
_LONGEST_OPENING = 64
_SAMPLES = 16


class Shortened(NamedTuple):
    table: Table
    spare_degree: int  # by which the whole automaton's T may be the longer


def _lasting_states(table: Table) -> tuple[Array, int]:
    """The states at which a long walk can end, and the length from which a walk counts as long."""
    states = np.arange(len(table))
    for length in range(_LONGEST_OPENING):
        is_next = np.zeros(len(table) + 1, bool)
        is_next[table.take(states, axis=0)] = True
        earlier, states = states, np.flatnonzero(is_next[:-1])
        if len(states) == len(earlier):
            return states, length
    return states, _LONGEST_OPENING


def without_opening(table: Table) -> Shortened | None:
    """Put a short path in the place of the opening, or return None if that would save little.

    The series of one state may lack a factor of S, so the path has edges to several.
    """
    if len(table) < _FEWEST_STATES or table.shape[1] < 2:
        return None
    lasting, wait = _lasting_states(table)
    if not 0 < 4 * len(lasting) < 3 * len(table):
        return None
    rest = restrict(table, lasting)
    path = np.full((_SAMPLES, table.shape[1]), DEAD, np.int32)
    path[:-1, 0] = np.arange(1, _SAMPLES)
    path[:, 1] = _SAMPLES + np.linspace(0, len(rest) - 1, _SAMPLES).astype(np.int32)
    shorter = np.vstack([path, np.where(rest == DEAD, DEAD, rest + _SAMPLES)])
    # A window takes `wait` letters to fill, and as many to forget what it held.
    return Shortened(shorter, 2 * wait) if len(reachable(shorter)) == len(shorter) else None
