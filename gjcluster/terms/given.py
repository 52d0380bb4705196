"""What the user wrote: words, families and graphs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import starmap

from gjcluster.alphabets.alphabet import Alphabet, Word
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.pickling import Data
from gjcluster.families import FAMILIES, Family, parse_family
from gjcluster.rules.graphs import Edge, GivenGraph
from gjcluster.terms.spellings import in_plain_spelling

# Those of release 1.0. Programs may rely on any later name being free to begin a word.
FIRST_FAMILIES = ("rll", "lb", "pa", "lpa", "run", "gc", "rcpa", "power")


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
    graphs: tuple[GivenGraph, ...] = ()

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
        if reordered and any(_needs_zero(family) for family in other.families):
            raise InputError(
                "the alphabets disagree on which letter plays 0; list them in one order"
            )
        valued = [family for family in other.families if theirs and family.kind.needs_order(theirs)]
        if valued and mine not in (None, theirs):
            raise InputError(
                f"the alphabets disagree on the values in {valued[0]}; list them in one order"
            )
        families = tuple(dict.fromkeys(self.families + other.families))
        return Terms(
            self.groups + other.groups, families, mine or theirs, self.graphs + other.graphs
        )

    def on_both_strands(self) -> "Terms":
        groups = self.groups or (WordGroup(()),)  # a group is what refuses other alphabets
        return Terms(
            tuple(replace(group, both_strands=True) for group in groups),
            tuple(replace(family, both_strands=True) for family in self.families),
            self.alphabet,
            tuple(replace(graph, both_strands=True) for graph in self.graphs),
        )

    def doubts(self) -> list[str]:
        doubts = (family.kind.doubt(*family.parameters) for family in self.families)
        return list(filter(None, doubts))


def _needs_zero(family: Family) -> bool:
    return family.kind.needs_zero and not family.kind.letters_used(*family.parameters)


def terms_to_data(terms: Terms) -> Data:
    """The stored form, of plain values."""
    return {
        "groups": [{**vars(group), "lines": list(group.lines)} for group in terms.groups],
        "families": [(str(family), family.both_strands) for family in terms.families],
        "graphs": [
            {**vars(graph), "edges": list(map(tuple, graph.edges))} for graph in terms.graphs
        ],
        "alphabet": terms.alphabet.letters if terms.alphabet else None,
    }


def terms_from_data(data: Data) -> Terms:
    return Terms(
        tuple(WordGroup(**group) for group in data["groups"]),
        tuple(replace(parse_family(text), both_strands=both) for text, both in data["families"]),
        None if data["alphabet"] is None else Alphabet(data["alphabet"]),
        tuple(
            GivenGraph(**graph | {"edges": tuple(starmap(Edge, graph["edges"]))})
            for graph in data["graphs"]
        ),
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
    """Where the colon is a letter, a term that is spelled in the alphabet's letters is a word."""
    name, colon, _ = term.partition(":")
    if not colon or not alphabet or ":" not in alphabet.letters:
        return bool(colon)
    is_spelled = set(term) <= alphabet.codes.keys()
    return name in FIRST_FAMILIES or (name in FAMILIES and not is_spelled)


def parse_terms(text: str | Iterable[str], alphabet: Alphabet | None) -> Terms:
    words, families = [], []
    for term in in_plain_spelling(split_terms(text), alphabet):
        if is_family(term, alphabet):
            families.append(parse_family(term))
        else:
            words.append(term)
    return Terms((WordGroup(tuple(words)),), tuple(dict.fromkeys(families)), alphabet)
