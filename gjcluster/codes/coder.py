"""A code whose automaton is within reach: its words, and data in and out of them."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from gjcluster.alphabets.alphabet import Alphabet, Word
from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.merging import minimise
from gjcluster.base.arguments import Amount
from gjcluster.base.errors import DecodeError, InputError
from gjcluster.base.lazy_imports import Array
from gjcluster.base.limits import Job
from gjcluster.codes import flanks, indexed, spares, spelling, streams
from gjcluster.codes.batches import Batches
from gjcluster.codes.book import Shape, open_book
from gjcluster.codes.limbs import rows_of
from gjcluster.codes.message import WRONG_TERMS, Receiver
from gjcluster.codes.ranking import Ranker
from gjcluster.planning.workspace import Workspace

_BATCH_WORDS, _BATCH_LETTERS = 1 << 14, 1 << 23


def _free_words(work: Workspace, shape: Shape, job: Job) -> Acceptor:
    if any(shape.flanks):
        return flanks.acceptor(
            list(flanks.flanked(work.rules, shape.flanks, job)), work.letters, job
        )
    table = work.automaton(job)
    is_minimal = len(work.rules) == 1 and work.rules[0].is_built_minimal
    return Acceptor(table if is_minimal else minimise(table, job))


class Coder:
    def __init__(self, work: Workspace, alphabet: Alphabet, shape: Shape, job: Job) -> None:
        job.require("word_length", shape.written, "the code's words have {} letters")
        self.book = open_book(_free_words(work, shape, job), shape, job)
        self.alphabet, self.shape, self.ranker = alphabet, shape, Ranker(self.book)
        self.batches = Batches(self.book, self.ranker)
        # Where the layers are made again for each batch, the batches are as large as can be.
        room = 1 if self.book.layers.is_whole else 16
        self.batch = room * max(64, min(_BATCH_WORDS, _BATCH_LETTERS // (shape.written + 1)))

    def words(self, ranks: Array) -> list[Word]:
        return spelling.to_words(self.batches.unrank(ranks), self.shape, self.alphabet)

    def unrank(self, ranks: Iterable[int]) -> list[Word]:
        return self.words(rows_of(list(ranks), self.batches.rank_bytes))

    def rank(self, word: object) -> int | None:
        middles, fits = spelling.to_middles([word], self.shape, self.alphabet)
        found = self.ranker.rank(self.batches.start, middles[0].tolist()) if fits[0] else None
        return found[0] if found else None

    def __iter__(self) -> Iterator[Word]:
        first, count = 0, 256
        while first < self.book.size:
            yield from self.unrank(range(first, min(first + count, self.book.size)))
            first, count = first + count, min(4 * count, self.batch)

    def data_bits(self) -> int:
        if not self.book.bits:
            raise InputError(
                "this code has too few words to carry a bit; ask for longer words, or looser terms"
            )
        return self.book.bits

    def encode(
        self, chunks: Iterable[bytes], size: int, spare: Amount | None, job: Job
    ) -> Iterator[list[Word]]:
        if self.shape.is_stream:
            for rows in streams.to_letters(chunks, size, self.ranker, self.data_bits(), self.batch):
                yield spelling.to_words(rows, self.shape, self.alphabet)
            return
        if spare is None:
            batches = indexed.to_numbers(chunks, size, self.data_bits(), self.batch)
        else:
            whole = spares.to_numbers(chunks, size, self.data_bits(), spare, job)
            batches = (whole[at : at + self.batch] for at in range(0, len(whole), self.batch))
        for numbers in batches:
            indexed.spread(numbers, self.book.size)
            yield self.words(numbers)

    def in_batches(self, words: Iterable[object]) -> Iterator[list[object]]:
        remaining = iter(words)
        return iter(lambda: list(islice(remaining, self.batch)), [])

    def decode_stream(self, words: Iterable[object], write: Callable[[bytes], object]) -> int:
        """Return the number of words. What is written counts only if this returns."""
        reader, receiver, seen = (
            streams.StreamReader(self.ranker, self.data_bits()),
            Receiver(write),
            0,
        )
        for batch in self.in_batches(words):
            middles, fits = spelling.to_middles(batch, self.shape, self.alphabet)
            data, right = reader.read(middles if fits.all() else middles[: int(fits.argmin())])
            receiver.add(data)
            seen += right
            if right < len(batch):
                raise DecodeError(
                    f"input word {seen + 1} cannot follow those before it: it is not free, or a "
                    f"word was changed or is missing, or {WRONG_TERMS}",
                    not_free=[seen],
                )
        needed = -(-8 * (receiver.size or 0) // self.data_bits())
        if not receiver.has_head or seen < needed:
            raise DecodeError(f"words are missing after the {seen:,} that came, or {WRONG_TERMS}")
        receiver.finish()
        return seen
