"""The alphabet that some terms imply."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain

from gjcluster.alphabets.alphabet import BINARY, DNA, Alphabet, Word, to_alphabet
from gjcluster.alphabets.dna import IUPAC, is_clearly_dna, normal_form, without_marks
from gjcluster.alphabets.hints import ALL_LETTERS, CONFIRM_DNA, alphabet_hint, spelling_hint
from gjcluster.base.advice import Message, Option
from gjcluster.base.errors import InputError, quoted
from gjcluster.families import FAMILIES
from gjcluster.terms.given import Terms


def _symbols(words: Iterable[Word]) -> set[Hashable]:
    try:
        return set(chain.from_iterable(words))
    except TypeError:
        raise InputError("the symbols of a word must be hashable") from None


def _bare(word: Word) -> Word:
    return without_marks(word) if isinstance(word, str) else word


def _with_places(terms: Terms) -> Iterator[tuple[str, Word]]:
    for group in terms.groups:
        yield from ((group.place(index), word) for index, word in enumerate(group.words))
    for family in terms.families:
        yield f"in {quoted(str(family))}, ", family.kind.letters_used(*family.parameters)
    for graph in terms.graphs:
        yield from (("in the graph, ", (edge.letter,)) for edge in graph.edges)


def _unclear(terms: Terms, words: list[Word]) -> InputError:
    """Blame the first word that breaks with how the list begins."""
    usual = set("01") if _symbols(words[:1]) <= set("01") else set(IUPAC)
    if _symbols(map(_bare, words)) <= usual:
        usual = set("ACGT")
    place, word = next(pair for pair in _with_places(terms) if not set(_bare(pair[1])) <= usual)
    hint = "" if place.startswith("in ") else spelling_hint(word)
    if isinstance(word, str) and word in FAMILIES:
        hint = f"if it is the family, write {FAMILIES[word].usage()}"
    problem = f"{place}{quoted(word)} does not fit a list of binary words, or of upper-case DNA"
    if hint:
        return InputError(problem, (hint, "; if not, correct it"), ("give ", ALL_LETTERS))
    return InputError(problem, "correct it", ("give ", alphabet_hint(_symbols(map(_bare, words)))))


def _nucleotides_in_any_case(terms: Terms, symbols: set[Hashable]) -> Alphabet | None:
    """Lower case is DNA beside plain upper-case DNA, and RNA too is so where strands are named."""
    text = "".join(map(str, symbols))
    if len(text) != len(symbols) or not set(map(normal_form, text)) <= IUPAC.keys():
        return None
    has_u, has_t = "U" in text.upper(), "T" in text.upper()
    if any(group.both_strands for group in terms.groups):
        return Alphabet("ACGU") if has_u and not has_t else DNA
    is_plain = len(symbols & set("ACGT")) > 2 and is_clearly_dna(set(text.upper()))
    return DNA if is_plain else None


def letters_in(terms: Terms) -> bool:
    """Whether the terms name a letter, or need just two."""
    is_binary = any(family.kind.needs_two_letters for family in terms.families)
    return is_binary or any(word for _, word in _with_places(terms))


def resolve_alphabet(terms: Terms) -> Alphabet:
    """The alphabet that was given, or else the only one that the terms can mean."""
    if terms.alphabet:
        return terms.alphabet
    if any(group.is_dna for group in terms.groups) or any(
        family.kind.needs_nucleotides for family in terms.families
    ):
        return DNA
    labels = tuple({edge.letter for graph in terms.graphs for edge in graph.edges})
    words = [word for group in terms.groups for word in group.words]
    words += filter(None, (f.kind.letters_used(*f.parameters) for f in terms.families))
    symbols = _symbols([*words, labels])
    if symbols and symbols <= {0, 1}:
        return Alphabet((0, 1))
    if symbols <= {"0", "1", 0, 1}:
        return BINARY
    if not set(labels) <= {*"ACGT01", 0, 1}:  # a graph allows no letters but its own
        return to_alphabet(sorted(labels, key=str)) or BINARY
    words.append(labels)
    if is_clearly_dna(symbols) or is_clearly_dna(_symbols(map(_bare, words))):
        return DNA
    if nucleotides := _nucleotides_in_any_case(terms, _symbols(map(_bare, words))):
        return nucleotides
    raise _unclear(terms, words)


def coin_doubt(terms: Terms) -> Message | None:
    """Words of T alone are read as DNA, but in a question of chance they are likelier tails."""
    terms = terms.flat()
    is_given = terms.alphabet or any(group.is_dna or group.both_strands for group in terms.groups)
    if is_given or any(family.kind.needs_nucleotides for family in terms.families):
        return None
    if _symbols(word for _, word in _with_places(terms)) != {"T"}:
        return None
    for_a_coin = "give ", Option("alphabet", "HT"), " for a coin"
    return Message("T was read as a nucleotide", (for_a_coin, CONFIRM_DNA))
