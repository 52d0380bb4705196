"""The series in which each letter has a weight."""

from collections.abc import Sequence

import symengine

from gjcluster.clusters import weighted as by_clusters
from gjcluster.clusters.equations import Expression
from gjcluster.clusters.weighted import Solution
from gjcluster.lazy import np
from gjcluster.limits import Job
from gjcluster.planning import planner
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer import weighted as by_automaton


def free_series(work: Workspace, weights: Sequence[Expression], job: Job) -> Solution:
    """The total weight of the free words, with x marking their length."""
    if not planner.suits_bareiss(work, job):
        automaton = by_automaton.weigh(work.automaton(job), np.arange(work.letters), weights, job)
        method = planner.weighted_method(work, automaton, job)
        if method == "modular":
            return by_automaton.solve_by_modular(automaton, job)
        if method == "elimination":
            return by_automaton.solve_by_elimination(automaton, job)
    words = work.words(job)
    forbidding = [symengine.Integer(0)] * len(words)
    return by_clusters.solve(words, weights, forbidding, symengine.Add(*weights), job)
