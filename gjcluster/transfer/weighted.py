"""The weighted series of an automaton, from I - xA, for constraints that have no short list."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from gjcluster.automata.merging import merge
from gjcluster.automata.table import DEAD
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.clusters.elimination import Row
from gjcluster.clusters.equations import Expression, X
from gjcluster.clusters.symbolic import Ring, Solution
from gjcluster.transfer import modular


class WeightedAutomaton(NamedTuple):
    table: Table
    labels: Array  # for each edge, its place in `weights`
    weights: list[Expression]


def weigh(
    table: Table, labels: Array, weights: Sequence[Expression], job: Job
) -> WeightedAutomaton:
    """Give the edges weights[labels], and merge the states whose series are then equal."""
    distinct = list(dict.fromkeys(weights))
    numbers = np.array([distinct.index(weight) for weight in weights])
    labels = np.broadcast_to(numbers[labels], table.shape)
    merged = merge(table, labels, job)
    return WeightedAutomaton(merged.table, labels[merged.representatives], distinct)


def as_integers(weights: Sequence[Expression]) -> tuple[list[int], int] | None:
    """The weights as multiples of 1/d, with that d. None if there is a symbol among them."""
    if not all(weight.is_Rational for weight in weights):
        return None
    fractions = [Fraction(*map(int, weight.get_num_den())) for weight in weights]
    scale = math.lcm(*(fraction.denominator for fraction in fractions))
    return [int(fraction * scale) for fraction in fractions], scale


def solve_by_modular(automaton: WeightedAutomaton, job: Job) -> Solution:
    """A weight of k/d is k parallel edges, with x/d for x."""
    scaled = as_integers(automaton.weights)
    assert scaled is not None
    multiples, scale = scaled
    job.require("degree", len(automaton.table), "the weighted series may have degree {}")
    quotient = modular.solve(automaton.table, job, weights=np.array(multiples)[automaton.labels])
    return Solution.of_quotient(quotient, scale)


def solve_by_elimination(automaton: WeightedAutomaton, job: Job) -> Solution:
    """The series is the entry at the start of (I - xA)^-1 1.

    So it is the determinant of I - xA, bordered by 1 and by minus that unit vector, over the
    determinant of I - xA. At x = 0 every principal minor of the latter is 1, so no pivot is zero.
    """
    table, labels, weights = automaton
    states = len(table)
    what = "elimination on the automaton would have {} equations"
    job.require("equations", states, what, "use short fractions for the weights")
    ring = Ring(weights, job)
    steps = [ring.convert(weight * X) for weight in weights]
    matrix: list[Row] = []
    for state, (targets, kinds) in enumerate(zip(table.tolist(), labels.tolist(), strict=True)):
        row = {state: ring.one, states: ring.one}
        for target, kind in zip(targets, kinds, strict=True):
            if target != DEAD:
                row[target] = row.get(target, 0) - steps[kind]
        matrix.append(row)
    triangular = ring.eliminate([*matrix, {0: -ring.one}])
    return ring.quotient(triangular.determinant, triangular.minor)
