"""What the user wrote: words, families and graphs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import starmap
from typing import Literal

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
class Compound:
    """The union of its parts, or the extendable words of its one part."""

    kind: Literal["union", "extendable"]
    parts: tuple["Terms", ...]  # with no alphabets of their own


@dataclass(frozen=True)
class Terms:
    groups: tuple[WordGroup, ...] = ()
    families: tuple[Family, ...] = ()
    alphabet: Alphabet | None = None  # only if it was given
    graphs: tuple[GivenGraph, ...] = ()
    compounds: tuple[Compound, ...] = ()

    def _shared_alphabet(self, other: "Terms") -> Alphabet | None:
        mine, theirs = self.alphabet, other.alphabet
        if mine and theirs and set(mine.letters) != set(theirs.letters):
            raise InputError(
                f"cannot join constraints over the alphabets {quoted(mine.letters)} and "
                f"{quoted(theirs.letters)}; give both the same one"
            )
        reordered = (
            mine and theirs and mine != theirs and set(mine.letters) not in ({"0", "1"}, {0, 1})
        )
        if reordered and any(_needs_zero(family) for family in other.flat().families):
            raise InputError(
                "the alphabets disagree on which letter plays 0; list them in one order"
            )
        valued = [
            family for family in other.flat().families if theirs and family.kind.needs_order(theirs)
        ]
        if valued and mine not in (None, theirs):
            raise InputError(
                f"the alphabets disagree on the values in {valued[0]}; list them in one order"
            )
        return mine or theirs

    def __and__(self, other: "Terms") -> "Terms":
        return Terms(
            self.groups + other.groups,
            tuple(dict.fromkeys(self.families + other.families)),
            self._shared_alphabet(other),
            self.graphs + other.graphs,
            self.compounds + other.compounds,
        )

    def _parts_as(self, kind: str) -> tuple["Terms", ...]:
        """Its own parts, if it is just such a compound, so that a long chain does not nest."""
        bare = replace(self, alphabet=None)
        is_compound = bare == Terms(compounds=self.compounds) and len(self.compounds) == 1
        return (
            self.compounds[0].parts if is_compound and self.compounds[0].kind == kind else (bare,)
        )

    def __or__(self, other: "Terms") -> "Terms":
        union = Compound("union", self._parts_as("union") + other._parts_as("union"))
        return Terms(alphabet=self._shared_alphabet(other), compounds=(union,))

    def extendable(self) -> "Terms":
        compound = Compound("extendable", self._parts_as("extendable"))
        return Terms(alphabet=self.alphabet, compounds=(compound,))

    def flat(self) -> "Terms":
        """All the words, families and graphs at any depth, which together imply the alphabet."""
        parts = (part.flat() for compound in self.compounds for part in compound.parts)
        return reduce(Terms.__and__, parts, replace(self, compounds=()))

    def on_both_strands(self) -> "Terms":
        groups = self.groups or (WordGroup(()),)  # a group is what refuses other alphabets
        return Terms(
            tuple(replace(group, both_strands=True) for group in groups),
            tuple(replace(family, both_strands=True) for family in self.families),
            self.alphabet,
            tuple(replace(graph, both_strands=True) for graph in self.graphs),
            tuple(
                Compound(each.kind, tuple(part.on_both_strands() for part in each.parts))
                for each in self.compounds
            ),
        )

    def doubts(self) -> list[str]:
        doubts = (family.kind.doubt(*family.parameters) for family in self.flat().families)
        return list(filter(None, doubts))


def _needs_zero(family: Family) -> bool:
    return family.kind.needs_zero and not family.kind.letters_used(*family.parameters)


def terms_to_data(terms: Terms) -> Data:
    """The stored form, of plain values."""
    compounds = [(each.kind, list(map(terms_to_data, each.parts))) for each in terms.compounds]
    return {
        "groups": [{**vars(group), "lines": list(group.lines)} for group in terms.groups],
        "families": [(str(family), family.both_strands) for family in terms.families],
        "graphs": [
            {**vars(graph), "edges": list(map(tuple, graph.edges))} for graph in terms.graphs
        ],
        "alphabet": terms.alphabet.letters if terms.alphabet else None,
    } | ({"compounds": compounds} if compounds else {})


def terms_from_data(data: Data) -> Terms:
    return Terms(
        tuple(WordGroup(**group) for group in data["groups"]),
        tuple(replace(parse_family(text), both_strands=both) for text, both in data["families"]),
        None if data["alphabet"] is None else Alphabet(data["alphabet"]),
        tuple(
            GivenGraph(**graph | {"edges": tuple(starmap(Edge, graph["edges"]))})
            for graph in data["graphs"]
        ),
        tuple(
            Compound(kind, tuple(map(terms_from_data, parts)))
            for kind, parts in data.get("compounds", ())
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
