"""The maxentropic source."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

from gjcluster.alphabets.alphabet import Word
from gjcluster.automata.drawing import draw, picture
from gjcluster.base.limits import Limits
from gjcluster.base.pickling import Storable


@dataclass(frozen=True, repr=False)
class MaxentropicSource(Storable):
    """The Markov chain on the minimal automaton whose entropy is the capacity (Parry).

    Its numbers are floats, and are not proved. States that it never visits are left out.
    """

    alphabet: Word
    edges: tuple[tuple[int, int, Hashable, float], ...]
    """(from, to, letter, probability), with the states of `Constraint.automaton`."""
    _stationary: tuple[tuple[int, float], ...]
    is_unique: bool
    """False if several components have the top growth rate, to 12 digits. This is the first."""
    _limits: Limits = field(compare=False)

    @property
    def stationary(self) -> Mapping[int, float]:
        """The share of the time that the chain spends in each state."""
        return MappingProxyType(dict(self._stationary))

    @property
    def letter_frequencies(self) -> dict[Hashable, float]:
        shares, frequencies = self.stationary, defaultdict[Hashable, float](float)
        for source, _, letter, probability in self.edges:
            frequencies[letter] += shares[source] * probability
        return {letter: frequencies[letter] for letter in self.alphabet}

    def to_dot(self) -> str:
        """The chain for Graphviz."""
        edges = ((a, b, f"{letter}: {probability:.4g}") for a, b, letter, probability in self.edges)
        return draw("source", len(self._stationary), edges, self._limits, has_start=False)

    def _repr_svg_(self) -> str | None:
        return picture(self.to_dot, len(self._stationary))

    def __repr__(self) -> str:
        return f"MaxentropicSource({len(self._stationary)} states, {len(self.edges)} edges)"
