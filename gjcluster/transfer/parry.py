"""The Markov chain of greatest entropy on an automaton (Parry), in doubles.

Nothing here is proved.
"""

from contextlib import suppress
from typing import NamedTuple

from gjcluster.automata.components import Components, strong_components
from gjcluster.automata.table import DEAD, SparseMatrix, adjacency
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.transfer.iteration import Guess, OutOfReach

_TOLERANCE, _TIE = 1e-14, 1e-12
_PATIENCE = 3 * 10**8  # the work of iterating, before a small graph is factored instead
_FACTORED_STATES, _FACTORINGS = 20_000, 100


class Chain(NamedTuple):
    states: Array  # of the automaton: the component that the chain lives on
    probabilities: Array  # for each of those and each letter
    stationary: Array
    is_unique: bool


def _by_factoring(matrix: SparseMatrix) -> Array:
    """Inverse iteration from just above the radius (Noda), for a graph that mixes slowly."""
    from scipy.sparse import identity
    from scipy.sparse.linalg import splu

    vector = np.ones(matrix.shape[0])
    for _ in range(_FACTORINGS):
        ratios = matrix @ vector / vector
        if np.ptp(ratios) < _TIE * ratios.max():
            return vector
        shifted = identity(len(vector)) * ratios.max() * (1 + _TOLERANCE) - matrix
        vector = np.abs(splu(shifted.tocsc()).solve(vector))
        vector /= vector.max()
        if not vector.min() > 0:
            break
    raise OutOfReach


def _perron_vector(table: Table, matrix: SparseMatrix, job: Job) -> Array:
    is_small = len(table) <= _FACTORED_STATES
    guess = Guess(table, matrix, None, _PATIENCE if is_small else job.limits.work, job)
    with suppress(OutOfReach):
        guess.improve(_TOLERANCE, 0)
        return guess.vector
    if not is_small:
        raise OutOfReach
    return _by_factoring(matrix)


def _leaders(components: Components, job: Job) -> list[tuple[int, float, Array]]:
    """The components of the greatest radius, with that and their right vectors."""
    least, most = components.degree_ranges()
    found, best = [], float(least.max())
    for index in np.argsort(-np.diff(components.starts), kind="stable").tolist():
        if most[index] >= best * (1 - _TIE):
            table = components.part(index)
            matrix = adjacency(table, np.float64)
            vector = (
                np.ones(len(table))
                if least[index] == most[index]
                else _perron_vector(table, matrix, job)
            )
            found.append((index, float((matrix @ vector).sum() / vector.sum()), vector))
            best = max(best, found[-1][1])
    return [each for each in found if each[1] >= best * (1 - _TIE)]


def parry_chain(automaton: Table, job: Job) -> Chain | None:
    """None for a finite language."""
    components = strong_components(automaton)
    if not len(components.table):
        return None
    leaders = _leaders(components, job)
    index, _, right = min(leaders, key=lambda each: components.states[components.starts[each[0]]])
    table = components.part(index)
    left = _perron_vector(table, adjacency(table, np.float64).T.tocsr(), job)
    weights = np.where(table == DEAD, 0, right[table])
    states = components.states[components.starts[index] : components.starts[index + 1]]
    stationary = left * right / (left @ right)
    return Chain(states, weights / weights.sum(axis=1)[:, None], stationary, len(leaders) == 1)
