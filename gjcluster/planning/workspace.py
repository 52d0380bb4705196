"""One constraint's rules, and what is computed from them. No method is chosen here."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.arithmetic.rates import Rates
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.arithmetic.roots import IsolatedRoot
from gjcluster.automata import factors
from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.components import Components, strong_components
from gjcluster.automata.merging import lump, minimal, minimise
from gjcluster.automata.trie import reduce_words
from gjcluster.base.advice import Ask
from gjcluster.base.caching import Kept
from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.clusters.equations import Equations, counting_equations, require_room
from gjcluster.clusters.symbolic import Solution
from gjcluster.rules.direct_tests import Test
from gjcluster.rules.products import Compact, compact, product
from gjcluster.rules.rule import Listing, ListSize, Rule, require_list_size
from gjcluster.transfer.debruijn import Graph
from gjcluster.transfer.frequencies import Marked
from gjcluster.transfer.perron import Enclosure

WITHOUT_T_S = "capacity and count need no T/S"
_WITHOUT_LIST = "capacity, count and ", Ask("generating_function"), " need no list"

SHORT_LIST = 500  # words that cost next to nothing to list and reduce


class Answer(NamedTuple):
    """To the question of the capacity."""

    rates: Rates
    method: str
    longest_word: int | None  # of a finite language


class Results:
    """Each is a function of the rules, the limits and its question."""

    def __init__(self) -> None:
        self.listings: Kept[list[Listing | None]] = Kept()
        self.derived_list: Kept[Listing | None] = Kept()
        self.words: Kept[list[str]] = Kept()
        self.tests: Kept[list[Test]] = Kept()
        self.equations: Kept[Equations] = Kept()
        self.automaton: Kept[Table] = Kept()
        self.automaton_is_modest: Kept[None] = Kept()
        self.minimal: Kept[Table] = Kept()
        self.compact: Kept[Compact] = Kept()
        self.compact_depth: Kept[int] = Kept()
        self.lumped: Kept[Table] = Kept()
        self.components: Kept[Components] = Kept()
        self.graph: Kept[Graph] = Kept()
        self.by_bareiss: Kept[Quotient] = Kept()
        self.by_modular: Kept[Quotient] = Kept()
        self.by_spectral: Kept[Quotient] = Kept()
        self.quick_root: Kept[IsolatedRoot | None] = Kept()
        self.root: Kept[IsolatedRoot] = Kept()
        self.enclosures: list[Kept[Enclosure | None]] = [Kept(), Kept(), Kept()]
        self.marked: Kept[Marked | None] = Kept()
        self.growth_at_share: list[Kept[Bounds | None]] = [Kept(), Kept()]
        self.text_series: Kept[Solution] = Kept()
        self.capacity: Kept[Answer] = Kept()
        self.shortened: Kept[Workspace] = Kept()
        self.selected: Kept[Workspace] = Kept()
        self.with_costs: Kept[Workspace] = Kept()


class Workspace:
    """Every job that it is given must have the same limits."""

    has_equations = True  # if the reduced set is finite

    def __init__(self, letters: int, rules: Sequence[Rule]) -> None:
        self.letters, self.rules, self.kept = letters, rules, Results()

    def within(self, length: int) -> "Workspace":
        """The same free words of up to so many letters, without what cannot occur in them."""
        rules = tuple(filter(None, (rule.within(length) for rule in self.rules)))
        if rules == tuple(self.rules):
            return self
        return self.kept.shortened.get(lambda: Workspace(self.letters, rules), rules)

    def _listings(self, job: Job) -> list[Listing | None]:
        return self.kept.listings.get(lambda: [rule.listing(job) for rule in self.rules])

    def list_size(self, job: Job) -> ListSize | None:
        """The size of the list before reduction, or None if some rule has no list."""
        sizes = [listing.size for listing in self._listings(job) if listing]
        if len(sizes) < len(self.rules):
            return None
        return ListSize(sum(size.words for size in sizes), sum(size.letters for size in sizes))

    def listed_words(self, purpose: str, job: Job) -> set[str]:
        """The forbidden words, with those that contain others."""
        size = self.list_size(job)
        if size is None:
            rule = self.rules[self._listings(job).index(None)]
            raise InputError(f"{purpose} needs a finite list of words, and {rule} gives none")
        require_list_size(size, job, _WITHOUT_LIST)
        return set(chain.from_iterable(part.words() for part in self._listings(job) if part))

    def has_direct_list(self, job: Job) -> bool:
        """Whether the reduced set comes from the rules' lists, and not from the automaton."""
        return all(
            listing and not (rule.lists_loosely and listing.size.words > SHORT_LIST)
            for rule, listing in zip(self.rules, self._listings(job), strict=True)
        )

    def derived_list(self, job: Job) -> Listing | None:
        """The reduced set as the automaton shows it, or None if it is infinite."""

        def derive() -> Listing | None:
            spelling = factors.reduced_set(minimise(self.automaton(job), job), job)
            if spelling is None:
                return None
            size = ListSize(*factors.spelled_size(spelling))
            return Listing(size, lambda: factors.spelled_words(spelling))

        return self.kept.derived_list.get(derive)

    def _reduce(self, job: Job) -> list[str]:
        if self.has_direct_list(job):
            return reduce_words(self.listed_words("the reduced set", job), self.letters, job)
        listing = self.derived_list(job)
        if listing is None:
            raise InputError(
                "the forbidden set is infinite, so it has no list of words, cluster equations or "
                "de Bruijn graph",
                _WITHOUT_LIST,
            )
        require_list_size(listing.size, job, _WITHOUT_LIST)
        return list(listing.words())

    def words(self, job: Job) -> list[str]:
        """The reduced set, by length and then alphabetically."""
        return self.kept.words.get(lambda: self._reduce(job))

    def degrees(self, job: Job) -> list[int]:
        """The power of x that each word of the reduced set weighs."""
        return list(map(len, self.words(job)))

    def tests(self, job: Job) -> list[Test]:
        return self.kept.tests.get(lambda: [rule.test(job) for rule in self.rules])

    def _assemble(self, job: Job) -> Equations:
        return counting_equations(self.words(job), self.letters)

    def require_degrees(self, job: Job) -> None:
        what = "a word of {} letters may give S that degree"
        job.require("degree", max(self.degrees(job), default=0), what, WITHOUT_T_S)

    def equations(self, job: Job) -> Equations:
        self.require_degrees(job)
        require_room(self.words(job), job)
        return self.kept.equations.get(lambda: self._assemble(job))

    def _build_automaton(self, job: Job) -> Table:
        return product(self.rules, self.letters, job)

    def automaton(self, job: Job) -> Table:
        """An automaton of the free words, with a column for each letter."""
        return self.kept.automaton.get(lambda: self._build_automaton(job))

    def acceptor(self, job: Job) -> Acceptor:
        """The same, for a count. All its states accept, unless only some words are wanted."""
        return Acceptor(self.automaton(job))

    def minimal(self, job: Job) -> Table:
        return self.kept.minimal.get(lambda: minimal(self.automaton(job), job))

    def _has_shortcut(self) -> bool:
        return any(rule.is_built_minimal for rule in self.rules)

    def _build_compact(self, job: Job) -> Compact:
        return compact(self.rules, self.letters, job)

    def compact(self, job: Job) -> Compact:
        """An automaton with as many words of each length, made without merging a large one."""
        if not self._has_shortcut():
            return Compact(self.automaton(job), is_nearly_lumped=False)
        return self.kept.compact.get(lambda: self._build_compact(job))

    def require_modest_automaton(self, most_states: int, job: Job) -> None:
        """Refuse as soon as building passes `most_states`, even if it was built before."""
        self._listings(job)  # what a rule keeps from listing must not depend on the cap
        capped = job.capped("states", most_states)

        def build() -> None:
            if self._has_shortcut():
                self.kept.compact.offer(self._build_compact(capped))
            else:
                self.kept.automaton.offer(self._build_automaton(capped))

        self.kept.automaton_is_modest.get(build, most_states)

    def lumped(self, job: Job) -> Table:
        """The same, with all the states merged that have equally many words of each length."""
        return self.kept.lumped.get(lambda: lump(self.compact(job).table, job))

    def walks(self, is_lumped: bool, job: Job) -> Table:
        return self.lumped(job) if is_lumped else self.compact(job).table

    def counted_walks(self, is_lumped: bool, job: Job) -> Acceptor:
        return Acceptor(self.walks(is_lumped, job))

    def components(self, job: Job, is_lumped: bool = True) -> Components:
        table = self.walks(is_lumped, job)
        return self.kept.components.get(lambda: strong_components(table), is_lumped)
