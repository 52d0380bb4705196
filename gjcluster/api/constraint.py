"""The constraint: a forbidden set over an alphabet, and every question that can be put to it."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn, Self, TypeVar, Unpack

from gjcluster.api import counting
from gjcluster.api.automaton import Automaton, minimal_automaton
from gjcluster.api.brackets import Bracket, bits_bracket, capacity_bracket
from gjcluster.api.closed_form import LeadingTerm, leading_term
from gjcluster.api.cluster_system import ClusterSystem
from gjcluster.api.code import Code, to_shape
from gjcluster.api.counting import CountOptions, LetterBounds
from gjcluster.api.generating_function import GeneratingFunction, check_method, solve
from gjcluster.api.graph import DeBruijnGraph
from gjcluster.api.intervals import Capacity, to_capacity
from gjcluster.api.random_text import Moments, RandomText
from gjcluster.api.source import MaxentropicSource, maxentropic_source
from gjcluster.api.symbols import Native
from gjcluster.api.values import Weights
from gjcluster.api.verdicts import Verdict, verdicts
from gjcluster.api.weights import weighted_function
from gjcluster.arguments import as_integer, checked_flag, checked_integer
from gjcluster.arithmetic.precision import Base, to_base, to_digits
from gjcluster.arithmetic.rates import Question
from gjcluster.certificates.writing import write_certificate
from gjcluster.errors import InputError, LimitError, counted, offering, quoted, warn
from gjcluster.files import PathLike, check_writable, write_atomically
from gjcluster.kept import Kept
from gjcluster.limits import Job, Limits, to_limits
from gjcluster.planning import capacity, planner, spectral
from gjcluster.planning.derived import CostWorkspace
from gjcluster.planning.workspace import Workspace
from gjcluster.storing import Data, Storable
from gjcluster.words.alphabet import AlphabetLike, Word, to_alphabet, to_word, to_words
from gjcluster.words.checking import Piece
from gjcluster.words.forbidden import Forbidden, to_forbidden
from gjcluster.words.inference import coin_doubt
from gjcluster.words.letter_costs import CostsLike, to_costs
from gjcluster.words.scanning import is_free
from gjcluster.words.terms import Terms, WordGroup, terms_from_data, terms_to_data

Counted = TypeVar("Counted")

_SHOWN_TERMS = 6


class Constraint(Storable):
    """The words over an alphabet that contain no forbidden word.

    Nothing is listed or solved until it is asked for, and no answer depends on what was asked
    before. Methods that may take long show a bar on standard error if given ``progress=True``.

    >>> Constraint(["11"]).counts(6)
    [1, 2, 3, 5, 8, 13]
    """

    __slots__ = ("_costed", "_forbidden", "_function", "_limits", "_terms", "_words", "_work")
    _terms: Terms
    _limits: Limits
    _forbidden: Forbidden
    _work: Workspace
    _words: Kept[tuple[Word, ...]]
    _function: Kept[GeneratingFunction]
    _costed: Kept[Workspace]

    def __init__(
        self,
        words: Iterable[Sequence[Hashable]] = (),
        alphabet: AlphabetLike | None = None,
        *,
        both_strands: bool = False,
        limits: Limits | None = None,
    ) -> None:
        group = WordGroup(to_words(words), both_strands=checked_flag(both_strands, "both_strands"))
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

    def _to_data(self) -> Data:
        return terms_to_data(self._terms) | {"limits": self._limits}

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        constraint = cls.__new__(cls)
        _initialise(constraint, terms_from_data(data), data["limits"])
        return constraint

    def __repr__(self) -> str:
        terms = self.terms
        shown = [quoted(term, 24) for term in terms[:_SHOWN_TERMS]]
        if len(terms) > _SHOWN_TERMS:
            shown.append("...")
        shown += (f"<graph of {counted(len(g.edges), 'edge')}>" for g in self._terms.graphs[:2])
        return f"<Constraint [{', '.join(shown)}] over {quoted(self.alphabet)}>"

    def __contains__(self, word: Sequence[Hashable]) -> bool:
        """Whether a word is free. This needs no automaton, so it works for any constraint."""
        coded = self._forbidden.alphabet.encode_sequence(to_word(word))
        return all(is_free(test, coded) for test in self._work.tests(self._job()))

    def _job(self, progress: bool = False) -> Job:
        return Job(self._limits, checked_flag(progress, "progress"))

    @contextmanager
    def _running(self, label: str, progress: bool) -> Iterator[Job]:
        """A clock that runs for the whole question, so that no step of it is silent."""
        job = self._job(progress)
        with job.waiting(label):
            yield job

    @property
    def alphabet(self) -> Word:
        """The letters in order: a string, or a tuple if they are not all single characters."""
        return self._forbidden.alphabet.letters

    @property
    def terms(self) -> tuple[Word, ...]:
        """The families and then the words, with both strands written out. Graphs are left out."""
        return tuple(self._forbidden.terms())

    @property
    def limits(self) -> Limits:
        return self._limits

    @property
    def words(self) -> tuple[Word, ...]:
        """The reduced forbidden set, by length and then alphabetically, if it is finite."""
        decode = self._forbidden.alphabet.decode
        return self._words.get(lambda: tuple(map(decode, self._work.words(self._job()))))

    def cluster_system(self) -> ClusterSystem:
        """The equations that ``method="bareiss"`` solves."""
        equations = self._work.equations(self._job())
        return ClusterSystem(self.words, self.alphabet, equations, self._limits)

    def generating_function(
        self, method: str = "auto", *, progress: bool = False
    ) -> GeneratingFunction:
        """T/S. The methods "auto", "bareiss", "modular" and "spectral" all give the same."""
        with self._running("finding T/S", progress) as job:
            if check_method(method) == "auto":
                method = planner.exact_method(self._work, job)
            return self._function.get(lambda: solve(self._work, method, job), method)

    def counts(
        self, stop: int, start: int = 0, *, progress: bool = False, **options: Unpack[CountOptions]
    ) -> list[int]:
        """[N(start), ..., N(stop - 1)], with the options of `count`."""
        lengths = range(checked_integer(start, "start", 0), checked_integer(stop, "stop", 0))
        return self._counted(counting.counts, lengths, options, progress)

    def _counted(
        self,
        how: Callable[..., list[Counted]],
        lengths: range,
        options: CountOptions,
        progress: bool,
    ) -> list[Counted]:
        alphabet = self._forbidden.alphabet
        with self._running("counting", progress) as job:
            try:
                return how(self._work, self._forbidden, lengths, options, job)
            except LimitError as error:
                way = counting.advice(self._work, alphabet, lengths, options)
                raise offering(error, way) if way and error.limit == "states" else error from None

    def count(self, n: int, *, progress: bool = False, **options: Unpack[CountOptions]) -> int:
        """N(n), reduced modulo ``mod`` if that is given. One of these counts other words:

        ``occurrences=k``: all words with exactly k occurrences of the listed words. With
        ``{"00": 3, "01": (1, None)}``, a number or a range for each; the others stay forbidden.
        ``letters=("GC", 4, 6)``: the free words with 4 to 6 of those letters in all. The bounds
        may be percentages, such as "40%". A list gives several groups, and goes with `occurrences`.
        ``containing=True``: the words that are not free.
        ``cyclic=True``: the words whose endless repetition is free.
        ``necklaces=True``: the rotation classes of those.
        """
        n = checked_integer(n, "n", 0)
        return self.counts(n + 1, start=n, progress=progress, **options)[0]

    def bits(
        self, n: int, *, progress: bool = False, **options: Unpack[CountOptions]
    ) -> int | None:
        """floor(log2 N(n)): the whole bits that n letters can carry. None if N(n) is 0.

        It takes the options of `count`, and is proved, mostly without the exact count.
        """
        n = checked_integer(n, "n", 0)
        return self._counted(counting.bits, range(n, n + 1), options, progress)[0]

    def bits_bracket(
        self, n: int, *, progress: bool = False, **options: Unpack[CountOptions]
    ) -> Bracket:
        """Proved bounds on `bits`, also where the automaton is out of reach."""
        n = checked_integer(n, "n", 0)
        with self._running("bracketing", progress) as job:
            return bits_bracket(self._work, self._forbidden, n, options, job)

    def _question(self, digits: object, epsilon: object, base: object) -> Question:
        letters = len(self.alphabet)
        return Question(letters, to_base(base, letters), to_digits(digits, epsilon))

    def _work_with(self, given: CostsLike | None, job: Job) -> Workspace:
        costs = to_costs(given, self._forbidden.alphabet, job)
        if costs is None:
            return self._work
        return self._costed.get(lambda: CostWorkspace(self._work, costs), costs)

    def capacity(
        self,
        digits: int | None = None,
        *,
        epsilon: object = None,
        base: Base | None = None,
        costs: CostsLike | None = None,
        progress: bool = False,
    ) -> Capacity:
        """A proved interval no wider than ``10**-digits`` (12 by default) or `epsilon`.

        `base` is the alphabet's size unless it is given as an integer or ``"e"``. With `costs`,
        as in ``{"d": 2, ("A", "C"): 3}``, the capacity is per unit of cost and not per letter.
        """
        question = self._question(digits, epsilon, base)
        with self._running("finding the capacity", progress) as job:
            work = self._work_with(costs, job)
            try:
                answer = capacity.capacity(work, question, job)
            except LimitError as error:
                can_bracket = work is self._work and error.limit != "digits"
                raise offering(error, "ask for --bracket") if can_bracket else error from None
            if answer.longest_word is not None:  # which is in letters, whatever they cost
                answer = capacity.capacity(self._work, question, job)
        return to_capacity(answer, question)

    def capacity_bracket(
        self, digits: int | None = None, *, base: Base | None = None, progress: bool = False
    ) -> Bracket:
        """A proved interval, as narrow as the limits allow. Within them, it is `capacity`."""
        question = self._question(digits, None, base)
        with self._running("bracketing", progress) as job:
            return capacity_bracket(self._work, self._forbidden, question, job)

    def certificate(
        self,
        path: PathLike | None = None,
        *,
        digits: int | None = None,
        epsilon: object = None,
        base: Base | None = None,
        costs: CostsLike | None = None,
        version: int | None = None,
        progress: bool = False,
    ) -> str:
        """The JSON text that proves `capacity`'s interval, also written atomically to `path`.

        `version` is 1 or 2. If the checker's default effort is not enough, a warning says so.
        """
        if path is not None:
            check_writable(path)
        text, advice = certify(self, to_digits(digits, epsilon), base, costs, version, progress)
        if path is not None:
            write_atomically(path, text.encode())
        if advice:
            warn(advice)
        return text

    def leading_term(
        self, digits: int | None = None, *, progress: bool = False
    ) -> LeadingTerm | None:
        """N(n) ~ C n^k growth^n, with a C for each residue class. None for a finite language."""
        with self._running("finding the leading term", progress) as job:
            return leading_term(self._work, to_digits(digits), job)

    def check(self, sequences: PathLike | Iterable[str | Piece]) -> Iterator[Verdict]:
        """A verdict on each string, or on each sequence of a FASTA, FASTQ or plain file."""
        return verdicts(sequences, self._work, self._forbidden.alphabet, self._job())

    def code(
        self,
        n: int,
        *,
        letters: LetterBounds | None = None,
        prefix: Sequence[Hashable] | None = None,
        suffix: Sequence[Hashable] | None = None,
        stream: bool = False,
        progress: bool = False,
    ) -> Code:
        """The free words of length n, to rank, draw and carry data in.

        `letters` is as in `count`. The `prefix` and the `suffix` are part of each word. With
        `stream`, encoded words are also free when they are joined in order.
        """
        shape = to_shape(self._forbidden.alphabet, n, letters, prefix, suffix, stream)
        return Code(self, shape, checked_flag(progress, "progress"))

    def automaton(self, *, progress: bool = False) -> Automaton:
        """The minimal automaton of the free words."""
        with self._running("minimising", progress) as job:
            return minimal_automaton(self._work, self.alphabet, job)

    def de_bruijn_graph(self, *, progress: bool = False) -> DeBruijnGraph:
        """The graph of the spectral method."""
        with self._running("making the graph", progress) as job:
            graph = spectral.graph(self._work, "states", "capacity needs no such graph", job)
        words = tuple(self._work.words(job))
        return DeBruijnGraph(self._forbidden.alphabet, words, graph, self._limits)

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
            return text.occurrence_moments(n)

    def maxentropic_source(self, *, progress: bool = False) -> MaxentropicSource:
        """The Markov chain that writes free text at the full capacity, in floats."""
        automaton = self.automaton(progress=progress)
        with self._running("finding the source", progress) as job:
            return maxentropic_source(automaton, job)


def _initialise(constraint: Constraint, terms: Terms, limits: Limits) -> None:
    forbidden = to_forbidden(terms, Job(limits))
    values = {
        "_terms": terms,
        "_limits": limits,
        "_forbidden": forbidden,
        "_work": Workspace(len(forbidden.alphabet), forbidden.rules()),
        "_words": Kept(),
        "_function": Kept(),
        "_costed": Kept(),
    }
    for name, value in values.items():
        object.__setattr__(constraint, name, value)


def from_terms(terms: Terms, limits: Limits, both_strands: bool = False) -> Constraint:
    constraint = Constraint.__new__(Constraint)
    if checked_flag(both_strands, "both_strands"):
        terms = terms.on_both_strands()
    _initialise(constraint, terms, limits)
    return constraint


def certify(
    constraint: Constraint,
    digits: int,
    base: Base | None,
    costs: CostsLike | None,
    version: int | None,
    progress: bool = False,
) -> tuple[str, str | None]:
    """A certificate's text, and what its reader must be told."""
    if version is not None and as_integer(version) not in (1, 2):
        raise InputError(f"a certificate's version is 1 or 2, not {quoted(version)}")
    question = constraint._question(digits, None, base)
    with constraint._running("certifying", progress) as job:
        work = constraint._work_with(costs, job)
        text, effort = write_certificate(work, constraint._forbidden, question, version, job)
    return text, f"checking this certificate needs --effort {effort}" if effort else None
