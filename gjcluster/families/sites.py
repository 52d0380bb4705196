"""Families that forbid one site: with mismatches, or by the name of its enzyme."""

import difflib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from gjcluster.alphabets.dna import normal_form, reverse_complement
from gjcluster.automata.patterns import Pattern, near_automaton
from gjcluster.automata.trie import require_word_length
from gjcluster.base.errors import InputError, import_extra, quoted
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import ASTRONOMICAL, Job
from gjcluster.families.family import FamilyRule, Parameter, Value, read_text, rising_to
from gjcluster.rules.direct_tests import StepTest, WindowTest, earlier
from gjcluster.rules.lists import Motifs, expand
from gjcluster.rules.rule import Listing, listing_of


@dataclass(frozen=True)
class Near(FamilyRule):
    name = "near"
    parameters = (Parameter("WORD", None, read_text), Parameter("k"))
    summary = "no word that differs from WORD in at most k places"

    word: str
    mismatches: int

    def __post_init__(self) -> None:
        _ = self.pattern  # refuses a foreign letter

    @classmethod
    def split(cls, text: str) -> list[str]:
        return text.rsplit(",", 1)

    @staticmethod
    def letters_used(*values: Value) -> str:
        return str(values[0])

    @property
    def _word(self) -> str:
        return normal_form(self.word) if self.alphabet.nucleotides else self.word

    @cached_property
    def pattern(self) -> Pattern:
        return tuple(map(self.alphabet.letter_typed, self._word))

    @property
    def shortest_break(self) -> int:
        return len(self.pattern)

    def as_recorded(self) -> list[str]:
        return [f"near:{self._word},{self.mismatches}"]

    def on_other_strand(self) -> str:
        return f"near:{reverse_complement(self._word)},{self.mismatches}"

    def _word_count(self) -> int:
        by_mismatches = [1]
        for allowed in self.pattern:
            hits, misses = len(allowed), self.letters - len(allowed)
            pairs = zip([*by_mismatches, 0], [0, *by_mismatches], strict=True)
            by_mismatches = [a * hits + b * misses for a, b in pairs][: self.mismatches + 1]
            if sum(by_mismatches) >= ASTRONOMICAL:
                return ASTRONOMICAL
        return sum(by_mismatches)

    def listing(self, job: Job) -> Listing:
        pattern, other_than = self.pattern, self.alphabet.other_than
        require_word_length(len(pattern), job)
        can_miss = [place for place, allowed in enumerate(pattern) if other_than(allowed)]

        def variants() -> Iterator[list[str]]:
            for count in range(min(self.mismatches, len(can_miss)) + 1):
                for missed in combinations(can_miss, count):
                    yield [other_than(p) if i in missed else p for i, p in enumerate(pattern)]

        return listing_of(self._word_count(), len(pattern), lambda: expand(variants()))

    def automata(self, job: Job) -> list[Table]:
        require_word_length(len(self.pattern), job)
        mismatches = min(self.mismatches, len(self.pattern))
        return [near_automaton(self.pattern, mismatches, self.letters, job)]

    def stricter(self) -> list[Iterable[str]]:
        word, k = self._word, self.mismatches
        return [(f"near:{word[:length]},{k}" for length in rising_to(len(word) - 1, k + 1))]

    def looser(self) -> Iterable[str]:
        return (f"near:{self._word},{k}" for k in range(min(self.mismatches, len(self._word))))

    def endings(self) -> dict[int, int]:
        return {len(self.pattern): self._word_count()}

    def test(self, job: Job) -> WindowTest:
        length = len(self.pattern)
        fits = [np.array(self.alphabet.marks(allowed), bool) for allowed in self.pattern]

        def breaks(letters: Array, places: Array) -> Array:
            agreeing = np.zeros(len(letters), np.min_scalar_type(length))
            for distance, fit in enumerate(reversed(fits)):
                agreeing += earlier(fit[letters], distance)
            return (places >= length - 1) & (agreeing >= max(length - self.mismatches, 0))

        return WindowTest(length, breaks)


def enzyme_sites() -> dict[str, list[str]]:
    """Each restriction enzyme's sites, from Biopython's copy of REBASE."""
    module = import_extra(
        "Bio.Restriction.Restriction_Dictionary", "bio", "naming an enzyme", package="biopython"
    )
    return {name: entry["site"].split("|") for name, entry in module.rest_dict.items()}


def _read_enzyme(given: object, label: str) -> str:
    """The name as Biopython spells it, which has _ for the - and . of REBASE."""
    text = read_text(given, label)
    names = {name.lower(): name for name in enzyme_sites()}
    key = re.sub("(-hf)?(-?v2)?$", "", text[:100].lower())  # a supplier's improved form
    key = key.replace("-", "_").replace(".", "_")
    if key in names:
        return names[key]
    nearest = [names[name] for name in difflib.get_close_matches(key, names, n=5, cutoff=0.5)]
    hint = f"the nearest are {', '.join(nearest)}" if nearest else "give its site as a word"
    raise InputError(f"no enzyme is called {quoted(text)}; {hint}")


def sites_of_enzyme(name: str) -> list[str]:
    """On both strands."""
    sites = enzyme_sites()[_read_enzyme(name, "an enzyme")]
    return sorted({*sites, *map(reverse_complement, sites)})


@dataclass(frozen=True)
class Enzyme(FamilyRule):
    name = "enzyme"
    parameters = (Parameter("NAME", None, _read_enzyme),)
    summary = "no site of that restriction enzyme, on either strand"
    needs_nucleotides = True

    enzyme: str

    @cached_property
    def sites(self) -> list[str]:
        return sites_of_enzyme(self.enzyme)

    @property
    def shortest_break(self) -> int:
        return min(map(len, self.sites))

    def as_recorded(self) -> list[str]:
        return self.sites

    @cached_property
    def _motifs(self) -> Motifs:
        patterns = [tuple(map(self.alphabet.letter_typed, site)) for site in self.sites]
        return Motifs(patterns, self.letters)

    def listing(self, job: Job) -> Listing:
        return self._motifs.listing(job)

    def automata(self, job: Job) -> Iterator[Table]:
        return self._motifs.automata(job)

    def test(self, job: Job) -> StepTest:
        return self._motifs.test(job)
