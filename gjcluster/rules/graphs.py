"""The rule that a word must label a path of a graph."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.automata.search import search
from gjcluster.base.arguments import plain
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.estimates import subset_weight
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.rules.direct_tests import StepTest
from gjcluster.rules.rule import Rule, cannot_reverse


class Edge(NamedTuple):
    source: int
    target: int
    letter: Any  # as it was given, and later its number in the alphabet


@dataclass(frozen=True)
class GivenGraph:
    """As it was given, but with its states numbered."""

    edges: tuple[Edge, ...]
    starts: tuple[int, ...] | None  # None stands for every state
    source: str = ""  # such as "even.txt, line"
    lines: Sequence[int] = ()
    both_strands: bool = False


def _triples(edges: Any) -> Iterable[object]:
    if not hasattr(edges, "to_directed"):
        return edges  # type: ignore[no-any-return]
    triples = list(edges.to_directed().edges(data="label"))  # a graph of NetworkX
    for source, target, label in triples:
        if label is None:
            raise InputError(f"the edge {quoted(source)} -> {quoted(target)} has no label")
    return triples


def _starts(start: object, numbers: dict[Hashable, int]) -> tuple[int, ...]:
    """`start` is a state, or a collection of them."""
    is_one = isinstance(start, str) or not isinstance(start, Iterable)
    if isinstance(start, tuple | frozenset) and all(isinstance(s, Hashable) for s in start):
        is_one = start in numbers
    states = [start] if is_one else list(start)  # type: ignore[call-overload]
    for state in states or [start]:
        if not isinstance(state, Hashable) or state not in numbers:
            raise InputError(f"the start {quoted(state)} is no state of the graph")
    return tuple(sorted({numbers[state] for state in states}))


def to_graph(edges: object, start: object) -> GivenGraph:
    """Check a caller's edges."""
    if isinstance(edges, str | bytes) or not isinstance(edges, Iterable):
        raise InputError(f"give the edges as triples (from, to, letter), not {quoted(edges)}")
    numbers: dict[Hashable, int] = {}
    numbered = []
    for edge in _triples(edges):
        try:
            if not isinstance(edge, Iterable):
                raise TypeError
            source, target, letter = map(plain, edge)
            hash(letter)
            ends = [numbers.setdefault(state, len(numbers)) for state in (source, target)]
        except (TypeError, ValueError):
            raise InputError(
                f"an edge is a triple (from, to, letter) of hashable values, not {quoted(edge)}"
            ) from None
        numbered.append(Edge(ends[0], ends[1], letter))
    if not numbered:
        raise InputError("the graph has no edges")
    return GivenGraph(tuple(numbered), None if start is None else _starts(start, numbers))


@dataclass(frozen=True)
class GraphRule(Rule):
    """The state is the set of the graph's states at which a path with these labels can end."""

    edges: tuple[Edge, ...]
    starts: tuple[int, ...] | None
    letters: int

    def __str__(self) -> str:
        return "a graph" if self.starts is None else "a graph with a start"

    @property
    def depends_on_place(self) -> bool:
        return self.starts is not None

    @property
    def first_states(self) -> frozenset[int]:
        if self.starts is not None:
            return frozenset(self.starts)
        return frozenset(state for edge in self.edges for state in edge[:2])

    @cached_property
    def _targets(self) -> list[defaultdict[int, list[int]]]:
        targets: list[defaultdict[int, list[int]]] = [
            defaultdict(list) for _ in range(self.letters)
        ]
        for source, target, letter in self.edges:
            targets[letter][source].append(target)
        return targets

    def _step(self, states: frozenset[int], letter: int) -> frozenset[int] | None:
        targets = self._targets[letter]
        return frozenset([target for state in states for target in targets[state]]) or None

    def automata(self, job: Job) -> list[Table]:
        fan_out = -(-len(self.edges) // len({edge.source for edge in self.edges}))

        def weigh(states: frozenset[int]) -> int:
            return subset_weight(len(states), self.letters, fan_out)

        return [search(self.first_states, self._step, self.letters, weigh, job)[0]]

    def test(self, job: Job) -> StepTest:
        return StepTest(self.first_states, self._step)


def graph_rules(graph: GivenGraph, alphabet: Alphabet) -> list[GraphRule]:
    """The graph over its alphabet, and that of the other strand if it was asked for."""
    edges = set()
    for index, (source, target, letter) in enumerate(graph.edges):
        try:
            is_typed = isinstance(letter, str) and len(letter) == 1 and alphabet.nucleotides
            codes = alphabet.letter_typed(letter) if is_typed else alphabet.encode([letter])
        except InputError as error:
            place = f"{graph.source} {graph.lines[index]}: " if graph.source else "in the graph, "
            raise error.at(place) from None
        edges |= {Edge(source, target, ord(code)) for code in codes}
    rule = GraphRule(tuple(sorted(edges)), graph.starts, len(alphabet))
    if not graph.both_strands:
        return [rule]
    if rule.depends_on_place:
        raise cannot_reverse("a graph with a start")
    backward = (Edge(edge.target, edge.source, alphabet.complements[edge.letter]) for edge in edges)
    return [rule, replace(rule, edges=tuple(sorted(backward)))]
