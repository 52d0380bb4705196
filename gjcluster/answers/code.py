"""A code from its constraint. It is made at its first use, and says why it cannot be."""

import os
import shutil
import tempfile
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain, count
from typing import BinaryIO

from gjcluster.alphabets.alphabet import Alphabet, Word
from gjcluster.answers.checking import faults
from gjcluster.base.caching import Kept
from gjcluster.base.errors import InputError, LimitError
from gjcluster.base.lazy_imports import Array
from gjcluster.base.limits import Job
from gjcluster.codes import out_of_reach, sampling, spelling
from gjcluster.codes.book import Shape
from gjcluster.codes.coder import Coder
from gjcluster.planning.stand_ins import rules_for_length
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.rule import Rule

_CHUNK = 1 << 18


class LazyCode:
    def __init__(self, work: Workspace, alphabet: Alphabet, shape: Shape, job: Job) -> None:
        self.alphabet, self.shape, self.job = alphabet, shape, job
        self._all_rules, self._kept = work, Kept[Coder]()
        self._work = work if shape.is_stream else rules_for_length(work, shape.length)

    def _exact_coder(self) -> Coder:
        def make() -> Coder:
            with self.job.waiting("making the code"):
                return Coder(self._work, self.alphabet, self.shape, self.job)

        return self._kept.get(make)

    def coder(self) -> Coder:
        try:
            return self._exact_coder()
        except LimitError as error:
            way = out_of_reach.stricter_advice(self._work, self.alphabet, self.shape, self.job)
            raise error.offering(way) from None

    def _require_free_flanks(self) -> None:
        """Name the usual cause of a code with no words: a primer that breaks a term."""
        for name, coded in (("prefix", self.shape.prefix), ("suffix", self.shape.suffix)):
            if isinstance(flank := self.alphabet.decode(coded), str):
                [(_, fault)] = faults([flank], self._all_rules, self.alphabet, self.job)
                if fault:
                    raise InputError(
                        f"the code has no words, as the {name} is not free: letter "
                        f"{fault.position} breaks {fault.term}"
                    )

    def _coder_for_data(self) -> Coder:
        if not self.coder().book.size:
            self._require_free_flanks()
        return self.coder()

    def draws(self, seed: int, expected: int) -> Iterator[Word]:
        """Where the code is out of reach, words of a looser one are drawn and then tested."""
        shape, job = self.shape, self.job
        try:
            coder, left_out = self._exact_coder(), list[Rule]()
        except LimitError:
            if shape.is_stream:
                raise
            coder, left_out = out_of_reach.looser_coder(self._work, self.alphabet, shape, job)
        if not coder.book.size:
            self._require_free_flanks()
            raise InputError(
                f"the code has no word of length {shape.length}, so there is nothing to draw"
            )
        draws = sampling.draws_for(seed)
        tries = (min(2 * expected + 2 << min(turn, 20), 2 * coder.batch) for turn in count())
        batches: Iterator[Array] = (
            coder.batches.unrank(sampling.draw_ranks(draws, coder.book.size, n)) for n in tries
        )
        if left_out:
            batches = out_of_reach.survivors(batches, coder, left_out, expected, job)
        return chain.from_iterable(
            spelling.to_words(rows, shape, self.alphabet) for rows in batches
        )

    def encoded(self, file: BinaryIO) -> Iterator[list[Word]]:
        coder = self._coder_for_data()
        with ExitStack() as stack:
            if not file.seekable():  # the size comes first, so a pipe is copied
                copy = stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(file, copy)
                file = copy
                file.seek(0)
            start = file.tell()
            size = file.seek(0, os.SEEK_END) - start
            file.seek(start)
            chunks = iter(lambda: file.read(_CHUNK), b"")
            yield from coder.encode(self.job.track(chunks, "encoding", -(-size // _CHUNK)), size)

    def decode(self, words: Iterable[Sequence[Hashable]], file: BinaryIO) -> None:
        coder = self._coder_for_data()
        with self.job.waiting("decoding"):
            coder.decode(words, file.write)
