"""Families that bound how many letters of some kind stand in each window."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations
from typing import ClassVar, NamedTuple

from gjcluster.arguments import rounded_inward
from gjcluster.automata.sliding import LONGEST_WINDOW, window_automaton
from gjcluster.automata.table import require_states, spread
from gjcluster.automata.trie import build_trie, spell
from gjcluster.errors import LimitError
from gjcluster.lazy import Array, Table, np
from gjcluster.limits import ASTRONOMICAL, Job, capped_power
from gjcluster.words.alphabet import Alphabet
from gjcluster.words.families.family import (
    FamilyRule,
    Parameter,
    Value,
    read_amount,
    read_fraction,
    read_text,
)
from gjcluster.words.lists import expand
from gjcluster.words.rules import Listing, listing_of
from gjcluster.words.scanning import WindowTest, window_totals


class Quota(NamedTuple):
    """Of `length` letters, from `least` to `most` are among `counted`; that is their weight."""

    length: int
    least: int
    most: int
    counted: str

    def test(self, alphabet: Alphabet, stride: int) -> WindowTest:
        """Look at the windows that end after a multiple of `stride` letters."""
        marks = np.array(alphabet.marks(self.counted), bool)

        def breaks(letters: Array, places: Array) -> Array:
            weights = window_totals(marks[letters], self.length)
            found = (places >= self.length - 1) & ((weights < self.least) | (weights > self.most))
            return found if stride == 1 else found & (places % stride == stride - 1)

        return WindowTest(self.length, breaks)

    def bad_weights(self) -> Iterator[int]:
        return chain(range(self.least), range(self.length, self.most, -1))


def _words_of_weights(length: int, weights: Iterable[int], zeros: int = 1, ones: int = 1) -> int:
    """How many words have those weights, if `ones` letters are counted and `zeros` are not."""
    total = 0
    for weight in weights:
        smaller = min(weight, length - weight)
        shapes = math.comb(length, smaller) if smaller < 1000 else ASTRONOMICAL
        total += shapes * capped_power(ones, weight) * capped_power(zeros, length - weight)
        if total >= ASTRONOMICAL:
            return ASTRONOMICAL
    return total


def _bad_shapes(quota: Quota, zero: str, one: str) -> Iterator[list[str]]:
    for weight in quota.bad_weights():
        common, rare = (zero, one) if 2 * weight < quota.length else (one, zero)
        if (weight and not one) or (weight < quota.length and not zero):
            continue
        for places in combinations(range(quota.length), min(weight, quota.length - weight)):
            shape = [common] * quota.length
            for place in places:
                shape[place] = rare
            yield shape


def _binary_automaton(quota: Quota, job: Job) -> Table:
    length, least, most, _ = quota
    shapes = _words_of_weights(length, quota.bad_weights())
    windows = _words_of_weights(length - 1, range(max(least - 1, 0), min(most + 1, length)))
    if shapes * length <= max(windows, 1):  # so few shapes that their trie is smaller
        require_states(shapes * length, 2, job)
        listed = list(map("".join, _bad_shapes(quota, "\0", "\1")))
        return build_trie(spell(listed), 2, job).avoiding()
    require_states(min(2 * windows, capped_power(2, length)), 2, job)
    if length > LONGEST_WINDOW:
        raise LimitError(f"this window must be at most {LONGEST_WINDOW} letters long")
    return window_automaton(length, least, most, job)


class SlidingWindow(FamilyRule):
    """Every window meets a quota."""

    @property
    @abstractmethod
    def quota(self) -> Quota: ...

    def listing(self, job: Job) -> Listing:
        quota = self.quota
        others = self.alphabet.other_than(quota.counted)
        count = _words_of_weights(
            quota.length, quota.bad_weights(), len(others), len(quota.counted)
        )
        return listing_of(
            count, quota.length, lambda: expand(_bad_shapes(quota, others, quota.counted))
        )

    def automata(self, job: Job) -> list[Table]:
        table = _binary_automaton(self.quota, job)
        return [spread(table, self.alphabet.marks(self.quota.counted), job)]

    def test(self, job: Job) -> WindowTest:
        return self.quota.test(self.alphabet, stride=1)


@dataclass(frozen=True)
class LocallyBalanced(SlidingWindow):
    name = "lb"
    parameters = (Parameter("l", 1), Parameter("delta", read=read_fraction))
    summary = "every l bits have a weight within delta of l/2"
    needs_two_letters = needs_zero = True

    length: int
    delta: Fraction

    @property
    def quota(self) -> Quota:
        least = max(0, math.ceil(Fraction(self.length, 2) - self.delta))
        return Quota(self.length, least, self.length - least, self.alphabet.ones)


@dataclass(frozen=True)
class Counting(FamilyRule):
    """What the families with the parameters l, lo, hi and LETTERS share."""

    parameters: ClassVar[tuple[Parameter, ...]] = (
        Parameter("l", 1),
        Parameter("lo", read=read_amount),
        Parameter("hi", read=read_amount),
        Parameter("LETTERS", None, read_text, is_optional=True),
    )

    length: int
    least: int
    most: int
    counted: str | None = None

    def __post_init__(self) -> None:
        _ = self.quota  # refuses a foreign letter

    @staticmethod
    def normalised(*values: Value) -> tuple[Value, ...]:
        length, least, most, *counted = values
        return (length, *rounded_inward(least, most, length), *counted)

    @staticmethod
    def letters_used(*values: Value) -> str:
        return "".join(values[3:])

    @staticmethod
    def unmet_condition(*values: Value) -> str | None:
        length, least, most = values[:3]
        if most > length:
            return "lo <= hi <= l (counts of letters; write percentages like 40%)"
        return None if least <= most else "lo <= hi <= l"

    @property
    def quota(self) -> Quota:
        typed = {code for name in self.counted or "" for code in self.alphabet.letter_typed(name)}
        return Quota(
            self.length, self.least, self.most, "".join(sorted(typed)) or self.alphabet.ones
        )

    def on_other_strand(self) -> str | None:
        counted = self.quota.counted
        name = self.alphabet.complement_text(counted)
        if self.alphabet.nucleotides[name] == counted:
            return None
        return f"{self.name}:{self.length},{self.least},{self.most},{name}"


class Window(Counting, SlidingWindow):
    name = "window"
    summary = "every l letters have lo to hi of LETTERS, or of ones if that is left out"
    needs_zero = True


class GCWindow(Counting, SlidingWindow):
    name = "gc"
    parameters = Counting.parameters[:3]
    summary = "every l nucleotides have lo to hi of G and C; write percentages like 40%"
    needs_nucleotides = True

    @property
    def quota(self) -> Quota:
        return Quota(self.length, self.least, self.most, self.alphabet.nucleotides["S"])
