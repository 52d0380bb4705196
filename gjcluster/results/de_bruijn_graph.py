"""The de Bruijn graph of the spectral method."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from gjcluster.alphabets.alphabet import Alphabet, Word, word_text
from gjcluster.arithmetic.precision import to_digits
from gjcluster.arithmetic.rates import Question
from gjcluster.automata.components import periods, strong_components
from gjcluster.automata.drawing import draw_graph, picture
from gjcluster.automata.table import DEAD, SparseMatrix, adjacency
from gjcluster.base.arguments import checked_flag
from gjcluster.base.limits import Job, Limits
from gjcluster.base.pickling import Data, Recipe, Storable, recipe
from gjcluster.planning.capacity import capacity
from gjcluster.planning.derived import AutomatonWorkspace
from gjcluster.results.intervals import Interval
from gjcluster.transfer.debruijn import Graph


class StrongComponent(NamedTuple):
    vertices: tuple[int, ...]  # places in `DeBruijnGraph.vertices`
    period: int

    def __reduce_ex__(self, protocol: object) -> Recipe:
        return recipe(self, self._asdict())


@dataclass(frozen=True, repr=False)
class DeBruijnGraph(Storable):
    """A vertex for each free word of `length` letters; u -> v when u[1:] == v[:-1]."""

    _alphabet: Alphabet
    _words: tuple[str, ...]
    _graph: Graph = field(compare=False)
    _limits: Limits = field(compare=False)

    def _to_data(self) -> Data:
        known = {"alphabet": self._alphabet.letters, "words": self._words, "limits": self._limits}
        return known | self._graph._asdict()

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        graph = Graph(data["automaton"], data["counts"])
        return cls(Alphabet(data["alphabet"]), data["words"], graph, data["limits"])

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

    def adjacency_matrix(self) -> SparseMatrix:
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
        self, digits: int | None = None, *, epsilon: object = None, progress: bool = False
    ) -> Interval:
        """A proved interval, found from the graph alone."""
        question = Question(len(self._alphabet), "e", to_digits(digits, epsilon))
        job = Job(self._limits, checked_flag(progress, "progress"))
        answer = capacity(AutomatonWorkspace(self._graph.automaton), question, job)
        return Interval(answer.rates.growth, question.digits, _narrower=self.spectral_radius)

    def to_dot(self) -> str:
        """The graph for Graphviz."""
        what = "the drawing would have {} vertices"
        Job(self._limits).require("vertices", self.vertex_count, what, "use another format")
        return draw_graph("de_bruijn", map(word_text, self.vertices), self._graph.edges)

    def _repr_svg_(self) -> str | None:
        return picture(self.to_dot, self.vertex_count)

    def __repr__(self) -> str:
        return f"DeBruijnGraph({self.vertex_count} vertices, {self.edge_count} edges)"
