"""The i-th word in alphabetical order and back, one letter at a time in Python's integers.

This is the definition. `batches` is the quick way to the same results.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice

from gjcluster.automata.table import DEAD
from gjcluster.base.lazy_imports import Array
from gjcluster.codes.book import Book
from gjcluster.codes.limbs import LIMB_BITS

# For a state, each letter's target and the number of words that go on through it.
Branches = Callable[[int], list[tuple[int, int]]]

_MOST_REMEMBERED = 500_000  # pairs of a state and a place


def _branches(book: Book, layer: Array, state: int) -> list[tuple[int, int]]:
    targets = book.table[state]
    counts = []
    for limbs in layer[::-1, book.layers.classes[targets]].T.tolist():
        count = 0
        for limb in limbs:
            count = (count << LIMB_BITS) + limb
        counts.append(count)
    return list(zip(targets.tolist(), counts, strict=True))


class Ranker:
    def __init__(self, book: Book) -> None:
        self.book, self._remembered = book, None
        if book.layers.is_whole:
            remember = lru_cache(
                _MOST_REMEMBERED // (book.layers.length + 1) // book.layers.limb_count() + 1
            )
            self._remembered = list(map(remember, self._made()))

    def _made(self) -> Iterator[Branches]:
        return (
            partial(_branches, self.book, layer)
            for layer in islice(self.book.layers.descending(), 1, None)
        )

    def _places(self) -> Iterator[Branches]:
        return self._made() if self._remembered is None else iter(self._remembered)

    def unrank(self, state: int, ranks: Sequence[int]) -> list[tuple[list[int], int]]:
        """For each rank, the letters and the state after them. All share one pass of the layers."""
        words: list[list[int]] = [[] for _ in ranks]
        walks = [(state, rank) for rank in ranks]
        for branches in self._places():
            for index, (at, rest) in enumerate(walks):
                for letter, (target, count) in enumerate(branches(at)):
                    if rest < count:
                        words[index].append(letter)
                        walks[index] = target, rest
                        break
                    rest -= count
        return [(word, at) for word, (at, _) in zip(words, walks, strict=True)]

    def rank(self, state: int, letters: Sequence[int]) -> tuple[int, int] | None:
        """The rank and the state after the letters, or None if they are not in the code."""
        rank = 0
        for letter, branches in zip(letters, self._places(), strict=True):
            choices = branches(state)
            rank += sum([count for _, count in choices[:letter]])
            state = choices[letter][0]
        return None if self.book.exits[state] == DEAD else (rank, state)
