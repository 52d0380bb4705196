"""How many of some letters a whole sequence has."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import attrgetter

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.lazy_imports import np
from gjcluster.sequences.pieces import Piece


class Tallies:
    """Counts the letters of sequences as they pass, and keeps the counts for its caller."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self.counts: dict[int, list[int]] = {}  # of each letter, and last of the foreign ones

    def counting(self, pieces: Iterable[Piece]) -> Iterator[Piece]:
        size = len(self._alphabet) + 1
        for number, its_pieces in groupby(pieces, attrgetter("number")):
            counts = np.zeros(size, np.int64)
            for piece in its_pieces:
                if piece.text:
                    counts += np.bincount(self._alphabet.numbers_in(piece.text), minlength=size)
                yield piece
            self.counts[number] = counts.tolist()
