"""Reading a long text with a step test."""

import operator
from collections.abc import Hashable, Sequence
from functools import reduce
from itertools import accumulate
from typing import NamedTuple

from gjcluster.rules.direct_tests import State, StepTest

NEVER = 1 << 62  # the place of a break that there is not
_STRETCH = 1 << 14  # letters that a step test reads before it is asked whether it broke
_MOST_NODES = 100_000


class _Marked(NamedTuple):
    state: State
    has_broken: bool  # at the last letter


def going_on(test: StepTest, starts_anywhere: bool) -> StepTest:
    """A test that never stops, but marks its state at each letter at which `test` breaks.

    Unless the test knows how to go on, it is begun afresh at every letter. When one of those runs
    breaks, a forbidden word ends that holds no forbidden word that ends sooner.
    """
    if go_on := test.go_on:

        def step(now: _Marked, letter: int) -> _Marked:
            return _Marked(go_on(now.state, letter), test.step(now.state, letter) is None)

        return StepTest(_Marked(test.start, False), step)
    fresh = {test.start} if starts_anywhere else set()

    def step_all(now: _Marked, letter: int) -> _Marked:
        states = {test.step(state, letter) for state in now.state}
        return _Marked(frozenset(states - {None} | fresh), None in states)

    return StepTest(_Marked(frozenset([test.start]), False), step_all)


class _Node(dict[int, "_Node"]):
    """A state of a step test, which works out where a letter leads when that is first asked."""

    __slots__ = ("is_marked", "state", "walker")
    is_marked: bool
    state: Hashable | None
    walker: "Walker"

    def __missing__(self, letter: int) -> "_Node":
        node = self[letter] = self.walker.node(self.walker.after(self.state, letter))
        return node


class Walker:
    """With the steps remembered, a text is read by one call of `reduce`, at the speed of C."""

    def __init__(self, test: StepTest, foreign: int | None = None) -> None:
        """After the letter `foreign`, the test begins again."""
        self.test, self.last, self._foreign = test, test.start, foreign
        self._nodes: dict[Hashable | None, _Node] = {}

    def after(self, state: Hashable | None, letter: int) -> Hashable | None:
        if state is None:
            return None
        return self.test.start if letter == self._foreign else self.test.step(state, letter)

    def node(self, state: Hashable | None) -> _Node:
        if state not in self._nodes:
            node = self._nodes[state] = _Node()
            node.state, node.walker = state, self
            node.is_marked = isinstance(state, _Marked) and state.has_broken
        return self._nodes[state]

    def _forget(self) -> None:
        for node in self._nodes.values():
            node.clear()
        self._nodes.clear()

    def first_break(self, letters: Sequence[int], goes_on: bool) -> int:
        """`goes_on` says that these letters follow the last that were read."""
        state = self.last if goes_on else self.test.start
        for at in range(0, len(letters), _STRETCH):
            if len(self._nodes) > _MOST_NODES:
                self._forget()
            stretch, node = letters[at : at + _STRETCH], self.node(state)
            state = reduce(operator.getitem, stretch, node).state
            if state is None:
                path = accumulate(stretch, operator.getitem, initial=node)
                return at + [each.state for each in path].index(None) - 1
        self.last = state
        return NEVER

    def marks(self, letters: Sequence[int], goes_on: bool) -> bytes:
        """For a test that is `going_on`: a 1 for each letter at which it breaks, and else a 0."""
        state, flags = self.last if goes_on else self.test.start, []
        for at in range(0, len(letters), _STRETCH):
            if len(self._nodes) > _MOST_NODES:
                self._forget()
            stretch = letters[at : at + _STRETCH]
            path = list(accumulate(stretch, operator.getitem, initial=self.node(state)))
            flags.append(bytes([node.is_marked for node in path[1:]]))
            state = path[-1].state
        self.last = state
        return b"".join(flags)
