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
from gjcluster.api.count_options import LetterBounds, coded_end, letter_range, to_patterns
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.base.advice import Option
from gjcluster.base.arguments import Amount, as_integer, as_share, checked_flag, checked_integer
from gjcluster.base.errors import InputError, LimitError, counted, quoted, warn
from gjcluster.base.pickling import Data, Storable
from gjcluster.codes.book import Shape
from gjcluster.codes.coder import Coder
from gjcluster.results.decoding import Decoding

# `Constraint` makes codes, so it cannot be named here.
Owner = TypeVar("Owner", bound=ConstraintCore, covariant=True)

PART_OF_ANOTHER = "the reads also hold a part of a second message, which was left out"

_MOST_LETTERS = 4096  # so that a sum over the letters leaves room in a limb


def _to_flanks(given: object, alphabet: Alphabet) -> tuple[str, str]:
    pair = ("", "") if given is None else given
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise InputError(f"flanks are a pair, such as ('ACGT', ''), not {quoted(given)}")
    left, right = (coded_end(end, alphabet) for end in pair)
    return left, right


def _to_spare(given: object, shape: Shape) -> Amount | None:
    if given is None:
        return None
    if shape.is_stream:
        raise _not_for_streams("spare")
    if (spare := as_share(given) or as_integer(given)) is None or (
        isinstance(spare, int) and spare < 0
    ):
        raise InputError(f"spare words are a share such as 10%, or a number, not {quoted(given)}")
    return spare


def _not_for_streams(option: str) -> InputError:
    return InputError((Option(option), " is for words that stand alone, and not for a stream"))


def to_shape(
    alphabet: Alphabet,
    n: object,
    letters: LetterBounds | None,
    prefix: object,
    suffix: object,
    stream: object,
    matching: object = None,
    flanks: object = None,
) -> Shape:
    if len(alphabet) > _MOST_LETTERS:
        raise LimitError(f"a code has at most {_MOST_LETTERS:,} letters")
    shape = Shape(
        checked_integer(n, "n", 0),
        coded_end(prefix, alphabet),
        coded_end(suffix, alphabet),
        None if letters is None else letter_range(letters, alphabet),
        checked_flag(stream, "stream"),
        to_patterns(matching, alphabet),
        _to_flanks(flanks, alphabet),
    )
    if shape.is_stream and (shape.patterns or any(shape.flanks)):
        raise _not_for_streams("matching" if shape.patterns else "flanks")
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
        length, prefix, suffix, letters, is_stream, patterns, flanks = self._shape
        decode = self._lazy.alphabet.decode
        totals = self._shape.totals()[1:]
        return (
            {
                "constraint": self.constraint,
                "n": length,
                "letters": letters and (decode(letters[0]), *totals),
                "prefix": decode(prefix),
                "suffix": decode(suffix),
                "stream": is_stream,
            }
            | ({"matching": [pattern.text for pattern in patterns]} if patterns else {})
            | ({"flanks": tuple(map(decode, flanks))} if any(flanks) else {})
        )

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
        return self._lazy.words()

    def __contains__(self, word: Sequence[Hashable]) -> bool:
        self._lazy.alphabet.encode_sequence(to_word(word))  # names a foreign letter
        return self._coder.rank(word) is not None

    def rank(self, word: Sequence[Hashable]) -> int:
        """The number of words before this one."""
        self._lazy.alphabet.encode_sequence(to_word(word))
        if (rank := self._coder.rank(word)) is None:
            cause = (
                f"has {len(word)} letters" if len(word) != self._shape.written else "is not in it"
            )
            between = " between their flanks" * any(self._shape.flanks)
            raise InputError(
                f"the code has the free words of length {self.length}{between}, and "
                f"{quoted(word)} {cause}"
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
        self._lazy.job.require("letters", wanted * self._shape.written, "the sample has {} letters")
        return list(islice(self.draws(seed=seed, expected=wanted), wanted))

    def draws(self, *, seed: int | None = None, expected: int = 1) -> Iterator[Word]:
        """The words of `sample`, one at a time and without end.

        `expected` is how many will be taken.
        """
        number = secrets.randbits(128) if seed is None else as_integer(seed)
        if number is None:
            raise InputError(f"the seed must be an integer, not {quoted(seed)}")
        return self._lazy.draws(number, expected)

    def encode(self, data: bytes, *, spare: str | float | None = None) -> list[Word]:
        """Words that carry any bytes.

        With `spare`, a share such as "10%" or a number, so many more words make up for lost ones.
        """
        if isinstance(data, str) or not isinstance(data, bytes | bytearray | memoryview):
            raise InputError(
                f"encode takes bytes, not {quoted(data)}; for text, give text.encode()"
            )
        return list(self.encode_file(io.BytesIO(data), spare=spare))

    def encode_file(self, file: BinaryIO, *, spare: str | float | None = None) -> Iterator[Word]:
        """The same for the rest of an open binary file; without `spare`, in bounded memory."""
        _require_binary_file(file, "read")
        return chain.from_iterable(self._lazy.encoded(file, _to_spare(spare, self._shape)))

    def decode(self, words: Iterable[Sequence[Hashable]], *, message: int | None = None) -> bytes:
        """The bytes that were encoded, or a `DecodeError`. The words may be raw reads.

        If they hold several messages, `message` must choose one, from 1.
        """
        data = io.BytesIO()
        self.decode_to(data, words, message=message)
        return data.getvalue()

    def decode_to(
        self, file: BinaryIO, words: Iterable[Sequence[Hashable]], *, message: int | None = None
    ) -> Decoding:
        """The same into an open binary file. After a `DecodeError`, discard what was written."""
        decoding, faults = decode_quietly(self, file, words, message)
        if decoding.has_other_message and message is None:
            warn(PART_OF_ANOTHER)
        elif decoding.skipped and decoding.version == 1 and message is None:
            warn(
                "; ".join(
                    [f"the data is whole without {counted(decoding.skipped, 'word')}", *faults]
                )
            )
        return decoding


def decode_quietly(
    code: Code[ConstraintCore], file: BinaryIO, words: object, message: object
) -> tuple[Decoding, tuple[str, ...]]:
    """Also return what is wrong with the reads that were skipped."""
    if isinstance(words, str | bytes) or not isinstance(words, Iterable):
        raise InputError(f"give the words as a list, not {quoted(words)}")
    _require_binary_file(file, "write")
    if message is not None and code._shape.is_stream:
        raise _not_for_streams("message")
    number = None if message is None else checked_integer(message, "the message's number", 1)
    decoded = code._lazy.decode(words, file, number)
    return Decoding(*decoded[:-1]), decoded.faults
