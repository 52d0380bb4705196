"""Encoding for words that are joined in order.

Each is read from the state that the last one left.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from gjcluster.base.lazy_imports import Array, np
from gjcluster.codes.message import message_size, whitened
from gjcluster.codes.ranking import Ranker

_MOST_REMEMBERED = 1 << 20  # letters; short words come round again and again


def _remembering(ranker: Ranker) -> int:
    return _MOST_REMEMBERED // (ranker.book.layers.length + 16)


def to_letters(
    chunks: Iterable[bytes], size: int, ranker: Ranker, bits: int, batch: int
) -> Iterator[Array]:
    """Eight words take `bits` bytes."""
    book, state, words_left = ranker.book, 0, -(-8 * message_size(size) // bits)

    @lru_cache(_remembering(ranker))
    def word(state: int, number: int) -> tuple[list[int], int]:
        [(letters, last)] = ranker.unrank(int(book.entries[state]), [number])
        return letters, int(book.exits[last])

    for data in whitened(chunks, size, bits, batch // 8 + 1):
        rows = []
        for at in range(0, len(data), bits):
            eight = int.from_bytes(data[at : at + bits])
            for shift in range(7 * bits, -1, -bits):
                letters, state = word(state, eight >> shift & (1 << bits) - 1)
                rows.append(letters)
        yield np.array(rows[:words_left], np.min_scalar_type(book.table.shape[1]))
        words_left -= len(rows)


class StreamReader:
    def __init__(self, ranker: Ranker, bits: int) -> None:
        self._ranker, self._bits = ranker, bits
        self._state = self._held = self._held_bits = 0
        self._number = lru_cache(_remembering(ranker))(self._read)

    def _read(self, state: int, letters: tuple[int, ...]) -> tuple[int, int] | None:
        book = self._ranker.book
        found = self._ranker.rank(int(book.entries[state]), letters)
        return (
            None
            if found is None or found[0] >> self._bits
            else (found[0], int(book.exits[found[1]]))
        )

    def read(self, rows: Array) -> tuple[bytes, int]:
        """The whole bytes that these words complete, and how many words were right."""
        data = bytearray()
        for done, letters in enumerate(map(tuple, rows.tolist())):
            if (found := self._number(self._state, letters)) is None:
                return bytes(data), done
            number, self._state = found
            self._held, self._held_bits = (
                self._held << self._bits | number,
                self._held_bits + self._bits,
            )
            if self._held_bits >= 8:
                whole, self._held_bits = divmod(self._held_bits, 8)
                data += (self._held >> self._held_bits).to_bytes(whole)
                self._held &= (1 << self._held_bits) - 1
        return bytes(data), len(rows)
