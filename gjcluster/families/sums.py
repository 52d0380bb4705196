"""The family that bounds the sum of each window, where a letter's value is its number."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.automata.sliding import sum_automaton
from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import ASTRONOMICAL, Job
from gjcluster.families.family import FamilyRule, Parameter, Value, rising_to
from gjcluster.families.windows import LONGEST_STAND_IN, WIDEST_CHARGE
from gjcluster.rules.direct_tests import WindowTest, earlier
from gjcluster.rules.rule import Listing, listing_of


def _count_below(length: int, bound: int, letters: int) -> int:
    """How many words sum to less than `bound`, by inclusion and exclusion."""
    if letters > 1 and min(length, bound) > ASTRONOMICAL.bit_length():
        return ASTRONOMICAL  # with 0 and 1 alone there are so many
    return sum(
        (-1) ** large * math.comb(length, large) * math.comb(rest + length, length)
        for large, rest in zip(range(length + 1), range(bound - 1, -1, -letters), strict=False)
    )


def _words_below(length: int, bound: int, codes: str) -> Iterator[str]:
    """Those words, where codes[v] has the value v. Each call places one letter that is not 0."""
    if bound > 0:
        yield codes[0] * length
    for value in range(1, min(bound, len(codes))):
        for zeros in range(length):
            start = codes[0] * zeros + codes[value]
            yield from (
                start + end for end in _words_below(length - zeros - 1, bound - value, codes)
            )


@dataclass(frozen=True)
class WindowSum(FamilyRule):
    name = "sum"
    parameters = (Parameter("l", 1), Parameter("lo"), Parameter("hi"))
    summary = "every l letters add up to lo..hi, where the alphabet's letters count 0, 1, 2, ..."

    length: int
    least: int
    most: int

    @staticmethod
    def unmet_condition(*values: Value) -> str | None:
        return None if values[1] <= values[2] else "lo <= hi"

    @staticmethod
    def needs_order(alphabet: Alphabet) -> bool:
        return True

    @property
    def shortest_break(self) -> int:
        return self.length

    @property
    def _top(self) -> int:
        """The value of the last letter."""
        return self.letters - 1

    @property
    def _ceiling(self) -> int:
        """The greatest sum that a window can have."""
        return self.length * self._top

    def on_other_strand(self) -> str | None:
        if self.alphabet.complements != [3, 2, 1, 0]:
            both = Option("both_strands", True)
            raise InputError(
                (both, f" needs partners whose values add up to 3 for {self}"),
                ("give ", Option("alphabet", "dna")),
            )
        if self.least > self._ceiling or self.least + self.most == self._ceiling:
            return None
        return f"sum:{self.length},{max(self._ceiling - self.most, 0)},{self._ceiling - self.least}"

    def listing(self, job: Job) -> Listing:
        """A sum is too high where it would be too low with the alphabet reversed."""
        codes = "".join(self.alphabet.codes.values())
        sides = [
            (min(self.least, self._ceiling + 1), codes),
            (self._ceiling - self.most, codes[::-1]),
        ]
        count = sum(_count_below(self.length, bound, self.letters) for bound, _ in sides)
        return listing_of(
            min(count, ASTRONOMICAL),
            self.length,
            lambda: (word for side in sides for word in _words_below(self.length, *side)),
        )

    def automata(self, job: Job) -> list[Table]:
        return [sum_automaton(self.length, self.least, self.most, self.letters, job)]

    def _charges(self) -> Iterator[str]:
        """With charge:B, a sum is within B of the middle, or within B/2 if q is even."""
        if not self.alphabet.nucleotides:
            # The doubled distance from the middle has the parity of the ceiling, hence the 1.
            doubled = min(self._ceiling - 2 * self.least, 2 * self.most - self._ceiling) + 1
            widest = doubled // 2 if self.letters % 2 else doubled
            yield from (f"charge:{width}" for width in rising_to(min(widest, WIDEST_CHARGE)))

    def _stricter_sums(self) -> Iterator[str]:
        """A long window is some whole short ones and the beginning of another."""
        for short in range(1, min(self.length, LONGEST_STAND_IN)):
            (whole, rest), sums = divmod(self.length, short), range(short * self._top + 1)
            left_out = (short - rest) * self._top
            lows = (a for a in sums if whole * a + max(a - left_out, 0) >= self.least)
            highs = (b for b in sums if whole * b + min(b, rest * self._top) <= self.most)
            if (low := min(lows, default=sums.stop)) <= (high := max(highs)):
                yield f"sum:{short},{low},{high}"

    def stricter(self) -> list[Iterable[str]]:
        return [self._charges(), self._stricter_sums()]

    def looser(self) -> Iterator[str]:
        """These hold in each free word that is at least as long as the window."""
        for short in range(1, min(self.length, LONGEST_STAND_IN)):
            low = max(self.least - (self.length - short) * self._top, 0)
            if low or self.most < short * self._top:
                yield f"sum:{short},{low},{self.most}"

    def test(self, job: Job) -> WindowTest:
        def breaks(letters: Array, places: Array) -> Array:
            running = np.cumsum(letters, dtype=np.int64)
            sums = running - earlier(running, self.length)
            found: Array = (places >= self.length - 1) & ((sums < self.least) | (sums > self.most))
            return found

        return WindowTest(self.length, breaks)
