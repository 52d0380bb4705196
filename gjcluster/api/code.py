"""A code: the free words of one length, and data carried in them."""

import io
import secrets
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from typing import BinaryIO, Generic, Self, TypeVar

from gjcluster.alphabets.alphabet import Alphabet, Word, to_word
from gjcluster.answers.code import LazyCode
from gjcluster.api.core import ConstraintCore
from gjcluster.api.count_options import LetterBounds, letter_range, to_patterns
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.base.advice import Option
from gjcluster.base.arguments import as_integer, checked_flag, checked_integer
from gjcluster.base.errors import InputError, LimitError, quoted
from gjcluster.base.pickling import Data, Storable
from gjcluster.codes.book import Shape
from gjcluster.codes.coder import Coder

# `Constraint` makes codes, so it cannot be named here.
Owner = TypeVar("Owner", bound=ConstraintCore, covariant=True)

_MOST_LETTERS = 4096  # so that a sum over the letters leaves room in a limb


def to_shape(
    alphabet: Alphabet,
    n: object,
    letters: LetterBounds | None,
    prefix: object,
    suffix: object,
    stream: object,
    matching: object = None,
) -> Shape:
    if len(alphabet) > _MOST_LETTERS:
        raise LimitError(f"a code has at most {_MOST_LETTERS:,} letters")
    shape = Shape(
        checked_integer(n, "n", 0),
        alphabet.encode_sequence(to_word("" if prefix is None else prefix)),
        alphabet.encode_sequence(to_word("" if suffix is None else suffix)),
        None if letters is None else letter_range(letters, alphabet),
        checked_flag(stream, "stream"),
        to_patterns(matching, alphabet),
    )
    if shape.is_stream and shape.patterns:
        raise InputError(
            (Option("matching"), " is for words that stand alone, and not for a stream")
        )
    if shape.middle < 0:
        raise InputError(f"n = {shape.length} includes the prefix and the suffix, which are longer")
    return shape


def _require_binary_file(file: object, method: str) -> None:
    if isinstance(file, io.TextIOBase) or not hasattr(file, method):
        raise InputError(f"give a file that is open in binary mode, not {quoted(file)}")


@dataclass(frozen=True, repr=False)
class Code(Storable, Generic[Owner]):
    """The free words of length n, ordered as the alphabet orders its letters.

    With ``stream=True`` they are the words that can begin a stream, and `bits` is what every word
    of the stream carries.
    """

    constraint: Owner
    _shape: Shape
    _progress: bool = field(default=False, compare=False)

    @cached_property
    def _lazy(self) -> LazyCode:
        core = self.constraint
        return LazyCode(
            core._work, core._forbidden.alphabet, self._shape, core._job(self._progress)
        )

    def _to_data(self) -> Data:
        length, prefix, suffix, letters, is_stream, patterns = self._shape
        decode = self._lazy.alphabet.decode
        totals = self._shape.totals()[1:]
        return {
            "constraint": self.constraint,
            "n": length,
            "letters": letters and (decode(letters[0]), *totals),
            "prefix": decode(prefix),
            "suffix": decode(suffix),
            "stream": is_stream,
        } | ({"matching": [pattern.text for pattern in patterns]} if patterns else {})

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        options = dict(data)
        constraint = options.pop("constraint")
        return cls(constraint, to_shape(constraint._forbidden.alphabet, **options))

    @property
    def _coder(self) -> Coder:
        return self._lazy.coder()

    @property
    def length(self) -> int:
        return self._shape.length

    @property
    def size(self) -> int:
        """The number of words."""
        return self._coder.book.size

    @property
    def bits(self) -> int | None:
        """floor(log2 size), or None if there are no words."""
        return self._coder.book.bits

    def __repr__(self) -> str:
        return f"<Code of length {self.length} for {self.constraint!r}>"

    def __iter__(self) -> Iterator[Word]:
        return iter(self._coder)

    def __contains__(self, word: Sequence[Hashable]) -> bool:
        self._lazy.alphabet.encode_sequence(to_word(word))  # names a foreign letter
        return self._coder.rank(word) is not None

    def rank(self, word: Sequence[Hashable]) -> int:
        """The number of words before this one."""
        self._lazy.alphabet.encode_sequence(to_word(word))
        if (rank := self._coder.rank(word)) is None:
            cause = f"has {len(word)} letters" if len(word) != self.length else "is not in it"
            raise InputError(
                f"the code has the free words of length {self.length}, and {quoted(word)} {cause}"
            )
        return rank

    def unrank(self, i: int) -> Word:
        """The word with i words before it."""
        rank = as_integer(i)
        if rank is None or not 0 <= rank < self.size:
            raise InputError(
                f"a rank is at least 0 and below {integer_text(self.size):.400}, not {quoted(i)}"
            )
        return self._coder.unrank([rank])[0]

    def sample(self, count: int = 1, *, seed: int | None = None) -> list[Word]:
        """Independent and exactly uniform words. The same seed gives the same words."""
        wanted = checked_integer(count, "the number of words", 0)
        self._lazy.job.require("letters", wanted * self.length, "the sample has {} letters")
        return list(islice(self.draws(seed=seed, expected=wanted), wanted))

    def draws(self, *, seed: int | None = None, expected: int = 1) -> Iterator[Word]:
        """The words of `sample`, one at a time and without end.

        `expected` is how many will be taken.
        """
        number = secrets.randbits(128) if seed is None else as_integer(seed)
        if number is None:
            raise InputError(f"the seed must be an integer, not {quoted(seed)}")
        return self._lazy.draws(number, expected)

    def encode(self, data: bytes) -> list[Word]:
        """Words that carry any bytes."""
        if isinstance(data, str) or not isinstance(data, bytes | bytearray | memoryview):
            raise InputError(
                f"encode takes bytes, not {quoted(data)}; for text, give text.encode()"
            )
        return list(self.encode_file(io.BytesIO(data)))

    def encode_file(self, file: BinaryIO) -> Iterator[Word]:
        """The same for the rest of an open binary file, in bounded memory."""
        _require_binary_file(file, "read")
        return chain.from_iterable(self._lazy.encoded(file))

    def decode(self, words: Iterable[Sequence[Hashable]]) -> bytes:
        """The bytes that were encoded, or a `DecodeError`. Errors are found, and not corrected."""
        data = io.BytesIO()
        self.decode_to(data, words)
        return data.getvalue()

    def decode_to(self, file: BinaryIO, words: Iterable[Sequence[Hashable]]) -> None:
        """The same into an open binary file. After a `DecodeError`, discard what was written."""
        if isinstance(words, str | bytes) or not isinstance(words, Iterable):
            raise InputError(f"give the words as a list, not {quoted(words)}")
        _require_binary_file(file, "write")
        self._lazy.decode(words, file)
