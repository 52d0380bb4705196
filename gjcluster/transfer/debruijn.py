"""The paper's de Bruijn graph, and T/S from its two determinants."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from gjcluster.arithmetic.polynomials import Quotient, characteristic_series, lowest_terms
from gjcluster.automata.table import DEAD, adjacency
from gjcluster.automata.trie import Spelling, write_out
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job


class Graph(NamedTuple):
    """A state for each free word of length 0 to l; those of length l are the vertices."""

    automaton: Table
    counts: tuple[int, ...]  # N(0), ..., N(l)

    @property
    def edges(self) -> Table:
        """The graph alone: for each vertex and letter, the next vertex."""
        first = len(self.automaton) - self.counts[-1]
        rows = self.automaton[first:]
        return np.where(rows == DEAD, DEAD, rows - first)

    def labels(self) -> list[str]:
        """The vertices' coded words, in alphabetical order."""
        size, length = self.counts[-1], len(self.counts) - 1
        first = len(self.automaton) - size
        parents, letters = np.nonzero(self.automaton[:first] != DEAD)  # of the states 1, 2, ...
        spelled = np.empty((length, size), np.min_scalar_type(self.automaton.shape[1]))
        states = np.arange(first, first + size)
        for place in reversed(range(length)):
            spelled[place], states = letters[states - 1], parents[states - 1]
        return write_out(Spelling(np.full(size, length), lambda words, i: spelled[i, words]))


def build_graph(automaton: Table, counts: Sequence[int], job: Job) -> Graph:
    """Grow the free words to length l, keeping for each the word without its first letter."""
    table = np.full((sum(counts), automaton.shape[1]), DEAD, np.int32)
    states, tails = np.zeros(1, np.int32), np.zeros(1, np.int32)
    first = 0
    for length, size in job.track(enumerate(counts[:-1]), "building the graph", len(counts) - 1):
        words, letters = np.nonzero(automaton[states] != DEAD)
        table[first + words, letters] = first + size + np.arange(len(words))
        states = automaton[states[words], letters]
        tails = table[tails[words], letters] if length else np.zeros(len(words), np.int32)
        first += size
    table[first:] = table[tails]
    return Graph(table, tuple(counts))


def bridge(graph: Graph) -> Quotient:
    """Return h(x) - x^l det(I - xA - J) / det(I - xA) in lowest terms.

    J has rank one, so det(I - xA - tJ) is linear in t. Its values at t = 0 and t = x are
    reversed characteristic polynomials, and they give the value at t = 1.
    """
    matrix = adjacency(graph.edges, np.int64).toarray()
    plain = characteristic_series(matrix.tolist())
    at_x = characteristic_series((matrix + 1).tolist())
    at_one = plain - (plain - at_x).right_shift(1)
    head = fmpz_poly([*graph.counts[:-1], 1])
    return lowest_terms(head * plain - at_one.left_shift(len(graph.counts) - 1), plain)
