"""Variable-length non-overlapping codes: the check, the bound and the classical construction."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq, mpz

from gjcluster import costs
from gjcluster.api.constraint import Constraint
from gjcluster.api.generating_function import GeneratingFunction
from gjcluster.api.intervals import Interval
from gjcluster.arguments import checked_flag, checked_integer
from gjcluster.arithmetic.precision import to_digits
from gjcluster.arithmetic.rates import Question, finite_rates, rates_of_root
from gjcluster.arithmetic.roots import isolate
from gjcluster.codes import nonoverlap as codes
from gjcluster.errors import InputError
from gjcluster.limits import Job, Limits, to_limits
from gjcluster.storing import Recipe, Storable, recipe
from gjcluster.words.alphabet import Alphabet, AlphabetLike, Word, to_alphabet


class Conflict(NamedTuple):
    """An "overlap": `shared` ends `first` and starts `second`. A "containment": `second` is
    inside `first`, and `shared` is all of it."""

    kind: str
    first: Word
    second: Word
    shared: Word

    def __reduce_ex__(self, protocol: object) -> Recipe:
        return recipe(self, self._asdict())


@dataclass(frozen=True)
class CodeBound(Storable):
    """No such code whose words have 2 to n letters has more than `bound` words."""

    q: int
    n: int
    bound: Fraction
    """((n-1)/n)^(n-1) q^n / n, as a `gmpy2.mpq`."""

    @property
    def floor(self) -> int:
        return int(self.bound.numerator // self.bound.denominator)

    @property
    def known_attained(self) -> bool:
        """Whether n divides q; Blackburn showed that some code then meets the bound."""
        return self.q % self.n == 0


@dataclass(frozen=True)
class CodeCheck(Storable):
    """The verdict on a code. It is true when the code is non-overlapping."""

    size: int
    conflict: Conflict | None
    generating_function: GeneratingFunction | None = None
    """Of the words that contain no codeword: 1 / (1 - qx + sum |C_i| x^i)."""
    radius: Interval | None = None
    bound: CodeBound | None = None
    """None if the theorem does not apply, because a word or the alphabet has just one letter."""

    @property
    def non_overlapping(self) -> bool:
        return self.conflict is None

    def __bool__(self) -> bool:
        return self.non_overlapping


@dataclass(frozen=True)
class ClassicalCode(Storable):
    """k letters of `first`, then a string that begins and ends in `second` and has no k letters
    of `first` in a row; n letters in all."""

    n: int
    k: int
    first: Word
    second: Word
    size: int = field(repr=False)
    _limits: Limits = field(compare=False, repr=False)

    def words(self) -> tuple[Word, ...]:
        job, instead = Job(self._limits), "ask for its size alone (--no-list)"
        job.require("words", self.size, "the code has {} words", instead)
        job.require("letters", self.size * self.n, "the code has {} letters", instead)
        letters = (*self.first, *self.second)
        alphabet = Alphabet("".join(map(str, letters)) if isinstance(self.first, str) else letters)
        coded = codes.classical_words(len(alphabet), len(self.first), self.k, self.n)
        return tuple(map(alphabet.decode, coded))


def non_overlapping_bound(q: int, n: int, *, limits: Limits | None = None) -> CodeBound:
    """The paper's bound for q letters and words of 2 to n letters."""
    q, n = checked_integer(q, "q", 2), checked_integer(n, "n (the bound needs two letters)", 2)
    digits = n * (q * n).bit_length() // 3
    Job(to_limits(limits)).require("digits", digits, "the bound has about {} digits", "lower n")
    return CodeBound(q, n, mpq(q, n) ** n * mpz(n - 1) ** (n - 1))


def check_non_overlapping(
    code: Constraint | Iterable[Sequence[Hashable]],
    *,
    alphabet: AlphabetLike | None = None,
    digits: int | None = None,
) -> CodeCheck:
    """Whether no word lies in another, and no proper suffix of one starts any of them."""
    if not isinstance(code, Constraint):
        code = Constraint(code, alphabet)
    elif alphabet is not None:
        raise InputError("a Constraint has its own alphabet; leave alphabet= out")
    job, letters, places = code._job(), code._forbidden.alphabet, to_digits(digits)
    job.require_digits(places)
    words, q = code._work.listed_words("nonoverlap check", job), len(letters)
    if conflict := codes.find_conflict(words, q, job):
        kind, *parts = conflict
        return CodeCheck(len(words), Conflict(kind, *map(letters.decode, parts)))
    sizes = Counter(map(len, words))
    longest = max(sizes, default=1)
    job.require("degree", longest, "S would have degree {}")
    denominator = [sizes[length] for length in range(longest + 1)]
    denominator[:2] = 1, sizes[1] - q
    function = GeneratingFunction(
        (1,), tuple(denominator[: 1 if sizes[1] == q else None]), "formula", job.limits
    )
    if sizes[1] == q:
        rates = finite_rates()
    else:
        rates = rates_of_root(isolate(function.denominator, q, job), Question(q, "e", places), job)
    applies = bool(words) and not sizes[1] and q > 1
    bound = non_overlapping_bound(q, longest, limits=job.limits) if applies else None
    return CodeCheck(len(words), None, function, Interval(rates.root, places), bound)


def construct_non_overlapping(
    alphabet: AlphabetLike, n: int, *, limits: Limits | None = None, progress: bool = False
) -> ClassicalCode:
    """The largest code of the classical family. `alphabet` may be its size q."""
    found, n = to_alphabet(alphabet), checked_integer(n, "n", 2)
    if found is None or len(found) < 2:
        raise InputError("the construction needs an alphabet of at least two letters")
    job = Job(to_limits(limits), checked_flag(progress, "progress"))
    job.require("degree", n, "the words would have {} letters")
    job.require(
        "work",
        costs.classical_search_work(len(found), n),
        "the search needs about {} operations",
        "lower n",
    )
    size, split, k = codes.best_classical(len(found), n, job)
    return ClassicalCode(n, k, found.letters[:split], found.letters[split:], size, job.limits)
