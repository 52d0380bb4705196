"""The de Bruijn graph of the spectral method."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from gjcluster.api.intervals import Interval, to_digits
from gjcluster.automata.components import periods, strong_components
from gjcluster.automata.table import DEAD, adjacency
from gjcluster.limits import Job, Limits
from gjcluster.solvers.debruijn import Graph
from gjcluster.solvers.rounding import Question
from gjcluster.solvers.solver import Solver
from gjcluster.words.alphabet import Alphabet, Word, word_text


class StrongComponent(NamedTuple):
    vertices: tuple[int, ...]  # places in `DeBruijnGraph.vertices`
    period: int


@dataclass(frozen=True, repr=False)
class DeBruijnGraph:
    """A vertex for each free word of `length` letters; u -> v when u[1:] == v[:-1]."""

    _alphabet: Alphabet
    _words: tuple[str, ...]
    _graph: Graph = field(compare=False)
    _limits: Limits = field(compare=False)

    @property
    def length(self) -> int:
        """The length of the longest word of the reduced set, and at least 1."""
        return len(self._graph.counts) - 1

    @property
    def vertex_count(self) -> int:
        return self._graph.counts[-1]

    @property
    def edge_count(self) -> int:
        return int((self._graph.edges != DEAD).sum())

    @cached_property
    def vertices(self) -> tuple[Word, ...]:
        """In alphabetical order, which is also the order of the matrix's rows."""
        size = self.vertex_count * self.length
        Job(self._limits).require("letters", size, "the vertices have {} letters")
        return tuple(map(self._alphabet.decode, self._graph.labels()))

    def adjacency_matrix(self) -> Any:
        """A new `scipy.sparse.csr_array`."""
        return adjacency(self._graph.edges, np.int64)

    @cached_property
    def components(self) -> tuple[StrongComponent, ...]:
        """The strong components that hold a cycle, the largest first."""
        found = strong_components(self._graph.edges)
        states = found.states.tolist()
        members = (tuple(states[start:stop]) for start, stop in pairwise(found.starts.tolist()))
        parts = map(StrongComponent, members, periods(found))
        return tuple(sorted(parts, key=lambda part: (-len(part.vertices), part)))

    def spectral_radius(
        self, digits: int | None = None, *, epsilon: Any = None, progress: bool = False
    ) -> Interval:
        """A proved interval, found from the graph alone."""
        question = Question(len(self._alphabet), "e", to_digits(digits, epsilon))
        solver = Solver.of_automaton(self._graph.automaton)
        answer = solver.capacity(question, Job(self._limits, progress))
        return Interval(answer.rates.growth, question.digits)

    def to_dot(self) -> str:
        """The graph for Graphviz."""
        what = "the drawing would have {} vertices"
        Job(self._limits).require("vertices", self.vertex_count, what, "use another format")
        lines = ["digraph de_bruijn {"]
        for index, word in enumerate(self.vertices):
            label = word_text(word).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
            lines.append(f'  {index} [label="{label}"];')
        for source, row in enumerate(self._graph.edges.tolist()):
            lines += [f"  {source} -> {target};" for target in row if target != DEAD]
        return "\n".join([*lines, "}"])

    def __repr__(self) -> str:
        return f"DeBruijnGraph({self.vertex_count} vertices, {self.edge_count} edges)"
