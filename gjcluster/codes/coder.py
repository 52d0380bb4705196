"""A code whose automaton is within reach: its words, and data in and out of them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from gjcluster.alphabets.alphabet import Alphabet, Word
from gjcluster.automata.merging import minimise
from gjcluster.base.errors import DecodeError, InputError, counted, warn
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.codes import indexed, spelling, streams
from gjcluster.codes.batches import Batches
from gjcluster.codes.book import Shape, open_book
from gjcluster.codes.limbs import rows_of
from gjcluster.codes.message import WRONG_TERMS, Receiver
from gjcluster.codes.ranking import Ranker
from gjcluster.planning.workspace import Workspace

_BATCH_WORDS, _BATCH_LETTERS = 1 << 14, 1 << 23
_MOST_NAMED, _SHOWN = 10_000, 12  # faulty words in an error, and in its message


def _listed(numbers: list[int]) -> str:
    shown = ", ".join(str(number + 1) for number in numbers[:_SHOWN])
    return shown if len(numbers) <= _SHOWN else f"{shown} and more"


class Coder:
    def __init__(self, work: Workspace, alphabet: Alphabet, shape: Shape, job: Job) -> None:
        job.require("word_length", shape.length, "the code's words have {} letters")
        table = work.automaton(job)
        is_minimal = len(work.rules) == 1 and work.rules[0].is_built_minimal
        self.book = open_book(table if is_minimal else minimise(table, job), shape, job)
        self.alphabet, self.shape, self.ranker = alphabet, shape, Ranker(self.book)
        self.batches = Batches(self.book, self.ranker)
        # Where the layers are made again for each batch, the batches are as large as can be.
        room = 1 if self.book.layers.is_whole else 16
        self.batch = room * max(64, min(_BATCH_WORDS, _BATCH_LETTERS // (shape.length + 1)))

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

    def _bits(self) -> int:
        if not self.book.bits:
            raise InputError(
                "this code has too few words to carry a bit; ask for longer words, or looser terms"
            )
        return self.book.bits

    def encode(self, chunks: Iterable[bytes], size: int) -> Iterator[list[Word]]:
        if self.shape.is_stream:
            for rows in streams.to_letters(chunks, size, self.ranker, self._bits(), self.batch):
                yield spelling.to_words(rows, self.shape, self.alphabet)
            return
        for numbers in indexed.to_numbers(chunks, size, self._bits(), self.batch):
            indexed.spread(numbers, self.book.size)
            yield self.words(numbers)

    def _batches(self, words: Iterable[object]) -> Iterator[Sequence[object]]:
        remaining = iter(words)
        return iter(lambda: list(islice(remaining, self.batch)), [])

    def decode(self, words: Iterable[object], write: Callable[[bytes], object]) -> None:
        """What is written counts only if this returns."""
        if self.shape.is_stream:
            self._decode_stream(words, write)
        else:
            self._decode_indexed(words, write)

    def _decode_indexed(self, words: Iterable[object], write: Callable[[bytes], object]) -> None:
        collector, seen, faulty = indexed.Collector(self._bits(), write), 0, 0
        not_free: list[int] = []
        foreign: list[int] = []
        for batch in self._batches(words):
            middles, fits = spelling.to_middles(batch, self.shape, self.alphabet)
            ranks, is_free = self.batches.rank(middles)
            is_free &= fits
            belongs = collector.add(ranks, is_free & indexed.gather(ranks, self.book.size))
            for named, flags in ((not_free, ~is_free), (foreign, is_free & ~belongs)):
                named += (np.flatnonzero(flags)[: _MOST_NAMED - len(named)] + seen).tolist()
            seen, faulty = seen + len(batch), faulty + int((~belongs).sum())
        if not seen:
            raise DecodeError("there are no words to decode")
        faults = []
        if not_free:
            faults.append(
                f"not free, or not of this length and shape: input word {_listed(not_free)}"
            )
        if foreign:
            faults.append(f"damaged, or from other data: input word {_listed(foreign)}")
        missing = collector.missing(_MOST_NAMED)
        try:
            if 2 * faulty > seen and (missing or collector.receiver.size is None):
                raise DecodeError(f"most of {WRONG_TERMS}")
            if missing:
                # Only the first words say how many there are.
                unknown = "" if collector.receiver.has_head else ", and perhaps the last ones"
                raise DecodeError(f"missing: encoded word {_listed(missing)}{unknown}")
            collector.receiver.finish()
        except DecodeError as error:
            raise DecodeError("; ".join([str(error), *faults]), missing, not_free) from None
        if faults:
            warn(f"the data is whole without {counted(faulty, 'word')}; {'; '.join(faults)}")

    def _decode_stream(self, words: Iterable[object], write: Callable[[bytes], object]) -> None:
        reader, receiver, seen = streams.StreamReader(self.ranker, self._bits()), Receiver(write), 0
        for batch in self._batches(words):
            middles, fits = spelling.to_middles(batch, self.shape, self.alphabet)
            data, right = reader.read(middles if fits.all() else middles[: int(fits.argmin())])
            receiver.add(data)
            seen += right
            if right < len(batch):
                raise DecodeError(
                    f"input word {seen + 1} cannot follow those before it: it is not free, or a "
                    f"word "
                    f"was changed or is missing, or {WRONG_TERMS}",
                    not_free=[seen],
                )
        needed = -(-8 * (receiver.size or 0) // self._bits())
        if not receiver.has_head or seen < needed:
            raise DecodeError(f"words are missing after the {seen:,} that came, or {WRONG_TERMS}")
        receiver.finish()
