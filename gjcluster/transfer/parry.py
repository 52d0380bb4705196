"""The Markov chain of greatest entropy on an automaton (Parry), in doubles.

Nothing here is proved.
"""

from typing import NamedTuple

from gjcluster.automata.components import Components, strong_components
from gjcluster.automata.table import adjacency
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.transfer.eigenvectors.finding import perron_vector
from gjcluster.transfer.eigenvectors.guesses import Budget, Goal, Guess

_TOLERANCE, _TIE = 1e-14, 1e-12


class Chain(NamedTuple):
    states: Array  # of the automaton: the component that the chain lives on
    probabilities: Array  # for each of those and each letter
    stationary: Array
    is_unique: bool


def _leaders(components: Components, budget: Budget, job: Job) -> dict[int, Guess]:
    """The components of the greatest radius, with their right vectors."""
    least, most = components.degree_ranges()
    found, best = {}, float(least.max())
    for index in np.argsort(-np.diff(components.starts), kind="stable").tolist():
        if most[index] >= best * (1 - _TIE):
            table, goal = components.part(index), Goal(_TOLERANCE, best * (1 - _TIE))
            ones = Guess(np.ones(len(table)), None, float(least[index]), float(most[index]))
            found[index] = perron_vector(adjacency(table, np.float64), ones, goal, budget, job)
            best = max(best, found[index].low)
    return {index: guess for index, guess in found.items() if guess.high >= best * (1 - _TIE)}


def _shares(values: Array, exponents: Array) -> Array:
    """The numbers values 2^exponents, scaled to add up to 1 along the last axis."""
    with np.errstate(under="ignore"):
        scaled = np.ldexp(values, exponents - exponents.max(axis=-1, keepdims=True))
    shares: Array = scaled / scaled.sum(axis=-1, keepdims=True)
    return shares


def parry_chain(automaton: Table, job: Job) -> Chain | None:
    """None for a finite language."""
    components, budget = strong_components(automaton), Budget(job.limits.work)
    if not len(components.table):
        return None
    leaders = _leaders(components, budget, job)
    index = min(leaders, key=lambda each: components.states[components.starts[each]])
    table, (right, exponents) = components.part(index), leaders[index].normalised()
    backward = adjacency(table, np.float64).T.tocsr()
    left, more = perron_vector(backward, None, Goal(_TOLERANCE), budget, job).normalised()
    probabilities = _shares(
        np.append(right, 0)[table], np.append(exponents, exponents.min())[table]
    )
    states = components.states[components.starts[index] : components.starts[index + 1]]
    return Chain(states, probabilities, _shares(left * right, exponents + more), len(leaders) == 1)
