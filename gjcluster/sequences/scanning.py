"""Putting the rules' direct tests to many sequences, or to very long ones, in bounded memory."""

import operator
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, pairwise
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.lazy_imports import Array, np
from gjcluster.rules.direct_tests import StepTest, Test, WindowTest
from gjcluster.rules.rule import Rule
from gjcluster.sequences.files import Piece

_BATCH_LETTERS, _BATCH_PIECES = 1 << 18, 1 << 14
_STRETCH = 1 << 14  # letters that a step test reads before it is asked whether it broke
_MOST_NODES = 100_000
_NEVER = 1 << 62


class Fault(NamedTuple):
    position: int  # of the first letter at which the sequence is not free, from 1
    term: str | None  # None for a foreign letter
    letter: str


class _Node(dict[int, "_Node"]):
    """A state of a step test, which works out where a letter leads when that is first asked."""

    __slots__ = ("state", "walker")
    state: Hashable | None
    walker: "_Walker"

    def __missing__(self, letter: int) -> "_Node":
        target = None if self.state is None else self.walker.test.step(self.state, letter)
        node = self[letter] = self.walker.node(target)
        return node


class _Walker:
    """With the steps remembered, a text is read by one call of `reduce`, at the speed of C."""

    def __init__(self, test: StepTest) -> None:
        self.test, self.last = test, test.start
        self._nodes: dict[Hashable | None, _Node] = {}

    def node(self, state: Hashable | None) -> _Node:
        if state not in self._nodes:
            node = self._nodes[state] = _Node()
            node.state, node.walker = state, self
        return self._nodes[state]

    def first_break(self, letters: Sequence[int], goes_on: bool) -> int:
        """`goes_on` says that these letters follow the last that were read."""
        state = self.last if goes_on else self.test.start
        for at in range(0, len(letters), _STRETCH):
            if len(self._nodes) > _MOST_NODES:
                for node in self._nodes.values():
                    node.clear()
                self._nodes.clear()
            stretch, node = letters[at : at + _STRETCH], self.node(state)
            state = reduce(operator.getitem, stretch, node).state
            if state is None:
                path = accumulate(stretch, operator.getitem, initial=node)
                return at + [each.state for each in path].index(None) - 1
        self.last = state
        return _NEVER


def _first_in_each(flags: Array, starts: Array) -> Array:
    """For each sequence, where its first flag is set."""
    found = np.append(np.flatnonzero(flags), _NEVER)
    first = found[np.searchsorted(found, starts[:-1])]
    return np.where(first < starts[1:], first, _NEVER)


def _breaks(test: WindowTest | _Walker, letters: Array, places: Array, starts: Array) -> Array:
    if isinstance(test, WindowTest):
        return _first_in_each(test.breaks(letters, places), starts)
    codes, bounds = (
        letters.tobytes() if letters.itemsize == 1 else letters.tolist(),
        starts.tolist(),
    )
    found = [
        test.first_break(codes[start:stop], goes_on=start == bounds[0] > 0)
        for start, stop in pairwise(bounds)
    ]
    firsts: Array = np.minimum(starts[:-1] + np.array(found, np.int64), _NEVER)
    return firsts


def free_rows(tests: Sequence[Test], rows: Array) -> Array:
    """For each row of letters' numbers, whether it is free."""
    count, length = rows.shape
    starts, places = np.arange(count + 1) * length, np.tile(np.arange(length), count)
    is_free = np.ones(count, bool)
    for test in tests:
        reader = _Walker(test) if isinstance(test, StepTest) else test
        is_free &= _breaks(reader, rows.ravel(), places, starts) == _NEVER
    return is_free


class Checker:
    """It remembers the end of the last sequence, which the next batch may go on with."""

    def __init__(self, rules: Sequence[Rule], tests: Sequence[Test], alphabet: Alphabet) -> None:
        self._rules, self._alphabet = rules, alphabet
        self._tests = [_Walker(test) if isinstance(test, StepTest) else test for test in tests]
        reaches = [test.reach for test in tests if isinstance(test, WindowTest)]
        self.reach = max([1, *reaches, *(rule.longest_named for rule in rules)])
        self._tail, self._read = "", 0

    def faults(self, texts: list[str], goes_on: bool) -> list[Fault | None]:
        tail, read = (self._tail, self._read) if goes_on else ("", 0)
        text = "".join([tail, *texts])
        starts = np.cumsum([len(tail), *map(len, texts)])
        origins = np.append(len(tail) - read, starts[1:-1])
        places = np.arange(len(text)) - np.repeat(origins, np.diff(np.append(0, starts[1:])))
        numbers = self._alphabet.numbers_in(text)
        letters = np.minimum(numbers, len(self._alphabet) - 1)
        ends = [_first_in_each(numbers != letters, starts)]
        ends += (_breaks(test, letters, places, starts) for test in self._tests)
        firsts, causes = np.min(ends, axis=0), np.argmin(ends, axis=0)
        faults: list[Fault | None] = [None] * len(texts)
        for index in np.flatnonzero(firsts < _NEVER).tolist():
            end, cause = int(firsts[index]), int(causes[index])
            term = None
            if cause:
                rule, position = self._rules[cause - 1], int(places[end]) + 1
                ending = letters[end + 1 - min(rule.longest_named, position) : end + 1]
                term = rule.name_of_break("".join(map(chr, ending.tolist())), self._alphabet)
            faults[index] = Fault(int(places[end]) + 1, term, text[end])
        self._read = len(text) - int(origins[-1])
        self._tail = text[len(text) - min(self.reach, self._read) :]
        return faults


def _batches(pieces: Iterable[Piece], letters: int) -> Iterator[list[Piece]]:
    """Within a batch, the pieces of one sequence are joined."""
    heads: list[Piece] = []
    parts: list[list[str]] = []
    size = 0
    for piece in pieces:
        if size >= letters or len(heads) >= _BATCH_PIECES:
            yield [Piece(h.number, h.name, "".join(p)) for h, p in zip(heads, parts, strict=True)]
            heads, parts, size = [], [], 0
        if heads and heads[-1].number == piece.number:
            parts[-1].append(piece.text)
        else:
            heads.append(piece)
            parts.append([piece.text])
        size += len(piece.text)
    if heads:
        yield [Piece(h.number, h.name, "".join(p)) for h, p in zip(heads, parts, strict=True)]


def check_pieces(pieces: Iterable[Piece], checker: Checker) -> Iterator[tuple[str, Fault | None]]:
    """Each sequence's name, and its first fault."""
    last, fault = None, None
    for batch in _batches(pieces, max(_BATCH_LETTERS, checker.reach)):
        goes_on = last is not None and batch[0].number == last.number
        if goes_on and fault is not None:
            batch, goes_on = batch[1:], False
        found = checker.faults([piece.text for piece in batch], goes_on) if batch else []
        for piece, its_fault in zip(batch, found, strict=True):
            if last is not None and piece.number != last.number:
                yield last.name, fault
            last, fault = piece, its_fault
    if last is not None:
        yield last.name, fault
