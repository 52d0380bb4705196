"""A constraint's minimal automaton, to look at and to hand on."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from gjcluster.alphabets.alphabet import Word
from gjcluster.automata.drawing import draw, picture
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Limits
from gjcluster.base.pickling import Storable
from gjcluster.reading.graphs.edges import START


@dataclass(frozen=True, repr=False)
class Automaton(Storable):
    """The free words label the paths from state 0, and no two states have the same future.

    States are numbered by the first word that reaches each, so equal languages give equal objects.
    """

    alphabet: Word
    state_count: int
    edges: tuple[tuple[int, int, Hashable], ...]
    """Triples (from, to, letter), as `from_graph` takes them with ``start=0``."""
    _needs_start: bool = field(compare=False)
    _limits: Limits = field(compare=False)

    def to_dot(self) -> str:
        """The automaton for Graphviz."""
        edges = ((source, target, str(letter)) for source, target, letter in self.edges)
        return draw("automaton", self.state_count, edges, self._limits)

    def to_edge_list(self) -> str:
        """The text of a graph file."""
        for letter in map(str, self.alphabet):
            if len(letter) != 1 or letter.isspace():
                raise InputError(f"an edge list cannot hold the letter {quoted(letter)}; rename it")
        lines = [f"{source} {target} {letter}" for source, target, letter in self.edges]
        return "\n".join([f"{START} 0", *lines] if self._needs_start else lines)

    def _repr_svg_(self) -> str | None:
        return picture(self.to_dot, self.state_count)

    def __repr__(self) -> str:
        return f"Automaton({self.state_count} states, {len(self.edges)} edges)"
