"""The constraint: a forbidden set over an alphabet, and every question that can be put to it."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NoReturn, Unpack

from gjcluster.api import certificates, counting
from gjcluster.api.closed_form import LeadingTerm, leading_term
from gjcluster.api.cluster_system import ClusterSystem
from gjcluster.api.counting import CountOptions
from gjcluster.api.generating_function import GeneratingFunction
from gjcluster.api.graph import DeBruijnGraph
from gjcluster.api.intervals import Capacity, Interval, to_base, to_digits
from gjcluster.api.weights import random_text, weighted_function
from gjcluster.errors import InputError, checked_integer, quoted
from gjcluster.files import PathLike, check_writable, write_atomically
from gjcluster.limits import Job, Limits
from gjcluster.solvers.rounding import Question
from gjcluster.solvers.solver import Solver
from gjcluster.words.alphabet import AlphabetLike, Word, to_alphabet, to_words
from gjcluster.words.forbidden import Forbidden, to_forbidden
from gjcluster.words.terms import Terms, WordGroup


def to_limits(limits: Any) -> Limits:
    if limits is not None and not isinstance(limits, Limits):
        raise InputError(
            f"limits must be like gjcluster.Limits(states=10**8), not {quoted(limits)}"
        )
    return limits or Limits()


class Constraint:
    """The words over an alphabet that contain no forbidden word.

    Nothing is listed or solved until it is asked for, and then only once. Methods that may take
    long show a bar on standard error when given ``progress=True``.

    >>> Constraint(["11"]).counts(6)
    [1, 2, 3, 5, 8, 13]
    """

    __slots__ = ("_forbidden", "_limits", "_solver", "_terms")
    _terms: Terms
    _limits: Limits
    _forbidden: Forbidden
    _solver: Solver

    def __init__(
        self,
        words: Iterable[Sequence[Hashable]] = (),
        alphabet: AlphabetLike | None = None,
        *,
        both_strands: bool = False,
        limits: Limits | None = None,
    ) -> None:
        group = WordGroup(to_words(words), both_strands=both_strands)
        _initialise(self, Terms((group,), (), to_alphabet(alphabet)), to_limits(limits))

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("a Constraint cannot be changed; make another with & or with_limits")

    __delattr__ = __setattr__

    def __and__(self, other: "Constraint") -> "Constraint":
        """Both constraints at once. One with no alphabet of its own takes the other's."""
        if not isinstance(other, Constraint):
            return NotImplemented
        return from_terms(self._terms & other._terms, self._limits | other._limits)

    def with_limits(self, limits: Limits) -> "Constraint":
        """The same constraint under other limits."""
        return from_terms(self._terms, to_limits(limits))

    def __eq__(self, other: object) -> bool:
        """Whether the alphabets and the sets of terms are equal. Nothing is listed to tell."""
        return isinstance(other, Constraint) and self._forbidden == other._forbidden

    def __hash__(self) -> int:
        return hash(self._forbidden)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_terms, (self._terms, self._limits)

    def __repr__(self) -> str:
        terms = [quoted(term, 24) for term in self._forbidden.terms()[:7]]
        terms[6:] = ["..."] * len(terms[6:])
        return f"<Constraint [{', '.join(terms)}] over {quoted(self.alphabet)}>"

    def _job(self, progress: bool = False) -> Job:
        return Job(self._limits, progress)

    @property
    def alphabet(self) -> Word:
        """The letters in order: a string, or a tuple if they are not all single characters."""
        return self._forbidden.alphabet.letters

    @property
    def words(self) -> tuple[Word, ...]:
        """The reduced forbidden set, by length and then in the alphabet's order."""
        decode = self._forbidden.alphabet.decode
        return self._solver.once(
            "decoded words", lambda: tuple(map(decode, self._solver.words(self._job())))
        )

    def cluster_system(self) -> ClusterSystem:
        """The equations that ``method="bareiss"`` solves."""
        equations = self._solver.equations(self._job())
        return ClusterSystem(self.words, self.alphabet, equations, self._limits)

    def generating_function(
        self, method: str = "auto", *, progress: bool = False
    ) -> GeneratingFunction:
        """T/S. The methods "auto", "bareiss", "modular" and "spectral" all give the same."""
        quotient, used = self._solver.quotient(method, self._job(progress))
        return self._solver.once(
            f"function by {used}", lambda: GeneratingFunction(*quotient, used, self._limits)
        )

    def counts(
        self, stop: int, start: int = 0, *, progress: bool = False, **options: Unpack[CountOptions]
    ) -> list[int]:
        """[N(start), ..., N(stop - 1)], with the options of `count`."""
        lengths = range(checked_integer(start, "start", 0), checked_integer(stop, "stop", 0))
        alphabet = self._forbidden.alphabet
        return counting.counts(self._solver, alphabet, lengths, options, self._job(progress))

    def count(self, n: int, *, progress: bool = False, **options: Unpack[CountOptions]) -> int:
        """N(n), reduced modulo ``mod`` if that is given. One of these counts other words:

        ``occurrences=k``: all words with exactly k occurrences of the listed words.
        ``letters=("GC", 4, 6)``: the free words with 4 to 6 of those letters in all.
        ``containing=True``: the words that are not free.
        ``cyclic=True``: the words whose endless repetition is free.
        ``necklaces=True``: the rotation classes of those.
        """
        n = checked_integer(n, "n", 0)
        return self.counts(n + 1, start=n, progress=progress, **options)[0]

    def _question(self, digits: Any, epsilon: Any, base: Any) -> Question:
        letters = len(self.alphabet)
        return Question(letters, to_base(base, letters), to_digits(digits, epsilon))

    def capacity(
        self,
        digits: int | None = None,
        *,
        epsilon: Any = None,
        base: int | str | None = None,
        progress: bool = False,
    ) -> Capacity:
        """A proved interval no wider than ``10**-digits`` (12 by default) or `epsilon`.

        `base` is the alphabet's size unless it is given as an integer or ``"e"``.
        """
        question = self._question(digits, epsilon, base)
        rates, method, longest = self._solver.capacity(question, self._job(progress))
        growth, root = (Interval(bounds, question.digits) for bounds in rates[1:])
        return Capacity(
            rates.capacity, question.digits, question.base, growth, root, longest, method
        )

    def certificate(
        self,
        path: PathLike | None = None,
        *,
        digits: int | None = None,
        epsilon: Any = None,
        base: int | str | None = None,
        progress: bool = False,
    ) -> str:
        """The JSON text that proves `capacity`'s interval, also written atomically to `path`."""
        question = self._question(digits, epsilon, base)
        if path is not None:
            check_writable(path)
        job = self._job(progress)
        text = certificates.certificate(self._solver, self._forbidden, question, job)
        if path is not None:
            write_atomically(path, text.encode())
        return text

    def leading_term(
        self, digits: int | None = None, *, progress: bool = False
    ) -> LeadingTerm | None:
        """N(n) ~ C n^k growth^n, with a C for each residue class. None for a finite language."""
        return leading_term(self._solver, to_digits(digits), self._job(progress))

    def de_bruijn_graph(self, *, progress: bool = False) -> DeBruijnGraph:
        """The graph of the spectral method."""
        job = self._job(progress)
        graph = self._solver.graph("states", "capacity needs no such graph", job)
        words = tuple(self._solver.words(job))
        return DeBruijnGraph(self._forbidden.alphabet, words, graph, self._limits)

    def weighted_generating_function(
        self,
        weights: Mapping[Any, Any] | None = None,
        *,
        marker: Any = None,
        alphabet_size: Any = None,
        progress: bool = False,
    ) -> Any:
        """A reduced SymEngine expression in x and the symbols given.

        `weights` maps letters to weights; the others weigh 1. `marker` allows the listed words,
        and weighs each occurrence: it is one value, or a mapping from words to values, where a
        word left out stays forbidden. `alphabet_size` adds letters of weight 1 up to that size.
        A value is a symbol's name, a number, or a polynomial of SymEngine or SymPy.
        """
        job = self._job(progress)
        return weighted_function(self._solver, self._forbidden, weights, marker, alphabet_size, job)

    def avoidance_probability(self, n: int, probabilities: Mapping[Any, Any] | None = None) -> Any:
        """The exact probability that n independent letters (uniform by default) are free."""
        n, job = checked_integer(n, "n", 0), self._job()
        series = random_text(self._solver, self._forbidden.alphabet, probabilities, job)
        return series.coefficient(n, job)

    def expected_wait(self, probabilities: Mapping[Any, Any] | None = None) -> Any:
        """The exact mean number of random letters until a forbidden word ends; may be ``oo``."""
        alphabet = self._forbidden.alphabet
        return random_text(self._solver, alphabet, probabilities, self._job()).total()


def _initialise(constraint: Constraint, terms: Terms, limits: Limits) -> None:
    forbidden = to_forbidden(terms, Job(limits))
    solver = Solver(len(forbidden.alphabet), forbidden.rules)
    values = {"_terms": terms, "_limits": limits, "_forbidden": forbidden, "_solver": solver}
    for name, value in values.items():
        object.__setattr__(constraint, name, value)


def from_terms(terms: Terms, limits: Limits, both_strands: bool = False) -> Constraint:
    constraint = Constraint.__new__(Constraint)
    _initialise(constraint, terms.on_both_strands() if both_strands else terms, limits)
    return constraint
