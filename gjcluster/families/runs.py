"""Families that limit the lengths of runs."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from gjcluster.automata.table import DEAD, require_states, spread
from gjcluster.automata.trie import require_word_length
from gjcluster.base.lazy_imports import Table, np
from gjcluster.base.limits import Job
from gjcluster.families.family import FamilyRule, Parameter, Value, read_integer_or_inf, rising_to
from gjcluster.rules.direct_tests import StepTest, WindowTest, ends_repetition
from gjcluster.rules.rule import Listing, ListSize, Rule, listing_of

_LONGEST_STAND_IN = 200  # longer runs would be slow, and would hardly narrow a bracket


@dataclass(frozen=True)
class MaxRun(FamilyRule):
    name = "run"
    parameters = (Parameter("k"),)
    summary = "at most k equal letters in a row"
    has_formula = True

    longest: int

    @property
    def shortest_break(self) -> int:
        return self.longest + 1

    def listing(self, job: Job) -> Listing:
        length = self.longest + 1
        return listing_of(
            self.letters, length, lambda: (chr(letter) * length for letter in range(self.letters))
        )

    def automata(self, job: Job) -> list[Table]:
        """State 1 + q(r - 1) + a is a run of r times the letter a."""
        q = self.letters
        require_word_length(self.longest + 1, job)
        require_states(self.longest * q, q, job)
        if self.longest == 0:
            return [np.full((1, q), DEAD, np.int32)]
        table = np.tile(np.arange(1, q + 1, dtype=np.int32), (1 + self.longest * q, 1))
        runs = np.arange(1, len(table))
        table[runs, (runs - 1) % q] = np.where(runs + q < len(table), runs + q, DEAD)
        return [table]

    def stricter(self) -> list[Iterable[str]]:
        return [(f"run:{k}" for k in rising_to(min(self.longest - 1, _LONGEST_STAND_IN)))]

    def test(self, job: Job) -> WindowTest:
        length = self.longest + 1
        return WindowTest(
            length, lambda letters, places: ends_repetition(letters, places, 1, length)
        )


@dataclass(frozen=True)
class RunLengthLimited(FamilyRule):
    name = "rll"
    parameters = (Parameter("d"), Parameter("k", read=read_integer_or_inf))
    summary = "d to k zeros between ones; k may be inf; the first letter plays 0"
    needs_zero = True
    has_formula = True

    least: int
    most: int | float

    @staticmethod
    def unmet_condition(*values: Value) -> str | None:
        least, most = values
        return None if least <= most else "d <= k"

    def within(self, length: int) -> Rule:
        most = self.most if self.most < length else math.inf
        return replace(self, least=min(self.least, length), most=most)

    def on_other_strand(self) -> str | None:
        zero = self.alphabet.complement_text(self.alphabet.zero)
        branches = [f"[^{zero}]{zero}{{0,{self.least - 1}}}[^{zero}]"] if self.least else []
        if self.most != math.inf:
            branches.append(f"{zero}{{{self.most + 1}}}")
        return "re:" + "|".join(branches) if branches else None

    def listing(self, job: Job) -> Listing:
        zero, ones = self.alphabet.zero, self.alphabet.ones
        long_runs = [] if self.most == math.inf else [int(self.most) + 1]

        def words() -> Iterator[str]:
            yield from (a + zero * gap + b for gap in range(self.least) for a in ones for b in ones)
            yield from (zero * length for length in long_runs)

        pairs = len(ones) ** 2
        letters_in_gaps = pairs * self.least * (self.least + 3) // 2
        size = ListSize(pairs * self.least + len(long_runs), letters_in_gaps + sum(long_runs))
        return Listing(size, words)

    def automata(self, job: Job) -> list[Table]:
        if self.most == math.inf:  # the state is the number of zeros still owed
            require_word_length(self.least + 1, job)
            table = np.full((self.least + 1, 2), DEAD, np.int32)
            table[:, 0] = np.maximum(np.arange(-1, self.least), 0)
            table[0, 1] = self.least
        else:  # the state is the number of zeros in a row: first before any 1, then after one
            after = int(self.most) + 1
            require_word_length(after, job)
            table = np.full((2 * after, 2), after, np.int32)
            table[:, 0] = np.arange(1, 2 * after + 1)
            table[[after - 1, -1], 0] = DEAD
            table[after : after + self.least, 1] = DEAD
        return [spread(table, self.alphabet.marks(self.alphabet.ones), job)]

    def stricter(self) -> list[Iterable[str]]:
        longest = int(min(self.most - 1, self.least + _LONGEST_STAND_IN))
        return [(f"rll:{self.least},{k}" for k in rising_to(longest, self.least))]

    def looser(self) -> Iterable[str]:
        return (f"rll:{d},inf" for d in rising_to(min(self.least, _LONGEST_STAND_IN)))

    def test(self, job: Job) -> StepTest:
        zero = ord(self.alphabet.zero)

        def step(state: tuple[int, bool], letter: int) -> tuple[int, bool] | None:
            zeros, after_one = state
            if letter != zero:
                return None if after_one and zeros < self.least else (0, True)
            if self.most == math.inf:
                return min(zeros + 1, self.least), after_one
            return None if zeros == self.most else (zeros + 1, after_one)

        return StepTest((0, False), step)
