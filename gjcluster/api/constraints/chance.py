"""A constraint's words in random text."""

from collections.abc import Iterator
from contextlib import contextmanager

from gjcluster.alphabets.alphabet import Word
from gjcluster.answers.automaton import maxentropic_chain
from gjcluster.answers.random_text import RandomText
from gjcluster.api.core import ConstraintCore
from gjcluster.arithmetic.symbols import Native
from gjcluster.base.errors import warn
from gjcluster.chance.weights import Weights
from gjcluster.results.moments import Moments
from gjcluster.results.source import MaxentropicSource
from gjcluster.terms.inference import coin_doubt


class ChanceQuestions(ConstraintCore):
    __slots__ = ()

    @contextmanager
    def _random_text(
        self, probabilities: object, transitions: object, progress: bool
    ) -> Iterator[RandomText]:
        if doubt := coin_doubt(self._terms):
            warn(doubt)
        with self._running("working out the odds", progress) as job:
            yield RandomText(self._work, self._forbidden.alphabet, probabilities, transitions, job)

    def avoidance_probability(
        self,
        n: int,
        probabilities: Weights | None = None,
        *,
        transitions: Weights | None = None,
        progress: bool = False,
    ) -> Native:
        """The exact probability that n random letters are free.

        Here and below, `probabilities` are the letters', and are uniform by default. With
        ``transitions={("0", "1"): p}``, the chance of 1 after 0, they are only the first letter's.
        """
        with self._random_text(probabilities, transitions, progress) as text:
            return text.avoidance_probability(n)

    def occurrence_probability(
        self,
        n: int,
        k: int | tuple[int, int | None],
        probabilities: Weights | None = None,
        *,
        transitions: Weights | None = None,
        progress: bool = False,
    ) -> Native:
        """The exact probability that the listed words occur k times in all in n random letters.

        Overlapping occurrences count. A pair is a range: (1, 3), or (2, None) for at least 2.
        """
        with self._random_text(probabilities, transitions, progress) as text:
            return text.occurrence_probability(n, k)

    def expected_wait(
        self,
        probabilities: Weights | None = None,
        *,
        transitions: Weights | None = None,
        progress: bool = False,
    ) -> Native:
        """The mean number of random letters until a forbidden word ends; ``oo`` if none may."""
        with self._random_text(probabilities, transitions, progress) as text:
            return text.expected_wait()

    def wait_variance(
        self,
        probabilities: Weights | None = None,
        *,
        transitions: Weights | None = None,
        progress: bool = False,
    ) -> Native:
        """The variance of that number."""
        with self._random_text(probabilities, transitions, progress) as text:
            return text.wait_variance()

    def endless_probability(
        self,
        probabilities: Weights | None = None,
        *,
        transitions: Weights | None = None,
        progress: bool = False,
    ) -> Native:
        """The probability that no forbidden word ever comes."""
        with self._random_text(probabilities, transitions, progress) as text:
            return text.endless_probability()

    def first_occurrence(
        self,
        probabilities: Weights | None = None,
        *,
        transitions: Weights | None = None,
        progress: bool = False,
    ) -> dict[Word, Native]:
        """For each word of the reduced set, the probability that it ends first."""
        with self._random_text(probabilities, transitions, progress) as text:
            return text.first_occurrence()

    def occurrence_moments(
        self,
        n: object,
        probabilities: Weights | None = None,
        *,
        transitions: Weights | None = None,
        progress: bool = False,
    ) -> Moments:
        """The mean and the variance of the listed words' occurrences in n letters.

        For a symbol n, or its name, they are formulas.
        """
        with self._random_text(probabilities, transitions, progress) as text:
            return Moments(*text.occurrence_moments(n))

    def maxentropic_source(self, *, progress: bool = False) -> MaxentropicSource:
        """The Markov chain that writes free text at the full capacity, in floats."""
        with self._running("finding the source", progress) as job:
            chain = maxentropic_chain(self._work, self.alphabet, job)
        return MaxentropicSource(self.alphabet, *chain, job.limits)
