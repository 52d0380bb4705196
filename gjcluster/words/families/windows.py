"""Families that bound how many letters of some kind stand in each window."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations
from typing import NamedTuple

from gjcluster.automata.sliding import LONGEST_WINDOW, window_automaton
from gjcluster.automata.table import require_states, spread
from gjcluster.automata.trie import build_trie, spell
from gjcluster.errors import LimitError
from gjcluster.lazy import Array, Table, np
from gjcluster.limits import ASTRONOMICAL, Job, capped_power
from gjcluster.words.families.family import FamilyRule, Parameter, Value, read_fraction
from gjcluster.words.lists import expand
from gjcluster.words.rules import Listing, listing_of
from gjcluster.words.scanning import WindowTest, window_totals


class Quota(NamedTuple):
    """Of `length` letters, from `least` to `most` are among `counted`; that is their weight."""

    length: int
    least: int
    most: int
    counted: str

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
        length, least, most, counted = self.quota
        marks = np.array(self.alphabet.marks(counted), bool)

        def breaks(letters: Array, places: Array) -> Array:
            weights = window_totals(marks[letters], length)
            return (places >= length - 1) & ((weights < least) | (weights > most))

        return WindowTest(length, breaks)


@dataclass(frozen=True)
class LocallyBalanced(SlidingWindow):
    name = "lb"
    parameters = (Parameter("l", 1), Parameter("delta", read=read_fraction))
    summary = "every l bits have a weight within delta of l/2"
    needs_two_letters = True

    length: int
    delta: Fraction

    @property
    def quota(self) -> Quota:
        least = max(0, math.ceil(Fraction(self.length, 2) - self.delta))
        return Quota(self.length, least, self.length - least, self.alphabet.ones)


@dataclass(frozen=True)
class GCWindow(SlidingWindow):
    name = "gc"
    parameters = (Parameter("l", 1), Parameter("lo"), Parameter("hi"))
    summary = "every l nucleotides have lo to hi of G and C"
    needs_nucleotides = True

    length: int
    least: int
    most: int

    @staticmethod
    def unmet_condition(*values: Value) -> str | None:
        length, least, most = values
        if least <= most <= length:
            return None
        return "lo <= hi <= l (counts of letters, not percentages)"

    @property
    def quota(self) -> Quota:
        return Quota(self.length, self.least, self.most, self.alphabet.nucleotides["S"])
