"""A constraint's equations, generating functions and graphs."""

from collections.abc import Hashable, Sequence

from gjcluster.alphabets.alphabet import Word
from gjcluster.answers.automaton import minimal_edges
from gjcluster.answers.generating_function import check_method, solve
from gjcluster.answers.leading_term import leading_term
from gjcluster.answers.weighted_function import weighted_function
from gjcluster.api.core import ConstraintCore
from gjcluster.api.count_options import Patterns, to_wanted
from gjcluster.arithmetic.precision import to_digits
from gjcluster.arithmetic.symbols import Native
from gjcluster.chance.weights import Weights
from gjcluster.planning import cycles, spectral
from gjcluster.results.automaton import Automaton
from gjcluster.results.closed_form import LeadingTerm, to_leading_term
from gjcluster.results.cluster_system import ClusterSystem
from gjcluster.results.de_bruijn_graph import DeBruijnGraph
from gjcluster.results.generating_function import GeneratingFunction


class AlgebraQuestions(ConstraintCore):
    __slots__ = ()

    @property
    def words(self) -> tuple[Word, ...]:
        """The reduced forbidden set, by length and then alphabetically, if it is finite."""
        decode = self._forbidden.alphabet.decode
        return self._kept_words.get(lambda: tuple(map(decode, self._work.words(self._job()))))

    def cluster_system(self) -> ClusterSystem:
        """The equations that ``method="bareiss"`` solves."""
        job = self._job()
        self._work.require_degrees(job)
        return ClusterSystem(self.words, self.alphabet, self._work.words(job), self._limits)

    def generating_function(
        self,
        method: str = "auto",
        *,
        prefix: Sequence[Hashable] | None = None,
        suffix: Sequence[Hashable] | None = None,
        matching: Patterns | None = None,
        progress: bool = False,
    ) -> GeneratingFunction:
        """T/S. The methods "auto", "bareiss", "modular" and "spectral" all give the same.

        `prefix`, `suffix` and `matching` are as in `count`.
        """
        wanted = to_wanted(prefix, suffix, matching, self._forbidden.alphabet)
        with self._running("finding T/S", progress) as job:
            quotient, ran = solve(self._work, check_method(method), job, wanted)
        return self._kept_function.get(
            lambda: GeneratingFunction(*quotient, ran, job.limits), (ran, wanted)
        )

    def weighted_generating_function(
        self,
        weights: Weights | None = None,
        *,
        marker: object = None,
        alphabet_size: object = None,
        progress: bool = False,
    ) -> Native:
        """A reduced SymEngine expression in x and the symbols given.

        `weights` maps letters to weights; the others weigh 1. `marker` allows the listed words,
        and weighs each occurrence: it is one value, or a mapping from words to values, where a
        word left out stays forbidden. `alphabet_size` adds letters of weight 1 up to that size.
        A value is a symbol's name, a number, or a polynomial of SymEngine or SymPy.
        """
        with self._running("solving with symbols", progress) as job:
            return weighted_function(
                self._work, self._forbidden, weights, marker, alphabet_size, job
            )

    def zeta_function(self, *, progress: bool = False) -> GeneratingFunction:
        """exp(sum of C(n) x^n / n), where C(n) is ``count(n, cyclic=True)``."""
        with self._running("finding the zeta function", progress) as job:
            quotient, method = cycles.zeta_function(self._work, job)
        return GeneratingFunction(*quotient, method, job.limits)

    def leading_term(
        self, digits: int | None = None, *, progress: bool = False
    ) -> LeadingTerm | None:
        """N(n) ~ C n^k growth^n, with a C for each residue class. None for a finite language."""
        places = to_digits(digits)
        with self._running("finding the leading term", progress) as job:
            leading = leading_term(self._work, places, job)
        return to_leading_term(leading, places, self._anew("leading_term"))

    def automaton(self, *, progress: bool = False) -> Automaton:
        """The minimal automaton of the free words."""
        with self._running("minimising", progress) as job:
            return Automaton(
                self.alphabet, *minimal_edges(self._work, self.alphabet, job), job.limits
            )

    def de_bruijn_graph(self, *, progress: bool = False) -> DeBruijnGraph:
        """The graph of the spectral method."""
        with self._running("making the graph", progress) as job:
            graph = spectral.graph(self._work, "states", "capacity needs no such graph", job)
        words = tuple(self._work.words(job))
        return DeBruijnGraph(self._forbidden.alphabet, words, graph, self._limits)
