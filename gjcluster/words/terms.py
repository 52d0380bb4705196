"""What the user wrote: words and families, and the alphabet that they imply."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from gjcluster.errors import InputError, quoted
from gjcluster.storing import Data
from gjcluster.words.alphabet import BINARY, DNA, Alphabet, Word
from gjcluster.words.dna import IUPAC, is_clearly_dna, without_marks
from gjcluster.words.families import FAMILIES, Family, make_family


@dataclass(frozen=True)
class WordGroup:
    """Words as they were typed, and where."""

    words: tuple[Word, ...]
    source: str = ""  # such as "sites.csv, line"
    lines: Sequence[int] = ()
    is_dna: bool = False
    both_strands: bool = False

    def place(self, index: int) -> str:
        """The start of a message about one word."""
        return f"{self.source} {self.lines[index]}: " if self.source else ""


@dataclass(frozen=True)
class Terms:
    groups: tuple[WordGroup, ...] = ()
    families: tuple[Family, ...] = ()
    alphabet: Alphabet | None = None  # only if it was given

    def __and__(self, other: "Terms") -> "Terms":
        mine, theirs = self.alphabet, other.alphabet
        if mine and theirs and set(mine.letters) != set(theirs.letters):
            raise InputError(
                f"cannot join constraints over the alphabets {quoted(mine.letters)} and "
                f"{quoted(theirs.letters)}; give both the same one"
            )
        reordered = (
            mine and theirs and mine != theirs and set(mine.letters) not in ({"0", "1"}, {0, 1})
        )
        if reordered and any(family.kind.needs_two_letters for family in other.families):
            raise InputError(
                "the alphabets disagree on which letter plays 0; list them in one order"
            )
        families = tuple(dict.fromkeys(self.families + other.families))
        return Terms(self.groups + other.groups, families, mine or theirs)

    def on_both_strands(self) -> "Terms":
        """Every family that fits DNA already holds the reverse complements of its words."""
        groups = self.groups or (WordGroup(()),)
        return replace(self, groups=tuple(replace(group, both_strands=True) for group in groups))


def terms_to_data(terms: Terms) -> Data:
    """The stored form, of plain values."""
    return {
        "groups": [{**vars(group), "lines": list(group.lines)} for group in terms.groups],
        "families": list(map(str, terms.families)),
        "alphabet": terms.alphabet.letters if terms.alphabet else None,
    }


def terms_from_data(data: Data) -> Terms:
    return Terms(
        tuple(WordGroup(**group) for group in data["groups"]),
        tuple(map(parse_family, data["families"])),
        None if data["alphabet"] is None else Alphabet(data["alphabet"]),
    )


def split_terms(text: object) -> list[str]:
    """Accept the terms as one string or as a list of them."""
    if isinstance(text, str):
        return text.split()
    terms = list(text) if isinstance(text, Iterable) else [text]
    if not all(isinstance(term, str) for term in terms):
        raise InputError(f"terms are text, such as 'rll:1,3 0110', not {quoted(text)}")
    return list(map(str, terms))


def is_family(term: str, alphabet: Alphabet | None) -> bool:
    name, colon, _ = term.partition(":")
    return bool(colon) and (name in FAMILIES or not alphabet or ":" not in alphabet.letters)


def parse_family(term: str) -> Family:
    name, _, parameters = term.partition(":")
    return make_family(name, *parameters.split(","))


def parse_terms(text: str | Iterable[str], alphabet: Alphabet | None) -> Terms:
    words, families = [], []
    for term in split_terms(text):
        if is_family(term, alphabet):
            families.append(parse_family(term))
        else:
            words.append(term)
    return Terms((WordGroup(tuple(words)),), tuple(dict.fromkeys(families)), alphabet)


def _symbols(words: Iterable[Word]) -> set[Hashable]:
    try:
        return set(chain.from_iterable(words))
    except TypeError:
        raise InputError("the symbols of a word must be hashable") from None


def _bare(word: Word) -> Word:
    return without_marks(word) if isinstance(word, str) else word


def resolve_alphabet(terms: Terms) -> Alphabet:
    """The alphabet that was given, or else the only one that the terms can mean."""
    if terms.alphabet:
        return terms.alphabet
    if any(group.is_dna for group in terms.groups) or any(
        family.kind.needs_nucleotides for family in terms.families
    ):
        return DNA
    words = [word for group in terms.groups for word in group.words]
    symbols = _symbols(words)
    if symbols <= {"0", "1"}:
        return BINARY
    if symbols <= {0, 1}:
        return Alphabet((0, 1))
    if is_clearly_dna(symbols) or is_clearly_dna(_symbols(map(_bare, words))):
        return DNA
    # Blame the first word that breaks with how the list begins.
    usual = set("01") if _symbols(words[:1]) <= set("01") else set(IUPAC)
    if _symbols(map(_bare, words)) <= usual:
        usual = set("ACGT")
    place, word = next(
        (group.place(index), word)
        for group in terms.groups
        for index, word in enumerate(group.words)
        if not set(_bare(word)) <= usual
    )
    raise InputError(
        f"{place}{quoted(word)} does not fit a list of binary words, or of upper-case DNA; correct "
        "it, or give the letters with --alphabet or -q N (in Python, alphabet=)"
    )
