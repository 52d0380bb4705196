"""A rule is one term over its alphabet. It can be listed, built as automata, or put to a word."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import ClassVar, NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.advice import Option, Phrase
from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.rules.direct_tests import Test


class ListSize(NamedTuple):
    """Counted before the list is made, so words that repeat or contain another are in it."""

    words: int
    letters: int


class Listing(NamedTuple):
    size: ListSize
    words: Callable[[], Iterable[str]]


def listing_of(count: int, length: int, words: Callable[[], Iterable[str]]) -> Listing:
    """For words that all have one length."""
    return Listing(ListSize(count, count * length), words)


def require_list_size(size: ListSize, job: Job, instead: Phrase = "") -> None:
    job.require("words", size.words, "the list of forbidden words has {} entries", instead)
    job.require("letters", size.letters, "the forbidden words have {} letters", instead)


def cannot_reverse(what: str) -> InputError:
    reason = "the other strand starts where this one ends"
    return InputError((Option("both_strands", True), f" cannot reverse {what}: {reason}"))


class Rule(ABC):
    # Whether a long list may have a short reduced set, which the automaton then finds sooner.
    lists_loosely: ClassVar[bool] = False

    @property
    def is_built_minimal(self) -> bool:
        """Whether merging the states of its automaton would gain next to nothing."""
        return False

    @property
    def depends_on_place(self) -> bool:
        """Whether it matters where in the word a substring stands."""
        return False

    @property
    def shortest_break(self) -> int:
        """No word with fewer letters breaks the rule."""
        return 0

    def within(self, length: int) -> "Rule | None":
        """The rule without what cannot occur in so many letters. None if nothing is left."""
        return self if self.shortest_break <= length else None

    def listing(self, job: Job) -> Listing | None:
        """The forbidden words, or None if the rule is not given by finitely many."""
        return None

    @abstractmethod
    def automata(self, job: Job) -> Iterable[Table]:
        """Automata that together accept just the words that obey the rule."""

    @property
    def longest_named(self) -> int:
        """The letters that `name_of_break` needs."""
        return 0

    def name_of_break(self, ending: str, alphabet: Alphabet) -> str:
        """The term to blame for a text that breaks the rule at its last letter, and ends so."""
        return str(self)

    def counting_automaton(self, job: Job) -> Table | None:
        """A smaller automaton with as many words of each length, if a symmetry gives one."""
        return None

    # The next three bound a rule whose automaton is out of reach. A ladder is a list of terms that
    # come ever closer to the rule, and whose automata get ever larger.

    def stricter(self) -> Iterable[Iterable[str]]:
        """Ladders of terms, each of which allows only words that this rule does."""
        return []

    def looser(self) -> Iterable[str]:
        """A ladder of terms, each of which allows every word that this rule does."""
        return []

    def endings(self) -> dict[int, int] | None:
        """Counts c for some lengths k. The texts that break the rule at their last letter fall into
        a class for each k, in which at most c of them agree in all but their last k letters."""
        return None

    @abstractmethod
    def test(self, job: Job) -> Test:
        """The rule as a test of given words, which works however large its automaton would be."""
