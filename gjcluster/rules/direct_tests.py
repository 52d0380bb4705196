"""The two forms of a rule's direct test, and the array operations that tests are written in.

A text is two arrays. `letters` has the codes of one word, or of several side by side. `places`
has, for each letter, how many letters of its own word come before it.
"""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from gjcluster.base.lazy_imports import Array, np

State = Any  # whatever hashable value a step test keeps


class WindowTest(NamedTuple):
    """For a rule that looks back no more than `reach` letters."""

    reach: int
    breaks: Callable[[Array, Array], Array]  # for each letter, whether a forbidden word ends there


class StepTest(NamedTuple):
    """For any rule: a state, and the next one after a letter. None means that the rule broke."""

    start: Hashable
    step: Callable[[State, int], Hashable | None]
    go_on: Callable[[State, int], Hashable] | None = None  # the next state even so, if it has one


Test = WindowTest | StepTest


def earlier(values: Array, distance: int) -> Array:
    """For each place, the value `distance` places before it, or 0 if the text is too short."""
    moved = np.zeros_like(values)
    if distance < len(values):
        moved[distance:] = values[: len(values) - distance]
    return moved


def window_totals(flags: Array, length: int) -> Array:
    """For each place, how many of the last `length` flags are set."""
    totals = np.cumsum(flags, dtype=np.int32)
    return totals - earlier(totals, length)


def ends_repetition(letters: Array, places: Array, period: int, length: int) -> Array:
    """For each place, whether the last `length` letters have that period."""
    comparisons = max(length - period, 0)
    agreeing = window_totals(letters == earlier(letters, period), comparisons)
    found: Array = (places >= length - 1) & (agreeing == comparisons)
    return found


def is_free(test: Test, word: str) -> bool:
    """Put a test to one coded word."""
    if isinstance(test, WindowTest):
        letters = np.fromiter(map(ord, word), np.int32, len(word))
        return not test.breaks(letters, np.arange(len(word))).any()
    state = test.start
    for letter in map(ord, word):
        state = test.step(state, letter)
        if state is None:
            return False
    return True
