"""Families that forbid periodic words."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from gjcluster.arithmetic.decimals import fraction_text, to_fraction
from gjcluster.automata.table import DEAD, free_automaton
from gjcluster.automata.trie import Spelling, build_trie, write_out
from gjcluster.base.caching import Kept
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import ASTRONOMICAL, Job, capped_power
from gjcluster.families.family import FamilyRule, Parameter, Value, rising_to
from gjcluster.families.seeded import SeededFamily
from gjcluster.rules.direct_tests import WindowTest, ends_repetition
from gjcluster.rules.rule import Listing, ListSize, Rule

_MOST_COUNTED_PERIODS = 10_000
_LONGEST_LOOSER_PERIOD = 64


@dataclass(frozen=True)
class Periodic(SeededFamily):
    name = "lpa"
    parameters = (Parameter("l", 1), Parameter("p", 1))
    summary = "no l letters with a period below p"

    length: int
    below: int

    @property
    def shortest_break(self) -> int:
        return self.length

    def _periods(self) -> range:
        """Each shorter period has a multiple among these. One letter spells one word anyway."""
        longest = min(self.below - 1, self.length)
        first = longest if self.letters == 1 or longest == self.length else longest // 2 + 1
        return range(max(first, 1), longest + 1)

    def size(self) -> ListSize:
        count = capped_power(self.letters, self._periods().stop - 1)
        if count < ASTRONOMICAL:
            count = sum(self.letters**period for period in self._periods())
        return ListSize(count, count * self.length)

    def spelling(self) -> Spelling:
        q, periods = self.letters, np.array(self._periods(), np.int64)
        sizes = q**periods
        period_of = np.repeat(periods, sizes)
        seeds = np.arange(len(period_of)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        return Spelling(
            np.full(len(seeds), self.length),
            lambda words, place: seeds[words] // q ** (place % period_of[words]) % q,
        )

    def looser(self) -> Iterable[str]:
        return (f"lpa:{self.length},{below}" for below in range(2, self.below))

    def endings(self) -> dict[int, int] | None:
        """What comes before settles all but the first period."""
        if self.below > self.length or len(self._periods()) > _MOST_COUNTED_PERIODS:
            return None
        return {self.length - period: 1 for period in self._periods()}

    def test(self, job: Job) -> WindowTest:
        def breaks(letters: Array, places: Array) -> Array:
            found = np.zeros(len(letters), bool)
            if self.length <= len(letters):
                for period in self._periods():
                    found |= ends_repetition(letters, places, period, self.length)
            return found

        return WindowTest(self.length, breaks)


class Exponent(NamedTuple):
    value: Fraction
    strict: bool

    def __str__(self) -> str:
        return fraction_text(self.value) + ("+" if self.strict else "")

    def length_of(self, period: int) -> int:
        """The length of the shortest forbidden repetition with that period."""
        length = self.value * period
        return math.floor(length) + 1 if self.strict else math.ceil(length)


def _read_exponent(given: object, label: str) -> Exponent:
    if isinstance(given, str) and given.endswith("+"):
        return Exponent(to_fraction(given[:-1], label), strict=True)
    return Exponent(to_fraction(given, label), strict=False)


class _Repetitions(NamedTuple):
    spelling: Spelling
    automaton: Table


def _powers_of(roots: list[Array], lengths: list[int]) -> Spelling:
    """Spell each root repeated up to its group's length. A group is a matrix with a root a row."""
    sizes = [len(group) for group in roots]
    periods = np.repeat(np.array([group.shape[1] for group in roots], np.int64), sizes)
    starts = np.cumsum(periods) - periods
    flat = np.concatenate([np.empty(0, np.uint8), *(group.ravel() for group in roots)])
    return Spelling(
        np.repeat(np.array(lengths, np.int64), sizes),
        lambda words, place: flat[starts[words] + place % periods[words]],
    )


def _survivors(table: Table, roots: Array, states: Array, places: range) -> tuple[Array, Array]:
    """Read those places of each root's repetition; return the living rows and their states."""
    rows = np.arange(len(roots))
    for place in places:
        states = table[states, roots[rows, place % roots.shape[1]]]
        rows, states = rows[states != DEAD], states[states != DEAD]
        if not len(rows):
            break
    return rows, states


def _minimal_repetitions(exponent: Exponent, longest: int, letters: int, job: Job) -> _Repetitions:
    """Repetitions get longer with their period, so one is minimal when the automaton of those
    with shorter periods accepts it. Its root is then free too, which keeps the candidates few.
    """
    groups: list[Array] = []
    lengths: list[int] = []
    table, total, examined = free_automaton(letters), 0, 0
    column = np.arange(letters, dtype=np.min_scalar_type(letters))
    roots = np.empty((1, 0), column.dtype)
    for period in job.track(range(1, longest + 1), "finding repetitions"):
        length = exponent.length_of(period)
        candidates, shorter = len(roots) * letters, "lower the longest period"
        job.require(
            "words",
            candidates,
            "the repetitions have at least {} candidates",
            shorter,
            at_most=math.inf,
        )
        examined += len(roots) * length
        # Where the roots are few, each period is cheap but there may be very many periods.
        size = max(total + len(roots) * length, examined // 4)
        job.require(
            "letters",
            size,
            "the candidate repetitions count as {} letters",
            shorter,
            at_most=math.inf,
        )
        roots = np.column_stack([np.repeat(roots, letters, axis=0), np.tile(column, len(roots))])
        free, states = _survivors(table, roots, np.zeros(len(roots), np.int32), range(period))
        roots = roots[free]
        if not len(roots):
            break
        job.require("degree", length, "a repetition has {} letters", "lower the exponent or period")
        minimal, _ = _survivors(table, roots, states, range(period, length))
        if len(minimal):
            groups.append(roots[minimal])
            lengths.append(length)
            total += len(minimal) * length
            table = build_trie(_powers_of(groups, lengths), letters, job).avoiding()
    return _Repetitions(_powers_of(groups, lengths), table)


@dataclass(frozen=True)
class Powers(FamilyRule):
    name = "power"
    parameters = (Parameter("beta", None, _read_exponent), Parameter("m", 1))
    summary = "no repetition with period <= m and exponent >= beta (> if beta is 7/3+)"

    exponent: Exponent
    longest: int
    _found: Kept[_Repetitions] = field(default_factory=Kept, compare=False, repr=False)

    @staticmethod
    def unmet_condition(*values: Value) -> str | None:
        return "beta > 1, or 1+" if values[0] < Exponent(Fraction(1), strict=True) else None

    def within(self, length: int) -> Rule | None:
        if self.exponent.length_of(self.longest) <= length:
            return self
        longest = bisect_right(range(1, self.longest), length, key=self.exponent.length_of)
        return Powers(self.alphabet, self.exponent, longest) if longest else None

    def _repetitions(self, job: Job) -> _Repetitions:
        return self._found.get(
            lambda: _minimal_repetitions(self.exponent, self.longest, self.letters, job)
        )

    def listing(self, job: Job) -> Listing:
        spelling = self._repetitions(job).spelling
        size = ListSize(len(spelling.lengths), int(spelling.lengths.sum()))
        return Listing(size, lambda: write_out(spelling))

    def automata(self, job: Job) -> list[Table]:
        return [self._repetitions(job).automaton]

    def looser(self) -> Iterable[str]:
        periods = rising_to(min(self.longest - 1, _LONGEST_LOOSER_PERIOD))
        return (f"power:{self.exponent},{period}" for period in periods)

    def endings(self) -> dict[int, int] | None:
        """What comes before settles all but the first period."""
        if self.longest > _MOST_COUNTED_PERIODS:
            return None
        periods = range(1, self.longest + 1)
        return Counter(self.exponent.length_of(period) - period for period in periods)

    def test(self, job: Job) -> WindowTest:
        def breaks(letters: Array, places: Array) -> Array:
            found, longest_word = np.zeros(len(letters), bool), int(places.max(initial=-1)) + 1
            for period in range(1, self.longest + 1):
                if (length := self.exponent.length_of(period)) > longest_word:
                    break
                found |= ends_repetition(letters, places, period, length)
            return found

        return WindowTest(self.exponent.length_of(self.longest), breaks)
