"""Families that bound how many letters of some kind stand in each window."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations
from typing import ClassVar, NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.automata.sliding import WindowAutomaton, folded, window_automaton, window_states
from gjcluster.automata.table import require_states, spread
from gjcluster.automata.trie import require_word_length
from gjcluster.base.arguments import rounded_inward
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import ASTRONOMICAL, Job, capped_power
from gjcluster.families.family import (
    FamilyRule,
    Parameter,
    Value,
    read_amount,
    read_fraction,
    read_text,
    rising_to,
)
from gjcluster.rules.direct_tests import WindowTest, window_totals
from gjcluster.rules.lists import expand
from gjcluster.rules.rule import Listing, listing_of

# Longer windows and wider charges would be too large or too slow to stand in for a window.
LONGEST_STAND_IN = WIDEST_CHARGE = 64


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


class SlidingWindow(FamilyRule):
    """Every window meets a quota."""

    is_built_minimal = True

    @property
    @abstractmethod
    def quota(self) -> Quota: ...

    @property
    def shortest_break(self) -> int:
        return self.quota.length

    def listing(self, job: Job) -> Listing:
        quota = self.quota
        others = self.alphabet.other_than(quota.counted)
        count = _words_of_weights(
            quota.length, quota.bad_weights(), len(others), len(quota.counted)
        )
        return listing_of(
            count, quota.length, lambda: expand(_bad_shapes(quota, others, quota.counted))
        )

    def _binary_automaton(self, job: Job) -> WindowAutomaton:
        length, least, most, _ = self.quota
        if (least, most) == (0, length):
            length = most = 1
        require_states(window_states(length, least, most), self.letters, job)
        require_word_length(length, job)
        return window_automaton(length, least, most, job)

    def automata(self, job: Job) -> list[Table]:
        table = self._binary_automaton(job).table
        return [spread(table, self.alphabet.marks(self.quota.counted), job)]

    def counting_automaton(self, job: Job) -> Table | None:
        length, least, most, counted = self.quota
        if least + most != length or 2 * len(counted) != self.letters:
            return None
        return spread(folded(self._binary_automaton(job)), self.alphabet.marks(counted), job)

    def _shorter(self, length: int, least: int, most: int) -> str:
        """A window of the same letters, as a term."""
        counted = self.quota.counted
        if counted == self.alphabet.nucleotides.get("S"):
            return f"gc:{length},{least},{most}"
        letters = "" if counted == self.alphabet.ones else f",{self.alphabet.text(counted)}"
        return f"window:{length},{least},{most}{letters}"

    def _charges(self) -> Iterator[str]:
        """With charge:B, the weight of l letters is within B/2 of l/2, and is a whole number."""
        length, least, most, counted = self.quota
        sides = self.alphabet.nucleotides.get("S"), self.alphabet.nucleotides.get("W")
        if counted in sides or (self.letters == 2 and len(counted) == 1):
            widest = min(length - 2 * least + 1, 2 * most - length + 1, WIDEST_CHARGE)
            yield from (f"charge:{width}" for width in rising_to(widest))

    def _stricter_windows(self) -> Iterator[str]:
        """A long window is some whole short ones and the beginning of another."""
        length, least, most, _ = self.quota
        for short in range(1, min(length, LONGEST_STAND_IN)):
            whole, rest = divmod(length, short)
            lows = (a for a in range(short + 1) if whole * a + max(a + rest - short, 0) >= least)
            highs = (b for b in range(short + 1) if whole * b + min(b, rest) <= most)
            if (low := min(lows, default=short + 1)) <= (high := max(highs)):
                yield self._shorter(short, low, high)

    def stricter(self) -> list[Iterable[str]]:
        return [self._charges(), self._stricter_windows()]

    def looser(self) -> Iterator[str]:
        """These hold in each free word that is at least as long as the window."""
        length, least, most, _ = self.quota
        for short in range(1, min(length, LONGEST_STAND_IN)):
            low, high = max(least - (length - short), 0), min(most, short)
            if (low, high) != (0, short):
                yield self._shorter(short, low, high)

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
