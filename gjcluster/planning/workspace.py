"""One constraint's rules, and what is computed from them. No method is chosen here."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.arithmetic.rates import Rates
from gjcluster.arithmetic.roots import IsolatedRoot
from gjcluster.automata.components import Components, strong_components
from gjcluster.automata.merging import lump, minimise
from gjcluster.automata.table import free_automaton, intersect
from gjcluster.automata.trie import reduce_words
from gjcluster.clusters.equations import Equations, counting_equations
from gjcluster.errors import InputError
from gjcluster.kept import Kept
from gjcluster.lazy import Table
from gjcluster.limits import Job
from gjcluster.transfer.debruijn import Graph
from gjcluster.transfer.perron import Enclosure
from gjcluster.words.rules import Listing, ListSize, Rule, require_list_size
from gjcluster.words.scanning import Test

WITHOUT_T_S = "capacity (with no certificate) and count need no T/S"


class Answer(NamedTuple):
    """To the question of the capacity."""

    rates: Rates
    method: str
    longest_word: int | None  # of a finite language


class Results:
    """Each is a function of the rules, the limits and its question."""

    def __init__(self) -> None:
        self.listings: Kept[list[Listing | None]] = Kept()
        self.words: Kept[list[str]] = Kept()
        self.tests: Kept[list[Test]] = Kept()
        self.equations: Kept[Equations] = Kept()
        self.automaton: Kept[Table] = Kept()
        self.automaton_is_modest: Kept[None] = Kept()
        self.lumped: Kept[Table] = Kept()
        self.components: Kept[Components] = Kept()
        self.graph: Kept[Graph] = Kept()
        self.by_bareiss: Kept[Quotient] = Kept()
        self.by_modular: Kept[Quotient] = Kept()
        self.by_spectral: Kept[Quotient] = Kept()
        self.quick_root: Kept[IsolatedRoot | None] = Kept()
        self.root: Kept[IsolatedRoot] = Kept()
        self.enclosures: list[Kept[Enclosure | None]] = [Kept(), Kept(), Kept()]
        self.capacity: Kept[Answer] = Kept()


class Workspace:
    """Every job that it is given must have the same limits."""

    def __init__(self, letters: int, rules: Sequence[Rule]) -> None:
        self.letters, self.rules, self.kept = letters, rules, Results()

    def _listings(self, job: Job) -> list[Listing | None]:
        return self.kept.listings.get(lambda: [rule.listing(job) for rule in self.rules])

    def list_size(self, job: Job) -> ListSize | None:
        """The size of the list before reduction, or None if some rule has no list."""
        sizes = [listing.size for listing in self._listings(job) if listing]
        if len(sizes) < len(self.rules):
            return None
        return ListSize(sum(size.words for size in sizes), sum(size.letters for size in sizes))

    def listed_words(self, job: Job) -> set[str]:
        """The forbidden words, with those that contain others."""
        size = self.list_size(job)
        if size is None:
            raise InputError("this constraint is not given by a list of words")
        require_list_size(size, job, "capacity, count and gf need no list")
        return set(chain.from_iterable(part.words() for part in self._listings(job) if part))

    def words(self, job: Job) -> list[str]:
        """The reduced set, by length and then alphabetically."""
        return self.kept.words.get(lambda: reduce_words(self.listed_words(job), self.letters, job))

    def tests(self, job: Job) -> list[Test]:
        return self.kept.tests.get(lambda: [rule.test(job) for rule in self.rules])

    def equations(self, job: Job) -> Equations:
        def assemble() -> Equations:
            words = self.words(job)
            what = "a word of {} letters may give S that degree"
            job.require("degree", len(words[-1]) if words else 0, what, WITHOUT_T_S)
            return counting_equations(words, self.letters)

        return self.kept.equations.get(assemble)

    def _build_automaton(self, job: Job) -> Table:
        parts = [table for rule in self.rules for table in rule.automata(job)]
        table, *rest = sorted(parts, key=len) or [free_automaton(self.letters)]
        for other in rest:
            table = intersect(minimise(table, job), minimise(other, job), job)
        return table

    def automaton(self, job: Job) -> Table:
        """An automaton of the free words, with a column for each letter."""
        return self.kept.automaton.get(lambda: self._build_automaton(job))

    def require_modest_automaton(self, most_states: int, job: Job) -> None:
        """Refuse as soon as building passes `most_states`, even if it was built before."""
        self._listings(job)  # what a rule keeps from listing must not depend on the cap

        def build() -> None:
            self.kept.automaton.offer(self._build_automaton(job.capped("states", most_states)))

        self.kept.automaton_is_modest.get(build, most_states)

    def lumped(self, job: Job) -> Table:
        """A smaller automaton with as many words of each length."""
        return self.kept.lumped.get(lambda: lump(self.automaton(job), job))

    def components(self, job: Job) -> Components:
        return self.kept.components.get(lambda: strong_components(self.lumped(job)))


class AutomatonWorkspace(Workspace):
    """For an automaton that comes from no rules, and so has no words."""

    def __init__(self, table: Table) -> None:
        super().__init__(table.shape[1], [])
        self._table = table

    def list_size(self, job: Job) -> None:
        return None

    def _build_automaton(self, job: Job) -> Table:
        return self._table
