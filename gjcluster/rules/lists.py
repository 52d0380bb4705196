"""The rules for words that the user listed: plain ones, and motifs with ambiguous letters."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.automata.patterns import Pattern, pattern_automata, shift_masks
from gjcluster.automata.trie import build_trie, spell
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job, capped_power
from gjcluster.rules.direct_tests import StepTest
from gjcluster.rules.rule import Listing, ListSize, Rule


def expand(patterns: Iterable[Iterable[str]]) -> Iterator[str]:
    """The words that take one of the allowed letters at each place."""
    return chain.from_iterable(map("".join, product(*pattern)) for pattern in patterns)


@dataclass(frozen=True)
class PlainWords(Rule):
    words: Collection[str]
    letters: int

    def listing(self, job: Job) -> Listing:
        return Listing(ListSize(len(self.words), sum(map(len, self.words))), lambda: self.words)

    def __str__(self) -> str:
        return "the listed words"

    @cached_property
    def _lengths(self) -> list[int]:
        return sorted(set(map(len, self.words)))

    @property
    def longest_named(self) -> int:
        return self._lengths[-1]

    def within(self, length: int) -> Rule | None:
        if self.longest_named <= length:
            return self
        words = frozenset(word for word in self.words if len(word) <= length)
        return PlainWords(words, self.letters) if words else None

    def name_of_break(self, ending: str, alphabet: Alphabet) -> str:
        suffixes = (ending[-length:] for length in self._lengths)
        return alphabet.text(next(suffix for suffix in suffixes if suffix in self.words))

    def endings(self) -> dict[int, int]:
        return Counter(map(len, self.words))

    def automata(self, job: Job) -> list[Table]:
        return [build_trie(spell(list(self.words)), self.letters, job).avoiding()]

    def test(self, job: Job) -> StepTest:
        trie = build_trie(spell(list(self.words)), self.letters, job)  # no larger than the list
        table, hits = trie.table, trie.hits

        def step(state: int, letter: int) -> int | None:
            target: int = table.item(state, letter)
            return None if hits.item(target) else target

        return StepTest(0, step, table.item)


def _word_count(pattern: Pattern) -> int:
    widths = list(map(len, pattern))
    return math.prod(capped_power(width, widths.count(width)) for width in set(widths))


@dataclass(frozen=True)
class Motifs(Rule):
    patterns: list[Pattern]
    letters: int

    def listing(self, job: Job) -> Listing:
        counts = list(map(_word_count, self.patterns))
        total = sum(n * len(pattern) for n, pattern in zip(counts, self.patterns, strict=True))
        return Listing(ListSize(sum(counts), total), lambda: expand(self.patterns))

    def __str__(self) -> str:
        return "the motifs with ambiguous letters"

    @cached_property
    def longest_named(self) -> int:
        return max(map(len, self.patterns))

    def within(self, length: int) -> Rule | None:
        patterns = [pattern for pattern in self.patterns if len(pattern) <= length]
        return Motifs(patterns, self.letters) if patterns else None

    def name_of_break(self, ending: str, alphabet: Alphabet) -> str:
        def is_at_end(pattern: Pattern) -> bool:
            places = zip(reversed(ending), reversed(pattern), strict=False)
            return len(pattern) <= len(ending) and all(code in allowed for code, allowed in places)

        names = {codes: name for name, codes in alphabet.nucleotides.items()}
        return "".join(map(names.__getitem__, min(filter(is_at_end, self.patterns))))

    def endings(self) -> dict[int, int]:
        counts = Counter[int]()
        for pattern in self.patterns:
            counts[len(pattern)] += _word_count(pattern)
        return counts

    def automata(self, job: Job) -> Iterator[Table]:
        return pattern_automata(self.patterns, self.letters, job)

    def test(self, job: Job) -> StepTest:
        firsts, lasts, matches = shift_masks(self.patterns, self.letters)

        def go_on(state: int, letter: int) -> int:
            return (state << 1 | firsts) & matches[letter]

        def step(state: int, letter: int) -> int | None:
            moved = (state << 1 | firsts) & matches[letter]
            return None if moved & lasts else moved

        return StepTest(0, step, go_on)
