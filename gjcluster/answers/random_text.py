"""The questions about a constraint's words in random text."""

from functools import partial
from typing import NamedTuple

import symengine

from gjcluster.alphabets.alphabet import Alphabet, Word
from gjcluster.answers import root_sums
from gjcluster.answers.occurrences import to_range
from gjcluster.arithmetic.asymptotics import root_weights
from gjcluster.arithmetic.symbols import Native, load_sympy
from gjcluster.automata.trie import in_order
from gjcluster.base import estimates
from gjcluster.base.arguments import checked_integer
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job
from gjcluster.chance import formulas
from gjcluster.chance.formulas import Formula
from gjcluster.chance.occurrences import OccurrenceSeries, occurrence_series
from gjcluster.chance.weights import Values
from gjcluster.clusters.equations import Expression
from gjcluster.clusters.symbolic import Solution, integer_polynomial
from gjcluster.planning.occurrences import occurrence_chance
from gjcluster.planning.weighted import first_chances, text_series
from gjcluster.planning.workspace import Workspace


class MomentValues(NamedTuple):
    mean: Native
    variance: Native
    holds_from: int = 0


def _root_sums(series: Solution, formula: Formula, scale: int | None, n: Expression) -> Native:
    """The shares of the eigenvalues that are not rational, which only SymPy can write."""
    if not formula.other_factors:
        return 0
    if scale is None:
        raise InputError(
            "this Markov chain's eigenvalues are no polynomials in its symbols, so the moments "
            "have no formula in n; give n, or numbers for the transitions"
        )
    quotient, sums = series.integer_quotient(scale), []
    for factor, order in formula.other_factors:
        polynomial = integer_polynomial(factor, scale)
        sums.append((polynomial[::-1], root_weights(quotient, polynomial, order)))
    length = load_sympy().sympify(n)
    return root_sums.to_sympy(sums, length) / scale**length


class RandomText:
    """One constraint and one source."""

    def __init__(
        self,
        work: Workspace,
        alphabet: Alphabet,
        probabilities: object,
        transitions: object,
        job: Job,
    ) -> None:
        self._work, self._alphabet, self._job, self._values = work, alphabet, job, Values(alphabet)
        self._source = self._values.source(probabilities, transitions)

    def _series(self, longest: int | None = None) -> Solution:
        work = self._work if longest is None else self._work.within(longest)
        compute = partial(text_series, work, self._source, self._job)
        return work.kept.text_series.get(compute, tuple(self._source.values()))

    def avoidance_probability(self, n: int) -> Native:
        n = checked_integer(n, "n", 0)
        return self._values.result(self._series(n).coefficient(n, self._source.scale(), self._job))

    def occurrence_probability(self, n: int, k: object) -> Native:
        n, allowed = checked_integer(n, "n", 0), to_range(k, "the number of occurrences")
        chance = occurrence_chance(self._work, self._source, n, allowed, self._job)
        return self._values.result(chance)

    def expected_wait(self) -> Native:
        return self._values.result(self._series().total())

    def endless_probability(self) -> Native:
        """The limit of the coefficients."""
        return self._values.result(self._series().limit())

    def wait_variance(self) -> Native:
        return self._values.result(self._series().variance())

    def first_occurrence(self) -> dict[Word, Native]:
        chances = map(self._values.result, first_chances(self._work, self._source, self._job))
        words = map(self._alphabet.decode, self._work.words(self._job))
        return dict(zip(words, chances, strict=True))

    def _formulas(self, series: OccurrenceSeries, n: Expression) -> MomentValues:
        """The variance is 2 pairs + mean - mean^2."""
        mean, pairs = map(formulas.formula_of, series)
        terms = [*formulas.scaled_terms(pairs.terms, 2), *mean.terms]
        terms += formulas.scaled_terms(formulas.squared_terms(mean.terms), -1)
        first, second = (formulas.terms_expression(t, n, series.mean) for t in (mean.terms, terms))
        if mean.other_factors or pairs.other_factors:
            scale, sympify = self._source.scale(), load_sympy().sympify
            more, more_pairs = (
                _root_sums(series.mean, mean, scale, n),
                _root_sums(series.pairs, pairs, scale, n),
            )
            first, second = sympify(first), sympify(second)
            first, second = (
                first + more,
                second + 2 * more_pairs + more - 2 * first * more - more**2,
            )
        return MomentValues(first, second, max(mean.holds_from, pairs.holds_from))

    def _at(self, series: OccurrenceSeries, n: int) -> tuple[Expression, Expression]:
        if self._source.transitions is None:  # the formulas are then polynomials in n
            moments = self._formulas(series, symengine.Integer(n))
            if n >= moments.holds_from:
                return moments.mean, moments.variance
        mean, pairs = (part.coefficient(n, self._source.scale(), self._job) for part in series)
        return mean, 2 * pairs + mean - mean**2

    def occurrence_moments(self, n: object) -> MomentValues:
        words = in_order(self._work.listed_words("counting occurrences", self._job))
        letters = sum(map(len, words))
        what = "the moments of these words need about {} operations"
        self._job.require(
            "work",
            estimates.moments_work(letters, len(self._alphabet), len(self._source.values())),
            what,
        )
        series = occurrence_series(words, self._source, self._job)
        if not isinstance(n, str) and not getattr(n, "free_symbols", None):
            values = self._at(series, checked_integer(n, "n, if not a symbol,", 0))
            return MomentValues(*(self._values.result(symengine.expand(value)) for value in values))
        symbol = self._values.expression(n, "n")
        if not symbol.is_Symbol or symbol in series.mean.variables:
            raise InputError(f"n must be an integer or a symbol of its own, not {quoted(n)}")
        moments = self._formulas(series, symbol)
        mean, variance = map(self._values.result, moments[:2])
        return MomentValues(mean, variance, moments.holds_from)
