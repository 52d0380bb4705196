"""A code from its constraint. It is made at its first use, and says why it cannot be."""

import os
import shutil
import tempfile
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from itertools import chain, count
from typing import BinaryIO

from gjcluster.alphabets.alphabet import Alphabet, Word
from gjcluster.answers.checking import faults
from gjcluster.base.arguments import Amount
from gjcluster.base.caching import Kept
from gjcluster.base.errors import InputError, LimitError
from gjcluster.base.lazy_imports import Array
from gjcluster.base.limits import Job
from gjcluster.codes import decoding, flanks, out_of_reach, sampling, spelling
from gjcluster.codes.book import Shape
from gjcluster.codes.coder import Coder
from gjcluster.codes.message import Keystream
from gjcluster.planning.short_words import for_length
from gjcluster.planning.stand_ins import rules_for_length
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.rule import Rule

_CHUNK = 1 << 18


class LazyCode:
    def __init__(self, work: Workspace, alphabet: Alphabet, shape: Shape, job: Job) -> None:
        self.alphabet, self.shape, self.job = alphabet, shape, job
        self._all_rules, self._kept = work, Kept[Coder]()
        self._as_given = Kept[Coder]()
        self._work = work if shape.is_stream else rules_for_length(work, shape.written)

    def _coder_of(self, work: Workspace) -> Coder:
        make = partial(Coder, work, self.alphabet, self.shape, self.job)
        with self.job.waiting("making the code"):
            return self._as_given.get(make) if work is self._work else make()

    def _exact_coder(self) -> Coder:
        def make() -> Coder:
            if self.shape.is_stream:  # a forbidden word may span many of its words
                return self._coder_of(self._work)
            if any(self.shape.flanks):  # which the rules must see
                return self._coder_of(self._work.within(self.shape.written))
            return for_length(self._work, self.shape.length, self._coder_of, self.job)

        return self._kept.get(make)

    def coder(self) -> Coder:
        try:
            return self._exact_coder()
        except LimitError as error:
            way = out_of_reach.stricter_advice(self._work, self.alphabet, self.shape, self.job)
            raise error.offering(way) from None

    def _explain_no_words(self) -> None:
        """Name the usual causes of a code with no words, which are its fixed letters."""
        for name, coded in (("prefix", self.shape.prefix), ("suffix", self.shape.suffix)):
            if isinstance(flank := self.alphabet.decode(coded), str):
                [(_, fault)] = faults([flank], self._all_rules, self.alphabet, self.job)
                if fault:
                    raise InputError(
                        f"the code has no words, as the {name} is not free: letter "
                        f"{fault.position} breaks {fault.term}"
                    )
        self._require_fitting_flanks()

    def _require_fitting_flanks(self) -> None:
        if any(self.shape.flanks):
            parts = flanks.flanked(
                self._work.within(self.shape.written).rules, self.shape.flanks, self.job
            )
            flanks.require_fit(list(parts), self.alphabet, self.shape.length, self.job)

    def words(self) -> Iterator[Word]:
        if not self.coder().book.size:
            self._require_fitting_flanks()
        return iter(self.coder())

    def _coder_for_data(self) -> Coder:
        if not self.coder().book.size:
            self._explain_no_words()
        return self.coder()

    def _sampler(self) -> tuple[Coder, list[Rule]]:
        """The code to draw from, and the rules that are tested afterwards.

        These settle the words of a seed. So that those stay as released, the choice is made from
        the terms as they were given, even where less of them would do for this length.
        """
        work, length = self._work, self.shape.written
        if self.shape.is_stream:
            return self._exact_coder(), []
        if work.within(length) is not work:
            oversize = out_of_reach.easy_division(work, self.job).oversize
            if not any(rule.within(length) for rule in oversize):  # both ways give the same words
                with suppress(LimitError):
                    return self._exact_coder(), []
        try:
            return self._coder_of(work), []
        except LimitError:
            fitting, oversize = out_of_reach.easy_division(work, self.job)
            return self._coder_of(Workspace(work.letters, fitting)), oversize

    def _uniform(self, coder: Coder, draws: Keystream, expected: int) -> Iterator[Array]:
        if not coder.book.size:
            self._explain_no_words()
            raise InputError(
                f"the code has no word of length {self.shape.length}, so there is nothing to draw"
            )
        tries = (min(2 * expected + 2 << min(turn, 20), 2 * coder.batch) for turn in count())
        return (coder.batches.unrank(sampling.draw_ranks(draws, coder.book.size, n)) for n in tries)

    def _or_exact(
        self, tested: Iterator[Array], draws: Keystream, expected: int
    ) -> Iterator[Array]:
        """Where too few pass the tests, the free words may be few enough to enumerate."""
        try:
            yield from tested
        except LimitError as refusal:
            try:
                coder = self._exact_coder()
            except LimitError:
                raise refusal from None
        yield from self._uniform(coder, draws, expected)

    def draws(self, seed: int, expected: int) -> Iterator[Word]:
        """Where the code is out of reach, words of a looser one are drawn and then tested."""
        coder, left_out = self._sampler()
        draws = sampling.draws_for(seed)
        batches = self._uniform(coder, draws, expected)
        if left_out:
            tested = out_of_reach.survivors(batches, coder, left_out, expected, self.job)
            batches = self._or_exact(tested, draws, expected)
        return chain.from_iterable(
            spelling.to_words(rows, self.shape, self.alphabet) for rows in batches
        )

    def encoded(self, file: BinaryIO, spare: Amount | None) -> Iterator[list[Word]]:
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
            tracked = self.job.track(chunks, "encoding", -(-size // _CHUNK))
            yield from coder.encode(tracked, size, spare, self.job)

    def decode(
        self, words: Iterable[Sequence[Hashable]], file: BinaryIO, message: int | None
    ) -> decoding.Decoded:
        coder = self._coder_for_data()
        with self.job.waiting("decoding"):
            if not self.shape.is_stream:
                return decoding.decode(coder, words, file.write, message)
            count = coder.decode_stream(words, file.write)
            return decoding.Decoded(1, count, count, count)
