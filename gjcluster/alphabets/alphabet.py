"""Alphabets, and the coding of words as strings in which chr(i) is the i-th letter."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat

from gjcluster.alphabets.dna import IUPAC, normal_form
from gjcluster.alphabets.hints import AMINO_ACIDS, alphabet_hint, spelling_hint
from gjcluster.base.advice import Message, Option, OtherTerms, Phrase
from gjcluster.base.arguments import checked_integer, plain
from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.base.lazy_imports import Array, np

Word = str | tuple[Hashable, ...]
AlphabetLike = str | int | Iterable[Hashable]

_NUMBERED = "0123456789abcdefghijklmnopqrstuvwxyz"
_NAMED = {"dna": "ACGT", "rna": "ACGU", "amino-acids": AMINO_ACIDS}
# Each of these is an alphabet of its own letters, and was hardly meant so.
_MISLEADING = {
    "protein": "amino-acids", "proteins": "amino-acids", "amino": "amino-acids", "iupac": "dna",
    "english": "a-z", "latin": "a-z", "lower": "a-z", "hex": "0-9a-f", "bits": "01", "coin": "HT",
}  # fmt: skip
_MOST_LETTERS = 0x110000  # the characters that a coded word can use


@dataclass(frozen=True)
class Alphabet:
    """Distinct letters in order: a string if they are characters, else a tuple of symbols."""

    letters: Word

    def __len__(self) -> int:
        return len(self.letters)

    def __str__(self) -> str:
        return word_text(self.letters)

    @cached_property
    def codes(self) -> dict[Hashable, str]:
        return {letter: chr(index) for index, letter in enumerate(self.letters)}

    @cached_property
    def nucleotides(self) -> dict[str, str]:
        """For DNA and RNA, the coded letters that each IUPAC letter stands for; else empty."""
        if not isinstance(self.letters, str) or not self.letters.isascii():
            return {}
        bases = self.letters.upper().replace("U", "T")
        if sorted(bases) != list("ACGT"):
            return {}
        return {
            name: "".join(sorted(chr(bases.index(base)) for base in meaning))
            for name, meaning in IUPAC.items()
        }

    @cached_property
    def complements(self) -> list[int]:
        """For DNA and RNA, the number of each letter's partner."""
        bases = self.nucleotides
        pairs = sorted((bases[a], bases[b]) for a, b in zip("ACGT", "TGCA", strict=True))
        return [ord(partner) for _, partner in pairs]

    @property
    def zero(self) -> str:
        """The coded letter that plays 0: the first, unless the letters equal or print as 1, 0."""
        is_reversed = len(self) == 2 and (self.letters == (1, 0) or list(self.names) == ["1", "0"])
        return "\1" if is_reversed else "\0"

    @property
    def ones(self) -> str:
        return self.other_than(self.zero)

    def other_than(self, coded: str) -> str:
        return "".join(code for code in self.codes.values() if code not in coded)

    def marks(self, coded: str) -> list[int]:
        """For each letter, 1 if it is among `coded` and 0 if not."""
        return [int(code in coded) for code in self.codes.values()]

    @cached_property
    def names(self) -> dict[str, str]:
        """The code of each letter by the way it prints."""
        return {str(letter): code for letter, code in self.codes.items()}

    def require_characters(self) -> None:
        """Beside a letter "10", the text 10 in a term would have two readings."""
        if not isinstance(self.letters, str) and any(len(name) != 1 for name in self.names):
            raise InputError(
                f"a term can name only letters of one character, unlike {quoted(self.letters)}"
            )

    def letter_typed(self, character: str) -> str:
        """The coded letters that one character of a term stands for."""
        self.require_characters()
        coded = self.nucleotides.get(normal_form(character)) or self.names.get(character)
        if coded is None:
            raise InputError(
                f"{quoted(character)} is not a letter of the alphabet {quoted(self.letters)}; "
                "correct it or give another alphabet"
            )
        return coded

    def complement_text(self, coded: str) -> str:
        """The IUPAC letter for the partners of some nucleotides; for none, a class of none."""
        partners = "".join(sorted(chr(self.complements[ord(code)]) for code in coded))
        return next((name for name, codes in self.nucleotides.items() if codes == partners), "[^N]")

    def letters_named(self, given: object) -> str:
        """The coded letters that a caller names; over DNA, in either case or by IUPAC letters."""
        if self.nucleotides and isinstance(given, str):
            names = normal_form(given)
            if set(names) <= self.nucleotides.keys():
                return "".join(sorted({code for name in names for code in self.nucleotides[name]}))
        word = to_word(tuple(given) if isinstance(given, set) else given)
        return "".join(sorted(set(self.encode(word))))

    def code_of(self, symbol: Hashable) -> str | None:
        """The code of a letter. The integer 1 also stands for the character "1"."""
        try:
            if symbol not in self.codes and isinstance(symbol, int) and 0 <= symbol <= 9:
                symbol = str(symbol)
            return self.codes.get(symbol)
        except TypeError:  # not hashable, so not a letter
            return None

    def encode(self, word: Sequence[Hashable]) -> str:
        coded = []
        for symbol in word:
            if (code := self.code_of(symbol)) is None:
                raise self.foreign(symbol, word)
            coded.append(code)
        return "".join(coded)

    @cached_property
    def _sequence_codes(self) -> dict[str, str]:
        """In a sequence, a nucleotide may be in either case, and T or U; it is never ambiguous."""
        bases = "ACGTUacgtu" if self.nucleotides else ""
        return self.names | {base: self.nucleotides[normal_form(base)] for base in bases}

    def encode_sequence(self, word: Word) -> str:
        if not (self.nucleotides and isinstance(word, str)):
            return self.encode(word)
        for letter in word:
            if letter not in self._sequence_codes:
                raise self.foreign(letter, word)
        return "".join(map(self._sequence_codes.__getitem__, word))

    @cached_property
    def _ascii_numbers(self) -> bytes:
        return bytes(
            ord(self._sequence_codes.get(chr(byte), chr(len(self)))) for byte in range(256)
        )

    def numbers_in(self, text: str) -> Array:
        """The number of each character of a sequence, and q for one that is no letter."""
        if text.isascii() and len(self) < 256:
            return np.frombuffer(text.encode().translate(self._ascii_numbers), np.uint8)
        codes = map(self._sequence_codes.get, text, repeat(chr(len(self))))
        return np.fromiter(map(ord, codes), np.min_scalar_type(len(self)), len(text))

    def decode(self, coded: str) -> Word:
        if isinstance(self.letters, str):
            return coded.translate(self.letters)
        return tuple(self.letters[ord(code)] for code in coded)

    def text(self, coded: str) -> str:
        """Coded letters as they are typed in a term."""
        return "".join(map(str, self.decode(coded)))

    def with_terms(self, terms: Iterable[str]) -> OtherTerms:
        """Terms to suggest. Alone they may be read as binary."""
        return OtherTerms(tuple(terms), None if self == BINARY else self.letters)

    def foreign(self, symbol: object, word: object) -> InputError:
        cure: Phrase = "correct it or give another alphabet"
        if isinstance(word, str) and word.isalnum() and not self.nucleotides:
            cure = cure, ", such as ", alphabet_hint(set(word))
        return InputError(
            f"{quoted(symbol)} in {quoted(word)} is not a letter of the alphabet "
            f"{quoted(self.letters)}",
            spelling_hint(word) or cure,
        )


BINARY = Alphabet("01")
DNA = Alphabet("ACGT")


def word_text(word: Word) -> str:
    return word if isinstance(word, str) else f"({', '.join(map(str, word))})"


def to_word(word: object) -> Word:
    """Check a caller's word: a string, or any other sequence of symbols."""
    if isinstance(word, str):
        return str(word)
    if isinstance(word, bytes | set | frozenset | dict) or not isinstance(word, Iterable):
        raise InputError(f"a word is a string or a sequence of symbols, not {quoted(word)}")
    return tuple(map(plain, word))


def to_words(words: object) -> tuple[Word, ...]:
    if isinstance(words, str | bytes) or not isinstance(words, Iterable):
        raise InputError(f"give the words as a list, such as ['11', '000'], not {quoted(words)}")
    return tuple(word if type(word) is str else to_word(word) for word in words)


def _letters_of(text: str) -> str:
    """Read a name such as dna, ranges such as A-Z, or the letters themselves."""
    if re.fullmatch(r".([, ].)+", text):
        raise InputError(f"write the alphabet {quoted(text)} without separators, as in abc")
    if text == "binary":
        raise InputError("write the binary alphabet as 01")
    if re.fullmatch(r"[2-9]", text):
        raise InputError((f"for {text} letters give ", Option("alphabet", int(text))))
    if re.fullmatch(r"(\w-\w)+", text):
        ranges = [range(ord(a), ord(b) + 1) for a, b in zip(text[::3], text[2::3], strict=True)]
        letters = "".join(chr(code) for codes in ranges for code in codes)
        if not (all(ranges) and letters.isalnum()):
            raise InputError(f"the ranges in {quoted(text)} must rise, as in A-Z, 0-9 or A-Za-z")
        return letters
    if meant := _MISLEADING.get(text.lower()):
        doubt = f"the alphabet {quoted(text)} was read as the {len(text)} letters of that word"
        by_name = "give ", Option("alphabet", meant), " if you mean the name"
        warn(Message(doubt, (by_name, "put the letters in another order")))
    return _NAMED.get(text.lower(), text)


def to_alphabet(given: AlphabetLike | Alphabet | None) -> Alphabet | None:
    """Read the `alphabet` argument: letters, a name, ranges, a size, or None for not given."""
    if given is None or isinstance(given, Alphabet):
        return given
    if isinstance(given, str):
        letters: list[Hashable] = list(_letters_of(given))
    elif isinstance(given, Iterable):
        letters = list(map(plain, given))
        if isinstance(given, set | frozenset):
            letters.sort(key=repr)
    else:
        size = checked_integer(given, "the alphabet's size", 1)
        if size > len(_NUMBERED):
            raise InputError("a size names at most 36 letters; list a larger alphabet's letters")
        letters = list(_NUMBERED[:size])
    try:
        distinct = len(set(letters))
    except TypeError:
        raise InputError("the letters of an alphabet must be hashable") from None
    if not 0 < distinct == len(letters) <= _MOST_LETTERS:
        raise InputError(f"the alphabet {quoted(given)} must list its letters, each one once")
    is_text = all(isinstance(letter, str) and len(letter) == 1 for letter in letters)
    return Alphabet("".join(map(str, letters)) if is_text else tuple(letters))
