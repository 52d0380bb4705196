"""Families that forbid one site: with mismatches, or by the name of its enzyme."""

import difflib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from gjcluster.automata.patterns import Pattern, near_automaton
from gjcluster.automata.trie import require_word_length
from gjcluster.errors import InputError, import_extra, quoted
from gjcluster.lazy import Array, Table, np
from gjcluster.limits import ASTRONOMICAL, Job
from gjcluster.words.dna import normal_form, reverse_complement
from gjcluster.words.families.family import FamilyRule, Parameter, Value, read_text
from gjcluster.words.lists import Motifs, expand
from gjcluster.words.rules import Listing, listing_of
from gjcluster.words.scanning import StepTest, WindowTest, earlier


@dataclass(frozen=True)
class Near(FamilyRule):
    name = "near"
    parameters = (Parameter("WORD", None, read_text), Parameter("k"))
    summary = "no word that differs from WORD in at most k places"

    word: str
    mismatches: int

    def __post_init__(self) -> None:
        _ = self._pattern  # refuses a foreign letter

    @classmethod
    def split(cls, text: str) -> list[str]:
        return text.rsplit(",", 1)

    @staticmethod
    def letters_used(*values: Value) -> str:
        return str(values[0])

    @cached_property
    def _pattern(self) -> Pattern:
        word = normal_form(self.word) if self.alphabet.nucleotides else self.word
        return tuple(map(self.alphabet.letter_typed, word))

    def as_recorded(self) -> list[str]:
        word = normal_form(self.word) if self.alphabet.nucleotides else self.word
        return [f"near:{word},{self.mismatches}"]

    def on_other_strand(self) -> str:
        return f"near:{reverse_complement(normal_form(self.word))},{self.mismatches}"

    def _word_count(self) -> int:
        """Floats are exact here as far as any list can be made."""
        by_mismatches = np.zeros(min(self.mismatches, len(self._pattern)) + 1)
        by_mismatches[0] = 1
        for allowed in self._pattern:
            missed = earlier(by_mismatches, 1) * (self.letters - len(allowed))
            by_mismatches = by_mismatches * len(allowed) + missed
            if by_mismatches.sum() >= ASTRONOMICAL:
                return ASTRONOMICAL
        return int(by_mismatches.sum())

    def listing(self, job: Job) -> Listing:
        pattern, other_than = self._pattern, self.alphabet.other_than
        require_word_length(len(pattern), job)
        can_miss = [place for place, allowed in enumerate(pattern) if other_than(allowed)]

        def variants() -> Iterator[list[str]]:
            for count in range(min(self.mismatches, len(can_miss)) + 1):
                for missed in combinations(can_miss, count):
                    yield [other_than(p) if i in missed else p for i, p in enumerate(pattern)]

        return listing_of(self._word_count(), len(pattern), lambda: expand(variants()))

    def automata(self, job: Job) -> list[Table]:
        require_word_length(len(self._pattern), job)
        mismatches = min(self.mismatches, len(self._pattern))
        return [near_automaton(self._pattern, mismatches, self.letters, job)]

    def test(self, job: Job) -> WindowTest:
        length = len(self._pattern)
        fits = [np.array(self.alphabet.marks(allowed), bool) for allowed in self._pattern]

        def breaks(letters: Array, places: Array) -> Array:
            agreeing = np.zeros(len(letters), np.min_scalar_type(length))
            for distance, fit in enumerate(reversed(fits)):
                agreeing += earlier(fit[letters], distance)
            return (places >= length - 1) & (agreeing >= max(length - self.mismatches, 0))

        return WindowTest(length, breaks)


def enzyme_sites() -> dict[str, list[str]]:
    """Each restriction enzyme's sites, from Biopython's copy of REBASE."""
    module = import_extra("Bio.Restriction.Restriction_Dictionary", "bio", "naming an enzyme")
    return {name: entry["site"].split("|") for name, entry in module.rest_dict.items()}


def _read_enzyme(given: object, label: str) -> str:
    """The name as Biopython spells it, which has _ for the - and . of REBASE."""
    text = read_text(given, label)
    names = {name.lower(): name for name in enzyme_sites()}
    key = text[:100].lower().replace("-", "_").replace(".", "_")
    if key in names:
        return names[key]
    nearest = [names[name] for name in difflib.get_close_matches(key, names, n=5, cutoff=0.5)]
    hint = f"the nearest are {', '.join(nearest)}" if nearest else "give its site as a word"
    raise InputError(f"no enzyme is called {quoted(text)}; {hint}")


@dataclass(frozen=True)
class Enzyme(FamilyRule):
    name = "enzyme"
    parameters = (Parameter("NAME", None, _read_enzyme),)
    summary = "no site of that restriction enzyme, on either strand"
    needs_nucleotides = True

    enzyme: str

    @cached_property
    def sites(self) -> list[str]:
        sites = enzyme_sites()[self.enzyme]
        return sorted({*sites, *map(reverse_complement, sites)})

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
