"""Constraints on arrays."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn, Self

from gjcluster.alphabets.alphabet import Alphabet, AlphabetLike, Word, to_alphabet, to_word
from gjcluster.answers import arrays
from gjcluster.api.constraints import Constraint, from_terms
from gjcluster.arithmetic.precision import Base, to_base, to_digits
from gjcluster.arithmetic.rates import Question
from gjcluster.arrays.terms import Typed, doubts, to_plane
from gjcluster.base.arguments import checked_flag, checked_integer, range_size
from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.base.files import PathLike, check_writable
from gjcluster.base.limits import Job, Limits, to_limits
from gjcluster.base.pickling import Data, Storable
from gjcluster.certificates.writing import Written
from gjcluster.results.bracket import Bracket
from gjcluster.results.generating_function import GeneratingFunction
from gjcluster.terms.given import Terms, split_terms

TermsLike = str | Iterable[str]


def _sizes(given: object, name: str) -> range:
    if not isinstance(given, range):
        return range(size := checked_integer(given, name, 0), size + 1)
    if not given or given.start < 0 or given.step < 0:
        raise InputError(f"a range of {name} must rise from 0 or more, unlike {quoted(given)}")
    return given


def from_typed(typed: Typed, limits: Limits) -> "ArrayConstraint":
    """With no warnings, which a table gives once for all its rows."""
    return ArrayConstraint.__new__(ArrayConstraint)._initialise(typed, limits)


def typed_terms(array: "ArrayConstraint") -> Typed:
    return array._typed


class ArrayConstraint(Storable):
    """The arrays in which nothing forbidden lies.

    `terms` hold along rows and columns, and `across` and `down` along one of them. A term may also
    be a rectangle such as ``"1./.1"``, or ``"box:h,w,lo,hi"``.

    >>> ArrayConstraint("11").count(3, 3)
    63
    """

    __slots__ = ("_limits", "_typed", "_work")
    _typed: Typed
    _limits: Limits
    _work: arrays.ArrayWork

    def __init__(
        self,
        terms: TermsLike = (),
        *,
        across: TermsLike | None = None,
        down: TermsLike | None = None,
        alphabet: AlphabetLike | None = None,
        limits: Limits | None = None,
    ) -> None:
        both, rows, columns = (
            tuple(split_terms(() if t is None else t)) for t in (terms, across, down)
        )
        self._initialise(Typed(both, rows, columns, to_alphabet(alphabet)), to_limits(limits))
        for doubt in doubts(self._typed):
            warn(doubt)

    def _initialise(self, typed: Typed, limits: Limits) -> Self:
        work = arrays.ArrayWork(to_plane(typed, Job(limits)))
        for name, value in {"_typed": typed, "_limits": limits, "_work": work}.items():
            object.__setattr__(self, name, value)
        return self

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("an ArrayConstraint cannot be changed; make another")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ArrayConstraint) and self._work.plane == other._work.plane

    def __hash__(self) -> int:
        return hash(self._work.plane)

    def _to_data(self) -> Data:
        both, across, down, alphabet = self._typed
        letters = alphabet.letters if alphabet else None
        return {
            "terms": both,
            "across": across,
            "down": down,
            "alphabet": letters,
            "limits": self._limits,
        }

    @classmethod
    def _from_data(cls, data: Data) -> Self:
        alphabet = None if data["alphabet"] is None else Alphabet(data["alphabet"])
        typed = Typed(data["terms"], data["across"], data["down"], alphabet)
        return cls.__new__(cls)._initialise(typed, data["limits"])

    def __repr__(self) -> str:
        named = zip(("", "across ", "down "), self._typed[:3], strict=True)
        shown = ", ".join(name + quoted(" ".join(terms), 60) for name, terms in named if terms)
        return f"<ArrayConstraint [{shown}] over {quoted(self.alphabet)}>"

    def __contains__(self, rows: Iterable[Sequence[Hashable]]) -> bool:
        """Whether an array is free. It is a list of rows, or text with / between them."""
        alphabet, lines = (
            self._work.plane.alphabet,
            rows.split("/") if isinstance(rows, str) else rows,
        )
        coded = [list(map(ord, alphabet.encode_sequence(to_word(row)))) for row in lines]
        if len(set(map(len, coded))) > 1:
            raise InputError("the rows of an array must have one length")
        return self._work.machines(Job(self._limits))[0].accepts(coded)

    @contextmanager
    def _running(self, label: str, progress: bool) -> Iterator[Job]:
        job = Job(self._limits, checked_flag(progress, "progress"))
        with job.waiting(label):
            yield job

    def _question(self, digits: object, base: object) -> Question:
        letters = len(self.alphabet)
        return Question(letters, to_base(base, letters), to_digits(digits))

    @property
    def alphabet(self) -> Word:
        return self._work.plane.alphabet.letters

    @property
    def limits(self) -> Limits:
        return self._limits

    def with_limits(self, limits: Limits) -> Self:
        return type(self).__new__(type(self))._initialise(self._typed, to_limits(limits))

    def counts(
        self,
        rows: int | range,
        columns: int | range,
        *,
        mod: int | None = None,
        progress: bool = False,
    ) -> dict[tuple[int, int], int]:
        """The number of free arrays for each pair of a number of rows and one of columns."""
        heights, widths = _sizes(rows, "rows"), _sizes(columns, "columns")
        modulus = None if mod is None else checked_integer(mod, "the modulus", 1)
        with self._running("counting", progress) as job:
            job.require(
                "rows", range_size(heights) * range_size(widths), "{} counts were asked for"
            )
            return arrays.array_counts(self._work, heights, widths, modulus, job)

    def count(
        self, rows: int, columns: int, *, mod: int | None = None, progress: bool = False
    ) -> int:
        """The number of free arrays of that size, reduced modulo `mod` if that is given."""
        size = checked_integer(rows, "rows", 0), checked_integer(columns, "columns", 0)
        return self.counts(*size, mod=mod, progress=progress)[size]

    def generating_function(self, width: int, *, progress: bool = False) -> GeneratingFunction:
        """T/S for the arrays of so many columns, in which x counts the rows."""
        with self._running("finding T/S", progress) as job:
            quotient = arrays.strip_series(self._work, checked_integer(width, "the width", 1), job)
        return GeneratingFunction(*quotient, "modular", self._limits)

    def strip(self, width: int, *, progress: bool = False) -> Constraint:
        """The arrays of so many columns as words, whose letters are the free rows."""
        with self._running("making the strip", progress) as job:
            graph, rows = arrays.strip_graph(
                self._work, checked_integer(width, "the width", 1), job
            )
        return from_terms(Terms(alphabet=to_alphabet(rows), graphs=(graph,)), self._limits)

    def capacity_bracket(
        self, digits: int | None = None, *, base: Base | None = None, progress: bool = False
    ) -> Bracket:
        """Proved bounds on the limit of log N(n, n) / n^2, as narrow as the limits allow.

        The search stops early once they are within ``10**-digits``.
        """
        with self._running("bounding the capacity", progress) as job:
            return Bracket(*arrays.array_bracket(self._work, self._question(digits, base), job))

    def certificate(
        self,
        path: PathLike | None = None,
        *,
        digits: int | None = None,
        base: Base | None = None,
        progress: bool = False,
    ) -> str:
        """The JSON text that proves `capacity_bracket`'s interval, also written to `path`.

        Where the rows or the columns are independent, it may claim a wider one. If the checker's
        default effort is not enough, a warning has the call that checks it.
        """
        return save_array_certificate(self, path, digits, base, progress)[0].text


def certify_array(array: ArrayConstraint, digits: int, base: Base | None) -> Written:
    """With its notice as data, for a table to give once it knows the file."""
    question = array._question(digits, base)
    return arrays.array_certificate(array._work, question, Job(array.limits))[0]


def save_array_certificate(
    array: ArrayConstraint,
    path: PathLike | None,
    digits: int | None,
    base: Base | None,
    progress: bool,
) -> tuple[Written, tuple[str, str]]:
    """A certificate and the ends that it claims, written to `path` and with its warning given."""
    question = array._question(digits, base)
    if path is not None:
        check_writable(path)
    with array._running("certifying", progress) as job:
        written, claim = arrays.array_certificate(array._work, question, job)
    written.deliver(path)
    return written, claim
