"""One forbidden set, what has been worked out about it, and every choice between algorithms."""

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import chain, islice
from typing import Any, NamedTuple, TypeVar, cast

from gjcluster.arithmetic import series
from gjcluster.arithmetic.bounds import bits_for
from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.arithmetic.roots import IsolatedRoot, isolate
from gjcluster.automata.components import Components, strong_components
from gjcluster.automata.merging import lump, minimise
from gjcluster.automata.table import TOO_MANY_STATES, Table, free_automaton, intersect
from gjcluster.automata.trie import reduce_words
from gjcluster.automata.walks import count_bits, count_walks, require_work, walk_work
from gjcluster.errors import InputError, LimitError, quoted
from gjcluster.limits import ASTRONOMICAL, Job
from gjcluster.solvers import bareiss, debruijn, modular, perron
from gjcluster.solvers.clusters import Equations, counting_equations, merge_unknowns
from gjcluster.solvers.rounding import Question, Rates, finite_rates, rates_of_root, rates_within
from gjcluster.words.forbidden import require_list_size
from gjcluster.words.rules import Rule

Value = TypeVar("Value")

METHODS = ("auto", "bareiss", "modular", "spectral")

# `scripts/benchmark crossover` measures where the modular method overtakes Bareiss.
BAREISS_WORDS = 30
# Lists up to these sizes are reduced just to see whether they come under BAREISS_WORDS.
_TRIAL_WORDS, _TRIAL_LETTERS = 500, 200_000
# For T/S, an automaton this many times the limit on the degree is not even built and merged.
_MOST_MERGED = 100
# Past this work on isolating the root, a capacity tries the bounds first.
_QUICK_ISOLATION = 10**10

WITHOUT_T_S = "capacity (with no certificate) and count need no T/S"


class Answer(NamedTuple):
    rates: Rates
    method: str
    longest_word: int | None  # of a finite language


class Solver:
    """Each result is computed once, when it is first asked for."""

    def __init__(self, letters: int, make_rules: Callable[[Job], list[Rule]]) -> None:
        self.letters = letters
        self._make_rules = make_rules
        self._known: dict[str, Any] = {}

    @staticmethod
    def of_automaton(table: Table) -> "Solver":
        """A solver that has no words, and so never forms cluster equations."""
        rule = Rule(ASTRONOMICAL, ASTRONOMICAL, tuple, lambda _: [table])
        return Solver(table.shape[1], lambda _: [rule])

    def once(self, key: str, compute: Callable[[], Value]) -> Value:
        if key not in self._known:
            self._known[key] = compute()
        return cast(Value, self._known[key])

    def rules(self, job: Job) -> list[Rule]:
        return self.once("rules", lambda: self._make_rules(job))

    def list_size(self, job: Job) -> tuple[int, int]:
        """The number of words and of letters before reduction, found without listing."""
        rules = self.rules(job)
        return sum(rule.size for rule in rules), sum(rule.letters for rule in rules)

    def all_words(self, job: Job) -> set[str]:
        """The forbidden words, with those that contain others."""
        require_list_size(*self.list_size(job), job, "capacity, count and gf need no list")
        return set(chain.from_iterable(rule.words() for rule in self.rules(job)))

    def words(self, job: Job) -> list[str]:
        return self.once("words", lambda: reduce_words(self.all_words(job), self.letters, job))

    def equations(self, job: Job) -> Equations:
        def assemble() -> Equations:
            words = self.words(job)
            longest = len(words[-1]) if words else 0
            job.require(
                "degree", longest, "a word of {} letters may give S that degree", WITHOUT_T_S
            )
            return counting_equations(words, self.letters)

        return self.once("equations", assemble)

    def automaton(self, job: Job) -> Table:
        """An automaton of the free words, with a column for each letter."""

        def build() -> Table:
            parts = [table for rule in self.rules(job) for table in rule.automata(job)]
            table, *rest = sorted(parts, key=len) or [free_automaton(self.letters)]
            for other in rest:
                table = intersect(minimise(table, job), minimise(other, job), job)
            return table

        return self.once("automaton", build)

    def lumped(self, job: Job) -> Table:
        return self.once("lumped", lambda: lump(self.automaton(job), job))

    def components(self, job: Job) -> Components:
        return self.once("components", lambda: strong_components(self.lumped(job)))

    def graph(self, limit: str, instead: str, job: Job) -> debruijn.Graph:
        """The de Bruijn graph, unless its vertices are past `limit`."""
        length = max([1, *map(len, self.words(job)[-1:])])
        job.require("degree", length, "the de Bruijn graph's vertices have {} letters", instead)
        counts = self.counts(0, length + 1, None, job)
        job.require(limit, counts[-1], "the de Bruijn graph has {} vertices", instead)
        job.require("states", sum(counts), "the de Bruijn graph is built from {} words", instead)
        return self.once("graph", lambda: debruijn.build_graph(self.automaton(job), counts, job))

    def _suits_bareiss(self, job: Job) -> bool:
        limits, (words, letters) = job.limits, self.list_size(job)
        if words > min(_TRIAL_WORDS, limits.words) or letters > min(_TRIAL_LETTERS, limits.letters):
            return False
        lengths = list(map(len, self.words(job)))
        if len(lengths) > min(BAREISS_WORDS, limits.equations):
            return False
        if sum(lengths) < limits.degree:
            return True
        return max(lengths) < limits.degree and (
            bareiss.degree_bound(merge_unknowns(self.equations(job))) <= limits.degree
        )

    def exact_method(self, job: Job) -> str:
        """What ``method="auto"`` means for this set."""
        return self.once("method", lambda: "bareiss" if self._suits_bareiss(job) else "modular")

    def _modular(self, job: Job) -> Quotient:
        try:
            table = self.lumped(job.capped("states", _MOST_MERGED * job.limits.degree))
        except LimitError as error:
            if error.limit == "states":  # name the caller's own limit that stands in the way
                what = "S would come from an automaton of {} states or more"
                job.require("states", error.estimate, what, TOO_MANY_STATES)
                job.require("degree", error.estimate, what, WITHOUT_T_S)
            raise
        job.require("degree", len(table), "S may have degree {}", WITHOUT_T_S)
        return modular.solve(table, job)

    def quotient(self, method: str, job: Job) -> tuple[Quotient, str]:
        """T/S, and the method that found it."""
        if method not in METHODS:
            raise InputError(f"unknown method {quoted(method)}; choose from {', '.join(METHODS)}")
        chosen = self.exact_method(job) if method == "auto" else method
        solve = {
            "bareiss": lambda: bareiss.solve(self.equations(job), job),
            "modular": lambda: self._modular(job),
            "spectral": lambda: debruijn.bridge(self.graph("vertices", "use --method auto", job)),
        }
        quotient = self.once(f"T/S by {chosen}", solve[chosen])
        self._known.setdefault("T/S", (quotient, chosen))
        return quotient, chosen

    def any_quotient(self, job: Job) -> tuple[Quotient, str]:
        return self.once("T/S", lambda: self.quotient("auto", job))

    def root(self, job: Job) -> IsolatedRoot:
        """The growth rate of an infinite language."""
        denominator = self.any_quotient(job)[0].denominator
        return self.once("root", lambda: isolate(denominator, self.letters, job))

    def _exact_work(self, job: Job) -> float:
        """The work still to do for T/S: none to speak of, an estimate, or infinite if refused."""
        if "T/S" in self._known or self.exact_method(job) == "bareiss":
            return 0
        states = len(self.lumped(job))
        return modular.estimated_work(states) if states <= job.limits.degree else math.inf

    def counts(self, start: int, stop: int, modulus: int | None, job: Job) -> list[int]:
        """N(start), ..., N(stop - 1): from T/S, or step by step if that is less work."""
        require_lengths(start, stop, modulus, job)
        if exact_work := self._exact_work(job):
            table = self.lumped(job)
            bits = count_bits(table, stop // 2) if modulus is None else modulus.bit_length()
            if (work := walk_work(table, stop, bits)) < exact_work:
                require_work(work, job)
                return list(islice(count_walks(table, stop, modulus, job), start, None))
        return series_counts(self.any_quotient(job)[0], start, stop, modulus, job)

    def capacity(self, question: Question, job: Job) -> Answer:
        """The latest answer is kept, as a certificate and its report ask the same question."""
        asked, answer = self._known.get("answer", (None, None))
        if asked != question:
            answer = self._capacity(question, job)
            self._known["answer"] = question, answer
        return cast(Answer, answer)

    def _capacity(self, question: Question, job: Job) -> Answer:
        """From the root of S, or by bounds on the automaton if that is less work."""
        job.require_digits(question.digits)
        if exact_work := self._exact_work(job):
            work = perron.estimated_work(self.lumped(job), bits_for(question.digits))
            if work < exact_work:
                what = "so many digits of so large an automaton need about {} operations"
                job.require("work", work, what, "ask for fewer digits")
                if answer := self._bounded_capacity(question, exact_work, job):
                    return answer
        (numerator, denominator), method = self.any_quotient(job)
        if len(denominator) == 1:
            return Answer(finite_rates(), method, len(numerator) - 1)
        try:
            root = self.root(job.capped("work", _QUICK_ISOLATION))
        except LimitError:  # two roots that nearly meet are no obstacle to the bounds
            with suppress(LimitError):
                if answer := self._bounded_capacity(question, math.inf, job):
                    return answer
            root = self.root(job)
        return Answer(rates_of_root(root, question, job), method, None)

    def _bounded_capacity(self, question: Question, exact_work: float, job: Job) -> Answer | None:
        """None leaves a graph that mixes slowly, or a value on the grid, to the exact route."""
        components = self.components(job)
        if not len(components.table):
            return Answer(finite_rates(), "bounds", perron.longest_walk(self.lumped(job), job))
        targets = [bits_for(question.digits) + extra for extra in (6, 16, 50)]
        budget = min(exact_work, job.limits.work)
        rates = None
        earlier = self._known.get("growth", [])
        for growth in chain(earlier, perron.radius_bounds(components, targets, budget, job)):
            self._known["growth"] = [growth]
            rates = rates_within(growth, question, targets[-1])
            # A lower end that is an integer may be the growth rate itself, which is then a point.
            if rates.are_cells() and (growth.is_point or growth.low.top % growth.low.bottom):
                return Answer(rates, "bounds", None)
        if exact_work < math.inf:
            return None
        if rates and rates.are_narrow():
            return Answer(rates, "bounds", None)
        raise LimitError(
            f"the bounds on an automaton of {len(self.lumped(job)):,} states did not settle; ask "
            "for other digits, or raise --limit work=N, or --limit degree=N for the exact route"
        )


def require_lengths(start: int, stop: int, modulus: int | None, job: Job) -> None:
    job.require("rows", stop - start, "{} counts were asked for", "ask for a shorter range")
    if modulus is None:
        job.require("length", stop - 1, "an exact count at n = {} was asked for", "use --mod M")


def series_counts(
    quotient: Quotient, start: int, stop: int, modulus: int | None, job: Job
) -> list[int]:
    """Coefficients of T/S, unless they would not fit in memory."""
    if modulus is None:
        degree = len(quotient.denominator) - 1
        height = max(map(abs, quotient.denominator)).bit_length()
        per_letter = sum(series.coefficients(quotient, 1, 2)).bit_length()
        held = 1 if stop - start == 1 else stop - start + min(degree, start)
        bits = stop * height + held * per_letter * (start + stop) // 4
        what = "these counts need about {} operations"
        job.require("work", 10 * bits, what, "ask for fewer or shorter ones, or use --mod M")
    return series.coefficients(quotient, start, stop, modulus)
